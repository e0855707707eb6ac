/* The scheduler's clock. */
#ifndef DFJSP_PG_NOW_H
#define DFJSP_PG_NOW_H

#include "datatype/timestamp.h"

/* Whether dfjsp.now stands in for the clock. */
bool clock_is_set(void);

/* dfjsp.now if it is set, else `real`, truncated to the second. */
TimestampTz scheduler_clock(TimestampTz real);

/* The real time at which the statement began. It moves on with each COMMIT in a procedure. */
TimestampTz statement_start(void);

#endif
