/* What a plan means: the times and the score with which it would be stored. */
#ifndef DFJSP_CORE_EVALUATE_H
#define DFJSP_CORE_EVALUATE_H

#include "core/timing/scoring.h"

/* Leaves the times in the decoder, postponed as the plan says. */
void evaluate(Decoder *decoder, ShopPlan *plan);

#endif
