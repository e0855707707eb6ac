/* The tabu search's moves on a critical path, and their estimates. */
#ifndef DFJSP_CORE_NEIGHBOURHOOD_H
#define DFJSP_CORE_NEIGHBOURHOOD_H

#include "core/search/makespan/tabu.h"

#define ARC_BANS 8192

static inline int64_t *arc_ban(const Tabu *tabu, TaskIx first, TaskIx second)
{
    return &tabu->arc_bans[(((uint32_t)first * 0x9e3779b1U >> 16) + (uint32_t)second) % ARC_BANS];
}

/*
 * The most promising move that is not banned, or that promises less lateness than `record`. Failing
 * that a banned one, and failing that one whose task is NONE.
 */
Move best_move(Tabu *tabu, const Critical *path, const Critical *end, Duration record);

#endif
