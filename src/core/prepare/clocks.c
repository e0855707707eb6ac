#include "core/prepare/clocks.h"

#include "core/prepare/begun.h"
#include "core/prepare/senders.h"

/* Each takes as much memory as a calendar. Further needs make do with their machine's clock. */
#define MOST_CLOCKS 200

typedef struct Clock {
    NeedsIx needs;
    const Calendar *calendar;
    Duration longest; /* of its stretches */
} Clock;

typedef struct Clocks {
    Clock list[MOST_CLOCKS];
    int count;
    Duration *longest; /* by timetable: of its stretches */
} Clocks;

/* Shifts that work for a whole week never stop, wherever they cease to be written out. */
static Duration length_from_now(const Draft *draft, Span time)
{
    Duration length = time.to - max64(time.from, 0);

    return length >= 7 * ONE_DAY && time.to >= draft->shop->calendar_span.to ? FOREVER : length;
}

static Duration longest_span(const Draft *draft, Spans spans)
{
    Duration longest = 0;

    for (int i = 0; i < spans.count; i++)
        longest = max64(longest, length_from_now(draft, spans.spans[i]));
    return longest;
}

/* The shifts count without their holidays too, for they come again after those. */
static Duration longest_of_timetable(const Draft *draft, const Timetable *timetable)
{
    return max64(
        longest_span(draft, timetable_spans(draft->host, timetable)),
        longest_span(draft, spans_union(draft->host, timetable->shifts, (Spans){NULL, 0})));
}

static Duration longest_of_calendar(const Draft *draft, const Calendar *calendar)
{
    Duration longest = 0;

    for (WorkingSpan span = calendar_span_from(calendar, 0); span.from < NEVER;
         span = calendar_span_from(calendar, span.to))
        longest = max64(longest, length_from_now(draft, (Span){span.from, span.to}));
    return longest;
}

static const Clock *find_clock(const Clocks *clocks, NeedsIx needs)
{
    for (int i = 0; needs != NO_NEEDS && i < clocks->count; i++) {
        if (clocks->list[i].needs == needs)
            return &clocks->list[i];
    }
    return NULL;
}

static Clocks *clocks_new(const Draft *draft)
{
    Clocks *clocks = NEW(draft->host, Clocks, 1);

    clocks->longest = NEW_UNSET(draft->host, Duration, draft->shop->timetable_count);
    for (int i = 0; i < draft->shop->timetable_count; i++)
        clocks->longest[i] = longest_of_timetable(draft, &draft->shop->timetables[i]);
    return clocks;
}

static void add_clock(Draft *draft, OperationIx o, MachineIx machine)
{
    Clocks *clocks = draft->clocks;
    NeedsIx needs = catalogue_find(draft->catalogue, o, machine);

    if (needs == NO_NEEDS || !draft->catalogue->needs[needs]->attended[ACTIVITY_MACHINING] ||
        clocks->count == MOST_CLOCKS || find_clock(clocks, needs) != NULL)
        return;
    const Calendar *calendar =
        attended_calendar(draft, o, machine, ACTIVITY_MACHINING, FOREVER, (Spans){NULL, 0});

    clocks->list[clocks->count++] = (Clock){needs, calendar, longest_of_calendar(draft, calendar)};
}

void find_clocks(Draft *draft)
{
    for (OperationIx o = 0; o < draft->shop->operation_count; o++) {
        const Operation *operation = &draft->shop->operations[o];

        host_poll_at(draft->host, o);
        if (!is_open(draft, machining_of(o)) ||
            !(operation->unbroken || sends_ahead(draft, o) || receives(draft, o)))
            continue;
        if (draft->clocks == NULL)
            draft->clocks = clocks_new(draft);
        for (int i = 0; draft->catalogue != NULL && i < operation->choice_count; i++)
            add_clock(draft, o, operation->choices[i].machine);
    }
}

const Calendar *option_clock(const Draft *draft, const Option *option)
{
    const Clock *clock = option->duration > 0 ? find_clock(draft->clocks, option->needs) : NULL;

    return clock != NULL ? clock->calendar : draft->stations[option->station].calendar;
}

bool has_long_stretch(const Draft *draft, const Option *option)
{
    const Clock *clock = find_clock(draft->clocks, option->needs);
    int timetable = draft->shop->machines[option->station].timetable;

    if (clock != NULL)
        return clock->longest >= option->duration;
    return timetable == NONE || draft->clocks->longest[timetable] >= option->duration;
}
