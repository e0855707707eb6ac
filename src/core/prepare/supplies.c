#include "core/prepare/supplies.h"

#include "core/base/sort.h"

static const Spans no_spans = {NULL, 0};

static Spans absences_of(Host *host, const Resource *resource, Time before)
{
    Spans absences = {NEW_UNSET(host, Span, resource->absences.count), 0};

    for (int i = 0; i < resource->absences.count; i++) {
        if (resource->absences.spans[i].from < before)
            absences.spans[absences.count++] = resource->absences.spans[i];
    }
    return spans_union(host, absences, no_spans);
}

static Spans presence_of(Host *host, const Shop *shop, const Resource *resource,
                         Time absences_before)
{
    Span always = {shop->calendar_span.from, FOREVER};
    Spans shifts = resource->timetable != NONE
                       ? timetable_spans(host, &shop->timetables[resource->timetable])
                       : (Spans){&always, 1};

    return spans_minus(host, shifts, absences_of(host, resource, absences_before));
}

static bool leaves_for_good(const Resource *resource)
{
    for (int i = 0; i < resource->absences.count; i++) {
        if (resource->absences.spans[i].to >= NEVER)
            return true;
    }
    return false;
}

static bool is_absent_from_now(const Resource *resource)
{
    for (int i = 0; i < resource->absences.count; i++) {
        if (resource->absences.spans[i].to > 0)
            return true;
    }
    return false;
}

/* Nothing is booked before now, so those who will not be absent share their timetable's calendar.
 */
static const Calendar *operator_calendar(Host *host, const Shop *shop, const Resource *resource,
                                         const Calendar *const *calendars)
{
    bool has_timetable = resource->timetable != NONE;

    if (!is_absent_from_now(resource))
        return has_timetable ? calendars[resource->timetable] : NULL;
    Spans presence = presence_of(host, shop, resource, FOREVER);
    if (!has_timetable)
        return calendar_of_spans(host, presence, false,
                                 (Span){shop->calendar_span.from, NEVER - 1});

    /* Shifts that are not written out yet may still come before the last absence. */
    Spans absences = absences_of(host, resource, FOREVER);
    Span last = absences.count > 0 ? absences.spans[absences.count - 1] : (Span){0, 0};
    bool continues = shop->timetables[resource->timetable].has_shifts &&
                     (last.to < NEVER || last.from > shop->calendar_span.to);
    return calendar_of_spans(host, presence, continues, shop->calendar_span);
}

static Timeline first_timeline(Host *host, const Resource *resource)
{
    Spans absences = resource->is_tool ? absences_of(host, resource, FOREVER) : no_spans;
    Timeline timeline = timeline_new(host, resource->capacity, absences.count);

    for (int i = spans_after(absences, 0); i < absences.count; i++)
        timeline_add(&timeline, absences.spans[i], -resource->capacity);
    return timeline;
}

static bool is_at_work(const Operation *operation)
{
    if (is_paused(operation))
        return operation->setup_start >= operation->progress->paused_at;
    return operation->actual_machine_end == NO_TIME &&
           (operation->actual.start != NO_TIME || operation->setup_start != NO_TIME);
}

static void add_claim(Supply *supplies, ResourceIx r, Span time)
{
    if (r == NONE)
        return;
    Spans *claims = &supplies[r].claims;
    if (claims->spans != NULL)
        claims->spans[claims->count] = time;
    claims->count++;
}

/* Counts the claims, or lists them where there is room. */
static void list_claims(const Shop *shop, Supply *supplies)
{
    for (OperationIx o = 0; o < shop->operation_count; o++) {
        const Staffing *staffing = &shop->staffings[o];

        if (is_at_work(&shop->operations[o]))
            add_claim(supplies, staffing->reported, (Span){0, shop->clock + 1});
        for (int i = 0;
             shop->operations[o].actual_machine_end == NO_TIME && i < staffing->previous.count; i++)
            add_claim(supplies, staffing->previous.list[i].resource,
                      staffing->previous.list[i].time);
    }
}

static void find_claims(Host *host, const Shop *shop, Supply *supplies)
{
    list_claims(shop, supplies);
    for (ResourceIx r = 0; r < shop->resource_count; r++)
        supplies[r].claims = (Spans){NEW_UNSET(host, Span, supplies[r].claims.count + 1), 0};
    list_claims(shop, supplies);
    for (ResourceIx r = 0; r < shop->resource_count; r++)
        supplies[r].claims = spans_union(host, supplies[r].claims, no_spans);
}

Supplies supplies_new(Host *host, const Shop *shop, const Calendar *const *calendars)
{
    Supplies supplies = {NEW(host, Supply, shop->resource_count), shop->resource_count, 0};

    for (ResourceIx r = 0; r < shop->resource_count; r++) {
        const Resource *resource = &shop->resources[r];

        host->poll(host);
        supplies.list[r] = (Supply){
            .calendar =
                resource->is_tool ? NULL : operator_calendar(host, shop, resource, calendars),
            .timeline = first_timeline(host, resource),
            .capacity = resource->capacity};
    }
    for (SkillIx s = 0; s < shop->skill_count; s++)
        supplies.memberships += shop->skills[s].count;
    find_claims(host, shop, supplies.list);
    return supplies;
}

/* By resource: what its skills would miss it, and then its timetable, to keep a shift together. */
static int64_t *rank_resources(Host *host, const Shop *shop)
{
    int64_t *ranks = NEW(host, int64_t, shop->resource_count);

    for (const Skill *skill = shop->skills; skill < shop->skills + shop->skill_count; skill++) {
        for (int i = 0; i < skill->count; i++)
            ranks[skill->resources[i]] += 1 + 1000000 / skill->count;
    }
    for (ResourceIx r = 0; r < shop->resource_count; r++)
        ranks[r] = ranks[r] * (shop->timetable_count + 1) + shop->resources[r].timetable;
    return ranks;
}

Trade *trades_new(Host *host, const Shop *shop, const Supplies *supplies)
{
    Trade *trades = NEW(host, Trade, shop->skill_count);
    const int64_t *ranks = rank_resources(host, shop);
    ResourceIx *spare = NEW_UNSET(host, ResourceIx, shop->resource_count);

    for (SkillIx s = 0; s < shop->skill_count; s++) {
        const Skill *skill = &shop->skills[s];
        Trade *trade = &trades[s];

        host_poll_at(host, s);
        *trade = (Trade){NEW_UNSET(host, ResourceIx, skill->count), skill->count, .ends = true};
        for (int i = 0; i < skill->count; i++) {
            ResourceIx r = trade->members[i] = skill->resources[i];
            const Resource *resource = &shop->resources[r];
            const Calendar *calendar = supplies->list[r].calendar;
            bool has_shifts = resource->timetable != NONE && calendar->continues;
            bool ends = resource->timetable != NONE ? !has_shifts : leaves_for_good(resource);

            trade->is_of_tools = resource->is_tool;
            trade->has_shifts |= has_shifts;
            trade->is_away |= has_shifts && is_away_at_horizon(shop, calendar);
            trade->ends &= ends;
            trade->shrinks |= ends;
        }
        sort_again(trade->members, trade->count, ranks, spare);
    }
    return trades;
}

Spans trade_presence(Host *host, const Shop *shop, const Trade *trade, Time absences_before)
{
    Spans *parts = NEW(host, Spans, trade->count);
    bool *is_covered = NEW(host, bool, shop->timetable_count + 1);
    int count = 0;

    /* One member who is never absent stands for all on that timetable. */
    for (int i = 0; i < trade->count; i++) {
        const Resource *resource = &shop->resources[trade->members[i]];

        if (is_covered[resource->timetable + 1])
            continue;
        is_covered[resource->timetable + 1] = resource->absences.count == 0;
        parts[i] = presence_of(host, shop, resource, absences_before);
        count += parts[i].count;
    }
    Spans all = {NEW_UNSET(host, Span, count), 0};
    for (int i = 0; i < trade->count; i++) {
        for (int k = 0; k < parts[i].count; k++)
            all.spans[all.count++] = parts[i].spans[k];
    }
    return spans_union(host, all, no_spans);
}
