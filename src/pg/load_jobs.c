/* Which jobs a run reads, and their rows. History is left where it is. */
#include "postgres.h"

#include "pg/load.h"

#define PRECEDENCES_PER_PAGE 100

typedef struct Reading {
    Loaded *loaded;
    int open_operations;
} Reading;

/* Finished jobs that open work waits for, found from whichever side has fewer rows. */
static const char *const awaited_by_open_work =
    "SELECT b.job_id FROM dfjsp.operations a,"
    " LATERAL (SELECT before_id FROM dfjsp.precedences WHERE after_id = a.operation_id OFFSET 0) p,"
    " LATERAL (SELECT job_id FROM dfjsp.operations"
    "          WHERE operation_id = p.before_id AND settled OFFSET 0) b "
    "WHERE a.settled IS NOT TRUE";
static const char *const awaited_by_precedences =
    "SELECT b.job_id FROM dfjsp.precedences p,"
    " LATERAL (SELECT job_id FROM dfjsp.operations"
    "          WHERE operation_id = p.before_id AND settled OFFSET 0) b,"
    " LATERAL (SELECT FROM dfjsp.operations"
    "          WHERE operation_id = p.after_id AND settled IS NOT TRUE OFFSET 0) a";

/* A finished part may still be on its way. */
static const char *const parts_of_open_work =
    "SELECT p.job_id FROM unnest($1) wanted,"
    " LATERAL (SELECT job_id FROM dfjsp.jobs WHERE part_of = wanted AND NOT cancelled OFFSET 0) p";

static void read_job_key(void *state, Record record)
{
    keys_add(&((Reading *)state)->loaded->jobs, record.values[0]);
}

static void read_open_job_key(void *state, Record record)
{
    check_limit(++((Reading *)state)->open_operations, MOST_OPERATIONS, "operations in open jobs");
    read_job_key(state, record);
}

static void find_jobs(Loaded *loaded, const text *only_operation)
{
    Reading reading = {loaded, 0};

    if (only_operation != NULL) {
        read_records(read_job_key, &reading,
                     "SELECT job_id FROM dfjsp.operations WHERE operation_id = $1",
                     ARGUMENTS({TEXTOID, PointerGetDatum(only_operation)}));
        return;
    }
    read_records(read_open_job_key, &reading,
                 "SELECT job_id FROM dfjsp.operations WHERE settled IS NOT TRUE", NO_ARGUMENTS);
    if (execute(
            "SELECT 1::bigint FROM dfjsp.jobs WHERE part_of IS NOT NULL ORDER BY part_of LIMIT 1",
            NO_ARGUMENTS))
        read_records(read_job_key, &reading, parts_of_open_work,
                     ARGUMENTS({TEXTARRAYOID, keys_array(&loaded->jobs)}));
    bool few_precedences = pages_of("precedences") * PRECEDENCES_PER_PAGE < reading.open_operations;
    read_records(read_job_key, &reading,
                 few_precedences ? awaited_by_precedences : awaited_by_open_work, NO_ARGUMENTS);
    read_records(read_job_key, &reading, "SELECT job_id FROM dfjsp_internal.recent_history",
                 NO_ARGUMENTS);
    keys_sort(&loaded->jobs);
}

static void read_job(void *state, Record record)
{
    Loaded *loaded = state;
    JobIx j = key_at(&loaded->jobs, record, 0);

    if (j != NONE)
        loaded->shop.jobs[j] = (Job){
            .order = record.nulls[1] ? NONE : keys_add(&loaded->orders, record.values[1]),
            .release = time_at(loaded, record, 2),
            .due = time_at(loaded, record, 3),
            .urgent = DatumGetBool(record.values[4]),
            .on_hold = DatumGetBool(record.values[5]),
            .fitter = key_at(&loaded->machines, record, 6),
            .weight = DatumGetFloat8(record.values[7]),
            .quantity = pieces_at(record, 8),
            .part_of = key_at(&loaded->jobs, record, 9),
            .part_of_step = record.nulls[10] ? PG_INT32_MIN : DatumGetInt32(record.values[10]),
            .cancelled = DatumGetBool(record.values[11])};
}

static void read_released_job(void *state, Record record)
{
    Loaded *loaded = state;
    JobIx j = key_at(&loaded->jobs, record, 0);

    if (j != NONE)
        loaded->shop.jobs[j].released = true;
}

static void read_order(void *state, Record record)
{
    Loaded *loaded = state;
    int order = key_at(&loaded->orders, record, 0);

    if (order != NONE)
        loaded->shop.orders[order] = (Order){key_at(&loaded->machines, record, 1), NONE};
}

static void read_past_fitter(void *state, Record record)
{
    Loaded *loaded = state;

    loaded->shop.orders[key_at(&loaded->orders, record, 0)].past_fitter =
        key_at(&loaded->machines, record, 1);
}

static const char *const past_fitters =
    "SELECT wanted, f.proposed_fitter_id FROM unnest($1) wanted, LATERAL ("
    " SELECT o.proposed_fitter_id FROM dfjsp.jobs j, LATERAL ("
    "  SELECT proposed_fitter_id, proposed_end FROM dfjsp.operations"
    "  WHERE job_id = j.job_id AND settled AND proposed_fitter_id IS NOT NULL OFFSET 0) o"
    " WHERE j.order_id = wanted AND j.fitter_id IS NULL"
    " ORDER BY o.proposed_end DESC, o.proposed_fitter_id COLLATE \"C\" LIMIT 1) f "
    "WHERE EXISTS (SELECT FROM dfjsp.machines WHERE kind = 'fitter')";

void load_jobs(Loaded *loaded, const text *only_operation)
{
    Host *host = &loaded->backend->host;
    Shop *shop = &loaded->shop;

    find_jobs(loaded, only_operation);
    shop->job_count = loaded->jobs.list.count;
    shop->jobs = NEW(host, Job, shop->job_count);
    /* After a load without triggers, the row of a job or of an order may be missing. */
    for (JobIx j = 0; j < shop->job_count; j++)
        shop->jobs[j] = (Job){.order = NONE,
                              .release = NO_TIME,
                              .due = NO_TIME,
                              .quantity = ONE_PIECE,
                              .fitter = NONE,
                              .part_of = NONE};
    load_by_keys(
        loaded, read_job, loaded, "jobs",
        added_columns(
            loaded, "job_id, order_id, release_at, due_at, urgent, on_hold, fitter_id",
            "weight::float8, trunc(quantity * 1e9)::bigint, part_of, part_of_step, cancelled",
            "1::float8, 1e9::bigint, NULL::text, NULL::integer, false"),
        &loaded->jobs);
    load_records(loaded, read_released_job, loaded,
                 "SELECT job_id FROM dfjsp_internal.released_jobs", NO_ARGUMENTS);

    shop->order_count = loaded->orders.list.count;
    shop->orders = NEW(host, Order, shop->order_count);
    for (int order = 0; order < shop->order_count; order++)
        shop->orders[order] = (Order){NONE, NONE};
    load_by_keys(loaded, read_order, loaded, "orders", "order_id, fitter_id", &loaded->orders);
    if (shop->order_count > 0)
        load_records(loaded, read_past_fitter, loaded, past_fitters,
                     ARGUMENTS({TEXTARRAYOID, keys_array(&loaded->orders)}));
}
