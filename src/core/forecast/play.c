#include "core/forecast/play.h"

#include <math.h>

#include "core/base/tuning.h"
#include "core/forecast/picking.h"

/* At one instant work arrives, then its usual machines look for work, and then the others. */
enum {
    ARRIVING,
    LOOKING_FIRST,
    LOOKING_LATER,
    MOMENTS
};

/* Before every turn. */
#define FIRST_TURNS (-10 * NEVER)

/* The queue entries that a cast can make, by station. */
static void count_entries(const Problem *problem, Cast cast, int *counts)
{
    for (int i = 0; i < cast.count; i++) {
        const Task *task = &problem->tasks[cast.tasks[i]];

        for (int k = 0; k < task->option_count; k++)
            counts[problem->options[task->first_option + k].station]++;
    }
}

Play play_new(Host *host, const Script *script)
{
    const Problem *problem = script->problem;
    int tickets = script->real.count + script->most_copies,
        events = tickets + problem->station_count;
    int *real = NEW(host, int, problem->station_count),
        *patterned = NEW(host, int, problem->station_count);
    double copies = script->most_copies / fmax(problem->task_count - script->real.count, 1);
    Play play = {.script = script,
                 .tickets = NEW_UNSET(host, Ticket, tickets),
                 .posts = NEW(host, Post, problem->station_count)};

    count_entries(problem, script->real, real);
    for (int i = 0; i < script->outlook->pattern_count; i++)
        count_entries(problem, script->patterns[i], patterned);
    for (MachineIx r = 0; r < problem->station_count; r++) {
        Post *post = &play.posts[r];

        /* The patterns are drawn by chance, so some come more often than their share. */
        post->room = real[r] + (int)((2 * copies + 2) * patterned[r]);
        post->queue.entries = NEW_UNSET(host, HeapEntry, post->room);
        events += post->room;
    }
    play.events.entries = NEW_UNSET(host, HeapEntry, events);
    if (has_needs(problem)) {
        play.roster = roster_new(host, &problem->supplies);
        roster_fix_room(&play.roster, BOOKINGS_A_TICKET * tickets + 1000);
    }
    return play;
}

static void expect_ticket(Play *play, const Ticket *ticket)
{
    Time ready = ready_for(play, ticket, ticket->choice);

    if (ready < NEVER)
        heap_push(&play->events, MOMENTS * ready + ARRIVING, (int32_t)(ticket - play->tickets));
}

/* Stations have the indices below zero. */
static void call_post(Play *play, MachineIx r, Time time, int moment)
{
    if (time >= min64(play->posts[r].looks_at, NEVER))
        return;
    play->posts[r].looks_at = time;
    heap_push(&play->events, MOMENTS * time + moment, -1 - r);
}

/* One long piece of work can meet any number of them. */
static void pass_breakdown(Play *play, MachineIx r)
{
    Post *post = &play->posts[r];

    host_poll_at(play->host, (int)play->steps++);
    post->breakdown = next_breakdown(&play->luck, r, post->breakdown.to);
}

/*
 * A breakdown holds work up for its repair. After a long one it starts again, on another machine
 * if it has one. Returns its end, and leaves the post free when it really is.
 */
static Time suffer_breakdowns(Play *play, const Ticket *ticket, Span time, Duration length)
{
    const Problem *problem = play->script->problem;
    MachineIx r = problem->options[ticket->choice].station;
    const Calendar *calendar = problem->stations[r].calendar;
    Post *post = &play->posts[r];

    while (post->breakdown.from < min64(time.to, NEVER)) {
        Span repair = post->breakdown;
        Work stops = calendar_work(calendar, max64(repair.from, time.from));
        Work goes_on = max64(calendar_work(calendar, repair.to), stops);

        pass_breakdown(play, r);
        if (restarts_work(problem->policy, repair) && repair.from > time.from) {
            bool moves = task_of(play, ticket)->option_count > 1;

            post->free = goes_on + (moves ? 0 : length);
            return calendar_end(calendar, moves ? stops : goes_on, length);
        }
        post->free += goes_on - stops;
        time.to = calendar_end(calendar, post->free - 1, 1);
    }
    return time.to;
}

/* Returns the span on the station's clock. Work that nobody can serve any more goes on without. */
static Span find_span(Play *play, const Option *option, Work ready, Work free, Duration setup)
{
    Phases phases;

    if (option->needs != NO_NEEDS && find_staff(play, option, ready, free, setup, &phases)) {
        roster_take_all(&play->roster, phases.entries);
        return (Span){phases.start, phases.end};
    }
    Work start = max64(ready, free + setup);
    return (Span){start, start + option->duration};
}

static void set_end(Play *play, Ticket *ticket, Time end)
{
    const Task *task = task_of(play, ticket);

    ticket->end = min64(end, NEVER);
    if (ticket->first == 0) {
        play->left--;
        play->ends[task->job] = min64(max64(play->ends[task->job], end + task->wait), NEVER);
    }
    for (const Link *link = task->afters; link < task->afters + task->after_count; link++) {
        Ticket *after = linked(play, ticket, link);

        if (--after->waits == 0 && after->end == NO_TIME &&
            !play->script->roles[after->task].is_running)
            expect_ticket(play, after);
    }
}

/* The floor decides by the estimate, and only then does the real time come out. */
static void take(Play *play, Ticket *ticket, Work start, Duration setup)
{
    const Problem *problem = play->script->problem;
    const Role *role = &play->script->roles[ticket->task];
    Option option = problem->options[ticket->choice];
    const Station *station = &problem->stations[option.station];
    Post *post = &play->posts[option.station];
    Work free = post->free;

    option.unbroken = false; /* it goes on through a break rather than stop unfinished */
    option.duration = role->is_running
                          ? real_time_left(&play->luck, option.station, role, option.duration)
                          : real_time(&play->luck, option.station, option.duration);
    Span span = find_span(play, &option, start, role->is_running ? start : free, setup);
    Span time = {calendar_start(station->calendar, span.from),
                 calendar_end(station->calendar, span.from, span.to - span.from)};

    if (!station->shared) {
        post->free = max64(free, span.to);
        post->kind = option.kind;
        time.to = suffer_breakdowns(play, ticket, time, option.duration);
    }
    set_end(play, ticket, time.to);
}

/* Work stays on its list until a run could move it, and never goes to a far slower machine. */
static bool may_take(const Play *play, const Ticket *ticket, OptionIx choice)
{
    const Problem *problem = play->script->problem;
    const Task *task = task_of(play, ticket);
    const Option *option = &problem->options[choice], *usual = &problem->options[ticket->choice];

    if (choice == ticket->choice || problem->stations[usual->station].final)
        return true;
    return task->assignment == NONE && task->pinned_option == NONE &&
           !problem->stations[option->station].shared &&
           (task->previous_start == NO_TIME || task->previous_start > LISTS_HOLD) &&
           (double)(option->duration + option->setup) <=
               SLOWEST_OTHER * (double)(usual->duration + usual->setup);
}

static void arrive(Play *play, Ticket *ticket, Time now)
{
    const Problem *problem = play->script->problem;
    const Task *task = task_of(play, ticket);
    const Option *usual = &problem->options[ticket->choice];
    const Station *station = &problem->stations[usual->station];

    if (station->shared) {
        take(play, ticket,
             start_on(play, ticket, ticket->choice, calendar_work(station->calendar, now),
                      usual->setup),
             usual->setup);
        return;
    }
    for (OptionIx i = task->first_option; i < task->first_option + task->option_count; i++) {
        MachineIx r = problem->options[i].station;
        Post *post = &play->posts[r];

        if (!may_take(play, ticket, i) || problem->stations[r].shared)
            continue;
        heap_push(&post->queue, ticket->turn, (int32_t)(ticket - play->tickets));
        call_post(play, r, max64(now, calendar_start(problem->stations[r].calendar, post->free)),
                  i == ticket->choice ? LOOKING_FIRST : LOOKING_LATER);
    }
}

static void look_for_work(Play *play, MachineIx r, Time time)
{
    const Calendar *calendar = play->script->problem->stations[r].calendar;
    Post *post = &play->posts[r];

    post->looks_at = FOREVER;
    for (; post->breakdown.from <= time; pass_breakdown(play, r))
        post->free = max64(post->free, calendar_work(calendar, post->breakdown.to));
    Work now = max64(calendar_work(calendar, time), post->free);

    if (calendar_start(calendar, now) > time) {
        call_post(play, r, calendar_start(calendar, now), LOOKING_FIRST);
        return;
    }
    Pick best = pick_work(play, r, time);

    if (best.ticket != NULL) {
        best.ticket->choice = best.choice;
        take(play, best.ticket, best.start, best.setup);
        best.start = post->free;
    }
    if (best.start != FOREVER)
        call_post(play, r, calendar_start(calendar, best.start), LOOKING_FIRST);
}

/* Each order that comes gets the next fitter. */
static void hand_out(Play *play, Cast cast, Time origin, bool urgent)
{
    const Script *script = play->script;
    int first = play->ticket_count;

    for (int i = 0; i < cast.count; i++) {
        const Task *task = &script->problem->tasks[cast.tasks[i]];
        const Role *role = &script->roles[cast.tasks[i]];
        Ticket *ticket = &play->tickets[play->ticket_count++];

        *ticket =
            (Ticket){.task = cast.tasks[i],
                     .first = first,
                     .waits = task->before_count,
                     .choice = first > 0 && task->assignment != NONE
                                   ? task->first_option + play->orders % task->option_count
                                   : role->usual,
                     .origin = origin,
                     .turn = origin + role->turn + (urgent || role->is_first ? FIRST_TURNS : 0),
                     .end = NO_TIME};
        if (ticket->waits == 0 && !role->is_running)
            expect_ticket(play, ticket);
    }
}

/* Returns whether the play has the tickets and the queues for it. */
static bool promise_room(Play *play, Cast cast)
{
    const Problem *problem = play->script->problem;
    bool has_room =
        play->ticket_count + cast.count <= play->script->real.count + play->script->most_copies;

    for (int i = 0; i < cast.count; i++) {
        const Task *task = &problem->tasks[cast.tasks[i]];

        for (int k = 0; k < task->option_count; k++) {
            Post *post = &play->posts[problem->options[task->first_option + k].station];

            has_room &= ++post->promised <= post->room;
        }
    }
    return has_room;
}

/* Returns when the next comes. */
static Time take_order(Play *play, Time now)
{
    const Script *script = play->script;
    Cast cast = script->patterns[random_below(&play->luck.random, script->outlook->pattern_count)];

    if (!promise_room(play, cast))
        return FOREVER;
    play->orders++;
    hand_out(play, cast, now, random_chance(&play->luck.random, script->experience->urgent_share));
    return next_order(&play->luck, now);
}

static void begin(Play *play)
{
    const Script *script = play->script;
    const Problem *problem = script->problem;

    play->ticket_count = play->events.count = 0;
    play->left = script->real.count;
    play->orders = random_below(&play->luck.random, problem->station_count + 1);
    COPY(play->ends, script->fixed_ends, script->job_count);
    if (has_needs(problem))
        roster_clear(&play->roster);
    for (MachineIx r = 0; r < problem->station_count; r++) {
        Post *post = &play->posts[r];

        *post = (Post){.queue.entries = post->queue.entries,
                       .room = post->room,
                       .awaits = script->awaited.starts[r],
                       .free = problem->stations[r].free,
                       .kind = problem->stations[r].kind,
                       .looks_at = FOREVER,
                       .breakdown = next_breakdown(&play->luck, r, 0)};
    }
    promise_room(play, script->real);
    hand_out(play, script->real, 0, false);
    for (Ticket *ticket = play->tickets; ticket < play->tickets + script->real.count; ticket++) {
        const Station *station = &problem->stations[problem->options[ticket->choice].station];

        if (script->roles[ticket->task].is_running) {
            Work now = calendar_work(station->calendar, 0);

            take(play, ticket, station_earliest(station, now, now, 0, 0), 0);
        }
    }
}

void play_shop(Play *play, Host *host, Luck luck, Time *ends)
{
    play->host = host;
    play->steps = 0;
    play->luck = luck;
    play->ends = ends;
    begin(play);

    Time order = next_order(&play->luck, 0);
    while (play->left > 0 && play->events.count > 0) {
        host_poll_at(play->host, (int)play->steps++);
        if (order < play->script->last_order && MOMENTS * order <= play->events.entries[0].key) {
            order = take_order(play, order);
            continue;
        }
        HeapEntry event = heap_pop(&play->events);
        Time now = event.key / MOMENTS;

        if (event.index >= 0)
            arrive(play, &play->tickets[event.index], now);
        else if (play->posts[-1 - event.index].looks_at == now)
            look_for_work(play, -1 - event.index, now);
    }
    for (const Ticket *ticket = play->tickets; ticket < play->tickets + play->script->real.count;
         ticket++) {
        if (ticket->end == NO_TIME)
            ends[task_of(play, ticket)->job] = NEVER;
    }
}
