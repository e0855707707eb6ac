#include "core/import/instance.h"
#include "core/import/chains.h"
#include "core/import/formats.h"
#include "core/import/scanner.h"

const char *const import_format_names[FORMAT_UNKNOWN] = {"flexible", "classic", "assembly"};

static bool survey_as(ImportSource source, ImportFormat format, Reading *reading,
                      ImportFault *fault)
{
    source.format = format;
    *reading = (Reading){0};
    return read_format(&source, reading, fault);
}

/* A header of two numbers leaves the format open. One of three is followed by an arc, or not. */
static ImportFormat format_by_header(Scanner scanner)
{
    int32_t first = 0;

    if (!scan_to_word(&scanner) || !scan_number(&scanner, "a count", &first))
        return FORMAT_FLEXIBLE;

    bool no_arcs = scan_accept(&scanner, "0");
    int words = 1 + no_arcs + scan_skip_line(&scanner);
    if (words == 2)
        return FORMAT_UNKNOWN;
    if (words == 3 && (no_arcs || (scan_to_word(&scanner) && scan_skip_line(&scanner) == 2)))
        return FORMAT_ASSEMBLY;
    return FORMAT_FLEXIBLE;
}

/*
 * Every count of a flexible file has to come out, which hardly happens by chance, while almost any
 * small numbers make a classic file. So where both fit, classic is a real rival only in its usual
 * shape, with as many steps as machines.
 */
static bool survey_flexible_or_classic(const ImportSource *source, Instance *instance,
                                       ImportFault *fault, ImportFault *rival)
{
    Reading flexible;
    Reading classic;
    ImportFault not_flexible;
    ImportFault not_classic;
    bool is_flexible = survey_as(*source, FORMAT_FLEXIBLE, &flexible, &not_flexible);
    bool is_classic = survey_as(*source, FORMAT_CLASSIC, &classic, &not_classic);

    if (!is_flexible && !is_classic) {
        bool classic_got_further = not_classic.offset > not_flexible.offset;

        *fault = classic_got_further ? not_classic : not_flexible;
        *rival = classic_got_further ? not_flexible : not_classic;
        return false;
    }
    if (is_flexible && is_classic && classic.rectangular) {
        fault->kind = IMPORT_AMBIGUOUS;
        return false;
    }
    *instance = is_flexible ? flexible.instance : classic.instance;
    instance->fits_classic_too = is_flexible && is_classic;
    return true;
}

bool instance_survey(const ImportSource *source, Instance *instance, ImportFault *fault,
                     ImportFault *rival)
{
    Scanner scanner = scanner_open(source, fault);
    ImportFormat format = source->format;
    Reading reading;

    *fault = *rival = (ImportFault){.format = FORMAT_UNKNOWN};
    if (source->length > MOST_IMPORTED_BYTES)
        return scan_fail(&scanner, IMPORT_TOO_LARGE, "the file is larger than the limit of %d MB",
                         MOST_IMPORTED_BYTES >> 20);
    if (format == FORMAT_UNKNOWN)
        format = format_by_header(scanner);
    if (format == FORMAT_UNKNOWN)
        return survey_flexible_or_classic(source, instance, fault, rival);
    if (!survey_as(*source, format, &reading, fault))
        return false;
    *instance = reading.instance;
    return true;
}

size_t instance_cells(const Instance *instance)
{
    return 2 * (size_t)instance->operations + 3 * (size_t)instance->choices +
           3 * (size_t)instance->arcs + (size_t)instance->machines + 1 + chain_cells(instance);
}

static int32_t *take(int32_t **cells, int32_t count)
{
    int32_t *taken = *cells;

    *cells += count;
    return taken;
}

bool instance_read(const ImportSource *source, Instance *instance, int32_t *cells,
                   ImportFault *fault)
{
    ImportSource known = *source;
    Reading reading = {.instance.fits_classic_too = instance->fits_classic_too};

    known.format = instance->format;
    reading.instance.job = take(&cells, instance->operations);
    reading.instance.step = take(&cells, instance->operations);
    reading.instance.choice_operation = take(&cells, instance->choices);
    reading.instance.choice_machine = take(&cells, instance->choices);
    reading.instance.choice_duration = take(&cells, instance->choices);
    reading.instance.arc_before = take(&cells, instance->arcs);
    reading.instance.arc_after = take(&cells, instance->arcs);
    reading.arc_line = take(&cells, instance->arcs);
    reading.last_choice = take(&cells, instance->machines + 1);
    if (!read_format(&known, &reading, fault))
        return false;
    *instance = reading.instance;

    int32_t arc = instance->format == FORMAT_ASSEMBLY ? chain_into_jobs(instance, cells) : NONE;
    if (arc == NONE)
        return true;

    Scanner at_arc = {.line = reading.arc_line[arc], .fault = fault};
    return scan_fail(&at_arc, IMPORT_MALFORMED, "the arc from operation %d to %d closes a cycle",
                     instance->arc_before[arc], instance->arc_after[arc]);
}
