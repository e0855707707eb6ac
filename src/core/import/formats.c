#include "core/import/formats.h"
#include "core/import/scanner.h"

typedef struct Reader {
    Scanner scanner;
    const ImportSource *source;
    Reading *reading;
    Instance *instance;
    int base_line; /* the line that showed where machines count from, or 0 */
} Reader;

static bool within(Reader *reader, int32_t count, int32_t limit, const char *things)
{
    return count <= limit || scan_fail(&reader->scanner, IMPORT_TOO_LARGE,
                                       "more than the limit of %d %s", limit, things);
}

static bool read_count(Reader *reader, const char *what, int32_t *count)
{
    return scan_number(&reader->scanner, what, count) &&
           (*count > 0 || scan_fail(&reader->scanner, IMPORT_MALFORMED, "%s is 0", what));
}

static bool read_machine_count(Reader *reader)
{
    return read_count(reader, "the number of machines", &reader->instance->machines) &&
           within(reader, reader->instance->machines, MOST_MACHINES, "machines");
}

static bool start_record(Reader *reader, int32_t done, int32_t announced, const char *records)
{
    return scan_to_word(&reader->scanner) ||
           scan_fail(&reader->scanner, IMPORT_MALFORMED, "the file ends after %d of its %d %s",
                     done, announced, records);
}

static bool end_file(Reader *reader, int32_t announced, const char *records)
{
    return !scan_to_word(&reader->scanner) ||
           scan_fail(&reader->scanner, IMPORT_MALFORMED,
                     "the file goes on, but its header counts only %d %s", announced, records);
}

/* Machine 0 shows that machines count from 0, and one with the header's number that they do not. */
static bool read_machine(Reader *reader, int32_t *machine)
{
    Instance *instance = reader->instance;
    Scanner *scanner = &reader->scanner;

    if (!scan_number(scanner, "a machine", machine))
        return false;
    if (*machine > instance->machines)
        return scan_fail(scanner, IMPORT_MALFORMED, "there is no machine %d in a shop of %d",
                         *machine, instance->machines);
    if (*machine != 0 && *machine != instance->machines)
        return true;

    int32_t first = *machine != 0;
    if (instance->first_machine == NONE) {
        instance->first_machine = first;
        reader->base_line = scanner->line;
    }
    if (instance->first_machine == first)
        return true;
    if (reader->base_line == 0)
        return scan_fail(scanner, IMPORT_MALFORMED,
                         "there is no machine %d in a shop of %d counted from %d", *machine,
                         instance->machines, instance->first_machine);
    return scan_fail(scanner, IMPORT_MALFORMED,
                     "there is no machine %d in a shop of %d that has machine %d on line %d",
                     *machine, instance->machines, instance->machines - *machine,
                     reader->base_line);
}

/* Some published files list a machine twice for one operation, which is harmless if they agree. */
static bool store_choice(Reader *reader, int32_t machine, int32_t duration)
{
    Instance *instance = reader->instance;
    OperationIx operation = instance->operations - 1;
    int32_t earlier = reader->reading->last_choice[machine] - 1;

    if (earlier != NONE && instance->choice_operation[earlier] == operation)
        return instance->choice_duration[earlier] == duration ||
               scan_fail(&reader->scanner, IMPORT_MALFORMED,
                         "an operation lists machine %d twice, with durations %d and %d", machine,
                         instance->choice_duration[earlier], duration);
    instance->choice_operation[instance->choices] = operation;
    instance->choice_machine[instance->choices] = machine;
    instance->choice_duration[instance->choices] = duration;
    reader->reading->last_choice[machine] = ++instance->choices;
    return true;
}

static bool read_choice(Reader *reader)
{
    int32_t machine = 0;
    int32_t duration = 0;

    if (!read_machine(reader, &machine) || !scan_number(&reader->scanner, "a duration", &duration))
        return false;
    if (duration > reader->source->longest)
        return scan_fail(&reader->scanner, IMPORT_TOO_LARGE,
                         "duration %d is more than the limit of %d for this unit", duration,
                         reader->source->longest);
    if (reader->instance->job != NULL)
        return store_choice(reader, machine, duration);
    return within(reader, ++reader->instance->choices, MOST_CHOICES, "machine choices");
}

static bool add_operation(Reader *reader, int32_t job, int32_t step)
{
    Instance *instance = reader->instance;

    if (instance->job != NULL) {
        instance->job[instance->operations] = job;
        instance->step[instance->operations] = step;
    }
    return within(reader, ++instance->operations, MOST_OPERATIONS, "operations");
}

static bool read_flexible_operation(Reader *reader, int32_t job, int32_t step)
{
    int32_t choices = 0;

    if (!read_count(reader, "an operation's number of machines", &choices) ||
        !add_operation(reader, job, step))
        return false;
    for (int32_t i = 0; i < choices; i++) {
        if (!read_choice(reader))
            return false;
    }
    return true;
}

static bool read_flexible_job(Reader *reader, int32_t job)
{
    int32_t steps = 0;

    if (!read_count(reader, "a job's number of operations", &steps) ||
        !within(reader, steps, MOST_OPERATIONS, "operations"))
        return false;
    for (int32_t step = 1; step <= steps; step++) {
        if (!read_flexible_operation(reader, job, step))
            return false;
    }
    return scan_end_line(&reader->scanner, "the job's last operation");
}

/* Some collections end each line with "-1 -1". */
static void skip_end_mark(Scanner *scanner)
{
    Scanner ahead = *scanner;
    int marks = 0;

    while (scan_accept(&ahead, "-1"))
        marks++;
    if (marks == 2 && scan_line_is_over(&ahead))
        *scanner = ahead;
}

static bool read_classic_job(Reader *reader, int32_t job)
{
    Scanner *scanner = &reader->scanner;
    int32_t steps = 0;

    do {
        if (!add_operation(reader, job, ++steps) || !read_choice(reader))
            return false;
        skip_end_mark(scanner);
    } while (!scan_line_is_over(scanner));
    if (steps != reader->instance->machines)
        reader->reading->rectangular = false;
    return true;
}

static bool has_more_lines_than(Scanner scanner, int32_t count)
{
    for (int32_t lines = 0; lines <= count; lines++) {
        if (!scan_to_word(&scanner))
            return false;
        scan_skip_line(&scanner);
    }
    return true;
}

static bool read_jobs(Reader *reader)
{
    Instance *instance = reader->instance;
    Scanner *scanner = &reader->scanner;
    bool flexible = instance->format == FORMAT_FLEXIBLE;

    if (!read_count(reader, "the number of jobs", &instance->jobs) ||
        !within(reader, instance->jobs, MOST_OPERATIONS, "operations") ||
        !read_machine_count(reader))
        return false;
    if (flexible && !scan_line_is_over(scanner) &&
        !scan_skip_decimal(scanner, "the mean number of machines"))
        return false;
    if (!scan_end_line(scanner, "the header"))
        return false;

    /* With a line for each job, a line that is too short is at fault, not the one after it. */
    scanner->wraps = flexible && has_more_lines_than(*scanner, instance->jobs);
    reader->reading->rectangular = !flexible;
    for (int32_t job = 1; job <= instance->jobs; job++) {
        if (!start_record(reader, job - 1, instance->jobs, "jobs") ||
            !(flexible ? read_flexible_job(reader, job) : read_classic_job(reader, job)))
            return false;
    }
    return end_file(reader, instance->jobs, "jobs");
}

static bool read_arc_end(Reader *reader, int32_t operations, OperationIx *operation)
{
    return scan_number(&reader->scanner, "an operation of an arc", operation) &&
           (*operation < operations ||
            scan_fail(&reader->scanner, IMPORT_MALFORMED,
                      "there is no operation %d among %d counted from 0", *operation, operations));
}

static bool read_arc(Reader *reader, int32_t operations, int32_t arc)
{
    OperationIx before = 0;
    OperationIx after = 0;

    if (!read_arc_end(reader, operations, &before) || !read_arc_end(reader, operations, &after))
        return false;
    if (reader->instance->job != NULL) {
        reader->instance->arc_before[arc] = before;
        reader->instance->arc_after[arc] = after;
        reader->reading->arc_line[arc] = reader->scanner.line;
    }
    return scan_end_line(&reader->scanner, "an arc");
}

static bool read_assembly(Reader *reader)
{
    Instance *instance = reader->instance;
    int32_t operations = 0;

    if (!read_count(reader, "the number of operations", &operations) ||
        !within(reader, operations, MOST_OPERATIONS, "operations") ||
        !scan_number(&reader->scanner, "the number of arcs", &instance->arcs) ||
        !within(reader, instance->arcs, MOST_PRECEDENCES, "arcs") || !read_machine_count(reader) ||
        !scan_end_line(&reader->scanner, "the header"))
        return false;
    for (int32_t arc = 0; arc < instance->arcs; arc++) {
        if (!start_record(reader, arc, instance->arcs, "arcs") ||
            !read_arc(reader, operations, arc))
            return false;
    }
    for (int32_t done = 0; done < operations; done++) {
        if (!start_record(reader, done, operations, "operations") ||
            !read_flexible_operation(reader, 0, 0) ||
            !scan_end_line(&reader->scanner, "the operation's last machine"))
            return false;
    }
    return end_file(reader, operations, "operations");
}

bool read_format(const ImportSource *source, Reading *reading, ImportFault *fault)
{
    Instance *instance = &reading->instance;
    Reader reader = {.scanner = scanner_open(source, fault),
                     .source = source,
                     .reading = reading,
                     .instance = instance};

    *fault = (ImportFault){.format = source->format};
    instance->format = source->format;
    instance->first_machine = source->first_machine;
    if (!scan_to_word(&reader.scanner))
        return scan_fail(&reader.scanner, IMPORT_MALFORMED, "the file is empty");
    if (!(source->format == FORMAT_ASSEMBLY ? read_assembly(&reader) : read_jobs(&reader)))
        return false;

    /* If nothing showed the base, all that hangs on it is the name of one idle machine. */
    if (instance->first_machine == NONE)
        instance->first_machine = source->format == FORMAT_FLEXIBLE;
    return true;
}
