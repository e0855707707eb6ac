/*
 * The population that the threads breed from. Members must differ by a distance that shrinks to
 * nothing as the budget runs out, so it converges just in time whatever the budget is.
 */
#ifndef DFJSP_CORE_POOL_H
#define DFJSP_CORE_POOL_H

#include "core/search/runtime/worker.h"

typedef struct Pool {
    const Problem *problem;
    ShopPlan *members;
    double *pricings; /* what each was searched with: shops differ, so children inherit it */
    int *distances;   /* between each two */
    int *ranks;
    TaskIx *last_on;
    int count;
    int size;
    int founders;  /* how many have been handed out to be made */
    double spread; /* the mean distance when it was first full */
} Pool;

Pool pool_new(Host *host, const Problem *problem, int size);

/* `left` is the share of the pool's budget that remains. */
void pool_add(Pool *pool, const ShopPlan *plan, double pricing, const Goal *goal, double left);

/* Copies two members into the worker's plan and trial. Returns their mean pricing. */
double pool_draw_parents(const Pool *pool, Worker *worker);

/* Makes the worker's plan one on the path between itself and the trial. */
void relink(Worker *worker, int64_t *keys);

#endif
