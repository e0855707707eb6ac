/* The operations of the jobs that are read, with their choices, precedences and lost attempts. */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/timestamp.h"

#include "core/base/sort.h"
#include "pg/load.h"
#include "pg/values.h"

typedef struct Reading {
    Loaded *loaded;
    Pile items;
    Pile places; /* what each item is sorted by */
} Reading;

typedef struct Entry {
    Operation operation;
    RowState state;
} Entry;

static const char *const operation_columns =
    "job_id, operation_id, step, family, pinned_machine_id, pinned_start, fitting, transfer,"
    " urgent, rework_of IS NOT NULL, ran_late, actual_machine_end, actual_end,"
    " actual_machine_id, actual_start, expected_machine_end, expected_reported_at,"
    " proposed_machine_id, proposed_setup_start, proposed_start, proposed_machine_end,"
    " proposed_fitter_id, proposed_fitting_start, proposed_end, planned_status, planned_priority,"
    " settled IS TRUE, ctid";

static const char *const added_operation_columns =
    "actual_setup_start, release_at, may_pause, trunc(send_ahead * 1e9)::bigint, progress_at,"
    " paused_at, proposed_resume, trunc(good * 1e9)::bigint, trunc(scrap * 1e9)::bigint, "
    "resumed_at";
static const char *const operation_stand_ins =
    "NULL::timestamptz, NULL::timestamptz, true, NULL, NULL, NULL, NULL, NULL, NULL, NULL";

static Attempt attempt_at(const Loaded *loaded, Record record, int first)
{
    return (Attempt){key_at(&loaded->machines, record, first), time_at(loaded, record, first + 1),
                     time_at(loaded, record, first + 2), time_at(loaded, record, first + 3)};
}

static int name_at(const char *const *names, int count, Record record, int column)
{
    return record.nulls[column] ? 0 : max_int(find_name(names, count, record.values[column]), 0);
}

Row row_at(const Loaded *loaded, Record record, int first)
{
    return (Row){.machine = key_at(&loaded->machines, record, first),
                 .setup_start = time_at(loaded, record, first + 1),
                 .start = time_at(loaded, record, first + 2),
                 .machine_end = time_at(loaded, record, first + 3),
                 .fitter = key_at(&loaded->machines, record, first + 4),
                 .fitting_start = time_at(loaded, record, first + 5),
                 .end = time_at(loaded, record, first + 6),
                 .status = (Status)name_at(status_names, STATUS_COUNT, record, first + 7),
                 .priority = (Priority)name_at(priority_names, PRIORITY_COUNT, record, first + 8)};
}

/* From progress_at on. A plan for paused work is one for its rest, so that gives the start. */
static void read_progress(const Loaded *loaded, Record record, int first, Operation *operation)
{
    if (memchr(&record.nulls[first], false, 6) == NULL)
        return;
    Progress *progress = operation->progress = NEW(&loaded->backend->host, Progress, 1);

    *progress = (Progress){.counted_at = time_at(loaded, record, first),
                           .paused_at = time_at(loaded, record, first + 1),
                           .good = pieces_at(record, first + 3),
                           .scrap = pieces_at(record, first + 4),
                           .first_start = NO_TIME};
    if (!record.nulls[first + 2]) {
        progress->first_start = operation->previous.start;
        operation->previous.start = time_at(loaded, record, first + 2);
    }
}

static void read_operation(void *state, Record record)
{
    Reading *reading = state;
    Loaded *loaded = reading->loaded;
    JobIx job = key_at(&loaded->jobs, record, 0);

    if (job == NONE)
        return;
    check_limit(keys_add(&loaded->operations, record.values[1]) + 1, MOST_OPERATIONS,
                "operations in open jobs");
    Entry *entry = &PILE_ADD(loaded->backend, &reading->items, Entry);

    *entry = (Entry){
        {.job = job,
         .step = DatumGetInt32(record.values[2]),
         .family = key_at(&loaded->families, record, 3),
         .pinned_machine = key_at(&loaded->machines, record, 4),
         .pinned_start = time_at(loaded, record, 5),
         .fitting = duration_at(record, 6),
         .transfer = duration_at(record, 7),
         .urgent = DatumGetBool(record.values[8]),
         .rework = DatumGetBool(record.values[9]),
         .ran_late = DatumGetBool(record.values[10]),
         .missed = no_ends(),
         .actual_machine_end = time_at(loaded, record, record.nulls[11] ? 12 : 11),
         .actual_end = time_at(loaded, record, 12),
         .setup_start = time_at(loaded, record, 28),
         .release = time_at(loaded, record, 29),
         .unbroken = !DatumGetBool(record.values[30]),
         .send_ahead = pieces_at(record, 31),
         .actual = attempt_at(loaded, record, 13),
         .interrupted = no_attempt(),
         .previous = row_at(loaded, record, 17)},
        {*(ItemPointer)DatumGetPointer(record.values[27]), DatumGetBool(record.values[26])}};
    read_progress(loaded, record, 32, &entry->operation);
}

static int compare_entries(const void *a, const void *b, void *state)
{
    const Reading *reading = state;
    int first = *(const int32_t *)a, second = *(const int32_t *)b;
    const Operation *x = &((const Entry *)reading->items.items)[first].operation;
    const Operation *y = &((const Entry *)reading->items.items)[second].operation;

    if (x->job != y->job)
        return x->job - y->job;
    if (x->step != y->step)
        return x->step < y->step ? -1 : 1;
    if (x->rework != y->rework)
        return x->rework - y->rework;
    return compare_keys(keys_at(&reading->loaded->operations, first),
                        keys_at(&reading->loaded->operations, second));
}

static void load_rows(Loaded *loaded)
{
    Host *host = &loaded->backend->host;
    Shop *shop = &loaded->shop;
    Reading reading = {.loaded = loaded};

    load_by_keys(
        loaded, read_operation, &reading, "operations",
        added_columns(loaded, operation_columns, added_operation_columns, operation_stand_ins),
        &loaded->jobs);
    int count = shop->operation_count = reading.items.count;
    int32_t *order = NEW_UNSET(host, int32_t, count);
    for (int i = 0; i < count; i++)
        order[i] = i;
    qsort_interruptible(order, count, sizeof *order, compare_entries, &reading);
    keys_reorder(&loaded->operations, order);

    shop->operations = NEW_UNSET(host, Operation, count);
    loaded->row_states = NEW_UNSET(host, RowState, count);
    for (OperationIx o = count - 1; o >= 0; o--) {
        const Entry *entry = &((const Entry *)reading.items.items)[order[o]];

        CHECK_FOR_INTERRUPTS();
        shop->operations[o] = entry->operation;
        loaded->row_states[o] = entry->state;
        shop->jobs[entry->operation.job].first_operation = o;
        shop->jobs[entry->operation.job].operation_count++;
    }
    if (count > 0)
        pfree(reading.items.items);
}

static void read_choice(void *state, Record record)
{
    Reading *reading = state;
    Loaded *loaded = reading->loaded;
    OperationIx o = key_at(&loaded->operations, record, 0);
    MachineIx m = key_at(&loaded->machines, record, 1);

    if (o == NONE || m == NONE)
        return;
    check_limit(reading->items.count + 1, MOST_CHOICES, "choices of machine in open jobs");
    Duration machining = machining_time(microseconds_of(DatumGetIntervalP(record.values[2])),
                                        microseconds_of(DatumGetIntervalP(record.values[4])),
                                        loaded->shop.jobs[loaded->shop.operations[o].job].quantity);

    PILE_ADD(loaded->backend, &reading->items, Choice) =
        (Choice){m, (int32_t)duration_at(record, 3), machining};
    PILE_ADD(loaded->backend, &reading->places, int64_t) = (int64_t)o * MOST_MACHINES + m;
}

static void load_choices(Loaded *loaded)
{
    Host *host = &loaded->backend->host;
    Reading reading = {.loaded = loaded};

    load_by_keys(loaded, read_choice, &reading, "operation_machines",
                 added_columns(loaded, "operation_id, machine_id, duration", "setup, per_piece",
                               "interval '0', interval '0'"),
                 &loaded->operations);
    const int64_t *places = reading.places.items;
    const int32_t *order = sorted_indices(host, reading.items.count, places);
    Choice *choices = NEW_UNSET(host, Choice, reading.items.count);
    for (int i = reading.items.count - 1; i >= 0; i--) {
        Operation *operation = &loaded->shop.operations[places[order[i]] / MOST_MACHINES];

        choices[i] = ((const Choice *)reading.items.items)[order[i]];
        operation->choices = &choices[i];
        operation->choice_count++;
    }
}

static void read_precedence(void *state, Record record)
{
    Reading *reading = state;
    Loaded *loaded = reading->loaded;
    OperationIx after = key_at(&loaded->operations, record, 0);
    OperationIx before = key_at(&loaded->operations, record, 1);

    if (after == NONE || before == NONE)
        return;
    check_limit(reading->items.count + 1, MOST_PRECEDENCES, "precedences in open jobs");
    PILE_ADD(loaded->backend, &reading->items, Precedence) =
        (Precedence){before, after, duration_at(record, 2)};
    PILE_ADD(loaded->backend, &reading->places, int64_t) =
        (int64_t)before * MOST_OPERATIONS + after;
}

static void load_precedences(Loaded *loaded)
{
    Host *host = &loaded->backend->host;
    Shop *shop = &loaded->shop;
    Reading reading = {.loaded = loaded};

    load_by_keys(loaded, read_precedence, &reading, "precedences", "after_id, before_id, lag",
                 &loaded->operations);
    shop->precedence_count = reading.items.count;
    shop->precedences = NEW_UNSET(host, Precedence, shop->precedence_count);
    const int32_t *order = sorted_indices(host, shop->precedence_count, reading.places.items);
    for (int i = 0; i < shop->precedence_count; i++)
        shop->precedences[i] = ((const Precedence *)reading.items.items)[order[i]];
}

static void read_interruption(void *state, Record record)
{
    Loaded *loaded = state;
    OperationIx o = key_at(&loaded->operations, record, 0);

    if (o != NONE)
        loaded->shop.operations[o].interrupted = attempt_at(loaded, record, 1);
}

void load_operations(Loaded *loaded)
{
    load_rows(loaded);
    load_choices(loaded);
    load_precedences(loaded);
    load_records(loaded, read_interruption, loaded,
                 "SELECT operation_id, machine_id, started_at, expected_machine_end,"
                 " expected_reported_at FROM dfjsp_internal.last_interruptions",
                 NO_ARGUMENTS);
}
