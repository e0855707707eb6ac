#include "core/search/improve/proposals.h"

#include <math.h>

#include "core/base/tuning.h"

#define MOST_MOVES 8

/* 1, 2, 3, ..., each half as likely as the one before. */
static int few(Random *random)
{
    return 1 + __builtin_ctzll(random_bits(random) | 1 << 8);
}

/* When the task has to end, on the clock of the station with this calendar. */
static Work due_on(const Graph *graph, TaskIx t, const Calendar *calendar)
{
    return calendar_work(calendar, graph_due(graph, t));
}

/* No further up than the first task that is still at work when t is ready. */
static int propose_earlier(const Proposer *proposer, TaskIx t, Move *moves)
{
    const Graph *graph = proposer->graph;
    const Sequence *sequence = &graph->sequences[graph->options[t].station];
    const Calendar *calendar = graph_station(graph, t)->calendar;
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
    const Sequence *sequence = &graph->sequences[graph->options[t].station];

    place = min_int(place, sequence->count - 1);
    moves[0] = (Move){t, graph->plan.choice[t], place};
    return place > graph->places[t] &&
           (proposer->in_full || graph->heads[sequence->tasks[place]].work_end <=
                                     due_on(graph, t, graph_station(graph, t)->calendar));
}

/* To another station, at about the same time or sooner, alone or in exchange for a task there. */
static int propose_reassign(const Proposer *proposer, TaskIx t, Move *moves)
{
    const Graph *graph = proposer->graph;
    const Problem *problem = graph->problem;
    const Task *task = &problem->tasks[t];
    int other = random_below(proposer->random, task->option_count - 1);
    OptionIx choice =
        task->first_option + other + (task->first_option + other >= graph->plan.choice[t]);
    MachineIx r = problem->options[choice].station;
    const Sequence *sequence = &graph->sequences[r];
    const Calendar *calendar = problem->stations[r].calendar;
    int first = graph_count_ended(graph, sequence, calendar_work(calendar, graph_ready(graph, t)));
    Time until = random_chance(proposer->random, 0.5) ? graph->heads[t].end : graph_due(graph, t);
    int last = graph_count_ended(graph, sequence, calendar_work(calendar, until));
    int place = first + random_below(proposer->random, max_int(last - first, 0) + 1);
    bool exchange = place < sequence->count && !graph_station(graph, t)->shared &&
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
        task_option(problem, &problem->tasks[partner], graph->options[t].station);
    if (partner_choice == NONE || !graph_may_reassign(graph, &problem->tasks[partner]))
        return 0;
    moves[1] = (Move){partner, partner_choice, graph->places[t]};
    return 2;
}

/* A run of tasks on one station is shortened if its last moves up, or another goes behind that. */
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

/* Back to its previous station, behind the last task there that it used to follow. */
bool propose_home(const Graph *graph, TaskIx t, Move *move)
{
    const Task *tasks = graph->problem->tasks, *task = &tasks[t];
    OptionIx home = task->previous_option;

    if (home == NONE || task->list_place == NONE ||
        (home != graph->plan.choice[t] && !graph_may_reassign(graph, task)))
        return false;
    const Sequence *sequence = &graph->sequences[graph->problem->options[home].station];
    int place = 0, seen = 0, balance = 0, best = 0;

    /* The place with most of its old predecessors ahead, and most of its old successors behind. */
    for (const TaskIx *other = sequence->tasks; other < sequence->tasks + sequence->count;
         other++) {
        if (*other == t)
            continue;
        seen++;
        if (is_on_its_list(&tasks[*other], graph->plan.choice[*other]))
            balance += tasks[*other].list_place <= task->list_place ? 1 : -1;
        if (balance > best ||
            (balance == best && graph->heads[*other].end <= graph->heads[t].end)) {
            best = balance;
            place = seen;
        }
    }
    *move = (Move){t, home, place};
    return home != graph->plan.choice[t] || place != graph->places[t];
}

/* Next to work of its own family, with the work of that family that follows it. */
static int propose_batch(const Proposer *proposer, TaskIx t, Move *moves)
{
    const Graph *graph = proposer->graph;
    const Problem *problem = graph->problem;
    const Task *task = &problem->tasks[t];
    Random *random = proposer->random;
    OptionIx choice = graph_may_reassign(graph, task)
                          ? task->first_option + random_below(random, task->option_count)
                          : graph->plan.choice[t];
    const Option *option = &problem->options[choice];
    const Sequence *sequence = &graph->sequences[option->station];
    bool stays = choice == graph->plan.choice[t];
    int step = random_chance(random, 0.5) ? 1 : -1;
    int at = stays ? graph->places[t]
                   : graph_count_ended(graph, sequence,
                                       calendar_work(problem->stations[option->station].calendar,
                                                     graph->heads[t].end));
    bool apart = !stays;

    if (problem->stations[option->station].shared)
        return 0;
    for (at += stays || step < 0 ? step : 0; at >= 0 && at < sequence->count; at += step) {
        bool alike = graph->options[sequence->tasks[at]].kind == option->kind;

        if (alike && apart)
            break;
        apart |= !alike;
    }
    if (at >= sequence->count ||
        (at < 0 && graph->options[graph_first_node(graph, option->station)].kind != option->kind))
        return 0;
    int place = step < 0 ? at + 1 : at - stays, count = 0;

    for (TaskIx member = t; choice != NONE && count < MOST_MOVES;) {
        moves[count] = (Move){member, choice, stays && step > 0 ? place : place + count};
        count++;
        member = graph->tails[member].next;
        if (member >= problem->task_count ||
            graph->options[member].kind != graph->options[t].kind ||
            (!stays && !graph_may_reassign(graph, &problem->tasks[member])) ||
            random_chance(random, 0.2))
            break;
        choice = task_option(problem, &problem->tasks[member], option->station);
    }
    return count;
}

static int draw_moves(Proposer *proposer, Move *moves)
{
    const Graph *graph = proposer->graph;
    Random *random = proposer->random;
    double size = graph->last - graph->first;
    int at = proposer->path_length == 0 || random_chance(random, OFF_PATH_MOVES)
                 ? NONE
                 : random_below(random, proposer->path_length);
    TaskIx t = at != NONE ? proposer->path[at] : graph_any_task(graph, random);

    proposer->in_full = random_chance(random, UNJUDGED_MOVES / size);
    if (graph->problem->has_previous && random_chance(random, HOME_MOVES) &&
        propose_home(graph, t, moves))
        return 1;
    if (graph->options[t].kind != 0 && graph_setup(graph, t) > 0 &&
        random_chance(random, BATCH_MOVES))
        return propose_batch(proposer, t, moves);
    if (graph_may_reassign(graph, &graph->problem->tasks[t]) && random_chance(random, 0.5))
        return propose_reassign(proposer, t, moves);
    if (at != NONE && random_chance(random, BLOCK_MOVES))
        return propose_on_path(proposer, at, moves);
    if (random_chance(random, 0.5))
        return propose_earlier(proposer, t, moves);
    return propose_later(proposer, t, graph->places[t] + few(random) * few(random), moves);
}

bool propose(Proposer *proposer, Trials *trials)
{
    Move moves[MOST_MOVES];
    int count = draw_moves(proposer, moves);

    for (int i = 0; i < count; i++) {
        if (!trial_move(trials, moves[i]))
            return false;
    }
    return count > 0;
}
