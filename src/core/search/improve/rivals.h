/*
 * Population annealing (Hukushima and Iba, 2003). Rival plans cool side by side, and after each
 * stage a copy of the best takes the place of the worst. One plan alone would settle early on which
 * jobs to let be late.
 */
#ifndef DFJSP_CORE_RIVALS_H
#define DFJSP_CORE_RIVALS_H

#include "core/search/improve/anneal.h"
#include "core/search/improve/reorder.h"
#include "core/search/runtime/shared.h"

typedef struct Rival {
    ShopPlan plan;
    Score best; /* in the last stage */
} Rival;

typedef struct Rivals {
    Search *search;
    Annealer *annealer;
    Reorderer *reorderer;
    Rival *rivals;
    int capacity;
} Rivals;

Rivals rivals_new(Search *search, Annealer *annealer, Reorderer *reorderer);

/* The steps that a full field of rivals needs. */
double rivals_steps(const Rivals *rivals);

/*
 * They start afresh, but the first from the worker's plan where that is better. At least
 * `for_lineup` of the work is done on lineups. What they find goes to the worker's archive.
 */
void cool_rivals(Rivals *rivals, const Goal *goal, double for_lineup, Budget budget);

#endif
