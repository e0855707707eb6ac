#include "core/search/runtime/worker.h"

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
    worker->postponing_count = list_postponings(problem, worker->postponings);
}

/* `best` shares the plan's arrays, and keeps the postponing that suits the goal best. */
static void offer_postponed(Worker *worker, ShopPlan *plan, Postponing postponing, const Goal *goal,
                            ShopPlan *best)
{
    plan->postponing = postponing;
    evaluate(&worker->decoder, plan);
    archive_offer(&worker->archive, plan);
    if (postponing.aim == POSTPONE_NOTHING || compare_scores(goal, &plan->score, &best->score) < 0)
        *best = *plan;
}

/* Between `soonest` and the postponed plan's finish lie finishes that keep some of its starts. */
static void offer_compromises(Worker *worker, ShopPlan *plan, Time soonest, const Goal *goal,
                              ShopPlan *best)
{
    Postponing postponing = plan->postponing;
    Time latest = plan->score.objectives[MAKESPAN];
    int parts = min_int(MOST_COMPROMISES, MOST_TASKS_TIMED / (worker->problem->task_count + 1)) + 1;
    Duration grain = worker->routes->grain;
    Duration step = grain * (1 + max64(latest - soonest - 1, 0) / (grain * parts));

    for (postponing.finish = soonest + step; postponing.finish < latest; postponing.finish += step)
        offer_postponed(worker, plan, postponing, goal, best);
}

void worker_submit(Worker *worker, ShopPlan *plan, const Goal *goal)
{
    ShopPlan best = *plan;

    offer_postponed(worker, plan, NO_POSTPONING, goal, &best);
    Time soonest = plan->score.objectives[MAKESPAN];
    for (const Postponing *postponing = worker->postponings + 1;
         postponing < worker->postponings + worker->postponing_count; postponing++) {
        offer_postponed(worker, plan, *postponing, goal, &best);
        if (postponing->aim == POSTPONE_TO_PREVIOUS_START && postponing->finish > 0 &&
            worker->problem->policy->in_use[MAKESPAN])
            offer_compromises(worker, plan, soonest, goal, &best);
    }
    *plan = best;
}
