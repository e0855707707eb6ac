#include "core/result/stale.h"

#include "core/base/sort.h"
#include "core/result/stale_bookings.h"

/* A task as the stored plan has it. Its start is NO_TIME if the plan leaves it out. */
typedef struct Entry {
    OperationIx operation;
    MachineIx station;
    Time setup_start;
    Time end;
} Entry;

typedef struct Judge {
    const Situation *situation;
    const bool *broken_pins;
    Entry *entries;
    Time *starts;
    Kind *kinds; /* by station: of what it has done so far */
    bool *tied;  /* by task: the rows do not show what its station does before it */
    Layout *layout;
    Roster roster; /* where there are needs: with the bookings that have been judged */
} Judge;

static Contradiction judge_operation(const Situation *situation, OperationIx o, const Row *planned)
{
    const Operation *operation = &situation->shop->operations[o];
    const Standing *standing = &situation->standings[o];
    bool scheduled = planned->status == STATUS_SCHEDULED;

    if (standing->row.machine_end != NO_TIME)
        return scheduled && standing->row.machine != planned->machine ? STARTED_ELSEWHERE : FITS;
    if (standing->row.status == STATUS_FINISHED)
        return FITS;
    if (planned->status == STATUS_RUNNING || planned->status == STATUS_FINISHED)
        return is_paused(operation) ? NOW_PAUSED : NO_LONGER_RUNNING;
    if (!scheduled)
        return FITS;
    if (standing->machining == NONE)
        return NO_LONGER_PLANNABLE;
    if (standing->set_up_on != NONE && planned->machine != standing->set_up_on &&
        task_option(&situation->problem, &situation->problem.tasks[standing->machining],
                    planned->machine) == NONE)
        return SET_UP_ELSEWHERE;
    bool waits = standing->fitting == NONE;
    if (waits != (planned->fitter == NONE) ||
        (waits && planned->end - planned->machine_end != operation->fitting))
        return LENGTH_CHANGED;
    return FITS;
}

/* Whether the plan's setup is the one that has begun, and not another after other work. */
static bool continues_setup(const Situation *situation, OperationIx o, const Row *planned)
{
    const Standing *standing = &situation->standings[o];

    if (!standing->setup_stands || planned->machine != standing->set_up_on ||
        planned->setup_start == NO_TIME)
        return false;
    const Station *station = &situation->problem.stations[planned->machine];
    return situation->problem.tasks[standing->machining].is_next || station->shared ||
           calendar_work(station->calendar, planned->setup_start) <= station->free;
}

static bool is_down(const Station *station, Work start, Duration setup, Duration duration)
{
    return !station_is_open(station, start, duration) ||
           station_earliest(station, start, start - setup, setup, duration) != start;
}

static Contradiction judge_pins(const Judge *judge, TaskIx t)
{
    const Entry *entry = &judge->entries[t];
    Pin pin = judge->situation->standings[entry->operation].pin;
    bool holds = (pin.machine == NONE || pin.machine == entry->station) &&
                 (pin.start == NO_TIME || pin.start == judge->starts[t]);

    return holds || judge->situation->problem.tasks[t].fitting ||
                   judge->broken_pins[entry->operation]
               ? FITS
               : PIN_ELSEWHERE;
}

static bool is_attended(const Problem *problem, const Option *option, Activity activity)
{
    return option->needs != NO_NEEDS && problem->needs[option->needs]->attended[activity];
}

/* Gives `setup` what the task needs there. An attended phase may pause, so its bookings tell its
 * length. */
static Contradiction judge_station(const Judge *judge, TaskIx t, Duration *setup)
{
    const Problem *problem = &judge->situation->problem;
    const Entry *entry = &judge->entries[t];

    if (entry->station == NONE)
        return MACHINE_NOT_ALLOWED;
    const Station *station = &problem->stations[entry->station];
    Work start = calendar_work(station->calendar, judge->starts[t]);
    Work begin = entry->setup_start != NO_TIME
                     ? calendar_work(station->calendar, entry->setup_start)
                     : start;
    OptionIx choice = task_option(problem, &problem->tasks[t], entry->station);

    if (is_down(station, start, start - begin,
                calendar_work(station->calendar, entry->end) - start))
        return MACHINE_DOWN;
    if (choice == NONE)
        return MACHINE_NOT_ALLOWED;
    const Option *option = &problem->options[choice];
    if (calendar_start(station->calendar, start) != judge->starts[t] ||
        (calendar_end(station->calendar, start, option->duration) != entry->end &&
         (option->duration == 0 || !is_attended(problem, option, ACTIVITY_MACHINING))))
        return LENGTH_CHANGED;
    if (option->unbroken && entry->end - judge->starts[t] != option->duration)
        return WOULD_PAUSE;
    if (begin < station->free)
        return MACHINE_BUSY;

    *setup = option_setup(station, station->shared ? 0 : judge->kinds[entry->station], option);
    judge->kinds[entry->station] = option->kind;
    if (judge->tied[t] && !station->shared) {
        *setup = start > begin ? ANY_LENGTH : 0;
        return FITS;
    }
    bool may_differ =
        *setup > 0 && start - begin > *setup && is_attended(problem, option, ACTIVITY_SETUP);
    return *setup != start - begin && !may_differ ? SETUP_CHANGED : FITS;
}

/* Where its machine is no longer allowed, another verdict says so, and any option will do. */
static OptionIx stored_option(const Judge *judge, TaskIx t)
{
    const Problem *problem = &judge->situation->problem;
    OptionIx choice = task_option(problem, &problem->tasks[t], judge->entries[t].station);

    return choice != NONE ? choice : problem->tasks[t].first_option;
}

static void judge_needs(Judge *judge, TaskIx t, Duration setup, Verdict *verdict)
{
    const Problem *problem = &judge->situation->problem;
    const Entry *entry = &judge->entries[t];
    const Option *option = &problem->options[stored_option(judge, t)];
    Time start = judge->starts[t];
    StoredWork work = {
        .needs = option->needs != NO_NEEDS ? problem->needs[option->needs] : NULL,
        .calendar = problem->stations[entry->station].calendar,
        .spans = {{entry->setup_start != NO_TIME ? entry->setup_start : start, start},
                  {start, entry->end}},
        .lengths = {setup, option->duration},
        .goes_on_with_setup = entry->setup_start == NO_TIME &&
                              judge->layout->rows[entry->operation].setup_start != NO_TIME,
        .set_up_at = judge->situation->standings[entry->operation].set_up_at};

    judge_bookings(&judge->roster, &work, &judge->layout->bookings[entry->operation], verdict);
}

static Verdict judge_task(Judge *judge, TaskIx t)
{
    const Problem *problem = &judge->situation->problem;
    const Task *task = &problem->tasks[t];
    const Entry *entry = &judge->entries[t];
    Verdict verdict = verdict_of(judge_pins(judge, t), entry->operation, entry->station, NONE);
    OptionIx choice = stored_option(judge, t);
    Time ready = task_release(problem, task, choice);
    Duration setup = 0;

    for (const Link *link = task->befores; link < task->befores + task->before_count; link++) {
        if (judge->starts[link->task] == NO_TIME)
            return verdict_of(NOT_IN_PLAN, judge->entries[link->task].operation, NONE, NONE);
        ready = max64(ready, link_ready(problem, link, judge->entries[link->task].end,
                                        stored_option(judge, link->task), choice));
    }
    if (verdict.contradiction == FITS)
        verdict.contradiction = judge_station(judge, t, &setup);
    if (verdict.contradiction == FITS && judge->starts[t] < ready)
        verdict.contradiction = NOT_READY;
    if (verdict.contradiction == FITS && !task->fitting && judge->layout->bookings != NULL)
        judge_needs(judge, t, setup, &verdict);
    return verdict;
}

/* A step added to the end of a planned job is in nobody's way, but it changes the job's end. */
static OperationIx find_added_step(const Situation *situation, const Row *rows)
{
    const Shop *shop = situation->shop;

    for (const Job *job = shop->jobs; job < shop->jobs + shop->job_count; job++) {
        OperationIx added = NONE;
        bool planned = false;

        FOR_OPERATIONS (o, job) {
            planned |= rows[o].status == STATUS_SCHEDULED || rows[o].status == STATUS_RUNNING;
            if (rows[o].status == STATUS_UNKNOWN && situation->standings[o].machining != NONE)
                added = o;
        }
        if (planned && added != NONE)
            return added;
    }
    return NONE;
}

static void merge_with_facts(Host *host, const Situation *situation, Layout *layout)
{
    Row *rows = layout->rows;

    for (OperationIx o = 0; o < situation->shop->operation_count; o++) {
        const Standing *standing = &situation->standings[o];
        Row planned = rows[o];

        if (standing->row.status >= STATUS_RUNNING) {
            rows[o] = standing->row;
            if (planned.status >= STATUS_SCHEDULED)
                rows[o].priority = planned.priority;
            if (standing->fitting != NONE && planned.fitter != NONE) {
                rows[o].fitter = planned.fitter;
                rows[o].fitting_start = planned.fitting_start;
                rows[o].end = planned.end;
            }
        } else if (planned.status == STATUS_UNKNOWN) {
            rows[o].status = STATUS_WAITING;
        }
        if (layout->bookings != NULL)
            layout->bookings[o] = join_bookings(
                host, situation, o, &rows[o],
                rows[o].status == STATUS_SCHEDULED ? layout->bookings[o] : (Bookings){NULL, 0});
    }
}

/* At one instant, work with a setup comes first, then work of no length, then the rest. */
static int64_t turn_of(const Entry *entry, Time start)
{
    if (entry->setup_start != NO_TIME)
        return 3 * start;
    return 3 * start + (entry->end > start ? 2 : 1);
}

/* Tasks of no length at one instant have no order, which also leaves open what the next follows. */
static void find_ties(Host *host, const Judge *judge, const TaskIx *order, const int64_t *keys)
{
    const Problem *problem = &judge->situation->problem;
    TaskIx *last = new_indices(host, problem->station_count, NONE);
    bool *after_tie = NEW(host, bool, problem->station_count);

    for (int i = 0; i < problem->task_count; i++) {
        TaskIx t = order[i];
        MachineIx r = judge->entries[t].station;

        if (judge->starts[t] == NO_TIME || r == NONE)
            continue;
        bool ties = last[r] != NONE && keys[last[r]] == keys[t];

        judge->tied[t] = ties || after_tie[r];
        if (ties)
            judge->tied[last[r]] = true;
        after_tie[r] = ties;
        last[r] = t;
    }
}

Verdict judge_stored_plan(Host *host, const Situation *situation, Layout *layout,
                          const bool *broken_pins)
{
    const Problem *problem = &situation->problem;
    Row *rows = layout->rows;
    Judge judge = {situation,
                   broken_pins,
                   NEW(host, Entry, problem->task_count),
                   NEW(host, Time, problem->task_count),
                   NEW(host, Kind, problem->station_count),
                   NEW(host, bool, problem->task_count),
                   layout,
                   roster_new(host, &problem->supplies)};
    int64_t *keys = NEW(host, int64_t, problem->task_count);

    for (OperationIx o = 0; o < situation->shop->operation_count; o++) {
        const Standing *standing = &situation->standings[o];
        Row *row = &rows[o];

        /* Work that was cancelled then is new now, unless it still is. */
        if (row->status == STATUS_CANCELLED)
            row->status = STATUS_UNKNOWN;
        Contradiction contradiction = judge_operation(situation, o, row);
        if (contradiction != FITS)
            return verdict_of(contradiction, o, row->machine,
                              contradiction == SET_UP_ELSEWHERE ? standing->set_up_on
                                                                : standing->row.machine);
        if (standing->machining != NONE) {
            judge.starts[standing->machining] = row->start;
            judge.entries[standing->machining] =
                (Entry){o, row->machine, row->setup_start, row->machine_end};
            if (continues_setup(situation, o, row)) {
                judge.entries[standing->machining].setup_start = NO_TIME;
                row->setup_start = min64(situation->shop->operations[o].setup_start, row->start);
            }
        }
        if (standing->fitting != NONE) {
            judge.starts[standing->fitting] = row->fitting_start;
            judge.entries[standing->fitting] = (Entry){o, row->fitter, NO_TIME, row->end};
        }
    }
    OperationIx added = find_added_step(situation, rows);
    if (added != NONE)
        return verdict_of(NOT_IN_PLAN, added, NONE, NONE);

    for (MachineIx r = 0; r < problem->station_count; r++)
        judge.kinds[r] = problem->stations[r].kind;
    for (TaskIx t = 0; t < problem->task_count; t++)
        keys[t] = turn_of(&judge.entries[t], judge.starts[t]);
    const TaskIx *order = sorted_indices(host, problem->task_count, keys);
    find_ties(host, &judge, order, keys);
    for (int i = 0; i < problem->task_count; i++) {
        if (judge.starts[order[i]] == NO_TIME)
            continue;
        Verdict verdict = judge_task(&judge, order[i]);
        if (verdict.contradiction != FITS)
            return verdict;
    }
    merge_with_facts(host, situation, layout);
    return verdict_of(FITS, NONE, NONE, NONE);
}
