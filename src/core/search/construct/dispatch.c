#include "core/search/construct/dispatch.h"

#include "core/search/construct/seeds.h"

Dispatcher dispatcher_new(Host *host, Decoder *decoder)
{
    const Problem *problem = decoder->problem;
    Dispatcher dispatcher = {
        decoder,
        NEW(host, Backlog, problem->station_count),
        {NEW_UNSET(host, HeapEntry, problem->task_count + problem->station_count), 0},
        NEW_UNSET(host, int, problem->task_count)};
    HeapEntry *room = NEW_UNSET(host, HeapEntry, problem->option_count);

    for (OptionIx i = 0; i < problem->option_count; i++)
        dispatcher.backlogs[problem->options[i].station].queue.count++;
    for (MachineIx r = 0; r < problem->station_count; r++) {
        dispatcher.backlogs[r].queue.entries = room;
        room += dispatcher.backlogs[r].queue.count;
    }
    return dispatcher;
}

/* At one instant, tasks arrive before stations choose. */
static void call_station(Dispatcher *dispatcher, MachineIx r, Time time)
{
    dispatcher->backlogs[r].called = true;
    heap_push(&dispatcher->events, 2 * min64(time, NEVER) + 1,
              dispatcher->decoder->problem->task_count + r);
}

/* The task joins the queue with the least end plus duration, so that a slow station costs extra. */
static void arrive(Dispatcher *dispatcher, ShopPlan *plan, TaskIx t, Time now, int64_t key)
{
    const Problem *problem = dispatcher->decoder->problem;
    const Task *task = &problem->tasks[t];
    Time soonest = FOREVER;

    for (OptionIx i = task->first_option; i < task->first_option + task->option_count; i++) {
        const Option *option = &problem->options[i];
        const Calendar *calendar = problem->stations[option->station].calendar;
        const Backlog *backlog = &dispatcher->backlogs[option->station];
        Work start = max64(backlog->free, calendar_work(calendar, now)) + backlog->work;
        Time end = calendar_end(calendar, start, option->duration) + option->duration;

        if (end < soonest) {
            soonest = end;
            plan->choice[t] = i;
        }
    }
    const Option *option = &problem->options[plan->choice[t]];
    Backlog *backlog = &dispatcher->backlogs[option->station];
    heap_push(&backlog->queue, key, t);
    backlog->work += option->duration;
    if (!backlog->called)
        call_station(
            dispatcher, option->station,
            max64(now, calendar_start(problem->stations[option->station].calendar, backlog->free)));
}

/* It has no option yet. One that receives pieces is taken to have its first. */
static Time arrival_of(const Problem *problem, const ShopPlan *plan, TaskIx t, const Slot *slots)
{
    return ready_time(problem, t, problem->tasks[t].first_option, plan->choice, slots);
}

static void serve(Dispatcher *dispatcher, const ShopPlan *plan, MachineIx r, Time now)
{
    const Problem *problem = dispatcher->decoder->problem;
    const Station *station = &problem->stations[r];
    Backlog *backlog = &dispatcher->backlogs[r];
    Slot *slots = dispatcher->decoder->slots;

    backlog->called = false;
    if (backlog->queue.count == 0)
        return;
    TaskIx t = heap_pop(&backlog->queue).index;
    const Task *task = &problem->tasks[t];
    Duration duration = problem->options[plan->choice[t]].duration;

    slot_place(&slots[t], station, calendar_work(station->calendar, now), duration);
    backlog->work -= duration;
    if (!station->shared)
        backlog->free = slots[t].work + duration;
    call_station(dispatcher, r, station->shared ? now : slots[t].end);
    for (int i = 0; i < task->after_count; i++) {
        TaskIx after = task->afters[i].task;

        if (--dispatcher->waits[after] == 0)
            heap_push(&dispatcher->events,
                      2 * min64(arrival_of(problem, plan, after, slots), NEVER), after);
    }
}

void dispatch(Dispatcher *dispatcher, ShopPlan *plan, const int64_t *keys)
{
    Decoder *decoder = dispatcher->decoder;
    const Problem *problem = decoder->problem;

    for (MachineIx r = 0; r < problem->station_count; r++)
        dispatcher->backlogs[r] = (Backlog){.queue.entries = dispatcher->backlogs[r].queue.entries,
                                            .free = problem->stations[r].free};
    for (TaskIx t = 0; t < problem->task_count; t++) {
        dispatcher->waits[t] = problem->tasks[t].before_count;
        if (dispatcher->waits[t] == 0)
            heap_push(&dispatcher->events,
                      2 * min64(arrival_of(problem, plan, t, decoder->slots), NEVER), t);
    }
    for (int step = 0; dispatcher->events.count > 0; step++) {
        HeapEntry event = heap_pop(&dispatcher->events);

        host_poll_at(decoder->host, step);
        if (event.index < problem->task_count)
            arrive(dispatcher, plan, event.index, event.key / 2, keys[event.index]);
        else
            serve(dispatcher, plan, event.index - problem->task_count, event.key / 2);
    }

    for (TaskIx t = 0; t < problem->task_count; t++) {
        decoder->keys[t] = start_key(&decoder->slots[t]);
        if (problem->tasks[t].assignment != NONE || problem->tasks[t].pinned_option != NONE)
            plan->choice[t] = NONE;
    }
    decoder->effort += 30 * (int64_t)problem->task_count;
    build_from_keys(decoder, plan, decoder->keys, (Style){FILL_GAPS, 0});
}
