/*
 * What the graph's plan costs, kept task by task and station by station, so that a move pays only
 * for what it changes. The terms are those of model/cost.h.
 */
#ifndef DFJSP_CORE_LEDGER_H
#define DFJSP_CORE_LEDGER_H

#include "core/search/graph/graph.h"

/* Of one task, or summed over the graph. */
typedef struct Charge {
    int64_t breach; /* of the demands, which no gain in cost makes up for */
    double cost;
} Charge;

typedef struct Ledger {
    Graph *graph;
    Goal goal;
    double reassignment; /* the price of a changed station, as a tie-break */
    bool early_is_free;  /* postponing will cure early starts */

    Charge *charges;    /* by task */
    double *list_costs; /* by station */
    Time floor;         /* the latest end outside the graph */
} Ledger;

Ledger ledger_new(Host *host, Graph *graph);

/* Enters every charge of the graph as it is timed now, and returns their sum. */
Charge ledger_open(Ledger *ledger);

/* What it costs that the task ends at `end`, whatever follows it. */
static inline Charge end_charge(const Ledger *ledger, TaskIx t, Time end)
{
    const Problem *problem = ledger->graph->problem;
    const Task *task = &problem->tasks[t];
    /* Small enough to be summed over every task, and more than any job can be late. */
    const int64_t invalid = (int64_t)1 << 41;
    Charge charge = {end > min64(task->deadline, NEVER - 1) ? invalid : 0, 0};

    if (task->target != NONE) {
        const Target *target = &problem->targets[task->target];
        Time done = target_end(problem, target, end);
        Duration tardiness = target_tardiness(target, done);

        charge.cost = ledger->goal.weights[TARDINESS] * (double)tardiness;
        charge.breach += target->urgent     ? tardiness
                         : target->promised ? max64(done - target->due, 0)
                                            : 0;
    }
    if (ledger->goal.risk_weight > 0)
        charge.cost += ledger->goal.risk_weight * task_risk(problem, t, end);
    return charge;
}

/* How far the task starts from where it did. */
static inline Duration task_drift(const Ledger *ledger, TaskIx t)
{
    const Graph *graph = ledger->graph;
    const Task *task = &graph->problem->tasks[t];
    const Head *head = &graph->heads[t];

    if (task->fitting || task->previous_start == NO_TIME)
        return 0;
    Duration drift =
        calendar_start(graph_station(graph, t)->calendar, head->work_end - head->duration) -
        task->previous_start;
    return ledger->early_is_free ? max64(drift, 0) : distance64(drift, 0);
}

static inline Charge task_charge(const Ledger *ledger, TaskIx t)
{
    const Graph *graph = ledger->graph;
    const Task *task = &graph->problem->tasks[t];
    Time end = graph->heads[t].end;
    Charge charge = end_charge(ledger, t, end);

    if (ledger->goal.risk_weight > 0)
        charge.cost += ledger->goal.risk_weight *
                       capacity_risk(graph->problem, &graph->options[t], graph_setup(graph, t));
    if (graph->problem->has_previous) {
        charge.cost += ledger->goal.weights[INSTABILITY] * (double)task_drift(ledger, t);
        if (is_reassigned(task, graph->plan.choice[t]))
            charge.cost +=
                ledger->reassignment + ledger->goal.reshuffling_weight * task->reshuffle_price;
    }
    return charge;
}

/* Of the work that is out of order on the station. */
double list_cost(const Ledger *ledger, MachineIx r);

/* Of the makespan and the due deviation, which are no sums. */
double extremes_cost(const Ledger *ledger, Time *finish);

#endif
