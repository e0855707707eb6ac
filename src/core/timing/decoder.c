#include "core/timing/decoder.h"

/* A gap this far from the end of its list is not split: moving the rest would cost too much. */
#define MOST_GAPS_MOVED 4096

Decoder decoder_new(Host *host, const Problem *problem)
{
    int tasks = problem->task_count, stations = problem->station_count;

    return (Decoder){.host = host,
                     .problem = problem,
                     .slots = NEW_UNSET(host, Slot, tasks),
                     .staff = staff_new(host, problem),
                     .gaps = NEW_UNSET(host, Gaps, stations),
                     .gap_room = NEW_UNSET(host, Gap, 4 * (tasks + stations)),
                     .level_ends = NEW_UNSET(host, Work, stations),
                     .fitter_loads = NEW_UNSET(host, Duration, stations),
                     .assignment_picks = NEW_UNSET(host, int, problem->assignment_count),
                     .barred = NEW(host, bool, tasks),
                     .keys = NEW_UNSET(host, int64_t, tasks),
                     .spare = NEW_UNSET(host, TaskIx, tasks),
                     .run_ends = NEW_UNSET(host, RunEnd, problem->has_previous ? tasks : 0)};
}

static void clear(Decoder *decoder)
{
    const Problem *problem = decoder->problem;

    for (MachineIx r = 0; r < problem->station_count; r++) {
        const Station *station = &problem->stations[r];

        decoder->gap_room[r] = (Gap){station->free, FOREVER, station->kind, 0, NONE, NONE};
        decoder->gaps[r] = (Gaps){&decoder->gap_room[r], 1, 1};
        decoder->fitter_loads[r] = 0;
    }
    decoder->gap_room_used = problem->station_count;
    for (int assignment = 0; assignment < problem->assignment_count; assignment++)
        decoder->assignment_picks[assignment] = NONE;
    decoder->effort += problem->station_count;
    if (has_needs(problem))
        roster_clear(&decoder->staff.roster);
}

/* Capacities double, so all the lists together never take more than four gaps a task. */
static void insert_gap(Decoder *decoder, Gaps *gaps, int at, Gap gap)
{
    if (gaps->count == gaps->capacity) {
        Gap *list = &decoder->gap_room[decoder->gap_room_used];

        COPY(list, gaps->list, gaps->count);
        gaps->list = list;
        decoder->gap_room_used += gaps->capacity *= 2;
    }
    if (at == gaps->count - 1)
        gaps->list[at + 1] = gaps->list[at];
    else
        memmove(&gaps->list[at + 1], &gaps->list[at], sizeof(Gap) * (size_t)(gaps->count - at));
    gaps->count++;
    gaps->list[at] = gap;
}

static SPECIALISED void book(Decoder *decoder, TaskIx t, const Option *option, Fit fit,
                             bool keep_gap_before)
{
    const Station *station = &decoder->problem->stations[option->station];
    Gaps *gaps = &decoder->gaps[option->station];
    Gap *gap = &gaps->list[fit.gap];
    Gap before = {gap->from,    fit.start - option->setup, gap->kind_before,
                  option->kind, gap->task_before,          t};
    Slot *slots = decoder->slots;

    slots[t].previous = gap->task_before;
    slots[t].next = gap->task_after;
    if (gap->task_before != NONE)
        slots[gap->task_before].next = t;
    if (gap->task_after != NONE) {
        Slot *next = &slots[gap->task_after];

        next->previous = t;
        next->setup =
            setup_time(&station->setups, option->kind, gap->kind_after) + (next->work - gap->to);
    }
    gap->from = fit.end;
    gap->kind_before = option->kind;
    gap->task_before = t;

    Duration useful = station->shortest;
    if (!keep_gap_before || before.to - before.from < useful)
        return;
    if (gap->to - gap->from < useful)
        *gap = before;
    else if (gaps->count - fit.gap < MOST_GAPS_MOVED)
        insert_gap(decoder, gaps, fit.gap, before);
}

/* A task that is looking for its place. */
typedef struct Placing {
    const ShopPlan *plan;
    TaskIx task;
    Time ready; /* whatever its option */
    Fit fit;
    Staffed staffed;
} Placing;

/* Returns false where the station closes before the work could end, or nobody can serve it. */
static SPECIALISED bool try_option(Decoder *decoder, const Placing *placing, OptionIx choice,
                                   bool in_turn, Fit *fit, Staffed *staffed, bool with_needs)
{
    const Option *option = &decoder->problem->options[choice];
    const Station *station = &decoder->problem->stations[option->station];
    const Gaps *gaps = &decoder->gaps[option->station];
    Time ready = decoder->problem->tasks[placing->task].receives
                     ? ready_time(decoder->problem, placing->task, choice, placing->plan->choice,
                                  decoder->slots)
                     : placing->ready;
    Work earliest = calendar_work(station->calendar, ready);

    if (in_turn)
        earliest = max64(earliest, decoder->level_ends[option->station]);
    decoder->effort += 4;
    if (with_needs)
        return staff_fit(&decoder->staff, gaps, placing->plan->choice, decoder->slots,
                         placing->task, choice, earliest, fit, staffed);
    *fit = gaps_fit(gaps, station, option, earliest, NO_TIME, 0);
    return station_is_open(station, fit->start, option->duration);
}

static SPECIALISED OptionIx best_option(Decoder *decoder, Placing *placing, double time_price,
                                        bool with_needs)
{
    const Problem *problem = decoder->problem;
    const Task *task = &problem->tasks[placing->task];
    Roster *roster = &decoder->staff.roster;
    Time ready = placing->ready;
    OptionIx best = NONE;
    double least = 0;
    int first_entry = roster->count;

    if (task->pinned_option != NONE && try_option(decoder, placing, task->pinned_option, false,
                                                  &placing->fit, &placing->staffed, with_needs))
        return task->pinned_option;
    for (OptionIx i = task->first_option; i < task->first_option + task->option_count; i++) {
        const Option *option = &problem->options[i];
        int mark = roster->count;
        Fit tried;
        Staffed staffed;

        if (best != NONE && (double)ready + (1 + time_price) * (double)option->duration >= least)
            continue;
        if (!try_option(decoder, placing, i, false, &tried, &staffed, with_needs))
            continue;
        const Calendar *calendar = problem->stations[option->station].calendar;
        double cost = (double)calendar_end(calendar, tried.start, tried.end - tried.start) +
                      time_price * (double)(option->duration + tried.setup);
        /* A station that misses the pinned start comes after all that keep it, soonest first. */
        if (task->pinned_start != NO_TIME && calendar_start(calendar, tried.start) > ready)
            cost = (double)(NEVER + 2 * calendar_start(calendar, tried.start));
        if (best != NONE && cost >= least) {
            roster->count = mark;
            continue;
        }
        best = i;
        least = cost;
        placing->fit = tried;
        if (with_needs) {
            staff_keep(&decoder->staff, &staffed, first_entry);
            placing->staffed = staffed;
        }
    }
    return best;
}

/* The fitter who would be through soonest with all the assignments given so far, and this one. */
static int least_loaded_fitter(const Decoder *decoder, const Task *task)
{
    const Problem *problem = decoder->problem;
    Time soonest = FOREVER;
    int best = 0;

    for (int i = 0; i < task->option_count; i++) {
        MachineIx r = problem->options[task->first_option + i].station;
        const Station *fitter = &problem->stations[r];
        Duration load = decoder->fitter_loads[r] + problem->assignment_loads[task->assignment];
        Work start = station_earliest(fitter, fitter->free, fitter->free, 0, 0);
        Time end = calendar_end(fitter->calendar, start, load) + (fitter->final ? NEVER : 0);

        if (end < soonest) {
            soonest = end;
            best = i;
        }
    }
    return best;
}

/* An assignment's first task in the order picks for all of them. */
static OptionIx assignment_option(Decoder *decoder, const Task *task, OptionIx choice)
{
    const Problem *problem = decoder->problem;
    int *pick = &decoder->assignment_picks[task->assignment];

    if (*pick == NONE) {
        *pick = choice != NONE ? choice - task->first_option : least_loaded_fitter(decoder, task);
        decoder->fitter_loads[problem->options[task->first_option + *pick].station] +=
            problem->assignment_loads[task->assignment];
    }
    return task->first_option + *pick;
}

/* For a task that is not placed now, but may be once other work has been left out. */
static OptionIx lasting_option(const Problem *problem, const Task *task)
{
    for (OptionIx i = task->first_option; i < task->first_option + task->option_count; i++) {
        if (!problem->stations[problem->options[i].station].final)
            return i;
    }
    return task->first_option;
}

/* Returns whether it has found a place. */
static SPECIALISED bool place(Decoder *decoder, ShopPlan *plan, TaskIx t, Style style, bool lowest,
                              bool with_needs)
{
    const Problem *problem = decoder->problem;
    const Task *task = &problem->tasks[t];
    Slot *slot = &decoder->slots[t];
    OptionIx choice = plan->choice[t];
    bool in_turn =
        style.filling != FILL_GAPS && choice != NONE && order_decides(problem, choice, lowest);
    Placing placing;

    placing.plan = plan;
    placing.task = t;
    placing.ready = ready_time(problem, t, NONE, plan->choice, decoder->slots);
    placing.fit = (Fit){0, 0, 0, 0};
    if (task->assignment != NONE)
        choice = assignment_option(decoder, task, choice);
    plan->choice[t] = choice != NONE ? choice : lasting_option(problem, task);
    *slot = (Slot){NEVER, NEVER, NEVER, 0, NONE, NONE};
    if (placing.ready >= NEVER || decoder->barred[t])
        return false;
    if (choice == NONE || !try_option(decoder, &placing, choice, in_turn, &placing.fit,
                                      &placing.staffed, with_needs)) {
        if (style.filling == FILL_NONE || task->assignment != NONE)
            return false;
        in_turn = false;
        choice = best_option(decoder, &placing, style.time_price, with_needs);
        if (choice == NONE)
            return false;
        plan->choice[t] = choice;
    }

    const Option *option = &problem->options[choice];
    const Station *station = &problem->stations[option->station];
    Fit fit = placing.fit;

    slot_place(slot, station, fit.start, fit.end - fit.start);
    slot->setup = fit.setup;
    if (with_needs)
        staff_book(&decoder->staff, t, decoder->gaps[option->station].list[fit.gap].task_after,
                   &placing.staffed);
    if (station->shared)
        return true;
    /* Work that is set up keeps its machine, even while it waits for people or tools. */
    book(decoder, t, option, fit, (style.filling != FILL_NONE || !lowest) && !task->is_next);
    if (in_turn)
        decoder->level_ends[option->station] = fit.end;
    return true;
}

static void place_with_needs(Decoder *decoder, ShopPlan *plan, TaskIx t, Style style, bool lowest)
{
    Staff *staff = &decoder->staff;

    staff->roster.lacking = NONE;
    if (!place(decoder, plan, t, style, lowest, true)) {
        staff->phases[t].entries.count = 0;
        staff->lacking[t] = staff->roster.lacking;
    }
    decoder->effort += staff->roster.effort;
    staff->roster.effort = 0;
}

/* Places the order from rank `from` on. Within that level, `level_ends` must be right. */
static void place_levels(Decoder *decoder, ShopPlan *plan, Style style, int from, Level end)
{
    const Problem *problem = decoder->problem;

    for (Level level = 0; level < end; level++) {
        int to = problem->level_starts[level + 1];

        if (from >= to)
            continue;
        for (MachineIx r = 0; from == problem->level_starts[level] && r < problem->station_count;
             r++)
            decoder->level_ends[r] = NO_TIME;
        decoder->effort += 6 * (int64_t)(to - from);
        for (; from < to; from++) {
            host_poll_at(decoder->host, from);
            if (has_needs(problem))
                place_with_needs(decoder, plan, plan->order[from], style,
                                 to == problem->task_count);
            else
                place(decoder, plan, plan->order[from], style, to == problem->task_count, false);
        }
    }
}

void decode_levels(Decoder *decoder, ShopPlan *plan, Style style, Level end)
{
    clear(decoder);
    place_levels(decoder, plan, style, 0, end);
}

/* Books the station's tasks that stay. `level_start` is the first task of the level of `from`. */
static void book_again(Decoder *decoder, const ShopPlan *plan, const Checkpoint *checkpoint,
                       MachineIx r, int from, TaskIx level_start)
{
    const Problem *problem = decoder->problem;
    const Gaps *gaps = &decoder->gaps[r];

    decoder->level_ends[r] = NO_TIME;
    for (TaskIx t = checkpoint->firsts[r]; t != NONE; t = checkpoint->slots[t].next) {
        if (checkpoint->ranks[t] >= from)
            continue;
        const Option *option = &problem->options[plan->choice[t]];
        Slot *slot = &decoder->slots[t];
        int last = gaps->count - 1;
        Work end = has_needs(problem) ? checkpoint->phases[t].end : slot->work + option->duration;

        slot->setup = option_setup(&problem->stations[r], gaps->list[last].kind_before, option);
        book(decoder, t, option, (Fit){slot->work, end, slot->setup, last},
             !problem->tasks[t].is_next);
        if (t >= level_start)
            decoder->level_ends[r] = end;
    }
}

/* A setup that a later task had changed keeps its bookings: such a draft is only an estimate. */
static void staff_again(Decoder *decoder, const ShopPlan *plan, const Checkpoint *checkpoint,
                        int from)
{
    Staff *staff = &decoder->staff;

    for (int i = 0; i < from; i++) {
        Phases *phases = &staff->phases[plan->order[i]];

        *phases = checkpoint->phases[plan->order[i]];
        phases->entries = roster_copy(&staff->roster, &checkpoint->log[phases->entries.first],
                                      phases->entries.count);
        roster_take_all(&staff->roster, phases->entries);
    }
}

void decode_rest(Decoder *decoder, ShopPlan *plan, Style style, const Checkpoint *checkpoint,
                 int from)
{
    const Problem *problem = decoder->problem;

    clear(decoder);
    COPY(decoder->slots, checkpoint->slots, problem->task_count);
    for (MachineIx r = 0; r < problem->station_count; r++)
        book_again(decoder, plan, checkpoint, r, from,
                   problem->level_starts[level_of(problem, from)]);
    for (int i = 0; problem->assignment_count > 0 && i < from; i++) {
        TaskIx t = plan->order[i];

        if (problem->tasks[t].assignment != NONE)
            assignment_option(decoder, &problem->tasks[t], plan->choice[t]);
    }
    if (has_needs(problem))
        staff_again(decoder, plan, checkpoint, from);
    decoder->effort += problem->task_count + from;
    place_levels(decoder, plan, style, from, LEVEL_COUNT);
}

Checkpoint checkpoint_new(Host *host, const Decoder *decoder)
{
    const Problem *problem = decoder->problem;
    int count = problem->task_count;

    return (Checkpoint){.slots = NEW_UNSET(host, Slot, count),
                        .firsts = NEW_UNSET(host, TaskIx, problem->station_count),
                        .phases = NEW_UNSET(host, Phases, has_needs(problem) ? count : 0),
                        .log = NEW_UNSET(host, Booking, decoder->staff.roster.room),
                        .ranks = NEW_UNSET(host, int, count)};
}

void checkpoint_take(Checkpoint *checkpoint, const Decoder *decoder, const ShopPlan *plan)
{
    const Problem *problem = decoder->problem;
    const Slot *slots = decoder->slots;

    COPY(checkpoint->slots, slots, problem->task_count);
    for (MachineIx r = 0; r < problem->station_count; r++)
        checkpoint->firsts[r] = NONE;
    for (TaskIx t = 0; t < problem->task_count; t++) {
        if (slots[t].previous != NONE || slots[t].start >= NEVER)
            continue;
        MachineIx r = plan_station(problem, plan, t);

        if (!problem->stations[r].shared)
            checkpoint->firsts[r] = t;
    }
    if (has_needs(problem)) {
        COPY(checkpoint->phases, decoder->staff.phases, problem->task_count);
        COPY(checkpoint->log, decoder->staff.roster.log, decoder->staff.roster.count);
    }
}
