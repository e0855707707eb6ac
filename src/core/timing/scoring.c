#include "core/timing/scoring.h"

static void score_task(Score *score, const Task *task, const Slot *slot, OptionIx choice)
{
    bool reassigned = is_reassigned(task, choice);
    bool moved = task->previous_start != NO_TIME && slot->start != task->previous_start;

    score->objectives[MAKESPAN] = max64(score->objectives[MAKESPAN], slot->end + task->wait);
    score->flow += task->ends_job ? slot->end + task->wait : 0;
    if (task->fitting) {
        score->refitted += reassigned + moved;
        return;
    }
    score->reassigned += reassigned;
    if (moved) {
        score->moved++;
        score->objectives[INSTABILITY] += distance64(slot->start, task->previous_start);
    }
    score->demands[DEMAND_BROKEN_PINS] +=
        task->pinned_option != NONE && choice != task->pinned_option;
    score->demands[DEMAND_LOST_SETUPS] += task->is_next && slot->previous != NONE;
    if (task->pinned_start != NO_TIME) {
        score->demands[DEMAND_BROKEN_PINS] += slot->start != task->pinned_start;
        score->demands[DEMAND_PIN_DELAY] += slot->start - max64(task->pinned_start, 0);
    }
}

static double list_reshuffling(Decoder *decoder, const ShopPlan *plan, TaskIx head, bool priced)
{
    ListReading list = {.ends = decoder->run_ends};

    for (TaskIx t = head; t != NONE; t = decoder->slots[t].next) {
        const Task *task = &decoder->problem->tasks[t];

        if (is_on_its_list(task, plan->choice[t]))
            list_read(&list, task->list_place, priced ? task->reshuffle_price : 1);
    }
    return list_loss(&list);
}

/* Another fitter has its price too, but is no reshuffling of the operation. */
static double sum_reshuffling(Decoder *decoder, const ShopPlan *plan, bool priced)
{
    const Problem *problem = decoder->problem;
    double sum = 0;

    for (TaskIx t = 0; problem->has_previous && t < problem->task_count; t++) {
        const Task *task = &problem->tasks[t];

        if (!is_placed(decoder, t))
            continue;
        if (is_reassigned(task, plan->choice[t]))
            sum += priced ? task->reshuffle_price : (float)!task->fitting;
        if (decoder->slots[t].previous == NONE)
            sum += list_reshuffling(decoder, plan, t, priced);
    }
    decoder->effort += 2 * (int64_t)problem->task_count;
    return sum;
}

int count_reshuffled(Decoder *decoder, const ShopPlan *plan)
{
    return (int)sum_reshuffling(decoder, plan, false);
}

void score_slots(Decoder *decoder, ShopPlan *plan)
{
    const Problem *problem = decoder->problem;
    const Slot *slots = decoder->slots;
    Score score = {.objectives[MAKESPAN] = problem->floor};

    for (TaskIx t = 0; t < problem->task_count; t++) {
        score.demands[DEMAND_OVERDUE] += slots[t].end > problem->tasks[t].deadline;
        if (slots[t].start >= NEVER) {
            score.demands[DEMAND_UNPLACED]++;
            continue;
        }
        score_task(&score, &problem->tasks[t], &slots[t], plan->choice[t]);
        if (problem->time_prices != NULL)
            score.risk +=
                task_risk(problem, t, slots[t].end) +
                capacity_risk(problem, &problem->options[plan->choice[t]], slots[t].setup);
    }
    if (prices_reshuffling(problem->policy))
        score.reshuffling = sum_reshuffling(decoder, plan, true);
    for (int i = 0; i < problem->target_count; i++) {
        const Target *target = &problem->targets[i];

        if (target->last == NONE)
            score_target(&score, target, target->floor);
        else if (slots[target->last].start < NEVER)
            score_target(&score, target, target_end(problem, target, slots[target->last].end));
    }
    decoder->effort += 2 * (int64_t)problem->task_count;
    plan->score = score;
}
