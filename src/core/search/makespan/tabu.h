/*
 * Tabu search on the critical path, for the makespan. A critical task moves within its block, or to
 * the best place on another station. Moves are estimated from heads and tails.
 */
#ifndef DFJSP_CORE_TABU_H
#define DFJSP_CORE_TABU_H

#include "core/search/runtime/worker.h"

/* A critical task, with the window that its route allows, on its station's clock. Its own setup
 * counts as work. */
typedef struct Critical {
    TaskIx task;
    Kind kind;
    Work ready;
    Work due;
    Duration duration;
    Work end;
    Work late;
} Critical;

typedef struct Tabu {
    Worker *worker;
    Critical *path;
    int64_t *arc_bans; /* hashed by two tasks: until when the first may not get before the second */
    int64_t *option_bans; /* until when a task may not go back to the option */
    Duration *margins;    /* by target: how long before the finish it should end */
    double *crowds;       /* by station: how many of its tasks have lately been critical */
    double pricing; /* what each of those adds to the price of its time: the caller's to set */
    int64_t clock;
} Tabu;

Tabu tabu_new(Host *host, Worker *worker);

/*
 * Improves a level of the worker's plan, and stops early at `bound`. With `guard`, jobs are kept
 * from ending later than both their due date and their end in that plan. A plain level with
 * more than `window` tasks is searched in one window of time, drawn at random.
 */
void tabu_search(Tabu *tabu, Level level, Time bound, const ShopPlan *guard, int window,
                 Budget budget);

#endif
