#include "postgres.h"

#include "miscadmin.h"
#include "utils/builtins.h"

#include "core/base/clock.h"
#include "core/result/plan_warnings.h"
#include "pg/packed.h"
#include "pg/parameters.h"
#include "pg/store.h"
#include "pg/values.h"
#include "pg/warnings.h"

static Argument instant(const Loaded *loaded, Time time)
{
    return (Argument){TIMESTAMPTZOID, time_datum(loaded->now, time)};
}

static Argument length(Duration duration)
{
    return (Argument){INTERVALOID, interval_from_duration(duration)};
}

/* The plan must be the one that was laid out last. */
static void store_plan(const Planning *planning, int64 run_id, const ShopPlan *plan, bool selected)
{
    const Score *score = &plan->score;
    int reshuffled = count_reshuffled(&planning->search->first->decoder, plan);
    const Loaded *loaded = planning->loaded;
    const Duration *objectives = score->objectives;
    bytea *packed = pack_plan(loaded->now, &planning->layout, loaded->shop.operation_count);

    execute("WITH plan AS ("
            " INSERT INTO dfjsp.plans (run_id, selected, finish_at, makespan, due_deviation,"
            "  instability, tardiness, late_jobs, moved, reassigned, reshuffled)"
            " VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11) RETURNING plan_id) "
            "INSERT INTO dfjsp_internal.packed_plans SELECT plan_id, $12 FROM plan",
            ARGUMENTS({INT8OID, Int64GetDatum(run_id)}, {BOOLOID, BoolGetDatum(selected)},
                      instant(loaded, objectives[MAKESPAN]), length(objectives[MAKESPAN]),
                      length(objectives[DUE_DEVIATION]), length(objectives[INSTABILITY]),
                      length(objectives[TARDINESS]), {INT4OID, Int32GetDatum(score->late_jobs)},
                      {INT4OID, Int32GetDatum(score->moved)},
                      {INT4OID, Int32GetDatum(score->reassigned)},
                      {INT4OID, Int32GetDatum(reshuffled)}, {BYTEAOID, PointerGetDatum(packed)}));
    pfree(packed);
}

static void store_keys(const Planning *planning, int64 run_id)
{
    const Loaded *loaded = planning->loaded;
    int64 digest = planning->search->moves > 0 ? planning->digest : 0;
    int count = loaded->shop.operation_count;
    Row *previous = NEW_UNSET(&loaded->backend->host, Row, count);
    Pile paused = {NULL, 0, 0}, first_starts = paused;

    for (OperationIx o = 0; o < count; o++) {
        const Operation *operation = &loaded->shop.operations[o];

        previous[o] = previous_place_of(operation);
        if (is_paused(operation)) {
            PILE_ADD(loaded->backend, &paused, Datum) = keys_at(&loaded->operations, o);
            PILE_ADD(loaded->backend, &first_starts, Datum) =
                instant(loaded, operation->actual.start).value;
        }
    }
    execute(
        "INSERT INTO dfjsp_internal.run_keys "
        "VALUES ($1, $2, $3, $4, dfjsp_internal.period_start($1), nullif($5, 0), $6, $7, $8, $9)",
        ARGUMENTS(
            {INT8OID, Int64GetDatum(run_id)}, {TEXTARRAYOID, keys_array(&loaded->operations)},
            {TEXTARRAYOID, keys_array(&loaded->machines)},
            {BYTEAOID, PointerGetDatum(pack_plan(loaded->now, &(Layout){.rows = previous}, count))},
            {INT8OID, Int64GetDatum(digest)}, {TEXTARRAYOID, keys_array(&loaded->resources)},
            {TEXTARRAYOID, keys_array(&loaded->skills)},
            {TEXTARRAYOID, make_array(TEXTOID, paused.items, NULL, paused.count)},
            {TIMESTAMPTZARRAYOID,
             make_array(TIMESTAMPTZOID, first_starts.items, NULL, paused.count)}));
    pfree(previous);
}

static void store_warnings(const Loaded *loaded, int64 run_id, const Warnings *warnings)
{
    int count = warnings->count;
    Datum *codes = NEW_UNSET(&loaded->backend->host, Datum, 3 * (size_t)count);
    Datum *subjects = codes + count, *messages = subjects + count;

    if (count == 0)
        return;
    for (int i = 0; i < count; i++) {
        const Warning *warning = &warnings->list[i];

        CHECK_FOR_INTERRUPTS();
        codes[i] = CStringGetTextDatum(warning_code(warning));
        subjects[i] = keys_at(&loaded->operations, warning->operation);
        messages[i] = CStringGetTextDatum(warning_message(loaded, warning));
    }
    execute("INSERT INTO dfjsp_internal.run_warnings SELECT $1, * FROM unnest($2, $3, $4)",
            ARGUMENTS({INT8OID, Int64GetDatum(run_id)},
                      {TEXTARRAYOID, make_array(TEXTOID, codes, NULL, count)},
                      {TEXTARRAYOID, make_array(TEXTOID, subjects, NULL, count)},
                      {TEXTARRAYOID, make_array(TEXTOID, messages, NULL, count)}));
}

int64 store_run(Planning *planning)
{
    const Loaded *loaded = planning->loaded;
    const Search *search = planning->search;
    int planned = 0;

    for (OperationIx o = 0; o < loaded->shop.operation_count; o++)
        planned += planning->layout.rows[o].status == STATUS_SCHEDULED ||
                   planning->layout.rows[o].status == STATUS_RUNNING;
    int64 run_id = execute(
        "INSERT INTO dfjsp.runs (reason, planned_at, elapsed, operations, algorithm, seed,"
        " lower_bound, run_by, threads, moves) "
        "VALUES ($1, $2, '0', $3, $4, $5, $6, $7, $8, $9) RETURNING run_id",
        ARGUMENTS({TEXTOID, CStringGetTextDatum(reason_names[loaded->policy.reason])},
                  instant(loaded, 0), {INT4OID, Int32GetDatum(planned)},
                  {TEXTOID, CStringGetTextDatum(algorithm_name(parameters.algorithm))},
                  {INT4OID, Int32GetDatum(parameters.seed)},
                  instant(loaded, search->bounds.objectives[MAKESPAN]),
                  {TEXTOID, CStringGetTextDatum(GetUserNameFromId(GetOuterUserId(), false))},
                  {INT4OID, Int32GetDatum(search->threads)},
                  {INT8OID, Int64GetDatum(search->moves)}));

    store_keys(planning, run_id);
    store_plan(planning, run_id, planning->plans[0], true);
    warn_of_plan(&loaded->backend->host, planning->situation, &search->first->decoder,
                 planning->plans[0]);
    store_warnings(loaded, run_id, &planning->situation->warnings);
    return run_id;
}

int store_alternatives(Planning *planning, int64 run_id, double deadline)
{
    int stored = 1;

    for (; stored < planning->plan_count; stored++) {
        if (stored >= planning->essential_count && clock_seconds() > deadline)
            break;
        planning_lay_out(planning, planning->plans[stored]);
        store_plan(planning, run_id, planning->plans[stored], false);
    }
    return stored;
}
