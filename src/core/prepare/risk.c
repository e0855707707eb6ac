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

/* How much an hour taken now will hold up orders to come, where that share of the time is working
 * time. */
static double pressure_of(const Problem *problem, double load, double open)
{
    double trust = (double)(problem->task_count - FEWEST_TELLING_TASKS) /
                   (FULLY_TELLING_TASKS - FEWEST_TELLING_TASKS);

    return fmin(fmax(trust, 0), 1) * fmax(fmin(load, HIGHEST_LOAD) - FREE_LOAD, 0) / open;
}

/* A price is divided by it. The floor, about one shift on weekdays, bounds that after a holiday. */
static double open_share(const Calendar *calendar, double horizon)
{
    return fmax(calendar_open_share(calendar, (Duration)horizon), 0.2);
}

/*
 * By station. Orders to come are taken to load it as the present ones do, and an hour of a day
 * shift holds them up for several.
 */
static double *find_pressures(Host *host, const Problem *problem, double horizon)
{
    double *pressures = NEW(host, double, problem->station_count);

    for (const Task *task = problem->tasks; task < problem->tasks + problem->task_count; task++) {
        const Option *options = &problem->options[task->first_option];

        for (int i = 0; i < task->option_count; i++)
            pressures[options[i].station] += (double)options[i].duration / task->option_count;
    }
    for (MachineIx r = 0; r < problem->station_count; r++) {
        const Station *station = &problem->stations[r];
        double open = open_share(station->calendar, horizon);

        pressures[r] =
            station->shared ? 0 : pressure_of(problem, pressures[r] / (open * horizon), open);
    }
    return pressures;
}

/* What the present orders ask of one skill. */
typedef struct SkillLoad {
    const Need *need;
    double work;     /* in amount times seconds, with every change of family */
    double machined; /* the seconds of machining that hang on it */
    double open;     /* those seconds, times the share of the time in which their machines work */
} SkillLoad;

static SkillLoad *find_skill_loads(Host *host, const Problem *problem, double horizon)
{
    SkillLoad *loads = NEW(host, SkillLoad, problem->skill_count);

    for (const Task *task = problem->tasks; task < problem->tasks + problem->task_count; task++) {
        for (int i = 0; i < task->option_count; i++) {
            const Option *option = &problem->options[task->first_option + i];
            const Station *station = &problem->stations[option->station];
            const Needs *needs = problem->needs[option->needs];
            double setup = (double)option_setup(station, 0, option) / task->option_count;
            double duration = (double)option->duration / task->option_count;

            if (needs == NULL)
                continue;
            double open = open_share(station->calendar, horizon);

            for (int k = 0; k < count_needs(needs); k++) {
                const Need *need = &needs->operators[k];
                SkillLoad *load = &loads[need->skill];

                load->need = need;
                load->work += (double)need->amounts[ACTIVITY_SETUP] * setup +
                              (double)need->amounts[ACTIVITY_MACHINING] * duration;
                load->machined += duration;
                load->open += duration * open;
            }
        }
    }
    return loads;
}

/*
 * Of one amount for a second. All who have the skill count as one station, whose hour holds up as
 * many machines as work for it. So one setter's hour is dearer than that of any of ten machines.
 */
static double skill_pressure(const Problem *problem, const SkillLoad *load, double horizon)
{
    double supply = 0;

    for (int i = 0; load->machined > 0 && i < load->need->candidate_count; i++) {
        const Supply *resource = &problem->supplies.list[load->need->candidates[i]];

        supply += (double)resource->capacity *
                  calendar_open_share(resource->calendar, (Duration)horizon) * horizon;
    }
    if (supply == 0)
        return 0;
    return pressure_of(problem, load->work / supply, load->open / load->machined) * load->machined /
           supply;
}

static double *price_needs(Host *host, const Problem *problem, double horizon)
{
    const SkillLoad *loads = find_skill_loads(host, problem, horizon);
    double *pressures = NEW(host, double, problem->skill_count);
    double *prices = NEW(host, double, (size_t)ACTIVITY_COUNT * problem->needs_count);

    for (SkillIx s = 0; s < problem->skill_count; s++)
        pressures[s] = skill_pressure(problem, &loads[s], horizon);
    for (NeedsIx i = NO_NEEDS + 1; i < problem->needs_count; i++) {
        for (int k = 0; k < count_needs(problem->needs[i]); k++) {
            const Need *need = &problem->needs[i]->operators[k];

            for (Activity a = 0; a < ACTIVITY_COUNT; a++)
                prices[ACTIVITY_COUNT * i + a] += SKILL_PRICE * problem->job_weight *
                                                  pressures[need->skill] * (double)need->amounts[a];
        }
    }
    return prices;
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
    if (has_needs(problem))
        problem->need_prices = price_needs(draft->host, problem, horizon);
}
