/* Working time and setups by looking at every row: slow, and sharing nothing with the solver. */
#ifndef DFJSP_TEST_WORKTIME_H
#define DFJSP_TEST_WORKTIME_H

#include "core/model/shop.h"

bool spans_hold(Spans spans, Time time);

/* Whether the second that begins at `time` is worked. */
bool is_working(const Shop *shop, MachineIx m, Time time);

Duration working_time(const Shop *shop, MachineIx m, Time from, Time to);

/* The first working instant with `work` seconds worked since `from`, or FOREVER. */
Time working_instant(const Shop *shop, MachineIx m, Time from, Duration work);

/* A breakdown that takes working time between the two instants, or NULL. */
const Span *breakdown_within(const Shop *shop, MachineIx m, Time from, Time to);

/* Whether it will always work again. */
bool is_lasting(const Shop *shop, MachineIx m);

/* Whether an operator or a tool is there for all of the time. */
bool is_there(const Shop *shop, ResourceIx r, Span time);

Duration setup_between(const Machine *machine, FamilyIx from, FamilyIx to);

#endif
