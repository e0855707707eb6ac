#include "core/base/sort.h"

#define FEW 64
#define DIGIT_BITS 8
#define DIGITS (1 << DIGIT_BITS)

static void sort_by_insertion(int32_t *indices, int count, const int64_t *keys)
{
    for (int i = 1; i < count; i++) {
        int32_t index = indices[i];
        int at = i;

        for (; at > 0 && keys[indices[at - 1]] > keys[index]; at--)
            indices[at] = indices[at - 1];
        indices[at] = index;
    }
}

static int digit_of(int64_t key, int64_t least, int shift)
{
    return (int)(((uint64_t)key - (uint64_t)least) >> shift & (DIGITS - 1));
}

void sort_by_key(int32_t *indices, int count, const int64_t *keys, int32_t *spare)
{
    if (count <= FEW) {
        sort_by_insertion(indices, count, keys);
        return;
    }

    int64_t least = keys[indices[0]];
    for (int i = 1; i < count; i++)
        least = min64(least, keys[indices[i]]);
    uint64_t used_bits = 0;
    for (int i = 0; i < count; i++)
        used_bits |= (uint64_t)keys[indices[i]] - (uint64_t)least;

    int32_t *from = indices, *to = spare;
    for (int shift = 0; shift < 64; shift += DIGIT_BITS) {
        if ((used_bits >> shift & (DIGITS - 1)) == 0)
            continue;
        int next[DIGITS + 1] = {0};
        for (int i = 0; i < count; i++)
            next[digit_of(keys[from[i]], least, shift) + 1]++;
        for (int digit = 0; digit < DIGITS; digit++)
            next[digit + 1] += next[digit];
        for (int i = 0; i < count; i++)
            to[next[digit_of(keys[from[i]], least, shift)]++] = from[i];
        int32_t *sorted = to;
        to = from;
        from = sorted;
    }
    if (from != indices)
        COPY(indices, from, count);
}

void sort_again(int32_t *indices, int count, const int64_t *keys, int32_t *spare)
{
    if (count <= FEW) {
        for (int i = 1; i < count; i++) {
            int32_t index = indices[i];
            int at = i;

            for (; at > 0 && sorts_before(keys, index, indices[at - 1]); at--)
                indices[at] = indices[at - 1];
            indices[at] = index;
        }
        return;
    }
    int half = count / 2, from = half;

    sort_again(indices, half, keys, spare);
    sort_again(indices + half, count - half, keys, spare);
    while (from > 0 && sorts_before(keys, indices[half], indices[from - 1]))
        from--;
    COPY(spare, indices + from, half - from);
    for (int left = 0, right = half, to = from; left < half - from; to++) {
        bool takes_right = right < count && sorts_before(keys, indices[right], spare[left]);

        indices[to] = takes_right ? indices[right++] : spare[left++];
    }
}

int32_t *sorted_indices(Host *host, int count, const int64_t *keys)
{
    int32_t *indices = NEW_UNSET(host, int32_t, 2 * count);

    for (int i = 0; i < count; i++)
        indices[i] = i;
    sort_by_key(indices, count, keys, indices + count);
    host->poll(host);
    return indices;
}
