/* Facts about machining: what has started or finished, what was skipped, what a breakdown did. */
#include "core/base/sort.h"
#include "core/prepare/begun.h"
#include "core/prepare/progress.h"
#include "core/prepare/sending.h"

/* Each settles one more link of a chain of delays, and a real floor has one or two. */
#define MOST_SERVINGS 5

static Time interruption_of(const Draft *draft, const Operation *operation, const Attempt *attempt)
{
    Spans outages = outages_under(draft, attempt_machine(operation, attempt),
                                  attempt_since(operation, attempt));

    for (int i = 0; i < outages.count; i++) {
        if (is_long_repair(draft, outages.spans[i]))
            return outages.spans[i].from;
    }
    return NO_TIME;
}

static void warn_of_breakdowns(Draft *draft, OperationIx o, const Row *row)
{
    Spans outages = draft->outages[row->machine];
    Time since = draft->standings[o].since;

    for (int i = spans_after(outages, since);
         i < outages.count && outages.spans[i].from < row->machine_end; i++) {
        Span outage = outages.spans[i];

        if (outage.from < since)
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

static bool is_all_counted(const Draft *draft, OperationIx o, const Attempt *attempt)
{
    return progress_of(&draft->shop->operations[o]).counted_at != NO_TIME &&
           pieces_left(draft, o) == 0 && attempt->expected_end == NO_TIME;
}

static void settle_running(Draft *draft, OperationIx o, const Attempt *attempt)
{
    Row *row = &draft->standings[o].row;
    Time end = attempt_end(draft, o, attempt, 0, FOREVER);

    row->status = STATUS_RUNNING;
    row->machine = attempt_machine(&draft->shop->operations[o], attempt);
    row->start = attempt->start;
    draft->standings[o].since = attempt_since(&draft->shop->operations[o], attempt);
    row->machine_end = max64(end, 0);
    if (end < 0)
        warn(draft, is_all_counted(draft, o, attempt) ? WARN_ALL_COUNTED : WARN_OVERRUN, o, NONE,
             row->machine);
    if (row->machine != NONE && needs_on(draft, o, row->machine) == NULL)
        warn_of_breakdowns(draft, o, row);
}

static void settle_finished(Draft *draft, OperationIx o)
{
    const Operation *operation = &draft->shop->operations[o];
    const Row *previous = &operation->previous;
    Row *row = &draft->standings[o].row;

    row->status = STATUS_FINISHED;
    row->machine = attempt_machine(operation, &operation->actual);
    row->machine_end = operation->actual_machine_end;
    row->start = operation->actual.start;
    if (row->start != NO_TIME)
        return;

    const Calendar *calendar = machine_calendar(draft, row->machine);
    Work begun = calendar_work(calendar, row->machine_end) -
                 pieces_time(draft, o, row->machine, draft->standings[o].to_make);
    bool known = previous->machine_end == row->machine_end && previous->start != NO_TIME;

    row->start = min64(known ? previous->start : calendar_start(calendar, begun), row->machine_end);
    if (previous->status != STATUS_FINISHED && previous->status != STATUS_UNKNOWN)
        warn(draft, WARN_MISSED_START, o, NONE, row->machine);
}

static bool is_down(const Draft *draft, MachineIx machine)
{
    Time now = draft->shop->clock;

    return machine == NONE || spans_meet(draft->outages[machine], (Span){now, now + 1});
}

/* A pin from before the pause has had its turn, and must not call the work off its machine. */
static void settle_paused(Draft *draft, OperationIx o)
{
    const Operation *operation = &draft->shop->operations[o];
    Standing *standing = &draft->standings[o];
    MachineIx machine = attempt_machine(operation, &operation->actual);

    standing->paused_on = is_down(draft, machine) ? NONE : machine;
    if (standing->pin.start <= operation->progress->paused_at)
        standing->pin = (Pin){standing->paused_on == NONE ? standing->pin.machine : NONE, NO_TIME};
}

/* The time that a lost attempt has worked is lost with it, but no piece that was counted. */
static void open_machining(Draft *draft, OperationIx o)
{
    const Operation *operation = &draft->shop->operations[o];
    Attempt attempt = is_paused(operation) ? operation->actual : no_attempt();

    if (draft->shop->jobs[operation->job].cancelled) {
        draft->standings[o].row.status = STATUS_CANCELLED;
        return;
    }
    draft->phases[machining_of(o)].status = STATUS_SCHEDULED;
    draft->standings[o].left = work_left(draft, o, &attempt);
    if (is_all_counted(draft, o, &attempt))
        warn(draft, WARN_ALL_COUNTED, o, NONE, NONE);
}

/* `overtaken`: a later step of the job has begun since, so nothing is left to interrupt. */
static void settle_operation(Draft *draft, OperationIx o, bool overtaken)
{
    const Operation *operation = &draft->shop->operations[o];
    Standing *standing = &draft->standings[o];

    if (operation->actual_machine_end != NO_TIME) {
        settle_finished(draft, o);
    } else if (is_paused(operation)) {
        settle_paused(draft, o);
    } else if (operation->actual.start != NO_TIME) {
        if (!overtaken)
            standing->interrupted_at = interruption_of(draft, operation, &operation->actual);
        if (standing->interrupted_at == NO_TIME) {
            settle_running(draft, o, &operation->actual);
        } else {
            standing->attempt = ATTEMPT_VOID;
            standing->interrupted_on = attempt_machine(operation, &operation->actual);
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

/* Steps take turns on a real floor. A resumption or a count shows that the work is not over. */
static bool is_reported_since(const Draft *draft, OperationIx o, Time time)
{
    const Standing *standing = &draft->standings[o];

    return progress_of(&draft->shop->operations[o]).counted_at > time ||
           (standing->since > standing->row.start && standing->since >= time);
}

/* From the last step back, so that each operation knows what has begun after it. */
static void settle_job(Draft *draft, const Job *job)
{
    OperationIx furthest = NONE; /* the highest step ever begun */
    OperationIx newest = NONE;   /* among the higher steps, the one begun last */
    OperationIx finished = NONE; /* the highest step that has left its machine */
    Time newest_start = NO_TIME;
    const Operation *operations = draft->shop->operations;

    FOR_OPERATIONS_BACKWARDS (o, job) {
        const Operation *operation = &operations[o];
        Time start = max64(operation->actual.start, operation->interrupted.start);
        /* Later steps are meant to begin while one that sends pieces ahead is still at work. */
        bool sends = start != NO_TIME && may_send_ahead(operation);
        OperationIx ahead = sends ? finished : furthest;
        bool behind = ahead != NONE && operations[ahead].step > operation->step;
        bool overtaken = behind && (!operation->rework || newest_start > start);

        host_poll_at(draft->host, o);
        settle_operation(draft, o, overtaken);
        Row *row = &draft->standings[o].row;
        if (has_started(draft, o)) {
            warn_of_odd_report(draft, o);
            if (overtaken && row->status == STATUS_RUNNING &&
                !is_reported_since(draft, o, newest_start))
                warn(draft, WARN_MISSED_FINISH, o, newest, row->machine);
        } else if (behind && !operation->rework && !is_paused(operation)) {
            row->status = STATUS_FINISHED;
            warn(draft, WARN_MISSED_SCAN, o, furthest, NONE);
        } else {
            open_machining(draft, o);
        }

        if (operation->actual_machine_end != NO_TIME && finished == NONE)
            finished = o;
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
    Spans outages = outages_under(draft, row->machine, draft->standings[o].since);
    Spans repairs = {NEW_UNSET(draft->host, Span, outages.count), 0};

    for (int i = 0; i < outages.count; i++) {
        if (!is_long_repair(draft, outages.spans[i]))
            repairs.spans[repairs.count++] = outages.spans[i];
    }
    row->machine_end =
        serve_begun(draft, o, row->machine, ACTIVITY_MACHINING,
                    attended_calendar(draft, o, row->machine, ACTIVITY_MACHINING, FOREVER, repairs),
                    (Span){max64(draft->standings[o].since, 0), row->machine_end});
    if (row->machine != NONE)
        warn_of_breakdowns(draft, o, row);
}

/*
 * Work whose operator is known goes first, so that no other takes that person. Then the oldest. But
 * a receiver cannot end while its sender waits for it.
 */
static int order_of_serving(Draft *draft, OperationIx *order)
{
    int count = draft->shop->operation_count, running = 0;
    int64_t *keys = NEW_UNSET(draft->host, int64_t, count);

    for (OperationIx o = 0; o < count; o++) {
        const Row *row = &draft->standings[o].row;

        if (row->status != STATUS_RUNNING || needs_on(draft, o, row->machine) == NULL)
            continue;
        keys[o] = draft->standings[o].since -
                  (has_reported_operator(draft, o, row->machine) ? 100 * NEVER : 0);
        order[running++] = o;
    }
    for (int i = running - 2; i >= 0; i--) {
        OperationIx o = order[i];

        if (order[i + 1] == o + 1 && sends_ahead(draft, o) &&
            takes_turns(draft, o, draft->standings[o].row.machine))
            keys[o] = min64(keys[o], keys[o + 1] - 1);
    }
    sort_by_key(order, running, keys, NEW_UNSET(draft->host, OperationIx, running));
    return running;
}

/*
 * Serves the work afresh, each until its end in `ends` at least, and lets the receivers follow.
 * Where one that is served would have to end later, that goes into `ends`, and it returns false.
 */
static bool serve_until(Draft *draft, const OperationIx *order, int running, Time *ends)
{
    Time *served = NEW_UNSET(draft->host, Time, running);
    bool is_settled = true;

    roster_clear(&draft->catalogue->begun);
    for (OperationIx o = 0; o < draft->shop->operation_count; o++)
        draft->standings[o].row.machine_end = ends[o];
    for (int i = 0; i < running; i++) {
        draft->host->poll(draft->host);
        serve_running(draft, order[i]);
        served[i] = draft->standings[order[i]].row.machine_end;
    }
    hold_back_receivers(draft);
    for (int i = 0; i < running; i++) {
        Row *row = &draft->standings[order[i]].row;

        if (row->machine_end > served[i]) {
            ends[order[i]] = row->machine_end;
            row->machine_end = served[i];
            is_settled = false;
        }
    }
    return is_settled;
}

/*
 * A sender that waits for its operator holds its receiver back, whose own operators and tools are
 * then kept for longer. That may put the sender off again, without end, and then the first serving
 * stands.
 */
void serve_running_work(Draft *draft)
{
    int count = draft->shop->operation_count, warned = draft->situation->warnings.count;

    if (draft->catalogue == NULL)
        return;
    OperationIx *order = NEW_UNSET(draft->host, OperationIx, count);
    int running = order_of_serving(draft, order);
    Time *first_ends = NEW_UNSET(draft->host, Time, count);

    for (OperationIx o = 0; o < count; o++)
        first_ends[o] = draft->standings[o].row.machine_end;
    Time *ends = COPY(NEW_UNSET(draft->host, Time, count), first_ends, count);

    for (int round = 0; round < MOST_SERVINGS; round++) {
        if (serve_until(draft, order, running, ends))
            return;
        draft->situation->warnings.count = warned;
    }
    serve_until(draft, order, running, first_ends);
}
