/*
 * Simulated annealing on one level's graph, for any goal. It moves tasks on the critical paths of
 * the ends that cost something.
 */
#ifndef DFJSP_CORE_ANNEAL_H
#define DFJSP_CORE_ANNEAL_H

#include "core/search/improve/cooling.h"
#include "core/search/improve/proposals.h"

typedef struct Annealer {
    Worker *worker;
    Trials trials;
    Proposer proposer;
    ShopPlan draft; /* only where there are needs */
} Annealer;

Annealer annealer_new(Host *host, Worker *worker);

/* Loads a level of the worker's plan into the graph, ready for trials. False if it has no tasks. */
bool anneal_begin(Annealer *annealer, Level level, const Cooling *cooling);

/* Improves a level of the worker's plan. With `until_on_time`, stops once no job is late. */
void anneal(Annealer *annealer, Level level, const Cooling *cooling, bool until_on_time,
            Budget budget);

#endif
