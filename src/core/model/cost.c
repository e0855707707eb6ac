#include "core/model/cost.h"

#include <math.h>

/* Weighted sums closer than this, relatively, differ by rounding alone. */
#define ROUNDING 1e-14

Goal goal_of_objective(const Policy *policy, Objective objective)
{
    Goal goal = {.in_use = policy->in_use};

    goal.weights[objective] = 1;
    return goal;
}

Goal goal_of_selection(const Policy *policy)
{
    Goal goal = {.in_use = policy->in_use};

    if (policy->selection != NONE)
        return goal_of_objective(policy, (Objective)policy->selection);
    for (int i = 0; i < OBJECTIVE_COUNT; i++)
        goal.weights[i] = policy->in_use[i] ? policy->weights[i] : 0;
    goal.reshuffling_weight =
        prices_reshuffling(policy) ? policy->reshuffling_weight * ONE_HOUR : 0;
    goal.risk_weight = prices_risk(policy) ? policy->risk_weight : 0;
    return goal;
}

double goal_value(const Goal *goal, const Score *score)
{
    double sum = goal->reshuffling_weight * score->reshuffling + goal->risk_weight * score->risk;

    for (int i = 0; i < OBJECTIVE_COUNT; i++)
        sum += goal->weights[i] *
               (double)max64(score->objectives[i], i == MAKESPAN ? goal->good_finish : 0);
    return sum;
}

double expected_tardiness(const Target *target, Time end)
{
    /* An exponential distribution of mean 1, as the means of six slices and their chances. */
    static const double slips[] = {0.14, 0.48, 0.93, 1.54, 2.32, 3.8};
    static const double chances[] = {0.25, 0.25, 0.2, 0.15, 0.09, 0.06};
    Work work = calendar_work(target->calendar, end);
    double sum = 0;

    for (int i = sizeof slips / sizeof *slips - 1; i >= 0; i--) {
        Duration slip = (Duration)(slips[i] * (double)target->slip) + 1;
        /* The limit is for a calendar that closes, where the end would be NEVER. */
        Time slipped =
            min64(calendar_end(target->calendar, work, slip), end + 10 * slip + 7 * ONE_DAY);

        if (slipped <= target->due)
            break;
        sum += chances[i] * (double)(slipped - target->due);
    }
    return target->weight * sum;
}

static int compare_in_turn(const int64_t *a, const int64_t *b, int count)
{
    for (int i = 0; i < count; i++) {
        if (a[i] != b[i])
            return a[i] < b[i] ? -1 : 1;
    }
    return 0;
}

int compare_demands(const Score *a, const Score *b)
{
    return compare_in_turn(a->demands, b->demands, DEMAND_COUNT);
}

#define TIE_BREAKS 12

/*
 * The objectives in use come first, so that the best plan is one of the Pareto set. Only changes of
 * machine go before due deviation: an unweighted gain must not stir an unchanged shop.
 */
static void list_tie_breaks(const bool *in_use, const Score *score, int64_t *ties)
{
    const Duration *value = score->objectives;
    const int64_t list[TIE_BREAKS] = {in_use[TARDINESS] * value[TARDINESS],
                                      in_use[MAKESPAN] * value[MAKESPAN],
                                      in_use[INSTABILITY] * value[INSTABILITY],
                                      in_use[INSTABILITY] ? score->reassigned : 0,
                                      in_use[INSTABILITY] ? score->refitted : 0,
                                      in_use[DUE_DEVIATION] * value[DUE_DEVIATION],
                                      value[TARDINESS],
                                      value[MAKESPAN],
                                      value[INSTABILITY],
                                      score->reassigned,
                                      score->refitted,
                                      score->flow};

    COPY(ties, list, TIE_BREAKS);
}

int compare_scores(const Goal *goal, const Score *a, const Score *b)
{
    int order = compare_demands(a, b);

    if (order != 0)
        return order;
    double value_a = goal_value(goal, a), value_b = goal_value(goal, b);
    if (fabs(value_a - value_b) > ROUNDING * value_a)
        return value_a < value_b ? -1 : 1;

    int64_t ties_a[TIE_BREAKS], ties_b[TIE_BREAKS];
    list_tie_breaks(goal->in_use, a, ties_a);
    list_tie_breaks(goal->in_use, b, ties_b);
    return compare_in_turn(ties_a, ties_b, TIE_BREAKS);
}

bool score_covers(const Policy *policy, const Score *a, const Score *b)
{
    for (int i = 0; i < OBJECTIVE_COUNT; i++) {
        if (policy->in_use[i] && a->objectives[i] > b->objectives[i])
            return false;
    }
    return true;
}
