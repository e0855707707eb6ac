/* A run that a trigger starts. Whatever goes wrong in it, the statement that caused it stands. */
#include "postgres.h"

#include "access/xact.h"
#include "miscadmin.h"
#include "storage/latch.h"
#include "storage/proc.h"
#include "utils/builtins.h"
#include "utils/timeout.h"
#include "utils/timestamp.h"

#include "pg/parameters.h"
#include "pg/planning.h"
#include "pg/run.h"
#include "pg/subtransaction.h"

/* Of what is left of statement_timeout: the run aims at the first, and is stopped at the second. */
#define AIM 0.6
#define LAST_MOMENT 0.85

static volatile sig_atomic_t out_of_time;

static void stop_the_run(void)
{
    out_of_time = true;
    QueryCancelPending = true;
    InterruptPending = true;
    SetLatch(MyLatch);
}

static TimeoutId alarm_id(void)
{
    static TimeoutId id = USER_TIMEOUT;
    static bool registered = false;

    if (!registered)
        id = RegisterTimeout(USER_TIMEOUT, stop_the_run);
    registered = true;
    return id;
}

/* Negative if there is no timeout. At commit its timer is off, but the client is still waiting. */
static double seconds_left(void)
{
    TimestampTz end;

    if (get_timeout_active(STATEMENT_TIMEOUT))
        end = get_timeout_finish_time(STATEMENT_TIMEOUT);
    else if (StatementTimeout > 0)
        end = TimestampTzPlusMilliseconds(GetCurrentStatementStartTimestamp(), StatementTimeout);
    else
        return -1;
    return (double)max64(end - GetCurrentTimestamp(), 0) / USECS_PER_SEC;
}

/* A cancel that the alarm asked for must not outlive the run and reach the statement. */
static void silence_alarm(void)
{
    disable_timeout(alarm_id(), false);
    if (out_of_time)
        QueryCancelPending = false;
}

static bool run_within_timeout(void *argument)
{
    Run *run = argument;
    double left = seconds_left();

    out_of_time = false;
    PG_TRY();
    if (left >= 0) {
        run->seconds = Min(run->seconds, AIM * left);
        enable_timeout_after(alarm_id(), (int)(LAST_MOMENT * left * 1000));
    }
    run_scheduler(run);
    PG_FINALLY();
    silence_alarm();
    PG_END_TRY();
    return true;
}

/* Returns why the event stays queued, or NULL if it is answered. */
PG_FUNCTION_INFO_V1(dfjsp_run_event);
Datum dfjsp_run_event(PG_FUNCTION_ARGS)
{
    Run run = {.reason = parse_reason(PG_GETARG_DATUM(0)),
               .applying = APPLY_BY_POLICY,
               .seconds = allowed_seconds(parameters.event_time_limit_ms)};
    ErrorData *error = in_subtransaction(run_within_timeout, &run);

    if (error == NULL)
        PG_RETURN_NULL();
    if (error->sqlerrcode != ERRCODE_QUERY_CANCELED)
        PG_RETURN_TEXT_P(cstring_to_text(error->message));
    if (!out_of_time)
        ReThrowError(error);
    PG_RETURN_TEXT_P(cstring_to_text("too little of statement_timeout was left"));
}
