#include "core/search/makespan/packing.h"

#include "core/base/sort.h"
#include "core/base/tuning.h"
#include "core/search/construct/seeds.h"

#define MOST_MEMBERS 200
#define MOST_TASKS_HELD 200000

enum {
    FORWARDS,
    BACKWARDS
};

void packer_init(Packer *packer, Search *search, Worker *worker, const Problem *mirror)
{
    Host *host = search->host;
    int count = search->problem->task_count;

    *packer = (Packer){.search = search,
                       .worker = worker,
                       .side_count = mirror != NULL ? 2 : 1,
                       .capacity = max_int(2, min_int(MOST_MEMBERS, MOST_TASKS_HELD / count)),
                       .keys = NEW_UNSET(host, int64_t, count)};
    packer->sides[FORWARDS].decoder = &worker->decoder;
    if (mirror != NULL) {
        packer->backwards = decoder_new(host, mirror);
        roster_fix_room(&packer->backwards.staff.roster, worker->decoder.staff.roster.room);
        packer->sides[BACKWARDS].decoder = &packer->backwards;
    }
    for (Side *side = packer->sides; side < packer->sides + packer->side_count; side++) {
        side->members = NEW(host, Packed, packer->capacity + 1);
        for (int i = 0; i <= packer->capacity; i++)
            side->members[i] = (Packed){.starts = NEW_UNSET(host, Time, count),
                                        .ends = NEW_UNSET(host, Time, count),
                                        .choice = NEW_UNSET(host, OptionIx, count)};
    }
}

/* The mirror's tasks are numbered against their links, and it has one level. */
static void order_backwards(Decoder *decoder, ShopPlan *plan, int64_t *keys)
{
    const Problem *mirror = decoder->problem;
    int count = mirror->task_count;

    for (TaskIx t = count - 1; t >= 0; t--) {
        const Task *task = &mirror->tasks[t];

        for (int i = 0; i < task->before_count; i++)
            keys[t] = max64(keys[t], keys[task->befores[i].task]);
        plan->order[count - 1 - t] = t;
    }
    sort_by_key(plan->order, count, keys, decoder->spare);
    decoder->effort += 4 * (int64_t)count;
}

/* Decodes the worker's trial in the order of the keys, and makes it the side's child. */
static void decode_child(Packer *packer, Side *side, double time_price)
{
    Decoder *decoder = side->decoder;
    const Problem *problem = decoder->problem;
    ShopPlan *plan = &packer->worker->trial;
    Packed *child = &side->members[side->count];
    double work = 0;

    if (side == &packer->sides[FORWARDS])
        order_by_keys(decoder, plan, packer->keys);
    else
        order_backwards(decoder, plan, packer->keys);
    decode_levels(decoder, plan, (Style){FILL_GAPS, time_price}, LEVEL_COUNT);
    child->finish = 0;
    for (TaskIx t = 0; t < problem->task_count; t++) {
        child->starts[t] = decoder->slots[t].start;
        child->ends[t] = decoder->slots[t].end;
        child->choice[t] = plan->choice[t];
        child->finish = max64(child->finish, child->ends[t] + problem->tasks[t].wait);
        work += (double)(problem->options[plan->choice[t]].duration + decoder->slots[t].setup);
    }
    /* Of two plans that finish together, the one with less work has more room for a gain. */
    child->cost = (double)child->finish + PACKING_WORK_PRICE * work / problem->task_count;
    packer->worker->pace.moves++;
    pace_spend(&packer->worker->pace, decoder->effort + 4 * (int64_t)problem->task_count);
    decoder->effort = 0;
}

/* The sum of the differences of their starts. It stops counting at `limit`. */
static double distance_between(const Packed *a, const Packed *b, int count, double limit)
{
    int64_t sum = 0;

    for (int from = 0; from < count && (double)sum < limit; from += 16) {
        for (TaskIx t = from; t < min_int(from + 16, count); t++)
            sum += distance64(a->starts[t], b->starts[t]);
    }
    return (double)sum;
}

/*
 * The child takes the place of a member that is too near to it, or else of the worst, if it is no
 * worse. What is too near shrinks to nothing with `left`, the share of the budget that remains.
 */
static void admit_child(Packer *packer, Side *side, double left)
{
    Packed *members = side->members, child = members[side->count];
    int count = packer->worker->problem->task_count, worst = 0, nearest = NONE;
    bool is_filling = side->count < packer->size;
    double least = is_filling ? INFINITY : PACKING_DISTANCE * side->spread * left + 1;

    for (int i = 1; i < side->count; i++)
        worst = members[i].cost > members[worst].cost ? i : worst;
    if (!is_filling && child.cost > members[worst].cost)
        return;
    for (int i = 0; i < side->count; i++) {
        double distance = distance_between(&child, &members[i], count, least);

        nearest = distance < least ? i : nearest;
        least = fmin(least, distance);
    }
    pace_spend(&packer->worker->pace, (int64_t)side->count * count / 16);
    if (is_filling) {
        side->spread += side->count > 0 ? least / (packer->size - 1) : 0;
        side->count++;
        return;
    }
    int leaver = nearest != NONE ? nearest : worst;
    if (child.cost <= members[leaver].cost) {
        members[side->count] = members[leaver];
        members[leaver] = child;
    }
}

/* The decoder holds the child's times. It is offered if it is the shortest yet. */
static void offer_child(Packer *packer, const Goal *goal)
{
    Worker *worker = packer->worker;
    const Side *side = &packer->sides[FORWARDS];
    Time finish = max64(side->members[side->count].finish, worker->problem->floor);

    if (finish >= archive_best(&worker->archive, goal)->score.objectives[MAKESPAN])
        return;
    order_as_booked(&worker->decoder, &worker->trial);
    plan_copy(worker->problem, &worker->plan, &worker->trial);
    order_by_start(&worker->decoder, &worker->plan);
    worker_submit(worker, &worker->plan, goal);
    if (worker->plan.score.objectives[MAKESPAN] > finish)
        worker_submit(worker, &worker->trial, goal);
}

/* The key of a parent's task, for a child of the other direction if there are two. */
static int64_t key_of(const Packer *packer, const Packed *parent, TaskIx t)
{
    return packer->side_count > 1 ? parent->finish - parent->ends[t] : parent->starts[t];
}

static const Packed *draw_parent(const Side *side, Random *random)
{
    const Packed *a = &side->members[random_below(random, side->count)];
    const Packed *b = &side->members[random_below(random, side->count)];

    return a->cost <= b->cost ? a : b;
}

/* The child has one window of time from its mother, and the rest in its father's order. */
static void cross(Packer *packer, const Packed *mother, const Packed *father)
{
    Worker *worker = packer->worker;
    double width = random_between(&worker->random, NARROWEST_WINDOW, WIDEST_WINDOW);
    double middle = random_fraction(&worker->random), length = (double)min64(mother->finish, NEVER);
    Duration apart = max64(mother->finish, father->finish) + 1;
    Span window = {(Time)((middle - width / 2) * length), (Time)((middle + width / 2) * length)};

    for (TaskIx t = 0; t < worker->problem->task_count; t++) {
        int64_t key = key_of(packer, mother, t);
        bool inside = key >= window.from && key < window.to;

        packer->keys[t] =
            inside ? key : key_of(packer, father, t) + (key < window.from ? -apart : apart);
        worker->trial.choice[t] = (inside ? mother : father)->choice[t];
    }
}

/* Some tasks go up or down the order, and some of those to another station. */
static void mutate(Packer *packer)
{
    Worker *worker = packer->worker;
    Random *random = &worker->random;
    const Problem *problem = worker->problem;

    while (random_chance(random, MUTATION_CHANCE)) {
        TaskIx t = random_below(random, problem->task_count);
        const Task *task = &problem->tasks[t];

        if (task->option_count > 1 && task->pinned_option == NONE && random_chance(random, 0.5))
            worker->trial.choice[t] =
                random_chance(random, 0.5)
                    ? NONE
                    : task->first_option + random_below(random, task->option_count);
        else
            packer->keys[t] += (int64_t)(random_between(random, -1, 1) * MUTATION_REACH *
                                         worker->routes->mean_duration);
    }
}

/* The first founder is the best plan so far. The others go by their tails, with noise. */
static void draw_founder(Packer *packer, const Goal *goal)
{
    Worker *worker = packer->worker;
    const Problem *problem = worker->problem;
    double noise = random_fraction(&worker->random);

    if (packer->sides[FORWARDS].count == 0) {
        plan_copy(problem, &worker->trial, archive_best(&worker->archive, goal));
        for (int i = 0; i < problem->task_count; i++)
            packer->keys[worker->trial.order[i]] = i;
        return;
    }
    rule_keys(problem, worker->routes, (Rule){.reach = 1}, packer->keys);
    for (TaskIx t = 0; t < problem->task_count; t++) {
        if (t >= problem->level_starts[LEVEL_URGENT])
            packer->keys[t] += (int64_t)(noise * random_fraction(&worker->random) *
                                         (double)worker->routes->tails[t]);
        worker->trial.choice[t] = NONE;
    }
}

/* Returns about how many steps a child takes. */
static double found_sides(Packer *packer, const Goal *goal)
{
    Worker *worker = packer->worker;
    Side *forwards = &packer->sides[FORWARDS], *backwards = &packer->sides[BACKWARDS];
    int64_t began = worker->pace.steps;

    draw_founder(packer, goal);
    decode_child(packer, forwards, MOST_PACKING_TIME_PRICE * random_fraction(&worker->random));
    double steps = (double)(worker->pace.steps - began);
    const Packed *founder = &forwards->members[forwards->count];

    offer_child(packer, goal);
    if (packer->side_count > 1) {
        for (TaskIx t = 0; t < worker->problem->task_count; t++) {
            packer->keys[t] = key_of(packer, founder, t);
            worker->trial.choice[t] = founder->choice[t];
        }
        decode_child(packer, backwards, 0);
        admit_child(packer, backwards, 1);
    }
    admit_child(packer, forwards, 1);
    return steps;
}

static bool goes_on(const Packer *packer, const Goal *goal, const Budget *budget)
{
    const Worker *worker = packer->worker;

    return budget_lasts(budget, &worker->pace) &&
           !is_at_bound(packer->search, &archive_best(&worker->archive, goal)->score, MAKESPAN);
}

void pack(Packer *packer, Budget budget)
{
    Worker *worker = packer->worker;
    Goal goal = goal_of_objective(worker->problem->policy, MAKESPAN);

    packer->backwards.host = worker->decoder.host;
    packer->size = 2;
    for (int i = 0; i < packer->side_count; i++)
        packer->sides[i] = (Side){packer->sides[i].decoder, packer->sides[i].members, 0, 0};
    while (packer->sides[FORWARDS].count < packer->size && goes_on(packer, &goal, &budget)) {
        double steps = found_sides(packer, &goal);
        double children = budget_steps_left(&budget, &worker->pace) / steps;

        if (packer->sides[FORWARDS].count == 1)
            packer->size = (int)fmax(
                2, fmin(packer->capacity,
                        PACKING_MEMBERS * sqrt(fmax(children, 0) / worker->problem->task_count)));
    }
    for (int turn = 0; goes_on(packer, &goal, &budget); turn++) {
        Side *side = &packer->sides[turn % packer->side_count];
        const Side *parents = &packer->sides[(turn + 1) % packer->side_count];
        const Packed *mother = draw_parent(parents, &worker->random);

        cross(packer, mother, draw_parent(parents, &worker->random));
        mutate(packer);
        decode_child(packer, side, MOST_PACKING_TIME_PRICE * random_fraction(&worker->random));
        if (side == &packer->sides[FORWARDS])
            offer_child(packer, &goal);
        admit_child(packer, side, 1 - budget_fraction(&budget, &worker->pace));
    }
}
