#include "core/search/improve/lineup.h"

#include "core/base/sort.h"

/* Keys lie within this of their level's base, which is far more than twice NEVER. */
#define KEY_RANGE ((int64_t)1 << 50)

Lineup lineup_new(Host *host, const Routes *routes, Decoder *decoder, ShopPlan *draft)
{
    const Problem *problem = decoder->problem;
    int count = problem->task_count;

    return (Lineup){.problem = problem,
                    .routes = routes,
                    .decoder = decoder,
                    .plan = plan_new(host, problem),
                    .times = checkpoint_new(host, decoder),
                    .keys = NEW_UNSET(host, int64_t, count),
                    .by_start = NEW_UNSET(host, TaskIx, count),
                    .slacks = NEW_UNSET(host, Duration, count),
                    .queued = NEW_UNSET(host, TaskIx, count),
                    .draft = draft,
                    .draft_keys = NEW_UNSET(host, int64_t, count),
                    .moved = NEW_UNSET(host, TaskIx, count),
                    .is_moved = NEW(host, bool, count)};
}

static int64_t base_of(const Problem *problem, TaskIx t)
{
    return 4 * KEY_RANGE * level_of(problem, t);
}

static int64_t with_base(const Problem *problem, TaskIx t, int64_t key)
{
    return base_of(problem, t) + max64(min64(key, KEY_RANGE), -KEY_RANGE);
}

int64_t lineup_key(const Lineup *lineup, TaskIx t)
{
    return lineup->keys[t] - base_of(lineup->problem, t);
}

static void forget_moves(Lineup *lineup)
{
    while (lineup->moved_count > 0) {
        TaskIx t = lineup->moved[--lineup->moved_count];

        lineup->is_moved[t] = false;
        lineup->draft_keys[t] = lineup->keys[t];
    }
}

void lineup_open(Lineup *lineup, const ShopPlan *plan)
{
    plan_copy(lineup->problem, lineup->draft, plan);
    decode_levels(lineup->decoder, lineup->draft, (Style){FILL_NONE, 0}, LEVEL_COUNT);
    COPY(lineup->by_start, plan->order, lineup->problem->task_count);
    lineup_keep_times(lineup);
}

void lineup_draft_by_keys(Lineup *lineup, int64_t *keys)
{
    forget_moves(lineup);
    order_by_keys(lineup->decoder, lineup->draft, keys);
    for (TaskIx t = 0; t < lineup->problem->task_count; t++) {
        lineup->draft_keys[t] = with_base(lineup->problem, t, keys[t]);
        lineup->draft->choice[t] = NONE;
    }
    lineup->from = 0;
}

void lineup_drop_keys(Lineup *lineup)
{
    COPY(lineup->draft_keys, lineup->keys, lineup->problem->task_count);
}

void lineup_draft(Lineup *lineup)
{
    forget_moves(lineup);
    plan_copy(lineup->problem, lineup->draft, &lineup->plan);
}

static void set_key(Lineup *lineup, TaskIx t, int64_t key)
{
    if (!lineup->is_moved[t])
        lineup->moved[lineup->moved_count++] = t;
    lineup->is_moved[t] = true;
    lineup->draft_keys[t] = key;
}

void lineup_move(Lineup *lineup, TaskIx t, int64_t key)
{
    set_key(lineup, t, with_base(lineup->problem, t, key));
}

void lineup_choose(Lineup *lineup, TaskIx t, OptionIx choice)
{
    set_key(lineup, t, lineup->draft_keys[t]);
    lineup->draft->choice[t] = choice;
}

/* Tasks are numbered in the order of their links, so equal keys are enough. */
static void follow_links(Lineup *lineup, int assembly)
{
    const Bundles *assemblies = &lineup->routes->assemblies;
    const Task *tasks = lineup->problem->tasks;
    const int64_t *keys = lineup->draft_keys;

    for (int i = assemblies->starts[assembly + 1] - 1; i >= assemblies->starts[assembly]; i--) {
        TaskIx t = assemblies->tasks[i];
        int64_t key = keys[t];

        for (int k = 0; !lineup->is_moved[t] && k < tasks[t].after_count; k++)
            key = min64(key, keys[tasks[t].afters[k].task]);
        if (key != keys[t])
            set_key(lineup, t, key);
    }
    FOR_BUNDLE (t, assemblies, assembly) {
        for (const Link *link = tasks[*t].befores;
             link < tasks[*t].befores + tasks[*t].before_count; link++) {
            if (keys[link->task] > keys[*t])
                set_key(lineup, *t, keys[link->task]);
        }
    }
    lineup->decoder->effort +=
        2 * (int64_t)(assemblies->starts[assembly + 1] - assemblies->starts[assembly]);
}

void lineup_close_draft(Lineup *lineup)
{
    const int *assembly_of = lineup->routes->assemblies.of;
    const TaskIx *old = lineup->plan.order, *moved = lineup->moved;
    const int64_t *keys = lineup->draft_keys;
    int count = lineup->problem->task_count, from = count;

    for (int i = 0, given = lineup->moved_count; i < given; i++) {
        if (i == 0 || assembly_of[moved[i]] != assembly_of[moved[i - 1]])
            follow_links(lineup, assembly_of[moved[i]]);
    }
    sort_again(lineup->moved, lineup->moved_count, keys, lineup->decoder->spare);
    for (int i = 0; i < lineup->moved_count; i++)
        from = min_int(from, lineup->times.ranks[moved[i]]);
    while (lineup->moved_count > 0 && from > 0 && sorts_before(keys, moved[0], old[from - 1]))
        from--;

    /* Once all of them are out of their old places and in their new ones, the rest is as it was. */
    for (int to = from, at = from, put = 0; put < lineup->moved_count || at < to; to++) {
        while (at < count && lineup->is_moved[old[at]])
            at++;
        bool puts =
            put < lineup->moved_count && (at == count || sorts_before(keys, moved[put], old[at]));

        lineup->draft->order[to] = puts ? moved[put++] : old[at++];
    }
    lineup->from = from;
    lineup->decoder->effort += count - from;
}

void lineup_decode(Lineup *lineup)
{
    if (lineup->from == 0)
        decode_levels(lineup->decoder, lineup->draft, lineup->style, LEVEL_COUNT);
    else
        decode_rest(lineup->decoder, lineup->draft, lineup->style, &lineup->times, lineup->from);
}

static void take_draft(Lineup *lineup)
{
    plan_copy(lineup->problem, &lineup->plan, lineup->draft);
    checkpoint_take(&lineup->times, lineup->decoder, &lineup->plan);
}

static void take_keys(Lineup *lineup)
{
    COPY(lineup->keys, lineup->draft_keys, lineup->problem->task_count);
    for (int i = 0; i < lineup->problem->task_count; i++)
        lineup->times.ranks[lineup->plan.order[i]] = i;
    lineup->decoder->effort += 2 * (int64_t)lineup->problem->task_count;
}

void lineup_keep(Lineup *lineup)
{
    take_draft(lineup);
    take_keys(lineup);
}

/* By the wall clock: slack only guides. A job without a due date may end when the plan does. */
static Duration slack_of(const Lineup *lineup, TaskIx t)
{
    const Task *task = &lineup->problem->tasks[t];
    const Slot *slots = lineup->times.slots, *slot = &slots[t];
    Time due = task->target != NONE     ? lineup->problem->targets[task->target].due
               : task->after_count == 0 ? lineup->plan.score.objectives[MAKESPAN]
                                        : NEVER;
    Time latest = min64(due - task->wait, task->deadline);
    const OptionIx *choices = lineup->plan.choice;

    for (const Link *link = task->afters; link < task->afters + task->after_count; link++) {
        Time ready = link_ready(lineup->problem, link, slot->end, choices[t], choices[link->task]);

        latest =
            min64(latest, slot->end + slots[link->task].start - ready + lineup->slacks[link->task]);
    }
    if (slot->next != NONE)
        latest = min64(latest, slots[slot->next].start + lineup->slacks[slot->next] -
                                   slots[slot->next].setup);
    return max64(latest - slot->end, 0);
}

/*
 * A key is midway between the task's earliest and latest start. So work that is moved displaces
 * that which has slack, and the same order gives the same times again. Where there are needs only
 * the order that was decoded does that, so there the keys follow it.
 */
void lineup_keep_times(Lineup *lineup)
{
    const Problem *problem = lineup->problem;
    const Slot *slots = lineup->times.slots;
    int64_t *keys = lineup->draft_keys;
    int count = problem->task_count;

    take_draft(lineup);
    for (TaskIx t = 0; t < count; t++) {
        keys[t] = start_key(&slots[t]);
        lineup->slacks[t] = 0;
    }
    sort_again(lineup->by_start, count, keys, lineup->decoder->spare);
    lineup->queued_count = 0;
    for (int i = count - 1; i >= 0; i--) {
        TaskIx t = lineup->by_start[i];

        lineup->slacks[t] = slack_of(lineup, t);
        keys[t] += base_of(problem, t) + lineup->slacks[t];
        if (lineup->slacks[t] == 0 && (slots[t].previous != NONE || has_needs(problem)) &&
            slots[t].start >
                ready_time(problem, t, lineup->plan.choice[t], lineup->plan.choice, slots))
            lineup->queued[lineup->queued_count++] = t;
    }
    if (has_needs(problem)) {
        for (Level level = 0; level < LEVEL_COUNT; level++)
            turn_keys(lineup->decoder, &lineup->plan, problem->level_starts[level],
                      problem->level_starts[level + 1], keys);
        for (TaskIx t = 0; t < count; t++)
            keys[t] += base_of(problem, t);
    } else {
        sort_again(lineup->plan.order, count, keys, lineup->decoder->spare);
    }
    lineup->decoder->effort += 6 * (int64_t)count;
    take_keys(lineup);
}
