/* What follows from the problem alone, whatever the plan. */
#ifndef DFJSP_CORE_ROUTES_H
#define DFJSP_CORE_ROUTES_H

#include "core/model/problem.h"

/* Tasks sorted into bundles. Bundle b is tasks[starts[b]] up to tasks[starts[b + 1]]. */
typedef struct Bundles {
    int count;
    int *of; /* by task, or NONE */
    int *starts;
    TaskIx *tasks;
} Bundles;

typedef struct Routes {
    Duration *shortest; /* by task, over its options */
    Duration *tails;    /* the longest way from its start to the end of all that follows */
    Time *dues;         /* the earliest due date that it leads to, or FOREVER */
    Duration *leads;    /* as `tails`, with the nights and weekends that it meets on average */
    Bundles jobs;
    Bundles assemblies; /* tasks that are linked in any way: a mould with its parts */
    Bundles assignments;
    double mean_duration; /* at least 1 */
    Duration grain;       /* every end in a plan that postpones nothing is a multiple of it */
} Routes;

Routes routes_new(Host *host, const Problem *problem);

/* The least time from a task's end to the finish, by way of one of its later links. */
Duration link_tail(const Problem *problem, const Routes *routes, TaskIx t, const Link *link);

#define FOR_BUNDLE(at, bundles, b)                                                                 \
    for (const TaskIx *at = (bundles)->tasks + (bundles)->starts[b];                               \
         (at) < (bundles)->tasks + (bundles)->starts[(b) + 1]; (at)++)

#endif
