/*
 * A plan as the order in which the decoder takes its tasks. Each task has a key, in half seconds,
 * and the least goes first. A draft gives some tasks other keys or stations, and is decoded only
 * from the first of them on.
 */
#ifndef DFJSP_CORE_LINEUP_H
#define DFJSP_CORE_LINEUP_H

#include "core/search/graph/routes.h"
#include "core/timing/order.h"

typedef struct Lineup {
    const Problem *problem;
    const Routes *routes;
    Decoder *decoder;
    ShopPlan plan;
    Checkpoint times; /* before any postponing */
    int64_t *keys;    /* with the level in the high bits */
    TaskIx *by_start;
    Duration *slacks; /* how far each task can slip before a job is late, or later */
    TaskIx *queued;   /* those without slack that wait for their station */
    int queued_count;

    ShopPlan *draft;
    Style style;
    int64_t *draft_keys;
    TaskIx *moved;
    bool *is_moved;
    int moved_count;
    int from; /* the first rank at which the draft differs */
} Lineup;

Lineup lineup_new(Host *host, const Routes *routes, Decoder *decoder, ShopPlan *draft);

/* Starts from a plan that has its score. */
void lineup_open(Lineup *lineup, const ShopPlan *plan);

/* Makes a draft in which the tasks have these keys and no choices. It changes the keys. */
void lineup_draft_by_keys(Lineup *lineup, int64_t *keys);

/* Takes such a draft back, unless it has been kept. */
void lineup_drop_keys(Lineup *lineup);

/* Makes a draft that is the same as the plan. */
void lineup_draft(Lineup *lineup);

/* The key that the task has in the plan, whatever the draft. */
int64_t lineup_key(const Lineup *lineup, TaskIx t);

/* What it waits for goes up with it, and what waits for it goes down. */
void lineup_move(Lineup *lineup, TaskIx t, int64_t key);

/* NONE leaves the choice to the decoder. */
void lineup_choose(Lineup *lineup, TaskIx t, OptionIx choice);

/* Puts the draft in order, and finds `from`. */
void lineup_close_draft(Lineup *lineup);

/* Gives the decoder the draft's times. */
void lineup_decode(Lineup *lineup);

/* The draft becomes the plan, with the decoder's times and its own keys. */
void lineup_keep(Lineup *lineup);

/* The same, with keys that follow from those times. */
void lineup_keep_times(Lineup *lineup);

#endif
