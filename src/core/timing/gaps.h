/*
 * The free time of one station, between the tasks that are booked on it. In gaps_fit(), calendars,
 * breakdowns, setups and higher classes decide when work can start. staff.c adds people and tools.
 */
#ifndef DFJSP_CORE_GAPS_H
#define DFJSP_CORE_GAPS_H

#include "core/model/problem.h"

/* It ends where the next task's own setup begins, so that task's change of family lies inside it.
 */
typedef struct Gap {
    Work from;
    Work to;
    Kind kind_before;
    Kind kind_after;
    TaskIx task_before;
    TaskIx task_after;
} Gap;

/* In order of time. The last one never ends. */
typedef struct Gaps {
    Gap *list;
    int count;
    int capacity;
} Gaps;

typedef struct Fit {
    Work start;
    Work end;
    Duration setup;
    int gap;
} Fit;

/* A task that fits none of this many gaps goes to the end, which keeps decoding near linear. */
#define MOST_GAPS_TRIED 400

static inline int gaps_first_reaching(const Gaps *gaps, Work end)
{
    int low = 0, high = gaps->count - 1;

    if (high == 0 || gaps->list[high - 1].to < end)
        return high;
    while (high - low > 0) {
        int middle = (low + high) / 2;
        bool reaches = gaps->list[middle].to >= end;

        high = reaches ? middle : high;
        low = reaches ? low : middle + 1;
    }
    return low;
}

/*
 * The next task must keep its start. Nor may its setup shrink so much that it could now start
 * sooner, for it would be left waiting for no reason.
 */
static inline bool gap_allows(const Gap *gap, const Station *station, const Option *option,
                              Work start, Duration setup)
{
    if (start + option->duration > gap->to)
        return false;
    Duration next_setup = setup_time(&station->setups, option->kind, gap->kind_after);
    Duration saved = setup_time(&station->setups, gap->kind_before, gap->kind_after) - next_setup;

    return station_earliest(station, gap->to, start + option->duration, next_setup, 0) == gap->to &&
           saved <= (station->stops.count > 0 ? 0 : setup + option->duration);
}

/*
 * The earliest start at or after `ready` that delays nothing booked. `free` and `kind` describe a
 * task that is not booked, but that this one has to follow; `free` is NO_TIME where there is none.
 */
static SPECIALISED Fit gaps_fit(const Gaps *gaps, const Station *station, const Option *option,
                                Work ready, Work free, Kind kind)
{
    Duration duration = option->duration;
    int last = gaps->count - 1;
    int first = gaps_first_reaching(gaps, max64(ready, free) + duration);

    for (int i = first;; i = i - first < MOST_GAPS_TRIED ? i + 1 : last) {
        const Gap *gap = &gaps->list[i];

        if (gap->to - gap->from < duration)
            continue;
        bool follows = free > gap->from || (free == gap->from && gap->task_before == NONE);
        Duration setup = option_setup(station, follows ? kind : gap->kind_before, option);
        Work start = option_earliest(station, option, ready, follows ? free : gap->from, setup);

        if (i == last || gap_allows(gap, station, option, start, setup))
            return (Fit){start, start + duration, setup, i};
    }
}

#endif
