/*
 * The problem with time running backwards, so that the decoder can place every task as late as it
 * can be. Its plans only suggest an order: it leaves out releases, breakdowns and what has begun.
 */
#ifndef DFJSP_CORE_MIRROR_H
#define DFJSP_CORE_MIRROR_H

#include "core/model/problem.h"

/*
 * NULL where calendars, setups, overlap or needs that may fail would make the mirror too unlike the
 * problem. Tasks keep their numbers.
 */
const Problem *mirror_of(Host *host, const Problem *problem);

#endif
