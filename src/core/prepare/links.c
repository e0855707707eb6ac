/* What waits for what: the routes, the assemblies and the precedences, between open phases. */
#include "core/prepare/sending.h"

/* What is left of a job for a later one to wait for. */
typedef struct RouteEnd {
    Time ready;       /* by its started work */
    OperationIx last; /* whose open work comes last, or NONE */
} RouteEnd;

void add_edge(Draft *draft, PhaseIx before, PhaseIx after, Duration lag)
{
    Phase *from = &draft->phases[before], *to = &draft->phases[after];

    draft->edges[draft->edge_count] =
        (Edge){before, after, to->first_before, from->first_after, lag, false, false};
    from->first_after = to->first_before = draft->edge_count++;
}

static void delay_phase(Draft *draft, PhaseIx phase, Time release)
{
    draft->phases[phase].release = max64(draft->phases[phase].release, release);
}

/* Makes `phase` wait for the end of an operation, and `lag` more. */
static void wait_for(Draft *draft, OperationIx o, Duration lag, PhaseIx phase)
{
    if (is_open(draft, fitting_of(o)))
        add_edge(draft, fitting_of(o), phase, lag);
    else if (is_open(draft, machining_of(o)))
        add_edge(draft, machining_of(o), phase, draft->shop->operations[o].fitting + lag);
    else
        delay_phase(draft, phase, draft->standings[o].row.end + lag);
}

/* Fills in when each of the job's started operations lets the next begin, open fitting aside. */
static void find_arrivals(const Draft *draft, const Job *job, Time *arrivals)
{
    Time later_start = NO_TIME;

    FOR_OPERATIONS_BACKWARDS (o, job) {
        const Row *row = &draft->standings[o].row;

        /* The part has evidently arrived where a later step has begun since. */
        bool arrived = row->status == STATUS_FINISHED && later_start > row->start;
        arrivals[o] = row->end + (arrived ? 0 : draft->shop->operations[o].transfer);
        later_start = max64(later_start, begun_at(draft, o));
    }
}

/* The same for a next step that is not rework. What receives pieces stands in for their sender. */
static Time arrival_in_route(const Draft *draft, OperationIx o, const Time *arrivals)
{
    bool is_received = sends_ahead(draft, o) &&
                       (is_open(draft, machining_of(o + 1)) || is_machining(draft, o + 1));

    return is_received ? NO_TIME : arrivals[o];
}

static void follow(Draft *draft, RouteEnd *route, PhaseIx phase)
{
    OperationIx last = route->last;

    route->last = operation_of(phase);
    if (last == NONE)
        return;
    wait_for(draft, last, draft->shop->operations[last].transfer, phase);
    if (phase == machining_of(last + 1) && sends_ahead(draft, last))
        draft->edges[draft->edge_count - 1].overlaps = true;
}

static bool is_to_be_fitted(const Draft *draft, OperationIx o)
{
    return has_started(draft, o) && is_open(draft, fitting_of(o));
}

/* The open fitting of started work comes first, as far as no work that goes on is before it. */
static OperationIx link_first_fitting(Draft *draft, const Job *job, RouteEnd *route)
{
    Time fitted = 0; /* when the fitting under way lets a later step's begin */
    OperationIx until = job->first_operation;
    bool is_first = true;

    FOR_OPERATIONS (o, job) {
        const Row *row = &draft->standings[o].row;

        is_first &= !goes_on(draft, o);
        until += is_first;
        if (row->status == STATUS_RUNNING && row->fitter != NONE)
            fitted = max64(fitted, row->end + draft->shop->operations[o].transfer);
        if (!is_to_be_fitted(draft, o))
            continue;
        delay_phase(draft, fitting_of(o), fitted);
        if (is_first)
            follow(draft, route, fitting_of(o));
    }
    return until;
}

/* Unstarted work waits for all that has started, but work that goes on only for earlier steps. */
static RouteEnd link_route(Draft *draft, const Job *job, Time *arrivals)
{
    const Operation *operations = draft->shop->operations;
    RouteEnd route = {NO_TIME, NONE};
    Time by_all = NO_TIME, by_earlier = NO_TIME;
    OperationIx fitted_until = link_first_fitting(draft, job, &route);

    find_arrivals(draft, job, arrivals);
    FOR_OPERATIONS (o, job) {
        route.ready = max64(route.ready, arrivals[o]);
        by_all = max64(by_all, arrival_in_route(draft, o, arrivals));
    }
    FOR_OPERATIONS (o, job) {
        Time ready = goes_on(draft, o) ? by_earlier : operations[o].rework ? route.ready : by_all;

        by_earlier = max64(by_earlier, arrival_in_route(draft, o, arrivals));
        if (o >= fitted_until && is_to_be_fitted(draft, o))
            follow(draft, &route, fitting_of(o));
        if (!is_open(draft, machining_of(o)))
            continue;
        delay_phase(draft, machining_of(o), max64(ready, draft->standings[o].pin.start));
        delay_phase(draft, machining_of(o), max64(job->release, operations[o].release));
        if (o > job->first_operation && has_started(draft, o - 1) && sends_ahead(draft, o - 1))
            delay_phase(draft, machining_of(o), batch_arrival(draft, o - 1));
        follow(draft, &route, machining_of(o));
        if (is_open(draft, fitting_of(o)))
            add_edge(draft, machining_of(o), fitting_of(o), 0);
    }
    return route;
}

static void warn_if_too_soon(Draft *draft, OperationIx before, OperationIx after)
{
    if (draft->standings[after].row.status == STATUS_RUNNING &&
        draft->shop->operations[before].actual_machine_end == NO_TIME &&
        draft->standings[before].row.status != STATUS_FINISHED)
        warn(draft, WARN_STARTED_TOO_SOON, after, before, NONE);
}

/* The assembly's operation that waits for a part, or NONE. An original comes before its rework. */
static OperationIx assembling_operation(const Shop *shop, const Job *part)
{
    const Job *assembly = &shop->jobs[part->part_of];
    OperationIx end = assembly->first_operation + assembly->operation_count;
    OperationIx low = assembly->first_operation, high = end;

    while (low < high) {
        OperationIx middle = low + (high - low) / 2;

        if (shop->operations[middle].step >= part->part_of_step)
            high = middle;
        else
            low = middle + 1;
    }
    while (low < end && shop->operations[low].rework)
        low++;
    return low < end ? low : NONE;
}

static void link_part(Draft *draft, const Job *part, RouteEnd route)
{
    OperationIx o = assembling_operation(draft->shop, part);

    if (o == NONE || part->cancelled || part->operation_count == 0)
        return;
    if (!is_open(draft, machining_of(o))) {
        warn_if_too_soon(draft, part->first_operation + part->operation_count - 1, o);
        return;
    }
    delay_phase(draft, machining_of(o), route.ready);
    if (route.last != NONE)
        wait_for(draft, route.last, draft->shop->operations[route.last].transfer, machining_of(o));
}

/* A skipped step was over by the time that the next reported one began. */
static Time *find_skipped_ends(const Draft *draft)
{
    const Shop *shop = draft->shop;
    Time *ends = NEW_UNSET(draft->host, Time, shop->operation_count);

    for (OperationIx o = shop->operation_count - 1; o >= 0; o--) {
        bool has_next =
            o + 1 < shop->operation_count && shop->operations[o + 1].job == shop->operations[o].job;

        ends[o] = begun_at(draft, o) == NO_TIME && has_next ? ends[o + 1] : begun_at(draft, o);
    }
    return ends;
}

void link_phases(Draft *draft)
{
    const Shop *shop = draft->shop;
    const Time *skipped_ends = find_skipped_ends(draft);
    Time *arrivals = NEW_UNSET(draft->host, Time, shop->operation_count);

    /* For each operation: its route, its fitting, and each phase's place behind frozen work. */
    draft->edges = NEW_UNSET(draft->host, Edge,
                             4 * shop->operation_count + shop->precedence_count + shop->job_count);
    for (const Job *job = shop->jobs; job < shop->jobs + shop->job_count; job++) {
        RouteEnd route = link_route(draft, job, arrivals);

        if (job->part_of != NONE)
            link_part(draft, job, route);
    }

    for (int i = 0; i < shop->precedence_count; i++) {
        Precedence precedence = shop->precedences[i];
        PhaseIx before = machining_of(precedence.before), after = machining_of(precedence.after);

        host_poll_at(draft->host, i);
        if (shop->jobs[shop->operations[precedence.before].job].cancelled)
            continue;
        if (!is_open(draft, after)) {
            warn_if_too_soon(draft, precedence.before, precedence.after);
        } else if (is_open(draft, before) || has_started(draft, precedence.before)) {
            wait_for(draft, precedence.before, precedence.lag, after);
        } else {
            delay_phase(draft, after, skipped_ends[precedence.before] + precedence.lag);
        }
    }
}
