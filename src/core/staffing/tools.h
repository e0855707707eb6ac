/* Finds the tools for an operation. One tool serves all of its phases, without a pause. */
#ifndef DFJSP_CORE_TOOLS_H
#define DFJSP_CORE_TOOLS_H

#include "core/staffing/roster.h"

/* Why the tools cannot be had: no hold that begins before `until` can. */
typedef struct Refusal {
    Time until;        /* NO_TIME: they can */
    Activity activity; /* in which that hold begins */
} Refusal;

/* No machining of that length can have its tools if it starts before the time returned. */
Time tools_earliest(Roster *roster, const Needs *needs, Time from, Duration length);

/*
 * Notes the holds over each activity's span. An empty span needs none. Where the call's log has a
 * tool for the machining already, the setup must have that one.
 */
Refusal find_tools(Roster *roster, const Call *call, const Span *spans);

/*
 * In place of find_tools(), for needs with `has_sole_tools` whose machining has no setup and no
 * pause. tools_earliest() has then proved that they are free. False if the log is full.
 */
bool note_sole_tools(Roster *roster, const Needs *needs, Span machining);

#endif
