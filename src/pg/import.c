/* The parser of benchmark files, as a function that returns arrays for SQL to insert. */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "fmgr.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"

#include "core/import/instance.h"
#include "pg/values.h"
#include "pg/varlena.h"

#define NAME_THE_FORMAT "Pass format => 'flexible' or format => 'classic'."

static ImportFormat named_format(const text *name)
{
    int format = find_name(import_format_names, FORMAT_UNKNOWN, PointerGetDatum(name));

    if (format == NONE)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("there is no format \"%s\"", text_to_cstring(name)),
                errhint("Use flexible, classic or assembly, or NULL to have it detected."));
    return (ImportFormat)format;
}

static int describe_readings(const ImportFault *fault, const ImportFault *rival)
{
    if (fault->format == FORMAT_UNKNOWN)
        return 0;
    if (rival->kind == IMPORT_FINE || strcmp(fault->cause, rival->cause) == 0)
        return errdetail("It was read in the %s format.", import_format_names[fault->format]);
    return errdetail("It was read in the %s format. In the %s format, line %d: %s.",
                     import_format_names[fault->format], import_format_names[rival->format],
                     rival->line, rival->cause);
}

static void refuse(const ImportFault *fault, const ImportFault *rival)
{
    if (fault->kind == IMPORT_AMBIGUOUS)
        ereport(ERROR, errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
                errmsg("the file fits both the flexible and the classic format"),
                errhint(NAME_THE_FORMAT));
    ereport(ERROR,
            errcode(fault->kind == IMPORT_TOO_LARGE ? ERRCODE_PROGRAM_LIMIT_EXCEEDED
                                                    : ERRCODE_INVALID_TEXT_REPRESENTATION),
            errmsg("cannot import line %d: %s", fault->line, fault->cause),
            describe_readings(fault, rival));
}

static Instance parse(const ImportSource *source)
{
    Instance instance;
    ImportFault fault;
    ImportFault rival;

    if (!instance_survey(source, &instance, &fault, &rival))
        refuse(&fault, &rival);
    CHECK_FOR_INTERRUPTS();
    if (!instance_read(source, &instance, palloc0(instance_cells(&instance) * sizeof(int32)),
                       &fault))
        refuse(&fault, &rival);
    if (instance.fits_classic_too)
        ereport(WARNING, errmsg("the file is read as flexible, but also fits the classic format"),
                errhint(NAME_THE_FORMAT));
    return instance;
}

static Datum integer_array(const int32 *values, int count)
{
    Datum *elements = palloc(count * sizeof(Datum));

    for (int i = 0; i < count; i++)
        elements[i] = Int32GetDatum(values[i]);

    ArrayType *array = construct_array(elements, count, INT4OID, sizeof(int32), true, TYPALIGN_INT);
    pfree(elements);
    return PointerGetDatum(array);
}

PG_FUNCTION_INFO_V1(dfjsp_parse_instance);
Datum dfjsp_parse_instance(PG_FUNCTION_ARGS)
{
    TupleDesc columns;

    if (PG_ARGISNULL(0) || PG_ARGISNULL(3))
        PG_RETURN_NULL();
    if (get_call_result_type(fcinfo, NULL, &columns) != TYPEFUNC_COMPOSITE)
        elog(ERROR, "return type must be a row type");

    const text *content = PG_GETARG_TEXT_PP(0);
    Instance instance = parse(&(ImportSource){
        .text = VARDATA_ANY(content),
        .length = VARSIZE_ANY_EXHDR(content),
        .format = PG_ARGISNULL(1) ? FORMAT_UNKNOWN : named_format(PG_GETARG_TEXT_PP(1)),
        .first_machine = PG_ARGISNULL(2) ? NONE : PG_GETARG_INT32(2),
        .longest = PG_GETARG_INT32(3)});
    Datum values[] = {CStringGetTextDatum(import_format_names[instance.format]),
                      Int32GetDatum(instance.first_machine),
                      Int32GetDatum(instance.machines),
                      Int32GetDatum(instance.jobs),
                      integer_array(instance.job, instance.operations),
                      integer_array(instance.step, instance.operations),
                      integer_array(instance.choice_operation, instance.choices),
                      integer_array(instance.choice_machine, instance.choices),
                      integer_array(instance.choice_duration, instance.choices),
                      integer_array(instance.arc_before, instance.arcs),
                      integer_array(instance.arc_after, instance.arcs)};
    bool nulls[lengthof(values)] = {0};

    PG_RETURN_DATUM(HeapTupleGetDatum(heap_form_tuple(BlessTupleDesc(columns), values, nulls)));
}
