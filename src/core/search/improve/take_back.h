/* The last pass over a plan: work goes back to its place in the lists wherever that pays. */
#ifndef DFJSP_CORE_TAKE_BACK_H
#define DFJSP_CORE_TAKE_BACK_H

#include "core/search/improve/anneal.h"

/* On the best plan of the worker's archive, to which it offers the result. */
void take_back_changes(Annealer *annealer, Budget budget);

#endif
