#include "core/search/makespan/mirror.h"

static bool is_symmetric(const Problem *problem)
{
    for (const Option *option = problem->options; option < problem->options + problem->option_count;
         option++) {
        const Needs *needs = problem->needs[option->needs];

        if (option->kind != 0 || option->setup > 0 ||
            problem->stations[option->station].calendar != NULL ||
            (needs != NULL && (needs->has_shifts || needs->may_fail)))
            return false;
    }
    return problem->overlaps == NULL;
}

static Supplies unbooked_supplies(Host *host, Supplies supplies)
{
    Supply *list = NEW(host, Supply, supplies.count);

    for (ResourceIx r = 0; r < supplies.count; r++) {
        list[r] = (Supply){.timeline = timeline_new(host, supplies.list[r].capacity, 0),
                           .capacity = supplies.list[r].capacity};
    }
    supplies.list = list;
    return supplies;
}

const Problem *mirror_of(Host *host, const Problem *problem)
{
    if (!is_symmetric(problem))
        return NULL;
    Problem *mirror = NEW(host, Problem, 1);

    *mirror = *problem;
    mirror->has_previous = false;
    mirror->supplies = unbooked_supplies(host, problem->supplies);
    mirror->stations = NEW(host, Station, problem->station_count);
    mirror->tasks = NEW_UNSET(host, Task, problem->task_count);
    mirror->staffings = NEW_UNSET(host, TaskStaffing, problem->task_count);
    for (Level level = 0; level <= LEVEL_NORMAL; level++)
        mirror->level_starts[level] = 0;
    for (MachineIx r = 0; r < problem->station_count; r++)
        mirror->stations[r] = (Station){.closes = NEVER - 1,
                                        .shortest = problem->stations[r].shortest,
                                        .shared = problem->stations[r].shared};
    for (TaskIx t = 0; t < problem->task_count; t++) {
        const Task *task = &problem->tasks[t];
        Task *image = &mirror->tasks[t];

        *image = *task;
        image->release = task->wait;
        image->wait = 0;
        image->pinned_start = NO_TIME;
        image->befores = task->afters;
        image->before_count = task->after_count;
        image->afters = task->befores;
        image->after_count = task->before_count;
        mirror->staffings[t] = (TaskStaffing){.set_up_on = NONE, .set_up_at = NO_TIME};
    }
    return mirror;
}
