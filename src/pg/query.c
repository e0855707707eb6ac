#include "postgres.h"

#include "executor/spi.h"
#include "nodes/params.h"
#include "utils/array.h"
#include "utils/datum.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "core/base/random.h"
#include "pg/query.h"

#define MOST_COLUMNS 48

typedef struct Receiver {
    DestReceiver callbacks;
    RecordReader *reader;
    void *state;
    MemoryContext scratch;
    uint64 hash;
} Receiver;

static bool receive(TupleTableSlot *slot, DestReceiver *self)
{
    Receiver *receiver = (Receiver *)self;
    MemoryContext outer = MemoryContextSwitchTo(receiver->scratch);
    Datum values[MOST_COLUMNS];
    uint64 hash = 0;

    slot_getallattrs(slot);
    if (slot->tts_nvalid > MOST_COLUMNS)
        elog(ERROR, "a query has more than %d columns", MOST_COLUMNS);
    for (int i = 0; i < slot->tts_nvalid; i++) {
        Form_pg_attribute column = TupleDescAttr(slot->tts_tupleDescriptor, i);

        values[i] = slot->tts_values[i];
        hash = mix_bits(hash + 1);
        /* A row's address changes with columns that nobody here reads. */
        if (slot->tts_isnull[i] || column->atttypid == TIDOID)
            continue;
        if (column->attlen == -1)
            values[i] = PointerGetDatum(PG_DETOAST_DATUM_PACKED(values[i]));
        hash +=
            1 + (column->attbyval ? values[i] : datum_image_hash(values[i], false, column->attlen));
    }
    receiver->hash += mix_bits(hash);
    receiver->reader(receiver->state, (Record){values, slot->tts_isnull});
    MemoryContextSwitchTo(outer);
    MemoryContextReset(receiver->scratch);
    return true;
}

static void start_up(DestReceiver *self, int operation, TupleDesc columns)
{
}

static void shut_down(DestReceiver *self)
{
}

static uint64 run(RecordReader *reader, void *state, const char *sql, const Argument *arguments,
                  int count, bool read_only)
{
    Receiver receiver = {
        {receive, start_up, shut_down, shut_down, DestNone},
        reader,
        state,
        AllocSetContextCreate(CurrentMemoryContext, "dfjsp record", ALLOCSET_DEFAULT_SIZES),
        0};
    SPIExecuteOptions options = {
        .params = makeParamList(count), .read_only = read_only, .dest = &receiver.callbacks};

    for (int i = 0; i < count; i++)
        options.params->params[i] =
            (ParamExternData){arguments[i].value, false, PARAM_FLAG_CONST, arguments[i].type};
    int result = SPI_execute_extended(sql, &options);
    if (result < 0)
        elog(ERROR, "SPI_execute_extended failed: %s", SPI_result_code_string(result));
    MemoryContextDelete(receiver.scratch);
    return receiver.hash;
}

uint64 read_records(RecordReader *reader, void *state, const char *sql, const Argument *arguments,
                    int count)
{
    return run(reader, state, sql, arguments, count, true);
}

void execute_records(RecordReader *reader, void *state, const char *sql, const Argument *arguments,
                     int count)
{
    run(reader, state, sql, arguments, count, false);
}

static void keep_value(void *state, Record record)
{
    *(int64 *)state = record.nulls[0] ? 0 : DatumGetInt64(record.values[0]);
}

int64 execute(const char *sql, const Argument *arguments, int count)
{
    int64 value = 0;

    execute_records(keep_value, &value, sql, arguments, count);
    return value;
}

Datum make_array(Oid type, Datum *values, bool *nulls, int count)
{
    int16 length;
    bool by_value;
    char alignment;
    int lower_bound = 1;

    get_typlenbyvalalign(type, &length, &by_value, &alignment);
    /* construct_md_array() would put unpacked copies in place of the caller's values. */
    if (length == -1 && count > 0)
        values = memcpy(palloc(sizeof(Datum) * count), values, sizeof(Datum) * count);
    return PointerGetDatum(construct_md_array(values, nulls, 1, &count, &lower_bound, type, length,
                                              by_value, alignment));
}
