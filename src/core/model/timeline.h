/* How much of one resource is free, as a step function on the resource's own clock. */
#ifndef DFJSP_CORE_TIMELINE_H
#define DFJSP_CORE_TIMELINE_H

#include "core/base/host.h"
#include "core/model/booking.h"

/* It lasts until the next one. */
typedef struct Step {
    Work from;
    Amount room;
} Step;

/* Neighbours differ in room. The first step is from NO_TIME, and `steps[count]` from FOREVER. */
typedef struct Timeline {
    Step *steps;
    int count;
    int capacity;
} Timeline;

/* What one change can add, and the step that closes the list. */
#define SPARE_STEPS 3

/* With all of the capacity free, and steps to spare for so many changes. */
Timeline timeline_new(Host *host, Amount capacity, int changes);

/* Adds to the room in a span. There must be SPARE_STEPS more than `count` to do it in. */
void timeline_add(Timeline *timeline, Span span, Amount amount);

/* Most work is booked near the end, so the search goes back from there in growing strides. */
static inline const Step *timeline_at(const Timeline *timeline, Work at)
{
    const Step *low = &timeline->steps[timeline->count - 1];
    int count = 1;

    for (int stride = 1; low->from > at; stride *= 4) {
        count = min_int(stride, (int)(low - timeline->steps));
        low -= count;
    }
    for (; count > 1; count -= count / 2)
        low += low[count / 2].from <= at ? count / 2 : 0;
    return low;
}

/* The least room in a span. It stops looking once that is below `wanted`. */
static inline Amount timeline_room(const Timeline *timeline, Span span, Amount wanted)
{
    const Step *step = timeline_at(timeline, span.from);
    Amount room = step->room;

    while (room >= wanted && (++step)->from < span.to)
        room = min64(room, step->room);
    return room;
}

/* The first start from which there is room for so long, or FOREVER. It gives up at `limit`. */
static inline Work timeline_earliest(const Timeline *timeline, Work from, Duration length,
                                     Amount amount, Work limit)
{
    for (const Step *step = timeline_at(timeline, from);; step++) {
        if (step->room < amount) {
            if ((from = step[1].from) >= limit)
                return from;
        } else if (step[1].from >= from + length) {
            return from;
        }
    }
}

/* When the last lack of room in a span is over, or NO_TIME if it has none. */
static inline Work timeline_lack_until(const Timeline *timeline, Span span, Amount amount)
{
    Work until = NO_TIME;

    for (const Step *step = timeline_at(timeline, span.from);
         step->from < span.to || (step->from == until && until < FOREVER); step++)
        until = step->room < amount ? step[1].from : until;
    return until;
}

#endif
