#include "core/model/pieces.h"

#define MICROSECONDS 1000000

/*
 * a * b / c rounded up, or `most`. The product may overflow, so a double finds the quotient to
 * within one. The remainder is then small, and so exact even in arithmetic that wraps.
 */
static int64_t scale_up(int64_t a, int64_t b, int64_t c, int64_t most)
{
    double guess = (double)a * (double)b / (double)c;

    if (guess > (double)most + 1)
        return most;
    int64_t quotient = (int64_t)guess;
    int64_t remainder = (int64_t)((uint64_t)a * (uint64_t)b - (uint64_t)quotient * (uint64_t)c);

    return min64(quotient + remainder / c + (remainder % c > 0), most);
}

Duration share_time(Share share, Duration machining)
{
    machining = min64(machining, LONGEST_MACHINING);
    if (share.whole == 0)
        return min64(share.part, LONGEST_MACHINING);
    return share.part == share.whole
               ? machining
               : scale_up(machining, share.part, share.whole, LONGEST_MACHINING);
}

Duration machining_time(int64_t duration, int64_t per_piece, Pieces quantity)
{
    if (per_piece > 0)
        duration +=
            scale_up(per_piece, quantity, ONE_PIECE, (LONGEST_MACHINING + 1) * MICROSECONDS);
    return (duration + MICROSECONDS - 1) / MICROSECONDS;
}
