#include "core/prepare/progress.h"

#include "core/prepare/begun.h"

static const Spans no_pauses = {NULL, 0};

Choice choice_for(const Operation *operation, MachineIx machine)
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

MachineIx attempt_machine(const Operation *operation, const Attempt *attempt)
{
    if (attempt->machine != NONE)
        return attempt->machine;
    return operation->previous.machine != NONE
               ? operation->previous.machine
               : choice_for(operation, operation->pinned_machine).machine;
}

Pieces pieces_left(const Draft *draft, OperationIx o)
{
    Progress progress = progress_of(&draft->shop->operations[o]);

    return max64(draft->standings[o].to_make - progress.good - progress.scrap, 0);
}

Duration pieces_time(const Draft *draft, OperationIx o, MachineIx machine, Pieces pieces)
{
    const Operation *operation = &draft->shop->operations[o];

    return share_time((Share){pieces, draft->shop->jobs[operation->job].quantity},
                      choice_for(operation, machine).duration);
}

/* Those of an earlier attempt are left out. */
static Stints stints_of(const Operation *operation, const Attempt *attempt)
{
    Stints stints = progress_of(operation).stints;

    if (stints.count == 0 || attempt->start == NO_TIME || stints.list[0].time.from < attempt->start)
        return (Stints){NULL, 0};
    return stints;
}

Time attempt_since(const Operation *operation, const Attempt *attempt)
{
    Stints stints = stints_of(operation, attempt);

    return stints.count > 0 ? stints.list[stints.count - 1].time.from : attempt->start;
}

Spans outages_under(const Draft *draft, MachineIx machine, Time since)
{
    if (machine == NONE || draft->outages[machine].count == 0)
        return (Spans){NULL, 0};
    Spans all = draft->outages[machine];
    int first = spans_after(all, since), count = 0;

    first += first < all.count && all.spans[first].from < since;
    while (first + count < all.count && all.spans[first + count].from <= draft->shop->clock)
        count++;
    return (Spans){all.spans + first, count};
}

Time end_after(Draft *draft, const Calendar *calendar, Time start, Duration work)
{
    if (work == 0)
        return start;
    Time end = calendar_end(calendar, calendar_work(calendar, start), work);
    if (end < NEVER || calendar == NULL)
        return end;
    draft->situation->outran_calendars |= calendar->continues;
    return start + work;
}

static Duration work_within(const Calendar *calendar, Time from, Time to)
{
    return from < to ? calendar_work(calendar, to) - calendar_work(calendar, from) : 0;
}

/* Within `time`, on a machine that it has been on since then, less the breakdowns until `known`. */
static Duration time_worked(Draft *draft, OperationIx o, Stint stint, Span time, Time known)
{
    const Calendar *calendar =
        attended_calendar(draft, o, stint.machine, ACTIVITY_MACHINING, known, no_pauses);
    Spans outages = outages_under(draft, stint.machine, stint.time.from);
    Duration worked = work_within(calendar, time.from, time.to);

    for (int i = 0; i < outages.count && outages.spans[i].from < min64(known, stint.time.to); i++)
        worked -= work_within(calendar, max64(outages.spans[i].from, time.from),
                              min64(outages.spans[i].to, time.to));
    return worked;
}

/* A count ends what a delay has said. */
static bool is_delayed(const Operation *operation, const Attempt *attempt)
{
    return attempt->expected_end != NO_TIME &&
           attempt->expected_since >= progress_of(operation).counted_at;
}

static Share share_on(const Operation *operation, MachineIx machine, Duration time)
{
    return (Share){time, min64(choice_for(operation, machine).duration, LONGEST_MACHINING)};
}

/* What an expected end stood for when it was given, in a stint or in the pause after one. */
static Share expected_share(Draft *draft, OperationIx o, const Attempt *attempt, Stints stints)
{
    Time since = max64(attempt->expected_since, attempt->start);
    const Stint *last = stints.list;

    while (last + 1 < stints.list + stints.count && last[1].time.from <= since)
        last++;
    Stint stint = last->time.to >= since ? *last : (Stint){last->machine, {since, since}};

    return share_on(&draft->shop->operations[o], stint.machine,
                    time_worked(draft, o, stint, (Span){since, attempt->expected_end}, since));
}

Share work_left(Draft *draft, OperationIx o, const Attempt *attempt)
{
    const Operation *operation = &draft->shop->operations[o];
    Progress progress = progress_of(operation);
    Stints stints = stints_of(operation, attempt);
    Share left = {pieces_left(draft, o), draft->shop->jobs[operation->job].quantity};
    Time as_of = progress.counted_at;

    if (stints.count > 0 && is_delayed(operation, attempt)) {
        left = expected_share(draft, o, attempt, stints);
        as_of = attempt->expected_since;
    }
    for (int i = 0; i < stints.count && stints.list[i].time.to != FOREVER; i++) {
        Stint stint = stints.list[i];
        Span time = {max64(stint.time.from, as_of), stint.time.to};
        Duration worked = time.from < time.to ? time_worked(draft, o, stint, time, FOREVER) : 0;
        Duration before = share_time(left, choice_for(operation, stint.machine).duration);

        host_poll_at(draft->host, i);
        if (worked > 0 && before > 0)
            left = share_on(operation, stint.machine, max64(before - worked, 0));
    }
    return left;
}

/* An expected end already allows for the absences that had begun when it was given. */
static Time expected_end(Draft *draft, OperationIx o, MachineIx machine, const Attempt *attempt,
                         const Calendar *calendar)
{
    Time since = max64(attempt->expected_since, attempt->start), end = attempt->expected_end;

    if (needs_on(draft, o, machine) == NULL)
        return end;
    const Calendar *known =
        attended_calendar(draft, o, machine, ACTIVITY_MACHINING, since, no_pauses);
    Duration lost = work_within(known, since, end) - work_within(calendar, since, end);

    return lost > 0 ? end_after(draft, calendar, end, lost) : end;
}

Time attempt_end(Draft *draft, OperationIx o, const Attempt *attempt, Duration extra,
                 Time pauses_before)
{
    const Operation *operation = &draft->shop->operations[o];
    MachineIx machine = attempt_machine(operation, attempt);
    const Calendar *calendar =
        attended_calendar(draft, o, machine, ACTIVITY_MACHINING, pauses_before, no_pauses);
    Time since = attempt_since(operation, attempt);
    Time as_of = max64(since, progress_of(operation).counted_at);
    Spans outages = outages_under(draft, machine, since);
    bool expected = is_delayed(operation, attempt) &&
                    (attempt->expected_since > since || stints_of(operation, attempt).count == 0);
    Time end = expected ? expected_end(draft, o, machine, attempt, calendar)
                        : end_after(draft, calendar, as_of,
                                    share_time(work_left(draft, o, attempt),
                                               choice_for(operation, machine).duration) +
                                        extra);

    for (int i = 0; i < outages.count && outages.spans[i].from < pauses_before; i++) {
        Span pause = outages.spans[i];

        /* An expected end already allows for the repairs that had begun when it was given. */
        if (is_long_repair(draft, pause) || pause.to <= as_of ||
            (expected && pause.from < attempt->expected_since))
            continue;
        pause.from = max64(pause.from, as_of);
        end = end <= pause.from
                  ? pause.to
                  : end_after(draft, calendar, end, work_within(calendar, pause.from, pause.to));
    }
    return end;
}

Time end_if_resumed(Draft *draft, OperationIx o, const Attempt *attempt, Duration extra)
{
    const Operation *operation = &draft->shop->operations[o];
    Stints stints = stints_of(operation, attempt);
    MachineIx machine = stints.count > 0 ? stints.list[stints.count - 1].machine
                                         : attempt_machine(operation, attempt);

    return end_after(
        draft, attended_calendar(draft, o, machine, ACTIVITY_MACHINING, 0, no_pauses),
        max64(attempt->start, 0),
        share_time(work_left(draft, o, attempt), choice_for(operation, machine).duration) + extra);
}
