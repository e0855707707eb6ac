/*
 * What a free machine takes in a play: the work with the first turn among what is there. As with
 * dfjsp_next(), that must not run into a pin, or make pressing work late that is about to come.
 */
#ifndef DFJSP_CORE_PICKING_H
#define DFJSP_CORE_PICKING_H

#include "core/forecast/floor.h"

/* Without a ticket, `start` is when to look again, or FOREVER. */
typedef struct Pick {
    Ticket *ticket;
    OptionIx choice;
    Work start;
    Duration setup;
    double price;
} Pick;

/* For a station that is free and at work at `time`. */
Pick pick_work(Play *play, MachineIx r, Time time);

#endif
