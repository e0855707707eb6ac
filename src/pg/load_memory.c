/* What the scheduler remembers: past work, the ends that late work missed, and the last problem. */
#include "postgres.h"

#include "pg/load.h"

static void read_past_work(void *state, Record record)
{
    Loaded *loaded = state;
    MachineIx m = key_at(&loaded->machines, record, 0);

    if (m == NONE)
        return;
    PastWork *work = loaded->shop.machines[m].past_work = NEW(&loaded->backend->host, PastWork, 1);
    *work = (PastWork){key_at(&loaded->families, record, 1),
                       {time_at(loaded, record, 2), time_at(loaded, record, 3)}};
}

static void read_missed_ends(void *state, Record record)
{
    Loaded *loaded = state;

    loaded->shop.operations[key_at(&loaded->operations, record, 0)].missed =
        (Ends){time_at(loaded, record, 1), time_at(loaded, record, 2)};
}

static void read_digest(void *state, Record record)
{
    ((Loaded *)state)->applied_digest = DatumGetInt64(record.values[0]);
}

void load_memory(Loaded *loaded)
{
    Pile late = {NULL, 0, 0};

    load_records(loaded, read_past_work, loaded,
                 "SELECT DISTINCT ON (machine_id) machine_id, family, started_at, ended_at"
                 " FROM dfjsp_internal.past_work"
                 " ORDER BY machine_id, started_at DESC NULLS LAST, family COLLATE \"C\"",
                 NO_ARGUMENTS);
    read_records(
        read_digest, loaded,
        "SELECT digest FROM dfjsp_internal.run_keys"
        " WHERE run_id = (SELECT run_id FROM dfjsp_internal.applied_plan) AND digest IS NOT NULL",
        NO_ARGUMENTS);
    for (OperationIx o = 0; o < loaded->shop.operation_count; o++) {
        if (loaded->shop.operations[o].ran_late)
            PILE_ADD(loaded->backend, &late, Datum) = keys_at(&loaded->operations, o);
    }
    if (late.count > 0)
        load_records(loaded, read_missed_ends, loaded,
                     "SELECT operation_id, machine_end, ends_at FROM dfjsp_internal.missed_ends"
                     " WHERE operation_id = ANY ($1)",
                     ARGUMENTS({TEXTARRAYOID, make_array(TEXTOID, late.items, NULL, late.count)}));
}
