/* The previous work lists, and what it costs to disturb each entry. */
#include "core/base/sort.h"
#include "core/base/tuning.h"
#include "core/prepare/draft.h"

static float reshuffle_price(Time start)
{
    double days = (double)start / ONE_DAY;

    return (float)(days < 1 ? 1 : FAR_OFF_PRICE + SECOND_DAY_PRICE / (days * days));
}

void place_in_lists(Draft *draft)
{
    Problem *problem = &draft->situation->problem;
    int count = draft->shop->operation_count;

    for (Task *task = problem->tasks; task < problem->tasks + problem->task_count; task++) {
        task->list_place = NONE;
        if (task->previous_start != NO_TIME)
            task->reshuffle_price =
                reshuffle_price(task->previous_start) * (task->fitting ? (float)FITTING_PRICE : 1);
    }
    if (!problem->has_previous)
        return;

    int64_t *keys = NEW_UNSET(draft->host, int64_t, count);
    for (OperationIx o = 0; o < count; o++) {
        Row previous = previous_row(draft, o);

        keys[o] = span_key((Span){previous.start, previous.machine_end});
    }
    const OperationIx *order = sorted_indices(draft->host, count, keys);
    for (int i = 0, place = 0; i < count; i++) {
        TaskIx t = draft->standings[order[i]].machining;

        place += i > 0 && keys[order[i]] != keys[order[i - 1]];
        if (t != NONE && keys[order[i]] != NO_TIME)
            problem->tasks[t].list_place = place;
    }
}
