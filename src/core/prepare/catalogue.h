/*
 * Which needs apply to an operation on a machine, and whether they can ever be met. Equal needs on
 * equal calendars are listed once, so that this is found out once.
 */
#ifndef DFJSP_CORE_CATALOGUE_H
#define DFJSP_CORE_CATALOGUE_H

#include "core/model/station.h"
#include "core/prepare/supplies.h"
#include "core/staffing/roster.h"

typedef struct Catalogue {
    Host *host;
    const Shop *shop;
    const Station *stations;
    Supplies supplies;
    Trade *trades;
    Spans *presences;      /* by skill, once they have been asked for */
    Roster blank;          /* on which nothing is ever taken */
    Roster begun;          /* with the work that has begun */
    bool outran_calendars; /* what lacks might be there after the written-out calendars */

    const Needs **needs; /* by NeedsIx. The first is NULL */
    const Calendar **calendars;
    NeedsIx *table; /* hashed, twice as long as those two */
    int count;
    int capacity;
    Need *sums;  /* room to add needs up in */
    int *places; /* by skill: where it is among the sums, or NONE */
} Catalogue;

Catalogue *catalogue_new(Host *host, const Shop *shop, const Calendar *const *calendars,
                         const Station *stations);

/* `machine` may be NONE. It may move `needs`. */
NeedsIx catalogue_find(Catalogue *catalogue, OperationIx operation, MachineIx machine);

/* The same needs without one skill, or NULL if it was the only one. */
const Needs *catalogue_without(Catalogue *catalogue, const Needs *needs, SkillIx skill,
                               const Calendar *calendar);

#endif
