/* A loaded shop on its way to plans. */
#ifndef DFJSP_PG_PLANNING_H
#define DFJSP_PG_PLANNING_H

#include "core/result/rows.h"
#include "pg/load.h"

typedef struct Planning {
    Loaded *loaded;
    MemoryContext arena;
    Situation *situation;
    Search *search;
    const ShopPlan **plans; /* those to keep, the selected one first */
    int plan_count;
    int essential_count; /* the selected one and each objective's best */
    int64 digest;        /* see problem_digest() */
    Layout layout;       /* of the plan last laid out */
} Planning;

/* Applies the rules, with calendars that reach `horizon` or as far as the first plan needs. */
Planning *planning_begin(Loaded *loaded, Time horizon);

/* The same, with the first plan laid out: the present one, repaired. */
Planning *planning_first(Loaded *loaded, Time horizon);

/* By job: why its first blocked operation is blocked in that plan, or NULL. */
const Warning **planning_blocks(Planning *planning);

/* `deadline` is by clock_seconds(). The other efforts are the session's. */
void planning_search(Planning *planning, double deadline);

/* Repairs each plan to fit the changed shop. Frees the old planning's arena. */
Planning *planning_repair(Planning *old, Loaded *changed);

/* Fills `layout`, and leaves the plan's times in the first worker's decoder. */
void planning_lay_out(Planning *planning, const ShopPlan *plan);

/* A time limit in seconds, within the administrator's ceiling. */
double allowed_seconds(int limit_ms);

#endif
