/* The phases that are to be planned become the problem's tasks. */
#include "core/prepare/draft.h"

static TaskIx *task_slot(const Draft *draft, PhaseIx phase)
{
    Standing *standing = &draft->standings[operation_of(phase)];

    return is_fitting(phase) ? &standing->fitting : &standing->machining;
}

static PhaseIx *number_tasks(Draft *draft, Problem *problem)
{
    PhaseIx *phases = NEW_UNSET(draft->host, PhaseIx, draft->sorted_count);

    for (Level level = 0; level < LEVEL_COUNT; level++) {
        for (int i = 0; i < draft->sorted_count; i++) {
            PhaseIx s = draft->sorted[i];

            if (draft->phases[s].status == STATUS_SCHEDULED && draft->phases[s].level == level)
                phases[*task_slot(draft, s) = problem->task_count++] = s;
        }
        problem->level_starts[level + 1] = problem->task_count;
    }
    return phases;
}

/* Whether the machine may close before the work is done, or no one or no stretch be left for it. */
static bool may_fail(const Draft *draft, const Option *option)
{
    return draft->stations[option->station].final || option->unbroken ||
           (option->needs != NO_NEEDS && draft->catalogue->needs[option->needs]->may_fail);
}

/* Pinned and frozen work has one option, unless that may fail. */
static void list_options(Draft *draft, Problem *problem, PhaseIx s, Task *task)
{
    const Operation *operation = &draft->shop->operations[operation_of(s)];
    MachineIx kept = task->fitting             ? NONE
                     : draft->phases[s].frozen ? operation->previous.machine
                                               : kept_machine(draft, operation_of(s));

    task->first_option = problem->option_count;
    task->option_count = usable_options(draft, s, &problem->options[task->first_option]);
    task->pinned_option = task_option(problem, task, kept);
    /* A pin that cannot hold does not free paused work from its own machine. */
    if (task->pinned_option == NONE && !task->fitting)
        task->pinned_option =
            task_option(problem, task, draft->standings[operation_of(s)].paused_on);
    if (task->pinned_option != NONE && !may_fail(draft, &problem->options[task->pinned_option])) {
        problem->options[task->first_option] = problem->options[task->pinned_option];
        task->option_count = 1;
    }
    if (task->option_count == 1)
        task->pinned_option = NONE;
    problem->option_count += task->option_count;
}

static Link *list_links(const Draft *draft, PhaseIx s, Task *task, Link *next)
{
    task->befores = next;
    FOR_BEFORES (e, draft, s) {
        if (!is_loose_pin(draft, s))
            next[task->before_count++] =
                (Link){*task_slot(draft, draft->edges[e].before), draft->edges[e].order_only,
                       draft->edges[e].overlaps, draft->edges[e].lag};
    }
    task->afters = next += task->before_count;
    task->deadline = FOREVER;
    FOR_AFTERS (e, draft, s) {
        const Edge *edge = &draft->edges[e];
        TaskIx after = *task_slot(draft, edge->after);

        if (after == NONE)
            continue;
        if (!is_loose_pin(draft, edge->after))
            next[task->after_count++] = (Link){after, edge->order_only, edge->overlaps, edge->lag};
        else if (!edge->overlaps)
            task->deadline = min64(task->deadline, draft->phases[edge->after].release - edge->lag);
    }
    return next + task->after_count;
}

static void build_tasks(Draft *draft, Problem *problem, const PhaseIx *phases)
{
    Host *host = draft->host;
    const Shop *shop = draft->shop;
    Link *links = NEW_UNSET(host, Link, 2 * draft->edge_count);
    size_t room = 0;

    for (TaskIx t = 0; t < problem->task_count; t++)
        room += is_fitting(phases[t]) ? min_int(draft->fitter_count + 1, MOST_FITTERS_TRIED)
                                      : shop->operations[operation_of(phases[t])].choice_count;
    problem->options = NEW_UNSET(host, Option, room);
    problem->tasks = NEW(host, Task, problem->task_count);

    for (TaskIx t = 0; t < problem->task_count; t++) {
        PhaseIx s = phases[t];
        OperationIx o = operation_of(s);
        const Operation *operation = &shop->operations[o];
        Row previous = previous_row(draft, o);
        Task *task = &problem->tasks[t];

        host_poll_at(host, t);
        task->fitting = is_fitting(s);
        task->is_next = draft->phases[s].is_next;
        task->has_class = draft->phases[s].priority != PRIORITY_NORMAL;
        task->job = operation->job;
        task->machining = task->fitting ? draft->standings[o].machining : NONE;
        task->released = shop->jobs[operation->job].released;
        task->release = min64(draft->phases[s].release, NEVER);
        task->wait = draft->standings[o].fitting == NONE ? operation->fitting : 0;
        task->assignment = task->target = NONE;
        task->pinned_start = task->fitting ? NO_TIME : draft->standings[o].pin.start;
        task->previous_start = task->fitting ? previous.fitting_start : previous.start;
        links = list_links(draft, s, task, links);
        list_options(draft, problem, s, task);

        MachineIx previous_station = task->fitting ? previous.fitter : previous.machine;
        task->had_station = previous_station != NONE;
        task->previous_option = task_option(problem, task, previous_station);
        problem->has_deadlines |= task->deadline != FOREVER;
        problem->has_previous |= !task->fitting && task->previous_start != NO_TIME;
    }
}

static void form_assignments(Draft *draft, Problem *problem)
{
    const Shop *shop = draft->shop;
    int *assignments = new_indices(draft->host, shop->job_count + shop->order_count, NONE);

    problem->assignment_loads = NEW(draft->host, Duration, shop->job_count);
    for (Task *task = problem->tasks; task < problem->tasks + problem->task_count; task++) {
        if (!task->fitting || task->option_count == 1)
            continue;
        int *assignment = &assignments[assignment_key(shop, task->job)];
        if (*assignment == NONE)
            *assignment = problem->assignment_count++;
        task->assignment = *assignment;
        problem->assignment_loads[*assignment] += problem->options[task->first_option].duration;
    }
}

/* Finished jobs do not count, and partly planned ones count in the makespan only. */
static void add_target(Draft *draft, Problem *problem, const Job *job)
{
    Target target = {.last = NONE,
                     .floor = NO_TIME,
                     .due = job->due,
                     .weight = job->weight,
                     .urgent = job->urgent,
                     .promised = job->released};
    bool finished = true, whole = true, has_unstarted = false, in_order = false;

    FOR_OPERATIONS (o, job) {
        const Standing *standing = &draft->standings[o];

        target.floor = max64(target.floor, standing->row.end);
        if (standing->row.status == STATUS_FINISHED || standing->row.status == STATUS_CANCELLED)
            continue;
        finished = false;
        whole &= standing->row.end != NO_TIME || standing->fitting != NONE ||
                 standing->machining != NONE;
        target.urgent |= draft->shop->operations[o].urgent;
        /* Open fitting of started work comes first, unless it follows work that goes on. */
        in_order |= goes_on(draft, o);
        TaskIx last = standing->fitting != NONE ? standing->fitting : standing->machining;
        if (last != NONE && (standing->machining != NONE || !has_unstarted || in_order))
            target.last = last;
        has_unstarted |= standing->machining != NONE;
    }
    if (finished)
        return;
    problem->floor = max64(problem->floor, target.floor);
    if (target.last != NONE)
        problem->tasks[target.last].ends_job = true;
    if (!whole || job->due == NO_TIME || job->cancelled)
        return;
    if (target.last != NONE)
        problem->tasks[target.last].target = problem->target_count;
    problem->targets[problem->target_count++] = target;
}

void build_problem(Draft *draft)
{
    const Shop *shop = draft->shop;
    Problem *problem = &draft->situation->problem;

    problem->policy = draft->policy;
    problem->stations = draft->stations;
    problem->station_count = shop->machine_count;
    problem->job_count = shop->job_count;
    build_tasks(draft, problem, number_tasks(draft, problem));
    form_assignments(draft, problem);

    for (OperationIx o = 0; o < shop->operation_count; o++) {
        if (draft->phases[machining_of(o)].status != STATUS_UNKNOWN)
            draft->standings[o].row.status = draft->phases[machining_of(o)].status;
    }
    problem->targets = NEW_UNSET(draft->host, Target, shop->job_count);
    for (JobIx j = 0; j < shop->job_count; j++)
        add_target(draft, problem, &shop->jobs[j]);
    for (int i = 0; i < problem->target_count; i++)
        problem->job_weight += problem->targets[i].weight / problem->target_count;

    problem->plain = true;
    for (OptionIx i = 0; i < problem->option_count; i++) {
        Station *station = &problem->stations[problem->options[i].station];

        station->shortest = min64(station->shortest, max64(problem->options[i].duration, 1));
        problem->plain &= station->calendar == NULL && station->stops.count == 0 &&
                          !station->final && !station->shared && problem->options[i].kind == 0 &&
                          problem->options[i].setup == 0;
    }
}
