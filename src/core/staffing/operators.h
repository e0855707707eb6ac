/*
 * Finds the operators for a phase. It advances only while its machine works and all of them are
 * there. Whoever joins it must be free until the phase is done or their shift ends, for nobody is
 * taken off in mid-shift. Then someone else takes over, or the phase pauses and is staffed afresh.
 */
#ifndef DFJSP_CORE_OPERATORS_H
#define DFJSP_CORE_OPERATORS_H

#include "core/staffing/roster.h"

/*
 * Notes the bookings for `length` of work from `from` on, and returns its first instant and its
 * end. If it cannot end by `limit`, the end is NEVER, and no start before the one returned can
 * work.
 */
Span find_operators(Roster *roster, const Call *call, Activity activity, Duration length, Time from,
                    Time limit);

#endif
