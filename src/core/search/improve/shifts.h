/* Changes to a lineup, drawn at random: of single tasks, whole jobs and assemblies, and fitters. */
#ifndef DFJSP_CORE_SHIFTS_H
#define DFJSP_CORE_SHIFTS_H

#include "core/base/random.h"
#include "core/search/improve/lineup.h"

/* For keys that are priorities, such as a dispatch rule's. */
void shift_priorities(Lineup *lineup, Random *random);

/* For keys that follow from the plan's times. */
void shift_work(Lineup *lineup, Random *random);

#endif
