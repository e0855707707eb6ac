#include "core/search/construct/seeds.h"

#include "core/base/sort.h"

/* Apart by more than any start key or rule key. */
#define NEW_WORK (1000 * NEVER)
#define RELEASED_WORK (2000 * NEVER)

/* Work towards the earliest pin goes first, so that no other pin's work takes its place. */
static void key_pins(const Problem *problem, int64_t *keys)
{
    TaskIx end = problem->level_starts[LEVEL_PINNED + 1];

    for (TaskIx t = end - 1; t >= 0; t--) {
        const Task *task = &problem->tasks[t];

        keys[t] = task->is_next                   ? NO_TIME
                  : task->pinned_start != NO_TIME ? task->pinned_start
                                                  : FOREVER;
        for (int i = 0; i < task->after_count; i++) {
            if (task->afters[i].task < end)
                keys[t] = min64(keys[t], keys[task->afters[i].task]);
        }
    }
}

void rule_keys(const Problem *problem, const Routes *routes, Rule rule, int64_t *keys)
{
    const Bundles *assemblies = &routes->assemblies;
    const Duration *tails = rule.by_due_date ? routes->leads : routes->tails;
    Time last_due = 0;
    Duration longest = 0;

    for (TaskIx t = 0; t < problem->task_count; t++) {
        last_due = max64(last_due, routes->dues[t] != FOREVER ? routes->dues[t] : 0);
        longest = max64(longest, tails[t]);
    }
    Time no_due = last_due + (Duration)(rule.reach * (double)longest) + 1;
    for (int a = 0; a < assemblies->count; a++) {
        Duration work = 0;

        FOR_BUNDLE (t, assemblies, a)
            work = min64(work + routes->shortest[*t], NEVER);
        FOR_BUNDLE (t, assemblies, a)
            keys[*t] =
                (rule.by_due_date ? min64(routes->dues[*t], no_due) : 0) +
                (int64_t)(rule.size * (double)work + rule.haste * (double)routes->shortest[*t] -
                          rule.reach * (double)tails[*t]);
    }
    key_pins(problem, keys);
}

void build_from_keys(Decoder *decoder, ShopPlan *plan, int64_t *keys, Style style)
{
    order_by_keys(decoder, plan, keys);
    decode_levels(decoder, plan, style, LEVEL_COUNT);
    if (style.filling == FILL_GAPS)
        order_by_start(decoder, plan);
    else
        order_as_booked(decoder, plan);
    plan->postponing = NO_POSTPONING;
}

void seed_by_rule(Decoder *decoder, const Routes *routes, ShopPlan *plan, Rule rule,
                  double time_price)
{
    rule_keys(decoder->problem, routes, rule, decoder->keys);
    for (TaskIx t = 0; t < decoder->problem->task_count; t++)
        plan->choice[t] = NONE;
    build_from_keys(decoder, plan, decoder->keys, (Style){FILL_GAPS, time_price});
}

void guide_settle_turns(Host *host, const Problem *problem, Guide *guide)
{
    int count = problem->task_count;
    int64_t *turns = guide->turns;
    TaskIx *lasts = new_indices(host, LEVEL_COUNT * problem->station_count, NONE);
    int64_t *keys = NEW_UNSET(host, int64_t, count);

    for (TaskIx t = 0; t < count; t++) {
        OptionIx option = guide->options[t];
        Duration length = option != NONE ? problem->options[option].duration : 1;

        keys[t] = span_key((Span){guide->starts[t], guide->starts[t] + length});
        turns[t] += keys[t];
    }
    TaskIx *order = sorted_indices(host, count, turns);
    sort_by_key(order, count, keys, NEW_UNSET(host, TaskIx, count));
    for (int i = 0; i < count; i++) {
        TaskIx t = order[i];
        const Task *task = &problem->tasks[t];
        Level level = level_of(problem, t);
        OptionIx option = guide->options[t];

        for (const Link *link = task->befores; link < task->befores + task->before_count; link++) {
            if (link->task >= problem->level_starts[level])
                turns[t] = max64(turns[t], turns[link->task] + 1);
        }
        if (guide->starts[t] == NO_TIME || option == NONE ||
            problem->stations[problem->options[option].station].shared ||
            !order_decides(problem, option, problem->level_starts[level + 1] == count))
            continue;
        TaskIx *last = &lasts[LEVEL_COUNT * problem->options[option].station + level];
        if (*last != NONE)
            turns[t] = max64(turns[t], turns[*last] + 1);
        *last = t;
    }
}

Guide guide_of_previous(Host *host, const Problem *problem)
{
    Guide guide = {NEW_UNSET(host, Time, problem->task_count),
                   NEW_UNSET(host, OptionIx, problem->task_count), NULL};

    for (TaskIx t = 0; t < problem->task_count; t++) {
        guide.starts[t] = problem->tasks[t].previous_start;
        guide.options[t] = problem->tasks[t].previous_option;
    }
    if (!has_needs(problem))
        return guide;
    guide.turns = NEW_UNSET(host, int64_t, problem->task_count);
    for (TaskIx t = 0; t < problem->task_count; t++)
        guide.turns[t] = problem->staffings[t].turn;
    guide_settle_turns(host, problem, &guide);
    return guide;
}

/* An assignment keeps the fitter that any of its tasks had. */
static void keep_fitters(const Problem *problem, const Bundles *assignments, ShopPlan *plan,
                         const Guide *guide)
{
    for (int c = 0; c < assignments->count; c++) {
        int pick = NONE;

        FOR_BUNDLE (t, assignments, c) {
            if (guide->options[*t] != NONE)
                pick = guide->options[*t] - problem->tasks[*t].first_option;
        }
        FOR_BUNDLE (t, assignments, c)
            plan->choice[*t] = pick != NONE ? problem->tasks[*t].first_option + pick : NONE;
    }
}

/* Whether the decoder has put work of no length earlier than the guide has it. */
static bool has_risen(const Decoder *decoder, const Guide *guide, TaskIx t)
{
    const Slot *slot = &decoder->slots[t];

    return slot->start == slot->end && slot->start < guide->starts[t];
}

static void follow_guide(Decoder *decoder, const Routes *routes, ShopPlan *plan, const Guide *guide,
                         Filling filling, bool mend_pins, bool again)
{
    const Problem *problem = decoder->problem;
    int64_t *keys = decoder->keys;

    rule_keys(problem, routes, (Rule){.by_due_date = true, .reach = 1}, keys);
    for (TaskIx t = problem->task_count - 1; t >= 0; t--) {
        const Task *task = &problem->tasks[t];
        OptionIx option = guide->options[t];
        bool known = guide->starts[t] != NO_TIME;

        if (mend_pins && task->pinned_option != NONE && option != task->pinned_option)
            option = NONE;
        plan->choice[t] = known ? option : NONE;

        Duration length = option != NONE ? problem->options[option].duration : routes->shortest[t];
        if (known && guide->turns != NULL)
            keys[t] = guide->turns[t];
        else if (known)
            keys[t] =
                3 * guide->starts[t] + (length > 0 ? 2 : again && has_risen(decoder, guide, t));
        else
            keys[t] = task->released ? RELEASED_WORK - routes->tails[t] : NEW_WORK + keys[t];

        /* New work goes just before known work that waits for it. */
        for (int i = 0; !known && i < task->after_count; i++)
            keys[t] = min64(keys[t], keys[task->afters[i].task]);
    }
    keep_fitters(problem, &routes->assignments, plan, guide);

    bool pins_hold = true;
    for (TaskIx t = 0; t < problem->level_starts[LEVEL_PINNED + 1]; t++)
        pins_hold &=
            !problem->tasks[t].is_next && (problem->tasks[t].pinned_start == NO_TIME ||
                                           problem->tasks[t].pinned_start == guide->starts[t]);
    if (mend_pins && (!pins_hold || filling == FILL_GAPS))
        key_pins(problem, keys);
    build_from_keys(decoder, plan, keys, (Style){filling, 0});
}

/*
 * Starts cannot tell the order of work of no length at one instant. What rises when it is taken
 * first must have been waiting behind the rest, so it is taken last the second time.
 */
void seed_by_guide(Decoder *decoder, const Routes *routes, ShopPlan *plan, const Guide *guide,
                   Filling filling, bool mend_pins)
{
    bool any_risen = false;

    follow_guide(decoder, routes, plan, guide, filling, mend_pins, false);
    for (TaskIx t = 0; t < decoder->problem->task_count; t++)
        any_risen |= has_risen(decoder, guide, t);
    if (any_risen && guide->turns == NULL)
        follow_guide(decoder, routes, plan, guide, filling, mend_pins, true);
}
