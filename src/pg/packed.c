#include "postgres.h"

#include "funcapi.h"
#include "lib/stringinfo.h"
#include "miscadmin.h"

#include "pg/packed.h"
#include "pg/values.h"
#include "pg/varlena.h"

#define FIRST_FORMAT 1
#define FORMAT_VERSION 2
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
    Amount last_amount;
    uint64 format;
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

static void put_bookings(StringInfo out, const Layout *layout, int count, Time last_time)
{
    Amount last_amount = 0;

    for (int o = 0; o < count; o++) {
        Bookings bookings = layout->bookings[o];

        CHECK_FOR_INTERRUPTS();
        put_signed(out, layout->turns[o].machining);
        put_signed(out, layout->turns[o].fitting);
        put_unsigned(out, bookings.count);
        for (int i = 0; i < bookings.count; i++) {
            const Booking *booking = &bookings.list[i];
            bool has_amount = booking->amount != last_amount;

            put_unsigned(out, 4 * booking->resource + 2 * has_amount + booking->activity);
            put_unsigned(out, booking->skill);
            if (has_amount)
                put_unsigned(out, last_amount = booking->amount);
            put_signed(out, booking->time.from - last_time);
            put_signed(out, booking->time.to - (last_time = booking->time.from));
        }
    }
}

bytea *pack_plan(TimestampTz now, const Layout *layout, int count)
{
    const Row *rows = layout->rows;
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
    put_unsigned(&out, layout->bookings != NULL);
    if (layout->bookings != NULL)
        put_bookings(&out, layout, count, last_time);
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
    Unpacker in = {
        .next = data, .end = data + VARSIZE_ANY_EXHDR(packed), .machine_count = machine_count};

    in.format = get_unsigned(&in);
    require(in.format >= FIRST_FORMAT && in.format <= FORMAT_VERSION);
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

/* Goes past the rows. Returns whether there are bookings. */
static bool skip_to_bookings(Unpacker *in, int count)
{
    for (int i = 0; in->format > FIRST_FORMAT && i < count; i++) {
        CHECK_FOR_INTERRUPTS();
        unpack_row(in);
    }
    return in->format > FIRST_FORMAT && get_unsigned(in) != 0;
}

/* What comes before an operation's bookings. Returns their count. */
static uint64 unpack_staffing(Unpacker *in, Turns *turns)
{
    turns->machining = get_time(in, 0);
    turns->fitting = get_time(in, 0);
    return get_unsigned(in);
}

static Booking unpack_booking(Unpacker *in, int resource_count, int skill_count)
{
    uint64 head = get_unsigned(in), skill = get_unsigned(in);

    require(head / 4 < (uint64)resource_count && skill < (uint64)skill_count);
    if (head & 2)
        in->last_amount = (Amount)get_unsigned(in);
    in->last_time = get_time(in, in->last_time);
    return (Booking){{in->last_time, get_time(in, in->last_time)},
                     in->last_amount,
                     (ResourceIx)(head / 4),
                     (SkillIx)skill,
                     (Activity)(head & 1)};
}

Turns *unpack_turns(const bytea *packed, int count)
{
    Unpacker in = unpacker_open(packed, PG_INT32_MAX);
    Turns *turns = palloc0(sizeof(Turns) * count);
    bool has_bookings = skip_to_bookings(&in, count);

    for (int i = 0; has_bookings && i < count; i++) {
        CHECK_FOR_INTERRUPTS();
        for (uint64 left = unpack_staffing(&in, &turns[i]); left > 0; left--)
            unpack_booking(&in, PG_INT32_MAX, PG_INT32_MAX);
    }
    return turns;
}

PG_FUNCTION_INFO_V1(dfjsp_unpack_bookings);
Datum dfjsp_unpack_bookings(PG_FUNCTION_ARGS)
{
    ReturnSetInfo *result = (ReturnSetInfo *)fcinfo->resultinfo;
    int operation_count, skill_count, resource_count;
    const Datum *operation_ids = text_elements(PG_GETARG_DATUM(0), &operation_count);
    const Datum *skills = text_elements(PG_GETARG_DATUM(1), &skill_count);
    const Datum *resource_ids = text_elements(PG_GETARG_DATUM(2), &resource_count);
    Unpacker in = unpacker_open(PG_GETARG_BYTEA_PP(3), PG_INT32_MAX);
    BookingPrinter printer = booking_printer(in.now, skills, resource_ids);
    bool has_bookings = skip_to_bookings(&in, operation_count);

    InitMaterializedSRF(fcinfo, 0);
    for (int i = 0; has_bookings && i < operation_count; i++) {
        Datum values[1 + BOOKING_VALUES] = {operation_ids[i]};
        bool nulls[1 + BOOKING_VALUES] = {false};
        Turns turns;

        for (uint64 left = unpack_staffing(&in, &turns); left > 0; left--) {
            Booking booking = unpack_booking(&in, resource_count, skill_count);

            CHECK_FOR_INTERRUPTS();
            print_booking(&printer, &booking, values + 1);
            tuplestore_putvalues(result->setResult, result->setDesc, values, nulls);
        }
    }
    return (Datum)0;
}

PG_FUNCTION_INFO_V1(dfjsp_unpack_plan);
Datum dfjsp_unpack_plan(PG_FUNCTION_ARGS)
{
    ReturnSetInfo *result = (ReturnSetInfo *)fcinfo->resultinfo;
    int operation_count, machine_count;
    const Datum *operation_ids = text_elements(PG_GETARG_DATUM(0), &operation_count);
    const Datum *machine_ids = text_elements(PG_GETARG_DATUM(1), &machine_count);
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
