/* Facts about machining: what has started or finished, what was skipped, what a breakdown did. */
#include "core/base/sort.h"
#include "core/prepare/begun.h"

/* Work on a machine that is not listed takes the operation's shortest duration. */
static Choice choice_for(const Operation *operation, MachineIx machine)
{
    Choice shortest = {.machine = NONE};

    for (int i = 0; i < operation->choice_count; i++) {
        if (operation->choices[i].machine == machine)
            return operation->choices[i];
        if (i == 0 || operation->choices[i].duration < shortest.duration)
            shortest = operation->choices[i];
    }
    return shortest;
}

static MachineIx machine_of(const Operation *operation, const Attempt *attempt)
{
    if (attempt->machine != NONE)
        return attempt->machine;
    return operation->previous.machine != NONE
               ? operation->previous.machine
               : choice_for(operation, operation->pinned_machine).machine;
}

static const Calendar *calendar_of(const Draft *draft, MachineIx machine)
{
    return machine != NONE ? draft->stations[machine].calendar : NULL;
}

/* The breakdowns that have begun under an attempt. */
static Spans outages_under(const Draft *draft, MachineIx machine, Time start)
{
    if (machine == NONE || draft->outages[machine].count == 0)
        return (Spans){NULL, 0};
    Spans all = draft->outages[machine];
    int first = spans_after(all, start), count = 0;

    first += first < all.count && all.spans[first].from < start;
    while (first + count < all.count && all.spans[first + count].from <= draft->shop->clock)
        count++;
    return (Spans){all.spans + first, count};
}

static Time interruption_of(const Draft *draft, const Operation *operation, const Attempt *attempt)
{
    Spans outages = outages_under(draft, machine_of(operation, attempt), attempt->start);

    for (int i = 0; i < outages.count; i++) {
        if (is_long_repair(draft, outages.spans[i]))
            return outages.spans[i].from;
    }
    return NO_TIME;
}

/* Work that is under way on a calendar with no time left goes on by the wall clock. */
static Time end_after(Draft *draft, const Calendar *calendar, Time start, Duration work)
{
    if (work == 0)
        return start;
    Time end = calendar_end(calendar, calendar_work(calendar, start), work);
    if (end < NEVER || calendar == NULL)
        return end;
    draft->situation->outran_calendars |= calendar->continues;
    return start + work;
}

static const Spans no_pauses = {NULL, 0};

/* An expected end already allows for the absences that had begun when it was given. */
static Time expected_end(Draft *draft, OperationIx o, MachineIx machine, const Attempt *attempt,
                         const Calendar *calendar)
{
    Time since = max64(attempt->expected_since, attempt->start), end = attempt->expected_end;

    if (needs_on(draft, o, machine) == NULL)
        return end;
    const Calendar *known =
        attended_calendar(draft, o, machine, ACTIVITY_MACHINING, since, no_pauses);
    Duration lost = calendar_work(known, end) - calendar_work(known, since) -
                    (calendar_work(calendar, end) - calendar_work(calendar, since));

    return lost > 0 ? end_after(draft, calendar, end, lost) : end;
}

Time attempt_end(Draft *draft, OperationIx o, const Attempt *attempt, Duration extra,
                 Time pauses_before)
{
    const Operation *operation = &draft->shop->operations[o];
    MachineIx machine = machine_of(operation, attempt);
    const Calendar *calendar =
        attended_calendar(draft, o, machine, ACTIVITY_MACHINING, pauses_before, no_pauses);
    Spans outages = outages_under(draft, machine, attempt->start);
    bool expected = attempt->expected_end != NO_TIME;
    Time end = expected ? expected_end(draft, o, machine, attempt, calendar)
                        : end_after(draft, calendar, attempt->start,
                                    choice_for(operation, machine).duration + extra);

    for (int i = 0; i < outages.count && outages.spans[i].from < pauses_before; i++) {
        Span pause = outages.spans[i];

        /* An expected end already allows for the repairs that had begun when it was given. */
        if (is_long_repair(draft, pause) || (expected && pause.from < attempt->expected_since))
            continue;
        end = end <= pause.from ? pause.to
                                : end_after(draft, calendar, end,
                                            calendar_work(calendar, pause.to) -
                                                calendar_work(calendar, pause.from));
    }
    return end;
}

static void warn_of_breakdowns(Draft *draft, OperationIx o, const Row *row)
{
    Spans outages = draft->outages[row->machine];

    for (int i = spans_after(outages, row->start);
         i < outages.count && outages.spans[i].from < row->machine_end; i++) {
        Span outage = outages.spans[i];

        if (outage.from < row->start)
            warn(draft, WARN_STARTED_WHILE_DOWN, o, NONE, row->machine);
        else if (outage.from > draft->shop->clock)
            warn(draft, WARN_RUNS_INTO_BREAKDOWN, o, NONE, row->machine);
        else if (outage.to > 0 && !is_long_repair(draft, outage))
            warn(draft, WARN_PAUSED, o, NONE, row->machine);
        else
            continue;
        return;
    }
}

static void settle_running(Draft *draft, OperationIx o, const Attempt *attempt)
{
    Row *row = &draft->standings[o].row;
    Time end = attempt_end(draft, o, attempt, 0, FOREVER);

    row->status = STATUS_RUNNING;
    row->machine = machine_of(&draft->shop->operations[o], attempt);
    row->start = attempt->start;
    row->machine_end = max64(end, 0);
    if (end < 0)
        warn(draft, WARN_OVERRUN, o, NONE, row->machine);
    if (row->machine != NONE && needs_on(draft, o, row->machine) == NULL)
        warn_of_breakdowns(draft, o, row);
}

static void settle_finished(Draft *draft, OperationIx o)
{
    const Operation *operation = &draft->shop->operations[o];
    const Row *previous = &operation->previous;
    Row *row = &draft->standings[o].row;

    row->status = STATUS_FINISHED;
    row->machine = machine_of(operation, &operation->actual);
    row->machine_end = operation->actual_machine_end;
    row->start = operation->actual.start;
    if (row->start != NO_TIME)
        return;

    const Calendar *calendar = calendar_of(draft, row->machine);
    Work begun =
        calendar_work(calendar, row->machine_end) - choice_for(operation, row->machine).duration;
    bool known = previous->machine_end == row->machine_end && previous->start != NO_TIME;

    row->start = min64(known ? previous->start : calendar_start(calendar, begun), row->machine_end);
    if (previous->status != STATUS_FINISHED && previous->status != STATUS_UNKNOWN)
        warn(draft, WARN_MISSED_START, o, NONE, row->machine);
}

/* `overtaken`: a later step of the job has begun since, so nothing is left to interrupt. */
static void settle_operation(Draft *draft, OperationIx o, bool overtaken)
{
    const Operation *operation = &draft->shop->operations[o];
    Standing *standing = &draft->standings[o];

    if (operation->actual_machine_end != NO_TIME) {
        settle_finished(draft, o);
    } else if (operation->actual.start != NO_TIME) {
        if (!overtaken)
            standing->interrupted_at = interruption_of(draft, operation, &operation->actual);
        if (standing->interrupted_at == NO_TIME) {
            settle_running(draft, o, &operation->actual);
        } else {
            standing->attempt = ATTEMPT_VOID;
            standing->interrupted_on = machine_of(operation, &operation->actual);
            warn(draft, WARN_INTERRUPTED, o, NONE, standing->interrupted_on);
        }
    } else if (operation->interrupted.start != NO_TIME && !overtaken &&
               interruption_of(draft, operation, &operation->interrupted) == NO_TIME) {
        standing->attempt = ATTEMPT_RESTORED;
        settle_running(draft, o, &operation->interrupted);
    }
}

static void warn_of_odd_report(Draft *draft, OperationIx o)
{
    const Operation *operation = &draft->shop->operations[o];
    const Row *row = &draft->standings[o].row;
    Time reported =
        max64(operation->actual.start, max64(operation->actual_machine_end, operation->actual_end));

    /* Now is truncated and reports are rounded up, so they may be a second apart. */
    if (reported > draft->shop->clock + 1)
        warn(draft, WARN_FUTURE_REPORT, o, NONE, row->machine);
    if (row->status == STATUS_FINISHED && (operation->previous.status == STATUS_FINISHED ||
                                           operation->previous.status == STATUS_UNKNOWN))
        return;
    if (row->machine == NONE)
        warn(draft, WARN_UNKNOWN_MACHINE, o, NONE, NONE);
    else if (choice_for(operation, row->machine).machine != row->machine)
        warn(draft, WARN_UNLISTED_MACHINE, o, NONE, row->machine);
}

/* From the last step back, so that each operation knows what has begun after it. */
static void settle_job(Draft *draft, const Job *job)
{
    OperationIx furthest = NONE; /* the highest step ever begun */
    OperationIx newest = NONE;   /* among the higher steps, the one begun last */
    Time newest_start = NO_TIME;
    const Operation *operations = draft->shop->operations;

    FOR_OPERATIONS_BACKWARDS (o, job) {
        const Operation *operation = &operations[o];
        Time start = max64(operation->actual.start, operation->interrupted.start);
        bool behind = furthest != NONE && operations[furthest].step > operation->step;
        bool overtaken = behind && (!operation->rework || newest_start > start);

        host_poll_at(draft->host, o);
        settle_operation(draft, o, overtaken);
        Row *row = &draft->standings[o].row;
        if (has_started(draft, o)) {
            warn_of_odd_report(draft, o);
            if (overtaken && row->status == STATUS_RUNNING)
                warn(draft, WARN_MISSED_FINISH, o, newest, row->machine);
        } else if (behind && !operation->rework) {
            row->status = STATUS_FINISHED;
            warn(draft, WARN_MISSED_SCAN, o, furthest, NONE);
        } else {
            draft->phases[machining_of(o)].status = STATUS_SCHEDULED;
        }

        start = max64(start, row->start);
        if (start != NO_TIME && furthest == NONE)
            furthest = o;
        if (start > newest_start) {
            newest = o;
            newest_start = start;
        }
    }
}

void settle_machining(Draft *draft)
{
    for (JobIx j = 0; j < draft->shop->job_count; j++)
        settle_job(draft, &draft->shop->jobs[j]);
}

static void serve_running(Draft *draft, OperationIx o)
{
    Row *row = &draft->standings[o].row;
    Spans outages = outages_under(draft, row->machine, row->start);
    Spans repairs = {NEW_UNSET(draft->host, Span, outages.count), 0};

    for (int i = 0; i < outages.count; i++) {
        if (!is_long_repair(draft, outages.spans[i]))
            repairs.spans[repairs.count++] = outages.spans[i];
    }
    row->machine_end =
        serve_begun(draft, o, row->machine, ACTIVITY_MACHINING,
                    attended_calendar(draft, o, row->machine, ACTIVITY_MACHINING, FOREVER, repairs),
                    (Span){max64(row->start, 0), row->machine_end});
    if (row->machine != NONE)
        warn_of_breakdowns(draft, o, row);
}

/* Work whose operator is known goes first, so that no other takes that person. Then the oldest. */
void serve_running_work(Draft *draft)
{
    int count = draft->shop->operation_count, running = 0;

    if (draft->catalogue == NULL)
        return;
    OperationIx *order = NEW_UNSET(draft->host, OperationIx, 2 * count);
    int64_t *keys = NEW_UNSET(draft->host, int64_t, count);

    for (OperationIx o = 0; o < count; o++) {
        const Row *row = &draft->standings[o].row;

        if (row->status != STATUS_RUNNING || needs_on(draft, o, row->machine) == NULL)
            continue;
        keys[o] = row->start - (has_reported_operator(draft, o, row->machine) ? 100 * NEVER : 0);
        order[running++] = o;
    }
    sort_by_key(order, running, keys, order + running);
    for (int i = 0; i < running; i++) {
        draft->host->poll(draft->host);
        serve_running(draft, order[i]);
    }
}
