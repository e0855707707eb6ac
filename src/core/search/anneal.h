/*
 * Simulated annealing on one level's graph, for any goal. It moves tasks on the critical paths of
 * late jobs, of the makespan and of delayed work, and times only what a move changes.
 */
#ifndef DFJSP_CORE_ANNEAL_H
#define DFJSP_CORE_ANNEAL_H

#include "core/search/heat.h"

typedef struct Retimed {
    TaskIx task;
    Time end;
    Work work_end;
    Duration drift;
} Retimed;

typedef struct Annealer {
    Worker *worker;
    uint64_t *stale;  /* a bit for each rank that has to be timed again */
    Retimed *journal; /* what to put back if the move is refused */
    Duration *drifts; /* by task: its share of the instability */
    TaskIx *path;
    bool *behind; /* by assembly: one of its jobs is late */
} Annealer;

Annealer annealer_new(Host *host, Worker *worker);

/* Improves a level of the worker's plan. With `until_on_time`, stops once no job is late. */
void anneal(Annealer *annealer, Level level, const Heat *heat, bool until_on_time, Spell spell);

#endif
