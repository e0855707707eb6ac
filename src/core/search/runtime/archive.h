/* The best plans found: the one that the selection would pick, and the Pareto set around it. */
#ifndef DFJSP_CORE_ARCHIVE_H
#define DFJSP_CORE_ARCHIVE_H

#include "core/model/plan.h"

/* Room to work out crowding distances in. */
typedef struct Crowding {
    const Score **scores;
    double *distances;
    int64_t *keys;
    int32_t *order;
} Crowding;

Crowding crowding_new(Host *host, int capacity);

/* Of the first `count` scores: how far each is from its neighbours. The extremes are infinite. */
void crowding_measure(Crowding *crowding, const Policy *policy, int count);

typedef struct Archive {
    const Problem *problem;
    Goal selection;
    ShopPlan champion; /* valid once count > 0 */
    ShopPlan *plans;   /* none covers another, and all meet the demands as well as the champion */
    int count;
    int capacity;
    int64_t gains; /* how often an objective has been improved on */
    Crowding crowding;
} Archive;

Archive archive_new(Host *host, const Problem *problem);
bool archive_wants(const Archive *archive, const Score *score);
void archive_offer(Archive *archive, const ShopPlan *plan);
void archive_merge(Archive *archive, const Archive *other);
const ShopPlan *archive_best(const Archive *archive, const Goal *goal);

/* The least and the greatest value of an objective in the set. */
Span archive_range(const Archive *archive, Objective objective);

/* The plans to keep, most wanted first: the champion, each objective's best, then a spread. */
int archive_shortlist(Host *host, const Archive *archive, const ShopPlan ***plans, int *essential);

#endif
