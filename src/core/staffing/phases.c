#include "core/staffing/phases.h"

#include "core/staffing/operators.h"
#include "core/staffing/tools.h"

static const Span no_span = {0, 0};

static Call call_of(const Roster *roster, const Request *request)
{
    return (Call){request->needs, request->station->calendar, request->previous, roster->count,
                  NONE,           request->unbroken};
}

static Work earliest_start(const Request *request, Work ready, Work free)
{
    return (request->unbroken ? station_earliest_unbroken : station_earliest)(
        request->station, ready, free, request->setup, request->duration);
}

/* The last instant that the station's clock shows `work`. */
static Time time_limit(const Station *station, Work work)
{
    return calendar_start(station->calendar, min64(work, station->closes));
}

/*
 * The setup's span on the station's clock. It goes back from `start` in doubling strides until the
 * setup is done in time. If it never is, the span is that of the earliest setup, or ends at NEVER
 * if that is past `limit`.
 */
static Span find_setup(Roster *roster, const Request *request, const Call *call, Work free,
                       Work start, Work limit)
{
    const Station *station = request->station;
    int mark = roster->count;

    if (!request->needs->attended[ACTIVITY_SETUP])
        return (Span){start - request->setup, start};
    for (Duration back = request->setup;; back *= 2) {
        Work from = max64(start - back, free);
        Span time = find_operators(roster, call, ACTIVITY_SETUP, request->setup,
                                   calendar_start(station->calendar, from),
                                   time_limit(station, from == free ? limit : start));

        if (time.to < NEVER)
            return (Span){calendar_work(station->calendar, time.from),
                          calendar_work(station->calendar, time.to)};
        roster->count = mark;
        if (from == free)
            return (Span){NEVER, NEVER};
    }
}

/* `free`, or the end of the last stop that begins before `until`. */
static Work after_stops(const Station *station, Work free, Work until)
{
    const Spans stops = station->stops;
    int next = spans_after(stops, until - 1);

    next += next < stops.count && stops.spans[next].from < until;
    return next > 0 ? max64(free, stops.spans[next - 1].to) : free;
}

static Refusal find_tools_of(Roster *roster, const Call *call, const Phases *phases,
                             bool with_machining)
{
    Time start = calendar_start(call->calendar, phases->start);
    Span spans[ACTIVITY_COUNT] = {{calendar_start(call->calendar, phases->begin), start}, no_span};

    if (call->needs->tool_count == 0)
        return (Refusal){NO_TIME, ACTIVITY_MACHINING};
    if (with_machining)
        spans[ACTIVITY_MACHINING] =
            (Span){start, calendar_end(call->calendar, phases->start, phases->end - phases->start)};
    return find_tools(roster, call, spans);
}

/* A setup that has begun keeps its tools until the start. Started work may have them, and wins. */
static void keep_tools_of_setup(Roster *roster, const Request *request, const Call *call,
                                Phases *phases)
{
    const Span spans[ACTIVITY_COUNT] = {
        {request->set_up_at, calendar_start(call->calendar, phases->start)}, no_span};

    find_tools(roster, call, spans);
    phases->begin = min64(phases->begin, calendar_work(call->calendar, request->set_up_at));
}

/* From `start` on. Returns false, and may raise `start`, if it cannot be done by `limit`. */
static bool find_machining(Roster *roster, const Request *request, const Call *call, Work limit,
                           Phases *phases)
{
    const Station *station = request->station;
    const Calendar *calendar = station->calendar;
    Time from = calendar_start(calendar, phases->start);

    if (request->duration > 0 && request->needs->tool_count > 0) {
        Time time = tools_earliest(roster, request->needs, from, request->duration);

        if (time > from)
            from = calendar_start(calendar, phases->start = calendar_work(calendar, time));
    }
    phases->end = phases->start + request->duration;
    if (request->duration > 0 && request->needs->attended[ACTIVITY_MACHINING]) {
        Span time = find_operators(roster, call, ACTIVITY_MACHINING, request->duration, from,
                                   time_limit(station, limit));

        phases->start = calendar_work(calendar, time.from);
        phases->end = time.to < NEVER ? calendar_work(calendar, time.to) : FOREVER;
    }
    return phases->end <= limit &&
           station_is_open(station, phases->start, phases->end - phases->start);
}

static bool lacks_setup(Roster *roster, const Request *request)
{
    SkillIx lacking = request->setup > 0 ? request->needs->lacking[ACTIVITY_SETUP] : NONE;

    roster->lacking = lacking != NONE ? lacking : roster->lacking;
    return lacking != NONE;
}

/* Each round either succeeds, or moves `free` or `earliest` on to where the obstacle ends. */
static bool try_until_placed(Roster *roster, const Request *request, const Call *call, Work free,
                             Work *ready, Work limit, Phases *phases)
{
    const Station *station = request->station;

    for (Work earliest = *ready;; roster->count = call->since) {
        phases->start = earliest_start(request, earliest, free);
        if (phases->start + request->duration > limit ||
            !station_is_open(station, phases->start, request->duration))
            return false;
        bool fits = find_machining(roster, request, call, limit, phases);

        *ready = earliest = phases->start;
        if (!fits)
            return false;
        free = after_stops(station, free, max64(phases->end, phases->start + 1));
        if (free + request->setup > phases->start ||
            (request->unbroken && earliest_start(request, earliest, free) > earliest))
            continue;

        Span setup = {phases->start, phases->start};
        if (request->setup > 0)
            setup =
                find_setup(roster, request, call, free, phases->start, limit - request->duration);
        if (setup.to > phases->start) {
            earliest = setup.to;
            continue;
        }
        phases->begin = setup.from;
        if (request->needs->has_sole_tools && request->setup == 0 && request->duration > 0 &&
            station->calendar == NULL)
            return note_sole_tools(roster, request->needs, (Span){phases->start, phases->end});

        Refusal refusal = find_tools_of(roster, call, phases, true);
        if (refusal.until == NO_TIME)
            return true;
        if (refusal.activity == ACTIVITY_SETUP)
            free = calendar_work(station->calendar, refusal.until);
        else
            earliest = calendar_work(station->calendar, refusal.until);
    }
}

bool place_phases(Roster *roster, const Request *request, Work free, Work *ready, Work limit,
                  Phases *phases)
{
    Call call = call_of(roster, request);

    if (request->needs == NULL) {
        Work start = earliest_start(request, *ready, free);

        *phases =
            (Phases){start - request->setup, start, start + request->duration, {call.since, 0}};
        return phases->end <= limit && station_is_open(request->station, start, request->duration);
    }
    if (lacks_setup(roster, request) ||
        !try_until_placed(roster, request, &call, free, ready, limit, phases)) {
        roster->count = call.since;
        return false;
    }
    if (request->set_up_at != NO_TIME)
        keep_tools_of_setup(roster, request, &call, phases);
    phases->entries = roster_since(roster, call.since);
    return true;
}

static void change_setup(Roster *roster, Entries entries, void (*change)(Roster *, const Booking *))
{
    FOR_ENTRIES (booking, roster, entries) {
        if (booking->activity == ACTIVITY_SETUP)
            change(roster, booking);
    }
}

static bool find_setup_again(Roster *roster, const Request *request, const Call *call, Work free,
                             Phases *phases)
{
    const Station *station = request->station;
    int mark = roster->count;

    for (free = after_stops(station, free, phases->start); free + request->setup <= phases->start;
         roster->count = mark) {
        Span setup = find_setup(roster, request, call, free, phases->start, phases->start);

        if (setup.to > phases->start)
            return false;
        phases->begin = setup.from;
        Refusal refusal = find_tools_of(roster, call, phases, false);
        if (refusal.until == NO_TIME)
            return true;
        free = calendar_work(station->calendar, refusal.until);
    }
    return false;
}

bool place_setup_again(Roster *roster, const Request *request, Work free, Phases *phases)
{
    Call call = call_of(roster, request);
    Entries old = phases->entries;
    bool found = true;

    phases->begin = phases->start - request->setup;
    if (request->needs == NULL)
        return true;
    if (lacks_setup(roster, request) || !roster_has_room(roster, old.count))
        return false;
    FOR_ENTRIES (booking, roster, old) {
        if (booking->activity == ACTIVITY_MACHINING)
            roster_copy(roster, booking, 1);
    }
    if (request->setup > 0) {
        change_setup(roster, old, roster_give_back);
        found = find_setup_again(roster, request, &call, free, phases);
        change_setup(roster, old, roster_take);
    }
    roster->count = found ? roster->count : call.since;
    phases->entries = roster_since(roster, call.since);
    return found;
}

void take_other_setup(Roster *roster, Entries old, Entries other)
{
    change_setup(roster, old, roster_give_back);
    change_setup(roster, other, roster_take);
}
