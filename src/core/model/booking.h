/* What a plan says of operators and tools. The values of the enum are stored. */
#ifndef DFJSP_CORE_BOOKING_H
#define DFJSP_CORE_BOOKING_H

#include "core/base/types.h"

typedef int64_t Amount; /* in billionths, so that three thirds fit into one */

#define ONE_WHOLE ((Amount)1000000000)

typedef enum Activity {
    ACTIVITY_SETUP,
    ACTIVITY_MACHINING,
    ACTIVITY_COUNT
} Activity;

/* An operator's stretch of real work, or a tool's hold. */
typedef struct Booking {
    Span time;
    Amount amount;
    ResourceIx resource;
    SkillIx skill;
    Activity activity;
} Booking;

typedef struct Bookings {
    Booking *list;
    int count;
} Bookings;

/*
 * People and tools go to whoever asks first, and that need not be who starts first. So the same
 * plan comes back only from the same order of asking. These are the keys of that order, less the
 * keys of the starts (see span_key()).
 */
typedef struct Turns {
    int64_t machining;
    int64_t fitting;
} Turns;

static inline bool is_same_service(const Booking *a, const Booking *b)
{
    return a->resource == b->resource && a->skill == b->skill && a->activity == b->activity &&
           a->amount == b->amount;
}

/* Into the order in which they are stored: by activity, and then by time. */
void bookings_sort(Bookings bookings);

/* Both must be sorted. */
bool bookings_equal(Bookings a, Bookings b);

#endif
