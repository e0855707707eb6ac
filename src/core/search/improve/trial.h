/* Moves on the graph that can be taken back. Only what a move changes is timed and priced again. */
#ifndef DFJSP_CORE_TRIAL_H
#define DFJSP_CORE_TRIAL_H

#include "core/search/improve/ledger.h"

/* What to put back if a move is refused. */
typedef struct Retimed {
    TaskIx task;
    Time end;
    Work work_end;
    Charge charge;
} Retimed;

typedef struct Repriced {
    double *entry;
    double cost;
} Repriced;

typedef struct Totals {
    Charge sum;
    double extremes;
    Time finish;
    int64_t ends; /* the change in their sum */
} Totals;

typedef struct Trials {
    Graph *graph;
    Ledger ledger;
    Totals totals;
    double slope;    /* of a task's end, across plateaus: a tighter plan has more room for a gain */
    int64_t steps;   /* for the caller to take */
    int64_t retimed; /* tasks changed by the moves that were kept */

    uint64_t *stale; /* a bit for each rank that has to be timed again */
    Retimed *journal;
    Repriced *repriced;
    Move *undo;
    TaskIx *touched;
    int journal_length, repriced_count, undo_count, touched_count;
} Trials;

Trials trials_new(Host *host, Graph *graph);

/* The graph must be timed, and the ledger have its goal. */
void trials_begin(Trials *trials);

/* Adds a move to the next trial. Returns false, and makes none, where it would close a cycle. */
bool trial_move(Trials *trials, Move move);

/* Takes back the moves that were made. */
void trial_abandon(Trials *trials);

/*
 * Keeps them if they cost no more than `allowance`. With `by_slack` it gives up once a later task
 * is pushed past its latest start: most moves are bad, and this finds them out in a few steps.
 */
bool trial_judge(Trials *trials, double allowance, bool by_slack);

static inline double trials_cost(const Trials *trials)
{
    return trials->totals.sum.cost + trials->totals.extremes;
}

#endif
