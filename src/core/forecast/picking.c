#include "core/forecast/picking.h"

#include "core/base/tuning.h"

/* Work that a station is kept for. What its list has later must be over by `limit`. */
typedef struct Claim {
    Time planned;
    Work comes;
    Work limit;
    bool is_first;
} Claim;

/* One look of a station for work. */
typedef struct Look {
    MachineIx station;
    Work now;
    Claim claims[AWAITED_IN_SIGHT];
    int claim_count;
    Pick best;
} Look;

/* When a step will have ended, with an overrun. NEVER unless it is under way or due to start. */
static Time expected_end(const Play *play, const Ticket *ticket, Time time)
{
    const Problem *problem = play->script->problem;
    const Option *option = &problem->options[ticket->choice];
    const Calendar *calendar = problem->stations[option->station].calendar;
    Time planned = task_of(play, ticket)->previous_start, end = ticket->end;

    if (end == NO_TIME) {
        if (ticket->waits > 0 || planned == NO_TIME || planned > time ||
            play->posts[option->station].free > calendar_work(calendar, time))
            return NEVER;
        end = calendar_end(calendar, calendar_work(calendar, planned), option->duration);
    } else if (end <= time) {
        return end;
    }
    return min64(end + (Duration)(EXPECTED_OVERRUN * (double)option->duration), NEVER);
}

static Time comes_at(const Play *play, const Ticket *ticket, Time time)
{
    const Problem *problem = play->script->problem;
    const Task *task = task_of(play, ticket);
    Time comes = task_release(problem, task, ticket->choice);

    for (const Link *link = task->befores; link < task->befores + task->before_count; link++) {
        const Ticket *before = linked(play, ticket, link);

        comes = max64(comes, link_ready(problem, link, expected_end(play, before, time),
                                        before->choice, ticket->choice));
    }
    return comes;
}

static Ticket *awaited_ticket(const Play *play, int place)
{
    const Script *script = play->script;

    return &play->tickets[script->roles[script->awaited.tasks[place]].place];
}

static void find_claims(Play *play, Look *look, Time time)
{
    const Awaited *awaited = &play->script->awaited;
    const Station *station = &play->script->problem->stations[look->station];
    Post *post = &play->posts[look->station];
    int end = awaited->starts[look->station + 1];

    while (post->awaits < end && awaited_ticket(play, post->awaits)->end != NO_TIME)
        post->awaits++;
    for (int i = post->awaits; i < min_int(end, post->awaits + AWAITED_IN_SIGHT); i++) {
        const Ticket *ticket = awaited_ticket(play, i);
        const Task *task = task_of(play, ticket);
        bool is_pinned = task->pinned_start != NO_TIME;
        Time comes = is_pinned ? task->pinned_start : comes_at(play, ticket, time);

        if (ticket->end != NO_TIME || comes <= time || comes >= NEVER)
            continue;
        Claim claim = {is_pinned ? comes : task->previous_start,
                       calendar_work(station->calendar, comes), 0,
                       play->script->roles[ticket->task].is_first};

        if (is_pinned)
            claim.limit =
                claim.comes -
                option_setup(station, post->kind, &play->script->problem->options[ticket->choice]);
        else
            claim.limit = calendar_work(station->calendar, max64(awaited->latest[i], comes)) +
                          WAIT_PRICE * (claim.comes - look->now);
        look->claims[look->claim_count++] = claim;
    }
}

/* The start that the claims leave to work which could begin at `start`. */
static Work after_claims(const Play *play, const Look *look, const Ticket *ticket, OptionIx choice,
                         Work start)
{
    const Task *task = task_of(play, ticket);
    Duration length = play->script->problem->options[choice].duration;
    Time planned = ticket->first == 0 && choice == ticket->choice ? task->previous_start : NO_TIME;
    bool is_first = play->script->roles[ticket->task].is_first;

    if (task->is_next || task->pinned_start != NO_TIME)
        return start;
    for (const Claim *claim = look->claims; claim < look->claims + look->claim_count; claim++) {
        if ((planned == NO_TIME || planned > claim->planned) && (claim->is_first || !is_first) &&
            start + length > claim->limit)
            return max64(start, claim->comes) + 1;
    }
    return start;
}

/* When the estimate finds its operators and tools. Nothing is booked. */
static Work staffed_start(Play *play, const Option *option, Work ready, Duration setup)
{
    int mark = play->roster.count;
    Phases phases;
    bool found = find_staff(play, option, ready, play->posts[option->station].free, setup, &phases);

    play->roster.count = mark;
    return found ? phases.start : ready;
}

/* A setup or a slower machine puts work back, as they do in a plan. */
static void weigh(Play *play, Look *look, Ticket *ticket)
{
    const Problem *problem = play->script->problem;
    const Station *station = &problem->stations[look->station];
    const Post *post = &play->posts[look->station];
    OptionIx choice = task_option(problem, task_of(play, ticket), look->station);
    const Option *option = &problem->options[choice];
    Duration setup = option_setup(station, post->kind, option);
    Duration lost = option->duration - problem->options[ticket->choice].duration;
    double price = (double)ticket->turn + SETUP_PUTS_BACK * (double)setup +
                   SLOWNESS_PUTS_BACK * (double)lost + LENGTH_PUTS_BACK * (double)option->duration;
    Pick *best = &look->best;

    if (best->ticket != NULL && price >= best->price)
        return;
    Work start = start_on(play, ticket, choice, look->now, setup);
    /* It is dear to ask, and other real work has its turn from a plan that knew. */
    if (option->needs != NO_NEEDS && ticket->first == 0 && !task_of(play, ticket)->is_next &&
        (option->unbroken || play->script->roles[ticket->task].is_first))
        start = staffed_start(play, option, start, setup);
    start = after_claims(play, look, ticket, choice, start);
    if (!station_is_open(station, start, option->duration))
        return;
    if (start <= max64(look->now, post->free + setup))
        *best = (Pick){ticket, choice, start, setup, price};
    else if (best->ticket == NULL)
        best->start = min64(best->start, start);
}

Pick pick_work(Play *play, MachineIx r, Time time)
{
    Heap *queue = &play->posts[r].queue;
    Look look = {.station = r,
                 .now = calendar_work(play->script->problem->stations[r].calendar, time),
                 .best.start = FOREVER};

    find_claims(play, &look, time);
    /* The front of a heap has most of its first turns, which is as far as a floor looks. */
    for (int i = 0; i < min_int(queue->count, QUEUE_IN_SIGHT);) {
        Ticket *ticket = &play->tickets[queue->entries[i].index];

        if (ticket->end != NO_TIME || (ticket->first > 0 && time >= play->script->last_order)) {
            heap_remove(queue, i);
            continue;
        }
        weigh(play, &look, ticket);
        i++;
    }
    return look.best;
}
