/*
 * What is left to decide once facts, holds, blocks, the window and the classes are settled. Once
 * search_begin() has returned it never changes, so all threads share it.
 *
 * A task is an operation's machining, or its fitting where a fitter does that. Tasks are numbered
 * level by level, and each after all that it waits for.
 */
#ifndef DFJSP_CORE_PROBLEM_H
#define DFJSP_CORE_PROBLEM_H

#include "core/model/policy.h"
#include "core/model/resource.h"

/* Work of one level never waits for a later level. */
typedef enum Level {
    LEVEL_PINNED,
    LEVEL_URGENT,
    LEVEL_FROZEN,
    LEVEL_REWORK,
    LEVEL_DELAYED,
    LEVEL_NORMAL,
    LEVEL_COUNT
} Level;

typedef int32_t OptionIx;

/* A way to do a task. */
typedef struct Option {
    MachineIx resource;
    Kind kind;
    Duration duration;
} Option;

/* The task at the other end of a precedence, and the wall-clock time between the two. */
typedef struct Link {
    TaskIx task;
    bool order_only; /* it only keeps frozen work in its order */
    Duration lag;
} Link;

typedef struct Task {
    Time release;
    Time deadline; /* for its end, where a loose pin follows it; else FOREVER */
    Duration wait; /* fitting that needs no fitter */
    Link *befores;
    Link *afters;
    int before_count;
    int after_count;
    OptionIx first_option;
    int option_count;
    int crew;   /* tasks of one crew have the same list of fitters, and all take the same one */
    int target; /* the target that it ends */
    JobIx job;
    TaskIx machining;         /* of a fitting, unless that has started; else NONE */
    OptionIx pinned_option;   /* set only where it has others to fall back on */
    OptionIx previous_option; /* NONE also where the previous machine can no longer do it */
    bool fitting;
    bool ends_job;
    bool released; /* its job has just been taken off hold */
    bool had_resource;
    Time pinned_start;
    Time previous_start;
} Task;

/* A wholly planned job that has a due date. */
typedef struct Target {
    TaskIx last; /* NONE where all of its work has started */
    Time floor;  /* the end of its started work */
    Time due;
    bool urgent;
    bool promised;
} Target;

typedef struct Problem {
    const Policy *policy;
    Resource *resources;
    Task *tasks;
    Option *options;
    Target *targets;
    Duration *crew_loads;
    int resource_count;
    int task_count;
    int option_count;
    int target_count;
    int crew_count;
    int job_count;
    TaskIx level_starts[LEVEL_COUNT + 1];
    Time floor;        /* the end of all started work, and at least now */
    bool has_previous; /* some task has a previous start */
    bool has_deadlines;
    bool plain; /* no calendar, stop, setup or subcontractor */
} Problem;

/* The task's option on that resource, or NONE. */
static inline OptionIx task_option(const Problem *problem, const Task *task, MachineIx resource)
{
    for (OptionIx i = task->first_option; i < task->first_option + task->option_count; i++) {
        if (problem->options[i].resource == resource)
            return i;
    }
    return NONE;
}

static inline Time target_end(const Problem *problem, const Target *target, Time last_end)
{
    return max64(target->floor, last_end + problem->tasks[target->last].wait);
}

#endif
