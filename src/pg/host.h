/* The backend as the core's host: its memory, its interrupts, and word of a run's progress. */
#ifndef DFJSP_PG_HOST_H
#define DFJSP_PG_HOST_H

#include "core/search/search.h"

typedef struct Backend {
    Host host;
    MemoryContext memory; /* all that the run holds, counted against dfjsp.max_memory */
    MemoryContext arena;  /* the part of it that allocations go to now */
    int allocations;
    double began; /* by clock_seconds() */
    const char *phase;
    Search *search; /* while it runs */
    Team **team;    /* where its threads are, while they may be running */
    double next_title;
    double next_notice;
} Backend;

/* Calls `work` with a backend, connected to SPI. However it ends, no thread or memory is left. */
void with_backend(void (*work)(Backend *backend, void *argument), void *argument);

/* Sends allocations to a new arena from now on, and returns it. */
MemoryContext backend_new_arena(Backend *backend);

void backend_enter_phase(Backend *backend, const char *phase);

#endif
