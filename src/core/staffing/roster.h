/*
 * The operators' and tools' timelines while a plan is being made, and a log of its bookings. What
 * is tried is only written into the log, and is dropped by cutting the log back. It counts once it
 * has been taken from the timelines.
 */
#ifndef DFJSP_CORE_ROSTER_H
#define DFJSP_CORE_ROSTER_H

#include "core/model/needs.h"

/* A run of the log. */
typedef struct Entries {
    int first;
    int count;
} Entries;

/* An operator at work on the phase that is being staffed. */
typedef struct Seat {
    const Need *need;
    ResourceIx resource;
    Amount amount;
    Time leaves;
} Seat;

typedef struct Roster {
    Host *host; /* NULL while the room is fixed */
    const Supplies *supplies;
    Timeline *timelines;
    Step *steps;
    size_t steps_used;
    Booking *log;
    int count;
    int room;
    Seat *seats;
    SkillIx lacking; /* what the last work that had to wait was waiting for */
    int64_t effort;
} Roster;

/* One phase's request, or for tools one operation's. */
typedef struct Call {
    const Needs *needs;
    const Calendar *calendar; /* when the machine works */
    Bookings previous;
    int since;           /* from here on, the log is of this operation */
    ResourceIx reported; /* who is known to be doing it, or NONE */
    bool unbroken;       /* the machining must not pause */
} Call;

Roster roster_new(Host *host, const Supplies *supplies);

/* Only the calling thread allocates, so a search fixes the room. Work past it is not placed. */
void roster_fix_room(Roster *roster, int room);

/* Back to the supplies' own timelines. */
void roster_clear(Roster *roster);

/* Whether the log has room for so many more. It may move. */
bool roster_has_room(Roster *roster, int more);

/* Joins a booking to one since `since` that it continues, or adds it. False if the log is full. */
bool roster_note(Roster *roster, int since, Booking booking);

/* Copies bookings to the end of the log, which must have room for them. */
Entries roster_copy(Roster *roster, const Booking *bookings, int count);

void roster_take(Roster *roster, const Booking *booking);
void roster_give_back(Roster *roster, const Booking *booking);

static inline Entries roster_since(const Roster *roster, int first)
{
    return (Entries){first, roster->count - first};
}

#define FOR_ENTRIES(booking, roster, entries)                                                      \
    for (Booking *booking = (roster)->log + (entries).first;                                       \
         (booking) < (roster)->log + (entries).first + (entries).count; (booking)++)

static inline void roster_take_all(Roster *roster, Entries entries)
{
    FOR_ENTRIES (booking, roster, entries)
        roster_take(roster, booking);
}

/* A span of the resource's working time, on its own clock. */
static inline Span supply_clock(const Supply *supply, Span time)
{
    Work from = calendar_work(supply->calendar, time.from);

    return (Span){from, from + (time.to - time.from)};
}

#endif
