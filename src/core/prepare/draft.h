/*
 * The working state of situation_prepare(), and its steps in the order in which they run. Each
 * operation has two phases of work, machining and fitting; those that are open may become tasks.
 */
#ifndef DFJSP_CORE_DRAFT_H
#define DFJSP_CORE_DRAFT_H

#include "core/prepare/catalogue.h"
#include "core/prepare/situation.h"

/* An assignment chooses among at most this many, so that options stay linear in the work. */
#define MOST_FITTERS_TRIED 24

/* The family of an operation whose own setup has begun. No real family has this index. */
#define IN_SETUP (INT32_MAX - 1)

typedef int32_t PhaseIx;

static inline PhaseIx machining_of(OperationIx operation)
{
    return 2 * operation;
}

static inline PhaseIx fitting_of(OperationIx operation)
{
    return 2 * operation + 1;
}

static inline OperationIx operation_of(PhaseIx phase)
{
    return phase / 2;
}

static inline bool is_fitting(PhaseIx phase)
{
    return phase % 2 == 1;
}

typedef struct Phase {
    Status status; /* unknown where it is not open; else scheduled, waiting or blocked */
    Priority priority;
    Level level;
    Time release;
    int first_before; /* heads of its lists of edges */
    int first_after;
    bool frozen;
    bool is_next; /* its machine is set up for it, and waits for it */
} Phase;

typedef struct Edge {
    PhaseIx before;
    PhaseIx after;
    int next_before; /* the next edge into `after` */
    int next_after;  /* the next edge out of `before` */
    Duration lag;
    bool order_only;
    bool overlaps;
} Edge;

typedef struct Draft {
    Host *host;
    const Shop *shop;
    const Policy *policy;
    Situation *situation;
    Standing *standings;
    Station *stations;
    const Calendar **calendars; /* by timetable */
    Catalogue *catalogue;       /* NULL where the shop has no needs */
    Spans *outages;  /* by machine: merged breakdowns that cover working time, by the wall clock */
    Span *last_work; /* by machine: the time of the work that left it last */
    OperationIx *last_operations; /* the same: whose that was, or NONE */
    struct Clocks *clocks;        /* NULL where no work overlaps or is unbroken */
    MachineIx *fitters;
    int fitter_count;
    MachineIx *kept_fitters; /* by assignment key: who has begun that assignment's fitting */
    int *first_fitters;      /* by assignment key: where in `fitters` its candidates begin */
    bool *delayed_jobs;
    Phase *phases;
    Edge *edges;
    int edge_count;
    PhaseIx *sorted; /* the open phases, each after those it waits for; none in or behind a cycle */
    int sorted_count;
} Draft;

void build_stations(Draft *draft);
void count_pieces(Draft *draft);
void settle_machining(Draft *draft);
void hold_back_receivers(Draft *draft);
void serve_running_work(Draft *draft);
void prepare_assignments(Draft *draft);
void settle_fitting(Draft *draft);
void occupy_stations(Draft *draft);
void settle_setups(Draft *draft);
void find_delays(Draft *draft);
void link_phases(Draft *draft);
void find_clocks(Draft *draft);
void decide_statuses(Draft *draft);
void assign_priorities(Draft *draft);
void apply_window(Draft *draft);
void keep_set_up_machines(Draft *draft);
void assign_levels(Draft *draft);
void build_problem(Draft *draft);
void overlap_tasks(Draft *draft);
void staff_problem(Draft *draft);
void place_in_lists(Draft *draft);
void assess_risk(Draft *draft);

void add_edge(Draft *draft, PhaseIx before, PhaseIx after, Duration lag);

/* The phase's ways to be done, on stations that still can. `options` has room for all. */
int usable_options(const Draft *draft, PhaseIx phase, Option *options);
void warn_of_no_option(Draft *draft, PhaseIx phase);

/* The fitter that a job has to use, or NONE. */
MachineIx required_fitter(const Draft *draft, JobIx job);

/* The job's assignment keeps to the fitter who has begun its fitting. */
void keep_fitter(Draft *draft, JobIx job, MachineIx fitter);

bool needs_fitter(const Draft *draft, const Operation *operation);

/* Jobs with the same key share the fitter that the search picks. */
static inline int assignment_key(const Shop *shop, JobIx job)
{
    return shop->jobs[job].order != NONE ? shop->job_count + shop->jobs[job].order : job;
}

/* Work under such a repair starts again, where it would wait out a shorter one. */
static inline bool is_long_repair(const Draft *draft, Span outage)
{
    return restarts_work(draft->policy, outage);
}

/* The machine that a setup, else a pin, else a pause keeps the operation to, or NONE. */
static inline MachineIx kept_machine(const Draft *draft, OperationIx operation)
{
    const Standing *standing = &draft->standings[operation];

    if (standing->set_up_on != NONE)
        return standing->set_up_on;
    return standing->pin.machine != NONE ? standing->pin.machine : standing->paused_on;
}

static inline const Calendar *machine_calendar(const Draft *draft, MachineIx machine)
{
    return machine != NONE ? draft->stations[machine].calendar : NULL;
}

static inline bool is_open(const Draft *draft, PhaseIx phase)
{
    return draft->phases[phase].status != STATUS_UNKNOWN;
}

/* The real start of work that is running, paused or finished; else NO_TIME. */
static inline Time begun_at(const Draft *draft, OperationIx o)
{
    const Operation *operation = &draft->shop->operations[o];

    return is_paused(operation) ? operation->actual.start : draft->standings[o].row.start;
}

/* Open machining that later steps may have passed: it is paused, or an interrupted sender. */
static inline bool goes_on(const Draft *draft, OperationIx o)
{
    const Operation *operation = &draft->shop->operations[o];

    return is_open(draft, machining_of(o)) &&
           (is_paused(operation) ||
            (may_send_ahead(operation) && !operation->rework &&
             max64(operation->actual.start, operation->interrupted.start) != NO_TIME));
}

/* Its machining is running or over. What is left of paused work is open. */
static inline bool has_started(const Draft *draft, OperationIx operation)
{
    return draft->standings[operation].row.machine_end != NO_TIME;
}

static inline bool is_machining(const Draft *draft, OperationIx operation)
{
    return has_started(draft, operation) &&
           draft->shop->operations[operation].actual_machine_end == NO_TIME;
}

/* Such a phase is placed on its own, and what it waits for gets a deadline in place of a link. */
static inline bool is_loose_pin(const Draft *draft, PhaseIx phase)
{
    const bool *loose = draft->policy->loose_pins;

    return loose != NULL && !is_fitting(phase) && loose[operation_of(phase)] &&
           draft->standings[operation_of(phase)].pin.start != NO_TIME;
}

/* An initial run ignores where the previous plan had unstarted work. */
static inline Row previous_row(const Draft *draft, OperationIx operation)
{
    return draft->policy->reason == REASON_INITIAL
               ? empty_row(STATUS_UNKNOWN)
               : previous_place_of(&draft->shop->operations[operation]);
}

static inline void warn(Draft *draft, WarningCode code, OperationIx operation, OperationIx other,
                        MachineIx machine)
{
    warnings_add(draft->host, &draft->situation->warnings,
                 warning_of(code, operation, other, machine));
}

static inline void warn_of_skill(Draft *draft, WarningCode code, OperationIx operation,
                                 SkillIx skill)
{
    warnings_add(draft->host, &draft->situation->warnings, skill_warning(code, operation, skill));
}

/* What an operation needs on a machine, or NULL. */
static inline const Needs *needs_on(const Draft *draft, OperationIx operation, MachineIx machine)
{
    if (draft->catalogue == NULL)
        return NULL;
    NeedsIx needs = catalogue_find(draft->catalogue, operation, machine);
    return draft->catalogue->needs[needs];
}

#define FOR_BEFORES(e, draft, phase)                                                               \
    for (int e = (draft)->phases[phase].first_before; (e) != NONE;                                 \
         (e) = (draft)->edges[e].next_before)

#define FOR_AFTERS(e, draft, phase)                                                                \
    for (int e = (draft)->phases[phase].first_after; (e) != NONE;                                  \
         (e) = (draft)->edges[e].next_after)

#endif
