#include "postgres.h"

#include "access/table.h"
#include "access/xact.h"
#include "nodes/makefuncs.h"
#include "storage/bufmgr.h"
#include "utils/memutils.h"
#include "utils/snapmgr.h"
#include "utils/timestamp.h"

#include "pg/load.h"
#include "pg/now.h"
#include "pg/upgrade.h"
#include "pg/values.h"

/* Reading a page costs about as much as this many look-ups in an index. */
#define LOOKUPS_PER_PAGE 4

const char *const reason_names[REASON_COUNT] = {"initial", "periodic", "breakdown",
                                                "urgent",  "manual",   "refresh"};

void check_limit(int count, int limit, const char *what)
{
    if (count > limit)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("the shop has more than %d %s", limit, what),
                errdetail("That is the most that a run can take."));
}

Time time_at(const Loaded *loaded, Record record, int column)
{
    return record.nulls[column]
               ? NO_TIME
               : time_from_timestamp(loaded->now, DatumGetTimestampTz(record.values[column]));
}

Duration duration_at(Record record, int column)
{
    return record.nulls[column] ? FOREVER
                                : duration_from_interval(DatumGetIntervalP(record.values[column]));
}

Pieces pieces_at(Record record, int column)
{
    return record.nulls[column] ? 0 : DatumGetInt64(record.values[column]);
}

int key_at(const Keys *keys, Record record, int column)
{
    return record.nulls[column] ? NONE : keys_find(keys, record.values[column]);
}

void load_records(Loaded *loaded, RecordReader *reader, void *state, const char *sql,
                  const Argument *arguments, int count)
{
    loaded->fingerprint =
        mix_bits(loaded->fingerprint) + read_records(reader, state, sql, arguments, count);
}

const char *added_columns(const Loaded *loaded, const char *released, const char *added,
                          const char *stand_ins)
{
    return psprintf("%s, %s", released, loaded->is_upgraded ? added : stand_ins);
}

int64 pages_of(const char *table)
{
    Relation relation = table_openrv(makeRangeVar("dfjsp", pstrdup(table), -1), AccessShareLock);
    int64 pages = RelationGetNumberOfBlocks(relation);

    table_close(relation, NoLock);
    return pages;
}

/* Scan or index is chosen here: freshly loaded tables give the planner nothing to go by. */
void load_by_keys(Loaded *loaded, RecordReader *reader, void *state, const char *table,
                  const char *columns, const Keys *keys)
{
    int64 pages = pages_of(table);

    if (keys->list.count == 0)
        return;
    if (pages * LOOKUPS_PER_PAGE <= keys->list.count)
        load_records(loaded, reader, state, psprintf("SELECT %s FROM dfjsp.%s", columns, table),
                     NO_ARGUMENTS);
    else
        load_records(loaded, reader, state,
                     psprintf("SELECT t.* FROM unnest($1) wanted,"
                              " LATERAL (SELECT %s FROM dfjsp.%s WHERE %.*s = wanted OFFSET 0) t",
                              columns, table, (int)strcspn(columns, ","), columns),
                     ARGUMENTS({TEXTARRAYOID, keys_array(keys)}));
}

static void read_event(void *state, Record record)
{
    Loaded *loaded = state;

    PILE_ADD(loaded->backend, &loaded->events, Datum) = record.values[0];
}

static Loaded *load_as_of(Snapshot (*snapshot)(void), Backend *backend, TimestampTz now,
                          Reason reason, const text *only_operation)
{
    MemoryContext arena = backend_new_arena(backend);
    MemoryContext outer = MemoryContextSwitchTo(arena);
    Loaded *loaded = NEW(&backend->host, Loaded, 1);
    Keys *all_keys[] = {&loaded->calendars, &loaded->machines, &loaded->families,
                        &loaded->orders,    &loaded->jobs,     &loaded->operations,
                        &loaded->resources, &loaded->skills};

    loaded->backend = backend;
    loaded->arena = arena;
    loaded->now = now;
    loaded->policy.reason = reason;
    loaded->is_whole = only_operation == NULL;
    for (size_t i = 0; i < lengthof(all_keys); i++)
        *all_keys[i] = keys_new(backend);

    CommandCounterIncrement();
    PushActiveSnapshot(snapshot());
    loaded->xmax = GetActiveSnapshot()->xmax;
    loaded->open_transactions = GetActiveSnapshot()->xcnt;
    loaded->shop.clock = max64(time_from_timestamp(now, scheduler_clock(GetCurrentTimestamp())), 0);

    loaded->is_upgraded =
        loaded->is_whole ||
        execute("SELECT 1::bigint WHERE to_regclass('dfjsp.needs') IS NOT NULL", NO_ARGUMENTS);
    load_policy(loaded);
    load_calendars(loaded);
    load_machines(loaded);
    load_jobs(loaded, only_operation);
    load_operations(loaded);
    if (loaded->is_upgraded) {
        load_stints(loaded);
        load_resources(loaded);
    }
    if (loaded->is_whole)
        load_memory(loaded);
    read_records(read_event, loaded, "SELECT event_id FROM dfjsp_internal.events", NO_ARGUMENTS);

    PopActiveSnapshot();
    MemoryContextSwitchTo(outer);
    return loaded;
}

Loaded *load_shop(Backend *backend, TimestampTz now, Reason reason, const text *only_operation)
{
    if (only_operation == NULL)
        require_upgraded();
    return load_as_of(GetTransactionSnapshot, backend, now, reason, only_operation);
}

bool shop_has_changed(const Loaded *loaded)
{
    Backend *backend = loaded->backend;
    MemoryContext arena = backend->arena;
    Loaded *latest =
        load_as_of(GetLatestSnapshot, backend, loaded->now, loaded->policy.reason, NULL);
    bool changed = latest->fingerprint != loaded->fingerprint;

    MemoryContextDelete(latest->arena);
    backend->arena = arena;
    return changed;
}

/* A transaction that ends either moves xmax on, or leaves the list of those open below it. */
bool shop_may_have_changed(const Loaded *loaded)
{
    Snapshot snapshot = GetLatestSnapshot();

    return snapshot->xmax != loaded->xmax || snapshot->xcnt != loaded->open_transactions;
}

void adopt_reading(Loaded *loaded, const Loaded *later)
{
    COPY(loaded->row_states, later->row_states, loaded->shop.operation_count);
    loaded->xmax = later->xmax;
    loaded->open_transactions = later->open_transactions;
}
