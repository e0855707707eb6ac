/* The row of dfjsp.settings. */
#include "postgres.h"

#include "pg/load.h"

/* In the order of Objective. */
#define OBJECTIVES "'{makespan,due_deviation,instability,tardiness}'::text[]"

static void read_policy(void *state, Record record)
{
    Loaded *loaded = state;
    Policy *policy = &loaded->policy;
    const Datum *value = record.values;

    policy->selection = record.nulls[0] ? NONE : DatumGetInt32(value[0]) - 1;
    for (int i = 0; i < OBJECTIVE_COUNT; i++) {
        policy->in_use[i] = DatumGetBool(value[1 + i]) || i == policy->selection;
        policy->weights[i] = DatumGetFloat8(value[5 + i]);
    }
    policy->keep_starts = DatumGetBool(value[9]);
    policy->just_in_time = DatumGetBool(value[10]);
    policy->max_plans = DatumGetInt32(value[11]);
    policy->window_operations = record.nulls[12] ? FOREVER : DatumGetInt32(value[12]);
    policy->horizon = duration_at(record, 13);
    policy->delay_tolerance = duration_at(record, 14);
    policy->freeze_time = duration_at(record, 15);
    policy->max_repair_wait = duration_at(record, 16);
    policy->max_delayed = record.nulls[17] ? FOREVER : DatumGetInt32(value[17]);
    policy->reshuffling_weight = DatumGetFloat8(value[18]);
    policy->risk_weight = DatumGetFloat8(value[19]);
}

void load_policy(Loaded *loaded)
{
    const char *columns = added_columns(
        loaded,
        "array_position(" OBJECTIVES ", selection),"
        " 'makespan' = ANY (objectives), 'due_deviation' = ANY (objectives),"
        " 'instability' = ANY (objectives), 'tardiness' = ANY (objectives),"
        " makespan_weight, due_deviation_weight, instability_weight, tardiness_weight,"
        " keep_starts, just_in_time, max_plans, window_operations, horizon,"
        " delay_tolerance, freeze_time, max_repair_wait",
        "max_delayed, reshuffling_weight, risk_weight", "0, 0::float8, 0::float8");

    load_records(loaded, read_policy, loaded, psprintf("SELECT %s FROM dfjsp.settings", columns),
                 NO_ARGUMENTS);
    if (loaded->policy.max_plans == 0)
        ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                errmsg("dfjsp.settings has no row"),
                errhint("Run INSERT INTO dfjsp.settings DEFAULT VALUES."));
}
