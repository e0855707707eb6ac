#include "core/timing/postpone.h"

typedef struct Pass {
    const Problem *problem;
    const ShopPlan *plan;
    Slot *slots;
    Work *latest;       /* by task: the latest start that harms nothing */
    TaskIx first;       /* of the normal tasks */
    Time finish;        /* no work may end later */
    Duration overshoot; /* how late a job may be made, unless it is urgent or promised */
} Pass;

/* At no cost; at any cost in makespan; at any cost at all. Lateness costs only where it counts. */
static int list_costs(const Problem *problem, PostponeFor aim, Postponing *postponings)
{
    bool lateness_counts = problem->target_count > 0 &&
                           (problem->policy->in_use[TARDINESS] || aim == POSTPONE_TO_DUE_DATE);

    postponings[0] = (Postponing){.aim = aim, .may_be_late = !lateness_counts};
    postponings[1] = (Postponing){.aim = aim, .may_be_late = !lateness_counts, .finish = NEVER - 1};
    postponings[2] = (Postponing){.aim = aim, .may_be_late = true, .finish = NEVER - 1};
    return lateness_counts ? 3 : 2;
}

int list_postponings(const Problem *problem, Postponing *postponings)
{
    const Policy *policy = problem->policy;
    int count = 0;

    postponings[count++] = NO_POSTPONING;
    if (policy->keep_starts && policy->in_use[INSTABILITY] && problem->has_previous)
        count += list_costs(problem, POSTPONE_TO_PREVIOUS_START, postponings + count);
    if (policy->just_in_time && policy->in_use[DUE_DEVIATION] && problem->target_count > 0)
        count += list_costs(problem, POSTPONE_TO_DUE_DATE, postponings + count);
    return count;
}

static const Option *option_of(const Pass *pass, TaskIx t)
{
    return &pass->problem->options[pass->plan->choice[t]];
}

static const Station *station_of(const Pass *pass, TaskIx t)
{
    return &pass->problem->stations[option_of(pass, t)->station];
}

static bool is_movable(const Pass *pass, TaskIx t)
{
    return t >= pass->first && pass->slots[t].start < NEVER;
}

static Time own_deadline(const Pass *pass, const Task *task)
{
    Time deadline = min64(pass->finish - task->wait, task->deadline);

    if (task->target != NONE) {
        const Target *target = &pass->problem->targets[task->target];
        Duration overshoot = target->urgent || target->promised ? 0 : pass->overshoot;

        deadline = min64(deadline, target->due + overshoot - task->wait);
    }
    return deadline;
}

static Time deadline_of(const Pass *pass, TaskIx t)
{
    const Task *task = &pass->problem->tasks[t];
    const OptionIx *choices = pass->plan->choice;
    Time deadline = own_deadline(pass, task);

    for (const Link *link = task->afters; link < task->afters + task->after_count; link++) {
        if (!is_movable(pass, link->task))
            continue;
        Time start =
            calendar_start(station_of(pass, link->task)->calendar, pass->latest[link->task]);

        deadline =
            min64(deadline, link_due(pass->problem, link, start, choices[t], choices[link->task]));
    }
    return deadline;
}

/* With `to_previous`, no task is pushed past its previous start, so postponing never costs. */
static void find_latest(const Pass *pass, bool to_previous)
{
    for (int i = pass->problem->task_count - 1; i >= pass->first; i--) {
        TaskIx t = pass->plan->order[i];
        const Task *task = &pass->problem->tasks[t];
        const Station *station = station_of(pass, t);
        const Slot *slot = &pass->slots[t];
        Duration duration = option_of(pass, t)->duration;

        if (!is_movable(pass, t))
            continue;
        Work latest = station_start_for(station, deadline_of(pass, t), duration);
        if (slot->next != NONE) {
            const Slot *next = &pass->slots[slot->next];
            Work next_start = is_movable(pass, slot->next) ? pass->latest[slot->next] : next->work;

            latest = min64(latest, next_start - next->setup - duration);
        }
        if (to_previous && !task->fitting && task->previous_start != NO_TIME)
            latest = min64(latest, station_start_for(station, task->previous_start, 0));
        latest = option_of(pass, t)->unbroken
                     ? station_latest_unbroken(station, latest, slot->setup, duration)
                     : station_latest(station, latest, slot->setup, duration);
        pass->latest[t] = task->has_class ? slot->work : max64(slot->work, latest);
    }
}

/* The largest deviation from a due date that is left, and the part that no overshoot would cure. */
static Duration deviation_left(const Pass *pass, Duration *incurable)
{
    const Problem *problem = pass->problem;
    Duration deviation = *incurable = 0;

    for (const Target *target = problem->targets; target < problem->targets + problem->target_count;
         target++) {
        TaskIx t = target->last;

        if (t != NONE && pass->slots[t].start >= NEVER)
            continue;
        Time soonest = t == NONE ? target->floor : target_end(problem, target, pass->slots[t].end);
        if (t == NONE || !is_movable(pass, t) || soonest >= target->due) {
            *incurable = max64(*incurable, distance64(soonest, target->due));
        } else {
            Time end = calendar_end(station_of(pass, t)->calendar, pass->latest[t],
                                    option_of(pass, t)->duration);
            deviation = max64(deviation, target->due - target_end(problem, target, end));
        }
    }
    return max64(deviation, *incurable);
}

/* A job's last task is postponed until the job is early by no more than `deviation`. */
static Work start_for_due_date(const Pass *pass, TaskIx t, Duration deviation)
{
    const Task *task = &pass->problem->tasks[t];

    if (task->target == NONE)
        return NO_TIME;
    Time too_early = pass->problem->targets[task->target].due - deviation - task->wait - 1;
    return station_start_for(station_of(pass, t), too_early, option_of(pass, t)->duration) + 1;
}

static void move_later(const Pass *pass, PostponeFor aim, Duration deviation)
{
    for (int i = pass->first; i < pass->problem->task_count; i++) {
        TaskIx t = pass->plan->order[i];
        const Task *task = &pass->problem->tasks[t];
        const Station *station = station_of(pass, t);
        Slot *slot = &pass->slots[t];
        Work wanted = NO_TIME, free = station->free;

        if (!is_movable(pass, t))
            continue;
        if (aim == POSTPONE_TO_DUE_DATE)
            wanted = start_for_due_date(pass, t, deviation);
        else if (!task->fitting && task->previous_start != NO_TIME)
            wanted = pass->latest[t];
        if (slot->previous != NONE)
            free = pass->slots[slot->previous].work + option_of(pass, slot->previous)->duration;

        const Option *option = option_of(pass, t);
        const OptionIx *choices = pass->plan->choice;
        Time arrival = ready_time(pass->problem, t, choices[t], choices, pass->slots);
        Work ready = max64(max64(slot->work, min64(wanted, pass->latest[t])),
                           calendar_work(station->calendar, arrival));

        slot_place(slot, station, option_earliest(station, option, ready, free, slot->setup),
                   option->duration);
    }
}

/* The starts found so far know only the stations. From the last task back, each goes as far as it
 * can. */
static void move_with_needs(const Pass *pass, Decoder *decoder)
{
    for (int i = pass->problem->task_count - 1; i >= pass->first; i--) {
        TaskIx t = pass->plan->order[i];

        host_poll_at(decoder->host, i);
        if (is_movable(pass, t) && pass->slots[t].work > decoder->slots[t].work)
            staff_postpone(&decoder->staff, decoder->slots, t, pass->plan->choice,
                           pass->slots[t].work, own_deadline(pass, &pass->problem->tasks[t]));
    }
}

void postpone(Decoder *decoder, const ShopPlan *plan)
{
    const Problem *problem = decoder->problem;
    Postponing postponing = plan->postponing;
    Pass pass = {.problem = problem,
                 .plan = plan,
                 .slots = decoder->slots,
                 .latest = decoder->keys,
                 .first = problem->level_starts[LEVEL_NORMAL],
                 .finish = max64(postponing.finish, problem->floor)};
    Duration deviation = 0, incurable;

    if (postponing.aim == POSTPONE_NOTHING)
        return;
    if (has_needs(problem))
        pass.slots = COPY(decoder->staff.slots, decoder->slots, problem->task_count);
    for (TaskIx t = 0; t < problem->task_count; t++) {
        if (pass.slots[t].start < NEVER)
            pass.finish = max64(pass.finish, pass.slots[t].end + problem->tasks[t].wait);
    }
    if (postponing.aim == POSTPONE_TO_PREVIOUS_START && postponing.may_be_late)
        pass.overshoot = 10 * NEVER;
    find_latest(&pass, postponing.aim == POSTPONE_TO_PREVIOUS_START);

    if (postponing.aim == POSTPONE_TO_DUE_DATE) {
        deviation = deviation_left(&pass, &incurable);
        if (postponing.may_be_late) {
            /* Jobs that crowd one due date share the deviation between early and late. */
            pass.overshoot = min64(deviation / 2, deviation - incurable);
            find_latest(&pass, false);
            deviation = max64(deviation_left(&pass, &incurable), pass.overshoot);
        }
    }
    move_later(&pass, postponing.aim, deviation);
    if (has_needs(problem))
        move_with_needs(&pass, decoder);
    decoder->effort += 12 * (int64_t)problem->task_count;
}
