/* The floor during a play: the work that is on it, and its machines. */
#ifndef DFJSP_CORE_FLOOR_H
#define DFJSP_CORE_FLOOR_H

#include "core/base/heap.h"
#include "core/forecast/luck.h"
#include "core/staffing/phases.h"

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
    int awaits; /* the first of its awaited tasks that may not be taken yet */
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

static inline const Task *task_of(const Play *play, const Ticket *ticket)
{
    return &play->script->problem->tasks[ticket->task];
}

static inline Ticket *linked(const Play *play, const Ticket *ticket, const Link *link)
{
    return &play->tickets[ticket->first + play->script->roles[link->task].place];
}

static inline Time ready_for(const Play *play, const Ticket *ticket, OptionIx choice)
{
    const Problem *problem = play->script->problem;
    const Task *task = task_of(play, ticket);
    Time ready = ticket->origin + task_release(problem, task, choice);

    for (const Link *link = task->befores; link < task->befores + task->before_count; link++) {
        const Ticket *before = linked(play, ticket, link);

        ready = max64(ready, link_ready(problem, link, before->end, before->choice, choice));
    }
    return ready;
}

static inline Work start_on(const Play *play, const Ticket *ticket, OptionIx choice, Work now,
                            Duration setup)
{
    const Problem *problem = play->script->problem;
    const Option *option = &problem->options[choice];
    const Station *station = &problem->stations[option->station];

    if (task_of(play, ticket)->receives)
        now = max64(now, calendar_work(station->calendar, ready_for(play, ticket, choice)));
    Work free = play->posts[option->station].free;
    Work start = option_earliest(station, option, now, free, setup);

    /* Work that may not pause can miss its only long stretch. A shop then finds a way. */
    return station_is_open(station, start, option->duration)
               ? start
               : station_earliest(station, now, free, setup, option->duration);
}

/* Finds an option its operators and tools, from `ready` on. The bookings are not taken yet. */
static inline bool find_staff(Play *play, const Option *option, Work ready, Work free,
                              Duration setup, Phases *phases)
{
    const Problem *problem = play->script->problem;
    Request request = {.station = &problem->stations[option->station],
                       .needs = problem->needs[option->needs],
                       .setup = setup,
                       .duration = option->duration,
                       .unbroken = option->unbroken,
                       .set_up_at = NO_TIME};

    return place_phases(&play->roster, &request, free, &ready, request.station->closes, phases);
}

#endif
