/*
 * What is left to decide once facts, holds, blocks, the window and the classes are settled. Once
 * search_run() has begun it never changes, so all threads share it.
 *
 * A task is an operation's machining, or its fitting where a fitter does that. Tasks are numbered
 * level by level, and each after all that it waits for. An assignment is the fitting of one order:
 * its tasks have the same list of fitters, and all take the same one.
 */
#ifndef DFJSP_CORE_PROBLEM_H
#define DFJSP_CORE_PROBLEM_H

#include "core/model/needs.h"
#include "core/model/overlap.h"
#include "core/model/policy.h"
#include "core/model/station.h"

/*
 * The order in which work is booked: the classes of Priority, with pinned and frozen work among
 * them. Work of one level never waits for a later level.
 */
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
    MachineIx station;
    Kind kind;
    Duration duration;
    int32_t setup; /* its own, in seconds */
    NeedsIx needs : 31;
    bool unbroken : 1; /* it must not pause, and could */
} Option;

/* The setup that it takes after work of that kind. */
static inline Duration option_setup(const Station *station, Kind before, const Option *option)
{
    return setup_time(&station->setups, before, option->kind) + option->setup;
}

/* As station_earliest(). */
static inline Work option_earliest(const Station *station, const Option *option, Work ready,
                                   Work free, Duration setup)
{
    return option->unbroken
               ? station_earliest_unbroken(station, ready, free, setup, option->duration)
               : station_earliest(station, ready, free, setup, option->duration);
}

/* The task at the other end of a precedence, and the wall-clock time between the two. */
typedef struct Link {
    TaskIx task;
    bool order_only; /* it only keeps frozen work in its order */
    bool overlaps;   /* the earlier task sends pieces ahead to the later */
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
    int assignment; /* or NONE */
    int target;     /* the target that it ends */
    JobIx job;
    TaskIx machining;         /* of a fitting, unless that has started; else NONE */
    OptionIx pinned_option;   /* set only where it has others to fall back on */
    OptionIx previous_option; /* NONE also where the previous machine can no longer do it */
    bool fitting;
    bool is_next;  /* its machine is set up for it, and waits for it */
    bool receives; /* pieces that are sent ahead, so its option decides when it is ready */
    bool ends_job;
    bool released; /* its job has just been taken off hold */
    bool had_station;
    bool has_class; /* above normal, though a refresh puts it on the normal level */
    Time pinned_start;
    Time previous_start;
    float backlog_price;   /* the risk in having it still to do when new orders come */
    int list_place;        /* in its machine's previous work list, or NONE */
    float reshuffle_price; /* beside one of tomorrow's, which is 1 */
} Task;

/* The rest of a task, in a problem that has needs. */
typedef struct TaskStaffing {
    Bookings previous; /* of people and tools that can still serve it */
    int64_t turn;      /* see Turns */
    MachineIx set_up_on;
    Time set_up_at; /* when the setup that has begun there ends, or NO_TIME */
} TaskStaffing;

/* A wholly planned job that has a due date. */
typedef struct Target {
    TaskIx last; /* NONE where all of its work has started */
    Time floor;  /* the end of its started work */
    Time due;
    double weight;
    const Calendar *calendar; /* on which its end slips: that of its last task */
    Duration slip;            /* the mean, in working time, where risk has a price */
    bool urgent;
    bool promised;
} Target;

typedef struct Problem {
    const Policy *policy;
    Station *stations;
    Task *tasks;
    Option *options;
    Overlap *overlaps; /* by option, or NULL */
    Target *targets;
    double *time_prices; /* by station: the risk in a second there. NULL: risk has no price */
    double *need_prices; /* the same by NeedsIx and activity, for the operators and tools */
    Duration *assignment_loads;
    Supplies supplies;
    const Needs **needs;     /* by NeedsIx */
    TaskStaffing *staffings; /* by task. NULL: no option has needs */
    bool *ending_skills;     /* by skill: after some time nobody who has it is ever there again */
    int skill_count;
    int needs_count;
    int station_count;
    int task_count;
    int option_count;
    int target_count;
    int assignment_count;
    int job_count;
    TaskIx level_starts[LEVEL_COUNT + 1];
    Time floor;        /* the end of all started work, and at least now */
    double job_weight; /* the mean of the targets' */
    double news_time;  /* by when half of the next orders will have come */
    bool has_previous; /* some task has a previous start */
    bool has_deadlines;
    bool plain; /* no calendar, stop, setup or subcontractor */
} Problem;

static inline bool has_needs(const Problem *problem)
{
    return problem->staffings != NULL;
}

/*
 * When the later task of a link may start, if the earlier one ends at `end`. `sender` and
 * `receiver` are their options. With a receiver of NONE, it is a time that none starts before.
 */
static inline Time link_ready(const Problem *problem, const Link *link, Time end, OptionIx sender,
                              OptionIx receiver)
{
    if (!link->overlaps || end >= NEVER)
        return end + link->lag;
    Time first = overlap_sent(&problem->overlaps[sender], end) + link->lag;

    return receiver == NONE
               ? first
               : max64(first, overlap_fed(&problem->overlaps[receiver], end + link->lag));
}

/* When the earlier task has to end, if the later one is to start at `start`. */
static inline Time link_due(const Problem *problem, const Link *link, Time start, OptionIx sender,
                            OptionIx receiver)
{
    if (!link->overlaps || start >= NEVER)
        return start - link->lag;
    return min64(overlap_end_to_send(&problem->overlaps[sender], start - link->lag),
                 overlap_arrival_to_feed(&problem->overlaps[receiver], start) - link->lag);
}

/* What dates and started work allow. `choice` may be NONE, as a link's receiver may. */
static inline Time task_release(const Problem *problem, const Task *task, OptionIx choice)
{
    return task->receives && choice != NONE
               ? max64(task->release, problem->overlaps[choice].release)
               : task->release;
}

/* Of a task, or of a rank in a plan's order. */
static inline Level level_of(const Problem *problem, TaskIx t)
{
    Level level = LEVEL_NORMAL;

    while (t < problem->level_starts[level])
        level--;
    return level;
}

/* The task's option on that station, or NONE. */
static inline OptionIx task_option(const Problem *problem, const Task *task, MachineIx station)
{
    for (OptionIx i = task->first_option; i < task->first_option + task->option_count; i++) {
        if (problem->options[i].station == station)
            return i;
    }
    return NONE;
}

static inline Time target_end(const Problem *problem, const Target *target, Time last_end)
{
    return max64(target->floor, last_end + problem->tasks[target->last].wait);
}

#endif
