/* Shares a budget out among the ways of improving a plan, for any goal. */
#ifndef DFJSP_CORE_REFINING_H
#define DFJSP_CORE_REFINING_H

#include "core/search/improve/anneal.h"
#include "core/search/improve/reorder.h"
#include "core/search/improve/rivals.h"
#include "core/search/runtime/shared.h"

typedef struct Refiner {
    Search *search;
    Worker *worker;
    Annealer annealer;
    Reorderer reorderer;
    Rivals rivals;
} Refiner;

void refiner_init(Refiner *refiner, Search *search, Worker *worker);

/* The steps that one cooling needs at most. */
double refining_steps(const Problem *problem);

/* One of many short coolings, each of which tries its own heat and its own kind of move. */
void refine_briefly(Refiner *refiner, const Goal *goal, bool until_on_time, Budget budget);

/* Where jobs are late and there are no work lists to keep, gives most of the budget to rivals. */
void refine_lateness(Refiner *refiner);

/* One more cooling: for the selection, or for another part of the Pareto set. */
void refine_or_widen(Refiner *refiner);

#endif
