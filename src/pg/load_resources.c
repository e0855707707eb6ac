/* The needs of the work that is read, who can serve them, and whom the applied plan has booked. */
#include "postgres.h"

#include "fmgr.h"

#include "core/base/sort.h"
#include "pg/load.h"
#include "pg/packed.h"
#include "pg/values.h"

#define NEED_COLUMNS                                                                               \
    "operation_id, machine_id, skill, during <> 'machining', during <> 'setup', trunc(amount * "   \
    "1e9)::bigint"

typedef struct Reading {
    Loaded *loaded;
    Pile items;
    Pile places;    /* what each item is sorted by */
    Pile *absences; /* by resource */
} Reading;

/* A need belongs to its operation, or else to its machine. Those are numbered after the operations.
 */
static void read_need(void *state, Record record)
{
    Reading *reading = state;
    Loaded *loaded = reading->loaded;
    OperationIx o = key_at(&loaded->operations, record, 0);
    MachineIx m = key_at(&loaded->machines, record, 1);
    Amount amount = DatumGetInt64(record.values[5]);

    if ((o == NONE && !record.nulls[0]) || (m == NONE && !record.nulls[1]))
        return;
    check_limit(reading->items.count + 1, MOST_NEEDS, "needs of machines and open jobs");
    PILE_ADD(loaded->backend, &reading->items, NeedRow) = (NeedRow){
        keys_add(&loaded->skills, record.values[2]),
        m,
        {DatumGetBool(record.values[3]) ? amount : 0, DatumGetBool(record.values[4]) ? amount : 0}};
    PILE_ADD(loaded->backend, &reading->places, int64_t) =
        o != NONE ? o : loaded->shop.operation_count + m;
}

/* A scan of the whole table brings the machines' needs as well. */
static void read_operation_need(void *state, Record record)
{
    if (!record.nulls[0])
        read_need(state, record);
}

static void hand_out_needs(const Reading *reading)
{
    Loaded *loaded = reading->loaded;
    Host *host = &loaded->backend->host;
    Shop *shop = &loaded->shop;
    int count = reading->items.count;
    const int64_t *places = reading->places.items;
    const int32_t *order = sorted_indices(host, count, places);
    NeedRow *rows = NEW_UNSET(host, NeedRow, count);
    Datum *names = NEW_UNSET(host, Datum, shop->skill_count = loaded->skills.list.count);

    for (SkillIx s = 0; s < shop->skill_count; s++)
        names[s] = keys_at(&loaded->skills, s);
    keys_sort(&loaded->skills);
    for (int i = count - 1; i >= 0; i--) {
        int64_t place = places[order[i]];
        NeedRows *needs = place < shop->operation_count
                              ? &shop->staffings[place].needs
                              : &shop->machines[place - shop->operation_count].needs;

        host_poll_at(host, i);
        rows[i] = ((const NeedRow *)reading->items.items)[order[i]];
        rows[i].skill = keys_find(&loaded->skills, names[rows[i].skill]);
        *needs = (NeedRows){&rows[i], needs->count + 1};
    }
}

static void read_resource(void *state, Record record)
{
    Reading *reading = state;
    Loaded *loaded = reading->loaded;

    check_limit(keys_add(&loaded->resources, record.values[0]) + 1, MOST_RESOURCES, "resources");
    PILE_ADD(loaded->backend, &reading->items, Resource) =
        (Resource){.is_tool = DatumGetBool(record.values[1]),
                   .timetable = key_at(&loaded->calendars, record, 2),
                   .capacity = DatumGetInt64(record.values[3])};
}

static void read_absence(void *state, Record record)
{
    Reading *reading = state;
    Loaded *loaded = reading->loaded;
    ResourceIx r = key_at(&loaded->resources, record, 0);

    if (r != NONE)
        PILE_ADD(loaded->backend, &reading->absences[r], Span) = open_span_at(loaded, record, 1);
}

static void load_rows(Loaded *loaded)
{
    Shop *shop = &loaded->shop;
    Reading reading = {.loaded = loaded};

    load_records(loaded, read_resource, &reading,
                 "SELECT resource_id, kind = 'tool', calendar_id, trunc(capacity * 1e9)::bigint"
                 " FROM dfjsp.resources ORDER BY resource_id COLLATE \"C\"",
                 NO_ARGUMENTS);
    shop->resources = reading.items.items;
    shop->resource_count = reading.items.count;
    reading.absences = NEW(&loaded->backend->host, Pile, shop->resource_count);
    load_records(loaded, read_absence, &reading,
                 "SELECT resource_id, starts_at, ends_at FROM dfjsp.absences", NO_ARGUMENTS);
    for (ResourceIx r = 0; r < shop->resource_count; r++)
        shop->resources[r].absences = (Spans){reading.absences[r].items, reading.absences[r].count};
}

static void read_skill(void *state, Record record)
{
    Reading *reading = state;
    Loaded *loaded = reading->loaded;
    SkillIx s = key_at(&loaded->skills, record, 0);
    ResourceIx r = key_at(&loaded->resources, record, 1);

    if (s == NONE || r == NONE)
        return;
    check_limit(reading->places.count + 1, MOST_SKILLS, "skills in use");
    PILE_ADD(loaded->backend, &reading->places, int64_t) = (int64_t)s * MOST_RESOURCES + r;
}

/* Only a load without triggers can give a skill two kinds. Its first resource decides then. */
static void load_skills(Loaded *loaded)
{
    Host *host = &loaded->backend->host;
    Shop *shop = &loaded->shop;
    Reading reading = {.loaded = loaded};

    load_records(loaded, read_skill, &reading,
                 "SELECT skill, resource_id FROM dfjsp_internal.skilled", NO_ARGUMENTS);
    const int64_t *places = reading.places.items;
    const int32_t *order = sorted_indices(host, reading.places.count, places);
    ResourceIx *next = NEW_UNSET(host, ResourceIx, reading.places.count);

    shop->skills = NEW(host, Skill, shop->skill_count);
    for (int i = 0; i < reading.places.count; i++) {
        Skill *skill = &shop->skills[places[order[i]] / MOST_RESOURCES];
        ResourceIx r = (ResourceIx)(places[order[i]] % MOST_RESOURCES);

        if (skill->count == 0)
            skill->resources = next;
        else if (shop->resources[r].is_tool != shop->resources[*skill->resources].is_tool)
            continue;
        *next++ = r;
        skill->count++;
    }
}

void read_booking(void *state, Record record)
{
    BookingPile *pile = state;
    Loaded *loaded = pile->loaded;
    OperationIx o = key_at(&loaded->operations, record, 0);

    if (o == NONE)
        return;
    PILE_ADD(loaded->backend, &pile->owners, int64_t) = o;
    PILE_ADD(loaded->backend, &pile->bookings, Booking) =
        (Booking){.time = {time_at(loaded, record, 5), time_at(loaded, record, 6)},
                  .amount = DatumGetInt64(record.values[4]),
                  .resource = key_at(&loaded->resources, record, 3),
                  .skill = key_at(&loaded->skills, record, 2),
                  .activity = (Activity)max_int(
                      find_name(activity_names, ACTIVITY_COUNT, record.values[1]), 0)};
}

Bookings *bookings_of_pile(const BookingPile *pile)
{
    Host *host = &pile->loaded->backend->host;
    int count = pile->bookings.count, operation_count = pile->loaded->shop.operation_count;
    const int64_t *owners = pile->owners.items;
    const int32_t *order = sorted_indices(host, count, owners);
    Booking *list = NEW_UNSET(host, Booking, count);
    Bookings *bookings = NEW(host, Bookings, operation_count);

    for (int i = count - 1; i >= 0; i--) {
        Bookings *own = &bookings[owners[order[i]]];

        list[i] = ((const Booking *)pile->bookings.items)[order[i]];
        *own = (Bookings){&list[i], own->count + 1};
    }
    for (OperationIx o = 0; o < operation_count; o++) {
        host_poll_at(host, o);
        bookings_sort(bookings[o]);
    }
    return bookings;
}

static void read_reported(void *state, Record record)
{
    Loaded *loaded = state;
    OperationIx o = key_at(&loaded->operations, record, 0);

    if (o != NONE)
        loaded->shop.staffings[o].reported = key_at(&loaded->resources, record, 1);
}

static void read_turns(void *state, Record record)
{
    Loaded *loaded = state;
    int count;
    const Datum *operation_ids = text_elements(record.values[0], &count);
    const Turns *turns = unpack_turns(DatumGetByteaPP(record.values[1]), count);

    for (int i = 0; i < count; i++) {
        OperationIx o = keys_find(&loaded->operations, operation_ids[i]);

        if (o != NONE)
            loaded->shop.staffings[o].turns = turns[i];
    }
}

static void load_applied(Loaded *loaded)
{
    BookingPile pile = {.loaded = loaded};

    load_records(loaded, read_booking, &pile,
                 "SELECT " BOOKING_COLUMNS " FROM dfjsp_internal.booked", NO_ARGUMENTS);
    loaded->booked = bookings_of_pile(&pile);
    for (OperationIx o = 0; o < loaded->shop.operation_count; o++)
        loaded->shop.staffings[o].previous = loaded->booked[o];
    /* A lost attempt comes back with its operator if the breakdown was a false alarm. */
    load_records(loaded, read_reported, loaded,
                 "SELECT l.operation_id, l.operator FROM dfjsp_internal.last_interruptions l"
                 " WHERE l.operator IS NOT NULL AND ("
                 "  SELECT o.actual_start IS NULL AND o.actual_setup_start IS NULL"
                 "  FROM dfjsp.operations o WHERE o.operation_id = l.operation_id)",
                 NO_ARGUMENTS);
    load_records(loaded, read_reported, loaded,
                 "SELECT operation_id, operator FROM dfjsp.operations"
                 " WHERE settled IS NOT TRUE AND operator IS NOT NULL",
                 NO_ARGUMENTS);
    read_records(read_turns, loaded,
                 "SELECT k.operation_ids, d.rows FROM dfjsp_internal.applied_plan p"
                 " JOIN dfjsp_internal.run_keys k USING (run_id)"
                 " JOIN dfjsp_internal.packed_plans d USING (plan_id)",
                 NO_ARGUMENTS);
}

static void read_any(void *state, Record record)
{
    *(bool *)state = DatumGetBool(record.values[0]);
}

void load_resources(Loaded *loaded)
{
    Shop *shop = &loaded->shop;
    Reading reading = {.loaded = loaded};
    bool any = false;

    /* Bookings without needs are left from before, and a run has to remove them. */
    load_records(
        loaded, read_any, &any,
        "SELECT EXISTS (SELECT FROM dfjsp.needs) OR EXISTS (SELECT FROM dfjsp_internal.booked)",
        NO_ARGUMENTS);
    if (!any)
        return;
    shop->staffings = NEW(&loaded->backend->host, Staffing, shop->operation_count);
    for (OperationIx o = 0; o < shop->operation_count; o++)
        shop->staffings[o].reported = NONE;
    load_records(loaded, read_need, &reading,
                 "SELECT " NEED_COLUMNS " FROM dfjsp.needs WHERE operation_id IS NULL",
                 NO_ARGUMENTS);
    load_by_keys(loaded, read_operation_need, &reading, "needs", NEED_COLUMNS, &loaded->operations);
    hand_out_needs(&reading);
    load_rows(loaded);
    load_skills(loaded);
    if (loaded->is_whole)
        load_applied(loaded);
}
