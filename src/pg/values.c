#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/timestamp.h"

#include "pg/values.h"
#include "pg/varlena.h"

const char *const status_names[STATUS_COUNT] = {"",        "waiting",  "blocked",  "scheduled",
                                                "running", "finished", "cancelled"};
const char *const activity_names[ACTIVITY_COUNT] = {"setup", "machining"};
const char *const priority_names[PRIORITY_COUNT] = {"normal", "delayed", "rework", "urgent"};

static int64 seconds_up(int64 microseconds)
{
    return microseconds / USECS_PER_SEC + (microseconds % USECS_PER_SEC > 0);
}

Time time_from_timestamp(TimestampTz now, TimestampTz instant)
{
    return seconds_up(instant - now);
}

int64 microseconds_of(const Interval *length)
{
    return length->day * USECS_PER_DAY + length->time;
}

Duration duration_from_interval(const Interval *length)
{
    return length->day * ONE_DAY + seconds_up(length->time);
}

TimestampTz timestamp_from_time(TimestampTz now, Time time)
{
    return now + time * USECS_PER_SEC;
}

Datum time_datum(TimestampTz now, Time time)
{
    return TimestampTzGetDatum(timestamp_from_time(now, time));
}

/* In hours, so that adding it is the same in every zone. Only absurd sums spill into days. */
Datum interval_from_duration(Duration length)
{
    Interval *interval = palloc0(sizeof(Interval));

    if (length < PG_INT64_MAX / USECS_PER_SEC) {
        interval->time = length * USECS_PER_SEC;
    } else {
        interval->day = (int32)min64(length / ONE_DAY, PG_INT32_MAX - 1);
        interval->time = length % ONE_DAY * USECS_PER_SEC;
    }
    return IntervalPGetDatum(interval);
}

char *format_hours(Duration length)
{
    return psprintf("%lld:%02d h", (long long)(length / ONE_HOUR), (int)(length % ONE_HOUR / 60));
}

int find_name(const char *const *names, int count, Datum name)
{
    size_t length = VARSIZE_ANY_EXHDR(DatumGetPointer(name));

    for (int i = 0; i < count; i++) {
        if (strlen(names[i]) == length &&
            memcmp(names[i], VARDATA_ANY(DatumGetPointer(name)), length) == 0)
            return i;
    }
    return NONE;
}

RowPrinter row_printer(TimestampTz now, const Datum *machine_ids)
{
    RowPrinter printer = {.now = now, .machine_ids = machine_ids};

    for (int i = 0; i < STATUS_COUNT; i++)
        printer.statuses[i] = CStringGetTextDatum(status_names[i]);
    for (int i = 0; i < PRIORITY_COUNT; i++)
        printer.priorities[i] = CStringGetTextDatum(priority_names[i]);
    return printer;
}

static void print_machine(const RowPrinter *printer, MachineIx machine, Datum *value, bool *null)
{
    *null = machine == NONE;
    *value = *null ? 0 : printer->machine_ids[machine];
}

static void print_time(const RowPrinter *printer, Time time, Datum *value, bool *null)
{
    *null = time == NO_TIME;
    *value = *null ? 0 : time_datum(printer->now, time);
}

void print_row(const RowPrinter *printer, const Row *row, Datum *values, bool *nulls)
{
    print_machine(printer, row->machine, &values[0], &nulls[0]);
    print_time(printer, row->setup_start, &values[1], &nulls[1]);
    print_time(printer, row->start, &values[2], &nulls[2]);
    print_time(printer, row->machine_end, &values[3], &nulls[3]);
    print_machine(printer, row->fitter, &values[4], &nulls[4]);
    print_time(printer, row->fitting_start, &values[5], &nulls[5]);
    print_time(printer, row->end, &values[6], &nulls[6]);
    values[7] = printer->statuses[row->status];
    values[8] = printer->priorities[row->priority];
    nulls[7] = nulls[8] = row->status == STATUS_UNKNOWN;
}

BookingPrinter booking_printer(TimestampTz now, const Datum *skills, const Datum *resource_ids)
{
    BookingPrinter printer = {.now = now, .skills = skills, .resource_ids = resource_ids};

    for (int i = 0; i < ACTIVITY_COUNT; i++)
        printer.activities[i] = CStringGetTextDatum(activity_names[i]);
    return printer;
}

void print_booking(const BookingPrinter *printer, const Booking *booking, Datum *values)
{
    values[0] = printer->activities[booking->activity];
    values[1] = printer->skills[booking->skill];
    values[2] = printer->resource_ids[booking->resource];
    values[3] = Int64GetDatum(booking->amount);
    values[4] = time_datum(printer->now, booking->time.from);
    values[5] = time_datum(printer->now, booking->time.to);
}

Datum *text_elements(Datum array, int *count)
{
    Datum *elements;

    deconstruct_array(DatumGetArrayTypeP(array), TEXTOID, -1, false, TYPALIGN_INT, &elements, NULL,
                      count);
    return elements;
}
