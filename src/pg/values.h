/* Conversions between the core's values and PostgreSQL's. `now` is the run's, the core's time 0. */
#ifndef DFJSP_PG_VALUES_H
#define DFJSP_PG_VALUES_H

#include "datatype/timestamp.h"

#include "core/model/booking.h"
#include "core/model/row.h"

/* Both round up to the second. */
Time time_from_timestamp(TimestampTz now, TimestampTz instant);
Duration duration_from_interval(const Interval *length);

int64 microseconds_of(const Interval *length);
TimestampTz timestamp_from_time(TimestampTz now, Time time);
Datum time_datum(TimestampTz now, Time time);
Datum interval_from_duration(Duration length);

/* As hours and minutes, whatever the session's IntervalStyle. */
char *format_hours(Duration length);

extern const char *const status_names[STATUS_COUNT];
extern const char *const priority_names[PRIORITY_COUNT];
extern const char *const activity_names[ACTIVITY_COUNT];

/* The elements of a text[] without NULLs. */
Datum *text_elements(Datum array, int *count);

/* The position of `name` among `names`, or NONE. */
int find_name(const char *const *names, int count, Datum name);

/* A row as SQL shows it: the seven proposed_* columns, then status and priority. */
#define ROW_COLUMNS 9
typedef struct RowPrinter {
    TimestampTz now;
    const Datum *machine_ids;
    Datum statuses[STATUS_COUNT];
    Datum priorities[PRIORITY_COUNT];
} RowPrinter;

RowPrinter row_printer(TimestampTz now, const Datum *machine_ids);
void print_row(const RowPrinter *printer, const Row *row, Datum *values, bool *nulls);

/* A booking as SQL takes it: activity, skill, resource, amount in billionths, start and end. */
#define BOOKING_VALUES 6
typedef struct BookingPrinter {
    TimestampTz now;
    const Datum *skills;
    const Datum *resource_ids;
    Datum activities[ACTIVITY_COUNT];
} BookingPrinter;

BookingPrinter booking_printer(TimestampTz now, const Datum *skills, const Datum *resource_ids);
void print_booking(const BookingPrinter *printer, const Booking *booking, Datum *values);

#endif
