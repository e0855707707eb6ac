/* A plan, as the decisions from which its times follow. */
#ifndef DFJSP_CORE_PLAN_H
#define DFJSP_CORE_PLAN_H

#include "core/model/cost.h"

/* What normal work is postponed for. */
typedef enum PostponeFor {
    POSTPONE_NOTHING,
    POSTPONE_TO_PREVIOUS_START,
    POSTPONE_TO_DUE_DATE
} PostponeFor;

typedef struct Postponing {
    PostponeFor aim;
    bool may_be_late; /* postponing may make jobs late */
    Time finish;      /* how far it may move the plan's finish */
} Postponing;

#define NO_POSTPONING ((Postponing){.aim = POSTPONE_NOTHING})

typedef struct ShopPlan {
    /* Level by level, each task after those it waits for. Stations take them in this order. */
    TaskIx *order;
    OptionIx *choice; /* by task */
    Postponing postponing;
    Score score;
} ShopPlan;

static inline ShopPlan plan_new(Host *host, const Problem *problem)
{
    TaskIx *room = NEW_UNSET(host, int32_t, 2 * problem->task_count);

    return (ShopPlan){.order = room, .choice = room + problem->task_count};
}

static inline MachineIx plan_station(const Problem *problem, const ShopPlan *plan, TaskIx t)
{
    return problem->options[plan->choice[t]].station;
}

static inline void plan_copy(const Problem *problem, ShopPlan *to, const ShopPlan *from)
{
    COPY(to->order, from->order, problem->task_count);
    COPY(to->choice, from->choice, problem->task_count);
    to->postponing = from->postponing;
    to->score = from->score;
}

static inline void plan_swap(ShopPlan *a, ShopPlan *b)
{
    ShopPlan kept = *a;

    *a = *b;
    *b = kept;
}

#endif
