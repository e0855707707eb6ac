/* What a plan says of one operation. The values of the enums are stored: only append to them. */
#ifndef DFJSP_CORE_ROW_H
#define DFJSP_CORE_ROW_H

#include "core/base/types.h"

typedef enum Status {
    STATUS_UNKNOWN, /* no applied plan has seen the operation */
    STATUS_WAITING,
    STATUS_BLOCKED,
    STATUS_SCHEDULED,
    STATUS_RUNNING,
    STATUS_FINISHED,
    STATUS_CANCELLED,
    STATUS_COUNT
} Status;

typedef enum Priority {
    PRIORITY_NORMAL,
    PRIORITY_DELAYED,
    PRIORITY_REWORK,
    PRIORITY_URGENT,
    PRIORITY_COUNT
} Priority;

typedef struct Row {
    Time setup_start;
    Time start; /* of paused work: when it goes on */
    Time machine_end;
    Time fitting_start;
    Time end;
    MachineIx machine;
    MachineIx fitter;
    Status status;
    Priority priority;
} Row;

static inline Row empty_row(Status status)
{
    return (Row){NO_TIME, NO_TIME, NO_TIME, NO_TIME, NO_TIME, NONE, NONE, status, PRIORITY_NORMAL};
}

static inline bool rows_equal(const Row *a, const Row *b)
{
    return a->setup_start == b->setup_start && a->start == b->start &&
           a->machine_end == b->machine_end && a->fitting_start == b->fitting_start &&
           a->end == b->end && a->machine == b->machine && a->fitter == b->fitter &&
           a->status == b->status && a->priority == b->priority;
}

#endif
