/* A plan, as the decisions from which its times follow. */
#ifndef DFJSP_CORE_PLAN_H
#define DFJSP_CORE_PLAN_H

#include "core/model/score.h"

/* What normal work is held back for. */
typedef enum HoldFor {
    HOLD_NOTHING,
    HOLD_PREVIOUS_START,
    HOLD_DUE_DATE
} HoldFor;

typedef struct Hold {
    HoldFor aim;
    bool may_be_late; /* holding back may make jobs late */
    Time finish;      /* how far it may move the plan's finish */
} Hold;

#define NO_HOLD ((Hold){.aim = HOLD_NOTHING})

typedef struct ShopPlan {
    /* Level by level, each task after those it waits for. Resources take them in this order. */
    TaskIx *order;
    OptionIx *choice; /* by task */
    Hold hold;
    Score score;
} ShopPlan;

static inline ShopPlan plan_new(Host *host, const Problem *problem)
{
    TaskIx *room = NEW_UNSET(host, int32_t, 2 * problem->task_count);

    return (ShopPlan){.order = room, .choice = room + problem->task_count};
}

static inline MachineIx plan_resource(const Problem *problem, const ShopPlan *plan, TaskIx t)
{
    return problem->options[plan->choice[t]].resource;
}

static inline void plan_copy(const Problem *problem, ShopPlan *to, const ShopPlan *from)
{
    COPY(to->order, from->order, problem->task_count);
    COPY(to->choice, from->choice, problem->task_count);
    to->hold = from->hold;
    to->score = from->score;
}

static inline void plan_swap(ShopPlan *a, ShopPlan *b)
{
    ShopPlan kept = *a;

    *a = *b;
    *b = kept;
}

#endif
