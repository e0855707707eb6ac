/* How good a plan is, and which of two is better. */
#ifndef DFJSP_CORE_SCORE_H
#define DFJSP_CORE_SCORE_H

#include "core/model/problem.h"

/* Compared in this order, and before any objective. */
typedef enum Demand {
    DEMAND_OVERDUE, /* tasks past their deadlines: such a plan is not valid */
    DEMAND_UNPLACED,
    DEMAND_BROKEN_PINS,
    DEMAND_PIN_DELAY,
    DEMAND_URGENT_TARDINESS,
    DEMAND_BROKEN_PROMISES,
    DEMAND_COUNT
} Demand;

typedef struct Score {
    int64_t demands[DEMAND_COUNT];
    Duration objectives[OBJECTIVE_COUNT];
    int late_jobs;
    int moved;
    int reassigned;
    int refitted; /* fittings with another start or fitter */
    int64_t flow; /* the sum of the jobs' ends */
} Score;

/* What a search aims at: the least weighted sum, and the selection's rule for ties. */
typedef struct Goal {
    double weights[OBJECTIVE_COUNT];
    const bool *in_use;
    Time good_finish; /* a shorter makespan is worth no more */
} Goal;

Goal goal_of_selection(const Policy *policy);
Goal goal_of_objective(const Policy *policy, Objective objective);
double goal_value(const Goal *goal, const Score *score);

/* Both are negative where `a` is better. */
int compare_demands(const Score *a, const Score *b);
int compare_scores(const Goal *goal, const Score *a, const Score *b);

/* Whether `a` is no worse on any objective in use. */
bool score_covers(const Policy *policy, const Score *a, const Score *b);

/* Adds what a job that ends at `end` costs. */
static inline void score_target(Score *score, const Target *target, Time end)
{
    Duration late = max64(end - target->due, 0);

    score->objectives[TARDINESS] += late;
    score->objectives[DUE_DEVIATION] =
        max64(score->objectives[DUE_DEVIATION], distance64(end, target->due));
    score->late_jobs += late > 0;
    score->demands[DEMAND_URGENT_TARDINESS] += target->urgent ? late : 0;
    score->demands[DEMAND_BROKEN_PROMISES] += target->promised ? late : 0;
}

#endif
