/* Which steps send pieces ahead to the next. */
#ifndef DFJSP_CORE_SENDERS_H
#define DFJSP_CORE_SENDERS_H

#include "core/prepare/draft.h"

/* To operation + 1. A batch of all its pieces is the ordinary way. */
static inline bool sends_ahead(const Draft *draft, OperationIx o)
{
    const Operation *operation = &draft->shop->operations[o];

    return may_send_ahead(operation) && o + 1 < draft->shop->operation_count &&
           operation[1].job == operation->job && operation[1].step > operation->step &&
           operation->send_ahead + progress_of(operation).scrap < draft->standings[o].to_make &&
           (has_started(draft, o) || is_open(draft, machining_of(o)));
}

static inline bool receives(const Draft *draft, OperationIx o)
{
    return o > 0 && sends_ahead(draft, o - 1);
}

#endif
