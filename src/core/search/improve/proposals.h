/*
 * The annealer's moves, drawn at random. Most are on a critical path, and most that would push a
 * task past its latest start are dropped here, before the graph is touched.
 */
#ifndef DFJSP_CORE_PROPOSALS_H
#define DFJSP_CORE_PROPOSALS_H

#include "core/search/improve/trial.h"

typedef struct Proposer {
    const Graph *graph;
    Random *random;
    TaskIx *path; /* from its end back */
    int path_length;

    /* The last proposal is not to be judged by slack: it may gain one job more than it costs
     * another. */
    bool in_full;
} Proposer;

/* The move that takes a task back to its place in the lists. False if it has none, or is there. */
bool propose_home(const Graph *graph, TaskIx t, Move *move);

/* Makes the moves of one trial. Returns false if there is nothing to judge. */
bool propose(Proposer *proposer, Trials *trials);

#endif
