/*
 * Working time. A calendar has a clock of its own (Work) that runs only while it works, so on that
 * clock an operation is a plain interval. Both conversions take constant time. NULL is the calendar
 * that works round the clock.
 *
 * Before the span that was written out, a calendar counts as always working. After it, work resumes
 * at NEVER, so that running out of calendar cannot pass for a plan.
 */
#ifndef DFJSP_CORE_CALENDAR_H
#define DFJSP_CORE_CALENDAR_H

#include "core/base/host.h"
#include "core/model/shop.h"

/* A stretch of working time. It lasts until the next one's `work`. */
typedef struct Stretch {
    Time time;
    Work work;
} Stretch;

/* For each equal slice of a clock, the stretch in which the slice begins. */
typedef struct Slices {
    int32_t *stretch;
    int64_t origin;
    int64_t last;
    int shift;
} Slices;

typedef struct Calendar {
    Stretch *stretches;
    int32_t
        *later_longer; /* by stretch: the nearest that is longer. The two outer ones are endless */
    int32_t *earlier_longer;
    Slices by_time;
    Slices by_work;
    Work total;     /* where the written-out working time ends */
    bool continues; /* there is more working time after that */
} Calendar;

Spans timetable_spans(Host *host, const Timetable *timetable);
const Calendar *calendar_build(Host *host, const Timetable *timetable, Span span);

/* `working` must come from spans_union(). */
const Calendar *calendar_of_spans(Host *host, Spans working, bool continues, Span span);

/* The nearest start of that much unbroken work: at or after `work`, and at or before it. */
Work calendar_unbroken_from(const Calendar *calendar, Work work, Duration duration);
Work calendar_unbroken_until(const Calendar *calendar, Work work, Duration duration);

static inline const Stretch *calendar_slice(const Calendar *calendar, const Slices *slices,
                                            int64_t at)
{
    int64_t slice = min64(max64(at - slices->origin, 0) >> slices->shift, slices->last);

    return &calendar->stretches[slices->stretch[slice]];
}

/* The calendar's own clock at `time`. */
static inline Work calendar_work(const Calendar *calendar, Time time)
{
    if (calendar == NULL)
        return time;
    const Stretch *stretch = calendar_slice(calendar, &calendar->by_time, time);
    while (stretch[1].time <= time)
        stretch++;
    return min64(stretch->work + (time - stretch->time), stretch[1].work);
}

/* Unbroken working time. Within it, the calendar's clock is `lead` ahead of the wall's. */
typedef struct WorkingSpan {
    Time from;
    Time to;
    Duration lead;
} WorkingSpan;

/* The rest of the stretch that `time` is in, or else the next stretch. */
static inline WorkingSpan calendar_span_from(const Calendar *calendar, Time time)
{
    if (calendar == NULL)
        return (WorkingSpan){time, FOREVER, 0};
    const Stretch *stretch = calendar_slice(calendar, &calendar->by_time, time);
    while (stretch[1].time <= time)
        stretch++;
    stretch += stretch->work + (time - stretch->time) >= stretch[1].work;
    return (WorkingSpan){max64(time, stretch->time),
                         stretch->time < NEVER ? stretch->time + (stretch[1].work - stretch->work)
                                               : FOREVER,
                         stretch->work - stretch->time};
}

/* The working instant at which the clock moves on from `work`: 08:00, not 17:00 the day before. */
static inline Time calendar_start(const Calendar *calendar, Work work)
{
    if (calendar == NULL)
        return work;
    const Stretch *stretch = calendar_slice(calendar, &calendar->by_work, work);
    while (stretch[1].work <= work)
        stretch++;
    return stretch->time + (work - stretch->work);
}

/* The last instant worked of `duration` seconds begun at `start`. */
static inline Time calendar_end(const Calendar *calendar, Work start, Duration duration)
{
    return duration > 0 ? calendar_start(calendar, start + duration - 1) + 1
                        : calendar_start(calendar, start);
}

/* Long enough for the weekly pattern to outweigh the hour at which it begins. */
#define FOUR_WEEKS (28 * ONE_DAY)

/* The share of the time from now on that is working time. */
static inline double calendar_open_share(const Calendar *calendar, Duration length)
{
    return (double)(calendar_work(calendar, length) - calendar_work(calendar, 0)) / (double)length;
}

#endif
