/* The makespan that the operators and tools allow, were they never idle. */
#ifndef DFJSP_CORE_BOUND_NEEDS_H
#define DFJSP_CORE_BOUND_NEEDS_H

#include "core/model/problem.h"

/* By task, `heads` has its earliest start, and `tails` the least time from its end to the finish.
 */
Time bound_by_needs(Host *host, const Problem *problem, const Time *heads, const Duration *tails);

#endif
