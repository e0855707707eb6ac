/*
 * Facts about fitting. Few shops report it, so once the machining is finished it is taken to run as
 * planned, and no earlier than the machining really ended. What has not begun by now stays open.
 */
#include "core/base/sort.h"
#include "core/prepare/draft.h"

/* Who was to do the fitting: the previous plan knows best, if its fitting is under way. */
static MachineIx fitter_so_far(const Draft *draft, const Operation *operation)
{
    const Row *previous = &operation->previous;
    MachineIx required = required_fitter(draft, operation->job);
    bool under_way = previous->fitter != NONE && previous->fitting_start <= 0;

    return under_way || required == NONE ? previous->fitter : required;
}

/* `ended` is when the fitting is known to have been over. */
static void settle_over(Draft *draft, OperationIx o, Time ended)
{
    const Operation *operation = &draft->shop->operations[o];
    Row *row = &draft->standings[o].row;
    Time planned = operation->previous.fitting_start;

    row->fitter = fitter_so_far(draft, operation);
    row->end = max64(ended, row->machine_end);
    row->fitting_start = row->fitter != NONE && planned > row->machine_end && planned <= row->end
                             ? planned
                             : row->machine_end;
}

/* `free` holds, for each fitter, the end of the fitting before. Returns whether it has begun. */
static bool settle_begun(Draft *draft, OperationIx o, Time *free)
{
    const Operation *operation = &draft->shop->operations[o];
    Row *row = &draft->standings[o].row;
    MachineIx fitter = fitter_so_far(draft, operation);
    Time start = row->machine_end, end = start + operation->fitting;

    /* Fitting that the previous plan could not place has not run as planned. */
    if (operation->previous.status == STATUS_RUNNING &&
        operation->previous.machine_end != NO_TIME && operation->previous.end == NO_TIME)
        return false;
    if (fitter != NONE) {
        const Station *station = &draft->stations[fitter];

        start = max64(max64(start, operation->previous.fitting_start), free[fitter]);
        Work begun = calendar_work(station->calendar, start);
        start = calendar_start(station->calendar, begun);
        end = calendar_end(station->calendar, begun, operation->fitting);

        Work rest = max64(begun, station->free), left = begun + operation->fitting - rest;
        bool stopped = left > 0 && (!station_is_open(station, rest, left) ||
                                    station_earliest(station, rest, rest, 0, left) != rest);
        if (start > 0 || stopped || (start == 0 && operation->previous.fitting_start != 0))
            return false;
    } else if (needs_fitter(draft, operation) && end > 0) {
        return false;
    }
    row->fitter = fitter;
    row->fitting_start = start;
    row->end = end;
    return true;
}

/* The first start of another operation of the job after this one's machining, or FOREVER. */
static void find_next_starts(const Draft *draft, const Job *job, Time *next_starts)
{
    Time next = FOREVER;

    FOR_OPERATIONS_BACKWARDS (o, job) {
        Time start = begun_at(draft, o);

        next_starts[o] = next >= start ? next : FOREVER;
        if (start != NO_TIME && !draft->shop->operations[o].rework)
            next = start;
    }
}

static void settle_one(Draft *draft, OperationIx o, Time next_start, Time *free)
{
    const Operation *operation = &draft->shop->operations[o];
    Row *row = &draft->standings[o].row;
    bool machined = row->status == STATUS_FINISHED;

    if (operation->actual_end != NO_TIME) {
        settle_over(draft, o, operation->actual_end);
    } else if (machined && operation->previous.status == STATUS_FINISHED &&
               operation->previous.end != NO_TIME) {
        settle_over(draft, o, operation->previous.end);
    } else if (!machined && !needs_fitter(draft, operation)) {
        row->fitting_start = row->machine_end;
        row->end = row->machine_end + operation->fitting;
    } else {
        bool begun = machined && settle_begun(draft, o, free);

        if (machined && next_start != FOREVER && (!begun || row->end > next_start)) {
            settle_over(draft, o, next_start);
        } else if (!begun) {
            draft->phases[fitting_of(o)].status = STATUS_SCHEDULED;
            draft->phases[fitting_of(o)].release = max64(row->machine_end, 0);
            row->status = STATUS_RUNNING;
        } else if (row->end > 0) {
            row->status = STATUS_RUNNING;
        }
    }

    if (row->fitter == NONE)
        return;
    if (!draft->stations[row->fitter].shared)
        free[row->fitter] = max64(free[row->fitter], row->end);
    keep_fitter(draft, operation->job, row->fitter);
}

void settle_fitting(Draft *draft)
{
    Host *host = draft->host;
    const Shop *shop = draft->shop;
    Time *next_starts = NEW_UNSET(host, Time, shop->operation_count);
    Time *starts = NEW_UNSET(host, Time, shop->operation_count);
    Time *free = NEW_UNSET(host, Time, shop->machine_count);

    for (MachineIx m = 0; m < shop->machine_count; m++)
        free[m] = NO_TIME;
    for (JobIx j = 0; j < shop->job_count; j++)
        find_next_starts(draft, &shop->jobs[j], next_starts);

    /* Each fitter takes the work in the order in which it could begin. */
    for (OperationIx o = 0; o < shop->operation_count; o++) {
        const Operation *operation = &shop->operations[o];

        starts[o] =
            min64(max64(draft->standings[o].row.machine_end, operation->previous.fitting_start),
                  operation->actual_end != NO_TIME ? operation->actual_end : FOREVER);
    }
    const OperationIx *order = sorted_indices(host, shop->operation_count, starts);

    for (int i = 0; i < shop->operation_count; i++) {
        OperationIx o = order[i];
        const Operation *operation = &shop->operations[o];
        Row *row = &draft->standings[o].row;

        host_poll_at(host, i);
        if (!has_started(draft, o)) {
            if (needs_fitter(draft, operation))
                draft->phases[fitting_of(o)].status = draft->phases[machining_of(o)].status;
        } else if (operation->fitting > 0) {
            settle_one(draft, o, next_starts[o], free);
        } else {
            row->end = max64(row->machine_end, operation->actual_end);
        }
    }
}
