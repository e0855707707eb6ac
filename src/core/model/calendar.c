#include "core/model/calendar.h"

#include "core/model/spans.h"

/* Enough slices that a lookup seldom steps past one stretch. */
#define SLICES_PER_STRETCH 8

static int64_t reading(const Stretch *stretch, bool of_work)
{
    return of_work ? stretch->work : stretch->time;
}

static Slices cut_slices(Host *host, const Stretch *stretches, int count, bool of_work)
{
    /* The first stretch is all that lies before the span; the second is the first real one. */
    Slices slices = {.origin = reading(&stretches[min_int(1, count - 1)], of_work) - 1};
    int64_t length = reading(&stretches[count - 1], of_work) - slices.origin;

    while (length >> slices.shift > (int64_t)SLICES_PER_STRETCH * count)
        slices.shift++;
    slices.last = length >> slices.shift;
    slices.stretch = NEW(host, int32_t, slices.last + 1);
    for (int32_t slice = 1, at = 0; slice <= slices.last; slice++) {
        int64_t begin = slices.origin + ((int64_t)slice << slices.shift);

        while (at + 1 < count && reading(&stretches[at + 1], of_work) <= begin)
            at++;
        slices.stretch[slice] = at;
    }
    return slices;
}

static Duration length_of(const Stretch *stretches, int32_t i)
{
    return i == 0 || stretches[i].time == NEVER ? FOREVER
                                                : stretches[i + 1].work - stretches[i].work;
}

/* Of the stretches between 0 and `last`, looking in the direction of `step`. */
static int32_t *find_longer(Host *host, const Stretch *stretches, int last, int step)
{
    int32_t *longer = NEW_UNSET(host, int32_t, last + 1);

    for (int32_t i = step > 0 ? last - 1 : 1; i > 0 && i < last; i -= step) {
        longer[i] = i + step;
        while (length_of(stretches, longer[i]) <= length_of(stretches, i))
            longer[i] = longer[longer[i]];
    }
    return longer;
}

static int32_t stretch_at(const Calendar *calendar, Work work)
{
    const Stretch *stretch = calendar_slice(calendar, &calendar->by_work, work);

    while (stretch[1].work <= work)
        stretch++;
    return (int32_t)(stretch - calendar->stretches);
}

Work calendar_unbroken_from(const Calendar *calendar, Work work, Duration duration)
{
    if (calendar == NULL)
        return work;
    int32_t i = stretch_at(calendar, work);

    if (work + duration <= calendar->stretches[i + 1].work)
        return work;
    for (i++; length_of(calendar->stretches, i) < duration;)
        i = calendar->later_longer[i];
    return calendar->stretches[i].work;
}

Work calendar_unbroken_until(const Calendar *calendar, Work work, Duration duration)
{
    if (calendar == NULL)
        return work;
    int32_t i = stretch_at(calendar, work);

    while (length_of(calendar->stretches, i) < duration)
        i = calendar->earlier_longer[i];
    return min64(work, calendar->stretches[i + 1].work - duration);
}

Spans timetable_spans(Host *host, const Timetable *timetable)
{
    const Spans none = {NULL, 0};
    Spans working = spans_minus(host, spans_union(host, timetable->shifts, none),
                                spans_union(host, timetable->holidays, none));

    return spans_union(host, working, timetable->overtime);
}

const Calendar *calendar_build(Host *host, const Timetable *timetable, Span span)
{
    return calendar_of_spans(host, timetable_spans(host, timetable), timetable->has_shifts, span);
}

const Calendar *calendar_of_spans(Host *host, Spans working, bool continues, Span span)
{
    Calendar *calendar = NEW(host, Calendar, 1);
    Stretch *stretches = NEW_UNSET(host, Stretch, working.count + 3);
    int count = 0;

    calendar->continues = continues;
    stretches[count++] = (Stretch){span.from - 1, -1};
    for (int i = 0; i < working.count; i++) {
        Time from = max64(working.spans[i].from, span.from);
        Time to = min64(working.spans[i].to, span.to);

        calendar->continues |= working.spans[i].to > span.to;
        if (from < to) {
            stretches[count++] = (Stretch){from, calendar->total};
            calendar->total += to - from;
        }
    }
    stretches[count] = (Stretch){NEVER, calendar->total};
    stretches[count + 1] = (Stretch){INT64_MAX, INT64_MAX};

    calendar->stretches = stretches;
    calendar->later_longer = find_longer(host, stretches, count, 1);
    calendar->earlier_longer = find_longer(host, stretches, count, -1);
    calendar->by_time = cut_slices(host, stretches, count, false);
    calendar->by_work = cut_slices(host, stretches, count, true);
    return calendar;
}
