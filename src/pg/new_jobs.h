/* What an applied plan leaves for later forecasts: the work that has come, and its first forecast.
 */
#ifndef DFJSP_PG_NEW_JOBS_H
#define DFJSP_PG_NEW_JOBS_H

#include "pg/write.h"

/* About how long remember_new_jobs() takes, in seconds. */
double time_for_new_jobs(const Loaded *loaded, const Situation *situation);

void remember_new_jobs(const Proposal *proposal);

#endif
