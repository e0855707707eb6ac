/* From a problem to a set of plans. */
#ifndef DFJSP_CORE_SEARCH_H
#define DFJSP_CORE_SEARCH_H

#include "core/search/construct/seeds.h"
#include "core/search/runtime/shared.h"

/* Makes a first plan, in `first->plan`: the previous one, repaired. */
Search *search_begin(Host *host, Problem *problem);

/* Whether the first plan comes too near the end of the written-out calendars, at `horizon`. */
bool search_needs_longer_calendars(const Search *search, Time horizon);

/*
 * For a problem that the previous plan's run has searched already. If the first plan is that plan
 * too, then nothing has happened, and a luckier search is no reason to change the next days' lists.
 */
void search_keep_still(Search *search);

/* In place of a search: puts the first plan into the archive. */
void search_settle(Search *search, Algorithm algorithm);

/* Then adds plans that keep as near to the guide as they can. */
void search_follow(Search *search, const Guide *guide);

void search_run(Search *search, const Effort *effort);

#endif
