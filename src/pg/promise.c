/*
 * dfjsp_promise(). The date is the job's end when it is fitted into the present plan. The run that
 * follows its release makes that same plan first, and accepts no other that breaks the date.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "executor/spi.h"
#include "funcapi.h"
#include "utils/builtins.h"
#include "utils/memutils.h"
#include "utils/timestamp.h"

#include "core/model/quoting.h"
#include "pg/now.h"
#include "pg/parameters.h"
#include "pg/planning.h"
#include "pg/values.h"
#include "pg/warnings.h"

/* By a running clock, the plan slips while the customer decides: at least this much is allowed. */
#define MARGIN (15 * (Duration)60)

/* Of an event's time limit. */
#define SEARCH_SHARE 0.85

typedef struct Quotation {
    Datum job_id;
    bool urgent;
    TimestampTz promised_at;
    Datum late_jobs;
} Quotation;

static JobIx find_held_job(const Loaded *loaded, Datum job_id)
{
    JobIx job = keys_find(&loaded->jobs, job_id);

    if (job == NONE)
        ereport(ERROR, errcode(ERRCODE_NO_DATA_FOUND),
                errmsg("there is no job \"%s\" with work to plan", TextDatumGetCString(job_id)),
                errhint("Enter the quotation as a job on hold, with its operations."));
    if (loaded->shop.jobs[job].cancelled)
        ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                errmsg("job \"%s\" is cancelled", TextDatumGetCString(job_id)),
                errhint("Set its cancelled to false, and keep it on hold."));
    if (!loaded->shop.jobs[job].on_hold)
        ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                errmsg("job \"%s\" is not on hold", TextDatumGetCString(job_id)),
                errhint("Its planned end is in dfjsp.job_status."));
    return job;
}

static void refuse_blocked(Planning *planning, JobIx job)
{
    const Loaded *loaded = planning->loaded;
    const Warning *cause = planning_blocks(planning)[job];

    ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
            errmsg("job \"%s\" cannot be planned", keys_name(&loaded->jobs, job)),
            cause ? errdetail("%s", warning_message(loaded, cause)) : 0);
}

/* The jobs that are late in the plan laid out, and were on time in `before`. */
static int list_newly_late(const Planning *planning, const Time *before, Datum *keys)
{
    const Shop *shop = &planning->loaded->shop;
    int count = 0;

    for (JobIx j = 0; j < shop->job_count; j++) {
        Time due = shop->jobs[j].due;

        if (before[j] != NO_TIME && before[j] <= due && !shop->jobs[j].cancelled &&
            job_end(shop, planning->layout.rows, j) > due)
            keys[count++] = keys_at(&planning->loaded->jobs, j);
    }
    return count;
}

static void quote(Backend *backend, void *argument)
{
    Quotation *quotation = argument;
    Loaded *loaded =
        load_shop(backend, scheduler_clock(GetCurrentTimestamp()), REASON_MANUAL, NULL);
    Shop *shop = &loaded->shop;
    JobIx j = find_held_job(loaded, quotation->job_id);
    Time *before = NEW_UNSET(&backend->host, Time, shop->job_count);
    Datum *late = NEW_UNSET(&backend->host, Datum, shop->job_count);

    Planning *planning = planning_first(loaded, 0);
    for (JobIx other = 0; other < shop->job_count; other++)
        before[other] = job_end(shop, planning->layout.rows, other);
    release_with_parts(&backend->host, shop, j);
    MemoryContextDelete(planning->arena);

    shop->jobs[j].urgent |= quotation->urgent;
    loaded->policy.reason = shop->jobs[j].urgent ? REASON_URGENT : REASON_MANUAL;
    planning = planning_first(loaded, 0);
    Time end = job_end(shop, planning->layout.rows, j);
    if (end == NO_TIME)
        refuse_blocked(planning, j);
    if (!clock_is_set())
        end += 2 * MARGIN - (loaded->now / USECS_PER_SEC + end) % MARGIN;
    quotation->promised_at = timestamp_from_time(loaded->now, end);

    /* The next run will search for ways to keep the others on time, so this does too. */
    int late_count = list_newly_late(planning, before, late);
    if (late_count > 0) {
        MemoryContextDelete(planning->arena);
        shop->jobs[j].due = end;
        planning = planning_begin(loaded, 0);
        planning_search(planning,
                        backend->began +
                            SEARCH_SHARE * allowed_seconds(parameters.event_time_limit_ms));
        planning_lay_out(planning, planning->plans[0]);
        late_count = list_newly_late(planning, before, late);
    }
    quotation->late_jobs =
        SPI_datumTransfer(make_array(TEXTOID, late, NULL, late_count), false, -1);
}

PG_FUNCTION_INFO_V1(dfjsp_promise);
Datum dfjsp_promise(PG_FUNCTION_ARGS)
{
    if (PG_ARGISNULL(0))
        ereport(ERROR, errcode(ERRCODE_NO_DATA_FOUND), errmsg("there is no job NULL"),
                errhint("Enter the quotation as a job on hold, with its operations."));
    ReturnSetInfo *result = (ReturnSetInfo *)fcinfo->resultinfo;
    Quotation quotation = {.job_id = PointerGetDatum(PG_GETARG_TEXT_PP(0)),
                           .urgent = !PG_ARGISNULL(1) && PG_GETARG_BOOL(1)};

    with_backend(quote, &quotation);
    Datum values[] = {TimestampTzGetDatum(quotation.promised_at), quotation.late_jobs};
    bool nulls[] = {false, false};

    InitMaterializedSRF(fcinfo, 0);
    tuplestore_putvalues(result->setResult, result->setDesc, values, nulls);
    return (Datum)0;
}
