/*
 * How far one thread is through its budget. The budget is time or, where results must repeat, a
 * count of elementary steps. The search follows the fraction that is spent, and sizes its parts by
 * pace_expected_steps(), which is exact for a count and an estimate for time.
 */
#ifndef DFJSP_CORE_PACE_H
#define DFJSP_CORE_PACE_H

#include <stdatomic.h>

#include "core/base/host.h"

/* About what a core does in a second. Only the sizes of things depend on it. */
#define STEPS_PER_SECOND 150e6

typedef struct Pace {
    Host *host;
    const atomic_bool *halt;
    double began;
    double deadline;
    int64_t step_limit; /* 0 where the deadline is the budget */
    int64_t steps;
    int64_t next_look;
    int64_t moves;
    double progress; /* from 0 to 1 */
    bool cut_short;  /* the deadline came before a budget of steps was spent */
} Pace;

/* A part of the budget. It ends at a progress or after some steps, whichever comes first. */
typedef struct Budget {
    double from;
    double until;
    int64_t first_step;
    int64_t steps;
} Budget;

void pace_look(Pace *pace);

static inline void pace_spend(Pace *pace, int64_t steps)
{
    pace->steps += steps;
    if (pace->steps >= pace->next_look)
        pace_look(pace);
}

static inline double pace_expected_steps(const Pace *pace)
{
    return pace->step_limit > 0 ? (double)pace->step_limit
                                : (pace->deadline - pace->began) * STEPS_PER_SECOND;
}

static inline Budget budget_begin(const Pace *pace, double until, double steps)
{
    return (Budget){pace->progress, until < 1 ? until : 1, pace->steps,
                    steps < 1e18 ? (int64_t)steps + 1 : FOREVER};
}

static inline bool budget_lasts(const Budget *budget, const Pace *pace)
{
    return pace->progress < budget->until && pace->steps - budget->first_step < budget->steps;
}

/* From 0 to 1. */
static inline double budget_fraction(const Budget *budget, const Pace *pace)
{
    double by_steps = (double)(pace->steps - budget->first_step) / (double)budget->steps;
    double by_progress = (pace->progress - budget->from) / (budget->until - budget->from);

    return by_steps > by_progress ? by_steps : by_progress;
}

static inline double budget_steps_left(const Budget *budget, const Pace *pace)
{
    double by_steps = (double)(budget->first_step + budget->steps - pace->steps);
    double by_progress = (budget->until - pace->progress) * pace_expected_steps(pace);

    return by_steps < by_progress ? by_steps : by_progress;
}

/* The next `share` of what is left of `whole`. */
static inline Budget budget_part(const Budget *whole, const Pace *pace, double share)
{
    return budget_begin(pace, pace->progress + share * (whole->until - pace->progress),
                        share * (double)(whole->first_step + whole->steps - pace->steps));
}

#endif
