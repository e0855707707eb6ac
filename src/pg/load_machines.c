/* Machines, with their breakdowns and setups. */
#include "postgres.h"

#include "pg/load.h"
#include "pg/values.h"

typedef struct Reading {
    Loaded *loaded;
    Pile machines;
    Pile *breakdowns; /* by machine */
    Pile *setups;
    int setup_count;
} Reading;

static void read_machine(void *state, Record record)
{
    static const char *const kinds[KIND_COUNT] = {"machine", "fitter", "subcontractor"};
    Reading *reading = state;
    Loaded *loaded = reading->loaded;

    check_limit(keys_add(&loaded->machines, record.values[0]) + 1, MOST_MACHINES, "machines");
    PILE_ADD(loaded->backend, &reading->machines, Machine) =
        (Machine){.kind = (MachineKind)find_name(kinds, KIND_COUNT, record.values[1]),
                  .timetable = key_at(&loaded->calendars, record, 2)};
}

static void read_breakdown(void *state, Record record)
{
    Reading *reading = state;
    Loaded *loaded = reading->loaded;
    MachineIx m = key_at(&loaded->machines, record, 0);

    if (m != NONE)
        PILE_ADD(loaded->backend, &reading->breakdowns[m], Span) = open_span_at(loaded, record, 1);
}

static void read_setup(void *state, Record record)
{
    Reading *reading = state;
    Loaded *loaded = reading->loaded;
    MachineIx m = key_at(&loaded->machines, record, 0);
    FamilyIx from = record.nulls[1] ? NONE : keys_add(&loaded->families, record.values[1]);
    FamilyIx to = keys_add(&loaded->families, record.values[2]);

    check_limit(++reading->setup_count, MOST_SETUPS, "setups");
    if (m != NONE)
        PILE_ADD(loaded->backend, &reading->setups[m], Setup) =
            (Setup){from, to, duration_at(record, 3)};
}

void load_machines(Loaded *loaded)
{
    Shop *shop = &loaded->shop;
    Reading reading = {.loaded = loaded};

    load_records(loaded, read_machine, &reading,
                 "SELECT machine_id, kind, calendar_id FROM dfjsp.machines"
                 " ORDER BY machine_id COLLATE \"C\"",
                 NO_ARGUMENTS);
    shop->machines = reading.machines.items;
    shop->machine_count = reading.machines.count;
    reading.breakdowns = NEW(&loaded->backend->host, Pile, shop->machine_count);
    reading.setups = NEW(&loaded->backend->host, Pile, shop->machine_count);
    load_records(loaded, read_breakdown, &reading,
                 "SELECT machine_id, starts_at, ends_at FROM dfjsp.breakdowns", NO_ARGUMENTS);
    load_records(loaded, read_setup, &reading,
                 "SELECT machine_id, from_family, to_family, duration FROM dfjsp.setups",
                 NO_ARGUMENTS);
    for (MachineIx m = 0; m < shop->machine_count; m++) {
        shop->machines[m].breakdowns =
            (Spans){reading.breakdowns[m].items, reading.breakdowns[m].count};
        shop->machines[m].setups = reading.setups[m].items;
        shop->machines[m].setup_count = reading.setups[m].count;
    }
}
