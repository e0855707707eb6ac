#include "core/search/graph/graph.h"

#include <assert.h>

Graph graph_new(Host *host, const Problem *problem, const Routes *routes, Decoder *decoder)
{
    int count = problem->task_count, nodes = count + 2 * problem->station_count + 1;
    Graph graph = {.problem = problem,
                   .routes = routes,
                   .decoder = decoder,
                   .heads = NEW_UNSET(host, Head, nodes),
                   .tails = NEW_UNSET(host, Tail, nodes),
                   .options = NEW_UNSET(host, Option, nodes),
                   .sequences = NEW(host, Sequence, problem->station_count),
                   .places = NEW_UNSET(host, int, count),
                   .ranks = NEW_UNSET(host, int, nodes),
                   .plan = plan_new(host, problem),
                   .ends = NEW_UNSET(host, TaskIx, count),
                   .held = NEW_UNSET(host, TaskIx, count),
                   .marks = NEW(host, bool, nodes),
                   .nothing = nodes - 1};
    TaskIx *room = NEW_UNSET(host, TaskIx, problem->option_count);

    for (OptionIx i = 0; i < problem->option_count; i++)
        graph.sequences[problem->options[i].station].count++;
    for (MachineIx r = 0; r < problem->station_count; r++) {
        graph.sequences[r].room = room;
        room += graph.sequences[r].count;
        graph.ranks[graph_first_node(&graph, r)] = -1;
        graph.ranks[graph_end_node(&graph, r)] = count;
    }
    graph.heads[graph.nothing] = (Head){.end = NO_TIME, .work_end = NO_TIME};
    graph.tails[graph.nothing] = (Tail){.late = FOREVER, .work_late = FOREVER};
    graph.options[graph.nothing] = (Option){.station = NONE};
    graph.ranks[graph.nothing] = count;
    return graph;
}

static void take_option(Graph *graph, TaskIx t, OptionIx choice)
{
    graph->plan.choice[t] = choice;
    graph->options[t] = graph->problem->options[choice];
    graph->heads[t].duration = graph->tails[t].duration = graph->options[t].duration;
}

static void join(Graph *graph, TaskIx previous, TaskIx next)
{
    graph->tails[previous].next = next;
    graph->heads[next].previous = previous;
}

/* A subcontractor's tasks stand in no sequence. */
static void enter_sequence(Graph *graph, TaskIx t, int place)
{
    MachineIx r = graph->options[t].station;
    Sequence *sequence = &graph->sequences[r];

    assert(place >= 0 && place <= sequence->count);
    join(graph, t, graph_node_at(graph, r, place));
    join(graph, graph_node_before(graph, r, place), t);
    graph->places[t] = place;
    if (graph->problem->stations[r].shared)
        return;
    for (int i = sequence->count++; i > place; i--)
        graph->places[sequence->tasks[i] = sequence->tasks[i - 1]] = i;
    sequence->tasks[place] = t;
}

static void leave_sequence(Graph *graph, TaskIx t)
{
    Sequence *sequence = &graph->sequences[graph->options[t].station];

    if (graph_station(graph, t)->shared)
        return;
    join(graph, graph->heads[t].previous, graph->tails[t].next);
    sequence->count--;
    for (int i = graph->places[t]; i < sequence->count; i++)
        graph->places[sequence->tasks[i] = sequence->tasks[i + 1]] = i;
}

static void load_task(Graph *graph, TaskIx t)
{
    const Task *task = &graph->problem->tasks[t];
    Head *head = &graph->heads[t];
    Tail *tail = &graph->tails[t];
    bool leaves = task->after_count == 0 || task->deadline != FOREVER;

    *head = (Head){.release = task->release, .before = graph->nothing};
    if (task->before_count == 1 && !task->receives) {
        head->before = task->befores[0].task;
        head->lag = task->befores[0].lag;
    } else if (task->before_count > 1 || task->receives) {
        head->before = SEVERAL;
    }
    *tail = (Tail){.deadline = FOREVER, .after = graph->nothing};
    if (task->after_count == 1 && !task->afters[0].overlaps) {
        tail->after = task->afters[0].task;
        tail->lag = task->afters[0].lag;
    } else if (task->after_count > 0) {
        tail->after = SEVERAL;
    }
    for (int i = 0; i < task->after_count; i++)
        leaves |= !graph_has(graph, task->afters[i].task);
    if (leaves || task->target != NONE)
        graph->ends[graph->end_count++] = t;

    take_option(graph, t, graph->plan.choice[t]);
    enter_sequence(graph, t, graph->sequences[graph->options[t].station].count);
}

void graph_load(Graph *graph, const ShopPlan *plan, Level level)
{
    plan_copy(graph->problem, &graph->plan, plan);
    decode_levels(graph->decoder, &graph->plan, (Style){FILL_NONE, 0}, LEVEL_COUNT);
    order_by_start(graph->decoder, &graph->plan);
    graph_build(graph, level);
}

void graph_build(Graph *graph, Level level)
{
    const Problem *problem = graph->problem;
    Decoder *decoder = graph->decoder;

    graph->first = problem->level_starts[level];
    graph->last = problem->level_starts[level + 1];
    while (graph->last > graph->first &&
           decoder->slots[graph->plan.order[graph->last - 1]].start >= NEVER)
        graph->last--;
    graph->plain = problem->plain && graph->first == 0;
    decode_levels(decoder, &graph->plan, (Style){FILL_NONE, 0}, level);

    for (int i = 0; i < problem->task_count; i++) {
        TaskIx t = graph->plan.order[i];

        graph->ranks[t] = i;
        graph->heads[t].end = decoder->slots[t].end;
        graph->tails[t] = (Tail){.late = FOREVER};
    }
    for (MachineIx r = 0; r < problem->station_count; r++) {
        Work free = problem->stations[r].free;

        graph->sequences[r].tasks = graph->sequences[r].room;
        graph->sequences[r].count = 0;
        graph->options[graph_first_node(graph, r)] =
            (Option){.station = r, .kind = problem->stations[r].kind};
        graph->options[graph_end_node(graph, r)] = (Option){.station = r};
        graph->heads[graph_first_node(graph, r)] = (Head){.end = free, .work_end = free};
        graph->tails[graph_end_node(graph, r)] = (Tail){.late = FOREVER, .work_late = FOREVER};
    }
    graph->narrowed = false;
    graph->waits = (Waits){0, 0};
    graph->end_count = 0;
    for (int i = graph->first; i < graph->last; i++) {
        host_poll_at(decoder->host, i);
        load_task(graph, graph->plan.order[i]);
    }
    graph_sweep_heads(graph, graph->first);
    decoder->effort += 10 * (int64_t)problem->task_count;
}

void graph_book_above(Graph *graph)
{
    decode_levels(graph->decoder, &graph->plan, (Style){FILL_NONE, 0},
                  level_of(graph->problem, graph->first));
}

void graph_set_waits(Graph *graph, Waits waits)
{
    graph->waits = waits;
    graph->plain = false;
    graph_sweep_heads(graph, graph->first);
}

static void narrow_sequence(Graph *graph, MachineIx r)
{
    Sequence *sequence = &graph->sequences[r];
    TaskIx beginning = graph_first_node(graph, r), end = graph_end_node(graph, r);

    for (; sequence->count > 0 && graph->ranks[sequence->tasks[0]] < graph->first;
         sequence->count--) {
        graph->options[beginning].kind = graph->options[*sequence->tasks].kind;
        graph->heads[beginning] = graph->heads[*sequence->tasks++];
    }
    while (sequence->count > 0 &&
           graph->ranks[sequence->tasks[sequence->count - 1]] >= graph->last) {
        graph->tails[end] = graph->tails[sequence->tasks[--sequence->count]];
        graph->options[end].kind = graph->options[sequence->tasks[sequence->count]].kind;
    }
    for (int place = 0; place < sequence->count; place++)
        graph->places[sequence->tasks[place]] = place;
    join(graph, beginning, graph_node_at(graph, r, 0));
    join(graph, graph_node_before(graph, r, sequence->count), end);
}

void graph_narrow(Graph *graph, int first, int last)
{
    graph->first = first;
    graph->last = last;
    graph->narrowed = true;
    for (MachineIx r = 0; r < graph->problem->station_count; r++)
        narrow_sequence(graph, r);
    graph->end_count = 0;
    for (int i = first; i < last; i++) {
        TaskIx t = graph->plan.order[i];
        const Task *task = &graph->problem->tasks[t];
        Time *deadline = &graph->tails[t].deadline;

        for (const Link *link = task->afters; link < task->afters + task->after_count; link++) {
            if (!graph_has(graph, link->task) && graph->tails[link->task].late != FOREVER)
                *deadline = min64(*deadline,
                                  link_due(graph->problem, link, graph->tails[link->task].late,
                                           graph->plan.choice[t], graph->plan.choice[link->task]));
        }
        if (*deadline != FOREVER)
            graph->ends[graph->end_count++] = t;
    }
}

void graph_save(const Graph *graph, ShopPlan *plan)
{
    if (!graph->narrowed) {
        plan_copy(graph->problem, plan, &graph->plan);
        return;
    }
    for (int i = graph->first; i < graph->last; i++) {
        TaskIx t = plan->order[i] = graph->plan.order[i];
        plan->choice[t] = graph->plan.choice[t];
    }
}

static inline bool has_marked_link(const Graph *graph, TaskIx t, bool forward)
{
    TaskIx linked = forward ? graph->heads[t].before : graph->tails[t].after;
    TaskIx neighbour = forward ? graph->heads[t].previous : graph->tails[t].next;

    if (linked != SEVERAL)
        return graph->marks[linked] | graph->marks[neighbour];
    const Task *task = &graph->problem->tasks[t];
    const Link *links = forward ? task->befores : task->afters;
    for (int i = 0; i < (forward ? task->before_count : task->after_count); i++) {
        if (graph->marks[links[i].task])
            return true;
    }
    return graph->marks[neighbour];
}

/*
 * Carries t along the order to just past `neighbour`, with all in between that must stay on its far
 * side. Returns false if that includes the neighbour; the order is then still right without the new
 * arc.
 */
static SPECIALISED bool carry(Graph *graph, TaskIx t, TaskIx neighbour, bool forward)
{
    TaskIx *order = graph->plan.order;
    int step = forward ? 1 : -1, to = graph->ranks[t], held = 0;
    int end = graph->ranks[neighbour] + step;

    graph->marks[graph->held[held++] = t] = true;
    for (int at = to + step; at != end; at += step) {
        TaskIx other = order[at];
        bool marked = has_marked_link(graph, other, forward);

        /* Written both ways, and kept one way: a branch here cannot be predicted. */
        graph->marks[other] = marked;
        graph->held[held] = order[to] = other;
        graph->ranks[other] = to;
        held += marked;
        to += marked ? 0 : step;
    }
    bool acyclic = !graph->marks[neighbour];
    for (int i = 0; i < held; i++, to += step) {
        graph->ranks[order[to] = graph->held[i]] = to;
        graph->marks[graph->held[i]] = false;
    }
    return acyclic;
}

static Change widen(const Graph *graph, Change change, TaskIx previous, TaskIx next)
{
    return (Change){min_int(change.from, graph->ranks[next]),
                    max_int(change.to, graph->ranks[previous])};
}

/* Makes the order allow t between its new neighbours, while t itself is in no sequence. */
static bool make_room(Graph *graph, TaskIx t, TaskIx previous, TaskIx next)
{
    if (graph->ranks[previous] > graph->ranks[t])
        return carry(graph, t, previous, true);
    return graph->ranks[next] > graph->ranks[t] || carry(graph, t, next, false);
}

bool graph_move(Graph *graph, TaskIx t, OptionIx choice, int place, Change *change)
{
    MachineIx r = graph->problem->options[choice].station;
    TaskIx old_previous = graph->heads[t].previous, old_next = graph->tails[t].next;

    leave_sequence(graph, t);
    bool acyclic =
        make_room(graph, t, graph_node_before(graph, r, place), graph_node_at(graph, r, place));
    if (acyclic) {
        take_option(graph, t, choice);
    } else {
        place = graph->places[t];
        make_room(graph, t, old_previous, old_next);
    }
    enter_sequence(graph, t, place);
    *change = widen(graph, (Change){graph->ranks[t], graph->ranks[t]}, old_previous, old_next);
    return acyclic;
}

void graph_sweep_heads(Graph *graph, int from)
{
    const TaskIx *order = graph->plan.order;
    int last = graph->last;

    if (graph->plain) {
        for (int i = from; i < last; i++)
            graph_time_head(graph, order[i], true);
    } else {
        for (int i = from; i < last; i++)
            graph_time_head(graph, order[i], false);
    }
}

/* Stops and higher levels are left out: tails only guide, and the heads stay exact. */
static void time_tail(Graph *graph, TaskIx t)
{
    Tail *tail = &graph->tails[t];
    const Station *station = graph_station(graph, t);
    Duration setup = option_setup(station, graph->options[t].kind, &graph->options[tail->next]) +
                     graph_wait(graph, graph->options[t].kind, &graph->options[tail->next]);
    Work end = min64(calendar_work(station->calendar, graph_due(graph, t)),
                     graph->tails[tail->next].work_late - setup);

    tail->work_late = min64(end, station->closes) - tail->duration;
    tail->late = calendar_start(station->calendar, tail->work_late);
}

void graph_sweep_tails(Graph *graph, int to)
{
    const TaskIx *order = graph->plan.order;
    Tail *tails = graph->tails;
    int first = graph->first;

    if (!graph->plain) {
        for (int i = to; i >= first; i--)
            time_tail(graph, order[i]);
        return;
    }
    for (int i = to; i >= first; i--) {
        Tail *tail = &tails[order[i]];

        tail->late = tail->work_late =
            min64(graph_due(graph, order[i]), tails[tail->next].late) - tail->duration;
    }
}

TaskIx graph_cause(const Graph *graph, TaskIx t, bool coin)
{
    const Head *head = &graph->heads[t];
    Time ready = graph_ready(graph, t);
    Work by_route = ready, by_station = graph->heads[head->previous].work_end;

    if (!graph->plain) {
        const Station *station = graph_station(graph, t);

        by_route = calendar_work(station->calendar, ready);
        by_station += graph_setup(graph, t) +
                      graph_wait(graph, graph->options[head->previous].kind, &graph->options[t]);
    }
    if (by_station + coin > by_route)
        return graph_has(graph, head->previous) ? head->previous : NONE;

    TaskIx cause = head->before;
    if (cause == SEVERAL) {
        const Task *task = &graph->problem->tasks[t];

        cause = graph->nothing;
        for (const Link *link = task->befores; link < task->befores + task->before_count; link++) {
            if (link_ready(graph->problem, link, graph->heads[link->task].end,
                           graph->plan.choice[link->task], graph->plan.choice[t]) == ready &&
                (coin || cause == graph->nothing))
                cause = link->task;
        }
    } else if (graph->heads[cause].end + head->lag < ready) {
        return NONE;
    }
    return graph_has(graph, cause) ? cause : NONE;
}

bool graph_is_timed(Graph *graph)
{
    bool timed = true;

    for (int i = graph->first; i < graph->last; i++) {
        TaskIx t = graph->plan.order[i];
        const Task *task = &graph->problem->tasks[t];
        Time end = graph->heads[t].end;

        graph_time_head(graph, t, false);
        timed &= graph->ranks[t] == i && graph->ranks[graph->heads[t].previous] < i &&
                 graph->heads[t].end == end;
        for (int k = 0; k < task->before_count; k++)
            timed &= graph->ranks[task->befores[k].task] < i;
    }
    return timed;
}
