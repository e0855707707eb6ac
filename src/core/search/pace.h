/*
 * How far one thread is through its budget. The budget is time or, where results must repeat, a
 * count of elementary steps; the search reads only the fraction, and never knows which.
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
    int64_t budget; /* in steps; 0 where the deadline is the budget */
    int64_t steps;
    int64_t next_look;
    int64_t moves;
    double progress; /* from 0 to 1 */
    bool cut_short;  /* the deadline came before a budget of steps was spent */
} Pace;

/* A part of the budget. It ends at a progress or after some steps, whichever comes first. */
typedef struct Spell {
    double from;
    double until;
    int64_t first_step;
    int64_t steps;
} Spell;

void pace_look(Pace *pace);

static inline void pace_spend(Pace *pace, int64_t steps)
{
    pace->steps += steps;
    if (pace->steps >= pace->next_look)
        pace_look(pace);
}

static inline double pace_expected_steps(const Pace *pace)
{
    return pace->budget > 0 ? (double)pace->budget
                            : (pace->deadline - pace->began) * STEPS_PER_SECOND;
}

static inline Spell spell_begin(const Pace *pace, double until, double steps)
{
    return (Spell){pace->progress, until < 1 ? until : 1, pace->steps,
                   steps < 1e18 ? (int64_t)steps + 1 : FOREVER};
}

static inline bool spell_lasts(const Spell *spell, const Pace *pace)
{
    return pace->progress < spell->until && pace->steps - spell->first_step < spell->steps;
}

/* From 0 to 1. */
static inline double spell_fraction(const Spell *spell, const Pace *pace)
{
    double by_steps = (double)(pace->steps - spell->first_step) / (double)spell->steps;
    double by_progress = (pace->progress - spell->from) / (spell->until - spell->from);

    return by_steps > by_progress ? by_steps : by_progress;
}

static inline double spell_steps_left(const Spell *spell, const Pace *pace)
{
    double by_steps = (double)(spell->first_step + spell->steps - pace->steps);
    double by_progress = (spell->until - pace->progress) * pace_expected_steps(pace);

    return by_steps < by_progress ? by_steps : by_progress;
}

/* The next `share` of what is left of `whole`. */
static inline Spell spell_part(const Spell *whole, const Pace *pace, double share)
{
    return spell_begin(pace, pace->progress + share * (whole->until - pace->progress),
                       share * (double)(whole->first_step + whole->steps - pace->steps));
}

#endif
