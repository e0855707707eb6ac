/*
 * One play of the shop, from now until its real jobs are done. A free machine takes the work with
 * the first turn among what is there, and waits for nothing that is not.
 */
#ifndef DFJSP_CORE_PLAY_H
#define DFJSP_CORE_PLAY_H

#include "core/base/heap.h"
#include "core/forecast/luck.h"
#include "core/staffing/roster.h"

/* A task in a play. A pattern's tasks have a ticket for each order that comes. */
typedef struct Ticket {
    TaskIx task;
    int first; /* ticket of its order */
    int waits; /* for that many others */
    OptionIx choice;
    Time origin; /* when its order came */
    Time turn;
    Time end; /* NO_TIME until it is taken */
} Ticket;

/* A station in a play. */
typedef struct Post {
    Heap queue; /* of its options, by turn. What was taken elsewhere is dropped when it is met */
    int room;   /* for the entries of a whole play */
    int promised;
    Work free;
    Kind kind;
    Time looks_at;  /* when it next looks for work, or FOREVER */
    Span breakdown; /* the next */
} Post;

typedef struct Play {
    const Script *script;
    Ticket *tickets;
    int ticket_count;
    int left;   /* of the real tickets */
    int orders; /* that have come */
    Post *posts;
    Heap events;
    Roster roster; /* only where there are needs */
    Luck luck;
    Time *ends;
    Host *host;
    unsigned steps; /* for polling it */
} Play;

Play play_new(Host *host, const Script *script);

/* Gives `ends` the end of each real job, or NEVER. It allocates nothing. */
void play_shop(Play *play, Host *host, Luck luck, Time *ends);

#endif
