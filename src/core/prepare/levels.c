/* The levels in which the search places work: its class, unless a pin or a freeze lifts it. */
#include "core/base/sort.h"
#include "core/prepare/draft.h"

static bool may_freeze(const Draft *draft, PhaseIx s)
{
    Row previous = previous_row(draft, operation_of(s));

    return !is_fitting(s) && draft->phases[s].status == STATUS_SCHEDULED &&
           draft->phases[s].level > LEVEL_FROZEN && previous.machine != NONE &&
           previous.start != NO_TIME && previous.start < draft->policy->freeze_time;
}

/* Its previous machine can still do it, and no pin that can hold calls it elsewhere. */
static bool may_stay(const Draft *draft, PhaseIx s, Option *options)
{
    const Operation *operation = &draft->shop->operations[operation_of(s)];
    bool usable = false;

    for (int k = usable_options(draft, s, options) - 1; k >= 0; k--) {
        if (options[k].station == operation->previous.machine)
            usable = true;
        else if (options[k].station == kept_machine(draft, operation_of(s)))
            return false;
    }
    return usable;
}

/* Only the last level is held back, and held work must not leap up as it freezes. */
static void keep_held_start(Draft *draft, PhaseIx s, Option *options)
{
    Phase *phase = &draft->phases[s];
    Time release = phase->release;

    if (phase->priority != PRIORITY_NORMAL ||
        !(draft->policy->keep_starts || draft->policy->just_in_time))
        return;
    phase->release = max64(release, previous_row(draft, operation_of(s)).start);
    if (!may_stay(draft, s, options))
        phase->release = release;
}

/* Else frozen work on a fitter, or fitting that frozen work waits for, would overtake it. */
static bool is_frozen_fitting(const Draft *draft, PhaseIx s)
{
    const Phase *machining = &draft->phases[machining_of(operation_of(s))];
    Time start = previous_row(draft, operation_of(s)).fitting_start;

    return is_fitting(s) && draft->phases[s].status == STATUS_SCHEDULED &&
           draft->phases[s].level > LEVEL_FROZEN && start != NO_TIME &&
           start < draft->policy->freeze_time &&
           (machining->status == STATUS_UNKNOWN || machining->level <= LEVEL_FROZEN);
}

/* Where and when the previous plan had a phase. */
typedef struct Place {
    MachineIx station;
    Span time;
} Place;

static Place previous_place(const Draft *draft, PhaseIx s)
{
    Row row = previous_row(draft, operation_of(s));

    return is_fitting(s) ? (Place){row.fitter, {row.fitting_start, row.end}}
                         : (Place){row.machine, {row.start, row.machine_end}};
}

/* By previous start as far as the routes allow, so that edges along this order close no cycle. */
static void sort_by_previous_start(Draft *draft)
{
    int phase_count = 2 * draft->shop->operation_count;
    int64_t *keys = NEW_UNSET(draft->host, int64_t, phase_count);

    for (int i = 0; i < draft->sorted_count; i++) {
        PhaseIx s = draft->sorted[i];

        keys[s] = span_key(previous_place(draft, s).time);
        FOR_BEFORES (e, draft, s)
            keys[s] = max64(keys[s], keys[draft->edges[e].before]);
    }
    sort_by_key(draft->sorted, draft->sorted_count, keys,
                NEW_UNSET(draft->host, PhaseIx, phase_count));
}

static bool try_to_freeze(Draft *draft, PhaseIx s, Option *options)
{
    Phase *phase = &draft->phases[s];

    if (is_frozen_fitting(draft, s)) {
        if (draft->policy->just_in_time && phase->priority == PRIORITY_NORMAL)
            phase->release = max64(phase->release, previous_place(draft, s).time.from);
    } else if (may_freeze(draft, s) && may_stay(draft, s, options)) {
        phase->frozen = true;
        keep_held_start(draft, s, options);
    } else {
        return false;
    }
    phase->level = LEVEL_FROZEN;
    return true;
}

/*
 * Whether the previous plan left room for a phase ahead of the frozen work on its station. `last`
 * is the last of that work, and `aheads` gives each frozen phase the one before it.
 */
static bool has_room_ahead(const Draft *draft, PhaseIx s, PhaseIx last, const PhaseIx *aheads)
{
    Place place = previous_place(draft, s);
    const Station *station = &draft->stations[place.station];
    const Calendar *calendar = station->calendar;
    Time ready = draft->phases[s].release;

    if (place.time.to == NO_TIME)
        return false;
    FOR_BEFORES (e, draft, s) {
        const Edge *edge = &draft->edges[e];
        Span time = previous_place(draft, edge->before).time;

        ready = max64(ready, (edge->overlaps ? time.from : time.to) + edge->lag);
    }
    Duration length =
        calendar_work(calendar, place.time.to) - calendar_work(calendar, place.time.from);
    for (PhaseIx next = last; next != NONE; next = aheads[next]) {
        Time free = aheads[next] != NONE ? previous_place(draft, aheads[next]).time.to : 0;
        Work start = max64(calendar_work(calendar, max64(ready, free)), station->free);

        if (station_earliest(station, start, start, 0, length) + length <=
            calendar_work(calendar, previous_place(draft, next).time.from))
            return true;
    }
    return false;
}

static void keep_behind(Draft *draft, PhaseIx ahead, PhaseIx s)
{
    add_edge(draft, ahead, s, 0);
    draft->edges[draft->edge_count - 1].order_only = true;
}

/*
 * Frozen work keeps its order through edges between neighbours on a machine or a fitter. A lower
 * level drops into any gap that it fits, so the normal work that came next needs an edge too where
 * there is one. The rest of the normal work takes its turn after that.
 */
static void freeze(Draft *draft)
{
    Host *host = draft->host;
    int machine_count = draft->shop->machine_count;
    PhaseIx *lasts = new_indices(host, machine_count, NONE);
    PhaseIx *aheads = NEW_UNSET(host, PhaseIx, 2 * draft->shop->operation_count);
    bool *followed = NEW(host, bool, machine_count);
    Option *options = NEW_UNSET(host, Option, machine_count);

    sort_by_previous_start(draft);
    for (int i = 0; i < draft->sorted_count; i++) {
        PhaseIx s = draft->sorted[i];
        Place place = previous_place(draft, s);
        MachineIx m = place.station;
        bool frozen = try_to_freeze(draft, s, options);

        host_poll_at(host, i);
        if (m == NONE || draft->stations[m].shared)
            continue;
        if (frozen) {
            if (lasts[m] != NONE)
                keep_behind(draft, lasts[m], s);
            aheads[s] = lasts[m];
            lasts[m] = s;
        } else if (!followed[m] && draft->phases[s].status == STATUS_SCHEDULED &&
                   draft->phases[s].level == LEVEL_NORMAL &&
                   place.time.from >= draft->policy->freeze_time) {
            followed[m] = true;
            if (has_room_ahead(draft, s, lasts[m], aheads))
                keep_behind(draft, lasts[m], s);
        }
    }
}

static void promote_what_is_awaited(Draft *draft)
{
    for (int i = draft->sorted_count - 1; i >= 0; i--) {
        Phase *phase = &draft->phases[draft->sorted[i]];

        FOR_AFTERS (e, draft, draft->sorted[i]) {
            const Phase *after = &draft->phases[draft->edges[e].after];

            if (after->status == STATUS_SCHEDULED && after->level < phase->level &&
                !is_loose_pin(draft, draft->edges[e].after))
                phase->level = after->level;
        }
    }
}

/*
 * A refresh keeps every order, and levels would not. So only new work keeps the level of its class,
 * and only as far as it waits for no work that has a place.
 */
static void level_known_work(Draft *draft)
{
    for (int i = 0; i < draft->sorted_count; i++) {
        PhaseIx s = draft->sorted[i];
        Phase *phase = &draft->phases[s];

        if (phase->level == LEVEL_PINNED)
            continue;
        if (previous_place(draft, s).time.from != NO_TIME)
            phase->level = LEVEL_NORMAL;
        FOR_BEFORES (e, draft, s) {
            if (draft->phases[draft->edges[e].before].level > phase->level)
                phase->level = draft->phases[draft->edges[e].before].level;
        }
    }
}

void assign_levels(Draft *draft)
{
    static const Level levels[PRIORITY_COUNT] = {LEVEL_NORMAL, LEVEL_DELAYED, LEVEL_REWORK,
                                                 LEVEL_URGENT};

    for (int i = 0; i < draft->sorted_count; i++) {
        PhaseIx s = draft->sorted[i];
        bool pinned = !is_fitting(s) && draft->standings[operation_of(s)].pin.start != NO_TIME;

        draft->phases[s].level =
            pinned || draft->phases[s].is_next ? LEVEL_PINNED : levels[draft->phases[s].priority];
    }
    bool refreshes = draft->policy->reason == REASON_REFRESH;

    if (refreshes)
        level_known_work(draft);
    promote_what_is_awaited(draft);
    if (draft->policy->freeze_time > 0 && !refreshes) {
        freeze(draft);
        promote_what_is_awaited(draft);
    }
}
