#include "core/staffing/roster.h"

#define FIRST_ROOM 256
#define MOST_BOOKINGS 100000000

/* A booking can join only the last ones: those of the same crew's last stretch. */
#define MOST_LOOKED_BACK 16

/* What a timeline starts with, so that a few bookings do not make it grow. */
#define FIRST_STEPS 8

/*
 * A booking adds at most two steps, and a timeline's capacity doubles. So all the lists that a
 * timeline has had take less than four times its most steps.
 */
static void make_room(Roster *roster, int room)
{
    Booking *log = NEW_UNSET(roster->host, Booking, room);
    size_t steps = 2 * (size_t)room;

    for (ResourceIx r = 0; r < roster->supplies->count; r++)
        steps += (size_t)roster->supplies->list[r].timeline.count + FIRST_STEPS;
    if (roster->count > 0)
        COPY(log, roster->log, roster->count);
    roster->log = log;
    roster->room = room;
    roster->steps = NEW_UNSET(roster->host, Step, 4 * steps);
    roster->steps_used = 0;
}

Roster roster_new(Host *host, const Supplies *supplies)
{
    Roster roster = {.host = host,
                     .supplies = supplies,
                     .timelines = NEW_UNSET(host, Timeline, supplies->count),
                     .seats = NEW_UNSET(host, Seat, supplies->memberships),
                     .lacking = NONE};

    make_room(&roster, FIRST_ROOM);
    roster_clear(&roster);
    return roster;
}

void roster_fix_room(Roster *roster, int room)
{
    if (room > roster->room)
        make_room(roster, room);
    roster->host = NULL;
}

/* A timeline shares the supply's steps until it is first changed. */
void roster_clear(Roster *roster)
{
    for (ResourceIx r = 0; r < roster->supplies->count; r++) {
        roster->timelines[r] = roster->supplies->list[r].timeline;
        roster->timelines[r].capacity = 0;
    }
    roster->steps_used = 0;
    roster->count = 0;
    roster->effort += roster->supplies->count;
}

bool roster_has_room(Roster *roster, int more)
{
    int wanted = roster->count + more;

    if (wanted > roster->room && roster->host != NULL && wanted < MOST_BOOKINGS)
        make_room(roster, 2 * wanted);
    return wanted <= roster->room;
}

bool roster_note(Roster *roster, int since, Booking booking)
{
    for (int i = roster->count - 1; i >= max_int(since, roster->count - MOST_LOOKED_BACK); i--) {
        Booking *earlier = &roster->log[i];

        if (earlier->time.to == booking.time.from && is_same_service(earlier, &booking)) {
            earlier->time.to = booking.time.to;
            return true;
        }
    }
    if (roster->count == roster->room && !roster_has_room(roster, 1))
        return false;
    roster->log[roster->count++] = booking;
    return true;
}

Entries roster_copy(Roster *roster, const Booking *bookings, int count)
{
    Entries entries = {roster->count, count};

    if (count > 0)
        memmove(&roster->log[roster->count], bookings, sizeof(Booking) * (size_t)count);
    roster->count += count;
    return entries;
}

static void change_room(Roster *roster, const Booking *booking, Amount amount)
{
    Timeline *timeline = &roster->timelines[booking->resource];

    if (timeline->count + SPARE_STEPS > timeline->capacity) {
        Step *steps = &roster->steps[roster->steps_used];

        COPY(steps, timeline->steps, timeline->count + 1);
        timeline->steps = steps;
        timeline->capacity = max_int(2 * timeline->capacity, timeline->count + FIRST_STEPS);
        roster->steps_used += (size_t)timeline->capacity;
    }
    timeline_add(timeline, supply_clock(&roster->supplies->list[booking->resource], booking->time),
                 amount);
    roster->effort += 6;
}

void roster_take(Roster *roster, const Booking *booking)
{
    change_room(roster, booking, -booking->amount);
}

void roster_give_back(Roster *roster, const Booking *booking)
{
    change_room(roster, booking, booking->amount);
}
