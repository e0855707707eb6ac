/* The end of a running operation that needs longer, for dfjsp_delay(). */
#include "postgres.h"

#include "utils/timestamp.h"

#include "core/prepare/situation.h"
#include "pg/load.h"
#include "pg/now.h"
#include "pg/values.h"

typedef struct Estimate {
    const text *operation_id;
    Duration extra;
    TimestampTz end;
} Estimate;

static void work_out(Backend *backend, void *argument)
{
    Estimate *estimate = argument;
    Loaded *loaded = load_shop(backend, scheduler_clock(statement_start()), REASON_MANUAL,
                               estimate->operation_id);
    OperationIx o = keys_find(&loaded->operations, PointerGetDatum(estimate->operation_id));
    Time end;

    if (o == NONE || loaded->shop.operations[o].actual.start == NO_TIME)
        elog(ERROR, "the operation to estimate is not running");
    for (Time horizon = first_horizon(0);; horizon = next_horizon(horizon)) {
        write_out_calendars(loaded, horizon);
        end = estimate_machine_end(&backend->host, &loaded->shop, &loaded->policy, o,
                                   estimate->extra);
        if (end < NEVER || horizon == LONGEST_CALENDAR)
            break;
    }
    if (end >= NEVER)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("operation \"%s\" would not end within %d years",
                       keys_name(&loaded->operations, o), (int)(LONGEST_CALENDAR / ONE_YEAR)));
    estimate->end = timestamp_from_time(loaded->now, end);
}

PG_FUNCTION_INFO_V1(dfjsp_estimate_end);
Datum dfjsp_estimate_end(PG_FUNCTION_ARGS)
{
    Estimate estimate = {PG_GETARG_TEXT_PP(0), duration_from_interval(PG_GETARG_INTERVAL_P(1)), 0};

    with_backend(work_out, &estimate);
    PG_RETURN_TIMESTAMPTZ(estimate.end);
}
