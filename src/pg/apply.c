/* dfjsp_apply(): a stored plan is judged against the shop as it is now, and written if it fits. */
#include "postgres.h"

#include "utils/builtins.h"
#include "utils/memutils.h"
#include "utils/timestamp.h"

#include "core/result/stale.h"
#include "pg/lock.h"
#include "pg/new_jobs.h"
#include "pg/run.h"
#include "pg/values.h"
#include "pg/warnings.h"
#include "pg/write.h"

typedef struct Approval {
    Proposal proposal;
    Backend *backend;
    int64 plan_id;
    Reason reason;
    TimestampTz planned_at;
    Time finish;
    Loaded *loaded;
    Layout layout;
    bool *broken_pins;
    char **gone; /* by operation: the plan's machine or fitter, where the shop no longer has it */
} Approval;

/* {machine} is the plan's, and {other} the one in the report. */
static const char *const details[CONTRADICTION_COUNT] = {
    [STARTED_ELSEWHERE] =
        "Operation {operation} started on {other}, but the plan has it on {machine}.",
    [SET_UP_ELSEWHERE] =
        "The setup of operation {operation} began on {other}, but the plan has it on {machine}.",
    [NO_LONGER_RUNNING] = "The plan counts on the work begun on operation {operation}, which a "
                          "breakdown or a corrected report has made void.",
    [NOW_PAUSED] = "The plan has operation {operation} running, but it has been paused.",
    [NO_LONGER_PLANNABLE] = "Operation {operation} is in the plan, on {machine}, but it is now on "
                            "hold, cancelled, or blocked by a breakdown or its routing.",
    [NOT_IN_PLAN] = "The routing now has operation {operation}, which the plan lacks.",
    [MACHINE_NOT_ALLOWED] = "The plan has operation {operation} on {machine}, which its routing no "
                            "longer allows.",
    [PIN_ELSEWHERE] = "Operation {operation} is pinned, and the plan does not keep that pin.",
    [LENGTH_CHANGED] = "The duration, fitting or calendar of operation {operation} has changed.",
    [WOULD_PAUSE] = "Operation {operation} must not pause, and the plan has it across a break.",
    [NOT_READY] = "Operation {operation} cannot start as planned: a report, its release or its "
                  "routing now makes it wait longer.",
    [MACHINE_BUSY] = "Operation {operation} cannot start as planned: by the reports, {machine} is "
                     "still busy then.",
    [MACHINE_DOWN] = "The plan has operation {operation} on {machine} during a breakdown.",
    [SETUP_CHANGED] = "Operation {operation} needs another setup on {machine} than the plan has.",
    [NEEDS_CHANGED] = "The plan's bookings no longer meet the needs of operation {operation}: its "
                      "needs, its duration or the skills have changed.",
    [RESOURCE_AWAY] = "The plan has {resource} work on operation {operation} during an absence, or "
                      "outside their shifts.",
    [RESOURCE_BUSY] = "The plan books {resource} for operation {operation}, but it is absent then, "
                      "or has too little capacity beside the work that has begun.",
};

static void read_plan(void *state, Record record)
{
    Approval *approval = state;

    approval->reason = parse_reason(record.values[0]);
    approval->planned_at = DatumGetTimestampTz(record.values[1]);
    approval->finish = duration_at(record, 2);
}

static void read_row(void *state, Record record)
{
    Approval *approval = state;
    OperationIx o = key_at(&approval->loaded->operations, record, 0);

    if (o == NONE)
        return;
    Row row = approval->layout.rows[o] = row_at(approval->loaded, record, 1);
    int column = row.machine == NONE ? 1 : 5;

    if ((row.machine == NONE || row.fitter == NONE) && !record.nulls[column])
        approval->gone[o] = MemoryContextStrdup(approval->loaded->arena,
                                                TextDatumGetCString(record.values[column]));
}

static void read_broken_pin(void *state, Record record)
{
    Approval *approval = state;
    OperationIx o = key_at(&approval->loaded->operations, record, 0);

    if (o != NONE)
        approval->broken_pins[o] = true;
}

static void read_stored_rows(Approval *approval)
{
    int count = approval->loaded->shop.operation_count;
    Argument plan_id = {INT8OID, Int64GetDatum(approval->plan_id)};

    approval->layout = layout_new(&approval->backend->host, &approval->loaded->shop);
    for (OperationIx o = 0; o < count; o++)
        approval->layout.rows[o] = empty_row(STATUS_UNKNOWN);
    approval->broken_pins = NEW(&approval->backend->host, bool, count);
    approval->gone = NEW(&approval->backend->host, char *, count);
    execute_records(
        read_row, approval,
        "SELECT operation_id, proposed_machine_id, proposed_setup_start, proposed_start,"
        " proposed_machine_end, proposed_fitter_id, proposed_fitting_start, proposed_end,"
        " status, priority FROM dfjsp_internal.plan_rows WHERE plan_id = $1",
        &plan_id, 1);
    execute_records(
        read_broken_pin, approval,
        "SELECT subject FROM dfjsp_internal.run_warnings JOIN dfjsp.plans USING (run_id)"
        " WHERE plan_id = $1 AND code = 'broken_pin'",
        &plan_id, 1);
}

/* Work that has begun is served anew, by preference as this plan has it. */
static void read_stored_bookings(Approval *approval)
{
    Shop *shop = &approval->loaded->shop;
    BookingPile pile = {.loaded = approval->loaded};

    execute_records(read_booking, &pile,
                    "SELECT " BOOKING_COLUMNS " FROM dfjsp.plan_bookings WHERE plan_id = $1",
                    ARGUMENTS({INT8OID, Int64GetDatum(approval->plan_id)}));
    approval->layout.bookings = bookings_of_pile(&pile);
    for (OperationIx o = 0; o < shop->operation_count; o++)
        shop->staffings[o].previous = approval->layout.bookings[o];
}

/* No pin is loose, so every link is there to be judged. */
static const Situation *prepare_until(Loaded *loaded, Time end)
{
    for (Time horizon = first_horizon(end);; horizon = next_horizon(horizon)) {
        write_out_calendars(loaded, horizon);
        const Situation *situation =
            situation_prepare(&loaded->backend->host, &loaded->shop, &loaded->policy);
        if (!situation->outran_calendars || horizon == LONGEST_CALENDAR)
            return situation;
    }
}

static char *explain(const Approval *approval, Verdict verdict)
{
    const Loaded *loaded = approval->loaded;
    const char *gone = approval->gone[verdict.operation];

    return fill_in(details[verdict.contradiction],
                   (Names){.operation = keys_name(&loaded->operations, verdict.operation),
                           .other = keys_name(&loaded->machines, verdict.actual),
                           .machine = verdict.planned == NONE && gone != NULL
                                          ? gone
                                          : keys_name(&loaded->machines, verdict.planned),
                           .resource = keys_name(&loaded->resources, verdict.resource)});
}

/* The shop is seen from the plan's own now, so time that merely passed contradicts nothing. */
static void judge(Proposal *proposal)
{
    Approval *approval = (Approval *)proposal;

    if (approval->loaded != NULL)
        MemoryContextDelete(approval->loaded->arena);
    Loaded *loaded = approval->loaded =
        load_shop(approval->backend, approval->planned_at, approval->reason, NULL);
    loaded->policy.window_operations = loaded->policy.horizon = FOREVER;
    loaded->policy.freeze_time = 0;
    read_stored_rows(approval);
    if (loaded->shop.staffings != NULL)
        read_stored_bookings(approval);
    const Situation *situation = prepare_until(loaded, approval->finish + ONE_DAY);

    Verdict verdict = judge_stored_plan(&approval->backend->host, situation, &approval->layout,
                                        approval->broken_pins);
    if (verdict.contradiction != FITS)
        ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                errmsg("plan %lld no longer fits the shop", (long long)approval->plan_id),
                errdetail("%s", explain(approval, verdict)),
                errhint("Run dfjsp_reschedule() again."));
    *proposal = (Proposal){loaded, situation, &approval->layout, judge};
}

static void approve(Backend *backend, void *argument)
{
    Approval approval = {.backend = backend};

    backend_enter_phase(backend, "waiting");
    approval.plan_id = execute("SELECT dfjsp_internal.hold_plan($1)", argument, 1);
    take_run_lock(true);
    backend_enter_phase(backend, "reading");
    execute_records(read_plan, &approval,
                    "SELECT r.reason, r.planned_at, p.makespan FROM dfjsp.plans p"
                    " JOIN dfjsp.runs r USING (run_id) WHERE p.plan_id = $1",
                    ARGUMENTS({INT8OID, Int64GetDatum(approval.plan_id)}));
    judge(&approval.proposal);
    backend_enter_phase(backend, "writing");
    write_proposal(&approval.proposal, true);
    record_application(approval.proposal.loaded, approval.plan_id);
    remember_new_jobs(&approval.proposal);
}

PG_FUNCTION_INFO_V1(dfjsp_apply);
Datum dfjsp_apply(PG_FUNCTION_ARGS)
{
    if (PG_ARGISNULL(0))
        ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED), errmsg("the plan to apply is NULL"),
                errhint("Give a plan_id from dfjsp.plans, or a run_id."));
    Argument id = {INT8OID, PG_GETARG_DATUM(0)};

    require_writable("dfjsp_apply()");
    with_backend(approve, &id);
    PG_RETURN_VOID();
}
