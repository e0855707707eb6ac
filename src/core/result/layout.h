/* A plan as it is stored: by operation, and without the search's terms. */
#ifndef DFJSP_CORE_LAYOUT_H
#define DFJSP_CORE_LAYOUT_H

#include "core/prepare/situation.h"

typedef struct Layout {
    Row *rows;
    Bookings *bookings; /* sorted. NULL where the shop has no needs */
    Turns *turns;       /* likewise */
} Layout;

static inline Layout layout_new(Host *host, const Shop *shop)
{
    int count = shop->operation_count;
    bool staffed = shop->staffings != NULL;

    return (Layout){NEW_UNSET(host, Row, count), staffed ? NEW(host, Bookings, count) : NULL,
                    staffed ? NEW(host, Turns, count) : NULL};
}

/*
 * Those of what has begun, and then the sorted `planned` ones. A hold that goes on is one booking.
 * A setup that has begun counts only if the row goes on with it.
 */
Bookings join_bookings(Host *host, const Situation *situation, OperationIx operation,
                       const Row *row, Bookings planned);

#endif
