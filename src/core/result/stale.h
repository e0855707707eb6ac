/* Whether a stored plan still fits the shop. */
#ifndef DFJSP_CORE_STALE_H
#define DFJSP_CORE_STALE_H

#include "core/result/layout.h"

typedef enum Contradiction {
    FITS,
    STARTED_ELSEWHERE,
    SET_UP_ELSEWHERE,
    NO_LONGER_RUNNING,
    NOW_PAUSED,
    NO_LONGER_PLANNABLE,
    NOT_IN_PLAN,
    MACHINE_NOT_ALLOWED,
    PIN_ELSEWHERE,
    LENGTH_CHANGED,
    WOULD_PAUSE,
    NOT_READY,
    MACHINE_BUSY,
    MACHINE_DOWN,
    SETUP_CHANGED,
    NEEDS_CHANGED,
    RESOURCE_AWAY,
    RESOURCE_BUSY,
    CONTRADICTION_COUNT
} Contradiction;

typedef struct Verdict {
    Contradiction contradiction;
    OperationIx operation;
    MachineIx planned; /* the station that the plan has */
    MachineIx actual;  /* the one in the report */
    ResourceIx resource;
} Verdict;

static inline Verdict verdict_of(Contradiction contradiction, OperationIx operation,
                                 MachineIx planned, MachineIx actual)
{
    return (Verdict){contradiction, operation, planned, actual, NONE};
}

/*
 * The situation must be prepared from the plan's own now, with no window and nothing frozen.
 * `layout` is the plan's, with an unknown status for operations that it does not know.
 * `broken_pins` marks the operations whose pins its run had to break. If the plan fits, `layout`
 * becomes what to apply.
 */
Verdict judge_stored_plan(Host *host, const Situation *situation, Layout *layout,
                          const bool *broken_pins);

#endif
