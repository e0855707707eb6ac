/* The classes of work: urgent, rework, delayed and normal. */
#include "core/prepare/draft.h"

static bool ends_late(const Draft *draft, OperationIx o)
{
    const Operation *operation = &draft->shop->operations[o];
    const Row *row = &draft->standings[o].row, *previous = &operation->previous;
    Duration tolerance = draft->policy->delay_tolerance;

    if (!has_started(draft, o) || draft->standings[o].attempt == ATTEMPT_RESTORED)
        return false;
    if (previous->end != NO_TIME && operation->actual_end - previous->end > tolerance)
        return true;

    /* A plan that was made elsewhere may give no more than a machine and a start. */
    Time planned = previous->machine_end;
    if (planned == NO_TIME && previous->end != NO_TIME)
        planned = previous->end - operation->fitting;
    for (int i = 0; planned == NO_TIME && i < operation->choice_count; i++) {
        const Calendar *calendar = draft->resources[operation->choices[i].machine].calendar;

        if (operation->choices[i].machine == previous->machine && previous->start != NO_TIME)
            planned = calendar_end(calendar, calendar_work(calendar, previous->start),
                                   operation->choices[i].duration);
    }
    return planned != NO_TIME && row->machine_end - planned > tolerance;
}

void find_delays(Draft *draft)
{
    const Shop *shop = draft->shop;
    Reason reason = draft->policy->reason;

    draft->delayed_jobs = NEW(draft->host, bool, shop->job_count);
    if (reason == REASON_INITIAL || draft->policy->delay_tolerance == FOREVER)
        return;
    for (OperationIx o = 0; o < shop->operation_count; o++) {
        bool late = has_started(draft, o) && (shop->operations[o].ran_late || ends_late(draft, o));

        draft->standings[o].ran_late = late && reason != REASON_PERIODIC;
        draft->delayed_jobs[shop->operations[o].job] |= late && reason != REASON_URGENT;
    }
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
        StageIx s = draft->sorted[i];
        Stage *stage = &draft->stages[s];

        stage->priority = own_priority(draft, operation_of(s));
        FOR_AFTERS (e, draft, s) {
            const Stage *after = &draft->stages[draft->edges[e].after];

            if (after->fate == STATUS_SCHEDULED && after->priority > stage->priority)
                stage->priority = after->priority;
        }
    }
    for (OperationIx o = 0; o < draft->shop->operation_count; o++) {
        const Stage *machining = &draft->stages[machining_of(o)];
        const Row *previous = &draft->shop->operations[o].previous;
        Row *row = &draft->standings[o].row;

        /* Started work keeps the class that it was planned in. */
        if (machining->fate == STATUS_SCHEDULED)
            row->priority = machining->priority;
        else if (machining->fate == STATUS_UNKNOWN && previous->status >= STATUS_SCHEDULED)
            row->priority = previous->priority;
        else if (own_priority(draft, o) != PRIORITY_DELAYED)
            row->priority = own_priority(draft, o);
    }
}
