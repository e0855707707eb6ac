#include "core/result/stale_bookings.h"

static const Need *need_of(const Needs *needs, const Booking *booking)
{
    for (int i = 0; needs != NULL && i < count_needs(needs); i++) {
        const Need *need = &needs->operators[i];

        if (need->skill == booking->skill && need->amounts[booking->activity] > 0 &&
            is_candidate(need, booking->resource))
            return need;
    }
    return NULL;
}

static bool works_throughout(const Calendar *calendar, Span time)
{
    WorkingSpan span = calendar_span_from(calendar, time.from);

    return span.from == time.from && span.to >= time.to;
}

static bool has_room(const Roster *roster, const Booking *booking)
{
    Span time = supply_clock(&roster->supplies->list[booking->resource], booking->time);

    return timeline_room(&roster->timelines[booking->resource], time, booking->amount) >=
           booking->amount;
}

/* The plan was sound when it was made, so its first instant and its sum tell what it provides. */
static bool is_met(const StoredWork *work, const Need *need, Activity activity, Bookings bookings)
{
    Span span = work->spans[activity];
    Duration length = need >= work->needs->tools ? span.to - span.from : work->lengths[activity];
    Amount at_first = 0;
    __int128 sum = 0;

    if (work->lengths[activity] == 0)
        return true;
    for (const Booking *b = bookings.list; b < bookings.list + bookings.count; b++) {
        if (b->skill != need->skill || b->activity != activity)
            continue;
        at_first += b->time.from == span.from ? b->amount : 0;
        sum += (__int128)b->amount * (b->time.to - b->time.from);
    }
    return at_first == need->amounts[activity] &&
           (length == ANY_LENGTH || sum == (__int128)at_first * length);
}

static Contradiction judge_booking(const Roster *roster, const StoredWork *work,
                                   const Booking *booking)
{
    const Need *need = need_of(work->needs, booking);

    if (need == NULL)
        return NEEDS_CHANGED;
    if (need < work->needs->tools && !works_throughout(work->calendar, booking->time))
        return LENGTH_CHANGED;
    if (!works_throughout(roster->supplies->list[booking->resource].calendar, booking->time))
        return RESOURCE_AWAY;
    return has_room(roster, booking) ? FITS : RESOURCE_BUSY;
}

/* Cuts a booking down to a tool's wait for the start. Returns whether any of it is left. */
static bool cut_to_wait(const Roster *roster, const StoredWork *work, Booking *booking)
{
    const Need *need = need_of(work->needs, booking);

    booking->time.from = max64(booking->time.from, work->set_up_at);
    return need != NULL && need >= work->needs->tools && work->set_up_at != NO_TIME &&
           booking->time.from < booking->time.to && has_room(roster, booking);
}

void judge_bookings(Roster *roster, const StoredWork *work, Bookings *bookings, Verdict *verdict)
{
    int kept = 0;

    for (int i = 0; i < bookings->count; i++) {
        Booking booking = bookings->list[i];

        if (work->goes_on_with_setup && booking.activity == ACTIVITY_SETUP &&
            !cut_to_wait(roster, work, &booking))
            continue;
        verdict->resource = booking.resource;
        verdict->contradiction = judge_booking(roster, work, &booking);
        if (verdict->contradiction != FITS)
            return;
        /* The log is what gives the timelines their room. */
        roster_note(roster, roster->count, booking);
        roster_take(roster, &booking);
        bookings->list[kept++] = booking;
    }
    bookings->count = kept;
    for (int i = 0; work->needs != NULL && i < count_needs(work->needs); i++) {
        for (Activity a = 0; a < ACTIVITY_COUNT; a++) {
            if (!is_met(work, &work->needs->operators[i], a, *bookings))
                verdict->contradiction = NEEDS_CHANGED;
        }
    }
}
