#include "runs.h"

#include <math.h>

#include "core/start.h"
#include "core/result/rows.h"
#include "agenda.h"
#include "lots.h"
#include "show.h"
#include "validate.h"

Effort small_effort(Algorithm algorithm, int seed)
{
    return (Effort){.algorithm = algorithm,
                    .deadline = INFINITY,
                    .generations = algorithm == ALGORITHM_MEMETIC ? 1 : 3,
                    .threads = 1,
                    .seed = seed,
                    .population = 7,
                    .crossover_rate = 0.8,
                    .mutation_rate = 0.3};
}

/* Rows do not show the attempts that a breakdown made void, so the validator gets them as past
 * work. */
static void remember_lost_attempts(Host *host, const Situation *situation)
{
    const Shop *shop = situation->shop;

    for (OperationIx o = 0; o < shop->operation_count; o++) {
        const Standing *standing = &situation->standings[o];
        Span time = {shop->operations[o].actual.start, standing->interrupted_at};

        if (standing->attempt != ATTEMPT_VOID)
            continue;
        Machine *machine = &shop->machines[standing->interrupted_on];
        if (machine->past_work == NULL)
            machine->past_work = NEW(host, PastWork, 1);
        else if (!is_later_work(time, machine->past_work->time))
            continue;
        *machine->past_work = (PastWork){shop->operations[o].family, time};
    }
}

void run_case_into(Host *host, const Case *given, const Effort *effort, Outcome *outcome)
{
    int essential;

    show_case(given);
    outcome->given = given;
    Start start = start_run(host, &given->shop, &given->policy);
    outcome->situation = start.situation;
    outcome->search = start.search;
    remember_lost_attempts(host, start.situation);
    if (effort != NULL)
        search_run(outcome->search, effort);
    else
        search_settle(outcome->search, ALGORITHM_MEMETIC);
    outcome->plan_count =
        archive_shortlist(host, &outcome->search->archive, &outcome->plans, &essential);
}

Outcome run_case(Host *host, const Case *given, const Effort *effort)
{
    Outcome outcome;

    run_case_into(host, given, effort, &outcome);
    return outcome;
}

Layout lay_out_whole(Host *host, const Outcome *outcome, const ShopPlan *plan)
{
    const Shop *shop = outcome->situation->shop;
    Layout layout = layout_new(host, shop);
    Decoder *decoder = &outcome->search->first->decoder;
    ShopPlan same = *plan;

    evaluate(decoder, &same);
    lay_out_plan(outcome->situation, decoder, &same, &layout);
    for (OperationIx o = 0; layout.bookings != NULL && o < shop->operation_count; o++) {
        Bookings *own = &layout.bookings[o];

        if (own->count > 0)
            own->list = COPY(NEW(host, Booking, own->count), own->list, own->count);
    }
    show_plan(outcome->given, &layout);
    return layout;
}

Row *lay_out(Host *host, const Outcome *outcome, const ShopPlan *plan)
{
    return lay_out_whole(host, outcome, plan).rows;
}

static bool is_no_worse(const Policy *policy, const Score *a, const Score *b)
{
    bool no_worse = true;

    for (int i = 0; i < OBJECTIVE_COUNT; i++)
        no_worse &= !policy->in_use[i] || a->objectives[i] <= b->objectives[i];
    return no_worse;
}

Fault validate_outcome(Host *host, const Case *given, const Outcome *outcome)
{
    const Score *bounds = &outcome->search->bounds;

    REQUIRE(outcome->plan_count >= 1 && outcome->plan_count <= given->policy.max_plans,
            "there are %d plans", outcome->plan_count);
    for (int i = 0; i < outcome->plan_count; i++) {
        const Score *score = &outcome->plans[i]->score;
        Layout layout = lay_out_whole(host, outcome, outcome->plans[i]);

        TRY(validate_plan(host, given, layout.rows));
        TRY(validate_bookings(host, given, &layout));
        TRY(validate_score(given, layout.rows, score));
        for (int k = 0; k < OBJECTIVE_COUNT; k++)
            REQUIRE(score->objectives[k] >= bounds->objectives[k],
                    "objective %d is below its bound", k);
        /* The selected plan may be off the Pareto set, for the sake of what only it pays for. */
        bool may_be_covered =
            i == 0 && (prices_reshuffling(&given->policy) || prices_risk(&given->policy));
        for (int other = 0; !may_be_covered && other < outcome->plan_count; other++)
            REQUIRE(other == i ||
                        !is_no_worse(&given->policy, &outcome->plans[other]->score, score),
                    "plan %d is dominated", i);
    }
    return NULL;
}

void apply_outcome(Host *host, Case *given, const Outcome *outcome)
{
    Shop *shop = &given->shop;
    Layout layout = lay_out_whole(host, outcome, outcome->plans[0]);

    for (OperationIx o = 0; o < shop->operation_count; o++) {
        const Standing *standing = &outcome->situation->standings[o];
        Operation *operation = &shop->operations[o];

        operation->previous = layout.rows[o];
        if (operation->progress != NULL)
            operation->progress->first_start = first_start_of(operation, &layout.rows[o]);
        if (shop->staffings != NULL) {
            shop->staffings[o].previous = layout.bookings[o];
            shop->staffings[o].turns = layout.turns[o];
        }
        operation->ran_late = standing->ran_late;
        operation->missed = standing->missed;
        if (standing->attempt == ATTEMPT_VOID) {
            operation->interrupted = operation->actual;
            operation->interrupted.machine = standing->interrupted_on;
            operation->actual = no_attempt();
        } else if (standing->attempt == ATTEMPT_RESTORED) {
            operation->actual = operation->interrupted;
            operation->interrupted = no_attempt();
        }
    }
    for (JobIx j = 0; j < shop->job_count; j++)
        shop->jobs[j].released = false;
}

static void age(Time *time, Duration by)
{
    if (*time != NO_TIME && *time != FOREVER)
        *time -= by;
}

static void age_spans(Spans spans, Duration by)
{
    for (int i = 0; i < spans.count; i++) {
        age(&spans.spans[i].from, by);
        age(&spans.spans[i].to, by);
    }
}

static void age_operation(Operation *o, Duration by)
{
    Time *times[] = {&o->pinned_start,
                     &o->release,
                     &o->actual.start,
                     &o->actual.expected_end,
                     &o->actual.expected_since,
                     &o->actual_machine_end,
                     &o->actual_end,
                     &o->missed.machine_end,
                     &o->missed.end,
                     &o->interrupted.start,
                     &o->interrupted.expected_end,
                     &o->interrupted.expected_since,
                     &o->previous.setup_start,
                     &o->previous.start,
                     &o->previous.machine_end,
                     &o->previous.fitting_start,
                     &o->previous.end};

    for (size_t i = 0; i < sizeof times / sizeof *times; i++)
        age(times[i], by);
    if (o->progress == NULL)
        return;
    age(&o->progress->counted_at, by);
    age(&o->progress->paused_at, by);
    age(&o->progress->first_start, by);
    for (int i = 0; i < o->progress->stints.count; i++)
        age_spans((Spans){&o->progress->stints.list[i].time, 1}, by);
}

static void resume(Host *host, Operation *operation, MachineIx m, Time at)
{
    Stints *stints = &operation->progress->stints;

    stints->list = COPY(NEW(host, Stint, stints->count + 1), stints->list, stints->count);
    stints->list[stints->count++] = (Stint){m, {at, FOREVER}};
    operation->progress->paused_at = NO_TIME;
    operation->actual.machine = m;
}

static void report(Host *host, Dice *dice, Operation *operation, Duration unit)
{
    const Row *planned = &operation->previous;
    Time end = planned->machine_end + (one_in(dice, 4) ? unit * roll(dice, 1, 4) : 0);
    bool begins = planned->status == STATUS_SCHEDULED && planned->start < 0 && !one_in(dice, 8);

    if (begins && is_set_aside(operation))
        resume(host, operation, planned->machine, planned->start);
    else if (begins)
        operation->actual = (Attempt){planned->machine, planned->start, NO_TIME, NO_TIME};
    if (operation->actual.start == NO_TIME || operation->actual_machine_end != NO_TIME || end > 0 ||
        is_set_aside(operation))
        return;
    operation->actual_machine_end = end;
    operation->actual_end = operation->fitting == 0 ? end : NO_TIME;
}

void let_time_pass(Host *host, Dice *dice, Case *given)
{
    Shop *shop = &given->shop;
    Duration by = given->unit * roll(dice, 0, 6);

    age_spans((Spans){&shop->calendar_span, 1}, by);
    for (int i = 0; i < shop->timetable_count; i++) {
        age_spans(shop->timetables[i].shifts, by);
        age_spans(shop->timetables[i].holidays, by);
        age_spans(shop->timetables[i].overtime, by);
    }
    for (MachineIx m = 0; m < shop->machine_count; m++) {
        age_spans(shop->machines[m].breakdowns, by);
        if (shop->machines[m].past_work != NULL)
            age_spans((Spans){&shop->machines[m].past_work->time, 1}, by);
    }
    for (ResourceIx r = 0; r < shop->resource_count; r++)
        age_spans(shop->resources[r].absences, by);
    for (OperationIx o = 0; shop->staffings != NULL && o < shop->operation_count; o++) {
        for (int i = 0; i < shop->staffings[o].previous.count; i++)
            age_spans((Spans){&shop->staffings[o].previous.list[i].time, 1}, by);
    }
    for (JobIx j = 0; j < shop->job_count; j++) {
        age(&shop->jobs[j].release, by);
        age(&shop->jobs[j].due, by);
        shop->jobs[j].urgent |= (given->features & WITH_CLASSES) && one_in(dice, 12);
    }
    for (OperationIx o = 0; o < shop->operation_count; o++) {
        Operation *operation = &shop->operations[o];

        age_operation(operation, by);
        if (given->features & WITH_FACTS)
            report(host, dice, operation, given->unit);
        if ((given->features & WITH_PAUSES) && operation->actual.start <= 0 &&
            operation->actual.start != NO_TIME && operation->actual.machine != NONE &&
            operation->actual_machine_end == NO_TIME && !is_set_aside(operation) && one_in(dice, 2))
            pause_work(host, dice, shop, o, 0);
    }
}

Case *draw_live_case(Host *host, Dice *dice, unsigned allowed, int most_jobs, int most_steps)
{
    Case *given = draw_case(host, dice, allowed, most_jobs, most_steps);

    for (int rounds = roll(dice, 0, 2); rounds > 0; rounds--) {
        Outcome outcome = run_case(host, given, NULL);

        apply_outcome(host, given, &outcome);
        let_time_pass(host, dice, given);
    }
    return given;
}

Case *draw_search_case(Host *host, Dice *dice, unsigned allowed, int most_jobs, int most_steps)
{
    Case *given = draw_live_case(host, dice, allowed, most_jobs, most_steps);

    if (given->policy.reason == REASON_REFRESH)
        given->policy.reason = REASON_MANUAL;
    return given;
}
