#include "core/search/improve/trial.h"

#include <assert.h>
#include <math.h>

#define WORD_BITS 64

Trials trials_new(Host *host, Graph *graph)
{
    int count = graph->problem->task_count;

    /* One trial moves each task at most once. */
    return (Trials){.graph = graph,
                    .ledger = ledger_new(host, graph),
                    .stale = NEW(host, uint64_t, count / WORD_BITS + 1),
                    .journal = NEW_UNSET(host, Retimed, count),
                    .repriced = NEW_UNSET(host, Repriced, graph->problem->station_count),
                    .undo = NEW_UNSET(host, Move, count),
                    .touched = NEW_UNSET(host, TaskIx, 2 * count)};
}

void trials_begin(Trials *trials)
{
    Totals *totals = &trials->totals;

    *totals = (Totals){.sum = ledger_open(&trials->ledger)};
    totals->extremes = extremes_cost(&trials->ledger, &totals->finish);
    /* A deadline is what tells an end from other tasks. */
    for (int i = 0; i < trials->graph->end_count; i++)
        trials->graph->tails[trials->graph->ends[i]].deadline = NEVER;
    trials->retimed = FOREVER;
    trials->steps += 6 * (int64_t)(trials->graph->last - trials->graph->first);
}

static inline void mark_stale(const Trials *trials, TaskIx t)
{
    unsigned rank = (unsigned)trials->graph->ranks[t];

    if (rank < (unsigned)trials->graph->last)
        trials->stale[rank / WORD_BITS] |= (uint64_t)1 << rank % WORD_BITS;
}

static SPECIALISED void retime_task(Trials *trials, TaskIx t, bool plain)
{
    Graph *graph = trials->graph;
    const Head *head = &graph->heads[t];
    const Tail *tail = &graph->tails[t];
    Retimed *was = &trials->journal[trials->journal_length];

    was->task = t;
    was->end = head->end;
    was->work_end = head->work_end;
    graph_time_head(graph, t, plain);
    if (head->end == was->end && head->work_end == was->work_end && !graph->marks[t])
        return;
    trials->journal_length++;
    mark_stale(trials, tail->next);
    if (tail->after != SEVERAL) {
        mark_stale(trials, tail->after);
    } else {
        const Task *task = &graph->problem->tasks[t];
        for (int i = 0; i < task->after_count; i++)
            mark_stale(trials, task->afters[i].task);
    }
}

/* Times the stale tasks in order. A task whose end stays makes nothing after it stale. */
static bool retime(Trials *trials, int from, int judged_after)
{
    Graph *graph = trials->graph;
    uint64_t *stale = trials->stale;
    int last_word = graph->last / WORD_BITS, timed = 0;
    bool fits = true;

    for (int word = from / WORD_BITS; fits && word <= last_word; word++) {
        for (; fits && stale[word] != 0; timed++) {
            int rank = word * WORD_BITS + __builtin_ctzll(stale[word]);
            TaskIx t = graph->plan.order[rank];
            const Head *head = &graph->heads[t];
            Work was = head->work_end;

            stale[word] &= stale[word] - 1;
            if (graph->plain)
                retime_task(trials, t, true);
            else
                retime_task(trials, t, false);
            fits = rank <= judged_after ||
                   head->work_end <= max64(was, graph->tails[t].work_late + head->duration);
        }
        if (!fits)
            memset(&stale[word], 0, sizeof *stale * (size_t)(last_word - word + 1));
    }
    trials->steps += (graph->plain ? 2 : 4) * timed + (graph->last - from) / WORD_BITS;
    return fits;
}

static void reprice(Trials *trials, double *entry, double cost)
{
    if (cost == *entry)
        return;
    trials->repriced[trials->repriced_count++] = (Repriced){entry, *entry};
    trials->totals.sum.cost += cost - *entry;
    *entry = cost;
}

static void price_station(Trials *trials, MachineIx r)
{
    Ledger *ledger = &trials->ledger;

    if (ledger->goal.reshuffling_weight > 0) {
        reprice(trials, &ledger->list_costs[r], list_cost(ledger, r));
        trials->steps += trials->graph->sequences[r].count;
    }
}

static void price_changes(Trials *trials)
{
    const Graph *graph = trials->graph;
    Ledger *ledger = &trials->ledger;
    Totals *totals = &trials->totals;
    bool ends_changed = false;

    for (Retimed *was = trials->journal; was < trials->journal + trials->journal_length; was++) {
        TaskIx t = was->task;
        Charge charge = task_charge(ledger, t);

        was->charge = ledger->charges[t];
        ledger->charges[t] = charge;
        totals->sum.breach += charge.breach - was->charge.breach;
        totals->sum.cost += charge.cost - was->charge.cost;
        totals->ends += graph->heads[t].end - was->end;
        ends_changed |= graph->tails[t].deadline != FOREVER;
    }
    for (const Move *back = trials->undo; back < trials->undo + trials->undo_count; back++) {
        MachineIx from = graph->problem->options[back->choice].station;

        price_station(trials, from);
        if (graph->options[back->task].station != from)
            price_station(trials, graph->options[back->task].station);
    }
    if (ends_changed) {
        totals->extremes = extremes_cost(ledger, &totals->finish);
        trials->steps += graph->end_count;
    }
    trials->steps += (graph->plain ? 1 : 3) * trials->journal_length;
}

bool trial_move(Trials *trials, Move move)
{
    Graph *graph = trials->graph;
    TaskIx t = move.task, was_next = graph->tails[t].next;
    Move back = {t, graph->plan.choice[t], graph->places[t]};
    Change change;

    trials->steps += 30;
    if (!graph_move(graph, t, move.choice, move.place, &change))
        return false;
    trials->undo[trials->undo_count++] = back;
    trials->touched[trials->touched_count++] = was_next;
    trials->touched[trials->touched_count++] = graph->tails[t].next;
    return true;
}

void trial_abandon(Trials *trials)
{
    Change change;

    while (trials->undo_count > 0) {
        Move back = trials->undo[--trials->undo_count];
        graph_move(trials->graph, back.task, back.choice, back.place, &change);
    }
    trials->touched_count = 0;
}

static void restore_times(Trials *trials, bool priced)
{
    for (const Retimed *was = trials->journal; was < trials->journal + trials->journal_length;
         was++) {
        trials->graph->heads[was->task].end = was->end;
        trials->graph->heads[was->task].work_end = was->work_end;
        if (priced)
            trials->ledger.charges[was->task] = was->charge;
    }
    while (trials->repriced_count > 0) {
        Repriced was = trials->repriced[--trials->repriced_count];
        *was.entry = was.cost;
    }
}

#ifndef NDEBUG
/* Whether the totals are what timing and pricing everything anew gives. */
static bool is_exact(Trials *trials)
{
    Time finish;
    Charge sum = ledger_open(&trials->ledger);
    double cost = sum.cost + extremes_cost(&trials->ledger, &finish);

    return graph_is_timed(trials->graph) && sum.breach == trials->totals.sum.breach &&
           fabs(cost - trials_cost(trials)) <= 1 + 1e-6 * fabs(cost);
}
#endif

bool trial_judge(Trials *trials, double allowance, bool by_slack)
{
    Graph *graph = trials->graph;
    Totals before = trials->totals;
    double cost = trials_cost(trials);
    int from = graph->last, judged_after = by_slack ? 0 : graph->last;

    for (int i = 0; i < trials->touched_count; i++) {
        int rank = graph->ranks[trials->touched[i]];

        mark_stale(trials, trials->touched[i]);
        graph->marks[trials->touched[i]] = true; /* it may have another setup */
        from = min_int(from, rank);
    }
    for (const Move *back = trials->undo; back < trials->undo + trials->undo_count; back++) {
        mark_stale(trials, back->task);
        graph->marks[back->task] = true; /* it has another price even where it keeps its time */
        from = min_int(from, graph->ranks[back->task]);
        judged_after = max_int(judged_after, graph->ranks[back->task]);
    }
    /* What a task has passed on its way up is meant to be delayed. */
    if (trials->undo_count == 1 &&
        trials->undo[0].choice == graph->plan.choice[trials->undo[0].task])
        judged_after =
            max_int(judged_after,
                    graph->ranks[graph->sequences[graph->options[trials->undo[0].task].station]
                                     .tasks[trials->undo[0].place]]);
    trials->journal_length = trials->repriced_count = 0;
    bool priced = retime(trials, from, judged_after), kept = priced;
    for (int i = 0; i < trials->undo_count; i++)
        graph->marks[trials->undo[i].task] = false;
    for (int i = 0; i < trials->touched_count; i++)
        graph->marks[trials->touched[i]] = false;

    if (priced) {
        price_changes(trials);
        int64_t breach = trials->totals.sum.breach - before.sum.breach;
        double rise = trials_cost(trials) - cost +
                      trials->slope * (double)(trials->totals.ends - before.ends);

        kept = breach < 0 || (breach == 0 && rise <= allowance);
    }
    if (kept) {
        trials->retimed += trials->journal_length;
        trials->undo_count = trials->touched_count = 0;
    } else {
        trial_abandon(trials);
        restore_times(trials, priced);
        trials->totals = before;
    }
    assert(is_exact(trials));
    return kept;
}
