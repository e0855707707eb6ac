/* What chance does to one play of the shop: real times, breakdowns and new orders. */
#ifndef DFJSP_CORE_LUCK_H
#define DFJSP_CORE_LUCK_H

#include "core/base/random.h"
#include "core/forecast/script.h"

typedef struct Luck {
    const Experience *experience;
    Random random;
    double error;      /* of all the learned ratios in this play, in standard errors */
    double order_rate; /* likewise not quite the one that was learned */
} Luck;

/* The same seed and number give the same luck, on whichever thread. */
Luck luck_new(const Script *script, int seed, int number);

Duration real_time(Luck *luck, MachineIx machine, Duration estimate);

/* What is really left of running work, of which `left` is by its estimate. */
Duration real_time_left(Luck *luck, MachineIx machine, const Role *role, Duration left);

/* The first after `time`. It begins at FOREVER if there is none. */
Span next_breakdown(Luck *luck, MachineIx machine, Time time);
Time next_order(Luck *luck, Time time);

#endif
