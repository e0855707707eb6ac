#include "core/staffing/operators.h"

#include "core/staffing/preference.h"

/* A phase on its way through the shifts. */
typedef struct Crew {
    Roster *roster;
    const Call *call;
    Activity activity;
    Duration left; /* of its work */
    Time now;      /* a working instant of the machine */
    Time done;     /* when it ends if it never pauses again */
    Time limit;
    int size; /* its seats are the roster's */
    bool has_begun;
    bool has_clash; /* someone was wanted for two skills */

    const Need *need; /* that is being served */
    Amount lack;      /* of that */

    /* Most people share their calendar with the one who was asked before them. */
    const Calendar *calendar;
    WorkingSpan shift;
} Crew;

/* What the seats take of the operator: for the present need, or for the others. */
static Amount seated(const Crew *crew, ResourceIx r, bool for_this_need)
{
    const Seat *seats = crew->roster->seats;
    Amount amount = 0;

    for (const Seat *seat = seats; seat < seats + crew->size; seat++)
        amount +=
            seat->resource == r && (seat->need == crew->need) == for_this_need ? seat->amount : 0;
    return amount;
}

static WorkingSpan shift_of(Crew *crew, const Supply *supply)
{
    if (supply->calendar != crew->calendar) {
        crew->calendar = supply->calendar;
        crew->shift = calendar_span_from(supply->calendar, crew->now);
    }
    return crew->shift;
}

/* The operator's least room while the machine works, until the phase or the shift ends. */
static Amount room_of(Crew *crew, ResourceIx r, WorkingSpan shift, Amount wanted)
{
    const Timeline *timeline = &crew->roster->timelines[r];
    Time until = min64(shift.to, crew->done);
    Amount room = FOREVER;

    for (Time at = crew->now; at < until && room >= wanted;) {
        WorkingSpan piece = calendar_span_from(crew->call->calendar, at);

        at = min64(piece.to, until);
        if (piece.from < at)
            room = min64(
                room,
                timeline_room(timeline, (Span){piece.from + shift.lead, at + shift.lead}, wanted));
        crew->roster->effort += 2;
    }
    return room;
}

static Seat *seat_of(Crew *crew, ResourceIx r, Time leaves)
{
    Seat *seat = crew->roster->seats, *end = seat + crew->size;

    while (seat < end && (seat->resource != r || seat->need != crew->need))
        seat++;
    if (seat == end) {
        *seat = (Seat){crew->need, r, 0, leaves};
        crew->size++;
    }
    return seat;
}

static bool ask_operator(void *state, ResourceIx r, Amount most)
{
    Crew *crew = state;
    const Supply *supply = &crew->roster->supplies->list[r];
    WorkingSpan shift = shift_of(crew, supply);

    if (shift.from > crew->now)
        return false;
    Amount own = seated(crew, r, true), others = seated(crew, r, false);
    Amount least = own > 0 ? 1
                           : min64(most, least_share(crew->need->amounts[crew->activity],
                                                     crew->lack, supply->capacity));
    Amount room = room_of(crew, r, shift, own + least) - own;

    crew->has_clash |= room >= least && room - others < least;
    if (room - others < least)
        return false;
    Amount amount = min64(min64(room - others, most), crew->lack);
    seat_of(crew, r, shift.to)->amount += amount;
    crew->lack -= amount;
    return crew->lack == 0;
}

/* When the operator could first join with that amount. At `limit` or later it gives up. */
static Time first_chance(const Crew *crew, ResourceIx r, Amount amount, Time limit)
{
    const Supply *supply = &crew->roster->supplies->list[r];
    const Timeline *timeline = &crew->roster->timelines[r];
    const Calendar *machine = crew->call->calendar;
    Time from = crew->now;

    if (supply->calendar == NULL && machine == NULL) {
        crew->roster->effort += 4;
        return timeline_earliest(timeline, from, crew->left, amount, limit);
    }
    while (from < limit) {
        WorkingSpan shift = calendar_span_from(supply->calendar, from);
        Work begun = calendar_work(machine, shift.from), lack = NO_TIME;

        crew->roster->effort += 4;
        from = calendar_start(machine, begun);
        if (from >= min64(shift.to, limit))
            continue;
        Time until = min64(shift.to, calendar_end(machine, begun, crew->left));
        for (Time at = from; at < until && lack == NO_TIME;) {
            WorkingSpan piece = calendar_span_from(machine, at);

            at = min64(piece.to, until);
            if (piece.from < at)
                lack = timeline_lack_until(
                    timeline, (Span){piece.from + shift.lead, at + shift.lead}, amount);
        }
        if (lack == NO_TIME)
            return from;
        from = calendar_start(supply->calendar, lack);
    }
    return from;
}

/* The first time at which any of them can give the need more than now. */
static Time next_chance(Crew *crew, const ResourceIx *candidates, int count)
{
    Amount amount = crew->need->amounts[crew->activity];
    Time soonest = crew->limit;

    for (int i = 0; i < count; i++) {
        ResourceIx r = candidates[i];
        const Supply *supply = &crew->roster->supplies->list[r];
        WorkingSpan shift = shift_of(crew, supply);

        if (shift.from >= soonest)
            continue;
        Amount wanted = least_share(amount, crew->lack, supply->capacity);
        if (amount > ONE_WHOLE && shift.from == crew->now)
            wanted = max64(wanted, room_of(crew, r, shift, 0) + 1);
        else
            wanted += seated(crew, r, false);
        if (wanted <= supply->capacity)
            soonest = min64(soonest, first_chance(crew, r, wanted, soonest));
    }
    return soonest;
}

/* Someone who is reported to be doing the work does it, for as long as they are there. */
static bool is_reported_here(Crew *crew)
{
    ResourceIx r = crew->call->reported;

    if (r == NONE || crew->has_begun || seated(crew, r, false) > 0 || !is_candidate(crew->need, r))
        return false;
    const Supply *supply = &crew->roster->supplies->list[r];
    return shift_of(crew, supply).from == crew->now &&
           least_share(crew->need->amounts[crew->activity], crew->lack, supply->capacity) <=
               supply->capacity;
}

/* Returns now if the need is met, and else the time before which it cannot be. */
static Time serve_need(Crew *crew, const Need *need)
{
    const Seat *seats = crew->roster->seats;
    const Call *call = crew->call;

    crew->need = need;
    crew->lack = need->amounts[crew->activity];
    for (const Seat *seat = seats; seat < seats + crew->size; seat++)
        crew->lack -= seat->need == need ? seat->amount : 0;
    if (crew->lack > 0 && is_reported_here(crew)) {
        Time leaves = crew->shift.to;

        ask_operator(crew, call->reported, FOREVER);
        if (seated(crew, call->reported, true) == 0)
            return min64(next_chance(crew, &call->reported, 1), leaves);
    }
    if (crew->lack == 0 || ask_in_turn(crew->roster, call, need, crew->activity,
                                       (Span){crew->now, crew->done}, ask_operator, crew))
        return crew->now;
    crew->roster->lacking = need->skill;
    return next_chance(crew, need->candidates, need->candidate_count);
}

/*
 * Returns now if every seat is filled, and else when to try again. Where one skill took the person
 * that another needed, each of the others gets its turn to choose first.
 */
static Time fill_seats(Crew *crew)
{
    const Needs *needs = crew->call->needs;
    int count = needs->operator_count, stayers = crew->size;
    Time again = FOREVER;

    crew->calendar = NULL;
    crew->shift = calendar_span_from(NULL, crew->now);
    crew->has_clash = false;
    for (int first = 0; first < count && (first == 0 || crew->has_clash); first++) {
        Time time = crew->now;

        crew->size = stayers;
        for (int i = 0; i < count && time == crew->now; i++)
            time = serve_need(crew, &needs->operators[first + i - (first + i < count ? 0 : count)]);
        if (time == crew->now)
            return time;
        again = min64(again, time);
    }
    return again;
}

/* Notes the crew's work from now until the first of them leaves. False if the log is full. */
static bool work_on(Crew *crew, int since)
{
    Roster *roster = crew->roster;
    Time until = crew->done;

    for (const Seat *seat = roster->seats; seat < roster->seats + crew->size; seat++)
        until = min64(until, seat->leaves);
    while (crew->now < until) {
        WorkingSpan piece = calendar_span_from(crew->call->calendar, crew->now);
        Span time = {piece.from, crew->now = min64(piece.to, until)};

        for (int i = 0; i < crew->size && time.from < time.to; i++) {
            const Seat *seat = &roster->seats[i];

            if (!roster_note(roster, since,
                             (Booking){time, seat->amount, seat->resource, seat->need->skill,
                                       crew->activity}))
                return false;
        }
        crew->left -= max64(time.to - time.from, 0);
    }
    return true;
}

static void let_leave(Crew *crew)
{
    Seat *seats = crew->roster->seats;

    for (int i = crew->size - 1; i >= 0; i--) {
        if (seats[i].leaves <= crew->now)
            seats[i] = seats[--crew->size];
    }
}

/* Whether all who worked last, and are still there, have a seat. */
static bool has_all_stayers(const Crew *crew, int since)
{
    const Roster *roster = crew->roster;
    Time stopped = NO_TIME;

    FOR_ENTRIES (booking, roster, roster_since(roster, since))
        stopped = max64(stopped, booking->time.to);
    FOR_ENTRIES (booking, roster, roster_since(roster, since)) {
        const Calendar *calendar = roster->supplies->list[booking->resource].calendar;

        if (booking->time.to == stopped &&
            calendar_span_from(calendar, stopped - 1).to > crew->now &&
            seated(crew, booking->resource, true) + seated(crew, booking->resource, false) == 0)
            return false;
    }
    return true;
}

/*
 * As fill_seats(), for a crew of which some have stayed. One of those may be the only one for the
 * seat that has come free, so they may change seats. But only a pause lets any of them go.
 */
static Time hand_over(Crew *crew, int since)
{
    Time again = fill_seats(crew);

    if (again == crew->now)
        return again;
    crew->size = 0;
    again = fill_seats(crew);
    return again == crew->now && !has_all_stayers(crew, since) ? again + 1 : again;
}

/* Work that must not pause takes back what it has done, and tries again from `time`. */
static void start_again(Crew *crew, int since, Duration length, Time time)
{
    crew->roster->count = since;
    crew->left = length;
    crew->now = time;
    crew->size = 0;
    crew->has_begun = false;
}

Span find_operators(Roster *roster, const Call *call, Activity activity, Duration length, Time from,
                    Time limit)
{
    Crew crew = {.roster = roster,
                 .call = call,
                 .activity = activity,
                 .left = length,
                 .now = from,
                 .limit = min64(limit, NEVER - 1)};
    int since = roster->count;
    bool unbroken = call->unbroken && activity == ACTIVITY_MACHINING;

    while (crew.left > 0) {
        Work work = calendar_work(call->calendar, crew.now);

        crew.now = calendar_start(call->calendar, work);
        crew.done = calendar_end(call->calendar, work, crew.left);
        from = crew.has_begun ? from : crew.now;
        if (crew.done > crew.limit)
            return (Span){from, NEVER};
        if (unbroken && crew.done - crew.now > crew.left) {
            start_again(&crew, since, length, calendar_span_from(call->calendar, crew.now).to);
            continue;
        }
        let_leave(&crew);

        Time again = crew.size > 0 ? hand_over(&crew, since) : fill_seats(&crew);
        roster->effort += 6;
        if (again > crew.now && unbroken) {
            start_again(&crew, since, length, again);
        } else if (again > crew.now) {
            crew.now = again;
            crew.size = 0;
        } else if (!work_on(&crew, since)) {
            return (Span){from, NEVER};
        } else {
            crew.has_begun = true;
        }
    }
    return (Span){from, crew.now};
}
