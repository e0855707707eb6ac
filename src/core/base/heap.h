/* A binary heap that yields the least key first. The caller provides the room. */
#ifndef DFJSP_CORE_HEAP_H
#define DFJSP_CORE_HEAP_H

#include "core/base/types.h"

typedef struct HeapEntry {
    int64_t key;
    int32_t index;
} HeapEntry;

typedef struct Heap {
    HeapEntry *entries;
    int count;
} Heap;

static inline void heap_push(Heap *heap, int64_t key, int32_t index)
{
    int at = heap->count++;

    for (; at > 0 && heap->entries[(at - 1) / 2].key > key; at = (at - 1) / 2)
        heap->entries[at] = heap->entries[(at - 1) / 2];
    heap->entries[at] = (HeapEntry){key, index};
}

/* Puts `entry` at `at` or below it. */
static inline void heap_sink(Heap *heap, int at, HeapEntry entry)
{
    for (int child = 2 * at + 1; child < heap->count; child = 2 * at + 1) {
        child += child + 1 < heap->count && heap->entries[child + 1].key < heap->entries[child].key;
        if (heap->entries[child].key >= entry.key)
            break;
        heap->entries[at] = heap->entries[child];
        at = child;
    }
    heap->entries[at] = entry;
}

static inline HeapEntry heap_pop(Heap *heap)
{
    HeapEntry least = heap->entries[0];

    heap->count--;
    heap_sink(heap, 0, heap->entries[heap->count]);
    return least;
}

static inline void heap_remove(Heap *heap, int at)
{
    HeapEntry last = heap->entries[--heap->count];

    for (; at > 0 && heap->entries[(at - 1) / 2].key > last.key; at = (at - 1) / 2)
        heap->entries[at] = heap->entries[(at - 1) / 2];
    heap_sink(heap, at, last);
}

#endif
