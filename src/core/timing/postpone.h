/*
 * The timing pass. It keeps every sequence and moves normal work later, towards its previous start
 * or its due date, and no further than the objective gains.
 */
#ifndef DFJSP_CORE_POSTPONE_H
#define DFJSP_CORE_POSTPONE_H

#include "core/timing/decoder.h"

#define MOST_POSTPONINGS 7

/* The ways of postponing that the policy allows and that could gain, after none at all. */
int list_postponings(const Problem *problem, Postponing *postponings);

/* The decoder must hold the plan's times from FILL_NONE. */
void postpone(Decoder *decoder, const ShopPlan *plan);

#endif
