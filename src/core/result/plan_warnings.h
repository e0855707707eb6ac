/* The warnings that depend on the plan: broken pins, and work that found no room. */
#ifndef DFJSP_CORE_PLAN_WARNINGS_H
#define DFJSP_CORE_PLAN_WARNINGS_H

#include "core/prepare/situation.h"
#include "core/timing/decoder.h"

/* Adds them to the situation's. The decoder must hold the plan's times. */
void warn_of_plan(Host *host, Situation *situation, const Decoder *decoder, const ShopPlan *plan);

#endif
