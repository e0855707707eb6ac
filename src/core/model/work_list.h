/*
 * Which work keeps its order in a machine's list. An operation is reshuffled if it has left its
 * previous machine, or is outside the longest run of that machine's previous list that is still in
 * order. For the price, "longest" is "dearest".
 */
#ifndef DFJSP_CORE_WORK_LIST_H
#define DFJSP_CORE_WORK_LIST_H

#include "core/model/problem.h"

/* The best run so far that ends at a place of the previous list. */
typedef struct RunEnd {
    int place;
    double worth;
} RunEnd;

/* A list that is read from its head. The caller provides room for `ends`, one for each task. */
typedef struct ListReading {
    RunEnd *ends; /* rising in place and in worth */
    int count;
    double total;
} ListReading;

void list_insert(ListReading *list, RunEnd entry);

/* Takes the next task, by its place in the previous list. */
static inline void list_read(ListReading *list, int place, double worth)
{
    RunEnd last = list->count > 0 ? list->ends[list->count - 1] : (RunEnd){NONE, 0};

    list->total += worth;
    if (place <= last.place)
        list_insert(list, (RunEnd){place, worth});
    else
        list->ends[list->count++] = (RunEnd){place, last.worth + worth};
}

/* The worth of the tasks that are outside the best run. */
static inline double list_loss(const ListReading *list)
{
    return list->count > 0 ? list->total - list->ends[list->count - 1].worth : 0;
}

/* Whether the task has a place in the previous list of the machine that it is on. */
static inline bool is_on_its_list(const Task *task, OptionIx choice)
{
    return task->list_place != NONE && choice == task->previous_option;
}

#endif
