#include "core/model/work_list.h"

void list_insert(ListReading *list, RunEnd entry)
{
    RunEnd *ends = list->ends;
    int low = 0, high = list->count;

    while (low < high) {
        int middle = (low + high) / 2;

        if (ends[middle].place <= entry.place)
            low = middle + 1;
        else
            high = middle;
    }
    entry.worth += low > 0 ? ends[low - 1].worth : 0;

    /* Runs that end further on and are worth no more can never be the best again. */
    while (high < list->count && ends[high].worth <= entry.worth)
        high++;
    if (high != low + 1)
        memmove(&ends[low + 1], &ends[high], sizeof *ends * (size_t)(list->count - high));
    list->count += low + 1 - high;
    ends[low] = entry;
}
