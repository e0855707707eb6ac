#include "postgres.h"

#include <math.h>

#include "access/xact.h"
#include "utils/builtins.h"
#include "utils/memutils.h"
#include "utils/timestamp.h"

#include "core/base/clock.h"
#include "pg/lock.h"
#include "pg/new_jobs.h"
#include "pg/now.h"
#include "pg/parameters.h"
#include "pg/run.h"
#include "pg/store.h"
#include "pg/values.h"
#include "pg/write.h"

typedef struct RunProposal {
    Proposal proposal;
    Planning *planning;
} RunProposal;

static void propose_selected(RunProposal *self)
{
    Planning *planning = self->planning;

    planning_lay_out(planning, planning->plans[0]);
    self->proposal.loaded = planning->loaded;
    self->proposal.situation = planning->situation;
    self->proposal.layout = &planning->layout;
}

/* Where nothing that counts has changed, the two readings differ only in their rows' addresses. */
static void read_again(Proposal *proposal)
{
    RunProposal *self = (RunProposal *)proposal;
    Loaded *old = self->planning->loaded;
    Backend *backend = old->backend;
    Loaded *fresh = load_shop(backend, old->now, old->policy.reason, NULL);

    if (fresh->fingerprint == old->fingerprint) {
        backend->arena = self->planning->arena;
        adopt_reading(old, fresh);
        MemoryContextDelete(fresh->arena);
        return;
    }
    backend_enter_phase(backend, "repairing");
    self->planning = planning_repair(self->planning, fresh);
    MemoryContextDelete(old->arena);
    propose_selected(self);
    backend_enter_phase(backend, "writing");
}

/*
 * The time to keep for what follows the search. Reading is the yardstick for this machine's speed:
 * it may have to be done again, and writing a row costs a few times as much as reading it.
 * The other terms are the seconds to write a booking, a plan and an operation, and to pack them
 * into each stored plan. Those are capped, because alternatives are dropped when time runs out.
 */
static double time_to_keep(const Planning *planning, bool apply, double reading)
{
    double operations = planning->loaded->shop.operation_count;
    double plans = min_int(planning->loaded->policy.max_plans, 20);
    double bookings = planning->search->first->decoder.staff.roster.count;

    return bookings * (apply ? 8e-6 : 1e-6) + plans * Min(bookings, 30000) * 0.7e-6 + 0.025 +
           plans * 0.0006 + reading * 1.2 + operations * (apply ? 26e-6 : 6e-6) +
           plans * Min(operations, 10000) * 0.5e-6 +
           (apply ? time_for_new_jobs(planning->loaded, planning->situation) : 0);
}

static void sum_up(const Planning *planning, int64 run_id, int plans, bool applied, double seconds)
{
    const Score *score = &planning->plans[0]->score;
    int warnings = planning->situation->warnings.count;

    ereport(NOTICE,
            errmsg("run %lld: %s 1 of %d plans in %.2f s: makespan %s (at least %s), "
                   "%d late jobs, %d operations moved, %d %s",
                   (long long)run_id, applied ? "applied" : "selected", plans, seconds,
                   format_hours(score->objectives[MAKESPAN]),
                   format_hours(planning->search->bounds.objectives[MAKESPAN]), score->late_jobs,
                   score->moved, warnings, warnings == 1 ? "warning" : "warnings"),
            warnings > 0 ? errhint("See dfjsp.warnings.") : 0, errhidecontext(true));
}

/* Its transaction may stay open for long, so it must lock no old run by pruning it. */
static bool is_what_if(const Run *run)
{
    return run->applying == APPLY_NO && parameters.on_event == EVENTS_OFF && IsTransactionBlock();
}

static void carry_out(Backend *backend, void *argument)
{
    Run *run = argument;
    double deadline = backend->began + run->seconds;
    bool apply =
        run->applying == APPLY_BY_POLICY
            ? execute("SELECT auto_apply::integer::bigint FROM dfjsp.settings", NO_ARGUMENTS)
            : run->applying == APPLY_YES;

    if (apply && !run->locked) {
        backend_enter_phase(backend, "waiting");
        take_run_lock(run->wait);
    }
    backend_enter_phase(backend, "reading");
    double reading = clock_seconds();
    Loaded *loaded = load_shop(backend, scheduler_clock(GetCurrentTimestamp()), run->reason, NULL);
    reading = clock_seconds() - reading;

    RunProposal self = {.proposal.read_again = read_again, .planning = planning_begin(loaded, 0)};
    planning_search(self.planning, deadline - time_to_keep(self.planning, apply, reading));

    backend_enter_phase(backend, "writing");
    propose_selected(&self);
    if (apply)
        write_proposal(&self.proposal, run->wait);
    loaded = self.planning->loaded;
    run->run_id = store_run(self.planning);
    Argument run_id = {INT8OID, Int64GetDatum(run->run_id)};
    if (apply) {
        record_application(loaded, run->run_id);
        remember_new_jobs(&self.proposal);
    }
    /* An event deserves a search, so a refresh leaves it queued. */
    if (run->applying != APPLY_NO && run->reason != REASON_REFRESH && loaded->events.count > 0)
        execute("SELECT dfjsp_internal.answer_events($1)",
                ARGUMENTS({INT8ARRAYOID,
                           make_array(INT8OID, loaded->events.items, NULL, loaded->events.count)}));
    if (!is_what_if(run))
        execute("SELECT dfjsp_internal.prune_runs()", NO_ARGUMENTS);

    /* A small shop's plans cost next to nothing, so they are kept even where time has run out. */
    int plans = store_alternatives(self.planning, run->run_id,
                                   parameters.generations > 0 || loaded->shop.operation_count < 2000
                                       ? INFINITY
                                       : deadline - reading / 4);
    double elapsed = clock_seconds() - backend->began;
    execute("UPDATE dfjsp.runs SET elapsed = $2 * interval '1 second' WHERE run_id = $1",
            ARGUMENTS(run_id, {FLOAT8OID, Float8GetDatum(elapsed)}));
    sum_up(self.planning, run->run_id, plans, apply, elapsed);
}

void run_scheduler(Run *run)
{
    require_writable("dfjsp_reschedule()");
    with_backend(carry_out, run);
}

Reason parse_reason(Datum name)
{
    int reason = find_name(reason_names, REASON_COUNT, PointerGetDatum(DatumGetTextPP(name)));

    if (reason == NONE)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("\"%s\" is not a reason for a run", TextDatumGetCString(name)),
                errhint("Use initial, periodic, breakdown, urgent, manual or refresh."));
    return (Reason)reason;
}

PG_FUNCTION_INFO_V1(dfjsp_reschedule);
Datum dfjsp_reschedule(PG_FUNCTION_ARGS)
{
    Run run = {.reason = PG_ARGISNULL(0) ? REASON_MANUAL : parse_reason(PG_GETARG_DATUM(0)),
               .applying = PG_ARGISNULL(1)     ? APPLY_BY_POLICY
                           : PG_GETARG_BOOL(1) ? APPLY_YES
                                               : APPLY_NO,
               .seconds = allowed_seconds(parameters.time_limit_ms),
               .wait = true};

    run_scheduler(&run);
    PG_RETURN_INT64(run.run_id);
}
