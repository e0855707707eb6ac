#include "core/search/runtime/archive.h"

#include <math.h>

#include "core/base/sort.h"

#define LEAST_CAPACITY 10
#define USUAL_CAPACITY 64
#define MOST_TASKS_STORED 2000000

Crowding crowding_new(Host *host, int capacity)
{
    return (Crowding){NEW(host, const Score *, capacity), NEW(host, double, capacity),
                      NEW(host, int64_t, capacity), NEW(host, int32_t, 2 * capacity)};
}

void crowding_measure(Crowding *crowding, const Policy *policy, int count)
{
    const int64_t *keys = crowding->keys;
    int32_t *order = crowding->order;

    for (int i = 0; i < count; i++)
        crowding->distances[i] = 0;
    for (int objective = 0; objective < OBJECTIVE_COUNT; objective++) {
        if (!policy->in_use[objective])
            continue;
        for (int i = 0; i < count; i++) {
            order[i] = i;
            crowding->keys[i] = crowding->scores[i]->objectives[objective];
        }
        sort_by_key(order, count, keys, order + count);
        double range = (double)(keys[order[count - 1]] - keys[order[0]]);
        if (range == 0)
            continue;
        crowding->distances[order[0]] = crowding->distances[order[count - 1]] = INFINITY;
        for (int i = 1; i < count - 1; i++)
            crowding->distances[order[i]] +=
                (double)(keys[order[i + 1]] - keys[order[i - 1]]) / range;
    }
}

Archive archive_new(Host *host, const Problem *problem)
{
    int wanted = max_int(USUAL_CAPACITY, problem->policy->max_plans + LEAST_CAPACITY);
    int capacity =
        max_int(LEAST_CAPACITY, min_int(wanted, MOST_TASKS_STORED / (problem->task_count + 1)));
    Archive archive = {.problem = problem,
                       .selection = goal_of_selection(problem->policy),
                       .champion = plan_new(host, problem),
                       .plans = NEW(host, ShopPlan, capacity + 1),
                       .capacity = capacity,
                       .crowding = crowding_new(host, capacity + 1)};
    size_t size = 2 * (size_t)problem->task_count;
    int32_t *room = NEW_UNSET(host, int32_t, size * (capacity + 1));

    for (int i = 0; i <= capacity; i++, room += size)
        archive.plans[i] = (ShopPlan){.order = room, .choice = room + problem->task_count};
    return archive;
}

/* Of two plans with equal objectives, the one that the selection prefers stays. */
static bool displaces(const Archive *archive, const Score *a, const Score *b)
{
    const Policy *policy = archive->problem->policy;

    return score_covers(policy, a, b) &&
           (!score_covers(policy, b, a) || compare_scores(&archive->selection, a, b) <= 0);
}

static bool belongs_in_set(const Archive *archive, const Score *score)
{
    int demands = archive->count > 0 ? compare_demands(score, &archive->plans[0].score) : -1;

    for (int i = 0; demands == 0 && i < archive->count; i++) {
        if (displaces(archive, &archive->plans[i].score, score))
            return false;
    }
    return demands <= 0;
}

static bool beats_champion(const Archive *archive, const Score *score)
{
    return archive->count == 0 ||
           compare_scores(&archive->selection, score, &archive->champion.score) < 0;
}

bool archive_wants(const Archive *archive, const Score *score)
{
    return beats_champion(archive, score) || belongs_in_set(archive, score);
}

static void drop(Archive *archive, int i)
{
    plan_swap(&archive->plans[i], &archive->plans[--archive->count]);
}

static void drop_most_crowded(Archive *archive)
{
    Crowding *crowding = &archive->crowding;
    int crowded = 0;

    for (int i = 0; i < archive->count; i++)
        crowding->scores[i] = &archive->plans[i].score;
    crowding_measure(crowding, archive->problem->policy, archive->count);
    for (int i = 1; i < archive->count; i++) {
        if (crowding->distances[i] < crowding->distances[crowded])
            crowded = i;
    }
    drop(archive, crowded);
}

void archive_offer(Archive *archive, const ShopPlan *plan)
{
    const Score *score = &plan->score;
    bool gain = true;

    if (beats_champion(archive, score))
        plan_copy(archive->problem, &archive->champion, plan);
    if (!belongs_in_set(archive, score))
        return;
    for (int i = archive->count - 1; i >= 0; i--) {
        const Score *held = &archive->plans[i].score;

        if (compare_demands(score, held) < 0) {
            drop(archive, i);
        } else if (displaces(archive, score, held)) {
            gain &= !score_covers(archive->problem->policy, held, score);
            drop(archive, i);
        }
    }
    plan_copy(archive->problem, &archive->plans[archive->count++], plan);
    if (archive->count > archive->capacity)
        drop_most_crowded(archive);
    archive->gains += gain;
}

void archive_merge(Archive *archive, const Archive *other)
{
    if (other->count > 0)
        archive_offer(archive, &other->champion);
    for (int i = 0; i < other->count; i++)
        archive_offer(archive, &other->plans[i]);
}

const ShopPlan *archive_best(const Archive *archive, const Goal *goal)
{
    const ShopPlan *best = &archive->champion;

    for (int i = 0; i < archive->count; i++) {
        if (compare_scores(goal, &archive->plans[i].score, &best->score) < 0)
            best = &archive->plans[i];
    }
    return best;
}

Span archive_range(const Archive *archive, Objective objective)
{
    Span range = {FOREVER, 0};

    for (int i = 0; i < archive->count; i++) {
        range.from = min64(range.from, archive->plans[i].score.objectives[objective]);
        range.to = max64(range.to, archive->plans[i].score.objectives[objective]);
    }
    return range;
}

static void swap_places(const ShopPlan **list, int a, int b)
{
    const ShopPlan *kept = list[a];

    list[a] = list[b];
    list[b] = kept;
}

static int bring_bests_forward(const Policy *policy, const ShopPlan **list, int count)
{
    int listed = 1;

    for (Objective objective = 0; objective < OBJECTIVE_COUNT; objective++) {
        Goal goal = goal_of_objective(policy, objective);
        int best = 0;

        for (int i = 1; i < count; i++) {
            if (compare_scores(&goal, &list[i]->score, &list[best]->score) < 0)
                best = i;
        }
        if (policy->in_use[objective] && best >= listed)
            swap_places(list, listed++, best);
    }
    return listed;
}

/* Each next plan is the one furthest from those before it, with every objective's range as 1. */
static void spread_out(Host *host, const Policy *policy, const ShopPlan **list, int count,
                       int listed)
{
    double *nearest = NEW_UNSET(host, double, count);
    double scales[OBJECTIVE_COUNT];

    for (int k = 0; k < OBJECTIVE_COUNT; k++) {
        Duration least = FOREVER, most = 0;

        for (int i = 0; i < count; i++) {
            least = min64(least, list[i]->score.objectives[k]);
            most = max64(most, list[i]->score.objectives[k]);
        }
        scales[k] = policy->in_use[k] && most > least ? 1 / (double)(most - least) : 0;
    }
    for (int i = 0; i < count; i++)
        nearest[i] = INFINITY;
    for (int next = 1; next < count; next++) {
        int furthest = next;

        for (int i = next; i < count; i++) {
            double distance = 0;

            for (int k = 0; k < OBJECTIVE_COUNT; k++)
                distance += scales[k] * (double)distance64(list[i]->score.objectives[k],
                                                           list[next - 1]->score.objectives[k]);
            nearest[i] = fmin(nearest[i], distance);
            furthest = nearest[i] > nearest[furthest] ? i : furthest;
        }
        if (next >= listed) {
            swap_places(list, next, furthest);
            nearest[furthest] = nearest[next];
        }
    }
}

int archive_shortlist(Host *host, const Archive *archive, const ShopPlan ***plans, int *essential)
{
    const Policy *policy = archive->problem->policy;
    const ShopPlan **list = *plans = NEW(host, const ShopPlan *, archive->count + 1);
    const Score *selected = &archive->champion.score;
    /* The selected plan may pay for calm or safety with every objective. */
    bool may_be_beaten = prices_reshuffling(policy) || prices_risk(policy);
    int count = 0;

    list[count++] = &archive->champion;
    for (int i = 0; i < archive->count; i++) {
        const Score *score = &archive->plans[i].score;

        if (!score_covers(policy, selected, score) &&
            (may_be_beaten || !score_covers(policy, score, selected)))
            list[count++] = &archive->plans[i];
    }
    *essential = bring_bests_forward(policy, list, count);
    spread_out(host, policy, list, count, *essential);
    return min_int(count, policy->max_plans);
}
