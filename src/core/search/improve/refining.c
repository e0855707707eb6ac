#include "core/search/improve/refining.h"

#include "core/base/tuning.h"
#include "core/search/improve/take_back.h"

void refiner_init(Refiner *refiner, Search *search, Worker *worker)
{
    *refiner = (Refiner){search, worker, annealer_new(search->host, worker),
                         reorderer_new(search->host, worker),
                         rivals_new(search, &refiner->annealer, &refiner->reorderer)};
}

static void anneal_levels(Refiner *refiner, const Cooling *cooling, bool until_on_time,
                          Budget budget)
{
    Worker *worker = refiner->worker;
    const TaskIx *starts = worker->problem->level_starts;

    for (Level level = LEVEL_URGENT; level < LEVEL_COUNT; level++) {
        int size = starts[level + 1] - starts[level], left = starts[LEVEL_COUNT] - starts[level];

        if (size == 0 || !budget_lasts(&budget, &worker->pace))
            continue;
        /* A level is annealed blind to those below it, which may lose more than it gains. */
        plan_copy(worker->problem, &worker->trial, &worker->plan);
        anneal(&refiner->annealer, level, cooling, until_on_time,
               budget_part(&budget, &worker->pace, (double)size / left));
        worker_submit(worker, &worker->plan, &cooling->goal);
        if (compare_scores(&cooling->goal, &worker->trial.score, &worker->plan.score) < 0)
            plan_swap(&worker->plan, &worker->trial);
    }
}

static void resume_from_best(Refiner *refiner, const Goal *goal)
{
    Worker *worker = refiner->worker;

    trade_plans(refiner->search, worker);
    plan_copy(worker->problem, &worker->plan, archive_best(&worker->archive, goal));
}

static bool due_dates_count(const Problem *problem, const Goal *goal, const Score *score)
{
    return (goal->weights[TARDINESS] > 0 && score->late_jobs > 0) ||
           (goal->weights[DUE_DEVIATION] > 0 && problem->target_count > 0);
}

/* The graph sees neither postponing nor the other levels, so some plans need the lineup. */
static double least_for_lineup(const Refiner *refiner, bool capped)
{
    const ShopPlan *plan = &refiner->worker->plan;

    if (plan->postponing.aim == POSTPONE_TO_DUE_DATE)
        return 1;
    return capped || !meets_demands(refiner->search, &plan->score) ? 0.5 : LINEUP_SHARE;
}

static void cool_plan(Refiner *refiner, const Goal *goal, double reheating, double for_lineup,
                      bool until_on_time, Budget budget)
{
    Worker *worker = refiner->worker;
    Score start = worker->plan.score;
    Cooling cooling = cooling_for(worker, goal, &start, LINEUP_HOT * reheating, LINEUP_COLD);

    if (!(until_on_time && start.late_jobs == 0))
        reorder_plan(&refiner->reorderer, &cooling,
                     budget_part(&budget, &worker->pace, for_lineup));
    worker_submit(worker, &worker->plan, goal);
    cooling = cooling_for(worker, goal, &start, GRAPH_HOT * reheating, GRAPH_COLD);
    anneal_levels(refiner, &cooling, until_on_time, budget);
}

void refine_briefly(Refiner *refiner, const Goal *goal, bool until_on_time, Budget budget)
{
    Worker *worker = refiner->worker;
    const Problem *problem = worker->problem;
    Random *random = &worker->random;
    double reheating = pow(MOST_REHEATING, random_between(random, -0.3, 1));
    bool capped = goal->good_finish > 0 && worker->postponing_count > 1 &&
                  worker->postponings[1].aim == POSTPONE_TO_PREVIOUS_START;

    plan_copy(problem, &worker->plan, archive_best(&worker->archive, goal));
    if (capped) {
        worker->plan.postponing = worker->postponings[1];
        worker->plan.postponing.finish = goal->good_finish;
    }
    double for_lineup = fmax(least_for_lineup(refiner, capped), random_fraction(random));

    if (!keeps_lists(problem, goal) && due_dates_count(problem, goal, &worker->plan.score) &&
        random_chance(random, 0.25)) {
        Cooling cooling = cooling_for(worker, goal, &worker->plan.score, AFRESH_HOT, AFRESH_COLD);

        reorder_afresh(&refiner->reorderer, &cooling, until_on_time,
                       budget_part(&budget, &worker->pace, AFRESH_SHARE));
    }
    cool_plan(refiner, goal, reheating, for_lineup, until_on_time, budget);
}

/* One long cooling for the selection. */
static void refine_at_length(Refiner *refiner, Budget budget)
{
    Worker *worker = refiner->worker;
    const Goal *goal = &worker->archive.selection;

    resume_from_best(refiner, goal);
    if (!keeps_lists(worker->problem, goal)) {
        cool_plan(refiner, goal, 1, least_for_lineup(refiner, false), false, budget);
        return;
    }
    /* With needs, a move on the lineup takes too long to earn that share. */
    double for_lineup = has_needs(worker->problem) ? 0 : CALM_LINEUP_SHARE;

    cool_plan(refiner, goal, CALM_REHEATING, fmax(least_for_lineup(refiner, false), for_lineup),
              false, budget_part(&budget, &worker->pace, 1 - TAKE_BACK_SHARE));
    resume_from_best(refiner, goal);
    take_back_changes(&refiner->annealer, budget);
}

static bool has_trade_offs(const Problem *problem)
{
    int live = 0;

    for (Objective objective = 0; objective < OBJECTIVE_COUNT; objective++)
        live += is_live(problem, objective);
    return live > 1;
}

static bool is_small(const Worker *worker)
{
    return refining_steps(worker->problem) < 0.1 * pace_expected_steps(&worker->pace);
}

/* The share of the budget that goes to the rest of the Pareto set. */
static double for_widening(const Worker *worker)
{
    return !has_trade_offs(worker->problem) ? 0 : is_small(worker) ? 0.4 : 0.04;
}

void refine_lateness(Refiner *refiner)
{
    Worker *worker = refiner->worker;
    const Problem *problem = worker->problem;
    const Goal *goal = &worker->archive.selection;
    double until = 1 - for_widening(worker) * (1 - worker->pace.progress);
    Budget budget = budget_begin(&worker->pace, until,
                                 fmin(2 * rivals_steps(&refiner->rivals), patience(problem) / 8));

    resume_from_best(refiner, goal);
    if (keeps_lists(problem, goal) || !due_dates_count(problem, goal, &worker->plan.score) ||
        !budget_lasts(&budget, &worker->pace))
        return;
    cool_rivals(&refiner->rivals, goal, least_for_lineup(refiner, false),
                budget_part(&budget, &worker->pace, 0.95));
    resume_from_best(refiner, goal);

    /* The last twentieth takes the winner the rest of the way down. */
    Cooling cooling = cooling_for(worker, goal, &worker->plan.score, RIVALS_COLD, GRAPH_COLD);
    anneal_levels(refiner, &cooling, false, budget);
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

double refining_steps(const Problem *problem)
{
    return fmin(STEPS_PER_PAIR * pow(problem->task_count, 2), patience(problem) / 8);
}

void refine_or_widen(Refiner *refiner)
{
    Worker *worker = refiner->worker;
    const Pace *pace = &worker->pace;
    double steps = refining_steps(worker->problem), widening = for_widening(worker);
    bool small = is_small(worker);

    if (small ? random_chance(&worker->random, widening)
              : widening > 0 && pace->progress >= 0.99 - widening) {
        Goal goal = draw_goal(worker);

        refine_briefly(refiner, &goal, false,
                       budget_begin(pace, pace->progress + (small ? 0.02 : 0.004), steps));
    } else if (small) {
        refine_briefly(refiner, &worker->archive.selection, false, budget_begin(pace, 1, steps));
        if (keeps_lists(worker->problem, &worker->archive.selection))
            take_back_changes(&refiner->annealer, budget_begin(pace, 1, steps));
    } else {
        refine_at_length(refiner, budget_begin(pace, 1 - widening, steps));
    }
}
