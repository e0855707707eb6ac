#include "core/result/layout.h"

Bookings join_bookings(Host *host, const Situation *situation, OperationIx operation,
                       const Row *row, Bookings planned)
{
    Bookings begun = situation->begun[operation];

    if (row->status != STATUS_RUNNING &&
        (row->setup_start == NO_TIME ||
         row->setup_start > situation->shop->operations[operation].setup_start))
        return planned;
    if (begun.count == 0 || planned.count == 0)
        return begun.count == 0 ? planned : begun;
    Bookings all = {NEW_UNSET(host, Booking, begun.count + planned.count), begun.count};

    COPY(all.list, begun.list, begun.count);
    for (const Booking *next = planned.list; next < planned.list + planned.count; next++) {
        Booking *before = all.list;

        while (before < all.list + begun.count &&
               !(before->time.to == next->time.from && is_same_service(before, next)))
            before++;
        if (before < all.list + begun.count)
            before->time.to = next->time.to;
        else
            all.list[all.count++] = *next;
    }
    bookings_sort(all);
    return all;
}
