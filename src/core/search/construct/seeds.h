/* First plans: the previous one repaired, and dispatch rules. */
#ifndef DFJSP_CORE_SEEDS_H
#define DFJSP_CORE_SEEDS_H

#include "core/search/graph/routes.h"
#include "core/timing/order.h"

/* What a task's key is the sum of. The least key goes first. */
typedef struct Rule {
    bool by_due_date;
    double size;  /* times the work of its assembly */
    double reach; /* times its tail, taken off */
    double haste; /* times its own duration */
} Rule;

void rule_keys(const Problem *problem, const Routes *routes, Rule rule, int64_t *keys);

/* Decodes the order of `keys` with the plan's choices, then sorts the plan by its starts. */
void build_from_keys(Decoder *decoder, ShopPlan *plan, int64_t *keys, Style style);

void seed_by_rule(Decoder *decoder, const Routes *routes, ShopPlan *plan, Rule rule,
                  double time_price);

/* A plan to keep near to. */
typedef struct Guide {
    Time *starts;      /* by task, or NO_TIME */
    OptionIx *options; /* or NONE */
    int64_t *turns;    /* where there are needs, the keys of its order. Else NULL */
} Guide;

Guide guide_of_previous(Host *host, const Problem *problem);

/*
 * Adds the keys of the starts to `turns` (see Turns). The shop may have changed since they were
 * stored, so wherever they go against a route or a station's order, that wins.
 */
void guide_settle_turns(Host *host, const Problem *problem, Guide *guide);

/*
 * Keeps the guide's machines and order as far as they still hold, and fits in the rest: by due
 * date, and jobs just taken off hold last, whatever theirs. A promise rests on this plan.
 */
void seed_by_guide(Decoder *decoder, const Routes *routes, ShopPlan *plan, const Guide *guide,
                   Filling filling, bool mend_pins);

#endif
