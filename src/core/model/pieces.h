/* Pieces, and the time that they take. */
#ifndef DFJSP_CORE_PIECES_H
#define DFJSP_CORE_PIECES_H

#include "core/base/types.h"

typedef int64_t Pieces; /* in billionths, for some shops count metres or kilograms */

#define ONE_PIECE ((Pieces)1000000000)

/* As for any duration. Longer machining is not planned. */
#define LONGEST_MACHINING (3650 * ONE_DAY)

/* A part of an operation's machining, which takes as large a part of its time on any machine. */
typedef struct Share {
    int64_t part;
    int64_t whole;
} Share;

/* Rounded up, and at most LONGEST_MACHINING. Of a whole of no length, the part is in seconds. */
Duration share_time(Share share, Duration machining);

/* Of the whole quantity, from microseconds. Past LONGEST_MACHINING it is not exact. */
Duration machining_time(int64_t duration, int64_t per_piece, Pieces quantity);

#endif
