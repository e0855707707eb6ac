#include "core/result/plan_warnings.h"

/* Names the skills or the stations that had no room, or the operation at the root of the trouble.
 */
static void warn_of_unplaced(Host *host, Situation *situation, const Decoder *decoder,
                             const ShopPlan *plan)
{
    const Problem *problem = &situation->problem;
    OperationIx *roots = NEW_UNSET(host, OperationIx, problem->task_count);

    for (OperationIx o = 0; o < situation->shop->operation_count; o++) {
        if (situation->standings[o].machining != NONE)
            roots[situation->standings[o].machining] = o;
        if (situation->standings[o].fitting != NONE)
            roots[situation->standings[o].fitting] = o;
    }
    for (TaskIx t = 0; t < problem->task_count; t++) {
        const Task *task = &problem->tasks[t];
        OperationIx o = roots[t];

        if (is_placed(decoder, t))
            continue;
        for (int i = 0; i < task->before_count; i++) {
            if (!is_placed(decoder, task->befores[i].task))
                roots[t] = roots[task->befores[i].task];
        }
        if (has_needs(problem) && decoder->staff.lacking[t] != NONE)
            warnings_add(host, &situation->warnings,
                         skill_warning(WARN_NO_RESOURCE, o, decoder->staff.lacking[t]));
        else if (ready_time(problem, t, NONE, plan->choice, decoder->slots) < NEVER ||
                 task->release >= NEVER)
            warnings_add(host, &situation->warnings,
                         warning_of(WARN_NO_WORKING_TIME, o, NONE, plan_station(problem, plan, t)));
        else if (!task->fitting)
            warnings_add(host, &situation->warnings,
                         warning_of(WARN_FOLLOWS_BLOCKED, o, roots[t], NONE));
    }
}

void warn_of_plan(Host *host, Situation *situation, const Decoder *decoder, const ShopPlan *plan)
{
    if (plan->score.demands[DEMAND_UNPLACED] > 0)
        warn_of_unplaced(host, situation, decoder, plan);
    for (OperationIx o = 0; o < situation->shop->operation_count; o++) {
        Pin pin = situation->standings[o].pin;
        TaskIx t = situation->standings[o].machining;

        if (t == NONE || !is_placed(decoder, t))
            continue;
        if (pin.machine != NONE && pin.machine != plan_station(&situation->problem, plan, t))
            warnings_add(host, &situation->warnings,
                         warning_of(WARN_PIN_MACHINE, o, NONE, pin.machine));
        if (pin.start != NO_TIME && pin.start != decoder->slots[t].start)
            warnings_add(host, &situation->warnings, warning_of(WARN_PIN_START, o, NONE, NONE));
    }
}
