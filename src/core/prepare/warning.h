/* What is odd about a shop, or keeps work from being planned. The host puts it into words. */
#ifndef DFJSP_CORE_WARNING_H
#define DFJSP_CORE_WARNING_H

#include "core/base/host.h"

typedef enum WarningCode {
    WARN_MISSED_SCAN,
    WARN_MISSED_START,
    WARN_MISSED_FINISH,
    WARN_UNLISTED_MACHINE,
    WARN_UNKNOWN_MACHINE,
    WARN_OVERLAP,
    WARN_OVERRUN,
    WARN_FUTURE_REPORT,
    WARN_STARTED_WHILE_DOWN,
    WARN_RUNS_INTO_BREAKDOWN,
    WARN_STARTED_TOO_SOON,
    WARN_PAUSED,
    WARN_INTERRUPTED,
    WARN_NO_MACHINE,
    WARN_MACHINE_DOWN,
    WARN_NO_WORKING_TIME,
    WARN_CYCLE,
    WARN_FOLLOWS_BLOCKED,
    WARN_PIN_MACHINE,
    WARN_PIN_START,
    WARN_NO_RESOURCE,
    WARN_UNSERVED,
    WARN_ALL_COUNTED,
    WARN_SHORT,
    WARN_TOO_LONG,
    WARN_NO_LONG_STRETCH,
    WARN_COUNT
} WarningCode;

typedef struct Warning {
    WarningCode code;
    OperationIx operation;
    OperationIx other;
    MachineIx machine;
    SkillIx skill;
} Warning;

static inline Warning warning_of(WarningCode code, OperationIx operation, OperationIx other,
                                 MachineIx machine)
{
    return (Warning){code, operation, other, machine, NONE};
}

static inline Warning skill_warning(WarningCode code, OperationIx operation, SkillIx skill)
{
    return (Warning){code, operation, NONE, NONE, skill};
}

typedef struct Warnings {
    Warning *list;
    int count;
    int capacity;
} Warnings;

static inline void warnings_add(Host *host, Warnings *warnings, Warning warning)
{
    if (warnings->count == warnings->capacity) {
        Warning *list = NEW_UNSET(host, Warning, warnings->capacity = 2 * warnings->count + 16);

        if (warnings->count > 0)
            COPY(list, warnings->list, warnings->count);
        warnings->list = list;
    }
    warnings->list[warnings->count++] = warning;
}

#endif
