/*
 * One level of a plan as a graph that can be changed a task at a time: each station's sequence, an
 * order of all tasks that respects every arc, and each task's earliest end and latest start. The
 * levels above are booked in the decoder, which must be left alone while the graph is in use.
 *
 * Nodes past the tasks stand in for missing neighbours: one for each station's beginning,
 * one for each station's end, and one for nothing at all.
 */
#ifndef DFJSP_CORE_GRAPH_H
#define DFJSP_CORE_GRAPH_H

#include "core/base/random.h"
#include "core/search/graph/routes.h"
#include "core/timing/order.h"

/* In place of a task: look at all of the links. So it is with one that overlaps, too. */
#define SEVERAL (-2)

/* What the forward sweep reads and writes. */
typedef struct Head {
    Time end;
    Work work_end;
    Duration duration;
    Time release;
    Duration lag;
    TaskIx before;   /* by route */
    TaskIx previous; /* on the station */
} Head;

/* What the backward sweep reads and writes. */
typedef struct Tail {
    Time late; /* the latest start that keeps the deadlines */
    Work work_late;
    Duration duration;
    Time deadline; /* FOREVER for none of its own */
    Duration lag;
    TaskIx after;
    TaskIx next;
} Tail;

typedef struct Sequence {
    TaskIx *tasks;
    int count;
    TaskIx *room;
} Sequence;

/* How long work with needs is taken to wait for them, in its station's working time. */
typedef struct Waits {
    Duration with_setup;
    Duration without;
} Waits;

typedef struct Graph {
    const Problem *problem;
    const Routes *routes;
    Decoder *decoder;
    Head *heads;
    Tail *tails;
    Option *options; /* by node: the chosen one */
    Sequence *sequences;
    int *places; /* by task: where it is in its sequence */
    int *ranks;  /* by task: where it is in the order */
    ShopPlan plan;
    TaskIx *ends; /* tasks with a due date or a deadline, no successor, or one outside the graph */
    int end_count;
    TaskIx *held; /* room for graph_move() */
    bool *marks;
    int first; /* the graph is plan.order[first] up to plan.order[last] */
    int last;
    TaskIx nothing;
    Waits waits;
    bool plain;
    bool narrowed;
} Graph;

/* The arguments of graph_move(). */
typedef struct Move {
    TaskIx task;
    OptionIx choice;
    int place;
} Move;

/* What a move touched: timing can have changed only from rank `from` on, or up to rank `to`. */
typedef struct Change {
    int from;
    int to;
} Change;

Graph graph_new(Host *host, const Problem *problem, const Routes *routes, Decoder *decoder);

/* Leaves the heads right, and every deadline at FOREVER. */
void graph_load(Graph *graph, const ShopPlan *plan, Level level);

/* Times the heads anew. A graph that has just been loaded has no waits. */
void graph_set_waits(Graph *graph, Waits waits);

/* As graph_load(), for its own plan, whose times the decoder holds. Work without room is last. */
void graph_build(Graph *graph, Level level);

/*
 * Gives a task the option, at `place` of that station's sequence as it is without the task.
 * Returns false, and changes nothing, where that would close a cycle. Leaves the timing as it was.
 */
bool graph_move(Graph *graph, TaskIx t, OptionIx choice, int place, Change *change);

/*
 * Leaves only the ranks from `first` up to `last` in a graph whose heads and tails are right.
 * What lies before and after stays as it is, and shows in the releases and deadlines of the rest.
 */
void graph_narrow(Graph *graph, int first, int last);

/* Copies what can have changed into a plan that had the graph's order and choices otherwise. */
void graph_save(const Graph *graph, ShopPlan *plan);

void graph_sweep_heads(Graph *graph, int from);
void graph_sweep_tails(Graph *graph, int to);

/* The task whose end holds this one back, or NONE. Ties go by `coin`. */
TaskIx graph_cause(const Graph *graph, TaskIx t, bool coin);

/* Books the levels above in the decoder again, after it has been used for another plan. */
void graph_book_above(Graph *graph);

static inline bool graph_has(const Graph *graph, TaskIx t)
{
    return graph->ranks[t] >= graph->first && graph->ranks[t] < graph->last;
}

/* For assertions: whether the order respects every arc, and a full sweep would change no head. */
bool graph_is_timed(Graph *graph);

/* An assignment changes its fitter only as a whole. */
static inline bool graph_may_reassign(const Graph *graph, const Task *task)
{
    const int *starts = graph->routes->assignments.starts;

    if (task->option_count == 1 || task->pinned_option != NONE)
        return false;
    int assignment = task->assignment != NONE
                         ? graph->routes->assignments.of[task - graph->problem->tasks]
                         : NONE;
    return assignment == NONE || starts[assignment + 1] - starts[assignment] == 1;
}

static inline TaskIx graph_any_task(const Graph *graph, Random *random)
{
    return graph->plan.order[graph->first + random_below(random, graph->last - graph->first)];
}

static inline const Station *graph_station(const Graph *graph, TaskIx t)
{
    return &graph->problem->stations[graph->options[t].station];
}

/* After its neighbour in the graph. Work of a higher level may lie between the two. */
static inline Duration graph_setup(const Graph *graph, TaskIx t)
{
    return option_setup(graph_station(graph, t), graph->options[graph->heads[t].previous].kind,
                        &graph->options[t]);
}

/* When the route lets the task start with that option. */
static inline Time graph_ready_as(const Graph *graph, TaskIx t, OptionIx choice)
{
    const Head *head = &graph->heads[t];

    if (head->before != SEVERAL)
        return max64(head->release, graph->heads[head->before].end + head->lag);
    const Task *task = &graph->problem->tasks[t];
    Time ready = task_release(graph->problem, task, choice);

    for (const Link *link = task->befores; link < task->befores + task->before_count; link++)
        ready = max64(ready, link_ready(graph->problem, link, graph->heads[link->task].end,
                                        graph->plan.choice[link->task], choice));
    return ready;
}

static inline Time graph_ready(const Graph *graph, TaskIx t)
{
    return graph_ready_as(graph, t, graph->plan.choice[t]);
}

/* When the route needs it to end with that option. */
static inline Time graph_due_as(const Graph *graph, TaskIx t, OptionIx choice)
{
    const Tail *tail = &graph->tails[t];
    Time due = tail->deadline;

    if (tail->after != SEVERAL)
        return min64(due, graph->tails[tail->after].late - tail->lag);
    const Task *task = &graph->problem->tasks[t];
    for (const Link *link = task->afters; link < task->afters + task->after_count; link++)
        due = min64(due, link_due(graph->problem, link, graph->tails[link->task].late, choice,
                                  graph->plan.choice[link->task]));
    return due;
}

static inline Time graph_due(const Graph *graph, TaskIx t)
{
    return graph_due_as(graph, t, graph->plan.choice[t]);
}

/* Of an option that follows work of that kind. */
static inline Duration graph_wait(const Graph *graph, Kind kind, const Option *option)
{
    if (option->needs == NO_NEEDS)
        return 0;
    return option_setup(&graph->problem->stations[option->station], kind, option) > 0
               ? graph->waits.with_setup
               : graph->waits.without;
}

/* Where an option would start behind the node `previous`, on its station's clock. */
static inline Work graph_fit(const Graph *graph, const Option *option, Work ready, TaskIx previous)
{
    Kind kind = graph->options[previous].kind;
    Work free = graph->heads[previous].work_end;

    if (option->needs != NO_NEEDS) {
        ready += graph->waits.without;
        free += graph_wait(graph, kind, option);
    }
    return gaps_fit(&graph->decoder->gaps[option->station],
                    &graph->problem->stations[option->station], option, ready, free, kind)
        .start;
}

static SPECIALISED void graph_time_head(Graph *graph, TaskIx t, bool plain)
{
    Head *head = &graph->heads[t];
    Time ready = graph_ready(graph, t);

    if (plain) {
        head->end = head->work_end =
            max64(ready, graph->heads[head->previous].end) + head->duration;
        return;
    }
    const Station *station = graph_station(graph, t);
    Work start = graph_fit(graph, &graph->options[t], calendar_work(station->calendar, ready),
                           head->previous);
    head->work_end = start + head->duration;
    head->end = station_is_open(station, start, head->duration)
                    ? calendar_end(station->calendar, start, head->duration)
                    : NEVER;
}

/* How many tasks of the sequence end by `work`. */
static inline int graph_count_ended(const Graph *graph, const Sequence *sequence, Work work)
{
    const TaskIx *low = sequence->tasks;
    int count = sequence->count;

    if (count == 0)
        return 0;
    for (; count > 1; count -= count / 2)
        low += graph->heads[low[count / 2 - 1]].work_end <= work ? count / 2 : 0;
    return (int)(low - sequence->tasks) + (graph->heads[*low].work_end <= work);
}

static inline TaskIx graph_first_node(const Graph *graph, MachineIx r)
{
    return graph->problem->task_count + r;
}

static inline TaskIx graph_end_node(const Graph *graph, MachineIx r)
{
    return graph->problem->task_count + graph->problem->station_count + r;
}

/* The nodes on either side of a place in a station's sequence. */
static inline TaskIx graph_node_before(const Graph *graph, MachineIx r, int place)
{
    return place > 0 ? graph->sequences[r].tasks[place - 1] : graph_first_node(graph, r);
}

static inline TaskIx graph_node_at(const Graph *graph, MachineIx r, int place)
{
    return place < graph->sequences[r].count ? graph->sequences[r].tasks[place]
                                             : graph_end_node(graph, r);
}

#endif
