/*
 * The decoder's work in a problem that has needs: a task must find a gap on its station and its
 * operators and tools at once, and may give the task behind that gap another setup to be staffed.
 */
#ifndef DFJSP_CORE_STAFF_H
#define DFJSP_CORE_STAFF_H

#include "core/staffing/phases.h"
#include "core/timing/gaps.h"
#include "core/timing/slot.h"

typedef struct Staff {
    const Problem *problem;
    Roster roster;
    Phases *phases;   /* by task */
    SkillIx *lacking; /* by task that found no place: what it lacked last, or NONE */
    int64_t *keys;    /* this and the next two are room to work in, by task */
    TaskIx *by_start;
    Slot *slots;
} Staff;

/* What goes with a Fit. */
typedef struct Staffed {
    Phases own;
    Phases next; /* of the task behind the gap, if `changes_next` */
    bool changes_next;
} Staffed;

Staff staff_new(Host *host, const Problem *problem);

/*
 * As gaps_fit(), but false if there is no place at all. `choices` and `slots` are those of the
 * tasks that are booked. The bookings are at the end of the log, and not taken yet.
 */
bool staff_fit(Staff *staff, const Gaps *gaps, const OptionIx *choices, const Slot *slots, TaskIx t,
               OptionIx choice, Work ready, Fit *fit, Staffed *staffed);

/* Moves those bookings down to `first`, in place of others that were tried. */
void staff_keep(Staff *staff, Staffed *staffed, int first);

void staff_book(Staff *staff, TaskIx t, TaskIx next, const Staffed *staffed);

/*
 * Moves a booked task later, as near to `wanted` as it can start while it ends by `deadline` and
 * all others stay where they are.
 */
void staff_postpone(Staff *staff, Slot *slots, TaskIx t, const OptionIx *choices, Work wanted,
                    Time deadline);

#endif
