/* Which open work is on hold or blocked. Either passes on to all that follows, and a hold wins. */
#include "core/prepare/draft.h"

/* Depth first, so that a job's phases stay together. Leaves `waits` above 0 where it got stuck. */
static void sort_phases(Draft *draft, int *waits, PhaseIx *stack)
{
    int phase_count = 2 * draft->shop->operation_count, top = 0;

    draft->sorted = NEW_UNSET(draft->host, PhaseIx, phase_count);
    for (int e = 0; e < draft->edge_count; e++)
        waits[draft->edges[e].after]++;
    for (PhaseIx s = phase_count - 1; s >= 0; s--) {
        if (draft->phases[s].status != STATUS_UNKNOWN && waits[s] == 0)
            stack[top++] = s;
    }
    while (top > 0) {
        PhaseIx s = draft->sorted[draft->sorted_count++] = stack[--top];

        FOR_AFTERS (e, draft, s) {
            if (--waits[draft->edges[e].after] == 0)
                stack[top++] = draft->edges[e].after;
        }
    }
}

/* Gives `phase` and all that follows it a status, unless they have one. */
static void pass_on(Draft *draft, PhaseIx phase, Status status, PhaseIx *stack)
{
    int top = 0;

    if (draft->phases[phase].status != STATUS_SCHEDULED)
        return;
    draft->phases[stack[top++] = phase].status = status;
    while (top > 0) {
        PhaseIx s = stack[--top];

        FOR_AFTERS (e, draft, s) {
            PhaseIx after = draft->edges[e].after;

            if (draft->phases[after].status != STATUS_SCHEDULED)
                continue;
            draft->phases[stack[top++] = after].status = status;
            if (status == STATUS_BLOCKED && operation_of(after) != operation_of(s))
                warn(draft, WARN_FOLLOWS_BLOCKED, operation_of(after), operation_of(phase), NONE);
        }
    }
}

/* A stuck phase always waits for another stuck one, so going back from it must come round. */
static void block_cycle(Draft *draft, PhaseIx phase, const int *waits, PhaseIx *back,
                        PhaseIx *stack)
{
    for (; back[phase] == NONE; phase = back[phase]) {
        FOR_BEFORES (e, draft, phase) {
            if (waits[draft->edges[e].before] > 0)
                back[phase] = draft->edges[e].before;
        }
    }
    PhaseIx s = phase;
    do {
        if (!is_fitting(s))
            warn(draft, WARN_CYCLE, operation_of(s), operation_of(back[s]), NONE);
        s = back[s];
    } while (s != phase);
    pass_on(draft, phase, STATUS_BLOCKED, stack);
}

void decide_statuses(Draft *draft)
{
    Host *host = draft->host;
    const Shop *shop = draft->shop;
    int phase_count = 2 * shop->operation_count;
    int *waits = NEW(host, int, phase_count);
    PhaseIx *stack = NEW_UNSET(host, PhaseIx, phase_count);
    PhaseIx *back = new_indices(host, phase_count, NONE);
    Option *options = NEW_UNSET(host, Option, shop->machine_count);

    sort_phases(draft, waits, stack);
    for (OperationIx o = 0; o < shop->operation_count; o++) {
        if (shop->jobs[shop->operations[o].job].on_hold)
            pass_on(draft, machining_of(o), STATUS_WAITING, stack);
    }
    for (PhaseIx s = 0; s < phase_count; s++) {
        if (waits[s] > 0 && draft->phases[s].status == STATUS_SCHEDULED)
            block_cycle(draft, s, waits, back, stack);
    }
    for (int i = 0; i < draft->sorted_count; i++) {
        PhaseIx s = draft->sorted[i];
        PhaseIx fitting = fitting_of(operation_of(s));

        host_poll_at(host, i);
        if (draft->phases[s].status != STATUS_SCHEDULED)
            continue;
        /* An operation is not begun unless it can be finished. */
        PhaseIx lacking = usable_options(draft, s, options) == 0 ? s : NONE;
        if (lacking == NONE && draft->phases[fitting].status == STATUS_SCHEDULED &&
            usable_options(draft, fitting, options) == 0)
            lacking = fitting;
        if (lacking != NONE) {
            warn_of_no_option(draft, lacking);
            pass_on(draft, s, STATUS_BLOCKED, stack);
        }
    }
}
