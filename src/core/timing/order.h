/* Puts a plan into an order, level by level. */
#ifndef DFJSP_CORE_ORDER_H
#define DFJSP_CORE_ORDER_H

#include "core/timing/decoder.h"

/*
 * Into the order of the decoded starts, so that FILL_NONE gives those times again. Where there are
 * needs it gives times much like them, for people and tools then go to whoever starts first.
 */
void order_by_start(Decoder *decoder, ShopPlan *plan);

/*
 * The same, but where there are needs it moves only the tasks that have gone into gaps. If none
 * has, FILL_NONE gives the very same times.
 */
void order_as_booked(Decoder *decoder, ShopPlan *plan);

/* The order of least keys that the levels and links allow. Raises keys as the links demand. */
void order_by_keys(Decoder *decoder, ShopPlan *plan, int64_t *keys);

/* Gives the tasks between two ranks keys that rise along the order, and are those of their starts.
 */
void turn_keys(Decoder *decoder, const ShopPlan *plan, int from, int to, int64_t *keys);

#endif
