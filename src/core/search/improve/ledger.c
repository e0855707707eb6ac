#include "core/search/improve/ledger.h"

Ledger ledger_new(Host *host, Graph *graph)
{
    int tasks = graph->problem->task_count, stations = graph->problem->station_count;

    return (Ledger){.graph = graph,
                    .charges = NEW_UNSET(host, Charge, tasks),
                    .list_costs = NEW_UNSET(host, double, stations)};
}

double list_cost(const Ledger *ledger, MachineIx r)
{
    const Graph *graph = ledger->graph;
    const Sequence *sequence = &graph->sequences[r];
    ListReading list = {.ends = graph->decoder->run_ends};

    if (ledger->goal.reshuffling_weight == 0)
        return 0;
    for (const TaskIx *t = sequence->tasks; t < sequence->tasks + sequence->count; t++) {
        const Task *task = &graph->problem->tasks[*t];

        if (is_on_its_list(task, graph->plan.choice[*t]))
            list_read(&list, task->list_place, task->reshuffle_price);
    }
    return ledger->goal.reshuffling_weight * list_loss(&list);
}

double extremes_cost(const Ledger *ledger, Time *finish)
{
    const Graph *graph = ledger->graph;
    const Problem *problem = graph->problem;
    Duration deviation = 0;

    *finish = ledger->floor;
    for (const TaskIx *t = graph->ends; t < graph->ends + graph->end_count; t++) {
        const Task *task = &problem->tasks[*t];
        Time end = graph->heads[*t].end;

        *finish = max64(*finish, end + task->wait);
        if (task->target != NONE) {
            const Target *target = &problem->targets[task->target];

            deviation = max64(deviation, distance64(target_end(problem, target, end), target->due));
        }
    }
    return ledger->goal.weights[MAKESPAN] * (double)max64(*finish, ledger->goal.good_finish) +
           ledger->goal.weights[DUE_DEVIATION] * (double)deviation;
}

Charge ledger_open(Ledger *ledger)
{
    const Graph *graph = ledger->graph;
    const Problem *problem = graph->problem;
    Charge sum = {0, 0};

    for (int i = graph->first; i < graph->last; i++) {
        TaskIx t = graph->plan.order[i];

        ledger->charges[t] = task_charge(ledger, t);
        sum.breach += ledger->charges[t].breach;
        sum.cost += ledger->charges[t].cost;
    }
    for (MachineIx r = 0; r < problem->station_count; r++) {
        ledger->list_costs[r] = list_cost(ledger, r);
        sum.cost += ledger->list_costs[r];
    }
    return sum;
}
