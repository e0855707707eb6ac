#include "core/search/improve/cooling.h"

#include <math.h>

#include "core/base/tuning.h"

Cooling cooling_for(const Worker *worker, const Goal *goal, const Score *score, double hot,
                    double cold)
{
    const Problem *problem = worker->problem;
    const double *given = goal->weights;
    double job_weight = problem->job_weight > 0 ? problem->job_weight : 1;
    Cooling cooling = {.goal = *goal, .hot = hot, .cold = cold};
    double *weights = cooling.goal.weights, least = INFINITY;

    for (int i = 0; i < OBJECTIVE_COUNT; i++)
        least = given[i] > 0 ? fmin(least, given[i]) : least;
    double tie = TIE_WEIGHT * (isinf(least) ? 1 : least);
    /* The factors fall in the order of the rule for ties, in model/cost.c. */
    weights[TARDINESS] = fmax(given[TARDINESS], 5 * tie);
    weights[MAKESPAN] = fmax(given[MAKESPAN], given[TARDINESS] > 0 ? 5 * tie : tie);
    weights[INSTABILITY] = fmax(given[INSTABILITY], 0.2 * tie);
    weights[DUE_DEVIATION] =
        fmax(given[DUE_DEVIATION], goal->in_use[DUE_DEVIATION] ? 0.01 * tie : 0);

    /* Sums change with nearly every move, and a maximum seldom: the heat goes by the sums. */
    double weight = 0.1 * weights[MAKESPAN];
    if (problem->has_previous)
        weight = given[INSTABILITY] > 0 || given[MAKESPAN] > 0 ? weights[INSTABILITY] : weight;
    if (problem->target_count > 0)
        weight = fmax(weight, 0.1 * given[DUE_DEVIATION]);
    if (score->objectives[TARDINESS] > 0)
        weight = fmax(weight, weights[TARDINESS] * job_weight);
    if (problem->time_prices == NULL)
        cooling.goal.risk_weight = 0;
    if (!problem->has_previous)
        cooling.goal.reshuffling_weight = 0;
    weight += cooling.goal.risk_weight * job_weight * RISK_HEAT;
    cooling.unit = weight * worker->routes->mean_duration;
    cooling.reassignment = REASSIGNMENT_PRICE * cooling.unit;
    return cooling;
}

double cooling_energy(const Cooling *cooling, const Score *score)
{
    return goal_value(&cooling->goal, score) +
           cooling->reassignment * (score->reassigned + score->refitted);
}

double cooling_temperature(const Cooling *cooling, double fraction)
{
    return cooling->unit * cooling->hot * pow(cooling->cold / cooling->hot, fraction);
}

double cooling_allowance(double temperature, Random *random)
{
    return -temperature * log(1 - random_fraction(random));
}
