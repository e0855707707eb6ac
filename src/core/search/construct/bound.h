/* What no plan can beat. */
#ifndef DFJSP_CORE_BOUND_H
#define DFJSP_CORE_BOUND_H

#include "core/model/cost.h"
#include "core/search/graph/routes.h"

/*
 * Lower bounds on the objectives of plans that place every task. `by_needs` gets the makespan that
 * the operators and tools alone allow.
 */
Score lower_bounds(Host *host, const Problem *problem, const Routes *routes, Time *by_needs);

#endif
