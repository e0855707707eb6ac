#include "core/timing/decoder.h"

/* A gap this far from the end of its list is not split: moving the rest would cost too much. */
#define MOST_GAPS_MOVED 4096

Decoder decoder_new(Host *host, const Problem *problem)
{
    int tasks = problem->task_count, stations = problem->station_count;

    return (Decoder){.host = host,
                     .problem = problem,
                     .slots = NEW_UNSET(host, Slot, tasks),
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
    Gap before = {gap->from, fit.start, gap->kind_before, option->kind, gap->task_before, t};
    Slot *slots = decoder->slots;

    slots[t].previous = gap->task_before;
    slots[t].next = gap->task_after;
    if (gap->task_before != NONE)
        slots[gap->task_before].next = t;
    if (gap->task_after != NONE) {
        slots[gap->task_after].previous = t;
        slots[gap->task_after].setup = setup_time(&station->setups, option->kind, gap->kind_after);
    }
    gap->from = fit.start + option->duration;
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

/* Returns false where the station closes before the work could end. */
static SPECIALISED bool try_option(Decoder *decoder, OptionIx choice, Time ready, bool in_turn,
                                   Fit *fit)
{
    const Option *option = &decoder->problem->options[choice];
    const Station *station = &decoder->problem->stations[option->station];
    Work earliest = calendar_work(station->calendar, ready);

    if (in_turn)
        earliest = max64(earliest, decoder->level_ends[option->station]);
    *fit = gaps_fit(&decoder->gaps[option->station], station, option, earliest, NO_TIME, 0);
    decoder->effort += 4;
    return station_is_open(station, fit->start, option->duration);
}

static OptionIx best_option(Decoder *decoder, const Task *task, Time ready, double time_price,
                            Fit *fit)
{
    const Problem *problem = decoder->problem;
    OptionIx best = NONE;
    double least = 0;

    if (task->pinned_option != NONE && try_option(decoder, task->pinned_option, ready, false, fit))
        return task->pinned_option;
    for (OptionIx i = task->first_option; i < task->first_option + task->option_count; i++) {
        const Option *option = &problem->options[i];
        Fit tried;

        if (best != NONE && (double)ready + (1 + time_price) * (double)option->duration >= least)
            continue;
        if (!try_option(decoder, i, ready, false, &tried))
            continue;
        const Calendar *calendar = problem->stations[option->station].calendar;
        double cost = (double)calendar_end(calendar, tried.start, option->duration) +
                      time_price * (double)(option->duration + tried.setup);
        if (task->pinned_start != NO_TIME && calendar_start(calendar, tried.start) > ready)
            cost = (double)(NEVER + 2 * calendar_start(calendar, tried.start));
        if (best == NONE || cost < least) {
            best = i;
            least = cost;
            *fit = tried;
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

/*
 * A task with lower levels still to come takes the earliest gap whatever the order says: lower work
 * would fill that gap while it waited. With setups the order decides, since they depend on it.
 */
static bool takes_its_turn(const Problem *problem, OptionIx choice, Filling filling, bool lowest)
{
    return filling != FILL_GAPS && choice != NONE &&
           (lowest || problem->stations[problem->options[choice].station].setups.kinds > 0);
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

static void place(Decoder *decoder, ShopPlan *plan, TaskIx t, Style style, bool lowest)
{
    const Problem *problem = decoder->problem;
    const Task *task = &problem->tasks[t];
    Slot *slot = &decoder->slots[t];
    Time ready = ready_time(task, decoder->slots);
    OptionIx choice = plan->choice[t];
    bool in_turn = takes_its_turn(problem, choice, style.filling, lowest);
    Fit fit = {0, 0, 0};

    if (task->assignment != NONE)
        choice = assignment_option(decoder, task, choice);
    plan->choice[t] = choice != NONE ? choice : lasting_option(problem, task);
    *slot = (Slot){NEVER, NEVER, NEVER, 0, NONE, NONE};
    if (ready >= NEVER || decoder->barred[t])
        return;
    if (choice == NONE || !try_option(decoder, choice, ready, in_turn, &fit)) {
        if (style.filling == FILL_NONE || task->assignment != NONE)
            return;
        in_turn = false;
        choice = best_option(decoder, task, ready, style.time_price, &fit);
        if (choice == NONE)
            return;
        plan->choice[t] = choice;
    }

    const Option *option = &problem->options[choice];
    const Station *station = &problem->stations[option->station];
    slot_place(slot, station, fit.start, option->duration);
    slot->setup = fit.setup;
    if (station->shared)
        return;
    book(decoder, t, option, fit, style.filling != FILL_NONE || !lowest);
    if (in_turn)
        decoder->level_ends[option->station] = fit.start + option->duration;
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
            place(decoder, plan, plan->order[from], style, to == problem->task_count);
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

        slot->setup =
            setup_time(&problem->stations[r].setups, gaps->list[last].kind_before, option->kind);
        book(decoder, t, option, (Fit){slot->work, slot->setup, last}, true);
        if (t >= level_start)
            decoder->level_ends[r] = slot->work + option->duration;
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
    decoder->effort += problem->task_count + from;
    place_levels(decoder, plan, style, from, LEVEL_COUNT);
}
