/* The paper's two genetic algorithms. */
#ifndef DFJSP_CORE_GENETIC_H
#define DFJSP_CORE_GENETIC_H

#include "core/search/runtime/shared.h"

void run_genetic(Search *search, const Effort *effort);

#endif
