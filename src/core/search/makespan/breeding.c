#include "core/search/makespan/breeding.h"

#include "core/base/clock.h"
#include "core/base/tuning.h"
#include "core/search/construct/seeds.h"

#define MOST_TIME_PRICE 4
#define WINDOW_TASKS 3000

/* By size, and never the pinned level, whose demands only the decoder sees. */
static Level draw_level(Worker *worker)
{
    const TaskIx *starts = worker->problem->level_starts;
    int unpinned = worker->problem->task_count - starts[LEVEL_URGENT];
    TaskIx t = starts[LEVEL_URGENT] + random_below(&worker->random, max_int(unpinned, 1));

    return level_of(worker->problem, t);
}

static void found_member(Breeder *breeder, const Pool *pool, int founder, const Goal *goal)
{
    Worker *worker = breeder->worker;
    Random *random = &worker->random;
    int64_t *keys = breeder->keys;
    const Bundles *jobs = &worker->routes->jobs;

    /* A lone plan that is as good goes on from where it is: one window prepares the next. */
    if (founder == 0 || pool->size < 2) {
        const ShopPlan *best = archive_best(&worker->archive, goal);

        if (breeder->has_child && compare_demands(&worker->plan.score, &best->score) <= 0 &&
            goal_value(goal, &worker->plan.score) <= goal_value(goal, &best->score))
            return;
        plan_copy(worker->problem, &worker->plan, best);
        return;
    }
    rule_keys(worker->problem, worker->routes, (Rule){.reach = 1}, keys);
    for (int j = 0; j < jobs->count; j++) {
        TaskIx first = jobs->tasks[jobs->starts[j]];
        double delay = random_fraction(random) * (double)worker->routes->tails[first];

        FOR_BUNDLE (t, jobs, j) {
            keys[*t] += *t >= worker->problem->level_starts[LEVEL_URGENT] ? (int64_t)delay : 0;
            worker->plan.choice[*t] = NONE;
        }
    }
    build_from_keys(&worker->decoder, &worker->plan, keys,
                    (Style){FILL_GAPS, random_between(random, 0, MOST_TIME_PRICE)});
}

void breed(Breeder *breeder, bool guarded, const Budget *phase)
{
    Population *shared = breeder->population;
    Worker *worker = breeder->worker;
    Team *team = breeder->search->team;
    Pool *pool = &shared->pools[guarded];
    Goal goal = goal_of_objective(worker->problem->policy, MAKESPAN);

    goal.weights[TARDINESS] = guarded;
    team_lock(team, worker->number);
    int founder = pool->founders < pool->size || pool->count < 2 ? pool->founders++ : NONE;
    double pricing = founder == NONE ? pool_draw_parents(pool, worker) : USUAL_PRICING;
    team_unlock(team, worker->number);

    pricing *= pow(founder == NONE ? 2 : PRICING_RANGE, random_between(&worker->random, -1, 1));
    breeder->tabu.pricing = pricing;
    if (founder != NONE)
        found_member(breeder, pool, founder, &goal);
    else
        relink(worker, breeder->keys);
    tabu_search(&breeder->tabu, draw_level(worker), breeder->search->bounds.objectives[MAKESPAN],
                guarded ? &worker->archive.champion : NULL, shared->window,
                budget_begin(&worker->pace, phase->until, shared->child_steps));
    worker_submit(worker, &worker->plan, &goal);
    breeder->has_child = true;

    team_lock(team, worker->number);
    pool_add(pool, &worker->plan, pricing, &goal, 1 - budget_fraction(phase, &worker->pace));
    team_unlock(team, worker->number);
}

static bool has_due_date_before(const Problem *problem, Time finish)
{
    for (int i = 0; i < problem->target_count; i++) {
        if (problem->targets[i].due < finish)
            return true;
    }
    return false;
}

/*
 * Where the selection hangs on the makespan. The more else there is to a plan, the less goes to
 * breeding: it knows nothing of the previous plan, and only estimates calendars and setups.
 */
static double main_share(const Problem *problem, const double *weights)
{
    if (problem->has_previous)
        return weights[INSTABILITY] > 0 ? (problem->plain ? 0.35 : 0.2) : 0.6;
    if (!problem->plain && !has_needs(problem))
        return 0.5;
    return is_live(problem, TARDINESS) || is_live(problem, DUE_DEVIATION) ? 0.88 : 0.99;
}

/* Wherever the selection looks, a share goes to the shortest plan of the Pareto set. */
Shares breeding_shares(const Breeder *breeder)
{
    const Problem *problem = breeder->worker->problem;
    const Archive *archive = &breeder->worker->archive;
    const Score *best = &archive->champion.score;
    const double *weights = archive->selection.weights;
    bool dates_count = weights[TARDINESS] > 0 && problem->target_count > 0;
    double for_shortest = problem->plain ? 0.3 : 0.03, share = main_share(problem, weights);

    if (!is_live(problem, MAKESPAN))
        return (Shares){0, 0};
    if (weights[MAKESPAN] == 0 || (dates_count && !is_at_bound(breeder->search, best, TARDINESS)) ||
        (weights[DUE_DEVIATION] > 0 && problem->target_count > 0))
        return (Shares){.free = for_shortest};
    if (!dates_count || !has_due_date_before(problem, best->objectives[MAKESPAN]))
        return (Shares){.free = share};
    return (Shares){.guarded = fmax(share - for_shortest, 0.6 * share), .free = for_shortest};
}

/* The longer the budget, the more members, and the longer each child's tabu search. */
Population population_new(const Search *search, const Effort *effort)
{
    Population population;
    const Problem *problem = search->problem;
    double steps = effort->generations > 0
                       ? (double)effort->generations * STEPS_PER_GENERATION
                       : (effort->deadline - clock_seconds()) * STEPS_PER_SECOND;
    double steps_per_move = (problem->plain ? 3.0 : 10.0) * problem->task_count + 100;
    double moves = fmax(steps, 1) * effort->threads / steps_per_move;
    double moves_per_child =
        MOVES_PER_TASK * problem->task_count * pow(moves / USUAL_MOVES, CHILD_GROWTH);
    int size = (int)fmin(POOL_FACTOR * pow(moves / moves_per_child, POOL_GROWTH), 40);

    population.window = problem->task_count;
    if (size < SMALLEST_POOL) {
        size = 1;
        moves_per_child = moves / effort->threads / 20;
        if (problem->plain && problem->task_count > 1.5 * WINDOW_TASKS) {
            population.window = WINDOW_TASKS;
            moves_per_child = population.window;
            steps_per_move = 3.0 * population.window;
        }
    }
    population.child_steps = fmin(moves_per_child * steps_per_move, patience(problem) / 20);
    for (int i = 0; i < 2; i++)
        population.pools[i] = pool_new(search->host, problem, size);
    return population;
}

Breeder breeder_new(Search *search, Worker *worker, Population *population)
{
    return (Breeder){search,
                     worker,
                     population,
                     tabu_new(search->host, worker),
                     NEW_UNSET(search->host, int64_t, search->problem->task_count),
                     false};
}
