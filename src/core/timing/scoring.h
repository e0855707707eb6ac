/* The objectives of decoded times. */
#ifndef DFJSP_CORE_SCORING_H
#define DFJSP_CORE_SCORING_H

#include "core/timing/decoder.h"

/* Scores the times that the decoder holds. */
void score_slots(Decoder *decoder, ShopPlan *plan);

/* How many operations those times reshuffle. */
int count_reshuffled(Decoder *decoder, const ShopPlan *plan);

#endif
