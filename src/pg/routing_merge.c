/*
 * Merges the routing rows that speak of one job, operation or the like, and refuses those that
 * disagree. Values are compared by their bytes: the caller has given equal ones the same form.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "common/hashfn.h"
#include "executor/spi.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "port/pg_bitutils.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/datum.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

typedef struct Columns {
    int *places;
    int count;
} Columns;

typedef struct Row {
    Datum *values;
    bool *nulls;
} Row;

typedef struct Slot {
    uint32 hash;
    int number; /* of a merged row, from 1; 0 if the slot is free */
} Slot;

typedef struct Merger {
    TupleDesc type;
    const char *subject; /* with a %s for each key */
    Columns keys;
    Columns facts;

    HeapTuple *merged; /* in the order of their first rows */
    int count;
    Slot *slots; /* a hash table, of which at least half stays free */
    uint32 mask;
} Merger;

static Columns find_columns(TupleDesc type, ArrayType *names)
{
    Columns columns;
    Datum *name;

    deconstruct_array(names, TEXTOID, -1, false, TYPALIGN_INT, &name, NULL, &columns.count);
    columns.places = palloc(columns.count * sizeof(int));
    for (int c = 0; c < columns.count; c++) {
        columns.places[c] = SPI_fnumber(type, TextDatumGetCString(name[c])) - 1;
        if (columns.places[c] < 0)
            elog(ERROR, "routing rows have no column \"%s\"", TextDatumGetCString(name[c]));
    }
    return columns;
}

static Row new_row(TupleDesc type)
{
    return (Row){palloc(type->natts * sizeof(Datum)), palloc(type->natts)};
}

static bool agree(TupleDesc type, int place, Row a, Row b)
{
    Form_pg_attribute column = TupleDescAttr(type, place);

    return datum_image_eq(a.values[place], b.values[place], column->attbyval, column->attlen);
}

static const char *spell(TupleDesc type, int place, Row row)
{
    Oid value_type = TupleDescAttr(type, place)->atttypid;
    Oid output;
    bool is_varlena;

    if (value_type == BOOLOID)
        return DatumGetBool(row.values[place]) ? "true" : "false";
    getTypeOutputInfo(value_type, &output, &is_varlena);
    return OidOutputFunctionCall(output, row.values[place]);
}

static void refuse_two_values(const Merger *merger, int place, Row a, Row b)
{
    const char *one = spell(merger->type, place, a);
    const char *other = spell(merger->type, place, b);
    bool in_order = strcmp(one, other) < 0;
    StringInfo subject = makeStringInfo();
    int key = 0;

    for (const char *at = merger->subject; *at; at++) {
        if (strncmp(at, "%s", 2) == 0 && key < merger->keys.count) {
            appendStringInfoString(subject, spell(merger->type, merger->keys.places[key++], a));
            at++;
        } else
            appendStringInfoChar(subject, *at);
    }
    ereport(ERROR, errcode(ERRCODE_CARDINALITY_VIOLATION),
            errmsg("routing rows give %s two values of %s: \"%s\" and \"%s\"", subject->data,
                   NameStr(TupleDescAttr(merger->type, place)->attname), in_order ? one : other,
                   in_order ? other : one),
            errhint("Give the same value in each row, or give it in one row only."));
}

/* False if the row lacks a key. */
static bool hash_keys(const Merger *merger, Row row, uint32 *hash)
{
    *hash = 0;
    for (int k = 0; k < merger->keys.count; k++) {
        int place = merger->keys.places[k];
        Form_pg_attribute column = TupleDescAttr(merger->type, place);

        if (row.nulls[place])
            return false;
        *hash = hash_combine(*hash,
                             datum_image_hash(row.values[place], column->attbyval, column->attlen));
    }
    return true;
}

/* The slot of the row's keys, or the free one for them. Reads what is merged there into `known`. */
static Slot *find_slot(const Merger *merger, uint32 hash, Row row, Row known)
{
    for (uint32 s = hash;; s++) {
        Slot *slot = &merger->slots[s & merger->mask];
        bool is_same = slot->hash == hash;

        if (slot->number == 0)
            return slot;
        if (is_same)
            heap_deform_tuple(merger->merged[slot->number - 1], merger->type, known.values,
                              known.nulls);
        for (int k = 0; is_same && k < merger->keys.count; k++)
            is_same = agree(merger->type, merger->keys.places[k], row, known);
        if (is_same)
            return slot;
    }
}

/* Returns whether the row told anything new. */
static bool learn(const Merger *merger, Columns columns, Row row, Row known)
{
    bool is_news = false;

    for (int c = 0; c < columns.count; c++) {
        int place = columns.places[c];

        if (row.nulls[place])
            continue;
        if (known.nulls[place]) {
            known.values[place] = row.values[place];
            known.nulls[place] = false;
            is_news = true;
        } else if (!agree(merger->type, place, row, known))
            refuse_two_values(merger, place, row, known);
    }
    return is_news;
}

static void merge_row(Merger *merger, Row row, Row known)
{
    uint32 hash;
    Slot *slot;
    bool is_new;

    if (!hash_keys(merger, row, &hash))
        return;
    slot = find_slot(merger, hash, row, known);
    is_new = slot->number == 0;
    if (is_new) {
        *slot = (Slot){hash, ++merger->count};
        memset(known.nulls, true, merger->type->natts);
        learn(merger, merger->keys, row, known);
    }
    if (learn(merger, merger->facts, row, known) || is_new)
        merger->merged[slot->number - 1] = heap_form_tuple(merger->type, known.values, known.nulls);
}

PG_FUNCTION_INFO_V1(dfjsp_merge_routing);
Datum dfjsp_merge_routing(PG_FUNCTION_ARGS)
{
    ArrayType *rows = PG_GETARG_ARRAYTYPE_P(0);
    int count = ArrayGetNItems(ARR_NDIM(rows), ARR_DIMS(rows));
    TupleDesc type = lookup_rowtype_tupdesc(ARR_ELEMTYPE(rows), -1);
    Merger merger = {
        .type = type,
        .subject = text_to_cstring(PG_GETARG_TEXT_PP(1)),
        .keys = find_columns(type, PG_GETARG_ARRAYTYPE_P(2)),
        .facts = find_columns(type, PG_GETARG_ARRAYTYPE_P(3)),
        .merged = palloc(count * sizeof(HeapTuple)),
        .mask = pg_nextpower2_32(2 * count + 1) - 1,
    };
    Row row = new_row(type), known = new_row(type);
    ArrayIterator next = array_create_iterator(rows, 0, NULL);
    Datum record, *merged;
    bool is_null;

    merger.slots = palloc0((merger.mask + 1) * sizeof(Slot));
    while (array_iterate(next, &record, &is_null)) {
        HeapTupleData tuple;

        CHECK_FOR_INTERRUPTS();
        if (is_null)
            continue;
        tuple.t_data = DatumGetHeapTupleHeader(record);
        tuple.t_len = HeapTupleHeaderGetDatumLength(tuple.t_data);
        heap_deform_tuple(&tuple, type, row.values, row.nulls);
        merge_row(&merger, row, known);
    }

    merged = palloc(merger.count * sizeof(Datum));
    for (int m = 0; m < merger.count; m++)
        merged[m] = HeapTupleGetDatum(merger.merged[m]);
    ReleaseTupleDesc(type);
    PG_RETURN_ARRAYTYPE_P(
        construct_array(merged, merger.count, ARR_ELEMTYPE(rows), -1, false, TYPALIGN_DOUBLE));
}
