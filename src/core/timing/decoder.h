/* Gives a plan its times. Every algorithm goes through here, and so does every stored plan. */
#ifndef DFJSP_CORE_DECODER_H
#define DFJSP_CORE_DECODER_H

#include "core/model/plan.h"
#include "core/model/work_list.h"
#include "core/timing/gaps.h"

/* A task that cannot be placed starts and ends at NEVER. */
typedef struct Slot {
    Time start;
    Time end;
    Work work; /* the start, on the station's clock */
    Duration setup;
    TaskIx previous; /* its neighbours on the station */
    TaskIx next;
} Slot;

typedef enum Filling {
    FILL_NONE, /* a station takes each level in the plan's order: the meaning of a stored plan */
    FILL_NEW,  /* the same, but a task without a choice goes into the earliest gap */
    FILL_GAPS  /* every task goes into the earliest gap */
} Filling;

/* Tasks whose choice is NONE get the option with the least end + time_price * time taken. */
typedef struct Style {
    Filling filling;
    double time_price;
} Style;

typedef struct Decoder {
    Host *host;
    const Problem *problem;
    Slot *slots;
    Gaps *gaps;
    Gap *gap_room;
    int gap_room_used;
    Work *level_ends;       /* by station: the end of its last task of the current level */
    Duration *fitter_loads; /* by station */
    int *assignment_picks;
    bool *barred;  /* by task: left out, because its fitting finds no room */
    int64_t *keys; /* by task, for whoever needs them between two calls */
    TaskIx *spare;
    RunEnd *run_ends; /* room to read a work list in */
    int64_t effort;   /* a count of elementary steps, for the caller to take */
} Decoder;

Decoder decoder_new(Host *host, const Problem *problem);

/* Places the levels before `end`, each task as early as it can be, and completes the choices. */
void decode_levels(Decoder *decoder, ShopPlan *plan, Style style, Level end);

/* The times of a plan that was decoded before. */
typedef struct Checkpoint {
    Slot *slots;
    TaskIx *firsts; /* by station: its first task, or NONE */
    int *ranks;     /* by task: where it was in the order */
} Checkpoint;

/* The same where order and choices are the checkpoint's up to `from`. Those tasks stay. */
void decode_rest(Decoder *decoder, ShopPlan *plan, Style style, const Checkpoint *checkpoint,
                 int from);

/* Puts the order into that of the decoded starts, so that FILL_NONE gives those times again. */
void order_by_start(Decoder *decoder, ShopPlan *plan);

/* The order of least keys that the levels and links allow. Raises keys as the links demand. */
void order_by_keys(Decoder *decoder, ShopPlan *plan, int64_t *keys);

/* NONE, for a task that an operation does not have, counts as placed. */
static inline bool is_placed(const Decoder *decoder, TaskIx t)
{
    return t == NONE || decoder->slots[t].start < NEVER;
}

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

static inline void slot_place(Slot *slot, const Station *station, Work start, Duration duration)
{
    slot->work = start;
    slot->start = calendar_start(station->calendar, start);
    slot->end = calendar_end(station->calendar, start, duration);
}

#endif
