/*
 * The shop as its tables have it, with indices for keys and seconds for times. No rule has been
 * applied to it yet. An absent time is NO_TIME, an absent index NONE.
 */
#ifndef DFJSP_CORE_SHOP_H
#define DFJSP_CORE_SHOP_H

#include "core/model/booking.h"
#include "core/model/pieces.h"
#include "core/model/row.h"

typedef struct Spans {
    Span *spans; /* in any order, and they may overlap */
    int count;
} Spans;

/* A calendar, with its weekly shifts written out over the shop's `calendar_span`. */
typedef struct Timetable {
    Spans shifts;
    Spans holidays;
    Spans overtime;
    bool has_shifts;
} Timetable;

typedef struct Setup {
    FamilyIx from;
    FamilyIx to;
    Duration duration;
} Setup;

typedef enum MachineKind {
    KIND_MACHINE,
    KIND_FITTER,
    KIND_SUBCONTRACTOR,
    KIND_COUNT
} MachineKind;

/* Work that no operation's report shows: a lost attempt, or work that has been deleted. */
typedef struct PastWork {
    FamilyIx family;
    Span time;
} PastWork;

/* An operator or a tool. */
typedef struct Resource {
    bool is_tool;
    int timetable;
    Amount capacity;
    Spans absences; /* one until further notice ends at FOREVER */
} Resource;

/* Who has a skill that something needs. They are all of one kind. */
typedef struct Skill {
    ResourceIx *resources;
    int count;
} Skill;

typedef struct NeedRow {
    SkillIx skill;
    MachineIx machine; /* where it applies, or NONE for anywhere */
    Amount amounts[ACTIVITY_COUNT];
} NeedRow;

typedef struct NeedRows {
    NeedRow *list;
    int count;
} NeedRows;

typedef struct Machine {
    MachineKind kind;
    int timetable;
    Spans breakdowns; /* one until further notice ends at FOREVER */
    Setup *setups;
    int setup_count;
    PastWork *past_work; /* the last of it, or NULL */
    NeedRows needs;      /* of all work there */
} Machine;

typedef struct Order {
    MachineIx fitter;
    MachineIx past_fitter; /* who fitted its finished jobs, which the shop leaves out */
} Order;

typedef struct Job {
    Time release;
    Time due;
    double weight; /* of its lateness */
    Pieces quantity;
    int order;
    MachineIx fitter;
    JobIx part_of;
    int part_of_step;            /* the first original from this step on waits for it */
    OperationIx first_operation; /* in step order, an original before its rework */
    int operation_count;
    bool urgent;
    bool on_hold;
    bool cancelled;
    bool released; /* taken off hold since the last plan */
} Job;

typedef struct Choice {
    MachineIx machine;
    int32_t setup;     /* its own, in seconds */
    Duration duration; /* for the job's whole quantity */
} Choice;

/* An operation begun on a machine. */
typedef struct Attempt {
    MachineIx machine;
    Time start;
    Time expected_end;
    Time expected_since; /* when that was reported */
} Attempt;

/* When an operation leaves its machine, and when its fitting is over. */
typedef struct Ends {
    Time machine_end;
    Time end;
} Ends;

/* Work between a start or a resumption, and a pause or the finish. An open one ends at FOREVER. */
typedef struct Stint {
    MachineIx machine;
    Span time;
} Stint;

typedef struct Stints {
    Stint *list; /* in order */
    int count;
} Stints;

/* What is reported of an operation besides its start and its finish. */
typedef struct Progress {
    Pieces good;
    Pieces scrap;
    Time counted_at;
    Time paused_at;   /* only while it is paused */
    Stints stints;    /* of its last attempt that was ever paused */
    Time first_start; /* that the previous plan shows, where its row is of a resumption */
} Progress;

typedef struct Operation {
    JobIx job;
    int step;
    FamilyIx family;
    MachineIx pinned_machine;
    Time pinned_start;
    Duration fitting;
    Duration transfer;
    Time release;
    Pieces send_ahead;  /* or 0 */
    Progress *progress; /* or NULL */
    Choice *choices;
    int choice_count;
    bool urgent;
    bool rework;
    bool unbroken; /* its machining may not pause */
    bool ran_late;
    Ends missed; /* with `ran_late`: the planned ends that it was late for, where they are known */
    Time setup_start; /* as reported, on the machine of `actual` */
    Attempt actual;
    Time actual_machine_end;
    Time actual_end;
    Attempt interrupted; /* the last attempt that a breakdown made void */
    Row previous;
} Operation;

/* The rest of an operation, in a shop that has needs. */
typedef struct Staffing {
    NeedRows needs;
    ResourceIx reported; /* whom its report names as the operator */
    Bookings previous;   /* sorted. A resource or a skill that is gone is NONE */
    Turns turns;
} Staffing;

typedef struct Precedence {
    OperationIx before;
    OperationIx after;
    Duration lag;
} Precedence;

typedef struct Shop {
    Timetable *timetables;
    Machine *machines;
    Order *orders;
    Job *jobs; /* in the order of their keys */
    Operation *operations;
    Precedence *precedences;
    Resource *resources;
    Skill *skills;
    Staffing *staffings; /* by operation, or NULL */
    int resource_count;
    int skill_count;
    int timetable_count;
    int machine_count;
    int order_count;
    int job_count;
    int operation_count;
    int precedence_count;
    Span calendar_span;
    Time clock; /* the present: 0, unless an older plan is judged from its own now */
} Shop;

#define FOR_OPERATIONS(o, job)                                                                     \
    for (OperationIx o = (job)->first_operation;                                                   \
         (o) < (job)->first_operation + (job)->operation_count; (o)++)

#define FOR_OPERATIONS_BACKWARDS(o, job)                                                           \
    for (OperationIx o = (job)->first_operation + (job)->operation_count - 1;                      \
         (o) >= (job)->first_operation; (o)--)

static inline Progress no_progress(void)
{
    return (Progress){.counted_at = NO_TIME, .paused_at = NO_TIME, .first_start = NO_TIME};
}

static inline Progress progress_of(const Operation *operation)
{
    return operation->progress != NULL ? *operation->progress : no_progress();
}

static inline bool is_paused(const Operation *operation)
{
    return operation->progress != NULL && operation->progress->paused_at != NO_TIME &&
           operation->actual.start != NO_TIME && operation->actual_machine_end == NO_TIME;
}

/* A plan for paused work has its resumption as the start, and this as the real one. */
static inline Time first_start_of(const Operation *operation, const Row *row)
{
    return row->status == STATUS_SCHEDULED && is_paused(operation) ? operation->actual.start
                                                                   : NO_TIME;
}

/* Its previous row. A plan from before a pause has no place for the rest. */
static inline Row previous_place_of(const Operation *operation)
{
    Row row = operation->previous;

    if (is_paused(operation) && (operation->progress->first_start == NO_TIME ||
                                 row.start < operation->progress->paused_at)) {
        row.machine = NONE;
        row.setup_start = row.start = row.machine_end = NO_TIME;
    }
    return row;
}

static inline Ends no_ends(void)
{
    return (Ends){NO_TIME, NO_TIME};
}

static inline Attempt no_attempt(void)
{
    return (Attempt){NONE, NO_TIME, NO_TIME, NO_TIME};
}

/* Pieces that still have to be fitted cannot go ahead. */
static inline bool may_send_ahead(const Operation *operation)
{
    return operation->send_ahead > 0 && operation->fitting == 0;
}

#endif
