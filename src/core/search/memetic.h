/*
 * The default search. Each thread works in turns, and between them trades plans with the others. It
 * breeds with tabu search for the makespan, refines the plan that the selection would pick, and
 * refines other plans towards random goals to widen the Pareto set.
 */
#ifndef DFJSP_CORE_MEMETIC_H
#define DFJSP_CORE_MEMETIC_H

#include "core/search/runtime/shared.h"

void run_memetic(Search *search, const Effort *effort);

#endif
