#include "shops.h"

#include "demands.h"

#define MOST_MACHINES 5
#define FAMILIES 3
#define MOST_RESOURCES_DRAWN 6
#define SKILLS 4
#define LONGEST_LENGTH (3650 * ONE_DAY)
#define FURTHEST_INSTANT (8000 * ONE_YEAR)

/* The calendars have days of 12 units, and outlast any plan without extremes. */
#define DAY_UNITS 12
#define FIRST_DAY (-10)
#define LAST_DAY 250

typedef struct Maker {
    Host *host;
    Dice *dice;
    Case *made;
    Shop *shop;
} Maker;

/* Whether the case has the feature, and uses it here. */
static bool uses(const Maker *maker, Feature feature, int rarity)
{
    return (maker->made->features & feature) && one_in(maker->dice, rarity);
}

static Duration length(const Maker *maker, int most)
{
    static const Duration extremes[] = {1, ONE_YEAR, LONGEST_LENGTH - 1, LONGEST_LENGTH};

    if (uses(maker, WITH_EXTREMES, 6))
        return extremes[roll(maker->dice, 0, 3)];
    return uses(maker, WITH_ZEROS, 5) ? 0 : maker->made->unit * roll(maker->dice, 1, most);
}

static Time instant(const Maker *maker, int least, int most)
{
    static const Time extremes[] = {-FURTHEST_INSTANT,
                                    -ONE_YEAR,
                                    -1,
                                    1,
                                    100 * ONE_YEAR,
                                    NEVER - LONGEST_LENGTH,
                                    NEVER - 1,
                                    NEVER,
                                    FURTHEST_INSTANT};

    if (uses(maker, WITH_EXTREMES, 6))
        return extremes[roll(maker->dice, 0, 8)];
    return maker->made->unit * roll(maker->dice, least, most);
}

static MachineIx any_machine(const Maker *maker)
{
    return roll(maker->dice, 0, maker->shop->machine_count - 1);
}

static Spans draw_spans(const Maker *maker, int count, int longest)
{
    Spans spans = {NEW(maker->host, Span, count), count};

    for (int i = 0; i < count; i++) {
        Time from = instant(maker, -8, 40);

        spans.spans[i] = (Span){from, from + length(maker, longest)};
    }
    return spans;
}

static Timetable draw_timetable(const Maker *maker)
{
    Dice *dice = maker->dice;
    Duration unit = maker->made->unit;
    Timetable timetable = {.has_shifts = !uses(maker, WITH_CLOSURES, 5)};
    int begin = roll(dice, 0, DAY_UNITS - 1), hours = roll(dice, 6, DAY_UNITS + 1);

    timetable.shifts.spans = NEW(maker->host, Span, LAST_DAY - FIRST_DAY + 2);
    for (int day = FIRST_DAY - 1; timetable.has_shifts && day <= LAST_DAY; day++) {
        Time from = unit * (day * DAY_UNITS + begin);

        if (day % 7 != 2)
            timetable.shifts.spans[timetable.shifts.count++] = (Span){from, from + unit * hours};
    }
    timetable.holidays = draw_spans(maker, roll(dice, 0, 2), 10);
    timetable.overtime = draw_spans(maker, roll(dice, 0, 3), 12);
    return timetable;
}

/* Each change has its own length, so a detour through a third family is often quicker. */
static void draw_setups(const Maker *maker, Machine *machine)
{
    machine->setups = NEW(maker->host, Setup, FAMILIES * (FAMILIES + 1));
    for (FamilyIx to = 0; to < FAMILIES; to++) {
        for (FamilyIx from = NONE; from < FAMILIES; from++) {
            if (one_in(maker->dice, from == to ? 6 : 2))
                machine->setups[machine->setup_count++] = (Setup){from, to, length(maker, 5)};
        }
    }
}

static void draw_machines(const Maker *maker)
{
    Shop *shop = maker->shop;
    Duration day = DAY_UNITS * maker->made->unit;

    shop->calendar_span = (Span){FIRST_DAY * day, LAST_DAY * day};
    shop->timetable_count = uses(maker, WITH_CALENDARS, 1) ? roll(maker->dice, 1, 3) : 0;
    shop->timetables = NEW(maker->host, Timetable, shop->timetable_count);
    for (int i = 0; i < shop->timetable_count; i++)
        shop->timetables[i] = draw_timetable(maker);

    shop->machine_count = roll(maker->dice, 1, MOST_MACHINES);
    shop->machines = NEW(maker->host, Machine, shop->machine_count);
    for (Machine *m = shop->machines; m < shop->machines + shop->machine_count; m++) {
        m->kind = uses(maker, WITH_FITTING, 3)          ? KIND_FITTER
                  : uses(maker, WITH_SUBCONTRACTORS, 5) ? KIND_SUBCONTRACTOR
                                                        : KIND_MACHINE;
        m->timetable = roll(maker->dice, NONE, shop->timetable_count - 1);
        if (uses(maker, WITH_BREAKDOWNS, 2))
            m->breakdowns = draw_spans(maker, roll(maker->dice, 1, 3), 6);
        if (m->breakdowns.count > 0 && uses(maker, WITH_CLOSURES, 3))
            m->breakdowns.spans[0].to = FOREVER;
        if (uses(maker, WITH_SETUPS, 1) && !one_in(maker->dice, 3))
            draw_setups(maker, m);
    }
}

static void draw_report(const Maker *maker, Operation *operation)
{
    Dice *dice = maker->dice;
    Attempt attempt = no_attempt();

    attempt.machine = one_in(dice, 8) ? NONE : any_machine(maker);
    attempt.start = instant(maker, -10, 1);
    if (one_in(dice, 4)) {
        attempt.expected_end = attempt.start + length(maker, 12);
        attempt.expected_since = min64(attempt.start + length(maker, 4), 0);
    }
    if (one_in(dice, 6)) {
        operation->interrupted = attempt;
        return;
    }
    operation->actual = attempt;
    if (one_in(dice, 2))
        return;
    operation->actual_machine_end = attempt.start + length(maker, 5);
    if (operation->fitting == 0 || one_in(dice, 3))
        operation->actual_end =
            operation->actual_machine_end + (operation->fitting > 0 ? length(maker, 3) : 0);
    if (one_in(dice, 5))
        operation->actual.start = NO_TIME;
}

static void draw_previous(const Maker *maker, Row *row)
{
    row->machine = any_machine(maker);
    row->start = instant(maker, -4, 25);
    if (one_in(maker->dice, 2))
        return;
    row->end = row->machine_end = row->start + length(maker, 6);
    if (uses(maker, WITH_FITTING, 2)) {
        row->fitter = any_machine(maker);
        row->fitting_start = row->machine_end + length(maker, 2);
        row->end = row->fitting_start + length(maker, 4);
    }
}

/* In halves, and now and then more than were ordered. */
static Pieces draw_pieces(Dice *dice, Pieces quantity)
{
    return roll(dice, 0, (int)(2 * quantity / ONE_PIECE) + 1) * ONE_PIECE / 2;
}

static void count_pieces(Host *host, Dice *dice, const Shop *shop, Operation *operation, Time at)
{
    if (operation->progress == NULL)
        *(operation->progress = NEW(host, Progress, 1)) = no_progress();
    operation->progress->good = draw_pieces(dice, shop->jobs[operation->job].quantity);
    operation->progress->scrap = one_in(dice, 3) ? ONE_PIECE : 0;
    operation->progress->counted_at = at;
    operation->actual.expected_end = operation->interrupted.expected_end = NO_TIME;
}

void pause_work(Host *host, Dice *dice, Shop *shop, OperationIx o, Time at)
{
    Operation *operation = &shop->operations[o];
    MachineIx m = operation->actual.machine;
    Stints old = progress_of(operation).stints, stints = {NEW(host, Stint, old.count + 1), 0};
    Time since = operation->actual.start;

    if (old.count > 0 && old.list[0].time.from == since) {
        COPY(stints.list, old.list, stints.count = old.count - 1);
        since = old.list[stints.count].time.from;
    }
    at = max64(at, max64(since, progress_of(operation).counted_at));
    stints.list[stints.count++] = (Stint){m, {since, at}};
    if (operation->progress == NULL)
        *(operation->progress = NEW(host, Progress, 1)) = no_progress();
    if (stints.count > 1 || shop->machines[m].breakdowns.count > 0 || shop->staffings != NULL ||
        choice_on(operation, m) == NULL || since < shop->calendar_span.from ||
        at > shop->calendar_span.to || one_in(dice, 2))
        count_pieces(host, dice, shop, operation, at);
    operation->actual.expected_end = NO_TIME;
    operation->progress->paused_at = at;
    operation->progress->stints = stints;
}

static void draw_progress(const Maker *maker, OperationIx o)
{
    Operation *operation = &maker->shop->operations[o];
    Time start = max64(operation->actual.start, operation->interrupted.start);

    if (start == NO_TIME || start > 0)
        return;
    if (uses(maker, WITH_QUANTITIES, 2))
        count_pieces(maker->host, maker->dice, maker->shop, operation,
                     min64(start + length(maker, 4), 0));
    if (operation->actual.machine != NONE && operation->actual_machine_end == NO_TIME &&
        uses(maker, WITH_PAUSES, 2))
        pause_work(maker->host, maker->dice, maker->shop, o, min64(start + length(maker, 4), 0));
}

static Operation draw_operation(const Maker *maker, JobIx job, int step, bool rework)
{
    Dice *dice = maker->dice;
    Operation operation = {.job = job,
                           .step = step,
                           .rework = rework,
                           .setup_start = NO_TIME,
                           .missed = no_ends(),
                           .actual = no_attempt(),
                           .actual_machine_end = NO_TIME,
                           .actual_end = NO_TIME,
                           .interrupted = no_attempt(),
                           .previous = empty_row(STATUS_UNKNOWN)};
    MachineIx sure = uses(maker, WITH_BAD_JOBS, 12) ? NONE : any_machine(maker);

    operation.choices = NEW(maker->host, Choice, maker->shop->machine_count);
    for (MachineIx m = 0; m < maker->shop->machine_count; m++) {
        if (m == sure || one_in(dice, 3))
            operation.choices[operation.choice_count++] =
                (Choice){m, uses(maker, WITH_OWN_SETUPS, 2) ? (int32_t)length(maker, 3) : 0,
                         length(maker, 6)};
    }
    operation.family = roll(dice, NONE, FAMILIES - 1);
    operation.fitting = uses(maker, WITH_FITTING, 3) ? length(maker, 4) : 0;
    operation.transfer = uses(maker, WITH_LAGS, 3) ? length(maker, 4) : 0;
    operation.release = uses(maker, WITH_PARTS, 6) ? instant(maker, -3, 20) : NO_TIME;
    operation.unbroken = uses(maker, WITH_UNBROKEN, 3);
    if (uses(maker, WITH_OVERLAP, 1) && !one_in(dice, 4))
        operation.send_ahead = draw_pieces(dice, maker->shop->jobs[job].quantity / 2);
    operation.urgent = uses(maker, WITH_CLASSES, 15);
    operation.pinned_machine = uses(maker, WITH_PINS, 8) ? any_machine(maker) : NONE;
    operation.pinned_start = uses(maker, WITH_PINS, 8) ? instant(maker, -2, 25) : NO_TIME;
    if (uses(maker, WITH_FACTS, step <= 1 ? 3 : 12))
        draw_report(maker, &operation);
    if (uses(maker, WITH_FOREIGN_PLAN, 1) && !one_in(dice, 4))
        draw_previous(maker, &operation.previous);
    return operation;
}

static double draw_weight(const Maker *maker)
{
    static const double weights[] = {0, 0.5, 2, 5, 1e6};

    return weights[roll(maker->dice, 0, uses(maker, WITH_EXTREMES, 1) ? 4 : 3)];
}

static void draw_job(const Maker *maker, JobIx j, int most_steps)
{
    Shop *shop = maker->shop;
    Job *job = &shop->jobs[j];

    job->release = uses(maker, WITH_LAGS, 3) ? instant(maker, -3, 12) : NO_TIME;
    job->due = one_in(maker->dice, 4) ? NO_TIME : instant(maker, -2, 40);
    job->weight = uses(maker, WITH_WEIGHTS, 2) ? draw_weight(maker) : 1;
    job->order = roll(maker->dice, NONE, shop->order_count - 1);
    job->fitter = uses(maker, WITH_FITTING, 6) ? any_machine(maker) : NONE;
    job->urgent = uses(maker, WITH_CLASSES, 6);
    job->on_hold = uses(maker, WITH_HOLDS, 8);
    job->released = !job->on_hold && uses(maker, WITH_HOLDS, 8);
    job->quantity =
        ONE_PIECE * (uses(maker, WITH_QUANTITIES | WITH_OVERLAP, 1) ? roll(maker->dice, 1, 12) : 1);
    job->cancelled = uses(maker, WITH_PARTS, 10);
    job->part_of = NONE;
    job->part_of_step = roll(maker->dice, 0, 3);
    if (j > 0 && uses(maker, WITH_PARTS, 3))
        job->part_of = roll(maker->dice, 0, j - 1);
    job->first_operation = shop->operation_count;
    job->operation_count = roll(maker->dice, 1, most_steps);
    for (int i = 0, step = 0; i < job->operation_count; i++) {
        bool rework = i > 0 && uses(maker, WITH_CLASSES, 8);

        step += !rework;
        shop->operations[shop->operation_count++] = draw_operation(maker, j, step, rework);
    }
}

static void draw_precedences(const Maker *maker)
{
    Shop *shop = maker->shop;
    int count = shop->operation_count;

    shop->precedences = NEW(maker->host, Precedence, count);
    for (OperationIx after = 1; after < count; after++) {
        if (!uses(maker, WITH_PRECEDENCES, 4))
            continue;
        OperationIx before = roll(maker->dice, 0, after - 1);
        Duration lag = uses(maker, WITH_LAGS, 2) ? length(maker, 4) : 0;

        shop->precedences[shop->precedence_count++] = uses(maker, WITH_BAD_JOBS, 4)
                                                          ? (Precedence){after, before, lag}
                                                          : (Precedence){before, after, lag};
    }
}

static Resource draw_resource(const Maker *maker)
{
    static const Amount capacities[] = {2, 2, 2, 2, 1, 4, 6}; /* in halves */
    Dice *dice = maker->dice;
    Resource resource = {.is_tool = !uses(maker, WITH_OPERATORS, 1) || uses(maker, WITH_TOOLS, 3),
                         .capacity = capacities[roll(dice, 0, 6)] * ONE_WHOLE / 2};

    resource.timetable =
        resource.is_tool ? NONE : roll(dice, NONE, maker->shop->timetable_count - 1);
    if (uses(maker, WITH_BREAKDOWNS, 2))
        resource.absences = draw_spans(maker, roll(dice, 1, 2), 8);
    if (resource.absences.count > 0 && uses(maker, WITH_CLOSURES, 3))
        resource.absences.spans[0].to = FOREVER;
    return resource;
}

static Skill draw_skill(const Maker *maker)
{
    const Shop *shop = maker->shop;
    Skill skill = {NEW(maker->host, ResourceIx, shop->resource_count), 0};
    ResourceIx sure = roll(maker->dice, 0, shop->resource_count - 1);

    for (ResourceIx r = 0; r < shop->resource_count; r++) {
        if (shop->resources[r].is_tool == shop->resources[sure].is_tool &&
            (r == sure || one_in(maker->dice, 2)))
            skill.resources[skill.count++] = r;
    }
    skill.count = uses(maker, WITH_BAD_JOBS, 8) ? 0 : skill.count;
    return skill;
}

static NeedRows draw_needs(const Maker *maker, bool of_operation)
{
    static const Amount amounts[] = {6, 6, 6, 6, 3, 3, 2, 9, 12}; /* in sixths */
    Dice *dice = maker->dice;
    NeedRows rows = {NEW(maker->host, NeedRow, 2), roll(dice, 0, 4) / 2};

    for (NeedRow *row = rows.list; row < rows.list + rows.count; row++) {
        Amount amount = amounts[roll(dice, 0, 8)] * ONE_WHOLE / 6;
        int during = roll(dice, 0, 2);

        *row = (NeedRow){roll(dice, 0, SKILLS - 1),
                         of_operation && one_in(dice, 4) ? any_machine(maker) : NONE,
                         {during != 1 ? amount : 0, during != 2 ? amount : 0}};
    }
    return rows;
}

static void draw_staffing(const Maker *maker)
{
    Shop *shop = maker->shop;

    shop->resource_count = roll(maker->dice, 1, MOST_RESOURCES_DRAWN);
    shop->resources = NEW(maker->host, Resource, shop->resource_count);
    for (ResourceIx r = 0; r < shop->resource_count; r++)
        shop->resources[r] = draw_resource(maker);
    shop->skills = NEW(maker->host, Skill, shop->skill_count = SKILLS);
    for (SkillIx s = 0; s < SKILLS; s++)
        shop->skills[s] = draw_skill(maker);
    for (MachineIx m = 0; m < shop->machine_count; m++)
        shop->machines[m].needs = draw_needs(maker, false);
    shop->staffings = NEW(maker->host, Staffing, shop->operation_count);
    for (OperationIx o = 0; o < shop->operation_count; o++) {
        shop->staffings[o].needs = draw_needs(maker, true);
        shop->staffings[o].reported = roll(maker->dice, NONE, shop->resource_count - 1);
    }
}

Policy default_policy(void)
{
    return (Policy){.reason = REASON_MANUAL,
                    .in_use = {true, true, true, true},
                    .selection = NONE,
                    .weights = {[MAKESPAN] = 1, [INSTABILITY] = 0.02, [TARDINESS] = 3},
                    .max_plans = 20,
                    .window_operations = FOREVER,
                    .max_delayed = FOREVER,
                    .horizon = FOREVER,
                    .delay_tolerance = ONE_HOUR,
                    .max_repair_wait = 4 * ONE_HOUR};
}

static void draw_goals(const Maker *maker, Policy *policy)
{
    static const double weights[] = {0, 0.02, 1, 3, 1e6, 1e-300};
    Dice *dice = maker->dice;

    for (int i = 0; i < OBJECTIVE_COUNT; i++) {
        policy->in_use[i] = one_in(dice, 2);
        policy->weights[i] = weights[roll(dice, 0, uses(maker, WITH_EXTREMES, 1) ? 5 : 3)];
    }
    Objective sure = (Objective)roll(dice, 0, OBJECTIVE_COUNT - 1);
    policy->in_use[sure] = true;
    policy->selection = one_in(dice, 2) ? (int)sure : NONE;
    policy->max_plans = roll(dice, 1, 8);
}

static Policy draw_policy(const Maker *maker)
{
    Policy policy = default_policy();

    policy.reason = (Reason)roll(maker->dice, 0, REASON_COUNT - 1);
    policy.keep_starts = uses(maker, WITH_KEEP_STARTS, 2);
    policy.just_in_time = uses(maker, WITH_JUST_IN_TIME, 2);
    policy.freeze_time = uses(maker, WITH_FREEZE, 2) ? length(maker, 15) : 0;
    policy.window_operations = uses(maker, WITH_WINDOW, 3) ? roll(maker->dice, 1, 10) : FOREVER;
    policy.horizon = uses(maker, WITH_WINDOW, 3) ? length(maker, 8) : FOREVER;
    policy.delay_tolerance = uses(maker, WITH_CLASSES, 1) ? length(maker, 2) : FOREVER;
    policy.max_repair_wait = length(maker, 5);
    policy.max_delayed = uses(maker, WITH_CLASSES, 2) ? roll(maker->dice, 0, 2) : FOREVER;
    policy.reshuffling_weight = uses(maker, WITH_PRICES, 1) ? draw_weight(maker) : 0;
    policy.risk_weight = uses(maker, WITH_PRICES, 1) ? draw_weight(maker) : 0;
    if (uses(maker, WITH_OWN_GOALS, 2))
        draw_goals(maker, &policy);
    return policy;
}

Case *draw_case(Host *host, Dice *dice, unsigned allowed, int most_jobs, int most_steps)
{
    static const Duration units[] = {1, 60, ONE_HOUR};
    Case *made = NEW(host, Case, 1);
    Shop *shop = &made->shop;
    Maker maker = {host, dice, made, shop};
    bool sparse = one_in(dice, 3);

    for (unsigned feature = 1; feature <= WITH_EXTREMES; feature <<= 1)
        made->features |= one_in(dice, 4) == sparse ? feature & allowed : 0;
    made->unit = units[roll(dice, 0, 2)];
    made->policy = draw_policy(&maker);
    draw_machines(&maker);

    shop->order_count = roll(dice, 0, 2);
    shop->orders = NEW(host, Order, shop->order_count);
    for (Order *order = shop->orders; order < shop->orders + shop->order_count; order++) {
        order->fitter = uses(&maker, WITH_FITTING, 4) ? any_machine(&maker) : NONE;
        order->past_fitter = NONE;
    }
    shop->job_count = roll(dice, 1, most_jobs);
    shop->jobs = NEW(host, Job, shop->job_count);
    shop->operations = NEW(host, Operation, shop->job_count * most_steps);
    for (JobIx j = 0; j < shop->job_count; j++)
        draw_job(&maker, j, most_steps);
    draw_precedences(&maker);
    if (made->features & WITH_NEEDS)
        draw_staffing(&maker);
    for (OperationIx o = 0; o < shop->operation_count; o++)
        draw_progress(&maker, o);
    return made;
}
