/* Whether the bookings of a stored plan still meet the needs, and can still be had. */
#ifndef DFJSP_CORE_STALE_BOOKINGS_H
#define DFJSP_CORE_STALE_BOOKINGS_H

#include "core/result/stale.h"
#include "core/staffing/roster.h"

/* Of a setup whose length the rows do not tell. */
#define ANY_LENGTH (-1)

/* An operation as the plan has it. */
typedef struct StoredWork {
    const Needs *needs; /* as they are now, or NULL */
    const Calendar *calendar;
    Span spans[ACTIVITY_COUNT];
    Duration lengths[ACTIVITY_COUNT];
    bool goes_on_with_setup;
    Time set_up_at;
} StoredWork;

/*
 * Takes the bookings from the roster, or gives the verdict its contradiction. Of a setup that has
 * begun it leaves only the tools' wait for the start, as the rest is booked with the work begun.
 */
void judge_bookings(Roster *roster, const StoredWork *work, Bookings *bookings, Verdict *verdict);

#endif
