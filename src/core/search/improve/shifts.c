#include "core/search/improve/shifts.h"

#include <math.h>

#include "core/base/tuning.h"

static TaskIx member_of(Random *random, const Bundles *bundles, int b)
{
    return bundles->tasks[bundles->starts[b] +
                          random_below(random, bundles->starts[b + 1] - bundles->starts[b])];
}

static TaskIx last_of(const Bundles *bundles, int b)
{
    return bundles->tasks[bundles->starts[b + 1] - 1];
}

/* Between half a mean duration and `reach` of them, either way, as a difference of keys. */
static int64_t some_distance(const Lineup *lineup, Random *random, double reach)
{
    double distance = lineup->routes->mean_duration *
                      pow(2 * fmin(reach, lineup->problem->task_count), random_fraction(random));

    return (int64_t)(random_chance(random, 0.5) ? distance : -distance);
}

/* Another bundle, which mostly ends near this one. With no other, it is the same. */
static int neighbour_of(const Lineup *lineup, Random *random, const Bundles *bundles, int b)
{
    int64_t key = lineup_key(lineup, last_of(bundles, b)), least = FOREVER;
    int nearest = b;

    for (int tries = (int)pow(bundles->count, random_fraction(random));
         tries > 0 && bundles->count > 1; tries--) {
        int drawn = (b + 1 + random_below(random, bundles->count - 1)) % bundles->count;
        int64_t apart = distance64(lineup_key(lineup, last_of(bundles, drawn)), key);

        nearest = apart < least ? drawn : nearest;
        least = min64(least, apart);
    }
    return nearest;
}

static void shift_bundle(Lineup *lineup, const Bundles *bundles, int b, int64_t distance)
{
    FOR_BUNDLE (t, bundles, b)
        lineup_move(lineup, *t, lineup_key(lineup, *t) + distance);
}

/* Takes an assembly past a neighbour, or makes the two change places. */
static void overtake(Lineup *lineup, Random *random)
{
    const Bundles *bundles = &lineup->routes->assemblies;
    int b = random_below(random, bundles->count), other = neighbour_of(lineup, random, bundles, b);
    int64_t distance =
        lineup_key(lineup, last_of(bundles, other)) - lineup_key(lineup, last_of(bundles, b));

    if (other != b && random_chance(random, PRIORITY_SWAPS))
        shift_bundle(lineup, bundles, other, -distance);
    else
        distance += some_distance(lineup, random, PRIORITY_REACH);
    shift_bundle(lineup, bundles, b, distance);
}

void shift_priorities(Lineup *lineup, Random *random)
{
    const Bundles *jobs = &lineup->routes->jobs;

    if (random_chance(random, ASSEMBLY_PRIORITIES))
        overtake(lineup, random);
    else
        shift_bundle(lineup, jobs, random_below(random, jobs->count),
                     some_distance(lineup, random, PRIORITY_REACH));
}

/*
 * Lays the bundle out anew around `pivot`, which gets the key. Its work follows nearly as
 * closely as its route allows, wherever it had to wait before. With `only_rest`, earlier work stays
 * if it can.
 */
static void lay_out(Lineup *lineup, Random *random, const Bundles *bundles, TaskIx pivot,
                    int64_t key, bool only_rest)
{
    const Duration *tails = lineup->routes->leads;
    /* Doubled, for keys are in half seconds. */
    double stretch = 2 * random_between(random, 1, MOST_STRETCH);

    FOR_BUNDLE (t, bundles, bundles->of[pivot]) {
        if (!only_rest || tails[*t] <= tails[pivot])
            lineup_move(lineup, *t, key + (int64_t)(stretch * (double)(tails[pivot] - tails[*t])));
    }
}

/* It changes places with another, goes to its due date, goes on sooner or later, or moves whole. */
static void move_bundle(Lineup *lineup, Random *random, const Bundles *bundles)
{
    const Routes *routes = lineup->routes;
    int b = random_below(random, bundles->count);
    TaskIx last = last_of(bundles, b);
    int64_t distance = some_distance(lineup, random, WORK_REACH);
    double dice = random_fraction(random);

    if (dice < BUNDLE_SWAPS) {
        TaskIx other = last_of(bundles, neighbour_of(lineup, random, bundles, b));

        lay_out(lineup, random, bundles, last,
                lineup_key(lineup, other) + 2 * (routes->leads[other] - routes->leads[last]),
                false);
        lay_out(lineup, random, bundles, other,
                lineup_key(lineup, last) + 2 * (routes->leads[last] - routes->leads[other]), false);
    } else if (dice < BUNDLE_SWAPS + TO_DUE_DATE && routes->dues[last] != FOREVER) {
        lay_out(lineup, random, bundles, last,
                2 * (routes->dues[last] - routes->leads[last]) +
                    (int64_t)(0.5 * random_fraction(random) * (double)distance),
                false);
    } else if (dice < BUNDLE_SWAPS + TO_DUE_DATE + REST_OF_BUNDLE) {
        TaskIx pivot = member_of(random, bundles, b);

        lay_out(lineup, random, bundles, pivot, lineup_key(lineup, pivot) + distance, true);
    } else {
        lay_out(lineup, random, bundles, last, lineup_key(lineup, last) + distance, false);
    }
    if (random_chance(random, NEW_STATIONS)) {
        for (const TaskIx *t = lineup->moved; t < lineup->moved + lineup->moved_count; t++) {
            if (lineup->problem->tasks[*t].assignment == NONE &&
                lineup->problem->tasks[*t].option_count > 1)
                lineup_choose(lineup, *t, NONE);
        }
    }
}

/* The place of the assignment's fitter in its list of them. */
static int pick_of(const Lineup *lineup, int assignment)
{
    TaskIx t = last_of(&lineup->routes->assignments, assignment);

    return lineup->plan.choice[t] - lineup->problem->tasks[t].first_option;
}

static void give_fitter(Lineup *lineup, int assignment, int pick)
{
    FOR_BUNDLE (t, &lineup->routes->assignments, assignment) {
        const Task *task = &lineup->problem->tasks[*t];

        lineup_choose(lineup, *t, task->first_option + pick % task->option_count);
    }
}

static void change_fitter(Lineup *lineup, Random *random)
{
    const Bundles *assignments = &lineup->routes->assignments;
    int assignment = random_below(random, assignments->count),
        other = neighbour_of(lineup, random, assignments, assignment);

    if (other != assignment && random_chance(random, 0.5)) {
        give_fitter(lineup, assignment, pick_of(lineup, other));
        give_fitter(lineup, other, pick_of(lineup, assignment));
    } else {
        give_fitter(
            lineup, assignment,
            random_below(random,
                         lineup->problem->tasks[last_of(assignments, assignment)].option_count));
    }
}

/* The task goes before one or more that it follows, or the first of those goes behind it. */
static void jump_queue(Lineup *lineup, Random *random, TaskIx t)
{
    const Slot *slots = lineup->times.slots;
    TaskIx ahead = slots[t].previous;

    if (random_chance(random, 0.5)) {
        while (slots[ahead].previous != NONE && random_chance(random, ONE_PLACE_MORE))
            ahead = slots[ahead].previous;
        lineup_move(lineup, t, lineup_key(lineup, ahead) - 1);
    } else {
        while (slots[t].next != NONE && random_chance(random, ONE_PLACE_MORE))
            t = slots[t].next;
        lineup_move(lineup, ahead, lineup_key(lineup, t) + 1);
    }
}

static void move_task(Lineup *lineup, Random *random)
{
    bool queued = lineup->queued_count > 0 && random_chance(random, QUEUED_TASKS);
    TaskIx t = queued ? lineup->queued[random_below(random, lineup->queued_count)]
                      : random_below(random, lineup->problem->task_count);
    const Task *task = &lineup->problem->tasks[t];
    bool reassign =
        task->option_count > 1 && task->assignment == NONE && random_chance(random, 0.5);

    if (reassign)
        lineup_choose(lineup, t, task->first_option + random_below(random, task->option_count));
    if (reassign && random_chance(random, 0.5))
        return;
    if (task->previous_start != NO_TIME && random_chance(random, BACK_TO_START))
        lineup_move(lineup, t, 2 * task->previous_start);
    else if (!reassign && lineup->times.slots[t].previous != NONE &&
             (queued || random_chance(random, 0.5)))
        jump_queue(lineup, random, t);
    else
        lineup_move(lineup, t, lineup_key(lineup, t) + some_distance(lineup, random, WORK_REACH));
}

void shift_work(Lineup *lineup, Random *random)
{
    const Routes *routes = lineup->routes;
    /* In a large shop single tasks are left to the graph, which moves them far faster. */
    double for_tasks = fmin(MOST_TASK_MOVES, (double)TASK_MOVES / lineup->problem->task_count);

    if (random_chance(random, for_tasks)) {
        do
            move_task(lineup, random);
        while (random_chance(random, ONE_TASK_MORE));
    } else if (routes->assignments.count > 0 && random_chance(random, FITTER_MOVES)) {
        change_fitter(lineup, random);
    } else {
        move_bundle(lineup, random,
                    random_chance(random, WHOLE_ASSEMBLIES) ? &routes->assemblies : &routes->jobs);
    }
}
