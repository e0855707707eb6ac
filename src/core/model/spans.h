/* Sets of time, as sorted spans that neither touch nor are empty. */
#ifndef DFJSP_CORE_SPANS_H
#define DFJSP_CORE_SPANS_H

#include "core/base/host.h"
#include "core/model/shop.h"

/* The spans given may be in any order. */
Spans spans_union(Host *host, Spans a, Spans b);

/* Both must come from spans_union(). */
Spans spans_minus(Host *host, Spans set, Spans holes);

/* So must these. */
Spans spans_common(Host *host, Spans a, Spans b);

/* The first span that ends after `time`, or the count. */
static inline int spans_after(Spans set, Time time)
{
    int low = 0, high = set.count;

    while (low < high) {
        int middle = (low + high) / 2;
        if (set.spans[middle].to > time)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

static inline bool spans_meet(Spans set, Span span)
{
    int next = spans_after(set, span.from);

    return next < set.count && set.spans[next].from < span.to;
}

#endif
