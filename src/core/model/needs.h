/* Operators and tools as the search sees them, and what a task needs of them. */
#ifndef DFJSP_CORE_NEEDS_H
#define DFJSP_CORE_NEEDS_H

#include "core/model/calendar.h"
#include "core/model/spans.h"
#include "core/model/timeline.h"

typedef struct Supply {
    const Calendar *calendar; /* when an operator is there. A tool's absences are in its timeline */
    Timeline timeline;        /* what started work has left */
    Spans claims;             /* where the previous plan or a report has it at work */
    Amount capacity;
} Supply;

typedef struct Supplies {
    Supply *list;
    int count;
    int memberships; /* of resources in skills: no crew is larger */
} Supplies;

/* All that one skill is needed for. */
typedef struct Need {
    const ResourceIx *candidates; /* those that others can least use come first */
    int candidate_count;
    SkillIx skill;
    Amount amounts[ACTIVITY_COUNT];
} Need;

/* Of an operation on a machine. In both lists the skills that the fewest have come first. */
typedef struct Needs {
    Need *operators;
    Need *tools; /* they follow the operators */
    int operator_count;
    int tool_count;
    bool attended[ACTIVITY_COUNT];
    SkillIx lacking[ACTIVITY_COUNT]; /* what can never be had on that machine, or NONE */
    bool has_sole_tools; /* only tools, and each skill is that of one, which serves no other */
    bool may_fail;   /* someone leaves for good, or a skill lacks for a setup that only some orders
                        need */
    bool has_shifts; /* someone's calendar goes on past what is written out */
} Needs;

typedef int32_t NeedsIx;

#define NO_NEEDS 0

static inline int count_needs(const Needs *needs)
{
    return needs->operator_count + needs->tool_count;
}

static inline bool is_candidate(const Need *need, ResourceIx resource)
{
    for (int i = 0; i < need->candidate_count; i++) {
        if (need->candidates[i] == resource)
            return true;
    }
    return false;
}

/*
 * The least that one resource must give, with `left` of the amount still to find. An amount up to 1
 * comes whole. A larger one is shared out, but not among scraps of people.
 */
static inline Amount least_share(Amount amount, Amount left, Amount capacity)
{
    return amount <= ONE_WHOLE ? left : min64(left, min64(ONE_WHOLE, capacity));
}

#endif
