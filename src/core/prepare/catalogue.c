#include "core/prepare/catalogue.h"

#include <stdlib.h>

#include "core/base/random.h"
#include "core/staffing/operators.h"
#include "core/staffing/tools.h"

#define FIRST_CAPACITY 64

static uint64_t hash_needs(const Need *list, int count)
{
    uint64_t hash = 0;

    for (const Need *need = list; need < list + count; need++)
        hash += mix_bits(mix_bits(mix_bits(need->skill + 1) + need->amounts[0]) + need->amounts[1]);
    return hash;
}

static bool is_listed_as(const Needs *needs, const Need *list, int count)
{
    for (int i = 0; count_needs(needs) == count && i < count; i++) {
        const Need *need = &needs->operators[i];

        if (need->skill != list[i].skill || need->amounts[0] != list[i].amounts[0] ||
            need->amounts[1] != list[i].amounts[1])
            return false;
    }
    return count_needs(needs) == count;
}

/* The table's entry for these needs, or the free one where they belong. */
static NeedsIx *table_entry(const Catalogue *catalogue, const Need *list, int count,
                            const Calendar *calendar)
{
    uint64_t mask = 2 * (uint64_t)catalogue->capacity - 1;

    for (uint64_t at = hash_needs(list, count);; at++) {
        NeedsIx *entry = &catalogue->table[at & mask];

        if (*entry == NO_NEEDS || (catalogue->calendars[*entry] == calendar &&
                                   is_listed_as(catalogue->needs[*entry], list, count)))
            return entry;
    }
}

static void grow(Catalogue *catalogue, int capacity)
{
    const Needs **needs = catalogue->needs;
    const Calendar **calendars = catalogue->calendars;

    catalogue->capacity = capacity;
    catalogue->needs = NEW(catalogue->host, const Needs *, capacity);
    catalogue->calendars = NEW(catalogue->host, const Calendar *, capacity);
    catalogue->table = NEW(catalogue->host, NeedsIx, 2 * capacity);
    for (NeedsIx i = NO_NEEDS + 1; i < catalogue->count; i++) {
        *table_entry(catalogue, needs[i]->operators, count_needs(needs[i]), calendars[i]) = i;
        catalogue->needs[i] = needs[i];
        catalogue->calendars[i] = calendars[i];
    }
}

Catalogue *catalogue_new(Host *host, const Shop *shop, const Calendar *const *calendars,
                         const Station *stations)
{
    Catalogue *catalogue = NEW(host, Catalogue, 1);

    *catalogue = (Catalogue){.host = host,
                             .shop = shop,
                             .stations = stations,
                             .supplies = supplies_new(host, shop, calendars),
                             .presences = NEW(host, Spans, shop->skill_count),
                             .count = NO_NEEDS + 1,
                             .sums = NEW_UNSET(host, Need, 2 * shop->skill_count),
                             .places = new_indices(host, shop->skill_count, NONE)};
    catalogue->trades = trades_new(host, shop, &catalogue->supplies);
    catalogue->blank = roster_new(host, &catalogue->supplies);
    catalogue->begun = roster_new(host, &catalogue->supplies);
    grow(catalogue, FIRST_CAPACITY);
    return catalogue;
}

static bool finds_tools(Roster *roster, const Call *call, Activity activity)
{
    Span spans[ACTIVITY_COUNT] = {{0, 0}, {0, 0}};

    for (Time time = 0; time < NEVER;) {
        spans[activity] = (Span){time, time + 1};
        time = find_tools(roster, call, spans).until;
        if (time == NO_TIME)
            return true;
    }
    return false;
}

/* The skill for which not even one second of the activity could be done in an empty shop, or NONE.
 */
static SkillIx find_lacking(Catalogue *catalogue, const Needs *needs, const Calendar *calendar,
                            Activity activity)
{
    Roster *roster = &catalogue->blank;
    Call call = {.needs = needs, .calendar = calendar, .reported = NONE};

    roster->count = 0;
    roster->lacking = NONE;
    if (needs->attended[activity] &&
        find_operators(roster, &call, activity, 1, 0, NEVER).to >= NEVER) {
        for (const Need *need = needs->operators; need < needs->tools; need++)
            catalogue->outran_calendars |= catalogue->trades[need->skill].is_away;
        catalogue->outran_calendars |= is_away_at_horizon(catalogue->shop, calendar);
        return roster->lacking;
    }
    return finds_tools(roster, &call, activity) ? NONE : roster->lacking;
}

static bool has_sole_tools(const Needs *needs)
{
    for (const Need *need = needs->tools; need < needs->tools + needs->tool_count; need++) {
        if (need->candidate_count != 1)
            return false;
        for (const Need *other = needs->tools; other < need; other++) {
            if (other->candidates[0] == need->candidates[0])
                return false;
        }
    }
    return needs->operator_count == 0;
}

static const Needs *make_needs(Catalogue *catalogue, const Need *list, int count,
                               const Calendar *calendar)
{
    Needs *needs = NEW(catalogue->host, Needs, 1);

    needs->operators = COPY(NEW_UNSET(catalogue->host, Need, count), list, count);
    for (const Need *need = list; need < list + count; need++) {
        const Trade *trade = &catalogue->trades[need->skill];

        needs->tool_count += trade->is_of_tools;
        needs->operator_count += !trade->is_of_tools;
        needs->has_shifts |= trade->has_shifts;
        needs->may_fail |= trade->shrinks;
        for (Activity a = 0; a < ACTIVITY_COUNT; a++)
            needs->attended[a] |= !trade->is_of_tools && need->amounts[a] > 0;
    }
    needs->tools = needs->operators + needs->operator_count;
    needs->has_sole_tools = has_sole_tools(needs);
    for (Activity a = 0; a < ACTIVITY_COUNT; a++)
        needs->lacking[a] = find_lacking(catalogue, needs, calendar, a);
    needs->may_fail |= needs->lacking[ACTIVITY_SETUP] != NONE;
    return needs;
}

static NeedsIx enter(Catalogue *catalogue, const Need *list, int count, const Calendar *calendar)
{
    if (count == 0)
        return NO_NEEDS;
    if (catalogue->count == catalogue->capacity)
        grow(catalogue, 2 * catalogue->capacity);
    NeedsIx *entry = table_entry(catalogue, list, count, calendar);

    if (*entry == NO_NEEDS) {
        catalogue->needs[catalogue->count] = make_needs(catalogue, list, count, calendar);
        catalogue->calendars[catalogue->count] = calendar;
        *entry = catalogue->count++;
    }
    return *entry;
}

/* Returns how many skills the sums have now. */
static int add_up(Catalogue *catalogue, NeedRows rows, MachineIx machine, int count)
{
    for (int i = 0; i < rows.count; i++) {
        const NeedRow *row = &rows.list[i];
        const Trade *trade = &catalogue->trades[row->skill];
        int *place = &catalogue->places[row->skill];

        if (row->machine != NONE && row->machine != machine)
            continue;
        if (*place == NONE)
            catalogue->sums[ *place = count++] =
                (Need){trade->members, trade->count, row->skill, {0, 0}};
        for (Activity a = 0; a < ACTIVITY_COUNT; a++)
            catalogue->sums[*place].amounts[a] += row->amounts[a];
    }
    return count;
}

static int compare_needs(const void *first, const void *second)
{
    const Need *a = first, *b = second;

    return a->candidate_count != b->candidate_count ? a->candidate_count - b->candidate_count
                                                    : a->skill - b->skill;
}

NeedsIx catalogue_find(Catalogue *catalogue, OperationIx operation, MachineIx machine)
{
    const Shop *shop = catalogue->shop;
    Need *sums = catalogue->sums, *list = sums + shop->skill_count;
    int count = add_up(catalogue, shop->staffings[operation].needs, machine, 0), listed = 0;

    if (machine != NONE)
        count = add_up(catalogue, shop->machines[machine].needs, machine, count);
    if (count > 1)
        qsort(sums, (size_t)count, sizeof *sums, compare_needs);
    for (int tools = 0; tools <= 1; tools++) {
        for (int i = 0; i < count; i++) {
            catalogue->places[sums[i].skill] = NONE;
            if (catalogue->trades[sums[i].skill].is_of_tools == tools)
                list[listed++] = sums[i];
        }
    }
    return enter(catalogue, list, count,
                 machine != NONE ? catalogue->stations[machine].calendar : NULL);
}

const Needs *catalogue_without(Catalogue *catalogue, const Needs *needs, SkillIx skill,
                               const Calendar *calendar)
{
    int count = 0;

    for (int i = 0; i < count_needs(needs); i++) {
        if (needs->operators[i].skill != skill)
            catalogue->sums[count++] = needs->operators[i];
    }
    NeedsIx rest = enter(catalogue, catalogue->sums, count, calendar);
    return catalogue->needs[rest];
}
