/* The classes of work: urgent, rework, delayed and normal. */
#include "core/prepare/draft.h"

/* When its duration on that machine is over, or NO_TIME. */
static Time end_from(const Draft *draft, const Operation *operation, MachineIx machine, Time start)
{
    for (int i = 0; start != NO_TIME && i < operation->choice_count; i++) {
        if (operation->choices[i].machine == machine) {
            const Calendar *calendar = draft->stations[machine].calendar;

            return calendar_end(calendar, calendar_work(calendar, start),
                                operation->choices[i].duration);
        }
    }
    return NO_TIME;
}

/* A plan that was made elsewhere may give no more than a machine and a start. */
static Ends planned_ends(const Draft *draft, const Operation *operation)
{
    const Row *previous = &operation->previous;
    Ends ends = {previous->machine_end, previous->end};

    if (ends.machine_end == NO_TIME && ends.end != NO_TIME)
        ends.machine_end = ends.end - operation->fitting;
    if (ends.machine_end == NO_TIME)
        ends.machine_end = end_from(draft, operation, previous->machine, previous->start);
    return ends;
}

static bool misses(const Draft *draft, OperationIx o, Ends ends)
{
    Duration tolerance = draft->policy->delay_tolerance;

    return (ends.end != NO_TIME && draft->shop->operations[o].actual_end - ends.end > tolerance) ||
           (ends.machine_end != NO_TIME &&
            draft->standings[o].row.machine_end - ends.machine_end > tolerance);
}

/*
 * The previous plan has taken the lateness in, so the reports are held against the ends that were
 * missed. Where those are unknown, the operation stays late until a report brings an end forward,
 * and then has only its own duration to be held against.
 */
static bool is_still_late(const Draft *draft, OperationIx o)
{
    const Operation *operation = &draft->shop->operations[o];
    const Row *row = &draft->standings[o].row;

    if (operation->missed.machine_end != NO_TIME || operation->missed.end != NO_TIME)
        return misses(draft, o, operation->missed);
    if (row->machine_end >= operation->previous.machine_end &&
        (operation->actual_end == NO_TIME || operation->actual_end >= operation->previous.end))
        return true;
    return misses(draft, o, (Ends){end_from(draft, operation, row->machine, row->start), NO_TIME});
}

/* Those that have work left to give the class to. */
static int count_delayed_jobs(const Draft *draft)
{
    int count = 0;

    for (JobIx j = 0; j < draft->shop->job_count; j++) {
        bool has_rest = false;

        FOR_OPERATIONS (o, &draft->shop->jobs[j])
            has_rest |= draft->phases[machining_of(o)].status == STATUS_SCHEDULED ||
                        draft->phases[fitting_of(o)].status == STATUS_SCHEDULED;
        count += has_rest && draft->delayed_jobs[j];
    }
    return count;
}

/* With more late jobs than `max_delayed`, lateness is the rule, and none gets the class. */
void find_delays(Draft *draft)
{
    const Shop *shop = draft->shop;
    Reason reason = draft->policy->reason;

    draft->delayed_jobs = NEW(draft->host, bool, shop->job_count);
    if (reason == REASON_INITIAL || draft->policy->delay_tolerance == FOREVER)
        return;
    for (OperationIx o = 0; o < shop->operation_count; o++) {
        const Operation *operation = &shop->operations[o];
        Standing *standing = &draft->standings[o];

        if (!has_started(draft, o))
            continue;
        bool still_late = operation->ran_late && is_still_late(draft, o);
        Ends ends = still_late ? operation->missed : planned_ends(draft, operation);

        if (!still_late && (standing->attempt == ATTEMPT_RESTORED || !misses(draft, o, ends)))
            continue;
        draft->delayed_jobs[operation->job] |= reason != REASON_URGENT;
        if (reason != REASON_PERIODIC) {
            standing->ran_late = true;
            standing->missed = ends;
        }
    }
    if (count_delayed_jobs(draft) > draft->policy->max_delayed)
        memset(draft->delayed_jobs, 0, sizeof(bool) * (size_t)shop->job_count);
}

static Priority own_priority(const Draft *draft, OperationIx o)
{
    const Operation *operation = &draft->shop->operations[o];

    if (operation->urgent || draft->shop->jobs[operation->job].urgent)
        return PRIORITY_URGENT;
    if (operation->rework)
        return PRIORITY_REWORK;
    bool restarts = !has_started(draft, o) && (draft->standings[o].attempt == ATTEMPT_VOID ||
                                               operation->interrupted.start != NO_TIME);
    return draft->delayed_jobs[operation->job] && !restarts ? PRIORITY_DELAYED : PRIORITY_NORMAL;
}

void assign_priorities(Draft *draft)
{
    for (int i = draft->sorted_count - 1; i >= 0; i--) {
        PhaseIx s = draft->sorted[i];
        Phase *phase = &draft->phases[s];

        phase->priority = own_priority(draft, operation_of(s));
        FOR_AFTERS (e, draft, s) {
            const Phase *after = &draft->phases[draft->edges[e].after];

            if (after->status == STATUS_SCHEDULED && after->priority > phase->priority)
                phase->priority = after->priority;
        }
    }
    for (OperationIx o = 0; o < draft->shop->operation_count; o++) {
        const Phase *machining = &draft->phases[machining_of(o)];
        const Row *previous = &draft->shop->operations[o].previous;
        Row *row = &draft->standings[o].row;

        /* Started work keeps the class that it was planned in. */
        if (machining->status == STATUS_SCHEDULED)
            row->priority = machining->priority;
        else if (machining->status == STATUS_UNKNOWN && previous->status >= STATUS_SCHEDULED)
            row->priority = previous->priority;
        else if (own_priority(draft, o) != PRIORITY_DELAYED)
            row->priority = own_priority(draft, o);
    }
}
