/* How exposed each task is to overruns, breakdowns and new orders. model/cost.h has the formula. */
#include <math.h>

#include "core/base/tuning.h"
#include "core/prepare/draft.h"

/* The mean time to a due date, and at least a day. */
static double horizon_of(const Problem *problem)
{
    double horizon = 0;

    for (int i = 0; i < problem->target_count; i++)
        horizon += (double)max64(problem->targets[i].due, 0) / problem->target_count;
    return fmax(horizon, ONE_DAY);
}

/*
 * By station: how much an hour taken there now will hold up orders to come. They are taken to load
 * it as the present ones do, and an hour of a day shift holds them up for several.
 */
static double *find_pressures(Host *host, const Problem *problem, double horizon)
{
    double *pressures = NEW(host, double, problem->station_count);
    double trust = (double)(problem->task_count - FEWEST_TELLING_TASKS) /
                   (FULLY_TELLING_TASKS - FEWEST_TELLING_TASKS);

    for (const Task *task = problem->tasks; task < problem->tasks + problem->task_count; task++) {
        const Option *options = &problem->options[task->first_option];

        for (int i = 0; i < task->option_count; i++)
            pressures[options[i].station] += (double)options[i].duration / task->option_count;
    }
    for (MachineIx r = 0; r < problem->station_count; r++) {
        const Station *station = &problem->stations[r];
        double open = fmax(calendar_open_share(station->calendar, (Duration)horizon), 0.2);
        double load = fmin(pressures[r] / (open * horizon), HIGHEST_LOAD);

        pressures[r] =
            station->shared ? 0 : fmin(fmax(trust, 0), 1) * fmax(load - FREE_LOAD, 0) / open;
    }
    return pressures;
}

static void price_task(Problem *problem, Task *task, const double *pressures, double horizon)
{
    const Option *options = &problem->options[task->first_option];
    Duration shortest = FOREVER;
    double pressure = 0;

    for (int i = 0; i < task->option_count; i++) {
        pressure += pressures[options[i].station] / task->option_count;
        shortest = min64(shortest, options[i].duration);
    }
    task->backlog_price =
        (float)(BACKLOG_PRICE * problem->job_weight * pressure * (double)shortest);
    if (task->target == NONE)
        return;

    Target *target = &problem->targets[task->target];
    double slip = SLIP_BY_DUE_DATE * (double)max64(target->due, 0) + SLIP_BY_HORIZON * horizon;

    target->calendar = problem->stations[options[0].station].calendar;
    target->slip = (Duration)(slip * calendar_open_share(target->calendar, FOUR_WEEKS));
}

void assess_risk(Draft *draft)
{
    Problem *problem = &draft->situation->problem;

    if (!prices_risk(draft->policy) || problem->target_count == 0 || problem->task_count == 0)
        return;
    double horizon = horizon_of(problem);
    double *pressures = find_pressures(draft->host, problem, horizon);

    problem->news_time = NEWS_TIME * horizon;
    for (TaskIx t = 0; t < problem->task_count; t++)
        price_task(problem, &problem->tasks[t], pressures, horizon);
    for (MachineIx r = 0; r < problem->station_count; r++)
        pressures[r] *= TIME_PRICE * problem->job_weight;
    problem->time_prices = pressures;
}
