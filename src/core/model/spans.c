#include "core/model/spans.h"

#include "core/base/sort.h"

Spans spans_union(Host *host, Spans a, Spans b)
{
    int count = a.count + b.count;

    if (count == 0)
        return a;
    int64_t *starts = NEW_UNSET(host, int64_t, count);
    for (int i = 0; i < count; i++)
        starts[i] = i < a.count ? a.spans[i].from : b.spans[i - a.count].from;
    const int32_t *order = sorted_indices(host, count, starts);

    Spans set = {NEW_UNSET(host, Span, count), 0};
    for (int i = 0; i < count; i++) {
        Span span = order[i] < a.count ? a.spans[order[i]] : b.spans[order[i] - a.count];

        if (span.from >= span.to)
            continue;
        if (set.count > 0 && span.from <= set.spans[set.count - 1].to)
            set.spans[set.count - 1].to = max64(set.spans[set.count - 1].to, span.to);
        else
            set.spans[set.count++] = span;
    }
    return set;
}

Spans spans_minus(Host *host, Spans set, Spans holes)
{
    Spans rest = {NEW_UNSET(host, Span, set.count + holes.count), 0};

    for (int i = 0; i < set.count; i++) {
        Span span = set.spans[i];

        for (int h = spans_after(holes, span.from);
             h < holes.count && holes.spans[h].from < span.to; h++) {
            if (holes.spans[h].from > span.from)
                rest.spans[rest.count++] = (Span){span.from, holes.spans[h].from};
            span.from = holes.spans[h].to;
        }
        if (span.from < span.to)
            rest.spans[rest.count++] = span;
    }
    return rest;
}

Spans spans_common(Host *host, Spans a, Spans b)
{
    return spans_minus(host, a, spans_minus(host, a, b));
}
