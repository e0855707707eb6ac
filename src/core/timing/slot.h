/* Where a task has gone. */
#ifndef DFJSP_CORE_SLOT_H
#define DFJSP_CORE_SLOT_H

#include "core/model/problem.h"

/* A task that cannot be placed starts and ends at NEVER. */
typedef struct Slot {
    Time start;
    Time end;
    Work work; /* the start, on the station's clock */
    Duration setup;
    TaskIx previous; /* its neighbours on the station */
    TaskIx next;
} Slot;

static inline Time ready_time(const Task *task, const Slot *slots)
{
    Time ready = task->release;

    for (int i = 0; i < task->before_count; i++)
        ready = max64(ready, link_ready(&task->befores[i], slots[task->befores[i].task].end));
    return ready;
}

static inline int64_t start_key(const Slot *slot)
{
    return span_key((Span){slot->start, slot->end});
}

/* `length` is on the station's clock, with any pauses for operators. */
static inline void slot_place(Slot *slot, const Station *station, Work start, Duration length)
{
    slot->work = start;
    slot->start = calendar_start(station->calendar, start);
    slot->end = calendar_end(station->calendar, start, length);
}

#endif
