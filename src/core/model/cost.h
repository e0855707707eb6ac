/*
 * What a plan costs, and which of two is better. Plans are compared by their demands, then by
 *
 *     makespan weight      * the last end
 *   + due deviation weight * max over jobs of |end - due|
 *   + instability weight   * sum over operations of |start - previous start|
 *   + tardiness weight     * sum over jobs of weight * max(end - due, 0)
 *   + reshuffling weight   * one hour * sum over reshuffled tasks of their price
 *   + risk weight          * risk,
 *
 * and then by ties. All are in seconds. A reshuffled task's price is 1 where it was to start within
 * a day, and less further off or for fitting (work_list.h, prepare/work_lists.c). Where nothing has
 * happened, search_keep_still() raises it. Risk is lateness to be expected:
 *
 *     sum over jobs  of weight * E[max(end + slip - due, 0)]         overruns and breakdowns
 *   + sum over tasks of its station's time price * (setup + work)   what orders to come will lack
 *   + the same for its operators and tools, each for the time that it takes them
 *   + sum over tasks of its backlog price * end / (end + news time)  what they will wait behind
 *
 * A slip is exponential, and runs on the calendar of the job's last task. So an end on Friday
 * evening is riskier than its hours to a due date on Monday suggest. prepare/risk.c sets the
 * prices.
 */
#ifndef DFJSP_CORE_COST_H
#define DFJSP_CORE_COST_H

#include "core/model/problem.h"

/* Compared in this order, and before any objective. */
typedef enum Demand {
    DEMAND_OVERDUE, /* tasks past their deadlines: such a plan is not valid */
    DEMAND_UNPLACED,
    DEMAND_LOST_SETUPS,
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
    int refitted;       /* fittings with another start or fitter */
    double reshuffling; /* this and the next are 0 where they have no price */
    double risk;
    int64_t flow; /* the sum of the jobs' ends */
} Score;

/* What a search aims at: the least weighted sum, and the selection's rule for ties. */
typedef struct Goal {
    double weights[OBJECTIVE_COUNT];
    double reshuffling_weight;
    double risk_weight;
    const bool *in_use;
    Time good_finish; /* a shorter makespan is worth no more */
} Goal;

Goal goal_of_selection(const Policy *policy);
Goal goal_of_objective(const Policy *policy, Objective objective);
double goal_value(const Goal *goal, const Score *score);

/* Whether there are work lists, and the goal pays for changing them. */
static inline bool keeps_lists(const Problem *problem, const Goal *goal)
{
    return problem->has_previous && goal->reshuffling_weight > 0;
}

/* Both are negative where `a` is better. */
int compare_demands(const Score *a, const Score *b);
int compare_scores(const Goal *goal, const Score *a, const Score *b);

/* Whether `a` is no worse on any objective in use. */
bool score_covers(const Policy *policy, const Score *a, const Score *b);

/* No job counts for more, so that no sum of them overflows. */
#define MOST_TARDINESS 1e12

static inline Duration target_tardiness(const Target *target, Time end)
{
    double weighted = target->weight * (double)(end - target->due);

    return end <= target->due
               ? 0
               : (Duration)(weighted < MOST_TARDINESS ? weighted + 0.5 : MOST_TARDINESS);
}

/* Adds what a job that ends at `end` costs. */
static inline void score_target(Score *score, const Target *target, Time end)
{
    Duration late = max64(end - target->due, 0), tardiness = target_tardiness(target, end);

    score->objectives[TARDINESS] += tardiness;
    score->objectives[DUE_DEVIATION] =
        max64(score->objectives[DUE_DEVIATION], distance64(end, target->due));
    score->late_jobs += late > 0;
    score->demands[DEMAND_URGENT_TARDINESS] += target->urgent ? tardiness : 0;
    score->demands[DEMAND_BROKEN_PROMISES] += target->promised ? late : 0;
}

double expected_tardiness(const Target *target, Time end);

static inline double task_risk(const Problem *problem, TaskIx t, Time end)
{
    const Task *task = &problem->tasks[t];
    double risk = task->backlog_price * (double)end / ((double)end + problem->news_time);

    if (task->target != NONE)
        risk += expected_tardiness(&problem->targets[task->target], end + task->wait);
    return risk;
}

static inline double capacity_risk(const Problem *problem, const Option *option, Duration setup)
{
    double risk = problem->time_prices[option->station] * (double)(option->duration + setup);

    if (option->needs == NO_NEEDS)
        return risk;
    const double *prices = &problem->need_prices[(size_t)ACTIVITY_COUNT * option->needs];
    return risk + prices[ACTIVITY_SETUP] * (double)setup +
           prices[ACTIVITY_MACHINING] * (double)option->duration;
}

static inline bool is_reassigned(const Task *task, OptionIx choice)
{
    return task->had_station && choice != task->previous_option;
}

#endif
