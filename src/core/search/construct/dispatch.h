/*
 * Dispatching: the shop is played forward in time, and a free station takes the waiting task with
 * the least key. No station idles while work waits, which on large shops is worth more than any
 * order that the decoder could be given.
 */
#ifndef DFJSP_CORE_DISPATCH_H
#define DFJSP_CORE_DISPATCH_H

#include "core/base/heap.h"
#include "core/timing/decoder.h"

typedef struct Backlog {
    Heap queue;
    Work free;
    Duration work;
    bool called; /* an event will come for it */
} Backlog;

typedef struct Dispatcher {
    Decoder *decoder;
    Backlog *backlogs;
    Heap events; /* a task that becomes ready, or past the tasks, a station that becomes free */
    int *waits;  /* by task: how many of those before it have not started */
} Dispatcher;

Dispatcher dispatcher_new(Host *host, Decoder *decoder);

/* Setups, stops and classes are left to the decoder, which the resulting plan has been through. */
void dispatch(Dispatcher *dispatcher, ShopPlan *plan, const int64_t *keys);

#endif
