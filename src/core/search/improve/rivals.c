#include "core/search/improve/rivals.h"

#include "core/base/tuning.h"

#define MOST_RIVALS 32
#define MOST_TASKS_HELD 100000
#define STAGES 20

Rivals rivals_new(Search *search, Annealer *annealer, Reorderer *reorderer)
{
    int capacity =
        max_int(1, min_int(MOST_RIVALS, MOST_TASKS_HELD / (search->problem->task_count + 1)));
    Rival *rivals = NEW(search->host, Rival, capacity);

    for (int i = 0; i < capacity; i++)
        rivals[i].plan = plan_new(search->host, search->problem);
    return (Rivals){search, annealer, reorderer, rivals, capacity};
}

double rivals_steps(const Rivals *rivals)
{
    return RIVAL_STEPS_PER_PAIR * pow(rivals->search->problem->task_count, 2) * rivals->capacity;
}

static void start_rivals(Rivals *rivals, int count, const Goal *goal, Budget budget)
{
    Worker *worker = rivals->annealer->worker;
    const Problem *problem = worker->problem;
    Cooling cooling = cooling_for(worker, goal, &worker->plan.score, AFRESH_HOT, AFRESH_COLD);

    plan_copy(problem, &rivals->rivals[0].plan, &worker->plan);
    for (int i = count - 1; i >= 0; i--) {
        ShopPlan *plan = &rivals->rivals[i].plan;

        reorder_afresh(rivals->reorderer, &cooling, false,
                       budget_part(&budget, &worker->pace, 1.0 / (i + 1)));
        if (i > 0 || compare_scores(goal, &worker->plan.score, &plan->score) < 0)
            plan_copy(problem, plan, &worker->plan);
    }
}

/* A rival goes on from where it has wandered to, not from its best. */
static void run_stage(Rivals *rivals, Rival *rival, const Cooling *heat, double for_lineup,
                      Budget budget)
{
    Worker *worker = rivals->annealer->worker;
    const Problem *problem = worker->problem;
    Level level = level_of(problem, random_below(&worker->random, problem->task_count));

    plan_copy(problem, &worker->plan, &rival->plan);
    reorder_plan(rivals->reorderer, heat, budget_part(&budget, &worker->pace, for_lineup));
    rival->best = worker->plan.score;
    plan_copy(problem, &rival->plan, &rivals->reorderer->lineup.plan);
    if (level == LEVEL_PINNED || !budget_lasts(&budget, &worker->pace))
        return;

    plan_copy(problem, &worker->plan, &rival->plan);
    anneal(rivals->annealer, level, heat, false, budget);
    worker_submit(worker, &worker->plan, &heat->goal);
    bool gained = compare_scores(&heat->goal, &worker->plan.score, &rival->best) < 0;

    if (gained)
        rival->best = worker->plan.score;
    /* A level is annealed blind to those below it, so there only a gain is taken. */
    if (problem->level_starts[level + 1] == problem->task_count)
        plan_copy(problem, &rival->plan, &worker->graph.plan);
    else if (gained)
        plan_copy(problem, &rival->plan, &worker->plan);
}

static void rank_rivals(Rival *rivals, int count, const Goal *goal)
{
    for (int i = 1; i < count; i++) {
        Rival rival = rivals[i];
        int at = i;

        for (; at > 0 && compare_scores(goal, &rival.best, &rivals[at - 1].best) < 0; at--)
            rivals[at] = rivals[at - 1];
        rivals[at] = rival;
    }
}

/* Where another thread has found a better plan than any here, the rival becomes that. */
static void take_leader(Rivals *rivals, Rival *rival, const Goal *goal)
{
    Worker *worker = rivals->annealer->worker;
    Score own = archive_best(&worker->archive, goal)->score;

    trade_plans(rivals->search, worker);
    const ShopPlan *leader = archive_best(&worker->archive, goal);
    if (compare_scores(goal, &leader->score, &own) < 0)
        plan_copy(worker->problem, &rival->plan, leader);
}

void cool_rivals(Rivals *rivals, const Goal *goal, double for_lineup, Budget budget)
{
    Worker *worker = rivals->annealer->worker;
    const Pace *pace = &worker->pace;
    /* How many rivals the budget could cool in full. In a large shop it is a fraction of one. */
    double room = rivals->capacity * budget_steps_left(&budget, pace) / rivals_steps(rivals);
    int lasting = (int)fmax(1, fmin(room, rivals->capacity));
    int starting =
        (int)fmax(lasting, fmin(STARTS_PER_RIVAL * room, min_int(MOST_STARTS, rivals->capacity)));
    double heat_share = starting > 1 ? 1 : LONE_RIVAL_HEAT;
    Cooling cooling = cooling_for(worker, goal, &worker->plan.score, heat_share * RIVALS_HOT,
                                  heat_share * RIVALS_COLD);

    for_lineup = fmax(for_lineup, fmin(MOST_LINEUP_SHARE, LINEUP_SHARE_PER_RIVAL * room));
    start_rivals(rivals, starting, goal,
                 budget_part(&budget, pace, AFRESH_SHARE * (1 - MOST_LINEUP_SHARE * for_lineup)));
    for (int stage = 0, count = starting; stage < STAGES && budget_lasts(&budget, pace); stage++) {
        Budget turns = budget_part(&budget, pace, 1.0 / (STAGES - stage));
        Cooling heat = cooling;

        heat.hot = heat.cold = cooling_temperature(&cooling, stage / (STAGES - 1.0)) / cooling.unit;
        for (int i = 0; i < count; i++)
            run_stage(rivals, &rivals->rivals[i], &heat, for_lineup,
                      budget_part(&turns, pace, 1.0 / (count - i)));
        rank_rivals(rivals->rivals, count, goal);

        double culled = fmin(
            fmax((stage + 1.0) / STAGES - CULLING_FROM, 0) / (CULLING_UNTIL - CULLING_FROM), 1);
        count = (int)lround(starting * pow((double)lasting / starting, culled));
        for (int i = 0; count == lasting && i < count / 2 && i < count * RIVALS_REPLACED; i++)
            plan_copy(worker->problem, &rivals->rivals[count - 1 - i].plan,
                      &rivals->rivals[i].plan);
        /* Until half way, threads that keep apart try more kinds of plan. */
        if (stage >= STAGES / 2 || starting == 1)
            take_leader(rivals, &rivals->rivals[count - 1], goal);
    }
}
