/* Tells whether two runs have had the same things to decide. */
#ifndef DFJSP_CORE_DIGEST_H
#define DFJSP_CORE_DIGEST_H

#include "core/model/problem.h"

/*
 * Of the work, its choices, the due dates and the weights. It leaves out the previous plan, and the
 * times at which work and machines become free: a change of those shows in the repaired plan.
 * `now` is the run's, in seconds from any fixed instant. Never 0.
 */
int64_t problem_digest(const Problem *problem, int64_t now);

#endif
