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

/* `choices` are those of the tasks that it waits for. Its own `choice` may be NONE. */
static inline Time ready_time(const Problem *problem, TaskIx t, OptionIx choice,
                              const OptionIx *choices, const Slot *slots)
{
    const Task *task = &problem->tasks[t];
    Time ready = task_release(problem, task, choice);

    for (const Link *link = task->befores; link < task->befores + task->before_count; link++)
        ready = max64(
            ready, link_ready(problem, link, slots[link->task].end, choices[link->task], choice));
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
