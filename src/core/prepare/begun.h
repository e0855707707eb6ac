/*
 * The operators and tools of work that has begun. It is served before all other work, and it is
 * never blocked: what cannot be had, it goes on without.
 */
#ifndef DFJSP_CORE_BEGUN_H
#define DFJSP_CORE_BEGUN_H

#include "core/prepare/draft.h"

/*
 * When the activity can advance: the machine works, and someone or something of each skill is
 * there. It allows only for the absences that begin before `absences_before`, and leaves out
 * `pauses`.
 */
const Calendar *attended_calendar(Draft *draft, OperationIx operation, MachineIx machine,
                                  Activity activity, Time absences_before, Spans pauses);

/*
 * Books the work that `calendar` has within `rest`, which is when it would be done if nobody had
 * other work. Returns when it really ends.
 */
Time serve_begun(Draft *draft, OperationIx operation, MachineIx machine, Activity activity,
                 const Calendar *calendar, Span rest);

/* Whether the report names someone for the machining who is there now. */
bool has_reported_operator(const Draft *draft, OperationIx operation, MachineIx machine);

/* Those of the operation's previous bookings whose resource still has the skill. */
Bookings usable_bookings(const Draft *draft, OperationIx operation);

#endif
