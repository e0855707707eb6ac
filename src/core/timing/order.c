/* Puts a plan into an order, level by level. */
#include "core/base/sort.h"
#include "core/timing/decoder.h"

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
