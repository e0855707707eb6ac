/* One thread's share of a search: its random numbers, budget, plans and room to work. */
#ifndef DFJSP_CORE_WORKER_H
#define DFJSP_CORE_WORKER_H

#include "core/base/random.h"
#include "core/search/runtime/archive.h"
#include "core/search/graph/graph.h"
#include "core/search/runtime/pace.h"
#include "core/timing/evaluate.h"
#include "core/timing/order.h"
#include "core/timing/postpone.h"

typedef struct Worker {
    const Problem *problem;
    const Routes *routes;
    Random random;
    Pace pace;
    Decoder decoder;
    Graph graph;
    Archive archive;
    ShopPlan plan;  /* what an improver starts from, and leaves its best in */
    ShopPlan trial; /* the improver's own */
    Postponing postponings[MOST_POSTPONINGS];
    int postponing_count;
    int number;          /* in the team */
    int64_t known_gains; /* of the shared archive */
    int64_t gained_at;   /* the step at which it last learnt of one */
} Worker;

void worker_init(Worker *worker, Host *host, const Problem *problem, const Routes *routes);

/* Books the decoder's effort, and `steps` more. */
static inline void worker_spend(Worker *worker, int64_t steps)
{
    pace_spend(&worker->pace, steps + worker->decoder.effort);
    worker->decoder.effort = 0;
}

/* Offers the plan to the archive, postponed in each way. Leaves it as suits the goal best. */
void worker_submit(Worker *worker, ShopPlan *plan, const Goal *goal);

#endif
