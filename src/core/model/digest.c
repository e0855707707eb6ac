#include "core/model/digest.h"

#include "core/base/random.h"

static uint64_t fold(uint64_t digest, int64_t value)
{
    return mix_bits(digest + (uint64_t)value + 1);
}

static uint64_t fold_real(uint64_t digest, double value)
{
    int64_t bits;

    memcpy(&bits, &value, sizeof bits);
    return fold(digest, bits);
}

static uint64_t fold_needs(uint64_t digest, const Problem *problem, const Option *option)
{
    const Needs *needs = option->needs != NO_NEEDS ? problem->needs[option->needs] : NULL;

    for (int i = 0; needs != NULL && i < count_needs(needs); i++) {
        const Need *need = &needs->operators[i];

        digest = fold(fold(digest, need->skill), need->candidate_count);
        digest =
            fold(fold(digest, need->amounts[ACTIVITY_SETUP]), need->amounts[ACTIVITY_MACHINING]);
    }
    return option->setup > 0 ? fold(digest, option->setup) : digest;
}

static uint64_t task_digest(const Problem *problem, const Task *task, int64_t now)
{
    uint64_t digest =
        fold(fold(fold(0, task->before_count), task->wait), task->pinned_start != NO_TIME);

    for (OptionIx i = task->first_option; i < task->first_option + task->option_count; i++) {
        const Option *option = &problem->options[i];

        digest = fold(fold(fold(digest, option->station), option->duration), option->kind);
        digest = fold_needs(digest, problem, option) + option->unbroken;
        if (task->receives)
            digest = fold(digest, problem->overlaps[i].lead);
    }
    if (task->target == NONE)
        return digest;
    const Target *target = &problem->targets[task->target];
    return fold_real(fold(digest, target->due + now), target->weight);
}

int64_t problem_digest(const Problem *problem, int64_t now)
{
    const Policy *policy = problem->policy;
    uint64_t digest = fold_real(fold_real(0, policy->reshuffling_weight), policy->risk_weight);

    digest = fold(fold(fold(digest, policy->selection), policy->keep_starts), policy->just_in_time);
    for (int i = 0; i < OBJECTIVE_COUNT; i++)
        digest = fold_real(digest, policy->in_use[i] ? policy->weights[i] : -1);
    digest = fold(digest, problem->level_starts[LEVEL_URGENT + 1]);
    for (MachineIx r = 0; r < problem->station_count; r++)
        digest = fold(fold(digest, problem->stations[r].stops.count), problem->stations[r].final);
    for (ResourceIx r = 0; r < problem->supplies.count; r++)
        digest = fold(digest, problem->supplies.list[r].capacity);

    /* A sum, because the tasks' numbers follow their levels, and those the previous plan. */
    for (TaskIx t = 0; t < problem->task_count; t++)
        digest += task_digest(problem, &problem->tasks[t], now);
    return (int64_t)(digest | 1);
}
