/* How much of an operation is left, by its counts of pieces, its stints and its delays. */
#ifndef DFJSP_CORE_PROGRESS_H
#define DFJSP_CORE_PROGRESS_H

#include "core/prepare/draft.h"

/* Work on a machine that is not listed takes the operation's shortest duration. */
Choice choice_for(const Operation *operation, MachineIx machine);

MachineIx attempt_machine(const Operation *operation, const Attempt *attempt);

/* Those that it has to make, less the good and the scrapped. */
Pieces pieces_left(const Draft *draft, OperationIx operation);

/* The time for that many of the job's pieces. */
Duration pieces_time(const Draft *draft, OperationIx operation, MachineIx machine, Pieces pieces);

/* When running work last came onto its machine. */
Time attempt_since(const Operation *operation, const Attempt *attempt);

/* The breakdowns that have begun under work that has been on the machine since then. */
Spans outages_under(const Draft *draft, MachineIx machine, Time since);

/* Work that is under way on a calendar with no time left goes on by the wall clock. */
Time end_after(Draft *draft, const Calendar *calendar, Time start, Duration work);

/* What the counts leave, and then the stints that have ended. */
Share work_left(Draft *draft, OperationIx operation, const Attempt *attempt);

/* When `attempt` ends with its repairs, counting only those that began before `pauses_before`. */
Time attempt_end(Draft *draft, OperationIx operation, const Attempt *attempt, Duration extra,
                 Time pauses_before);

/* When paused work would end if it went on at once. */
Time end_if_resumed(Draft *draft, OperationIx operation, const Attempt *attempt, Duration extra);

#endif
