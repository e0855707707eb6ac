#include "core/search/graph/routes.h"

#include <math.h>

/* Bundles the tasks by label, numbering the labels that occur. Takes over `labels`. */
static Bundles bundle(Host *host, int task_count, int *labels, int label_count)
{
    int *numbers = new_indices(host, label_count, NONE);
    Bundles bundles = {0, labels, NEW(host, int, min_int(label_count, task_count) + 2),
                       NEW_UNSET(host, TaskIx, task_count)};

    for (TaskIx t = 0; t < task_count; t++) {
        if (labels[t] == NONE)
            continue;
        if (numbers[labels[t]] == NONE)
            numbers[labels[t]] = bundles.count++;
        labels[t] = numbers[labels[t]];
        bundles.starts[labels[t] + 2]++;
    }
    for (int b = 0; b < bundles.count; b++)
        bundles.starts[b + 2] += bundles.starts[b + 1];
    for (TaskIx t = 0; t < task_count; t++) {
        if (labels[t] != NONE)
            bundles.tasks[bundles.starts[labels[t] + 1]++] = t;
    }
    return bundles;
}

static int root_of(int *parents, int t)
{
    while (parents[t] != t)
        t = parents[t] = parents[parents[t]];
    return t;
}

static int *label_assemblies(Host *host, const Problem *problem)
{
    int *parents = NEW_UNSET(host, int, problem->task_count);

    for (TaskIx t = 0; t < problem->task_count; t++) {
        parents[t] = t;
        for (int i = 0; i < problem->tasks[t].before_count; i++) {
            int theirs = root_of(parents, problem->tasks[t].befores[i].task);
            parents[root_of(parents, t)] = theirs;
        }
    }
    for (TaskIx t = 0; t < problem->task_count; t++)
        parents[t] = root_of(parents, t);
    return parents;
}

static int64_t common_divisor(int64_t a, int64_t b)
{
    while (b != 0) {
        int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static Duration grain_of(const Problem *problem)
{
    Duration grain = 0;

    if (!problem->plain)
        return 1;
    for (OptionIx i = 0; i < problem->option_count; i++) {
        const Option *option = &problem->options[i];

        grain = common_divisor(option->duration, grain);
        grain = common_divisor(problem->stations[option->station].free, grain);
        if (problem->overlaps != NULL) {
            const Overlap *overlap = &problem->overlaps[i];

            grain = common_divisor(overlap->rest, common_divisor(overlap->lead, grain));
            grain = common_divisor(max64(overlap->release, 0), grain);
        }
    }
    for (const Task *task = problem->tasks; task < problem->tasks + problem->task_count; task++) {
        grain = common_divisor(task->wait, common_divisor(task->release, grain));
        for (int i = 0; i < task->before_count; i++)
            grain = common_divisor(task->befores[i].lag, grain);
    }
    for (ResourceIx r = 0; r < problem->supplies.count; r++) {
        const Supply *supply = &problem->supplies.list[r];

        grain = supply->calendar != NULL ? 1 : grain;
        for (int i = 1; i < supply->timeline.count; i++)
            grain = common_divisor(max64(supply->timeline.steps[i].from, 0), grain);
    }
    return max64(grain, 1);
}

/* By station: the time that passes, on average, in a second of its work. */
static double *find_dilations(Host *host, const Problem *problem)
{
    double *dilations = NEW_UNSET(host, double, problem->station_count);

    for (MachineIx r = 0; r < problem->station_count; r++)
        dilations[r] =
            1 / fmax(calendar_open_share(problem->stations[r].calendar, FOUR_WEEKS), 1.0 / 28);
    return dilations;
}

/* How long before the end of a task the later one of its link can be taken to start, at most. */
static Duration head_start(const Problem *problem, const Routes *routes, TaskIx t, const Link *link)
{
    const Task *sender = &problem->tasks[t], *receiver = &problem->tasks[link->task];
    Duration rest = 0, last_batch = FOREVER;

    if (!link->overlaps)
        return 0;
    for (OptionIx i = sender->first_option; i < sender->first_option + sender->option_count; i++)
        rest = max64(rest, problem->overlaps[i].clock ? FOREVER : problem->overlaps[i].rest);
    for (OptionIx i = receiver->first_option; i < receiver->first_option + receiver->option_count;
         i++)
        last_batch = min64(last_batch, problem->options[i].duration - problem->overlaps[i].lead);
    return min64(rest, routes->shortest[link->task] - last_batch);
}

Duration link_tail(const Problem *problem, const Routes *routes, TaskIx t, const Link *link)
{
    return link->lag + routes->tails[link->task] - head_start(problem, routes, t, link);
}

Routes routes_new(Host *host, const Problem *problem)
{
    int count = problem->task_count;
    int *jobs = NEW_UNSET(host, int, count), *assignments = NEW_UNSET(host, int, count);
    const double *dilations = find_dilations(host, problem);
    Routes routes = {.shortest = NEW_UNSET(host, Duration, count),
                     .tails = NEW_UNSET(host, Duration, count),
                     .dues = NEW_UNSET(host, Time, count),
                     .leads = NEW_UNSET(host, Duration, count),
                     .grain = grain_of(problem)};

    for (TaskIx t = count - 1; t >= 0; t--) {
        const Task *task = &problem->tasks[t];
        Duration shortest = FOREVER, after = task->wait, lead_after = task->wait;
        Time due = task->target != NONE ? problem->targets[task->target].due : task->deadline;

        host_poll_at(host, t);
        for (int i = 0; i < task->option_count; i++)
            shortest = min64(shortest, problem->options[task->first_option + i].duration);
        for (const Link *link = task->afters; link < task->afters + task->after_count; link++) {
            Duration lag = link->lag - head_start(problem, &routes, t, link);

            after = max64(after, lag + routes.tails[link->task]);
            lead_after = max64(lead_after, lag + routes.leads[link->task]);
            due = min64(due, routes.dues[link->task]);
        }
        routes.shortest[t] = shortest;
        routes.tails[t] = min64(shortest + after, NEVER);
        double dilation = dilations[problem->options[task->first_option].station];
        routes.leads[t] = min64((Duration)(dilation * (double)shortest) + lead_after, NEVER);
        routes.dues[t] = due;
        routes.mean_duration += (double)shortest / count;
        jobs[t] = task->job;
        assignments[t] = task->assignment;
    }
    routes.mean_duration = routes.mean_duration > 1 ? routes.mean_duration : 1;
    routes.jobs = bundle(host, count, jobs, problem->job_count);
    routes.assignments = bundle(host, count, assignments, problem->assignment_count);
    routes.assemblies = bundle(host, count, label_assemblies(host, problem), count);
    return routes;
}
