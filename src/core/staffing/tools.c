#include "core/staffing/tools.h"

#include "core/staffing/preference.h"

/* One need on its way to being met. */
typedef struct Hold {
    Roster *roster;
    const Call *call;
    const Need *need;
    const Span *spans;
    int since; /* from here on, the log has tools that the timelines do not show yet */
    Amount lacks[ACTIVITY_COUNT];
    bool is_bound; /* to the machining's tools */
} Hold;

static Time need_earliest(Roster *roster, const Need *need, Time from, Duration length)
{
    Amount amount = need->amounts[ACTIVITY_MACHINING];
    Time soonest = NEVER;

    for (int i = 0; i < need->candidate_count && soonest > from; i++) {
        ResourceIx r = need->candidates[i];
        /* The last share of a larger amount may be any scrap. */
        Amount least = amount <= ONE_WHOLE || need->candidate_count == 1 ? amount : 1;

        soonest =
            min64(soonest, timeline_earliest(&roster->timelines[r], from, length, least, soonest));
        roster->effort += 4;
    }
    return soonest;
}

Time tools_earliest(Roster *roster, const Needs *needs, Time from, Duration length)
{
    for (int i = 0, content = 0; content < needs->tool_count && from < NEVER;) {
        const Need *need = &needs->tools[i];
        Time time = need->amounts[ACTIVITY_MACHINING] > 0
                        ? need_earliest(roster, need, from, length)
                        : from;

        if (time > from) {
            roster->lacking = need->skill;
            content = 0;
        }
        from = time;
        content++;
        i = i + 1 < needs->tool_count ? i + 1 : 0;
    }
    return from;
}

/* What the log has of a tool from `since` on: for this skill, or for the others. */
static Amount noted(const Hold *hold, int since, ResourceIx r, Activity activity,
                    bool for_this_skill)
{
    Amount amount = 0;

    FOR_ENTRIES (b, hold->roster, roster_since(hold->roster, since)) {
        if (b->resource == r && b->activity == activity &&
            (b->skill == hold->need->skill) == for_this_skill)
            amount += b->amount;
    }
    return amount;
}

static bool may_ask(const Hold *hold, ResourceIx r)
{
    return !hold->is_bound || noted(hold, hold->call->since, r, ACTIVITY_MACHINING, true) > 0;
}

static void add_share(Hold *hold, ResourceIx r, Activity activity, Amount share)
{
    Roster *roster = hold->roster;
    Booking booking = {hold->spans[activity], share, r, hold->need->skill, activity};

    FOR_ENTRIES (b, roster, roster_since(roster, hold->since)) {
        if (b->resource == r && b->skill == booking.skill && b->activity == activity) {
            b->amount += share;
            hold->lacks[activity] -= share;
            return;
        }
    }
    if (roster_note(roster, roster->count, booking))
        hold->lacks[activity] -= share;
}

static bool ask_tool(void *state, ResourceIx r, Amount most)
{
    Hold *hold = state;
    Roster *roster = hold->roster;
    Amount shares[ACTIVITY_COUNT] = {0, 0};

    if (!may_ask(hold, r))
        return false;
    for (Activity a = 0; a < ACTIVITY_COUNT; a++) {
        Amount amount = hold->need->amounts[a];

        if (hold->lacks[a] == 0)
            continue;
        Amount cap = amount > ONE_WHOLE ? most : FOREVER;
        Amount least =
            min64(cap, least_share(amount, hold->lacks[a], roster->supplies->list[r].capacity));
        Amount room = timeline_room(&roster->timelines[r], hold->spans[a], least);

        roster->effort += 3;
        if (room >= least)
            room -= noted(hold, hold->since, r, a, false) + noted(hold, hold->since, r, a, true);
        if (room < least)
            return false;
        shares[a] = min64(min64(room, cap), hold->lacks[a]);
    }
    for (Activity a = 0; a < ACTIVITY_COUNT; a++) {
        if (shares[a] > 0)
            add_share(hold, r, a, shares[a]);
    }
    return hold->lacks[ACTIVITY_SETUP] + hold->lacks[ACTIVITY_MACHINING] == 0;
}

/* From when on a hold could get more of the tool than this one can. */
static Time next_chance(const Hold *hold, ResourceIx r)
{
    const Timeline *timeline = &hold->roster->timelines[r];
    Amount capacity = hold->roster->supplies->list[r].capacity;
    Time until = NO_TIME;

    for (Activity a = 0; a < ACTIVITY_COUNT; a++) {
        Amount amount = hold->need->amounts[a], own = noted(hold, hold->since, r, a, true);

        if (hold->lacks[a] == 0)
            continue;
        Amount wanted = noted(hold, hold->since, r, a, false) +
                        (hold->need->candidate_count == 1 ? amount
                         : own > 0                        ? own + 1
                                   : least_share(amount, hold->lacks[a], capacity));
        until =
            max64(until, wanted > capacity ? NEVER
                                           : timeline_lack_until(timeline, hold->spans[a], wanted));
    }
    return until != NO_TIME ? until : NEVER;
}

static bool has_machining_tool(const Roster *roster, const Call *call, const Need *need)
{
    FOR_ENTRIES (b, roster, roster_since(roster, call->since)) {
        if (b->skill == need->skill && b->activity == ACTIVITY_MACHINING)
            return true;
    }
    return false;
}

Refusal find_tools(Roster *roster, const Call *call, const Span *spans)
{
    const Needs *needs = call->needs;
    int since = roster->count;

    for (const Need *need = needs->tools; need < needs->tools + needs->tool_count; need++) {
        Hold hold = {.roster = roster, .call = call, .need = need, .spans = spans, .since = since};

        for (Activity a = 0; a < ACTIVITY_COUNT; a++)
            hold.lacks[a] = spans[a].from < spans[a].to ? need->amounts[a] : 0;
        Activity first = hold.lacks[ACTIVITY_SETUP] > 0 ? ACTIVITY_SETUP : ACTIVITY_MACHINING;
        Activity last = hold.lacks[ACTIVITY_MACHINING] > 0 ? ACTIVITY_MACHINING : first;

        if (hold.lacks[first] == 0)
            continue;
        /* A setup that needs more than the machining has to find the rest elsewhere. */
        hold.is_bound = last == ACTIVITY_SETUP &&
                        hold.lacks[first] <= max64(need->amounts[ACTIVITY_MACHINING], ONE_WHOLE) &&
                        has_machining_tool(roster, call, need);
        if (ask_in_turn(roster, call, need, first, (Span){spans[first].from, spans[last].to},
                        ask_tool, &hold))
            continue;

        Refusal refusal = {NEVER, first};
        for (int i = 0; i < need->candidate_count; i++) {
            if (may_ask(&hold, need->candidates[i]))
                refusal.until = min64(refusal.until, next_chance(&hold, need->candidates[i]));
        }
        roster->lacking = need->skill;
        roster->count = since;
        return refusal;
    }
    return (Refusal){NO_TIME, ACTIVITY_MACHINING};
}

bool note_sole_tools(Roster *roster, const Needs *needs, Span machining)
{
    if (!roster_has_room(roster, needs->tool_count))
        return false;
    for (const Need *need = needs->tools; need < needs->tools + needs->tool_count; need++) {
        if (need->amounts[ACTIVITY_MACHINING] > 0)
            roster->log[roster->count++] =
                (Booking){machining, need->amounts[ACTIVITY_MACHINING], need->candidates[0],
                          need->skill, ACTIVITY_MACHINING};
    }
    return true;
}
