/* The levels in which the search places work: its class, unless a pin or a freeze lifts it. */
#include "core/base/sort.h"
#include "core/prepare/draft.h"

static bool may_freeze(const Draft *draft, StageIx s)
{
    Row previous = previous_row(draft, operation_of(s));

    return !is_fitting(s) && draft->stages[s].fate == STATUS_SCHEDULED &&
           draft->stages[s].level > LEVEL_FROZEN && previous.machine != NONE &&
           previous.start != NO_TIME && previous.start < draft->policy->freeze_time;
}

/* Its previous machine can still do it, and no pin that can hold calls it elsewhere. */
static bool may_stay(const Draft *draft, StageIx s, Option *options)
{
    const Operation *operation = &draft->shop->operations[operation_of(s)];
    bool usable = false;

    for (int k = usable_options(draft, s, options) - 1; k >= 0; k--) {
        if (options[k].resource == operation->previous.machine)
            usable = true;
        else if (options[k].resource == operation->pinned_machine)
            return false;
    }
    return usable;
}

/* Only the last level is held back, and held work must not leap up as it freezes. */
static void keep_held_start(Draft *draft, StageIx s, Option *options)
{
    Stage *stage = &draft->stages[s];
    Time release = stage->release;

    if (stage->priority != PRIORITY_NORMAL ||
        !(draft->policy->keep_starts || draft->policy->just_in_time))
        return;
    stage->release = max64(release, previous_row(draft, operation_of(s)).start);
    if (!may_stay(draft, s, options))
        stage->release = release;
}

/* Else frozen work on a fitter, or fitting that frozen work waits for, would overtake it. */
static bool is_frozen_fitting(const Draft *draft, StageIx s)
{
    const Stage *machining = &draft->stages[machining_of(operation_of(s))];
    Time start = previous_row(draft, operation_of(s)).fitting_start;

    return is_fitting(s) && draft->stages[s].level > LEVEL_FROZEN && start != NO_TIME &&
           start < draft->policy->freeze_time &&
           (machining->fate == STATUS_UNKNOWN || machining->level <= LEVEL_FROZEN);
}

/*
 * Frozen work keeps its order through edges between neighbours on a machine. They follow an order
 * of all stages, by previous start as far as the routes allow, so they can close no cycle.
 */
static void freeze(Draft *draft)
{
    Host *host = draft->host;
    int stage_count = 2 * draft->shop->operation_count;
    int64_t *keys = NEW_UNSET(host, int64_t, stage_count);
    StageIx *last_frozen = new_indices(host, draft->shop->machine_count, NONE);
    Option *options = NEW_UNSET(host, Option, draft->shop->machine_count);

    for (int i = 0; i < draft->sorted_count; i++) {
        StageIx s = draft->sorted[i];
        Row previous = previous_row(draft, operation_of(s));

        /* Work of no length came before other work that started at the same instant. */
        keys[s] = is_fitting(s) || previous.start == NO_TIME
                      ? NO_TIME
                      : 2 * previous.start + (previous.machine_end != previous.start);
        FOR_BEFORES (e, draft, s)
            keys[s] = max64(keys[s], keys[draft->edges[e].before]);
    }
    sort_by_key(draft->sorted, draft->sorted_count, keys, NEW_UNSET(host, StageIx, stage_count));

    for (int i = 0; i < draft->sorted_count; i++) {
        StageIx s = draft->sorted[i];
        MachineIx m = draft->shop->operations[operation_of(s)].previous.machine;

        host_poll_at(host, i);
        if (is_frozen_fitting(draft, s))
            draft->stages[s].level = LEVEL_FROZEN;
        if (!may_freeze(draft, s) || !may_stay(draft, s, options))
            continue;
        draft->stages[s].frozen = true;
        keep_held_start(draft, s, options);
        draft->stages[s].level = LEVEL_FROZEN;
        if (last_frozen[m] != NONE && !draft->resources[m].shared) {
            add_edge(draft, last_frozen[m], s, 0);
            draft->edges[draft->edge_count - 1].order_only = true;
        }
        last_frozen[m] = s;
    }
}

static void promote_what_is_awaited(Draft *draft)
{
    for (int i = draft->sorted_count - 1; i >= 0; i--) {
        Stage *stage = &draft->stages[draft->sorted[i]];

        FOR_AFTERS (e, draft, draft->sorted[i]) {
            const Stage *after = &draft->stages[draft->edges[e].after];

            if (after->fate == STATUS_SCHEDULED && after->level < stage->level &&
                !is_loose_pin(draft, draft->edges[e].after))
                stage->level = after->level;
        }
    }
}

void assign_levels(Draft *draft)
{
    static const Level levels[PRIORITY_COUNT] = {LEVEL_NORMAL, LEVEL_DELAYED, LEVEL_REWORK,
                                                 LEVEL_URGENT};

    for (int i = 0; i < draft->sorted_count; i++) {
        StageIx s = draft->sorted[i];
        bool pinned =
            !is_fitting(s) && draft->shop->operations[operation_of(s)].pinned_start != NO_TIME;

        draft->stages[s].level = pinned ? LEVEL_PINNED : levels[draft->stages[s].priority];
    }
    promote_what_is_awaited(draft);
    if (draft->policy->freeze_time > 0) {
        freeze(draft);
        promote_what_is_awaited(draft);
    }
}
