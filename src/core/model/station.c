#include "core/model/station.h"

Work station_earliest_unbroken(const Station *station, Work ready, Work free, Duration setup,
                               Duration duration)
{
    for (;;) {
        Work start = station_earliest(station, ready, free, setup, duration);

        ready = calendar_unbroken_from(station->calendar, start, duration);
        if (ready == start)
            return start;
    }
}

Work station_latest_unbroken(const Station *station, Work start, Duration setup, Duration duration)
{
    for (;;) {
        Work latest = station_latest(station, start, setup, duration);

        start = calendar_unbroken_until(station->calendar, latest, duration);
        if (start == latest)
            return start;
    }
}
