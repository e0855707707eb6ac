/* Sorts of indices by key. */
#ifndef DFJSP_CORE_SORT_H
#define DFJSP_CORE_SORT_H

#include "core/base/host.h"

/* Stable, and in linear time. `spare` has room for `count` indices. */
void sort_by_key(int32_t *indices, int count, const int64_t *keys, int32_t *spare);

/* By key, and then by index. */
static inline bool sorts_before(const int64_t *keys, int32_t a, int32_t b)
{
    return keys[a] < keys[b] || (keys[a] == keys[b] && a < b);
}

/* Into that order. It is quickest where they are nearly in it. */
void sort_again(int32_t *indices, int count, const int64_t *keys, int32_t *spare);

/* The indices from 0 to count - 1, by key. */
int32_t *sorted_indices(Host *host, int count, const int64_t *keys);

#endif
