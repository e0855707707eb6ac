/*
 * A machine, fitter or subcontractor as the search sees it. All times are on the station's own
 * clock. A setup lies directly before its work, and no stop may fall into either.
 */
#ifndef DFJSP_CORE_STATION_H
#define DFJSP_CORE_STATION_H

#include "core/model/calendar.h"
#include "core/model/setups.h"
#include "core/model/spans.h"

typedef struct Station {
    const Calendar *calendar;
    Spans stops;       /* breakdowns that have an end */
    Work free;         /* now, or the end of started work */
    Work closes;       /* no work ends later */
    Duration shortest; /* of the tasks that it can do: no shorter gap is of use */
    Kind kind;         /* of what it ran last */
    bool shared;       /* takes any number of operations at once */
    bool final;        /* it closes for good, not just where the written-out calendar ends */
    Setups setups;
} Station;

/* The earliest start at or after `ready`, on a station that can be set up from `free`. */
static inline Work station_earliest(const Station *station, Work ready, Work free, Duration setup,
                                    Duration duration)
{
    Work start = max64(ready, free + setup);
    const Spans stops = station->stops;

    if (stops.count == 0)
        return start;
    for (int i = spans_after(stops, start - setup);
         i < stops.count && stops.spans[i].from < start + max64(duration, 1); i++)
        start = max64(start, stops.spans[i].to + setup);
    return start;
}

/* The latest start at or before `start`. */
static inline Work station_latest(const Station *station, Work start, Duration setup,
                                  Duration duration)
{
    const Spans stops = station->stops;
    Duration length = max64(duration, 1);

    start = min64(start, station->closes - length);
    if (stops.count == 0)
        return start;
    for (int i = min_int(spans_after(stops, start + length), stops.count - 1);
         i >= 0 && stops.spans[i].to > start - setup; i--)
        start = min64(start, stops.spans[i].from - length);
    return start;
}

/* These two are the same for work that must fit in one stretch of working time. */
Work station_earliest_unbroken(const Station *station, Work ready, Work free, Duration setup,
                               Duration duration);
Work station_latest_unbroken(const Station *station, Work start, Duration setup, Duration duration);

static inline bool station_is_open(const Station *station, Work start, Duration duration)
{
    return start + max64(duration, 1) <= station->closes;
}

/* The latest start of work that has to be over by `deadline`, stops aside. */
static inline Work station_start_for(const Station *station, Time deadline, Duration duration)
{
    return duration > 0 ? calendar_work(station->calendar, deadline) - duration
                        : calendar_work(station->calendar, deadline + 1) - 1;
}

#endif
