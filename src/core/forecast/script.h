/*
 * What all plays of the shop share: its tasks, those of the patterns for orders to come, and the
 * turn that each task has on the floor.
 *
 * A floor works through its lists, and is replanned as orders come. The search is too dear to be
 * played, so a turn stands in for it. That is the planned start at first, and later slides towards
 * the latest start that keeps the due date, as new orders use up the time to spare.
 */
#ifndef DFJSP_CORE_SCRIPT_H
#define DFJSP_CORE_SCRIPT_H

#include "core/forecast/outlook_shop.h"
#include "core/search/graph/routes.h"

/* The rest of a task. */
typedef struct Role {
    int place;      /* in its cast */
    OptionIx usual; /* the planned option, or else the quickest */
    Time turn;      /* the least goes first. A pattern's counts from its arrival */
    bool is_first;  /* it is pinned, set up, urgent or rework, and goes before all turns */
    bool is_running;
    Duration worked; /* of running work that no count or delay speaks for; else 0 */
    Duration whole;  /* the estimate that this is a part of */
} Role;

/* The tasks of the real jobs, or of one pattern, each after those that it waits for. */
typedef struct Cast {
    TaskIx *tasks;
    int count;
} Cast;

/* The real tasks for which a station may be kept free: pins, and planned work with a due date. */
typedef struct Awaited {
    TaskIx *tasks; /* by station, and there in the order of the plan */
    Time *latest;  /* beside each: the last start that makes no job late */
    int *starts;   /* by station, and one more */
} Awaited;

typedef struct Script {
    const Experience *experience;
    OutlookShop *outlook;
    const Situation *situation; /* of the outlook's shop */
    const Problem *problem;
    Routes routes;
    Role *roles;
    Time *dues; /* by task: room to work in */
    Cast real;
    Cast *patterns;
    Awaited awaited;
    int job_count;     /* the real ones */
    Time *fixed_ends;  /* by job: of its work that is not played. NEVER where some is left out */
    double order_rate; /* a second */
    Time last_order;   /* from then on none comes, and those that have come give way */
    int most_copies;   /* the tasks of orders to come that a play has room for */
} Script;

Script script_new(Host *host, const Situation *situation, const Experience *experience);

/* For a quotation. `due` may be NO_TIME. */
void script_set_due(Host *host, Script *script, JobIx job, Time due);

#endif
