#include "core/timing/decoder.h"

#include "core/timing/hold.h"

/* A gap this far from the end of its list is not split: moving the rest would cost too much. */
#define MOST_GAPS_MOVED 4096

Decoder decoder_new(Host *host, const Problem *problem)
{
    int tasks = problem->task_count, resources = problem->resource_count;

    return (Decoder){.host = host,
                     .problem = problem,
                     .slots = NEW_UNSET(host, Slot, tasks),
                     .gaps = NEW_UNSET(host, Gaps, resources),
                     .gap_room = NEW_UNSET(host, Gap, 4 * (tasks + resources)),
                     .level_ends = NEW_UNSET(host, Work, resources),
                     .fitter_loads = NEW_UNSET(host, Duration, resources),
                     .crew_picks = NEW_UNSET(host, int, problem->crew_count),
                     .barred = NEW(host, bool, tasks),
                     .keys = NEW_UNSET(host, int64_t, tasks),
                     .spare = NEW_UNSET(host, TaskIx, tasks)};
}

static void clear(Decoder *decoder)
{
    const Problem *problem = decoder->problem;

    for (MachineIx r = 0; r < problem->resource_count; r++) {
        const Resource *resource = &problem->resources[r];

        decoder->gap_room[r] = (Gap){resource->free, FOREVER, resource->kind, 0, NONE, NONE};
        decoder->gaps[r] = (Gaps){&decoder->gap_room[r], 1, 1};
        decoder->fitter_loads[r] = 0;
    }
    decoder->gap_room_used = problem->resource_count;
    for (int crew = 0; crew < problem->crew_count; crew++)
        decoder->crew_picks[crew] = NONE;
    decoder->effort += problem->resource_count;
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
    memmove(&gaps->list[at + 1], &gaps->list[at], sizeof(Gap) * (size_t)(gaps->count++ - at));
    gaps->list[at] = gap;
}

static void book(Decoder *decoder, TaskIx t, const Option *option, Fit fit, bool keep_gap_before)
{
    const Resource *resource = &decoder->problem->resources[option->resource];
    Gaps *gaps = &decoder->gaps[option->resource];
    Gap *gap = &gaps->list[fit.gap];
    Gap before = {gap->from, fit.start, gap->kind_before, option->kind, gap->task_before, t};
    Slot *slots = decoder->slots;

    slots[t].previous = gap->task_before;
    slots[t].next = gap->task_after;
    if (gap->task_before != NONE)
        slots[gap->task_before].next = t;
    if (gap->task_after != NONE) {
        slots[gap->task_after].previous = t;
        slots[gap->task_after].setup = setup_time(&resource->setups, option->kind, gap->kind_after);
    }
    gap->from = fit.start + option->duration;
    gap->kind_before = option->kind;
    gap->task_before = t;

    if (!keep_gap_before || before.from == before.to)
        return;
    if (gap->from == gap->to)
        *gap = before;
    else if (gaps->count - fit.gap < MOST_GAPS_MOVED)
        insert_gap(decoder, gaps, fit.gap, before);
}

/* Returns false where the resource closes before the work could end. */
static inline bool try_option(Decoder *decoder, OptionIx choice, Time ready, bool in_turn, Fit *fit)
{
    const Option *option = &decoder->problem->options[choice];
    const Resource *resource = &decoder->problem->resources[option->resource];
    Work earliest = calendar_work(resource->calendar, ready);

    if (in_turn)
        earliest = max64(earliest, decoder->level_ends[option->resource]);
    *fit = gaps_fit(&decoder->gaps[option->resource], resource, option, earliest, NO_TIME, 0);
    decoder->effort += 4;
    return resource_is_open(resource, fit->start, option->duration);
}

static OptionIx best_option(Decoder *decoder, const Task *task, Time ready, double thrift, Fit *fit)
{
    const Problem *problem = decoder->problem;
    OptionIx best = NONE;
    double least = 0;

    if (task->pinned_option != NONE && try_option(decoder, task->pinned_option, ready, false, fit))
        return task->pinned_option;
    for (OptionIx i = task->first_option; i < task->first_option + task->option_count; i++) {
        const Option *option = &problem->options[i];
        Fit tried;

        if (best != NONE && (double)ready + (1 + thrift) * (double)option->duration >= least)
            continue;
        if (!try_option(decoder, i, ready, false, &tried))
            continue;
        const Calendar *calendar = problem->resources[option->resource].calendar;
        double cost = (double)calendar_end(calendar, tried.start, option->duration) +
                      thrift * (double)(option->duration + tried.setup);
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

/* The fitter who would be through soonest with all the crews given so far, and this one. */
static int least_loaded_fitter(const Decoder *decoder, const Task *task)
{
    const Problem *problem = decoder->problem;
    Time soonest = FOREVER;
    int best = 0;

    for (int i = 0; i < task->option_count; i++) {
        MachineIx r = problem->options[task->first_option + i].resource;
        const Resource *fitter = &problem->resources[r];
        Duration load = decoder->fitter_loads[r] + problem->crew_loads[task->crew];
        Work start = resource_earliest(fitter, fitter->free, fitter->free, 0, 0);
        Time end = calendar_end(fitter->calendar, start, load) + (fitter->final ? NEVER : 0);

        if (end < soonest) {
            soonest = end;
            best = i;
        }
    }
    return best;
}

/* A crew's first task in the order picks for all of them. */
static OptionIx crew_option(Decoder *decoder, const Task *task, OptionIx choice)
{
    const Problem *problem = decoder->problem;
    int *pick = &decoder->crew_picks[task->crew];

    if (*pick == NONE) {
        *pick = choice != NONE ? choice - task->first_option : least_loaded_fitter(decoder, task);
        decoder->fitter_loads[problem->options[task->first_option + *pick].resource] +=
            problem->crew_loads[task->crew];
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
           (lowest || problem->resources[problem->options[choice].resource].setups.kinds > 0);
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

    if (task->crew != NONE)
        choice = crew_option(decoder, task, choice);
    plan->choice[t] = choice != NONE ? choice : task->first_option;
    *slot = (Slot){NEVER, NEVER, NEVER, 0, NONE, NONE};
    if (ready >= NEVER || decoder->barred[t])
        return;
    if (choice == NONE || !try_option(decoder, choice, ready, in_turn, &fit)) {
        if (style.filling == FILL_NONE || task->crew != NONE)
            return;
        in_turn = false;
        choice = best_option(decoder, task, ready, style.thrift, &fit);
        if (choice == NONE)
            return;
        plan->choice[t] = choice;
    }

    const Option *option = &problem->options[choice];
    const Resource *resource = &problem->resources[option->resource];
    slot_place(slot, resource, fit.start, option->duration);
    slot->setup = fit.setup;
    if (resource->shared)
        return;
    book(decoder, t, option, fit, style.filling != FILL_NONE || !lowest);
    if (in_turn)
        decoder->level_ends[option->resource] = fit.start + option->duration;
}

void decode_levels(Decoder *decoder, ShopPlan *plan, Style style, Level end)
{
    const Problem *problem = decoder->problem;

    clear(decoder);
    for (Level level = 0; level < end; level++) {
        int from = problem->level_starts[level], to = problem->level_starts[level + 1];

        if (from == to)
            continue;
        for (MachineIx r = 0; r < problem->resource_count; r++)
            decoder->level_ends[r] = NO_TIME;
        for (int i = from; i < to; i++) {
            host_poll_at(decoder->host, i);
            place(decoder, plan, plan->order[i], style, to == problem->task_count);
        }
        decoder->effort += 6 * (int64_t)(to - from);
    }
}

/* An operation is not begun unless it can be finished. Returns whether it barred any. */
static bool bar_unfinishable(Decoder *decoder)
{
    const Problem *problem = decoder->problem;
    bool any = false;

    for (TaskIx t = 0; t < problem->task_count; t++) {
        TaskIx machining = problem->tasks[t].machining;

        if (machining != NONE && decoder->slots[t].start >= NEVER &&
            decoder->slots[machining].start < NEVER)
            any = decoder->barred[machining] = true;
    }
    return any;
}

void evaluate(Decoder *decoder, ShopPlan *plan)
{
    do {
        decode_levels(decoder, plan, (Style){FILL_NONE, 0}, LEVEL_COUNT);
        hold_back(decoder, plan);
        score_slots(decoder, plan);
    } while (plan->score.demands[DEMAND_UNPLACED] > 0 && bar_unfinishable(decoder));
    memset(decoder->barred, 0, sizeof(bool) * (size_t)decoder->problem->task_count);
}
