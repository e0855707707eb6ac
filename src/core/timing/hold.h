/*
 * The timing pass. It keeps every sequence and moves normal work later, towards its previous start
 * or its due date, and no further than the objective gains.
 */
#ifndef DFJSP_CORE_HOLD_H
#define DFJSP_CORE_HOLD_H

#include "core/timing/decoder.h"

#define MOST_HOLDS 7

/* The ways of holding back that the policy allows and that could gain, after not holding at all. */
int list_holds(const Problem *problem, Hold *holds);

/* The decoder must hold the plan's times from FILL_NONE. */
void hold_back(Decoder *decoder, const ShopPlan *plan);

#endif
