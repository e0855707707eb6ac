#include "core/timing/order.h"

#include "core/base/sort.h"

static void sort_levels(Decoder *decoder, ShopPlan *plan, const int64_t *keys)
{
    const TaskIx *starts = decoder->problem->level_starts;

    for (Level level = 0; level < LEVEL_COUNT; level++)
        sort_by_key(plan->order + starts[level], starts[level + 1] - starts[level], keys,
                    decoder->spare);
    decoder->effort += 4 * (int64_t)decoder->problem->task_count;
}

void order_by_start(Decoder *decoder, ShopPlan *plan)
{
    for (TaskIx t = 0; t < decoder->problem->task_count; t++)
        decoder->keys[t] = start_key(&decoder->slots[t]);
    sort_levels(decoder, plan, decoder->keys);
}

/* The task of the same level that comes next on the station, or NONE. */
static TaskIx next_of_level(const Slot *slots, TaskIx t, TaskIx first, TaskIx end)
{
    do
        t = slots[t].next;
    while (t != NONE && (t < first || t >= end));
    return t;
}

void order_as_booked(Decoder *decoder, ShopPlan *plan)
{
    const Problem *problem = decoder->problem;
    int count = problem->task_count;

    if (!has_needs(problem)) {
        order_by_start(decoder, plan);
        return;
    }
    int64_t *keys = decoder->staff.keys;
    for (int i = 0; i < count; i++)
        keys[plan->order[i]] = (int64_t)i * count;
    order_by_start(decoder, plan);
    for (int i = count - 1; i >= 0; i--) {
        TaskIx t = plan->order[i];
        const Task *task = &problem->tasks[t];
        Level level = level_of(problem, t);
        TaskIx end = problem->level_starts[level + 1];
        TaskIx next = next_of_level(decoder->slots, t, problem->level_starts[level], end);

        if (next != NONE && order_decides(problem, plan->choice[t], end == count))
            keys[t] = min64(keys[t], keys[next] - 1);
        for (const Link *link = task->afters; link < task->afters + task->after_count; link++)
            keys[t] = link->task < end ? min64(keys[t], keys[link->task] - 1) : keys[t];
    }
    sort_levels(decoder, plan, keys);
}

void turn_keys(Decoder *decoder, const ShopPlan *plan, int from, int to, int64_t *keys)
{
    TaskIx *by_start = decoder->staff.by_start;
    int64_t key = NO_TIME;

    for (int i = from; i < to; i++) {
        TaskIx t = by_start[i] = plan->order[i];

        keys[t] = start_key(&decoder->slots[t]);
    }
    sort_again(by_start + from, to - from, keys, decoder->spare);
    for (int i = from; i < to; i++)
        keys[plan->order[i]] = key = max64(start_key(&decoder->slots[by_start[i]]), key + 1);
    decoder->effort += 4 * (int64_t)(to - from);
}

void order_by_keys(Decoder *decoder, ShopPlan *plan, int64_t *keys)
{
    const Problem *problem = decoder->problem;

    for (Level level = 0; level < LEVEL_COUNT; level++) {
        TaskIx first = problem->level_starts[level];

        for (TaskIx t = first; t < problem->level_starts[level + 1]; t++) {
            const Task *task = &problem->tasks[t];

            for (int i = 0; i < task->before_count; i++) {
                if (task->befores[i].task >= first)
                    keys[t] = max64(keys[t], keys[task->befores[i].task]);
            }
            plan->order[t] = t;
        }
    }
    sort_levels(decoder, plan, keys);
}
