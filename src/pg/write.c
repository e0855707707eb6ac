#include "postgres.h"

#include "access/xact.h"
#include "access/xlog.h"
#include "miscadmin.h"
#include "tcop/utility.h"
#include "utils/lsyscache.h"
#include "utils/timestamp.h"

#include "core/base/clock.h"
#include "pg/lock.h"
#include "pg/now.h"
#include "pg/subtransaction.h"
#include "pg/values.h"
#include "pg/write.h"

/* A busy row is tried this often and this long. Reports wait meanwhile, so then the run lets go. */
#define LEAST_TRIES 3
#define PATIENCE_SECONDS 0.05
#define PAUSE_MICROSECONDS 3000

typedef struct Writing {
    Proposal *proposal;
    OperationIx busy; /* whose row the last try could not lock, or NONE once all is written */
} Writing;

typedef struct Changes {
    const Proposal *proposal;
    OperationIx *operations;
    Datum *addresses;
    bool *locked; /* by operation */
    int count;
} Changes;

/* Finished and over, or cancelled: later runs need not read it. */
static bool is_settled(const Row *row)
{
    return (row->status == STATUS_FINISHED && row->end <= 0) || row->status == STATUS_CANCELLED;
}

static bool is_as_late(const Standing *standing, const Operation *operation)
{
    return standing->ran_late == operation->ran_late &&
           standing->missed.machine_end == operation->missed.machine_end &&
           standing->missed.end == operation->missed.end;
}

static bool is_booked_anew(const Proposal *proposal, OperationIx o)
{
    const Bookings *booked = proposal->loaded->booked;

    return booked != NULL && !bookings_equal(booked[o], proposal->layout->bookings[o]);
}

static Changes list_changes(const Proposal *proposal)
{
    const Loaded *loaded = proposal->loaded;
    int count = loaded->shop.operation_count;
    Changes changes = {proposal, palloc(sizeof(OperationIx) * count), palloc(sizeof(Datum) * count),
                       palloc0(sizeof(bool) * count), 0};

    for (OperationIx o = 0; o < count; o++) {
        const Operation *operation = &loaded->shop.operations[o];
        const Standing *standing = &proposal->situation->standings[o];
        const Row *row = &proposal->layout->rows[o];

        if (rows_equal(row, &operation->previous) && is_as_late(standing, operation) &&
            is_settled(row) == loaded->row_states[o].settled && standing->attempt == ATTEMPT_KEPT &&
            first_start_of(operation, row) == progress_of(operation).first_start &&
            !is_booked_anew(proposal, o))
            continue;
        changes.operations[changes.count] = o;
        changes.addresses[changes.count++] = PointerGetDatum(&loaded->row_states[o].address);
    }
    return changes;
}

/* A row that has been updated since it was read has another address, and does not count. */
static void note_locked(void *state, Record record)
{
    Changes *changes = state;
    const Loaded *loaded = changes->proposal->loaded;
    OperationIx o = key_at(&loaded->operations, record, 0);

    if (o != NONE)
        changes->locked[o] = ItemPointerEquals(&loaded->row_states[o].address,
                                               (ItemPointer)DatumGetPointer(record.values[1]));
}

/* Returns an operation that could not be locked as it was read, or NONE. */
static OperationIx lock_changes(Changes *changes)
{
    if (changes->count > 0)
        execute_records(
            note_locked, changes,
            "SELECT o.operation_id, o.ctid FROM unnest($1) address, LATERAL ("
            " SELECT operation_id, ctid FROM dfjsp.operations WHERE ctid = address"
            " FOR NO KEY UPDATE SKIP LOCKED) o",
            ARGUMENTS({TIDARRAYOID, make_array(TIDOID, changes->addresses, NULL, changes->count)}));
    for (int i = 0; i < changes->count; i++) {
        if (!changes->locked[changes->operations[i]])
            return changes->operations[i];
    }
    return NONE;
}

/* `settled` is in an index, so turning its NULL into false would make every update a slow one. */
static void write_rows(const Changes *changes)
{
    static const Oid types[] = {TEXTOID, TIMESTAMPTZOID, TIMESTAMPTZOID, TIMESTAMPTZOID,
                                TEXTOID, TIMESTAMPTZOID, TIMESTAMPTZOID, TEXTOID,
                                TEXTOID, BOOLOID,        BOOLOID,        BOOLOID};
    const Proposal *proposal = changes->proposal;
    RowPrinter printer = row_printer(proposal->loaded->now, proposal->loaded->machines.list.items);
    size_t count = changes->count;
    size_t cells = count * lengthof(types);
    Datum *values = NEW_UNSET(&proposal->loaded->backend->host, Datum, cells);
    bool *nulls = NEW(&proposal->loaded->backend->host, bool, cells);
    Argument arguments[1 + lengthof(types)] = {
        {TIDARRAYOID, make_array(TIDOID, changes->addresses, NULL, changes->count)}};

    for (size_t i = 0; i < count; i++) {
        OperationIx o = changes->operations[i];
        Datum row_values[lengthof(types)];
        bool row_nulls[lengthof(types)] = {false};

        CHECK_FOR_INTERRUPTS();
        print_row(&printer, &proposal->layout->rows[o], row_values, row_nulls);
        row_values[ROW_COLUMNS] = BoolGetDatum(proposal->situation->standings[o].ran_late);
        row_values[ROW_COLUMNS + 1] = BoolGetDatum(is_settled(&proposal->layout->rows[o]));
        row_values[ROW_COLUMNS + 2] =
            BoolGetDatum(first_start_of(&proposal->loaded->shop.operations[o],
                                        &proposal->layout->rows[o]) != NO_TIME);
        for (size_t column = 0; column < lengthof(types); column++) {
            values[column * count + i] = row_values[column];
            nulls[column * count + i] = row_nulls[column];
        }
    }
    for (size_t column = 0; column < lengthof(types); column++) {
        CHECK_FOR_INTERRUPTS();
        arguments[1 + column] = (Argument){get_array_type(types[column]),
                                           make_array(types[column], values + column * count,
                                                      nulls + column * count, changes->count)};
    }
    execute("UPDATE dfjsp.operations o SET proposed_machine_id = machine,"
            " proposed_setup_start = setup_start,"
            " proposed_start = CASE WHEN resumes THEN o.actual_start ELSE start END,"
            " proposed_resume = CASE WHEN resumes THEN start END,"
            " proposed_machine_end = machine_end, proposed_fitter_id = fitter,"
            " proposed_fitting_start = fitting_start, proposed_end = ends,"
            " planned_status = status, planned_priority = priority,"
            " ran_late = late,"
            " settled = CASE WHEN over <> (o.settled IS TRUE) THEN over ELSE o.settled END "
            "FROM (SELECT unnest($1), unnest($2), unnest($3), unnest($4), unnest($5), unnest($6),"
            "  unnest($7), unnest($8), unnest($9), unnest($10), unnest($11), unnest($12),"
            "  unnest($13))"
            " AS r (address, machine, setup_start, start, machine_end, fitter, fitting_start, ends,"
            "  status, priority, late, over, resumes) "
            "WHERE o.ctid = r.address",
            arguments, lengthof(arguments));
}

static Datum instants(const Loaded *loaded, const Time *times, int count)
{
    Datum *values = NEW(&loaded->backend->host, Datum, count);
    bool *nulls = NEW(&loaded->backend->host, bool, count);

    for (int i = 0; i < count; i++) {
        nulls[i] = times[i] == NO_TIME;
        if (!nulls[i])
            values[i] = time_datum(loaded->now, times[i]);
    }
    return make_array(TIMESTAMPTZOID, values, nulls, count);
}

static void write_missed_ends(const Changes *changes)
{
    const Loaded *loaded = changes->proposal->loaded;
    Pile keys = {NULL, 0, 0}, machine_ends = keys, ends = keys;

    for (int i = 0; i < changes->count; i++) {
        OperationIx o = changes->operations[i];
        const Standing *standing = &changes->proposal->situation->standings[o];

        if (is_as_late(standing, &loaded->shop.operations[o]))
            continue;
        PILE_ADD(loaded->backend, &keys, Datum) = keys_at(&loaded->operations, o);
        PILE_ADD(loaded->backend, &machine_ends, Time) = standing->missed.machine_end;
        PILE_ADD(loaded->backend, &ends, Time) = standing->missed.end;
    }
    if (keys.count > 0)
        execute("SELECT dfjsp_internal.note_missed_ends($1, $2, $3)",
                ARGUMENTS({TEXTARRAYOID, make_array(TEXTOID, keys.items, NULL, keys.count)},
                          {TIMESTAMPTZARRAYOID, instants(loaded, machine_ends.items, keys.count)},
                          {TIMESTAMPTZARRAYOID, instants(loaded, ends.items, keys.count)}));
}

/* The lock on an operation's row covers its bookings. */
static void write_bookings(const Changes *changes)
{
    static const Oid types[] = {TEXTOID, TEXTOID,        TEXTOID,       TEXTOID,
                                INT8OID, TIMESTAMPTZOID, TIMESTAMPTZOID};
    const Proposal *proposal = changes->proposal;
    const Loaded *loaded = proposal->loaded;
    BookingPrinter printer =
        booking_printer(loaded->now, loaded->skills.list.items, loaded->resources.list.items);
    Pile cleared = {NULL, 0, 0}, columns[lengthof(types)] = {{NULL, 0, 0}};
    Argument arguments[1 + lengthof(types)];

    for (int i = 0; i < changes->count; i++) {
        OperationIx o = changes->operations[i];
        Datum values[lengthof(types)] = {keys_at(&loaded->operations, o)};

        if (!is_booked_anew(proposal, o))
            continue;
        if (loaded->booked[o].count > 0)
            PILE_ADD(loaded->backend, &cleared, Datum) = values[0];
        for (int k = 0; k < proposal->layout->bookings[o].count; k++) {
            CHECK_FOR_INTERRUPTS();
            print_booking(&printer, &proposal->layout->bookings[o].list[k], values + 1);
            for (size_t column = 0; column < lengthof(types); column++)
                PILE_ADD(loaded->backend, &columns[column], Datum) = values[column];
        }
    }
    if (cleared.count + columns[0].count == 0)
        return;
    arguments[0] =
        (Argument){TEXTARRAYOID, make_array(TEXTOID, cleared.items, NULL, cleared.count)};
    for (size_t column = 0; column < lengthof(types); column++)
        arguments[1 + column] = (Argument){
            get_array_type(types[column]),
            make_array(types[column], columns[column].items, NULL, columns[column].count)};
    execute("SELECT dfjsp_internal.book_anew($1, $2, $3, $4, $5, $6, $7, $8)", arguments,
            lengthof(arguments));
}

static void write_attempts(const Changes *changes)
{
    const Loaded *loaded = changes->proposal->loaded;

    for (int i = 0; i < changes->count; i++) {
        OperationIx o = changes->operations[i];
        const Standing *standing = &changes->proposal->situation->standings[o];
        Argument key = {TEXTOID, keys_at(&loaded->operations, o)};

        if (standing->attempt == ATTEMPT_RESTORED)
            execute("SELECT dfjsp_internal.restore_attempt($1)", &key, 1);
        else if (standing->attempt == ATTEMPT_VOID)
            execute("SELECT dfjsp_internal.void_attempt($1, $2, $3)",
                    ARGUMENTS(key, {TEXTOID, keys_at(&loaded->machines, standing->interrupted_on)},
                              {TIMESTAMPTZOID, time_datum(loaded->now, standing->interrupted_at)}));
    }
}

/* A transaction that keeps its first snapshot cannot write a plan for rows that it does not see. */
static void catch_up(Proposal *proposal)
{
    if (!IsolationUsesXactSnapshot())
        proposal->read_again(proposal);
    else if (shop_has_changed(proposal->loaded))
        ereport(
            ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
            errmsg("could not serialize access due to a concurrent change of the shop"),
            errhint("Retry the transaction. Under READ COMMITTED a run takes such changes in."));
}

static bool try_to_write(void *argument)
{
    Writing *writing = argument;
    Proposal *proposal = writing->proposal;
    double give_up = clock_seconds() + PATIENCE_SECONDS;

    for (int tried = 0; tried < LEAST_TRIES || clock_seconds() < give_up; tried++) {
        /* A busy shop changes during every reading, unless its open work is held still. */
        if (tried > 0) {
            pg_usleep(PAUSE_MICROSECONDS);
            execute("SELECT count(*) FROM (SELECT FROM dfjsp.operations WHERE settled IS NOT TRUE"
                    " FOR NO KEY UPDATE SKIP LOCKED) held",
                    NO_ARGUMENTS);
        }
        if (shop_may_have_changed(proposal->loaded))
            catch_up(proposal);

        Changes changes = list_changes(proposal);
        writing->busy = lock_changes(&changes);
        if (writing->busy == NONE) {
            if (changes.count > 0)
                write_rows(&changes);
            write_bookings(&changes);
            write_missed_ends(&changes);
            write_attempts(&changes);
            return true;
        }
    }
    return false;
}

/* Returns false, so that the row's lock is let go again. */
static bool wait_for_row(void *argument)
{
    const Writing *writing = argument;

    execute("SELECT 1::bigint FROM dfjsp.operations WHERE operation_id = $1 FOR NO KEY UPDATE",
            ARGUMENTS({TEXTOID, keys_at(&writing->proposal->loaded->operations, writing->busy)}));
    return false;
}

static void attempt(bool (*work)(void *argument), Writing *writing)
{
    ErrorData *error = in_subtransaction(work, writing);

    if (error != NULL)
        ReThrowError(error);
}

void write_proposal(Proposal *proposal, bool wait)
{
    Backend *backend = proposal->loaded->backend;
    Writing writing = {proposal, NONE};

    for (attempt(try_to_write, &writing); writing.busy != NONE; attempt(try_to_write, &writing)) {
        if (!wait)
            ereport(ERROR, errcode(ERRCODE_LOCK_NOT_AVAILABLE),
                    errmsg("operation \"%s\" is being changed by another transaction",
                           keys_name(&proposal->loaded->operations, writing.busy)));
        release_run_lock();
        backend_enter_phase(backend, "waiting");
        attempt(wait_for_row, &writing);
        take_run_lock(true);
        backend_enter_phase(backend, "writing");
    }
}

void record_application(const Loaded *loaded, int64 plan_id)
{
    Datum *released = palloc(sizeof(Datum) * loaded->shop.job_count);
    int count = 0;

    for (JobIx j = 0; j < loaded->shop.job_count; j++) {
        if (loaded->shop.jobs[j].released)
            released[count++] = keys_at(&loaded->jobs, j);
    }
    execute("SELECT dfjsp_internal.record_application($1, $2, $3)",
            ARGUMENTS({INT8OID, Int64GetDatum(plan_id)},
                      {TIMESTAMPTZOID, TimestampTzGetDatum(scheduler_clock(GetCurrentTimestamp()))},
                      {TEXTARRAYOID, make_array(TEXTOID, released, NULL, count)}));
}

void require_writable(const char *function)
{
    if (RecoveryInProgress())
        ereport(ERROR, errcode(ERRCODE_READ_ONLY_SQL_TRANSACTION),
                errmsg("cannot execute %s on a standby", function),
                errhint("Run it on the primary. The views and pictures work here."));
    PreventCommandIfReadOnly(function);
}
