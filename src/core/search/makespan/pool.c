#include "core/search/makespan/pool.h"

#include <math.h>

#include "core/base/tuning.h"

Pool pool_new(Host *host, const Problem *problem, int size)
{
    Pool pool = {.problem = problem,
                 .members = NEW(host, ShopPlan, size + 1),
                 .pricings = NEW(host, double, size + 1),
                 .distances = NEW(host, int, (size + 1) * (size + 1)),
                 .ranks = NEW_UNSET(host, int, problem->task_count),
                 .last_on = NEW_UNSET(host, TaskIx, problem->station_count),
                 .size = size};

    for (int i = 0; i <= size; i++)
        pool.members[i] = plan_new(host, problem);
    return pool;
}

static int *distance(const Pool *pool, int a, int b)
{
    return &pool->distances[max_int(a, b) * (pool->size + 1) + min_int(a, b)];
}

/* Tasks on another station, and neighbours in the other order. `ranks` are those of `plan`. */
static int measure(const Pool *pool, const ShopPlan *plan, const ShopPlan *other)
{
    const Problem *problem = pool->problem;
    int apart = 0;

    for (MachineIx r = 0; r < problem->station_count; r++)
        pool->last_on[r] = NONE;
    for (int i = 0; i < problem->task_count; i++) {
        TaskIx t = other->order[i];
        TaskIx *last = &pool->last_on[plan_station(problem, other, t)];

        if (plan->choice[t] != other->choice[t]) {
            apart++;
        } else {
            apart += *last != NONE && pool->ranks[*last] > pool->ranks[t];
            *last = t;
        }
    }
    return apart;
}

/* By the goal's value alone: the finer ties say nothing about where a better plan lies. */
static bool is_worse(const Pool *pool, const Goal *goal, int a, int b)
{
    const Score *mine = &pool->members[a].score, *theirs = &pool->members[b].score;
    int demands = compare_demands(mine, theirs);

    return demands != 0 ? demands > 0 : goal_value(goal, mine) > goal_value(goal, theirs);
}

/* The worse of the nearest two if they are too near, else the worst. The newest wins ties. */
static int pick_leaver(const Pool *pool, const Goal *goal, double left)
{
    int older = 0, newer = 1, worst = 0;

    for (int a = 1; a < pool->count; a++) {
        worst = is_worse(pool, goal, a, worst) ? a : worst;
        for (int b = 0; b < a; b++) {
            if (*distance(pool, a, b) < *distance(pool, older, newer)) {
                older = b;
                newer = a;
            }
        }
    }
    if (*distance(pool, older, newer) > LEAST_DISTANCE * pool->spread * left)
        return worst;
    return is_worse(pool, goal, newer, older) ? newer : older;
}

void pool_add(Pool *pool, const ShopPlan *plan, double pricing, const Goal *goal, double left)
{
    int newest = pool->count++;

    plan_copy(pool->problem, &pool->members[newest], plan);
    pool->pricings[newest] = pricing;
    for (int i = 0; i < pool->problem->task_count; i++)
        pool->ranks[plan->order[i]] = i;
    for (int i = 0; i < newest; i++)
        *distance(pool, newest, i) = measure(pool, plan, &pool->members[i]);
    if (pool->count <= pool->size) {
        for (int i = 0; i < newest; i++)
            pool->spread += 2.0 * *distance(pool, newest, i) / (pool->size * (pool->size - 1));
        return;
    }

    int leaver = pick_leaver(pool, goal, left);
    plan_swap(&pool->members[leaver], &pool->members[newest]);
    pool->pricings[leaver] = pricing;
    for (int i = 0; i < newest; i++)
        *distance(pool, leaver, i) = i == leaver ? 0 : *distance(pool, newest, i);
    pool->count--;
}

double pool_draw_parents(const Pool *pool, Worker *worker)
{
    int first = random_below(&worker->random, pool->count);
    int second = (first + 1 + random_below(&worker->random, pool->count - 1)) % pool->count;

    plan_copy(pool->problem, &worker->plan, &pool->members[first]);
    plan_copy(pool->problem, &worker->trial, &pool->members[second]);
    return sqrt(pool->pricings[first] * pool->pricings[second]);
}

/*
 * Each task's key is a weighted mean of its two starts, so whatever order the parents agree on is
 * kept. The weight varies by job, which lets one pair of parents have many children.
 */
void relink(Worker *worker, int64_t *keys)
{
    const Problem *problem = worker->problem;
    const Bundles *jobs = &worker->routes->jobs;
    Decoder *decoder = &worker->decoder;
    Random *random = &worker->random;
    const Style as_ordered = {FILL_NONE, 0};
    double way = random_between(random, SHORTEST_WAY, 0.5);

    decode_levels(decoder, &worker->plan, as_ordered, LEVEL_COUNT);
    for (TaskIx t = 0; t < problem->task_count; t++)
        keys[t] = decoder->slots[t].start + decoder->slots[t].end;
    decode_levels(decoder, &worker->trial, as_ordered, LEVEL_COUNT);

    for (int j = 0; j < jobs->count; j++) {
        double weight = way * (1 + WAY_BY_JOB * random_between(random, -1, 1));

        FOR_BUNDLE (t, jobs, j) {
            Time theirs = decoder->slots[*t].start + decoder->slots[*t].end;

            keys[*t] = 16 * keys[*t] + (int64_t)(16 * weight * (double)(theirs - keys[*t]));
            if (random_chance(random, weight))
                worker->plan.choice[*t] = worker->trial.choice[*t];
        }
    }
    order_by_keys(decoder, &worker->plan, keys);
}
