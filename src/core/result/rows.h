/* Between the search's plans and the rows that are stored. */
#ifndef DFJSP_CORE_ROWS_H
#define DFJSP_CORE_ROWS_H

#include "core/result/layout.h"
#include "core/search/construct/seeds.h"

/* The decoder must hold the plan's times. The bookings last only until it decodes again. */
void lay_out_plan(const Situation *situation, Decoder *decoder, const ShopPlan *plan,
                  Layout *layout);

/* It does not read the bookings. */
Guide guide_of_layout(Host *host, const Situation *situation, const Layout *layout);

/* The end of a job's last operation, or NO_TIME unless all of it is planned. */
Time job_end(const Shop *shop, const Row *rows, JobIx job);

#endif
