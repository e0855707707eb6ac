/* SQL through SPI: statements with arguments, and queries whose rows go straight to a callback. */
#ifndef DFJSP_PG_QUERY_H
#define DFJSP_PG_QUERY_H

#include "catalog/pg_type.h"

typedef struct Argument {
    Oid type;
    Datum value;
} Argument;

/* The arguments of a statement, as the last two of a call. */
#define ARGUMENTS(...)                                                                             \
    (const Argument[]){__VA_ARGS__},                                                               \
        (int)(sizeof((const Argument[]){__VA_ARGS__}) / sizeof(Argument))
#define NO_ARGUMENTS NULL, 0

/* Values are detoasted, and last only as long as the call. */
typedef struct Record {
    const Datum *values;
    const bool *nulls;
} Record;

typedef void RecordReader(void *state, Record record);

/* Reads under the active snapshot. Returns a hash of the rows, whatever their order. */
uint64 read_records(RecordReader *reader, void *state, const char *sql, const Argument *arguments,
                    int count);

/* Runs under a new snapshot, and may write or lock. */
void execute_records(RecordReader *reader, void *state, const char *sql, const Argument *arguments,
                     int count);

/* The same. Returns the first value as a bigint, or 0 if it is NULL or there is none. */
int64 execute(const char *sql, const Argument *arguments, int count);

/* `nulls` may be NULL. */
Datum make_array(Oid type, Datum *values, bool *nulls, int count);

#endif
