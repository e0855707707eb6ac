/* The validator's view of one station: what a plan puts on it, and whether that fits. */
#ifndef DFJSP_TEST_AGENDA_H
#define DFJSP_TEST_AGENDA_H

#include "shops.h"
#include "tap.h"

/* A machining or a fitting on one station. */
typedef struct Entry {
    OperationIx operation;
    FamilyIx family;
    Time begin; /* of its setup */
    Time start;
    Time end;
    bool fitting;
    bool taken;
    Duration own_setup;
    Duration setup; /* the time worked on it, or NONE where only the bookings tell */
} Entry;

/* What the plan decides on one station, and the state in which the facts leave it. */
typedef struct Agenda {
    MachineIx machine;
    Entry *entries;
    int count;
    Time free;
    FamilyIx family;
    OperationIx left_set_up; /* the paused work that was there last, or NONE */
} Agenda;

/* Whether the plan decides on the operation's fitting, or finds it begun. */
bool plans_fitting(const Operation *operation, const Row *row);

/* Whether work at `time` left its machine after `other`, or with it and began no sooner. */
bool is_later_work(Span time, Span other);

Agenda agenda_of(Host *host, const Shop *shop, const Row *rows, MachineIx m);
Fault check_agenda(const Shop *shop, Agenda agenda);

#endif
