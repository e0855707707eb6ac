#include "core/search/improve/anneal.h"

#include <math.h>

#include "core/base/tuning.h"
#include "core/search/improve/queueing.h"

Annealer annealer_new(Host *host, Worker *worker)
{
    Graph *graph = &worker->graph;

    return (Annealer){worker,
                      trials_new(host, graph),
                      {.graph = graph,
                       .random = &worker->random,
                       .path = NEW_UNSET(host, TaskIx, worker->problem->task_count)},
                      has_needs(worker->problem) ? plan_new(host, worker->problem) : (ShopPlan){0}};
}

static void set_goal(Annealer *annealer, Level level, const Cooling *cooling)
{
    Ledger *ledger = &annealer->trials.ledger;
    const Graph *graph = ledger->graph;
    const Problem *problem = graph->problem;

    ledger->goal = cooling->goal;
    ledger->reassignment = cooling->reassignment;
    ledger->early_is_free = problem->policy->keep_starts && level == LEVEL_NORMAL;
    ledger->floor = problem->floor;
    for (int i = 0; i < graph->first; i++) {
        TaskIx t = graph->plan.order[i];

        if (graph->heads[t].end < NEVER)
            ledger->floor = max64(ledger->floor, graph->heads[t].end + problem->tasks[t].wait);
    }
}

/* The latest end at which the task itself costs no more than `allowance` above what it does now. */
static Time own_limit(const Trials *trials, TaskIx t, double allowance)
{
    const Problem *problem = trials->graph->problem;
    const Task *task = &problem->tasks[t];
    const Goal *goal = &trials->ledger.goal;
    Time end = trials->graph->heads[t].end;
    Time limit =
        min64(task->deadline, trials->totals.finish - task->wait +
                                  (Duration)fmin(allowance / goal->weights[MAKESPAN], NEVER));

    if (task->target != NONE) {
        const Target *target = &problem->targets[task->target];
        double price = target->weight * (goal->weights[TARDINESS] + goal->risk_weight);

        limit = min64(limit, max64(target->due - task->wait, end) +
                                 (Duration)fmin(allowance / price, NEVER));
    }
    return limit;
}

/* The latest starts at which no single end costs more than `allowance`. */
static void refresh_tails(Trials *trials, double allowance)
{
    Graph *graph = trials->graph;

    for (const TaskIx *t = graph->ends; t < graph->ends + graph->end_count; t++)
        graph->tails[*t].deadline = own_limit(trials, *t, allowance);
    graph_sweep_tails(graph, graph->last - 1);
    trials->steps += (graph->plain ? 1 : 6) * (int64_t)(graph->last - graph->first);
    trials->retimed = 0;
}

static bool ends_late_job(const Graph *graph, TaskIx t)
{
    const Task *task = &graph->problem->tasks[t];

    return task->target != NONE &&
           graph->heads[t].end + task->wait > graph->problem->targets[task->target].due;
}

static bool has_late_job(const Graph *graph)
{
    for (int i = 0; i < graph->end_count; i++) {
        if (ends_late_job(graph, graph->ends[i]))
            return true;
    }
    return false;
}

/* A task whose end costs something: a late job's, the last of all, or one that has been delayed. */
static TaskIx costly_task(Trials *trials, Random *random)
{
    const Graph *graph = trials->graph;
    const Problem *problem = graph->problem;
    TaskIx costly = graph_any_task(graph, random);
    int found = 0;

    if ((trials->ledger.goal.risk_weight > 0 || task_drift(&trials->ledger, costly) > 0) &&
        random_chance(random, 0.5))
        return costly;
    for (int i = 0; i < graph->end_count; i++) {
        TaskIx t = graph->ends[i];
        Time end = graph->heads[t].end + problem->tasks[t].wait;

        if ((end == trials->totals.finish || ends_late_job(graph, t)) &&
            random_below(random, ++found) == 0)
            costly = t;
    }
    trials->steps += graph->end_count;
    return costly;
}

static void look_again(Annealer *annealer, double temperature)
{
    Trials *trials = &annealer->trials;
    const Graph *graph = trials->graph;
    Proposer *proposer = &annealer->proposer;
    uint64_t coins = random_bits(proposer->random);

    if (trials->retimed > STALE_AFTER * (graph->last - graph->first))
        refresh_tails(trials, MOST_RISE * temperature);
    proposer->path_length = 0;
    for (TaskIx t = costly_task(trials, proposer->random); t != NONE;
         t = graph_cause(graph, t, coins & 1)) {
        proposer->path[proposer->path_length++] = t;
        coins = coins >> 1 | coins << 63;
    }
    trials->steps += 4 * (int64_t)proposer->path_length;
}

/* Returns whether the plan has changed. */
static bool step(Annealer *annealer, double temperature)
{
    Worker *worker = annealer->worker;
    Trials *trials = &annealer->trials;
    bool kept = false;

    if (propose(&annealer->proposer, trials)) {
        kept = trial_judge(trials, cooling_allowance(temperature, &worker->random),
                           !annealer->proposer.in_full);
        worker->pace.moves++;
    } else {
        trial_abandon(trials);
    }
    worker_spend(worker, trials->steps + 15);
    trials->steps = 0;
    return kept;
}

#define SMALL_PLAN 500

bool anneal_begin(Annealer *annealer, Level level, const Cooling *cooling)
{
    Graph *graph = &annealer->worker->graph;
    bool waits = has_needs(graph->problem);
    Waits measured = waits ? measure_waits(annealer->worker) : (Waits){0, 0};

    graph_load(graph, &annealer->worker->plan, level);
    if (graph->first == graph->last)
        return false;
    if (waits)
        graph_set_waits(graph, measured);
    set_goal(annealer, level, cooling);
    trials_begin(&annealer->trials);
    return true;
}

/* The graph's cost is only an estimate, so the decoder judges its plan after each stage. */
static void anneal_with_needs(Annealer *annealer, const Cooling *cooling, bool until_on_time,
                              Budget budget)
{
    Worker *worker = annealer->worker;
    Trials *trials = &annealer->trials;

    for (int stage = 0; stage < JUDGED_STAGES && budget_lasts(&budget, &worker->pace) &&
                        !(until_on_time && worker->plan.score.late_jobs == 0);
         stage++) {
        Budget part = budget_part(&budget, &worker->pace, 1.0 / (JUDGED_STAGES - stage));

        while (budget_lasts(&part, &worker->pace)) {
            double temperature =
                cooling_temperature(cooling, budget_fraction(&budget, &worker->pace));

            look_again(annealer, temperature);
            for (int i = 0; i < MOVES_PER_PATH; i++)
                step(annealer, temperature);
        }
        refresh_tails(trials, 0);
        trials->retimed = FOREVER;
        submit_with_needs(worker, &annealer->draft, &cooling->goal);
    }
}

void anneal(Annealer *annealer, Level level, const Cooling *cooling, bool until_on_time,
            Budget budget)
{
    Worker *worker = annealer->worker;
    Trials *trials = &annealer->trials;
    Graph *graph = &worker->graph;

    if (!anneal_begin(annealer, level, cooling))
        return;
    /* Beside work lists, risk is slope enough: more would stir them. */
    bool is_flat = cooling->goal.risk_weight > 0 && cooling->goal.reshuffling_weight > 0;
    trials->slope = is_flat ? 0 : END_SLOPE * cooling->unit / graph->routes->mean_duration;

    if (has_needs(worker->problem)) {
        anneal_with_needs(annealer, cooling, until_on_time, budget);
        return;
    }
    Charge best = {trials->totals.sum.breach, trials_cost(trials)};
    bool done = until_on_time && !has_late_job(graph);
    while (!done && budget_lasts(&budget, &worker->pace)) {
        double temperature = cooling_temperature(cooling, budget_fraction(&budget, &worker->pace));

        look_again(annealer, temperature);
        for (int i = 0; i < MOVES_PER_PATH; i++) {
            /* A copy of a large plan takes longer than a move, so it is made once for each path. */
            bool looks = step(annealer, temperature) && worker->problem->task_count < SMALL_PLAN;

            if (!(looks || i == MOVES_PER_PATH - 1) ||
                (trials->totals.sum.breach == best.breach && trials_cost(trials) >= best.cost))
                continue;
            best = (Charge){trials->totals.sum.breach, trials_cost(trials)};
            plan_copy(worker->problem, &worker->plan, &graph->plan);
            done = until_on_time && !has_late_job(graph);
        }
    }
}
