/*
 * The shop as a forecast plays it. Running work is open again, since its end is not known either.
 * And the newest orders are there a second time, untouched, as patterns of those still to come.
 */
#ifndef DFJSP_CORE_OUTLOOK_SHOP_H
#define DFJSP_CORE_OUTLOOK_SHOP_H

#include "core/forecast/experience.h"
#include "core/prepare/situation.h"

typedef struct OutlookShop {
    Shop shop;     /* the real jobs and operations keep their indices */
    int *patterns; /* by job: the pattern that it is of, or NONE. Their times count from 0 */
    int pattern_count;
    bool *is_running; /* by operation */
} OutlookShop;

OutlookShop outlook_shop(Host *host, const Situation *situation, const Experience *experience);

/* As if a plan with these rows had been applied: to all work, or to that which had no place yet. */
const Situation *situation_with_rows(Host *host, const Situation *situation, const Row *rows,
                                     bool for_all);

#endif
