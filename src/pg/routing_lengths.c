#include "postgres.h"

#include "catalog/pg_collation.h"
#include "regex/regex.h"
#include "utils/builtins.h"
#include "utils/timestamp.h"

#include "pg/routing_lengths.h"

#define DIGITS "0123456789"
#define SPACES " \t\n\v\f\r"
#define LONGEST_DAYS 3650

static bool matches(const char *written, const char *pattern)
{
    return RE_compile_and_execute(cstring_to_text(pattern), (char *)written, (int)strlen(written),
                                  REG_ADVANCED, DEFAULT_COLLATION_OID, 0, NULL);
}

/* "1,500" is not taken: it is one and a half hours in some countries only. */
static bool is_bare_number(const char *written)
{
    const char *at = written + strspn(written, SPACES);
    size_t whole, decimals = 0;

    at += *at == '+' || *at == '-';
    at += whole = strspn(at, DIGITS);
    if (*at == ',') {
        decimals = strspn(at + 1, DIGITS);
        at += 1 + decimals;
        return whole > 0 && decimals >= 1 && decimals <= 2 && at[strspn(at, SPACES)] == '\0';
    }
    if (*at == '.') {
        decimals = strspn(at + 1, DIGITS);
        at += 1 + decimals;
    }
    if (*at == 'e' || *at == 'E') {
        at += 1 + (at[1] == '+' || at[1] == '-');
        if (strspn(at, DIGITS) == 0)
            return false;
        at += strspn(at, DIGITS);
    }
    return whole + decimals > 0 && at[strspn(at, SPACES)] == '\0';
}

/* PostgreSQL reads the end of "1h30" as seconds. The usual spellings are spared the patterns. */
static bool lacks_last_unit(const char *written)
{
    char last = written[strlen(written) - 1];

    if ((last >= 'a' && last <= 'z') || (last >= 'A' && last <= 'Z'))
        return false;
    if (last != ':' && strchr(written, ':') && written[strspn(written, DIGITS ":.")] == '\0')
        return false;
    return matches(written, "(^|[^0-9:.])[0-9.]+\\W*$") && !matches(written, ":[0-9.]+\\s*$");
}

static Datum from_hours(const char *written)
{
    char *number = pstrdup(written);
    char *comma = strchr(number, ',');
    Interval hour = {.time = USECS_PER_HOUR};

    if (comma)
        *comma = '.';
    return DirectFunctionCall2(interval_mul, IntervalPGetDatum(&hour),
                               DirectFunctionCall1(float8in, CStringGetDatum(number)));
}

static Datum from_interval(const char *written)
{
    return DirectFunctionCall3(interval_in, CStringGetDatum(written), ObjectIdGetDatum(InvalidOid),
                               Int32GetDatum(-1));
}

/* NULL where PostgreSQL refuses the text. A conversion holds nothing that has to be rolled back. */
static Interval *convert(Datum (*conversion)(const char *), const char *written)
{
    MemoryContext memory = CurrentMemoryContext;
    Interval *volatile length = NULL;

    PG_TRY();
    length = DatumGetIntervalP(conversion(written));
    PG_CATCH();
    MemoryContextSwitchTo(memory);
    if (ERRCODE_TO_CATEGORY(geterrcode()) != ERRCODE_DATA_EXCEPTION)
        PG_RE_THROW();
    FlushErrorState();
    PG_END_TRY();
    return length;
}

WrittenLength read_length(const char *written)
{
    bool is_hours = is_bare_number(written);
    Interval *length;
    double microseconds; /* exact up to 285 years, and cannot overflow */

    if (!is_hours && strchr(written, ','))
        return (WrittenLength){.fault = "has an ambiguous comma"};
    length = convert(is_hours ? from_hours : from_interval, written);
    if (!length)
        return (WrittenLength){.fault = matches(written, "\\S") ? "is not a length of time" : NULL};

    microseconds = (double)length->day * (double)USECS_PER_DAY + (double)length->time;
    if (length->month != 0 || microseconds < 0 ||
        microseconds > (double)(LONGEST_DAYS * USECS_PER_DAY))
        return (WrittenLength){.fault = "is not 0 to 3650 days without months"};
    if (!is_hours && microseconds > 0 && lacks_last_unit(written))
        return (WrittenLength){.fault = "ends in a number without a unit"};
    *length = (Interval){.time = (TimeOffset)microseconds};
    return (WrittenLength){.length = length};
}
