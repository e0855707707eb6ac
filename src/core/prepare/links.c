/* What waits for what: the routes and the precedences, between open phases. */
#include "core/prepare/draft.h"

static bool is_open(const Draft *draft, PhaseIx phase)
{
    return draft->phases[phase].status != STATUS_UNKNOWN;
}

void add_edge(Draft *draft, PhaseIx before, PhaseIx after, Duration lag)
{
    Phase *from = &draft->phases[before], *to = &draft->phases[after];

    draft->edges[draft->edge_count] =
        (Edge){before, after, to->first_before, from->first_after, lag, false};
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

/* When the job's started work lets the next operation begin, open fitting aside. */
static Time end_of_facts(const Draft *draft, const Job *job)
{
    Time ready = 0, later_start = NO_TIME;

    FOR_OPERATIONS_BACKWARDS (o, job) {
        const Row *row = &draft->standings[o].row;

        /* The part has evidently arrived where a later step has begun since. */
        bool arrived = row->status == STATUS_FINISHED && later_start > row->start;
        ready = max64(ready, row->end + (arrived ? 0 : draft->shop->operations[o].transfer));
        later_start = max64(later_start, row->start);
    }
    return ready;
}

static void link_route(Draft *draft, const Job *job)
{
    const Operation *operations = draft->shop->operations;
    Time ready = max64(end_of_facts(draft, job), job->release);
    Time fitted = 0; /* when the fitting under way lets a later step's begin */
    OperationIx last = NONE;

    FOR_OPERATIONS (o, job) {
        const Row *row = &draft->standings[o].row;

        if (row->status == STATUS_RUNNING && row->fitter != NONE)
            fitted = max64(fitted, row->end + operations[o].transfer);
        if (has_started(draft, o) && is_open(draft, fitting_of(o))) {
            delay_phase(draft, fitting_of(o), fitted);
            if (last != NONE)
                wait_for(draft, last, operations[last].transfer, fitting_of(o));
            last = o;
        }
    }
    FOR_OPERATIONS (o, job) {
        if (!is_open(draft, machining_of(o)))
            continue;
        delay_phase(draft, machining_of(o), max64(ready, operations[o].pinned_start));
        if (last != NONE)
            wait_for(draft, last, operations[last].transfer, machining_of(o));
        if (is_open(draft, fitting_of(o)))
            add_edge(draft, machining_of(o), fitting_of(o), 0);
        last = o;
    }
}

/* A skipped step was over by the time that the next reported one began. */
static Time *find_skipped_ends(const Draft *draft)
{
    const Shop *shop = draft->shop;
    Time *ends = NEW_UNSET(draft->host, Time, shop->operation_count);

    for (OperationIx o = shop->operation_count - 1; o >= 0; o--) {
        bool has_next =
            o + 1 < shop->operation_count && shop->operations[o + 1].job == shop->operations[o].job;

        ends[o] = has_started(draft, o) ? draft->standings[o].row.start
                  : has_next            ? ends[o + 1]
                                        : NO_TIME;
    }
    return ends;
}

void link_phases(Draft *draft)
{
    const Shop *shop = draft->shop;
    const Time *skipped_ends = find_skipped_ends(draft);

    /* For each operation: its route, its fitting, and each phase's place behind frozen work. */
    draft->edges = NEW_UNSET(draft->host, Edge, 4 * shop->operation_count + shop->precedence_count);
    for (JobIx j = 0; j < shop->job_count; j++)
        link_route(draft, &shop->jobs[j]);

    for (int i = 0; i < shop->precedence_count; i++) {
        Precedence precedence = shop->precedences[i];
        PhaseIx before = machining_of(precedence.before), after = machining_of(precedence.after);

        host_poll_at(draft->host, i);
        if (!is_open(draft, after)) {
            if (draft->standings[precedence.after].row.status == STATUS_RUNNING &&
                shop->operations[precedence.before].actual_machine_end == NO_TIME &&
                draft->standings[precedence.before].row.status != STATUS_FINISHED)
                warn(draft, WARN_STARTED_TOO_SOON, precedence.after, precedence.before, NONE);
        } else if (is_open(draft, before) || has_started(draft, precedence.before)) {
            wait_for(draft, precedence.before, precedence.lag, after);
        } else {
            delay_phase(draft, after, skipped_ends[precedence.before] + precedence.lag);
        }
    }
}
