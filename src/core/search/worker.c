#include "core/search/worker.h"

#define MOST_COMPROMISES 10
#define MOST_TASKS_TIMED 30000 /* for all of them together */

void worker_init(Worker *worker, Host *host, const Problem *problem, const Routes *routes)
{
    *worker = (Worker){.problem = problem,
                       .routes = routes,
                       .decoder = decoder_new(host, problem),
                       .archive = archive_new(host, problem),
                       .plan = plan_new(host, problem),
                       .trial = plan_new(host, problem)};
    worker->graph = graph_new(host, problem, routes, &worker->decoder);
    worker->hold_count = list_holds(problem, worker->holds);
}

/* `best` shares the plan's arrays, and keeps the hold that suits the goal best. */
static void offer_held(Worker *worker, ShopPlan *plan, Hold hold, const Goal *goal, ShopPlan *best)
{
    plan->hold = hold;
    evaluate(&worker->decoder, plan);
    archive_offer(&worker->archive, plan);
    if (hold.aim == HOLD_NOTHING || compare_scores(goal, &plan->score, &best->score) < 0)
        *best = *plan;
}

/* Between `soonest` and the held plan's own finish lie finishes that keep some of its starts. */
static void offer_compromises(Worker *worker, ShopPlan *plan, Time soonest, const Goal *goal,
                              ShopPlan *best)
{
    Hold hold = plan->hold;
    Time latest = plan->score.objectives[MAKESPAN];
    int parts = min_int(MOST_COMPROMISES, MOST_TASKS_TIMED / (worker->problem->task_count + 1)) + 1;
    Duration grain = worker->routes->grain;
    Duration step = grain * (1 + max64(latest - soonest - 1, 0) / (grain * parts));

    for (hold.finish = soonest + step; hold.finish < latest; hold.finish += step)
        offer_held(worker, plan, hold, goal, best);
}

void worker_submit(Worker *worker, ShopPlan *plan, const Goal *goal)
{
    ShopPlan best = *plan;

    offer_held(worker, plan, NO_HOLD, goal, &best);
    Time soonest = plan->score.objectives[MAKESPAN];
    for (const Hold *hold = worker->holds + 1; hold < worker->holds + worker->hold_count; hold++) {
        offer_held(worker, plan, *hold, goal, &best);
        if (hold->aim == HOLD_PREVIOUS_START && hold->finish > 0 &&
            worker->problem->policy->in_use[MAKESPAN])
            offer_compromises(worker, plan, soonest, goal, &best);
    }
    *plan = best;
}
