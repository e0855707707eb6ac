#include "core/search/proposals.h"

#include <math.h>

#define OFF_PATH 50     /* of as many moves as there are tasks, these are off the path */
#define UNJUDGED 10     /* and these are timed in full */
#define BLOCK_MOVES 0.8 /* of the reorderings on the path */

/* 1, 2, 3, ..., each half as likely as the one before. */
static int few(Random *random)
{
    return 1 + __builtin_ctzll(random_bits(random) | 1 << 8);
}

/* When the task has to end, on the clock of the resource with this calendar. */
static Work due_on(const Graph *graph, TaskIx t, const Calendar *calendar)
{
    return calendar_work(calendar, graph_due(graph, t));
}

/* No further up than the first task that is still at work when t is ready. */
static int propose_earlier(const Proposer *proposer, TaskIx t, Move *moves)
{
    const Graph *graph = proposer->graph;
    const Sequence *sequence = &graph->sequences[graph->options[t].resource];
    const Calendar *calendar = graph_resource(graph, t)->calendar;
    int from = graph->places[t];
    int limit = graph_count_ended(graph, sequence, calendar_work(calendar, graph_ready(graph, t)));

    limit -= limit > 0 && random_chance(proposer->random, 0.1);
    if (limit >= from)
        return 0;
    int wanted = random_chance(proposer->random, 0.5)
                     ? max_int(from - few(proposer->random), limit)
                     : limit + random_below(proposer->random, from - limit);
    int place = proposer->in_full ? wanted : from;
    for (; place > wanted; place--) {
        TaskIx passed = sequence->tasks[place - 1];

        if (graph->heads[passed].work_end + graph->heads[t].duration >
            due_on(graph, passed, calendar))
            break;
    }
    moves[0] = (Move){t, graph->plan.choice[t], place};
    return place != from;
}

/* Behind the task at `place`. */
static int propose_later(const Proposer *proposer, TaskIx t, int place, Move *moves)
{
    const Graph *graph = proposer->graph;
    const Sequence *sequence = &graph->sequences[graph->options[t].resource];

    place = min_int(place, sequence->count - 1);
    moves[0] = (Move){t, graph->plan.choice[t], place};
    return place > graph->places[t] &&
           (proposer->in_full || graph->heads[sequence->tasks[place]].work_end <=
                                     due_on(graph, t, graph_resource(graph, t)->calendar));
}

/* To another resource, at about the same time or sooner, alone or in exchange for a task there. */
static int propose_reassign(const Proposer *proposer, TaskIx t, Move *moves)
{
    const Graph *graph = proposer->graph;
    const Problem *problem = graph->problem;
    const Task *task = &problem->tasks[t];
    int other = random_below(proposer->random, task->option_count - 1);
    OptionIx choice =
        task->first_option + other + (task->first_option + other >= graph->plan.choice[t]);
    MachineIx r = problem->options[choice].resource;
    const Sequence *sequence = &graph->sequences[r];
    const Calendar *calendar = problem->resources[r].calendar;
    int first = graph_count_ended(graph, sequence, calendar_work(calendar, graph_ready(graph, t)));
    Time until = random_chance(proposer->random, 0.5) ? graph->heads[t].end : graph_due(graph, t);
    int last = graph_count_ended(graph, sequence, calendar_work(calendar, until));
    int place = first + random_below(proposer->random, max_int(last - first, 0) + 1);
    bool exchange = place < sequence->count && !graph_resource(graph, t)->shared &&
                    random_chance(proposer->random, 0.5);

    moves[0] = (Move){t, choice, place};
    if (!proposer->in_full) {
        Work end = problem->options[choice].duration +
                   graph_fit(graph, &problem->options[choice],
                             calendar_work(calendar, graph_ready(graph, t)),
                             graph_node_before(graph, r, place));
        if (end > min64(due_on(graph, t, calendar),
                        graph->tails[graph_node_at(graph, r, place + exchange)].work_late))
            return 0;
    }
    if (!exchange)
        return 1;
    TaskIx partner = sequence->tasks[place];
    OptionIx partner_choice =
        task_option(problem, &problem->tasks[partner], graph->options[t].resource);
    if (partner_choice == NONE || !graph_may_reassign(graph, &problem->tasks[partner]))
        return 0;
    moves[1] = (Move){partner, partner_choice, graph->places[t]};
    return 2;
}

/* A run of tasks on one resource is shortened if its last moves up, or another goes behind that. */
static int propose_on_path(const Proposer *proposer, int at, Move *moves)
{
    const Graph *graph = proposer->graph;
    const TaskIx *path = proposer->path;
    int last = at;

    while (last > 0 && graph->tails[path[last]].next == path[last - 1])
        last--;
    if (last == at)
        return propose_earlier(proposer, path[at], moves);
    return propose_later(proposer, path[at], graph->places[path[last]] + few(proposer->random) - 1,
                         moves);
}

int propose(Proposer *proposer, Move *moves)
{
    const Graph *graph = proposer->graph;
    Random *random = proposer->random;
    double size = graph->last - graph->first;
    int at = random_chance(random, fmin(0.5, OFF_PATH / size))
                 ? NONE
                 : random_below(random, proposer->path_length);
    TaskIx t = at != NONE ? proposer->path[at] : graph_any_task(graph, random);

    proposer->in_full = random_chance(random, UNJUDGED / size);
    if (graph_may_reassign(graph, &graph->problem->tasks[t]) && random_chance(random, 0.5))
        return propose_reassign(proposer, t, moves);
    if (at != NONE && random_chance(random, BLOCK_MOVES))
        return propose_on_path(proposer, at, moves);
    if (random_chance(random, 0.5))
        return propose_earlier(proposer, t, moves);
    return propose_later(proposer, t, graph->places[t] + few(random) * few(random), moves);
}
