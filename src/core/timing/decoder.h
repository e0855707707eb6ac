/* Gives a plan its times. Every algorithm goes through here, and so does every stored plan. */
#ifndef DFJSP_CORE_DECODER_H
#define DFJSP_CORE_DECODER_H

#include "core/model/plan.h"
#include "core/model/work_list.h"
#include "core/timing/staff.h"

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
    Staff staff; /* only where the problem has needs */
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
    Phases *phases; /* by task, where there are needs */
    Booking *log;   /* that their entries are in */
    int *ranks;     /* by task: where it was in the order */
} Checkpoint;

/* The decoder's room for bookings must be fixed. */
Checkpoint checkpoint_new(Host *host, const Decoder *decoder);

/* Keeps the decoder's times. The ranks are the caller's to set. */
void checkpoint_take(Checkpoint *checkpoint, const Decoder *decoder, const ShopPlan *plan);

/* As decode_levels(), where order and choices are the checkpoint's up to `from`. Those tasks stay.
 */
void decode_rest(Decoder *decoder, ShopPlan *plan, Style style, const Checkpoint *checkpoint,
                 int from);

/*
 * Whether a task takes its turn on the station. One with lower levels still to come takes the
 * earliest gap whatever the order says: lower work would fill that gap while it waited. With
 * changes of family the order decides, since they depend on it.
 */
static inline bool order_decides(const Problem *problem, OptionIx choice, bool lowest)
{
    return lowest || problem->stations[problem->options[choice].station].setups.kinds > 0;
}

/* NONE, for a task that an operation does not have, counts as placed. */
static inline bool is_placed(const Decoder *decoder, TaskIx t)
{
    return t == NONE || decoder->slots[t].start < NEVER;
}

#endif
