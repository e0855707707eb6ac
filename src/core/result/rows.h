/* Between the search's plans and the rows that are stored. */
#ifndef DFJSP_CORE_ROWS_H
#define DFJSP_CORE_ROWS_H

#include "core/prepare/situation.h"
#include "core/search/construct/seeds.h"

/* A row for each operation of the shop. The decoder must hold the plan's times. */
void rows_of_plan(const Situation *situation, const Decoder *decoder, const ShopPlan *plan,
                  Row *rows);

Guide guide_of_rows(Host *host, const Situation *situation, const Row *rows);

/* The end of a job's last operation, or NO_TIME unless all of it is planned. */
Time job_end(const Shop *shop, const Row *rows, JobIx job);

#endif
