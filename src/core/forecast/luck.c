#include "core/forecast/luck.h"

#include <math.h>

#include "core/base/tuning.h"

#define FULL_TURN 6.283185307179586

/* Running work that outlasts this many draws is so far over that its finish is near, or lost. */
#define MOST_DRAWS 12

static double exponential(Random *random)
{
    return -log(1 - random_fraction(random));
}

/* After Box and Muller. */
static double normal(Random *random)
{
    double radius = sqrt(2 * exponential(random));

    return radius * cos(FULL_TURN * random_fraction(random));
}

/* A count of n arrivals is off by its root. */
Luck luck_new(const Script *script, int seed, int number)
{
    Luck luck = {script->experience, random_stream(seed, number), 0, script->order_rate};
    double doubt = 1 / sqrt(max_int(script->experience->arrivals, 4));

    luck.error = normal(&luck.random);
    luck.order_rate *= exp(doubt * (normal(&luck.random) - doubt / 2));
    return luck;
}

Duration real_time(Luck *luck, MachineIx machine, Duration estimate)
{
    const Habit *habit = &luck->experience->habits[machine];
    double ratio = habit->ratio * exp(habit->doubt * luck->error +
                                      habit->spread * (normal(&luck->random) - habit->spread / 2));

    return (Duration)fmin(ceil(ratio * (double)estimate), LONGEST_MACHINING);
}

Duration real_time_left(Luck *luck, MachineIx machine, const Role *role, Duration left)
{
    if (role->worked == 0)
        return real_time(luck, machine, left);
    for (int i = 0; i < MOST_DRAWS; i++) {
        Duration whole = real_time(luck, machine, role->whole);

        if (whole > role->worked)
            return whole - role->worked;
    }
    return (Duration)(luck->experience->habits[machine].spread / 2 * (double)role->whole *
                      exponential(&luck->random));
}

static Time after_wait(Random *random, Time time, double rate)
{
    double wait = rate > 0 ? exponential(random) / rate : INFINITY;

    return wait < (double)NEVER ? time + 1 + (Duration)wait : FOREVER;
}

Span next_breakdown(Luck *luck, MachineIx machine, Time time)
{
    const Experience *experience = luck->experience;
    Time from = after_wait(&luck->random, time, experience->habits[machine].breakdowns);
    int drawn = random_below(&luck->random, experience->repair_count + 1);

    return (Span){from, from + (drawn < experience->repair_count ? experience->repairs[drawn]
                                                                 : USUAL_REPAIR)};
}

Time next_order(Luck *luck, Time time)
{
    return after_wait(&luck->random, time, luck->order_rate);
}
