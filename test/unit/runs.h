/* Drives the core as the extension does, and plays the shop floor between two runs. */
#ifndef DFJSP_TEST_RUNS_H
#define DFJSP_TEST_RUNS_H

#include "core/result/layout.h"
#include "core/search/search.h"
#include "shops.h"
#include "tap.h"

typedef struct Outcome {
    const Case *given;
    Situation *situation;
    Search *search;
    const ShopPlan **plans; /* the selected one first */
    int plan_count;
} Outcome;

/* Small, and bounded by generations alone. */
Effort small_effort(Algorithm algorithm, int seed);

/* Without an effort there is no search, only the repair of the previous plan. */
Outcome run_case(Host *host, const Case *given, const Effort *effort);

/* The same, for a caller that may leave by long jump and must then find the search's team. */
void run_case_into(Host *host, const Case *given, const Effort *effort, Outcome *outcome);

/* With bookings that last. */
Layout lay_out_whole(Host *host, const Outcome *outcome, const ShopPlan *plan);
Row *lay_out(Host *host, const Outcome *outcome, const ShopPlan *plan);

/* Every plan is valid, scored rightly, within the bounds, and dominated by no other. */
Fault validate_outcome(Host *host, const Case *given, const Outcome *outcome);

/* Makes the selected plan the shop's previous one. */
void apply_outcome(Host *host, Case *given, const Outcome *outcome);

/* Moves now on. Most of the work that was due meanwhile is reported, some of it late. */
void let_time_pass(Host *host, Dice *dice, Case *given);

/* A case that has been planned and worked on a few times, or never. */
Case *draw_live_case(Host *host, Dice *dice, unsigned allowed, int most_jobs, int most_steps);

/* The same, with a reason that takes a search. */
Case *draw_search_case(Host *host, Dice *dice, unsigned allowed, int most_jobs, int most_steps);

#endif
