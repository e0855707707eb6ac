/* The memetic search's work on any goal: annealing by priorities, then by single tasks. */
#include "core/search/memetic.h"

#define MOST_WARMTH 30      /* a brief spell is up to this much hotter */
#define MOST_LONG_WARMTH 10 /* and a long one, by its steps for each task */
#define STEPS_PER_WARMTH 4e4
#define AFRESH_HOT 1 /* temperatures, in units of Heat */
#define AFRESH_COLD 0.2
#define AFRESH_SHARE 0.15 /* of the spell */
#define REORDER_SHARE 0.03
#define REORDER_HOT 0.5
#define REORDER_COLD 0.1
#define ANNEAL_HOT 0.5
#define ANNEAL_COLD 0.02
#define CAPPED_GOALS 0.7    /* the share of random goals that name a good finish */
#define CAP_WEIGHT 3        /* of the makespan past it, where any other weight is at most 1 */
#define STEPS_PER_PAIR 2000 /* of tasks, for one cooling */

static void anneal_levels(Breeder *breeder, const Heat *heat, bool until_on_time, Spell spell)
{
    Worker *worker = breeder->worker;
    const TaskIx *starts = worker->problem->level_starts;

    for (Level level = LEVEL_URGENT; level < LEVEL_COUNT; level++) {
        int size = starts[level + 1] - starts[level], left = starts[LEVEL_COUNT] - starts[level];

        if (size == 0 || !spell_lasts(&spell, &worker->pace))
            continue;
        /* A level is annealed blind to those below it, which may lose more than it gains. */
        plan_copy(worker->problem, &worker->trial, &worker->plan);
        anneal(&breeder->annealer, level, heat, until_on_time,
               spell_part(&spell, &worker->pace, (double)size / left));
        worker_submit(worker, &worker->plan, &heat->goal);
        if (compare_scores(&heat->goal, &worker->trial.score, &worker->plan.score) < 0)
            plan_swap(&worker->plan, &worker->trial);
    }
}

static void resume_from_best(Breeder *breeder, const Goal *goal)
{
    Worker *worker = breeder->worker;

    trade_plans(breeder);
    plan_copy(worker->problem, &worker->plan, archive_best(&worker->archive, goal));
}

/* Priorities first, then single tasks. `brief`: one of many spells, each trying its own way. */
void refine(Breeder *breeder, const Goal *goal, bool until_on_time, bool brief, Spell spell)
{
    Worker *worker = breeder->worker;
    const Problem *problem = worker->problem;
    Random *random = &worker->random;
    double warmth = brief ? pow(MOST_WARMTH, random_between(random, -0.3, 1)) : 1;

    plan_copy(problem, &worker->plan, archive_best(&worker->archive, goal));
    bool capped = goal->good_finish > 0 && worker->hold_count > 1 &&
                  worker->holds[1].aim == HOLD_PREVIOUS_START;
    if (capped) {
        worker->plan.hold = worker->holds[1];
        worker->plan.hold.finish = goal->good_finish;
    }
    Hold hold = worker->plan.hold;
    Score start = worker->plan.score;
    bool due_dates_count = (goal->weights[TARDINESS] > 0 && start.late_jobs > 0) ||
                           (goal->weights[DUE_DEVIATION] > 0 && problem->target_count > 0);
    bool needs_decoder = capped || hold.aim == HOLD_DUE_DATE || !meets_demands(breeder, &start);

    if (due_dates_count && (!brief || random_chance(random, 0.25))) {
        Heat heat = heat_for(worker, goal, &start, AFRESH_HOT, AFRESH_COLD);

        reorder_afresh(&breeder->reorderer, &heat, until_on_time,
                       spell_part(&spell, &worker->pace, AFRESH_SHARE));
        if (!brief)
            resume_from_best(breeder, goal);
    }
    double share = brief ? random_fraction(random) : hold.aim == HOLD_DUE_DATE ? 1 : REORDER_SHARE;
    if (needs_decoder)
        share = fmax(share, 0.5);
    Heat heat = heat_for(worker, goal, &start, REORDER_HOT * warmth, REORDER_COLD);
    if (!(until_on_time && worker->plan.score.late_jobs == 0))
        reorder_plan(&breeder->reorderer, &heat, spell_part(&spell, &worker->pace, share));
    worker_submit(worker, &worker->plan, goal);
    if (!brief)
        resume_from_best(breeder, goal);

    /* With time to cool and no plan to keep to, more heat lets late jobs change places. */
    if (!brief && due_dates_count && !problem->has_previous) {
        double per_task = spell_steps_left(&spell, &worker->pace) / problem->task_count;

        warmth = fmin(fmax(per_task / STEPS_PER_WARMTH, 1), MOST_LONG_WARMTH);
    }
    heat = heat_for(worker, goal, &start, ANNEAL_HOT * warmth, ANNEAL_COLD);
    anneal_levels(breeder, &heat, until_on_time, spell);
}

/*
 * Weights that are even over the ranges of the Pareto set, and often leave an objective out. No
 * weights reach a plan in a hollow of the set, so most goals also name a finish that is good
 * enough.
 */
static Goal draw_goal(Worker *worker)
{
    Random *random = &worker->random;
    Goal goal = {.in_use = worker->problem->policy->in_use};

    for (Objective objective = 0; objective < OBJECTIVE_COUNT; objective++) {
        Span range = archive_range(&worker->archive, objective);
        double width = (double)(range.to - range.from) + worker->routes->mean_duration;

        if (!is_live(worker->problem, objective))
            continue;
        goal.weights[objective] = (pow(random_fraction(random), 3) + 1e-3) / width;
        if (objective == MAKESPAN && random_chance(random, CAPPED_GOALS)) {
            Duration grain = worker->routes->grain;
            Duration beyond =
                (Duration)random_between(random, 0, (double)(range.to - range.from + grain));

            goal.good_finish = range.from + beyond / grain * grain;
            goal.weights[MAKESPAN] = CAP_WEIGHT / width;
        }
    }
    return goal;
}

/* The steps that one cooling needs at most. */
double refining_steps(const Problem *problem)
{
    return fmin(STEPS_PER_PAIR * pow(problem->task_count, 2), patience(problem) / 8);
}

void refine_or_widen(Breeder *breeder)
{
    Worker *worker = breeder->worker;
    const Pace *pace = &worker->pace;
    const Archive *archive = &worker->archive;
    double steps = refining_steps(worker->problem), began = pace->progress;
    bool brief = steps < 0.1 * pace_expected_steps(pace);
    int live = 0;

    for (Objective objective = 0; objective < OBJECTIVE_COUNT; objective++)
        live += is_live(worker->problem, objective);
    double for_widening = live < 2 ? 0 : brief ? 0.4 : 0.04;

    if (brief ? random_chance(&worker->random, for_widening)
              : began >= 1 - for_widening - 0.01 && live > 1) {
        Goal goal = draw_goal(worker);
        refine(breeder, &goal, false, true,
               spell_begin(pace, began + (brief ? 0.02 : 0.004), steps));
    } else {
        refine(breeder, &archive->selection, false, brief,
               spell_begin(pace, brief ? 1 : 1 - for_widening, steps));
    }
}
