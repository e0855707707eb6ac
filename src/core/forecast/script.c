#include "core/forecast/script.h"

#include <math.h>

#include "core/base/sort.h"
#include "core/base/tuning.h"

/* All work comes into the window in time, and what is frozen or delayed is so only for a day. */
static const Situation *prepare_outlook(Host *host, const Shop *shop, const Policy *policy)
{
    Policy *open = NEW(host, Policy, 1);

    *open = *policy;
    open->reason = REASON_MANUAL;
    open->window_operations = open->horizon = open->delay_tolerance = FOREVER;
    open->freeze_time = 0;
    open->risk_weight = 0;
    open->loose_pins = NULL;
    return situation_prepare(host, shop, open);
}

static Cast *cast_of(Script *script, TaskIx t)
{
    int pattern = script->outlook->patterns[script->problem->tasks[t].job];

    return pattern != NONE ? &script->patterns[pattern] : &script->real;
}

static void form_casts(Host *host, Script *script)
{
    int count = script->problem->task_count;
    TaskIx *room = NEW_UNSET(host, TaskIx, count);

    script->patterns = NEW(host, Cast, script->outlook->pattern_count);
    for (TaskIx t = 0; t < count; t++)
        script->roles[t].place = cast_of(script, t)->count++;
    script->real.tasks = room;
    room += script->real.count;
    for (int i = 0; i < script->outlook->pattern_count; i++) {
        script->patterns[i].tasks = room;
        room += script->patterns[i].count;
    }
    for (TaskIx t = 0; t < count; t++)
        cast_of(script, t)->tasks[script->roles[t].place] = t;
}

static OptionIx usual_option(const Problem *problem, const Task *task)
{
    OptionIx best = task->first_option;

    if (task->pinned_option != NONE || task->previous_option != NONE)
        return task->pinned_option != NONE ? task->pinned_option : task->previous_option;
    if (task->assignment != NONE)
        return best + task->assignment % task->option_count;
    for (OptionIx i = best + 1; i < task->first_option + task->option_count; i++) {
        if (problem->options[i].duration + problem->options[i].setup <
            problem->options[best].duration + problem->options[best].setup)
            best = i;
    }
    return best;
}

static void mark_running(const Script *script, OperationIx o)
{
    const Problem *problem = script->problem;
    const Operation *operation = &script->outlook->shop.operations[o];
    const Standing *standing = &script->situation->standings[o];
    Role *role = &script->roles[standing->machining];
    OptionIx choice =
        task_option(problem, &problem->tasks[standing->machining], operation->actual.machine);

    if (choice == NONE)
        return;
    role->usual = choice;
    role->is_running = true;
    if (operation->progress->counted_at != NO_TIME || operation->actual.expected_end != NO_TIME)
        return;
    const Calendar *calendar = problem->stations[operation->actual.machine].calendar;
    Stint stint = operation->progress->stints.list[operation->progress->stints.count - 1];
    Share made = {standing->to_make, script->outlook->shop.jobs[operation->job].quantity};

    for (const Choice *c = operation->choices; c < operation->choices + operation->choice_count;
         c++)
        role->whole = c->machine == stint.machine ? share_time(made, c->duration) : role->whole;
    role->worked = role->whole - problem->options[choice].duration;
    if (role->worked == role->whole)
        role->worked = max64(role->worked,
                             calendar_work(calendar, 0) - calendar_work(calendar, stint.time.from));
}

static void note_operations(Host *host, Script *script)
{
    const Shop *shop = &script->outlook->shop;

    script->fixed_ends = NEW_UNSET(host, Time, script->job_count);
    for (JobIx j = 0; j < script->job_count; j++) {
        Time *end = &script->fixed_ends[j];

        *end = NO_TIME;
        FOR_OPERATIONS (o, &shop->jobs[j]) {
            const Standing *standing = &script->situation->standings[o];
            bool is_left_out = standing->row.end == NO_TIME &&
                               standing->row.status != STATUS_FINISHED &&
                               standing->machining == NONE && standing->fitting == NONE;

            *end = max64(*end, is_left_out ? NEVER : standing->row.end);
            if (script->outlook->is_running[o] && standing->machining != NONE)
                mark_running(script, o);
        }
    }
}

/* Where a plan would put work that has none yet: each step after a queue, from its release on. */
static Time guessed_start(const Script *script, TaskIx t)
{
    const Task *task = &script->problem->tasks[t];
    Time start = task->release;

    for (const Link *link = task->befores; link < task->befores + task->before_count; link++) {
        Duration step = script->routes.leads[link->task] - script->routes.leads[t];

        start = max64(start, script->roles[link->task].turn +
                                 (Duration)(GUESSED_STRETCH * (double)max64(step, 0)));
    }
    return min64(start, NEVER);
}

static void find_turns(Script *script)
{
    const Problem *problem = script->problem;

    for (TaskIx t = 0; t < problem->task_count; t++) {
        Time planned = problem->tasks[t].previous_start;

        script->roles[t].turn = planned != NO_TIME ? planned : guessed_start(script, t);
    }
    for (TaskIx t = problem->task_count - 1; t >= 0; t--) {
        const Task *task = &problem->tasks[t];
        Role *role = &script->roles[t];
        Time due = task->ends_job ? script->outlook->shop.jobs[task->job].due : NO_TIME;

        script->dues[t] = due != NO_TIME ? due : FOREVER;
        for (const Link *link = task->afters; link < task->afters + task->after_count; link++)
            script->dues[t] = min64(script->dues[t], script->dues[link->task]);

        bool is_planned = task->previous_start != NO_TIME;
        double start = (double)role->turn;
        double spare =
            (double)script->dues[t] - DUE_STRETCH * (double)script->routes.leads[t] - start;
        double replanned = is_planned ? 1 - exp(-fmax(start, 0) / LISTS_HOLD) : 1;

        /* Without a due date, planned work keeps its turn and new work queues behind it. */
        if (script->dues[t] == FOREVER)
            role->turn += is_planned ? 0 : problem->floor + UNDATED_WAIT;
        else
            role->turn +=
                (Duration)(replanned * (spare > 0 ? spare : -LATENESS_PUTS_BACK * spare)) +
                (is_planned ? 0 : NEW_WORK_WAIT);
    }
}

/* By task: how far it may slip behind the plan before a job is late, or FOREVER. */
static Duration *find_slips(Host *host, const Script *script)
{
    const Problem *problem = script->problem;
    Duration *slips = NEW_UNSET(host, Duration, problem->task_count);

    for (TaskIx t = problem->task_count - 1; t >= 0; t--) {
        const Task *task = &problem->tasks[t];
        const Job *job = &script->outlook->shop.jobs[task->job];
        const Option *option = &problem->options[script->roles[t].usual];
        const Calendar *calendar = problem->stations[option->station].calendar;

        slips[t] = FOREVER;
        if (task->previous_start == NO_TIME)
            continue;
        Time end =
            task->wait +
            calendar_end(calendar, calendar_work(calendar, task->previous_start), option->duration);

        if (task->ends_job && job->due != NO_TIME && job->weight > 0)
            slips[t] = job->due - end;
        for (const Link *link = task->afters; link < task->afters + task->after_count; link++) {
            const Task *after = &problem->tasks[link->task];

            /* A part may also use up its wait for the assembly. */
            if (slips[link->task] != FOREVER)
                slips[t] =
                    min64(slips[t], slips[link->task] +
                                        (after->job == task->job
                                             ? 0
                                             : max64(after->previous_start - end - link->lag, 0)));
        }
    }
    return slips;
}

static Awaited find_awaited(Host *host, const Script *script)
{
    const Problem *problem = script->problem;
    const Duration *slips = find_slips(host, script);
    int count = script->real.count;
    Awaited awaited = {NEW_UNSET(host, TaskIx, count), NEW_UNSET(host, Time, count),
                       NEW(host, int, problem->station_count + 2)};
    Time *starts = NEW_UNSET(host, Time, count);

    for (int i = 0; i < count; i++) {
        TaskIx t = script->real.tasks[i];
        const Task *task = &problem->tasks[t];
        bool presses = task->previous_start != NO_TIME && task->previous_start <= LISTS_HOLD &&
                       !task->fitting && (slips[t] != FOREVER || script->roles[t].is_first);

        starts[i] = task->pinned_start != NO_TIME ? task->pinned_start
                    : presses                     ? task->previous_start
                                                  : FOREVER;
        if (starts[i] != FOREVER)
            awaited.starts[problem->options[script->roles[t].usual].station + 2]++;
    }
    /* Each station's start is kept one place on, and filling its list moves that to its end. */
    for (MachineIx r = 0; r < problem->station_count; r++)
        awaited.starts[r + 2] += awaited.starts[r + 1];
    const int *order = sorted_indices(host, count, starts);

    for (int i = 0; i < count && starts[order[i]] != FOREVER; i++) {
        TaskIx t = script->real.tasks[order[i]];
        const Role *role = &script->roles[t];
        int place = awaited.starts[problem->options[role->usual].station + 1]++;

        awaited.tasks[place] = t;
        awaited.latest[place] = starts[order[i]] + (role->is_first ? 0 : min64(slips[t], NEVER));
    }
    return awaited;
}

static void expect_orders(Script *script)
{
    const Problem *problem = script->problem;
    const Shop *shop = &script->outlook->shop;
    int patterns = script->outlook->pattern_count;
    double work = 0;
    Time last = problem->floor;

    for (TaskIx t = 0; t < problem->task_count; t++) {
        const Task *task = &problem->tasks[t];

        if (cast_of(script, t) == &script->real)
            last = max64(last, max64(script->roles[t].turn, task->previous_start) +
                                   script->routes.leads[t]);
        else if (!task->fitting)
            work += (double)script->routes.shortest[t];
    }
    if (work == 0)
        return;
    script->order_rate = script->experience->new_work / (work / patterns);
    /* The other half of the calendars is for the real work that is left then. */
    script->last_order = min64(ORDERS_COME_FOR * last,
                               shop->timetable_count > 0 ? shop->calendar_span.to / 2 : NEVER);
    double tasks_a_second =
        script->order_rate * (problem->task_count - script->real.count) / patterns;

    script->most_copies =
        2 * LARGEST_PATTERN +
        (int)fmin(COPY_MARGIN * tasks_a_second * (double)last,
                  (double)MOST_COPIES_A_TASK * (script->real.count + LARGEST_PATTERN));
}

Script script_new(Host *host, const Situation *situation, const Experience *experience)
{
    OutlookShop *outlook = NEW(host, OutlookShop, 1);

    *outlook = outlook_shop(host, situation, experience);
    const Situation *played = prepare_outlook(host, &outlook->shop, situation->problem.policy);
    const Problem *problem = &played->problem;
    Script script = {.experience = experience,
                     .outlook = outlook,
                     .situation = played,
                     .problem = problem,
                     .routes = routes_new(host, problem),
                     .roles = NEW(host, Role, problem->task_count),
                     .dues = NEW_UNSET(host, Time, problem->task_count),
                     .job_count = situation->shop->job_count};

    form_casts(host, &script);
    for (TaskIx t = 0; t < problem->task_count; t++) {
        script.roles[t].usual = usual_option(problem, &problem->tasks[t]);
        script.roles[t].is_first = level_of(problem, t) < LEVEL_DELAYED;
    }
    note_operations(host, &script);
    find_turns(&script);
    script.awaited = find_awaited(host, &script);
    expect_orders(&script);
    return script;
}

void script_set_due(Host *host, Script *script, JobIx job, Time due)
{
    script->outlook->shop.jobs[job].due = due;
    find_turns(script);
    script->awaited = find_awaited(host, script);
}
