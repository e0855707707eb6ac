#include "core/search/construct/bound_needs.h"

#include <math.h>

/* The sums are of doubles, and a bound must never be too high. */
#define ROUNDING 1e-12

/* What some resources have to do between them, in amount times seconds. */
typedef struct Load {
    const ResourceIx *resources;
    int count;
    double work;
    Time head;
    Duration tail;
} Load;

/* A change of family is left out, since another order may not need it. */
static double work_of(const Need *need, const Option *option)
{
    return (double)need->amounts[ACTIVITY_SETUP] * option->setup +
           (double)need->amounts[ACTIVITY_MACHINING] * (double)option->duration;
}

/* Of one skill, or with NONE of all operators: what the task takes whichever option it has. */
static double least_work(const Problem *problem, const Task *task, SkillIx skill)
{
    double least = INFINITY;

    for (OptionIx i = task->first_option; i < task->first_option + task->option_count && least > 0;
         i++) {
        const Needs *needs = problem->needs[problem->options[i].needs];
        double work = 0;

        for (int k = 0; needs != NULL && k < count_needs(needs); k++) {
            if (skill != NONE ? needs->operators[k].skill == skill : k < needs->operator_count)
                work += work_of(&needs->operators[k], &problem->options[i]);
        }
        least = fmin(least, work);
    }
    return least;
}

static void add_work(Load *load, double work, Time head, Duration tail)
{
    if (work == 0)
        return;
    load->head = load->work > 0 ? min64(load->head, head) : head;
    load->tail = load->work > 0 ? min64(load->tail, tail) : tail;
    load->work += work;
}

static double supply_within(const Problem *problem, ResourceIx r, Span time)
{
    const Supply *supply = &problem->supplies.list[r];
    Work from = calendar_work(supply->calendar, time.from),
         to = calendar_work(supply->calendar, time.to);
    double work = 0;

    for (const Step *step = timeline_at(&supply->timeline, from); step->from < to; step++)
        work += (double)step->room * (double)(min64(step[1].from, to) - max64(step->from, from));
    return work;
}

static Time bound_of(const Problem *problem, const Load *load)
{
    Time low = load->head, high = NEVER;

    if (load->work == 0)
        return 0;
    while (low < high) {
        Time middle = low + (high - low) / 2;
        double work = 0;

        for (int i = 0; i < load->count; i++)
            work += supply_within(problem, load->resources[i], (Span){load->head, middle});
        if (work >= load->work * (1 - ROUNDING))
            high = middle;
        else
            low = middle + 1;
    }
    return low + load->tail;
}

/* An own setup may be done before the part has come. */
static bool has_own_setup(const Problem *problem, const Task *task)
{
    for (int i = 0; i < task->option_count; i++) {
        if (problem->options[task->first_option + i].setup > 0)
            return true;
    }
    return false;
}

/* Everyone who can serve any need for operators. */
static Load all_operators(Host *host, const Problem *problem)
{
    ResourceIx *operators = NEW_UNSET(host, ResourceIx, problem->supplies.count);
    bool *has_skill = NEW(host, bool, problem->skill_count);
    bool *has_resource = NEW(host, bool, problem->supplies.count);
    int count = 0;

    for (OptionIx i = 0; i < problem->option_count; i++) {
        const Needs *needs = problem->needs[problem->options[i].needs];

        for (int k = 0; needs != NULL && k < needs->operator_count; k++) {
            const Need *need = &needs->operators[k];

            for (int c = 0; !has_skill[need->skill] && c < need->candidate_count; c++) {
                if (!has_resource[need->candidates[c]])
                    has_resource[operators[count++] = need->candidates[c]] = true;
            }
            has_skill[need->skill] = true;
        }
    }
    return (Load){.resources = operators, .count = count};
}

Time bound_by_needs(Host *host, const Problem *problem, const Time *heads, const Duration *tails)
{
    Load *loads = NEW(host, Load, problem->skill_count), operators = all_operators(host, problem);

    for (TaskIx t = 0; t < problem->task_count; t++) {
        const Task *task = &problem->tasks[t];
        const Needs *needs = problem->needs[problem->options[task->first_option].needs];
        Time head = has_own_setup(problem, task) ? 0 : heads[t];

        host_poll_at(host, t);
        for (int k = 0; needs != NULL && k < count_needs(needs); k++) {
            const Need *need = &needs->operators[k];
            Load *load = &loads[need->skill];

            load->resources = need->candidates;
            load->count = need->candidate_count;
            add_work(load, least_work(problem, task, need->skill), head, tails[t]);
        }
        add_work(&operators, least_work(problem, task, NONE), head, tails[t]);
    }

    Time bound = bound_of(problem, &operators);
    for (SkillIx s = 0; s < problem->skill_count; s++) {
        host_poll_at(host, s);
        bound = max64(bound, bound_of(problem, &loads[s]));
    }
    return bound;
}
