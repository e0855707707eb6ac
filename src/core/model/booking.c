#include "core/model/booking.h"

#include <stdlib.h>

static int compare_bookings(const void *first, const void *second)
{
    const Booking *a = first, *b = second;

    if (a->activity != b->activity)
        return a->activity < b->activity ? -1 : 1;
    if (a->time.from != b->time.from)
        return a->time.from < b->time.from ? -1 : 1;
    return a->skill != b->skill ? a->skill - b->skill : a->resource - b->resource;
}

void bookings_sort(Bookings bookings)
{
    if (bookings.count > 1)
        qsort(bookings.list, (size_t)bookings.count, sizeof(Booking), compare_bookings);
}

bool bookings_equal(Bookings a, Bookings b)
{
    for (int i = 0; a.count == b.count && i < a.count; i++) {
        if (!is_same_service(&a.list[i], &b.list[i]) ||
            a.list[i].time.from != b.list[i].time.from || a.list[i].time.to != b.list[i].time.to)
            return false;
    }
    return a.count == b.count;
}
