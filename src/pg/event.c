/* A run that a trigger starts. Whatever goes wrong in it, the statement that caused it stands. */
#include "postgres.h"

#include "miscadmin.h"
#include "storage/latch.h"
#include "storage/proc.h"
#include "utils/builtins.h"
#include "utils/timeout.h"
#include "utils/timestamp.h"

#include "pg/now.h"
#include "pg/parameters.h"
#include "pg/planning.h"
#include "pg/run.h"
#include "pg/subtransaction.h"

/*
 * The last part of a timeout is the caller's. It is a share of the whole and not of what is left,
 * or a series of events would use it all up. A transaction has statements still to come, and so
 * keeps more.
 */
#define STATEMENT_RESERVE 0.15
#define TRANSACTION_RESERVE 0.5

/* A run aims at this share of the time to its deadline, so that it is seldom stopped. */
#define AIM 0.7

typedef struct Deadline {
    TimestampTz at;
    const char *timeout; /* the parameter that sets it, or NULL if there is no deadline */
} Deadline;

typedef struct EventRun {
    Run run;
    Deadline deadline;
} EventRun;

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

static void respect(Deadline *deadline, const char *timeout, TimestampTz start, TimestampTz finish,
                    double reserve)
{
    TimestampTz at = finish - (int64)(reserve * (double)(finish - start));

    if (deadline->timeout == NULL || at < deadline->at)
        *deadline = (Deadline){at, timeout};
}

static Deadline nearest_deadline(void)
{
    Deadline deadline = {0, NULL};

    /* At commit the statement's timer is off, but the client is still waiting. */
    if (get_timeout_active(STATEMENT_TIMEOUT))
        respect(&deadline, "statement_timeout", get_timeout_start_time(STATEMENT_TIMEOUT),
                get_timeout_finish_time(STATEMENT_TIMEOUT), STATEMENT_RESERVE);
    else if (StatementTimeout > 0)
        respect(&deadline, "statement_timeout", statement_start(),
                TimestampTzPlusMilliseconds(statement_start(), StatementTimeout),
                STATEMENT_RESERVE);
#if PG_VERSION_NUM >= 170000
    if (get_timeout_active(TRANSACTION_TIMEOUT))
        respect(&deadline, "transaction_timeout", get_timeout_start_time(TRANSACTION_TIMEOUT),
                get_timeout_finish_time(TRANSACTION_TIMEOUT), TRANSACTION_RESERVE);
#endif
    return deadline;
}

static double seconds_until(Deadline deadline)
{
    return (double)max64(deadline.at - GetCurrentTimestamp(), 0) / USECS_PER_SEC;
}

static text *too_little_of(Deadline deadline)
{
    return cstring_to_text(psprintf("too little of %s was left", deadline.timeout));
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
    EventRun *event = argument;

    out_of_time = false;
    PG_TRY();
    if (event->deadline.timeout != NULL) {
        event->run.seconds = Min(event->run.seconds, AIM * seconds_until(event->deadline));
        enable_timeout_at(alarm_id(), event->deadline.at);
    }
    run_scheduler(&event->run);
    PG_CATCH();
    silence_alarm();
    PG_RE_THROW();
    PG_END_TRY();
    silence_alarm();
    return true;
}

/* Returns why the event stays queued, or NULL if it is answered. */
PG_FUNCTION_INFO_V1(dfjsp_run_event);
Datum dfjsp_run_event(PG_FUNCTION_ARGS)
{
    EventRun event = {.run = {.reason = parse_reason(PG_GETARG_DATUM(0)),
                              .applying = APPLY_BY_POLICY,
                              .seconds = allowed_seconds(parameters.event_time_limit_ms)},
                      .deadline = nearest_deadline()};

    if (event.deadline.timeout != NULL && seconds_until(event.deadline) == 0)
        PG_RETURN_TEXT_P(too_little_of(event.deadline));

    ErrorData *error = in_subtransaction(run_within_timeout, &event);
    if (error == NULL)
        PG_RETURN_NULL();
    if (error->sqlerrcode != ERRCODE_QUERY_CANCELED)
        PG_RETURN_TEXT_P(cstring_to_text(error->message));
    if (!out_of_time)
        ReThrowError(error);
    PG_RETURN_TEXT_P(too_little_of(event.deadline));
}
