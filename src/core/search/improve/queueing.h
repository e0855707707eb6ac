/*
 * What the graph knows of operators and tools. It books none. Work with needs waits there as long
 * as such work does on average in the decoded plan, and the decoder has the last word. That is
 * coarse, but a move is far quicker, and what it gains does not rest on one lucky order of the
 * setter's day.
 */
#ifndef DFJSP_CORE_QUEUEING_H
#define DFJSP_CORE_QUEUEING_H

#include "core/search/runtime/worker.h"

/* Those of the worker's plan, which also gets its score. */
Waits measure_waits(Worker *worker);

/*
 * Tries the graph's sequences with some orders in which their work gets its operators and tools.
 * One that beats the worker's plan takes its place. The graph's tails must be right, and it stays
 * usable.
 */
void submit_with_needs(Worker *worker, ShopPlan *draft, const Goal *goal);

#endif
