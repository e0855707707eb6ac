#include "core/search/construct/bound.h"

#include "core/base/heap.h"
#include "core/base/random.h"
#include "core/base/sort.h"
#include "core/search/construct/bound_needs.h"

/* Groups of stations are tried until they have cost this many looks at an option. */
#define GROUP_EFFORT 10000000

typedef struct Bounder {
    Host *host;
    const Problem *problem;
    const Routes *routes;
    Time *heads;     /* by task: it starts no earlier */
    Time *ends;      /* and ends no earlier */
    TaskIx *by_head; /* all tasks */
    TaskIx *by_tail;
    Duration *tails; /* from its end */
} Bounder;

/* The option of a link's earlier task that has its first batch out soonest. */
static OptionIx quickest_sender(const Bounder *bounder, const Link *link)
{
    const Task *task = &bounder->problem->tasks[link->task];
    const Overlap *overlaps = bounder->problem->overlaps;
    Time end = bounder->ends[link->task];
    OptionIx best = task->first_option;

    for (int i = 1; link->overlaps && i < task->option_count; i++) {
        if (overlap_sent(&overlaps[task->first_option + i], end) <
            overlap_sent(&overlaps[best], end))
            best = task->first_option + i;
    }
    return best;
}

static Time earliest_ready(const Bounder *bounder, const Task *task, OptionIx choice)
{
    Time ready = task_release(bounder->problem, task, choice);

    for (const Link *link = task->befores; link < task->befores + task->before_count; link++)
        ready = max64(ready, link_ready(bounder->problem, link, bounder->ends[link->task],
                                        quickest_sender(bounder, link), choice));
    return ready;
}

/* Each task as early as it could be with every station to itself. */
static void find_heads(Bounder *bounder)
{
    const Problem *problem = bounder->problem;

    for (TaskIx t = 0; t < problem->task_count; t++) {
        const Task *task = &problem->tasks[t];
        Time ready = earliest_ready(bounder, task, NONE), head = NEVER, end = NEVER;

        host_poll_at(bounder->host, t);
        for (OptionIx i = task->first_option; i < task->first_option + task->option_count; i++) {
            const Option *option = &problem->options[i];
            const Station *station = &problem->stations[option->station];
            Time own = task->receives ? earliest_ready(bounder, task, i) : ready;
            Work start = option_earliest(station, option, calendar_work(station->calendar, own),
                                         station->free, 0);

            if (station_is_open(station, start, option->duration)) {
                head = min64(head, calendar_start(station->calendar, start));
                end = min64(end, calendar_end(station->calendar, start, option->duration));
            }
        }
        bounder->heads[t] = head;
        bounder->ends[t] = end;
        bounder->tails[t] = max64(bounder->routes->tails[t] - bounder->routes->shortest[t], 0);
    }
}

/* Jackson's preemptive schedule of the tasks that have one station only, given by head. */
static Time bound_one_station(const Bounder *bounder, const Station *station, const TaskIx *tasks,
                              int count, Heap *ready, Duration *left)
{
    Work clock = station->free;
    Time bound = 0;

    for (int next = 0; next < count || ready->count > 0;) {
        Work arrival =
            next < count ? calendar_work(station->calendar, bounder->heads[tasks[next]]) : FOREVER;

        if (ready->count == 0 || arrival <= clock) {
            TaskIx t = tasks[next++];

            clock = max64(clock, arrival);
            left[t] = bounder->routes->shortest[t];
            heap_push(ready, -bounder->tails[t], t);
            continue;
        }
        TaskIx t = ready->entries[0].index;
        Duration run = min64(left[t], arrival - clock);

        clock += run;
        if ((left[t] -= run) == 0) {
            heap_pop(ready);
            bound = max64(bound, calendar_end(station->calendar, clock - 1, 1) + bounder->tails[t]);
        }
    }
    return bound;
}

static Time bound_single_stations(const Bounder *bounder)
{
    Host *host = bounder->host;
    const Problem *problem = bounder->problem;
    int64_t *stations = NEW_UNSET(host, int64_t, problem->task_count);
    TaskIx *tasks = NEW_UNSET(host, TaskIx, 2 * problem->task_count);
    Duration *left = NEW_UNSET(host, Duration, problem->task_count);
    Heap ready = {NEW_UNSET(host, HeapEntry, problem->task_count), 0};
    int count = 0;
    Time bound = 0;

    for (int i = 0; i < problem->task_count; i++) {
        TaskIx t = bounder->by_head[i];
        MachineIx r = problem->options[problem->tasks[t].first_option].station;

        stations[t] = r;
        if (problem->tasks[t].option_count == 1 && !problem->stations[r].shared &&
            bounder->routes->shortest[t] > 0)
            tasks[count++] = t;
    }
    sort_by_key(tasks, count, stations, tasks + count);
    for (int from = 0, to = 0; from < count; from = to) {
        while (to < count && stations[tasks[to]] == stations[tasks[from]])
            to++;
        host->poll(host);
        bound = max64(bound, bound_one_station(bounder, &problem->stations[stations[tasks[from]]],
                                               tasks + from, to - from, &ready, left));
    }
    return bound;
}

/* A set of stations, and the tasks that cannot do without it. */
typedef struct Group {
    bool *has_station;
    bool *has_task;
    MachineIx *stations;
    int size;
    int task_count;
    Duration load;
} Group;

static void gather_tasks(const Bounder *bounder, Group *group)
{
    const Problem *problem = bounder->problem;

    group->task_count = 0;
    group->load = 0;
    for (TaskIx t = 0; t < problem->task_count; t++) {
        const Task *task = &problem->tasks[t];
        bool inside = true;

        for (int i = 0; inside && i < task->option_count; i++)
            inside = group->has_station[problem->options[task->first_option + i].station];
        group->has_task[t] = inside;
        group->task_count += inside;
        group->load += inside ? bounder->routes->shortest[t] : 0;
    }
}

/* Each station that is used has a first task, with its head, and a last one, with its tail. */
static Time bound_by_load(const Bounder *bounder, const Group *group)
{
    const TaskIx *by_head = bounder->by_head, *by_tail = bounder->by_tail;
    Duration total = group->load;
    Time bound = FOREVER;

    for (int used = 1; used <= min_int(group->size, group->task_count); used++) {
        while (!group->has_task[*by_head])
            by_head++;
        while (!group->has_task[*by_tail])
            by_tail++;
        total += bounder->heads[*by_head++] + bounder->tails[*by_tail++];
        bound = min64(bound, (total + used - 1) / used);
    }
    return bound;
}

/* The first instant by which the group's calendars hold its load, and then the shortest tail. */
static Time bound_by_calendars(const Bounder *bounder, const Group *group)
{
    const TaskIx *by_head = bounder->by_head, *by_tail = bounder->by_tail;

    while (!group->has_task[*by_head])
        by_head++;
    while (!group->has_task[*by_tail])
        by_tail++;
    Time first = bounder->heads[*by_head], low = first, high = NEVER;
    while (low < high) {
        Time middle = low + (high - low) / 2;
        Duration held = 0;

        for (int i = 0; i < group->size; i++) {
            const Station *station = &bounder->problem->stations[group->stations[i]];
            Work from = max64(station->free, calendar_work(station->calendar, first));

            held +=
                max64(min64(calendar_work(station->calendar, middle), station->closes) - from, 0);
        }
        if (held >= group->load)
            high = middle;
        else
            low = middle + 1;
    }
    return low + bounder->tails[*by_tail];
}

static void add_stations_of(const Problem *problem, const Task *task, Group *group)
{
    for (int i = 0; i < task->option_count; i++) {
        MachineIx r = problem->options[task->first_option + i].station;

        if (!group->has_station[r] && !problem->stations[r].shared) {
            group->has_station[r] = true;
            group->stations[group->size++] = r;
        }
    }
}

/* Empties the group afterwards. */
static Time bound_group(const Bounder *bounder, Group *group)
{
    Time bound = 0;

    bounder->host->poll(bounder->host);
    gather_tasks(bounder, group);
    if (group->task_count > 0)
        bound = max64(bound_by_load(bounder, group), bound_by_calendars(bounder, group));
    while (group->size > 0)
        group->has_station[group->stations[--group->size]] = false;
    return bound;
}

/* The whole shop is a group, and so is each list of machines that some task has. */
static Time bound_groups(const Bounder *bounder)
{
    Host *host = bounder->host;
    const Problem *problem = bounder->problem;
    Group group = {.has_station = NEW(host, bool, problem->station_count),
                   .has_task = NEW(host, bool, problem->task_count),
                   .stations = NEW(host, MachineIx, problem->station_count)};
    int64_t *lists = NEW(host, int64_t, problem->task_count);

    for (TaskIx t = 0; t < problem->task_count; t++) {
        const Task *task = &problem->tasks[t];

        add_stations_of(problem, task, &group);
        for (int i = 0; i < task->option_count; i++)
            lists[t] +=
                (int64_t)(mix_bits(problem->options[task->first_option + i].station + 1) >> 24);
    }
    Time bound = bound_group(bounder, &group);

    const TaskIx *by_list = sorted_indices(host, problem->task_count, lists);
    int64_t effort = 0;
    for (int i = 0; i < problem->task_count && effort < GROUP_EFFORT; i++) {
        const Task *task = &problem->tasks[by_list[i]];

        if (task->option_count == 1 || (i > 0 && lists[by_list[i]] == lists[by_list[i - 1]]))
            continue;
        add_stations_of(problem, task, &group);
        effort += 3 * (int64_t)problem->task_count + 100 * (int64_t)group.size;
        bound = max64(bound, bound_group(bounder, &group));
    }
    return bound;
}

Score lower_bounds(Host *host, const Problem *problem, const Routes *routes, Time *by_needs)
{
    int count = problem->task_count;
    Bounder bounder = {.host = host,
                       .problem = problem,
                       .routes = routes,
                       .heads = NEW_UNSET(host, Time, count),
                       .ends = NEW_UNSET(host, Time, count),
                       .tails = NEW_UNSET(host, Duration, count)};
    Score bounds = {.flow = 0};

    find_heads(&bounder);
    bounder.by_head = sorted_indices(host, count, bounder.heads);
    bounder.by_tail = sorted_indices(host, count, bounder.tails);

    *by_needs =
        has_needs(problem) ? bound_by_needs(host, problem, bounder.heads, bounder.tails) : 0;
    Time finish = max64(*by_needs, max64(bound_single_stations(&bounder), bound_groups(&bounder)));
    for (TaskIx t = 0; t < count; t++) {
        const Task *task = &problem->tasks[t];

        finish = max64(finish, bounder.ends[t] + task->wait);
        if (!task->fitting && task->previous_start != NO_TIME)
            bounds.objectives[INSTABILITY] += max64(bounder.heads[t] - task->previous_start, 0);
    }
    Duration grain = routes->grain;
    bounds.objectives[MAKESPAN] = max64(problem->floor, (finish + grain - 1) / grain * grain);

    for (const Target *target = problem->targets; target < problem->targets + problem->target_count;
         target++) {
        if (target->last == NONE)
            score_target(&bounds, target, target->floor);
        else
            score_target(
                &bounds, target,
                max64(target->due, target_end(problem, target, bounder.ends[target->last])));
    }
    return bounds;
}
