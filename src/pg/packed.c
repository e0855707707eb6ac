#include "postgres.h"

#include "catalog/pg_type.h"
#include "funcapi.h"
#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "utils/array.h"

#include "pg/packed.h"
#include "pg/values.h"
#include "pg/varlena.h"

#define FORMAT_VERSION 1
#define ROW_TIMES 5
#define STATUS_SHIFT 5
#define PRIORITY_SHIFT 8

/* No stored time is further from its origin than this. */
#define TIME_RANGE (20000 * ONE_YEAR)

typedef struct Unpacker {
    const uint8 *next;
    const uint8 *end;
    int machine_count;
    TimestampTz now;
    Time last_time;
} Unpacker;

static void put_unsigned(StringInfo out, uint64 value)
{
    for (; value >= 0x80; value >>= 7)
        appendStringInfoCharMacro(out, (char)(value | 0x80));
    appendStringInfoCharMacro(out, (char)value);
}

static void put_signed(StringInfo out, int64 value)
{
    put_unsigned(out, value < 0 ? ~((uint64)value << 1) : (uint64)value << 1);
}

bytea *pack_rows(TimestampTz now, const Row *rows, int count)
{
    StringInfoData out;
    Time last_time = 0;

    initStringInfo(&out);
    appendStringInfoSpaces(&out, VARHDRSZ);
    put_unsigned(&out, FORMAT_VERSION);
    put_signed(&out, now / USECS_PER_SEC);
    for (const Row *row = rows; row < rows + count; row++) {
        const Time times[ROW_TIMES] = {row->setup_start, row->start, row->machine_end,
                                       row->fitting_start, row->end};
        uint64 flags = row->status << STATUS_SHIFT | row->priority << PRIORITY_SHIFT;

        CHECK_FOR_INTERRUPTS();
        for (int i = 0; i < ROW_TIMES; i++)
            flags |= (uint64)(times[i] != NO_TIME) << i;
        put_unsigned(&out, flags);
        put_unsigned(&out, row->machine + 1);
        put_unsigned(&out, row->fitter + 1);
        for (int i = 0; i < ROW_TIMES; i++) {
            if (times[i] != NO_TIME) {
                put_signed(&out, times[i] - last_time);
                last_time = times[i];
            }
        }
    }
    SET_VARSIZE(out.data, out.len);
    return (bytea *)out.data;
}

static void require(bool sound)
{
    if (!sound)
        ereport(ERROR, errcode(ERRCODE_DATA_CORRUPTED), errmsg("a stored plan is damaged"),
                errhint("Delete its run from dfjsp.runs, and run dfjsp_reschedule() again."));
}

static uint64 get_unsigned(Unpacker *in)
{
    uint64 value = 0;

    for (int shift = 0;; shift += 7) {
        require(in->next < in->end && shift < 64);
        value |= (uint64)(*in->next & 0x7f) << shift;
        if (*in->next++ < 0x80)
            return value;
    }
}

static Time get_time(Unpacker *in, Time origin)
{
    uint64 coded = get_unsigned(in);

    require(coded < 4 * TIME_RANGE);
    Time time = origin + (coded & 1 ? ~(int64)(coded >> 1) : (int64)(coded >> 1));
    require(distance64(time, 0) < TIME_RANGE);
    return time;
}

static MachineIx get_machine(Unpacker *in)
{
    uint64 number = get_unsigned(in);

    require(number <= (uint64)in->machine_count);
    return (MachineIx)number - 1;
}

static Unpacker unpacker_open(const bytea *packed, int machine_count)
{
    const uint8 *data = (const uint8 *)VARDATA_ANY(packed);
    Unpacker in = {data, data + VARSIZE_ANY_EXHDR(packed), machine_count, 0, 0};

    require(get_unsigned(&in) == FORMAT_VERSION);
    in.now = get_time(&in, 0) * USECS_PER_SEC;
    return in;
}

static Row unpack_row(Unpacker *in)
{
    uint64 flags = get_unsigned(in);
    Row row = empty_row((Status)(flags >> STATUS_SHIFT & 7));
    Time *times[ROW_TIMES] = {&row.setup_start, &row.start, &row.machine_end, &row.fitting_start,
                              &row.end};

    require(row.status < STATUS_COUNT && flags >> PRIORITY_SHIFT < PRIORITY_COUNT);
    row.priority = (Priority)(flags >> PRIORITY_SHIFT);
    row.machine = get_machine(in);
    row.fitter = get_machine(in);
    for (int i = 0; i < ROW_TIMES; i++) {
        if (flags >> i & 1)
            *times[i] = in->last_time = get_time(in, in->last_time);
    }
    return row;
}

static Datum *key_argument(FunctionCallInfo fcinfo, int position, int *count)
{
    Datum *keys;

    deconstruct_array(PG_GETARG_ARRAYTYPE_P(position), TEXTOID, -1, false, TYPALIGN_INT, &keys,
                      NULL, count);
    return keys;
}

PG_FUNCTION_INFO_V1(dfjsp_unpack_plan);
Datum dfjsp_unpack_plan(PG_FUNCTION_ARGS)
{
    ReturnSetInfo *result = (ReturnSetInfo *)fcinfo->resultinfo;
    int operation_count, machine_count;
    const Datum *operation_ids = key_argument(fcinfo, 0, &operation_count);
    const Datum *machine_ids = key_argument(fcinfo, 1, &machine_count);
    Unpacker in = unpacker_open(PG_GETARG_BYTEA_PP(2), machine_count);
    RowPrinter printer = row_printer(in.now, machine_ids);

    InitMaterializedSRF(fcinfo, 0);
    for (int i = 0; i < operation_count; i++) {
        Datum values[1 + ROW_COLUMNS] = {operation_ids[i]};
        bool nulls[1 + ROW_COLUMNS] = {false};
        Row row = unpack_row(&in);

        CHECK_FOR_INTERRUPTS();
        print_row(&printer, &row, values + 1, nulls + 1);
        tuplestore_putvalues(result->setResult, result->setDesc, values, nulls);
    }
    return (Datum)0;
}
