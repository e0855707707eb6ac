/*
 * Places an operation's setup and machining in a free stretch of its station, with their operators
 * and tools. The machining starts as early as it can. The setup lies directly before it, or, if it
 * needs someone who is not free then, about as late before it as they are.
 */
#ifndef DFJSP_CORE_PHASES_H
#define DFJSP_CORE_PHASES_H

#include "core/model/station.h"
#include "core/staffing/roster.h"

typedef struct Request {
    const Station *station;
    const Needs *needs; /* may be NULL */
    Bookings previous;
    Duration setup;
    Duration duration;
    bool unbroken;
    Time set_up_at; /* where it goes on with a setup that ends then; else NO_TIME */
} Request;

/* Where the phases have gone. Their bookings are in the roster's log, and not taken yet. */
typedef struct Phases {
    Work begin; /* from when it keeps the station */
    Work start;
    Work end;
    Entries entries;
} Phases;

/*
 * Between `free` and `limit` on the station's clock. If there is no room, it may raise `ready` to
 * what no machining can start before, in this stretch or a later one.
 */
bool place_phases(Roster *roster, const Request *request, Work free, Work *ready, Work limit,
                  Phases *phases);

/*
 * Finds booked work another setup, from `free` on, and leaves its machining where it is. The
 * timelines stay as they were, and `phases` gets all of its bookings anew.
 */
bool place_setup_again(Roster *roster, const Request *request, Work free, Phases *phases);

/* Exchanges one setup's bookings for another's. */
void take_other_setup(Roster *roster, Entries old, Entries other);

#endif
