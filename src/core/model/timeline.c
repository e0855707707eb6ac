#include "core/model/timeline.h"

Timeline timeline_new(Host *host, Amount capacity, int changes)
{
    int steps = 2 * changes + 1 + SPARE_STEPS;
    Timeline timeline = {NEW_UNSET(host, Step, steps), 1, steps};

    timeline.steps[0] = (Step){NO_TIME, capacity};
    timeline.steps[1] = (Step){FOREVER, 0};
    return timeline;
}

/* Makes the steps from `at` on begin `by` places later. */
static void shift_steps(Timeline *timeline, int at, int by)
{
    Step *steps = timeline->steps;

    if (by != 0)
        memmove(&steps[at + by], &steps[at], sizeof(Step) * (size_t)(timeline->count + 1 - at));
    timeline->count += by;
}

void timeline_add(Timeline *timeline, Span span, Amount amount)
{
    Step *steps = timeline->steps;
    int first = (int)(timeline_at(timeline, span.from) - steps), end = first + 1;

    while (steps[end].from < span.to)
        end++;
    /* At each edge a step is cut in two, or joins its neighbour, or stays. */
    if (steps[end].from > span.to) {
        shift_steps(timeline, end, 1);
        steps[end] = (Step){span.to, steps[end - 1].room};
    } else if (end < timeline->count && steps[end].room == steps[end - 1].room + amount) {
        shift_steps(timeline, end + 1, -1);
    }
    for (int i = first; i < end; i++)
        steps[i].room += amount;
    if (steps[first].from < span.from) {
        shift_steps(timeline, first, 1);
        steps[first].room -= amount;
        steps[first + 1].from = span.from;
    } else if (first > 0 && steps[first - 1].room == steps[first].room) {
        shift_steps(timeline, first + 1, -1);
    }
}
