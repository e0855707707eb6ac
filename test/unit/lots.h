/* Pieces, pauses and overlap by the manual's rules, sharing nothing with the solver. */
#ifndef DFJSP_TEST_LOTS_H
#define DFJSP_TEST_LOTS_H

#include "core/model/shop.h"

bool is_set_aside(const Operation *operation);

/* Of open work on that machine, or NONE where it is not listed. */
Duration machining_left(const Shop *shop, OperationIx o, MachineIx m);

/* As far as they still count. */
MachineIx pinned_machine_of(const Shop *shop, OperationIx o);
Time pinned_start_of(const Operation *operation);

/* The machine that paused work has to go on at, or NONE. */
MachineIx machine_to_keep(const Shop *shop, OperationIx o);

/* Whether it sends pieces ahead to operation o + 1. */
bool is_sender(const Shop *shop, const Row *rows, OperationIx o);

/*
 * The earliest start of a planned receiver on its machine. It is exact behind a planned sender
 * where no work needs operators, and else no later than the truth.
 */
Time earliest_receiving(const Shop *shop, const Row *rows, OperationIx receiver);

#endif
