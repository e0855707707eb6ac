#include "validate.h"

#include "agenda.h"
#include "demands.h"
#include "lots.h"
#include "worktime.h"

static bool is_fact(const Row *row)
{
    return row->status == STATUS_RUNNING || row->status == STATUS_FINISHED;
}

static bool is_left_out(const Row *row)
{
    return row->status == STATUS_WAITING || row->status == STATUS_BLOCKED;
}

/* Whether nothing but other work can keep it off the machine. */
static bool can_always_run(const Shop *shop, OperationIx o, MachineIx m)
{
    const Operation *operation = &shop->operations[o];

    return choice_on(operation, m) != NULL && is_lasting(shop, m) &&
           is_plainly_served(shop, o, m) &&
           !(operation->unbroken &&
             (shop->machines[m].timetable != NONE || shop->staffings != NULL));
}

/* The real start of work that has begun, or NO_TIME. */
static Time begun_at(const Shop *shop, const Row *rows, OperationIx o)
{
    if (is_set_aside(&shop->operations[o]))
        return shop->operations[o].actual.start;
    return is_fact(&rows[o]) ? rows[o].start : NO_TIME;
}

static MachineIx named_fitter(const Shop *shop, const Job *job)
{
    return job->fitter == NONE && job->order != NONE ? shop->orders[job->order].fitter
                                                     : job->fitter;
}

static bool breaks_down_after(const Machine *machine, Time start)
{
    bool breaks = false;

    for (int i = 0; i < machine->breakdowns.count; i++)
        breaks |= machine->breakdowns.spans[i].to > start;
    return breaks;
}

static Fault check_facts(const Case *given, OperationIx o, const Row *row)
{
    const Operation *operation = &given->shop.operations[o];
    const Attempt *actual = &operation->actual;

    if (operation->actual_machine_end != NO_TIME)
        REQUIRE(is_fact(row) && row->machine_end == operation->actual_machine_end,
                "%d does not end as reported", o);
    if (is_fact(row) && actual->start != NO_TIME)
        REQUIRE(row->start == actual->start &&
                    (actual->machine == NONE || row->machine == actual->machine),
                "%d does not start as reported", o);
    if (is_set_aside(operation)) {
        REQUIRE(!is_fact(row), "%d is paused, but taken to run", o);
        return NULL;
    }
    if (row->status == STATUS_RUNNING && operation->actual_machine_end == NO_TIME)
        REQUIRE(row->machine_end >= max64(actual->expected_end, 0), "%d is over too soon", o);
    if (!is_fact(row) && actual->start != NO_TIME && actual->machine != NONE)
        REQUIRE(breaks_down_after(&given->shop.machines[actual->machine], actual->start),
                "%d has lost its start without a breakdown", o);
    return NULL;
}

static Fault check_length(const Shop *shop, OperationIx o, MachineIx m, Span span, Duration work)
{
    REQUIRE(is_working(shop, m, span.from), "%d starts in a break", o);
    REQUIRE(span.to == (work > 0 ? working_instant(shop, m, span.from, work - 1) + 1 : span.from),
            "%d has the wrong length", o);
    return NULL;
}

static Fault check_machining(const Case *given, OperationIx o, const Row *row)
{
    const Shop *shop = &given->shop;
    const Operation *operation = &shop->operations[o];
    Duration duration = machining_left(shop, o, row->machine);
    MachineIx pinned = pinned_machine_of(shop, o), kept = machine_to_keep(shop, o);

    REQUIRE(duration != NONE, "%d is on a machine that is not listed", o);
    REQUIRE(!shop->jobs[operation->job].on_hold, "%d is planned while on hold", o);
    REQUIRE(!shop->jobs[operation->job].cancelled, "%d is planned, but cancelled", o);
    REQUIRE(row->start >= pinned_start_of(operation), "%d starts before its pin", o);
    REQUIRE(pinned == row->machine || !can_always_run(shop, o, pinned),
            "%d has left its pinned machine", o);
    REQUIRE(kept == row->machine || !can_always_run(shop, o, kept),
            "%d has left the machine where it was paused", o);
    REQUIRE(!operation->unbroken || row->machine_end - row->start == duration, "%d pauses", o);
    REQUIRE(!(operation->urgent || shop->jobs[operation->job].urgent) ||
                row->priority == PRIORITY_URGENT,
            "%d is not in the urgent class", o);
    REQUIRE(operation->fitting > 0 ||
                (row->end == row->machine_end && row->fitting_start == NO_TIME),
            "%d has fitting that it does not need", o);
    /* Its bookings tell how long attended work is. */
    if (duration > 0 && needs_operators(shop, o, row->machine, ACTIVITY_MACHINING))
        return NULL;
    return check_length(shop, o, row->machine, (Span){row->start, row->machine_end}, duration);
}

static bool share_a_fitter(const Shop *shop, JobIx a, JobIx b)
{
    const Job *first = &shop->jobs[a], *second = &shop->jobs[b];

    return named_fitter(shop, first) == NONE && named_fitter(shop, second) == NONE &&
           (a == b || (first->order != NONE && first->order == second->order));
}

static Fault check_fitting(const Shop *shop, const Row *rows, OperationIx o)
{
    const Operation *operation = &shop->operations[o];
    const Row *row = &rows[o];
    MachineIx named = named_fitter(shop, &shop->jobs[operation->job]);
    bool any_fitter = named != NONE, begun = false, kept = false;

    for (MachineIx m = 0; m < shop->machine_count; m++)
        any_fitter |= shop->machines[m].kind == KIND_FITTER;
    if (row->fitter == NONE) {
        REQUIRE(!any_fitter, "%d has no fitter", o);
        REQUIRE(row->fitting_start == row->machine_end &&
                    row->end == row->machine_end + operation->fitting,
                "%d waits the wrong length", o);
        return NULL;
    }
    REQUIRE(named == NONE || row->fitter == named, "%d has not the named fitter", o);
    REQUIRE(row->fitting_start >= row->machine_end, "%d is fitted before it is machined", o);
    for (OperationIx p = 0; p < shop->operation_count; p++) {
        if (rows[p].fitter == NONE ||
            !share_a_fitter(shop, operation->job, shop->operations[p].job))
            continue;
        bool planned = plans_fitting(&shop->operations[p], &rows[p]);
        REQUIRE(!planned || rows[p].fitter == row->fitter, "%d and %d have two fitters", o, p);
        begun |= !planned;
        kept |= !planned && rows[p].fitter == row->fitter;
    }
    REQUIRE(named != NONE || (begun ? kept : shop->machines[row->fitter].kind == KIND_FITTER),
            "%d has a fitter who may not be picked", o);
    return check_length(shop, o, row->fitter, (Span){row->fitting_start, row->end},
                        operation->fitting);
}

/* Whether it is paused, or sends pieces ahead and was interrupted. */
static bool goes_on(const Operation *operation)
{
    return is_set_aside(operation) ||
           (operation->send_ahead > 0 && operation->fitting == 0 && !operation->rework &&
            max64(operation->actual.start, operation->interrupted.start) != NO_TIME);
}

static bool waits_for_part(const Shop *shop, const Job *part, OperationIx o)
{
    const Operation *operation = &shop->operations[o];
    bool is_first =
        o == shop->jobs[operation->job].first_operation || operation[-1].step < part->part_of_step;

    return part->part_of == operation->job && operation->step >= part->part_of_step && is_first;
}

/* The lag with which open `after` waits for the end of `before`, or NONE. */
static Duration lag_between(const Shop *shop, const Row *rows, OperationIx before,
                            OperationIx after)
{
    const Operation *first = &shop->operations[before], *second = &shop->operations[after];
    const Job *job = &shop->jobs[first->job];
    Duration lag = NONE;

    if (job->cancelled)
        return NONE;
    if (waits_for_part(shop, job, after) ||
        (first->job == second->job &&
         (before < after || (is_fact(&rows[before]) && !goes_on(second))))) {
        bool is_later = false;

        lag = first->transfer;
        FOR_OPERATIONS (p, job) {
            /* Fitting that comes after work that goes on keeps its place in the route. */
            if (after < before && p < before && goes_on(&shop->operations[p]) &&
                first->fitting > 0 && rows[before].status == STATUS_RUNNING)
                is_later = true;
            /* The part has arrived where a later step has begun since. */
            if (p > before && rows[before].status == STATUS_FINISHED &&
                begun_at(shop, rows, p) > rows[before].start)
                lag = 0;
        }
        lag = is_later && first->job == second->job ? NONE : lag;
        /* Its receiver stands in for a sender, unless that has ended first. */
        if (is_sender(shop, rows, before) && first->job == second->job &&
            rows[before + 1].status != STATUS_FINISHED && first[1].actual_machine_end == NO_TIME &&
            !(second->rework && after < before))
            lag = NONE;
    }
    for (int i = 0; i < shop->precedence_count; i++) {
        if (shop->precedences[i].before == before && shop->precedences[i].after == after)
            lag = max64(lag, shop->precedences[i].lag);
    }
    return lag;
}

/* A skipped step was over when the next reported one began. */
static Time end_of(const Shop *shop, const Row *rows, OperationIx o)
{
    if (rows[o].status != STATUS_FINISHED || rows[o].end != NO_TIME)
        return rows[o].end;
    for (OperationIx p = o; p < shop->operation_count; p++) {
        if (shop->operations[p].job == shop->operations[o].job &&
            begun_at(shop, rows, p) != NO_TIME)
            return begun_at(shop, rows, p);
    }
    return NO_TIME;
}

/* FOREVER where it waits for something that has no end. */
static Time ready_at(const Shop *shop, const Row *rows, OperationIx o)
{
    Time ready = max64(shop->jobs[shop->operations[o].job].release, 0);

    ready = max64(ready, shop->operations[o].release);
    if (o > 0 && rows[o].status == STATUS_SCHEDULED && is_sender(shop, rows, o - 1))
        ready = max64(ready, earliest_receiving(shop, rows, o));

    for (OperationIx p = 0; p < shop->operation_count; p++) {
        Duration lag = lag_between(shop, rows, p, o);

        if (lag != NONE && rows[p].end == NO_TIME && rows[p].status != STATUS_FINISHED)
            return FOREVER;
        if (lag != NONE)
            ready = max64(ready, end_of(shop, rows, p) + lag);
    }
    return ready;
}

static Fault check_route(const Shop *shop, const Row *rows, OperationIx o)
{
    REQUIRE(rows[o].start >= ready_at(shop, rows, o), "%d starts before it is ready", o);
    for (OperationIx p = 0; p < shop->operation_count; p++)
        REQUIRE(rows[p].status != STATUS_SCHEDULED || rows[p].priority >= rows[o].priority ||
                    lag_between(shop, rows, p, o) == NONE,
                "%d has not taken on the class of %d", p, o);
    return NULL;
}

/* Every cycle has a member that waits for another, so only the roots need a cause of their own. */
static Fault check_left_out(const Case *given, const Row *rows, OperationIx o)
{
    const Shop *shop = &given->shop;
    const Operation *operation = &shop->operations[o];
    const Row *row = &rows[o];
    bool has_machine = false, has_fitter = true;

    REQUIRE(row->machine == NONE && row->start == NO_TIME && row->end == NO_TIME,
            "%d is left out, but has times", o);
    REQUIRE(!shop->jobs[operation->job].cancelled, "%d is left out, but not as cancelled", o);
    if (ready_at(shop, rows, o) == FOREVER || (given->features & WITH_EXTREMES))
        return NULL;
    if (row->status == STATUS_WAITING) {
        REQUIRE(shop->jobs[operation->job].on_hold || given->policy.horizon != FOREVER ||
                    given->policy.window_operations != FOREVER,
                "%d waits without a cause", o);
        return NULL;
    }
    for (MachineIx m = 0; m < shop->machine_count; m++) {
        has_machine |= can_always_run(shop, o, m);
        has_fitter &= operation->fitting == 0 || is_lasting(shop, m);
    }
    REQUIRE(!has_machine || !has_fitter, "%d is blocked without a cause", o);
    return NULL;
}

Fault validate_plan(Host *host, const Case *given, const Row *rows)
{
    const Shop *shop = &given->shop;

    for (OperationIx o = 0; o < shop->operation_count; o++) {
        const Operation *operation = &shop->operations[o];
        bool scheduled = rows[o].status == STATUS_SCHEDULED;
        bool cancelled = rows[o].status == STATUS_CANCELLED && shop->jobs[operation->job].cancelled;

        REQUIRE(scheduled || cancelled || is_fact(&rows[o]) || is_left_out(&rows[o]),
                "%d has no status", o);
        TRY(check_facts(given, o, &rows[o]));
        if (is_left_out(&rows[o]))
            TRY(check_left_out(given, rows, o));
        if (scheduled) {
            TRY(check_machining(given, o, &rows[o]));
            TRY(check_route(shop, rows, o));
        }
        if ((scheduled && operation->fitting > 0) || plans_fitting(operation, &rows[o]))
            TRY(check_fitting(shop, rows, o));
    }
    for (MachineIx m = 0; m < shop->machine_count; m++)
        TRY(check_agenda(shop, agenda_of(host, shop, rows, m)));
    return NULL;
}

static Time next_break(const Shop *shop, MachineIx m, Time from)
{
    Duration low = 0, high = shop->calendar_span.to - from;

    while (low < high) {
        Duration middle = low + (high - low + 1) / 2;

        if (working_time(shop, m, from, from + middle) == middle)
            low = middle;
        else
            high = middle - 1;
    }
    return from + low;
}

static Time soonest_start(const Shop *shop, const Row *rows, const Agenda *agenda,
                          const Entry *entry)
{
    MachineIx m = agenda->machine;
    FamilyIx family = agenda->family;
    Time free = agenda->free, ready = ready_at(shop, rows, entry->operation);
    Duration work = max64(working_time(shop, m, entry->start, entry->end), 1);

    for (const Entry *b = agenda->entries; b < agenda->entries + agenda->count; b++) {
        if (shop->machines[m].kind != KIND_SUBCONTRACTOR && b->end <= entry->start &&
            b->end > free && rows[b->operation].priority >= rows[entry->operation].priority) {
            free = b->end;
            family = b->family;
        }
    }
    Duration setup = setup_between(&shop->machines[m], family, entry->family) + entry->own_setup;
    for (;;) {
        Duration idle = max64(working_time(shop, m, free, ready) - setup, 0);
        Time begin = working_instant(shop, m, free, idle);
        const Span *down =
            breakdown_within(shop, m, begin, working_instant(shop, m, begin, setup + work));
        Time start = working_instant(shop, m, begin, setup);
        bool pauses = shop->operations[entry->operation].unbroken &&
                      working_time(shop, m, start, start + work) < work;

        if (down == NULL && !pauses)
            return start;
        if (down != NULL)
            free = down->to;
        else
            ready = next_break(shop, m, start);
    }
}

Fault validate_promptness(Host *host, const Case *given, const Row *rows)
{
    const Shop *shop = &given->shop;
    bool may_hold_back = given->policy.keep_starts || given->policy.just_in_time;

    for (MachineIx m = 0; m < shop->machine_count; m++) {
        Agenda agenda = agenda_of(host, shop, rows, m);

        for (const Entry *b = agenda.entries; b < agenda.entries + agenda.count; b++) {
            if (!b->fitting && !(may_hold_back && rows[b->operation].priority == PRIORITY_NORMAL))
                REQUIRE(b->start <= soonest_start(shop, rows, &agenda, b), "%d could start sooner",
                        b->operation);
        }
    }
    return NULL;
}
