#include "core/search/makespan/neighbourhood.h"

#include <math.h>

#include "core/base/tuning.h"

/* Of a longer block, only about this many inner tasks are tried. */
#define BLOCK_SAMPLE 24

typedef struct Pick {
    Move move;
    double value;
    int ties;
} Pick;

/* The choice of one move. Lateness is how far the longest path runs past its deadline. */
typedef struct Round {
    Tabu *tabu;
    Graph *graph;
    Random *random;
    Duration record; /* a banned move is allowed if it promises less lateness than this */
    Pick allowed;
    Pick banned;
    int64_t steps;
} Round;

static inline void consider(Round *round, Move move, Duration lateness, double toll, bool banned)
{
    double value = (double)lateness + toll;
    Pick *pick = &round->allowed;

    if (value > pick->value)
        return;
    if (banned && lateness >= round->record) {
        pick = &round->banned;
        value = 0;
    }
    if (value < pick->value)
        *pick = (Pick){move, value, 1};
    else if (random_below(round->random, ++pick->ties) == 0)
        pick->move = move;
}

/* What a second of work on a station counts for, beside a second of lateness. */
static inline double price_of(const Tabu *tabu, MachineIx r)
{
    double price = LEAST_PRICE + tabu->pricing * tabu->crowds[r];

    return price < HIGHEST_PRICE ? price : HIGHEST_PRICE;
}

static inline Duration setup_between(const Setups *setups, Kind from, Kind to)
{
    return setups ? setup_time(setups, from, to) : 0;
}

/* Whether `other` might lie on a path from one of t's successors, so that t cannot follow it. */
static inline bool may_descend(const Graph *graph, const Critical *moved, const Critical *other)
{
    TaskIx after = graph->tails[moved->task].after;

    if (after == SEVERAL)
        return other->late >= moved->due;
    return after == other->task ||
           (graph->tails[after].late + graph->tails[after].duration <=
                graph->tails[other->task].late &&
            graph->heads[after].end <= graph->heads[other->task].end - other->duration);
}

static inline bool may_ascend(const Graph *graph, const Critical *moved, const Critical *other)
{
    TaskIx before = graph->heads[moved->task].before;

    if (before == SEVERAL || !graph_has(graph, before))
        return before == SEVERAL && other->end <= moved->ready;
    return before == other->task ||
           (graph->heads[other->task].end <=
                graph->heads[before].end - graph->heads[before].duration &&
            graph->tails[other->task].late + other->duration <= graph->tails[before].late);
}

/*
 * Moves block[i] behind each later task in turn. The tasks that it passes move up, and their worst
 * lateness is carried along, so each place costs constant time. Without setups a move can only gain
 * if it changes the block's first or last task.
 */
static SPECIALISED void try_later(Round *round, const Critical *block, int size, int i,
                                  const Setups *setups)
{
    const Graph *graph = round->graph;
    const Critical *moved = &block[i];
    TaskIx t = moved->task, previous = graph->heads[t].previous;
    Work end = graph->heads[previous].work_end;
    Kind kind = setups ? graph->options[previous].kind : 0;
    Duration passed = NO_TIME;
    bool banned = false;

    bool to_end_only = i > 0 && !setups;
    if (to_end_only &&
        (i == size - 1 || (double)(block[size - 1].end - moved->due) > round->allowed.value ||
         may_descend(graph, moved, &block[size - 1])))
        return;
    for (int j = i + 1; j < size && (to_end_only || !may_descend(graph, moved, &block[j])); j++) {
        const Critical *other = &block[j];

        end = max64(other->ready, end + setup_between(setups, kind, other->kind)) + other->duration;
        kind = other->kind;
        passed = max64(passed, end - other->due);
        banned |= *arc_ban(round->tabu, other->task, t) > round->tabu->clock;
        round->steps += 2;
        if ((double)passed > round->allowed.value)
            return;
        if (to_end_only && j < size - 1)
            continue;

        TaskIx next = graph->tails[other->task].next;
        Work own_end =
            max64(moved->ready, end + setup_between(setups, kind, moved->kind)) + moved->duration;
        Work own_due =
            min64(moved->due, graph->tails[next].work_late -
                                  setup_between(setups, moved->kind, graph->options[next].kind));
        consider(round, (Move){t, graph->plan.choice[t], graph->places[other->task]},
                 max64(passed, own_end - own_due), 0, banned);
    }
}

/* The mirror image of try_later(), which has the swaps of neighbours already. */
static SPECIALISED void try_earlier(Round *round, const Critical *block, int size, int i,
                                    const Setups *setups)
{
    const Graph *graph = round->graph;
    const Critical *moved = &block[i];
    TaskIx t = moved->task, next = graph->tails[t].next;
    Work late = graph->tails[next].work_late;
    Kind kind = setups ? graph->options[next].kind : 0;
    Duration passed = NO_TIME;
    bool banned = false;

    bool to_front_only = i < size - 1 && !setups;
    if (i < 2 || (to_front_only && ((double)(moved->ready - block[0].late) > round->allowed.value ||
                                    may_ascend(graph, moved, &block[0]))))
        return;
    for (int j = i - 1; j >= 0 && (to_front_only || !may_ascend(graph, moved, &block[j])); j--) {
        const Critical *other = &block[j];

        late = min64(other->due, late - setup_between(setups, other->kind, kind)) - other->duration;
        kind = other->kind;
        passed = max64(passed, other->ready - late);
        banned |= *arc_ban(round->tabu, t, other->task) > round->tabu->clock;
        round->steps += 2;
        if ((double)passed > round->allowed.value)
            return;
        if (j == i - 1 || (to_front_only && j > 0))
            continue;

        TaskIx previous = graph->heads[other->task].previous;
        Work own_start = max64(
            moved->ready, graph->heads[previous].work_end +
                              setup_between(setups, graph->options[previous].kind, moved->kind));
        Work own_due = min64(moved->due, late - setup_between(setups, moved->kind, kind));
        consider(round, (Move){t, graph->plan.choice[t], graph->places[other->task]},
                 max64(passed, own_start + moved->duration - own_due), 0, banned);
    }
}

static void try_block(Round *round, const Critical *block, int size)
{
    const Setups *setups = &graph_station(round->graph, block->task)->setups;

    for (int i = 0; i < size; i++) {
        if (size > BLOCK_SAMPLE && i > 1 && i < size - 2 &&
            random_below(round->random, size) >= BLOCK_SAMPLE)
            continue;
        if (setups->kinds > 0) {
            try_later(round, block, size, i, setups);
            try_earlier(round, block, size, i, setups);
        } else {
            try_later(round, block, size, i, NULL);
            try_earlier(round, block, size, i, NULL);
        }
    }
}

/*
 * Tasks that end after t is ready cannot lead to it, and those that must start before t is due
 * cannot follow from it. So the places between the two limits close no cycle, and the best place on
 * the station is among them (Mastrolilli and Gambardella).
 */
static SPECIALISED void try_station(Round *round, const Critical *moved, Duration left_behind,
                                    OptionIx choice, bool plain)
{
    const Graph *graph = round->graph;
    const Option *option = &graph->problem->options[choice];
    const Station *station = &graph->problem->stations[option->station];
    const Sequence *sequence = &graph->sequences[option->station];
    TaskIx t = moved->task;
    Work ready =
        plain ? moved->ready : calendar_work(station->calendar, graph_ready_as(graph, t, choice));
    Work due = plain ? moved->due
                     : min64(calendar_work(station->calendar, graph_due_as(graph, t, choice)),
                             station->closes);
    double toll =
        price_of(round->tabu, option->station) * (double)(option->duration + option->setup) -
        price_of(round->tabu, graph->options[t].station) * (double)moved->duration;
    bool banned = round->tabu->option_bans[choice] > round->tabu->clock;
    Duration least = max64(ready + option->duration - due, left_behind);

    if ((double)least + toll > round->allowed.value ||
        (banned && least >= round->record && round->allowed.ties > 0))
        return;

    int place = graph_count_ended(graph, sequence, ready);
    TaskIx previous = graph_node_before(graph, option->station, place);
    round->steps += 8;
    for (;; place++) {
        TaskIx next = graph_node_at(graph, option->station, place);
        Work late = graph->tails[next].work_late;
        Work end = option->duration + (plain ? max64(ready, graph->heads[previous].work_end)
                                             : graph_fit(graph, option, ready, previous));
        Duration setup = plain ? 0 : option_setup(station, option->kind, &graph->options[next]);

        round->steps += plain ? 1 : 4;
        consider(round, (Move){t, choice, place},
                 max64(end - min64(due, late - setup), left_behind), toll, banned);
        if (late >= due || (double)(end - due) + toll > round->allowed.value)
            return;
        previous = next;
    }
}

/* The lateness of the paths through the gap that a task leaves, which no new place for it cures. */
static Duration lateness_without(const Graph *graph, TaskIx t)
{
    TaskIx previous = graph->heads[t].previous, next = graph->tails[t].next;
    Work end = graph->heads[previous].work_end, late = graph->tails[next].work_late;
    const Calendar *calendar = graph_station(graph, t)->calendar;
    Duration lateness = end - late;

    if (graph_has(graph, next))
        lateness = max64(lateness, calendar_work(calendar, graph_ready(graph, next)) - late);
    if (graph_has(graph, previous))
        lateness = max64(lateness, end - calendar_work(calendar, graph_due(graph, previous)));
    return lateness;
}

static void try_stations(Round *round, const Critical *moved)
{
    const Graph *graph = round->graph;
    const Task *task = &graph->problem->tasks[moved->task];

    if (!graph_may_reassign(graph, task))
        return;
    Duration left_behind = lateness_without(graph, moved->task);
    round->steps += task->option_count;
    for (OptionIx i = task->first_option; i < task->first_option + task->option_count; i++) {
        if (i == graph->plan.choice[moved->task])
            continue;
        if (graph->plain && graph->problem->overlaps == NULL)
            try_station(round, moved, left_behind, i, true);
        else
            try_station(round, moved, left_behind, i, false);
    }
}

Move best_move(Tabu *tabu, const Critical *path, const Critical *end, Duration record)
{
    Graph *graph = &tabu->worker->graph;
    const Pick none = {{NONE, NONE, 0}, INFINITY, 0};
    Round round = {tabu, graph, &tabu->worker->random, record, none, none, 0};

    /* Other stations first: their estimates tend to be lower, and so prune the blocks. */
    for (const Critical *at = path; at < end; at++)
        try_stations(&round, at);
    for (const Critical *block = path, *at = path; at < end; at++) {
        if (at + 1 < end && graph->tails[at->task].next == at[1].task)
            continue;
        if (at > block)
            try_block(&round, block, (int)(at - block) + 1);
        block = at + 1;
    }
    worker_spend(tabu->worker, round.steps);
    return round.allowed.ties > 0 ? round.allowed.move : round.banned.move;
}
