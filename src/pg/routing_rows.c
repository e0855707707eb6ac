/*
 * Puts each row that is written to dfjsp.routing into dfjsp_internal.routing_rows. An INSERT for
 * each, with a projection of thirty columns to set up, would cost as much as storing the row does.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/namespace.h"
#include "catalog/pg_type.h"
#include "commands/trigger.h"
#include "executor/executor.h"
#include "executor/spi.h"
#include "mb/pg_wchar.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/datum.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/timestamp.h"
#include "utils/typcache.h"

#include "pg/routing_lengths.h"
#include "pg/varlena.h"

typedef struct ViewRow {
    TupleDesc columns;
    Datum *values;
    bool *nulls;
} ViewRow;

/* Where things go in the table, as indices of its columns. It lasts as long as the statement. */
typedef struct Places {
    Oid table;
    int batch;
    int bad_length;
    int padded_key;
    int of_view[FLEXIBLE_ARRAY_MEMBER];
} Places;

static ViewRow read_tuple(HeapTuple tuple, TupleDesc columns)
{
    ViewRow row = {columns, palloc(columns->natts * sizeof(Datum)), palloc(columns->natts)};

    heap_deform_tuple(tuple, columns, row.values, row.nulls);
    return row;
}

static ViewRow read_record(HeapTupleHeader record, TupleDesc columns)
{
    HeapTupleData tuple = {.t_len = HeapTupleHeaderGetDatumLength(record), .t_data = record};

    return read_tuple(&tuple, columns);
}

static int place_of(TupleDesc columns, const char *name, Oid type)
{
    int number = SPI_fnumber(columns, name);
    Oid found = number > 0 ? TupleDescAttr(columns, number - 1)->atttypid : InvalidOid;

    if (found != type && !(found == INTERVALOID && type == TEXTOID))
        elog(ERROR, "dfjsp_internal.routing_rows has no place for column \"%s\"", name);
    return number - 1;
}

static const Places *find_places(FmgrInfo *function, TupleDesc view)
{
    Places *places = function->fn_extra;
    Relation table;

    if (places)
        return places;
    places = MemoryContextAlloc(function->fn_mcxt, sizeof(Places) + view->natts * sizeof(int));
    places->table = get_relname_relid("routing_rows", get_namespace_oid("dfjsp_internal", false));
    table = table_open(places->table, RowExclusiveLock);
    places->batch = place_of(RelationGetDescr(table), "batch", INT8OID);
    places->bad_length = place_of(RelationGetDescr(table), "bad_length", TEXTOID);
    places->padded_key = place_of(RelationGetDescr(table), "padded_key", TEXTOID);
    for (int c = 0; c < view->natts; c++) {
        Form_pg_attribute column = TupleDescAttr(view, c);

        places->of_view[c] =
            place_of(RelationGetDescr(table), NameStr(column->attname), column->atttypid);
    }
    table_close(table, NoLock);
    return function->fn_extra = places;
}

/* The top of the stack that batches.sql keeps. If there is none, that reports it in the end. */
static int64 open_batch(void)
{
    const char *stack = GetConfigOption("dfjsp_internal.open_batches", true, false);

    return stack && stack[0] == '{' ? strtoi64(stack + 1, NULL, 10) : 0;
}

static void set_value(TupleTableSlot *staged, int place, Datum value)
{
    staged->tts_values[place] = value;
    staged->tts_isnull[place] = false;
}

static bool is_among(const char *name, const char *const *names)
{
    while (*names && strcmp(name, *names) != 0)
        names++;
    return *names != NULL;
}

/*
 * A stray space would quietly make a second job or machine. So would a no-break space, or the
 * byte-order mark of a file without a header.
 */
static bool is_padded_key(const char *column, const text *value)
{
    static const char *const blanks[] = {" ", "\t", "\r", "\n", "\xC2\xA0", "\xEF\xBB\xBF"};
    static const char *const keys[] = {
        "order_id",     "order_fitter_id", "job_id", "fitter_id",   "part_of",
        "operation_id", "machine_id",      "family", "work_center", NULL};
    const char *bytes = VARDATA_ANY(value);
    size_t length = VARSIZE_ANY_EXHDR(value);

    for (size_t b = 0; b < lengthof(blanks); b++) {
        size_t width = strlen(blanks[b]);

        if (width > length || (width > 1 && GetDatabaseEncoding() != PG_UTF8))
            continue;
        if (memcmp(bytes, blanks[b], width) == 0 ||
            memcmp(bytes + length - width, blanks[b], width) == 0)
            return is_among(column, keys);
    }
    return false;
}

/* Empty text counts as NULL. A fault is only noted: sent.sql refuses the row, by its full name. */
static void set_text(TupleTableSlot *staged, const Places *places, int place, const text *value)
{
    Form_pg_attribute column = TupleDescAttr(staged->tts_tupleDescriptor, place);
    const char *name = NameStr(column->attname);

    if (VARSIZE_ANY_EXHDR(value) == 0)
        return;
    if (column->atttypid == INTERVALOID) {
        const char *written = text_to_cstring(value);
        WrittenLength read = read_length(written);

        if (read.length)
            set_value(staged, place, IntervalPGetDatum(read.length));
        else if (read.fault)
            set_value(
                staged, places->bad_length,
                CStringGetTextDatum(psprintf("%s \"%s\", which %s", name, written, read.fault)));
        return;
    }
    set_value(staged, place, PointerGetDatum(value));
    if (is_padded_key(name, value))
        set_value(staged, places->padded_key, PointerGetDatum(value));
}

static void fill(TupleTableSlot *staged, const Places *places, ViewRow row)
{
    memset(staged->tts_isnull, true, staged->tts_tupleDescriptor->natts);
    set_value(staged, places->batch, Int64GetDatum(open_batch()));
    for (int c = 0; c < row.columns->natts; c++) {
        if (row.nulls[c])
            continue;
        if (TupleDescAttr(row.columns, c)->atttypid == TEXTOID)
            set_text(staged, places, places->of_view[c], DatumGetTextPP(row.values[c]));
        else
            set_value(staged, places->of_view[c], row.values[c]);
    }
    ExecStoreVirtualTuple(staged);
}

static void stage(FmgrInfo *function, ViewRow row)
{
    const Places *places = find_places(function, row.columns);
    EState *executor = CreateExecutorState();
    MemoryContext caller = MemoryContextSwitchTo(executor->es_query_cxt);
    Relation table = table_open(places->table, RowExclusiveLock);
    ResultRelInfo *target = makeNode(ResultRelInfo);
    TupleTableSlot *staged = MakeSingleTupleTableSlot(RelationGetDescr(table), &TTSOpsVirtual);

    fill(staged, places, row);
    InitResultRelInfo(target, table, 0, NULL, 0);
    ExecOpenIndices(target, false);
    ExecSimpleRelationInsert(target, executor, staged);
    ExecCloseIndices(target);
    ExecDropSingleTupleTableSlot(staged);
    table_close(table, NoLock);
    MemoryContextSwitchTo(caller);
    FreeExecutorState(executor);
}

PG_FUNCTION_INFO_V1(dfjsp_insert_routing);
Datum dfjsp_insert_routing(PG_FUNCTION_ARGS)
{
    TriggerData *trigger = (TriggerData *)fcinfo->context;
    ViewRow row;

    if (!CALLED_AS_TRIGGER(fcinfo) || !TRIGGER_FIRED_INSTEAD(trigger->tg_event))
        elog(ERROR, "insert_routing() must be called instead of an insert");
    row = read_tuple(trigger->tg_trigtuple, RelationGetDescr(trigger->tg_relation));
    /* Spreadsheets export their empty rows. */
    if (!memchr(row.nulls, false, row.columns->natts))
        return PointerGetDatum(NULL);
    stage(fcinfo->flinfo, row);
    return PointerGetDatum(trigger->tg_trigtuple);
}

PG_FUNCTION_INFO_V1(dfjsp_stage_routing_change);
Datum dfjsp_stage_routing_change(PG_FUNCTION_ARGS)
{
    static const char *const keys[] = {"order_id", "job_id",     "operation_id",
                                       "step",     "machine_id", NULL};
    HeapTupleHeader record = PG_GETARG_HEAPTUPLEHEADER(0);
    TupleDesc columns = lookup_rowtype_tupdesc(HeapTupleHeaderGetTypeId(record), -1);
    ViewRow before = read_record(record, columns);
    ViewRow after = read_record(PG_GETARG_HEAPTUPLEHEADER(1), columns);
    ArrayBuildState *cleared = initArrayResult(TEXTOID, CurrentMemoryContext, false);

    for (int c = 0; c < columns->natts; c++) {
        Form_pg_attribute column = TupleDescAttr(columns, c);

        if (before.nulls[c])
            continue;
        if (after.nulls[c])
            accumArrayResult(cleared, CStringGetTextDatum(NameStr(column->attname)), false, TEXTOID,
                             CurrentMemoryContext);
        else if (!is_among(NameStr(column->attname), keys))
            after.nulls[c] =
                datum_image_eq(before.values[c], after.values[c], column->attbyval, column->attlen);
    }
    stage(fcinfo->flinfo, after);
    ReleaseTupleDesc(columns);
    PG_RETURN_DATUM(makeArrayResult(cleared, CurrentMemoryContext));
}
