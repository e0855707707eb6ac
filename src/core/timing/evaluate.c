#include "core/timing/evaluate.h"

#include "core/timing/postpone.h"

/* An operation is not begun unless it can be finished. Returns whether it barred any. */
static bool bar_unfinishable(Decoder *decoder)
{
    const Problem *problem = decoder->problem;
    bool any = false;

    for (TaskIx t = 0; t < problem->task_count; t++) {
        TaskIx machining = problem->tasks[t].machining;

        if (machining != NONE && decoder->slots[t].start >= NEVER &&
            decoder->slots[machining].start < NEVER)
            any = decoder->barred[machining] = true;
    }
    return any;
}

void evaluate(Decoder *decoder, ShopPlan *plan)
{
    do {
        decode_levels(decoder, plan, (Style){FILL_NONE, 0}, LEVEL_COUNT);
        postpone(decoder, plan);
        score_slots(decoder, plan);
    } while (plan->score.demands[DEMAND_UNPLACED] > 0 && bar_unfinishable(decoder));
    memset(decoder->barred, 0, sizeof(bool) * (size_t)decoder->problem->task_count);
}
