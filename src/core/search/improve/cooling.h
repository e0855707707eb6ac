/* Simulated annealing's rule for accepting a worse plan, for any goal. */
#ifndef DFJSP_CORE_COOLING_H
#define DFJSP_CORE_COOLING_H

#include "core/search/runtime/worker.h"

typedef struct Cooling {
    Goal goal;   /* with small weights in place of the rule for ties */
    double unit; /* about what a move of one task gains or loses */
    double hot;  /* in units */
    double cold;
    double reassignment; /* the price of a changed station, as a tie-break */
} Cooling;

/* `score` is that of the plan to start from. */
Cooling cooling_for(const Worker *worker, const Goal *goal, const Score *score, double hot,
                    double cold);

double cooling_energy(const Cooling *cooling, const Score *score);

/* At `fraction` of the way from hot to cold. */
double cooling_temperature(const Cooling *cooling, double fraction);

/* How much more energy the next move may have. */
double cooling_allowance(double temperature, Random *random);

#endif
