#include "core/prepare/begun.h"

#include "core/staffing/operators.h"
#include "core/staffing/tools.h"

/* The needs without the skills that can never be had, or NULL. */
static const Needs *needs_to_meet(Draft *draft, OperationIx o, MachineIx machine, Activity activity,
                                  bool warns)
{
    const Needs *needs = needs_on(draft, o, machine);

    while (needs != NULL && needs->lacking[activity] != NONE) {
        if (warns)
            warn_of_skill(draft, WARN_UNSERVED, o, needs->lacking[activity]);
        needs = catalogue_without(draft->catalogue, needs, needs->lacking[activity],
                                  machine_calendar(draft, machine));
    }
    return needs;
}

static bool asks_for(const Needs *needs, SkillIx skill)
{
    for (int i = 0; needs != NULL && i < count_needs(needs); i++) {
        if (needs->operators[i].skill == skill)
            return true;
    }
    return false;
}

static Spans presence_of(Draft *draft, SkillIx skill, Time absences_before)
{
    Catalogue *catalogue = draft->catalogue;
    const Trade *trade = &catalogue->trades[skill];
    Spans *kept = &catalogue->presences[skill];
    bool differs = false;

    for (int i = 0; absences_before != FOREVER && i < trade->count; i++) {
        Spans absences = draft->shop->resources[trade->members[i]].absences;

        for (int k = 0; k < absences.count; k++)
            differs |= absences.spans[k].from >= absences_before;
    }
    if (differs)
        return trade_presence(draft->host, draft->shop, trade, absences_before);
    if (kept->spans == NULL)
        *kept = trade_presence(draft->host, draft->shop, trade, FOREVER);
    return *kept;
}

/* From when on the work goes on without the skill. */
static Time gives_up(const Draft *draft, const Needs *met, SkillIx skill, Spans presence)
{
    if (!asks_for(met, skill))
        return 0;
    if (!draft->catalogue->trades[skill].ends)
        return FOREVER;
    return presence.count > 0 ? max64(presence.spans[presence.count - 1].to, 0) : 0;
}

const Calendar *attended_calendar(Draft *draft, OperationIx o, MachineIx machine, Activity activity,
                                  Time absences_before, Spans pauses)
{
    Host *host = draft->host;
    const Shop *shop = draft->shop;
    const Calendar *calendar = machine_calendar(draft, machine);
    const Needs *needs = needs_on(draft, o, machine);

    if (needs == NULL)
        return calendar;
    const Needs *met = needs_to_meet(draft, o, machine, activity, false);
    Span always = {shop->calendar_span.from, NEVER - 1};
    Spans working =
        calendar != NULL
            ? timetable_spans(host, &shop->timetables[shop->machines[machine].timetable])
            : (Spans){&always, 1};
    bool has_shifts = calendar != NULL && calendar->continues;

    for (const Need *need = needs->operators; need < needs->operators + count_needs(needs);
         need++) {
        if (need->amounts[activity] == 0)
            continue;
        Spans presence = presence_of(draft, need->skill, absences_before);
        Span unserved = {gives_up(draft, met, need->skill, presence), FOREVER};

        working = spans_common(host, working, spans_union(host, presence, (Spans){&unserved, 1}));
        has_shifts |= unserved.from == FOREVER && draft->catalogue->trades[need->skill].has_shifts;
    }
    return calendar_of_spans(host, spans_minus(host, working, pauses), has_shifts,
                             has_shifts ? shop->calendar_span : always);
}

Bookings usable_bookings(const Draft *draft, OperationIx o)
{
    Bookings previous = draft->shop->staffings[o].previous;
    Bookings usable = {NEW_UNSET(draft->host, Booking, previous.count), 0};

    for (int i = 0; i < previous.count; i++) {
        const Booking *booking = &previous.list[i];

        if (booking->skill == NONE)
            continue;
        const Trade *trade = &draft->catalogue->trades[booking->skill];
        Need need = {.candidates = trade->members, .candidate_count = trade->count};
        if (is_candidate(&need, booking->resource))
            usable.list[usable.count++] = *booking;
    }
    return usable;
}

bool has_reported_operator(const Draft *draft, OperationIx o, MachineIx machine)
{
    ResourceIx r = draft->shop->staffings[o].reported;
    const Needs *needs = needs_on(draft, o, machine);

    if (r == NONE || needs == NULL ||
        calendar_span_from(draft->catalogue->supplies.list[r].calendar, 0).from > 0)
        return false;
    for (const Need *need = needs->operators; need < needs->tools; need++) {
        if (need->amounts[ACTIVITY_MACHINING] > 0 && is_candidate(need, r))
            return true;
    }
    return false;
}

/* The next instant at which the room of one of the need's tools changes. */
static Time next_change(const Roster *roster, const Need *need, Time time)
{
    Time next = FOREVER;

    for (int i = 0; i < need->candidate_count; i++)
        next = min64(next, timeline_at(&roster->timelines[need->candidates[i]], time)[1].from);
    return next;
}

/* Holds one tool throughout if it can, and else piece by piece. False if work is done without. */
static bool hold_tool(Roster *roster, Call call, Need *need, Activity activity, Span hold)
{
    Needs alone = {.operators = need, .tools = need, .tool_count = 1};
    Span spans[ACTIVITY_COUNT] = {{0, 0}, {0, 0}};
    bool is_served = true;

    call.needs = &alone;
    for (Time from = hold.from; from < hold.to; from = spans[activity].to) {
        int mark = roster->count;

        spans[activity] = (Span){from, hold.to};
        if (find_tools(roster, &call, spans).until != NO_TIME) {
            spans[activity].to = min64(next_change(roster, need, from), hold.to);
            is_served &= find_tools(roster, &call, spans).until == NO_TIME ||
                         calendar_span_from(call.calendar, from).from >= spans[activity].to;
        }
        roster_take_all(roster, roster_since(roster, mark));
    }
    return is_served;
}

Time serve_begun(Draft *draft, OperationIx o, MachineIx machine, Activity activity,
                 const Calendar *calendar, Span rest)
{
    const Needs *needs =
        rest.from < rest.to ? needs_to_meet(draft, o, machine, activity, true) : NULL;

    if (needs == NULL)
        return rest.to;
    Roster *roster = &draft->catalogue->begun;
    Call call = {needs,
                 calendar,
                 usable_bookings(draft, o),
                 roster->count,
                 draft->shop->staffings[o].reported,
                 false};
    Duration left = calendar_work(calendar, rest.to) - calendar_work(calendar, rest.from);

    if (left > 0 && needs->attended[activity]) {
        roster->lacking = NONE;
        Time end = find_operators(roster, &call, activity, left, rest.from, NEVER).to;

        roster_take_all(roster, roster_since(roster, call.since));
        if (end < NEVER)
            rest.to = max64(rest.to, end);
        else if (roster->lacking != NONE)
            warn_of_skill(draft, WARN_UNSERVED, o, roster->lacking);
        /* It has had to wait for other work until the written-out shifts were over. */
        draft->situation->outran_calendars |= end >= NEVER && roster->lacking != NONE &&
                                              draft->catalogue->trades[roster->lacking].has_shifts;
        FOR_ENTRIES (booking, roster, roster_since(roster, call.since))
            rest.to = max64(rest.to, booking->time.to);
    }
    for (Need *need = needs->tools; need < needs->tools + needs->tool_count; need++) {
        if (need->amounts[activity] > 0 && !hold_tool(roster, call, need, activity, rest))
            warn_of_skill(draft, WARN_UNSERVED, o, need->skill);
    }

    int count = roster->count - call.since;
    Bookings *begun = &draft->situation->begun[o];
    *begun = (Bookings){
        COPY(NEW_UNSET(draft->host, Booking, count + 1), &roster->log[call.since], count), count};
    bookings_sort(*begun);
    return rest.to;
}
