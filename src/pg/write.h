/*
 * Applying a plan while the shop floor goes on reporting.
 *
 * One applying run at a time holds the run lock. Row locks are only ever taken without waiting, so
 * a run that holds some cannot be part of a deadlock. If a row that it needs stays busy, the run
 * lets go of every lock, waits for that row, and begins again from what the tables then say.
 */
#ifndef DFJSP_PG_WRITE_H
#define DFJSP_PG_WRITE_H

#include "core/result/layout.h"
#include "pg/load.h"

/* What is to be written. `read_again` brings the three up to date with the tables. */
typedef struct Proposal {
    const Loaded *loaded;
    const Situation *situation;
    const Layout *layout;
    void (*read_again)(struct Proposal *proposal);
} Proposal;

/* Locks the rows that the proposal changes, and writes them. The run lock must be held. */
void write_proposal(Proposal *proposal, bool wait);

/* Marks a plan, or a run's selected plan, as the applied one. */
void record_application(const Loaded *loaded, int64 plan_id);

/* Refuses `function` on a standby, and in a transaction that is read-only. */
void require_writable(const char *function);

#endif
