/* Tables -> Shop, read under one snapshot, and in an order that only the keys decide. */
#ifndef DFJSP_PG_LOAD_H
#define DFJSP_PG_LOAD_H

#include "datatype/timestamp.h"
#include "pgtime.h"
#include "storage/itemptr.h"
#include "utils/snapshot.h"

#include "core/base/sizes.h"
#include "core/model/policy.h"
#include "pg/keys.h"
#include "pg/query.h"

#define MOST_SETUPS 1000000
#define MOST_CALENDARS 1000
#define MOST_SHIFTS 2000000
#define LONGEST_CALENDAR (100 * ONE_YEAR)

/* What only the writer needs to know of an operation's row. */
typedef struct RowState {
    ItemPointerData address;
    bool settled;
} RowState;

/* In seconds from the local midnight of its day. */
typedef struct Shift {
    int weekday;
    Span hours;
} Shift;

typedef struct Week {
    pg_tz *zone;
    Pile shifts;
    Pile holidays;
    Pile overtime;
} Week;

typedef struct Loaded {
    Backend *backend;
    MemoryContext arena;
    TimestampTz now;
    Shop shop;
    Policy policy;
    bool is_whole;    /* else it has one job, for the end of one operation */
    bool is_upgraded; /* the database has the tables and columns that an upgrade brings */
    Keys calendars, machines, families, orders, jobs, operations, resources, skills;
    Week *weeks; /* by calendar */
    RowState *row_states;
    Bookings *booked; /* by operation: what the applied plan has. NULL with the shop's staffings */
    Pile events;      /* the ids of those queued, as Datums */

    int64 applied_digest; /* of the applied plan's run, or 0 */
    uint64 fingerprint;   /* of all that a plan depends on */
    TransactionId xmax;   /* with `open_transactions`, tells whether any has ended since */
    uint32 open_transactions;
} Loaded;

/*
 * Reads into a new arena: the jobs with open work, or only the job of `only_operation`. The second
 * serves reports, which must not wait for an upgrade, so it also reads the last release's tables.
 */
Loaded *load_shop(Backend *backend, TimestampTz now, Reason reason, const text *only_operation);

/* Whether any other transaction has ended since the reading. This costs nothing. */
bool shop_may_have_changed(const Loaded *loaded);

/* Reads again to find out, and sees commits that this transaction's own snapshot hides. */
bool shop_has_changed(const Loaded *loaded);

/* Takes over what a later reading with the same fingerprint knows better. */
void adopt_reading(Loaded *loaded, const Loaded *later);

/* Writes the calendars out as far as `horizon`, into the backend's present arena. */
void write_out_calendars(Loaded *loaded, Time horizon);

/* The horizons to try in turn, until one is far enough. The last is LONGEST_CALENDAR. */
Time first_horizon(Time at_least);
Time next_horizon(Time horizon);

extern const char *const reason_names[REASON_COUNT];

/* The parts of load_shop(), and what they share. */
void load_policy(Loaded *loaded);
void load_calendars(Loaded *loaded);
void load_machines(Loaded *loaded);
void load_jobs(Loaded *loaded, const text *only_operation);
void load_operations(Loaded *loaded);
void load_stints(Loaded *loaded);
void load_resources(Loaded *loaded);
void load_memory(Loaded *loaded);

/* A list of columns. Reports must work before the upgrade, so there constants stand in for some. */
const char *added_columns(const Loaded *loaded, const char *released, const char *added,
                          const char *stand_ins);

void load_records(Loaded *loaded, RecordReader *reader, void *state, const char *sql,
                  const Argument *arguments, int count);

/* The rows of a table whose first column named is among `keys`, and maybe others. */
void load_by_keys(Loaded *loaded, RecordReader *reader, void *state, const char *table,
                  const char *columns, const Keys *keys);

int64 pages_of(const char *table);
void check_limit(int count, int limit, const char *what);
Time time_at(const Loaded *loaded, Record record, int column);
Duration duration_at(Record record, int column);
Pieces pieces_at(Record record, int column); /* from billionths, and 0 for NULL */
int key_at(const Keys *keys, Record record, int column);

/* Bookings as they are read, in any order. */
typedef struct BookingPile {
    Loaded *loaded;
    Pile bookings;
    Pile owners;
} BookingPile;

#define BOOKING_COLUMNS                                                                            \
    "operation_id, activity, skill, resource_id, trunc(amount * 1e9)::bigint, starts_at, ends_at"

/* A RecordReader of those columns, into a BookingPile. */
void read_booking(void *state, Record record);

/* By operation, and sorted. */
Bookings *bookings_of_pile(const BookingPile *pile);

/* From the seven proposed_* columns, a status and a priority. */
Row row_at(const Loaded *loaded, Record record, int first);

/* From this column to the next, where NULL is until further notice. */
static inline Span open_span_at(const Loaded *loaded, Record record, int column)
{
    return (Span){time_at(loaded, record, column),
                  record.nulls[column + 1] ? FOREVER : time_at(loaded, record, column + 1)};
}

#endif
