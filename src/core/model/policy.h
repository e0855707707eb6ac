/* The shop's policy, and why this run was started. */
#ifndef DFJSP_CORE_POLICY_H
#define DFJSP_CORE_POLICY_H

#include "core/base/types.h"

typedef enum Objective {
    MAKESPAN,
    DUE_DEVIATION,
    INSTABILITY,
    TARDINESS,
    OBJECTIVE_COUNT
} Objective;

typedef enum Reason {
    REASON_INITIAL,
    REASON_PERIODIC,
    REASON_BREAKDOWN,
    REASON_URGENT,
    REASON_MANUAL,
    REASON_REFRESH,
    REASON_COUNT
} Reason;

typedef struct Policy {
    Reason reason;
    bool in_use[OBJECTIVE_COUNT];
    int selection; /* an objective, or NONE for the weighted sum */
    double weights[OBJECTIVE_COUNT];
    double reshuffling_weight;
    double risk_weight;
    bool keep_starts;
    bool just_in_time;
    int max_plans;
    int64_t window_operations; /* this and the next three are FOREVER for no limit */
    int64_t max_delayed;
    Duration horizon;
    Duration delay_tolerance;
    Duration freeze_time;
    Duration max_repair_wait;
    const bool *loose_pins; /* by operation, or NULL for none: see start.h */
} Policy;

/* Each of the two counts only in the weighted sum, and only beside its objective. */
static inline bool prices_reshuffling(const Policy *policy)
{
    return policy->selection == NONE && policy->in_use[INSTABILITY] &&
           policy->reshuffling_weight > 0;
}

static inline bool prices_risk(const Policy *policy)
{
    return policy->selection == NONE && policy->in_use[TARDINESS] && policy->risk_weight > 0;
}

/* Whether work that this repair interrupts starts again, and does not wait for it. */
static inline bool restarts_work(const Policy *policy, Span repair)
{
    return repair.to - repair.from > policy->max_repair_wait;
}

#endif
