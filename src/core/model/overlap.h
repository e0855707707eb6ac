/*
 * A step that starts on the first pieces of the one before it. The receiver may start once the
 * first batch has arrived, and late enough that its work on the last batch comes after the arrival
 * of all. Both are counted back from the sender's end, each on its own clock, so a pause for
 * operators that no clock shows makes the receiver later than it need be, and never earlier.
 */
#ifndef DFJSP_CORE_OVERLAP_H
#define DFJSP_CORE_OVERLAP_H

#include "core/model/calendar.h"

/* The rest of an option, in a problem that has overlap. */
typedef struct Overlap {
    const Calendar *clock; /* when its machining can advance */
    Duration rest;         /* as a sender: its work after the first batch */
    Duration lead;         /* as a receiver: its work before the last batch */
    Time release;          /* as the receiver of work that has started; else NO_TIME */
    bool has_batch;        /* it was made before this work goes on, and goes as that does */
} Overlap;

/* Nothing can be counted back from where the clock is not written out, so there is no overlap. */
static inline bool is_past_clock(const Overlap *overlap, Work work)
{
    return overlap->clock != NULL && work >= overlap->clock->total;
}

/* When the first batch leaves a sender that ends at `end`. */
static inline Time overlap_sent(const Overlap *sender, Time end)
{
    if (sender->rest == 0 || is_past_clock(sender, calendar_work(sender->clock, end - 1)))
        return end;
    Work done = calendar_work(sender->clock, end) - sender->rest;
    return sender->has_batch ? calendar_start(sender->clock, done)
                             : calendar_end(sender->clock, done - 1, 1);
}

/* The earliest start that does not run dry, if the last piece arrives at `arrival`. */
static inline Time overlap_fed(const Overlap *receiver, Time arrival)
{
    Work work = calendar_work(receiver->clock, arrival);

    return is_past_clock(receiver, work) ? arrival
                                         : calendar_start(receiver->clock, work - receiver->lead);
}

/* The inverse of overlap_sent(): the latest end that has the batch leave by `time`. */
static inline Time overlap_end_to_send(const Overlap *sender, Time time)
{
    Work end =
        calendar_work(sender->clock, time + sender->has_batch) - sender->has_batch + sender->rest;

    return sender->rest == 0 || is_past_clock(sender, end) ? time
                                                           : calendar_start(sender->clock, end);
}

/* The inverse of overlap_fed(). */
static inline Time overlap_arrival_to_feed(const Overlap *receiver, Time start)
{
    Work work = calendar_work(receiver->clock, start + 1) - 1 + receiver->lead;

    return is_past_clock(receiver, work) ? start : calendar_start(receiver->clock, work);
}

#endif
