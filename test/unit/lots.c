#include "lots.h"

#include "demands.h"
#include "worktime.h"

bool is_set_aside(const Operation *operation)
{
    return operation->progress != NULL && operation->progress->paused_at != NO_TIME;
}

static Pieces good_of(const Operation *operation)
{
    return operation->progress ? operation->progress->good : 0;
}

static Pieces scrap_of(const Operation *operation)
{
    return operation->progress ? operation->progress->scrap : 0;
}

static Pieces to_make(const Shop *shop, OperationIx o)
{
    const Job *job = &shop->jobs[shop->operations[o].job];
    Pieces pieces = job->quantity;

    FOR_OPERATIONS (p, job) {
        const Operation *earlier = &shop->operations[p];

        if (earlier->step < shop->operations[o].step && good_of(earlier) < job->quantity)
            pieces -= min64(scrap_of(earlier), job->quantity - good_of(earlier));
    }
    return max64(pieces, 0);
}

static Duration part_of(Duration whole, int64_t part, int64_t of)
{
    return (Duration)(((__int128)whole * part + of - 1) / of);
}

static Duration time_for(const Shop *shop, OperationIx o, MachineIx m, Pieces pieces)
{
    const Operation *operation = &shop->operations[o];

    return part_of(choice_on(operation, m)->duration, pieces, shop->jobs[operation->job].quantity);
}

/* The random shops count the pieces at a pause, unless the work had one plain stint. */
Duration machining_left(const Shop *shop, OperationIx o, MachineIx m)
{
    const Operation *operation = &shop->operations[o];
    Pieces left = max64(to_make(shop, o) - good_of(operation) - scrap_of(operation), 0);

    if (choice_on(operation, m) == NULL)
        return NONE;
    if (!is_set_aside(operation) ||
        operation->progress->counted_at >= operation->progress->paused_at)
        return time_for(shop, o, m, left);
    Stint stint = operation->progress->stints.list[0];
    Duration before = time_for(shop, o, stint.machine, left);
    Duration worked =
        working_time(shop, stint.machine, max64(stint.time.from, operation->progress->counted_at),
                     stint.time.to);

    if (worked == 0 || before == 0)
        return time_for(shop, o, m, left);
    return part_of(choice_on(operation, m)->duration, max64(before - worked, 0),
                   choice_on(operation, stint.machine)->duration);
}

Time pinned_start_of(const Operation *operation)
{
    return is_set_aside(operation) && operation->pinned_start <= operation->progress->paused_at
               ? NO_TIME
               : operation->pinned_start;
}

/* In a break the solver knows only of the breakdowns that take working time too. */
static bool may_be_down(const Shop *shop, MachineIx m)
{
    return spans_hold(shop->machines[m].breakdowns, 0);
}

MachineIx pinned_machine_of(const Shop *shop, OperationIx o)
{
    const Operation *operation = &shop->operations[o];

    return is_set_aside(operation) && pinned_start_of(operation) == NO_TIME
               ? NONE
               : operation->pinned_machine;
}

MachineIx machine_to_keep(const Shop *shop, OperationIx o)
{
    const Operation *operation = &shop->operations[o];

    return is_set_aside(operation) && pinned_machine_of(shop, o) == NONE &&
                   !may_be_down(shop, operation->actual.machine)
               ? operation->actual.machine
               : NONE;
}

bool is_sender(const Shop *shop, const Row *rows, OperationIx o)
{
    const Operation *operation = &shop->operations[o];

    return operation->send_ahead > 0 && operation->fitting == 0 && o + 1 < shop->operation_count &&
           operation[1].job == operation->job && !operation[1].rework &&
           operation->send_ahead + scrap_of(operation) < to_make(shop, o) &&
           rows[o].machine_end != NO_TIME;
}

static Time batch_done(const Shop *shop, const Row *rows, OperationIx o)
{
    const Operation *operation = &shop->operations[o];
    MachineIx m = rows[o].machine;

    if (rows[o].status != STATUS_SCHEDULED)
        return min64(rows[o].start,
                     good_of(operation) > 0 ? operation->progress->counted_at : FOREVER);
    Duration done = time_for(shop, o, m, to_make(shop, o)) - machining_left(shop, o, m);
    Duration head = time_for(shop, o, m, operation->send_ahead + scrap_of(operation)) - done;

    if (head <= 0 || good_of(operation) >= operation->send_ahead)
        return rows[o].start;
    return working_instant(shop, m, rows[o].start, head - 1) + 1;
}

Time earliest_receiving(const Shop *shop, const Row *rows, OperationIx o)
{
    const Operation *sender = &shop->operations[o - 1];
    MachineIx m = rows[o].machine;
    Duration last_batch = time_for(shop, o, m, min64(sender->send_ahead, to_make(shop, o)));
    Duration lead = max64(machining_left(shop, o, m) - last_batch, 0);
    Time first = max64(batch_done(shop, rows, o - 1) + sender->transfer, 0);
    Duration until_all =
        working_time(shop, m, first, max64(rows[o - 1].machine_end + sender->transfer, first));

    if (needs_operators(shop, o, m, ACTIVITY_MACHINING))
        lead = max64(working_time(shop, m, rows[o].start, rows[o].machine_end) -
                         min64(last_batch, machining_left(shop, o, m)),
                     0);
    return working_instant(shop, m, first, max64(until_all - lead, 0));
}
