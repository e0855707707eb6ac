#include "postgres.h"

#include "access/xact.h"
#include "fmgr.h"
#include "utils/builtins.h"
#include "utils/timestamp.h"

#include "pg/now.h"
#include "pg/parameters.h"

bool clock_is_set(void)
{
    return parameters.now != NULL && parameters.now[0] != '\0';
}

static void name_the_clock(void *unused)
{
    errcontext("parameter \"dfjsp.now\"");
}

static TimestampTz parse_clock(void)
{
    ErrorContextCallback context = {.previous = error_context_stack, .callback = name_the_clock};

    error_context_stack = &context;
    TimestampTz now =
        DatumGetTimestampTz(DirectFunctionCall3(timestamptz_in, CStringGetDatum(parameters.now),
                                                ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1)));
    const int64 year = (int64)SECS_PER_YEAR * USECS_PER_SEC;
    if (now < -1000 * year || now > 6000 * year)
        ereport(ERROR, errcode(ERRCODE_DATETIME_VALUE_OUT_OF_RANGE),
                errmsg("\"%s\" is not between the years 1000 and 8000", parameters.now));
    error_context_stack = context.previous;
    return now;
}

TimestampTz scheduler_clock(TimestampTz real)
{
    TimestampTz now = clock_is_set() ? parse_clock() : real;

    return now - (now % USECS_PER_SEC + USECS_PER_SEC) % USECS_PER_SEC;
}

/*
 * To PostgreSQL a procedure is one statement, however often it commits, and only then does a
 * transaction begin later than its statement. Even that is too early for a loop that sleeps after
 * its COMMIT, so such a transaction reads the clock when it first asks, and keeps that answer.
 */
TimestampTz statement_start(void)
{
    static TimestampTz transaction_that_asked, answer;
    TimestampTz transaction = GetCurrentTransactionStartTimestamp();

    if (transaction <= GetCurrentStatementStartTimestamp())
        return GetCurrentStatementStartTimestamp();
    if (transaction != transaction_that_asked) {
        transaction_that_asked = transaction;
        answer = GetCurrentTimestamp();
    }
    return answer;
}

PG_FUNCTION_INFO_V1(dfjsp_now);
Datum dfjsp_now(PG_FUNCTION_ARGS)
{
    PG_RETURN_TIMESTAMPTZ(scheduler_clock(statement_start()));
}
