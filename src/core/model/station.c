#include "core/model/station.h"

static WorkingSpan stretch_from(const Station *station, Work work)
{
    return calendar_span_from(station->calendar, calendar_start(station->calendar, work));
}

/* The stretch past the written-out calendar has no end, and the station is closed in it. */
Work station_earliest_unbroken(const Station *station, Work ready, Work free, Duration setup,
                               Duration duration)
{
    for (;;) {
        Work start = station_earliest(station, ready, free, setup, duration);
        WorkingSpan stretch = stretch_from(station, start);

        if (stretch.to - stretch.from >= duration)
            return start;
        ready = stretch.to + stretch.lead;
    }
}

Work station_latest_unbroken(const Station *station, Work start, Duration setup, Duration duration)
{
    for (;;) {
        start = station_latest(station, start, setup, duration);
        WorkingSpan stretch = stretch_from(station, start);

        if (stretch.to - stretch.from >= duration || start < station->free)
            return start;
        start = stretch.to + stretch.lead - duration;
    }
}
