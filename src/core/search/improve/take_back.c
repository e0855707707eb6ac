#include "core/search/improve/take_back.h"

/* Returns whether the plan has become cheaper. The price of the change is part of its cost. */
static bool send_home(Annealer *annealer, TaskIx t)
{
    Trials *trials = &annealer->trials;
    Move move;
    bool kept = propose_home(trials->graph, t, &move) && trial_move(trials, move) &&
                trial_judge(trials, -1, false);

    worker_spend(annealer->worker,
                 trials->steps + trials->graph->sequences[trials->graph->options[t].station].count);
    trials->steps = 0;
    return kept;
}

/* One change may be all that holds another in place, so it goes round until nothing moves. */
static void take_back_level(Annealer *annealer, Budget budget)
{
    Worker *worker = annealer->worker;
    const Graph *graph = &worker->graph;

    annealer->trials.slope = 0;
    for (bool again = true; again;) {
        again = false;
        for (int i = graph->first; i < graph->last && budget_lasts(&budget, &worker->pace); i++)
            again |= send_home(annealer, graph->plan.order[i]);
    }
}

void take_back_changes(Annealer *annealer, Budget budget)
{
    Worker *worker = annealer->worker;
    const Archive *archive = &worker->archive;
    Cooling cooling = cooling_for(worker, &archive->selection, &archive->champion.score, 1, 1);

    for (Level level = LEVEL_URGENT; level < LEVEL_COUNT; level++) {
        const TaskIx *starts = worker->problem->level_starts;

        if (starts[level] == starts[level + 1] || !budget_lasts(&budget, &worker->pace))
            continue;
        plan_copy(worker->problem, &worker->plan, &archive->champion);
        if (!anneal_begin(annealer, level, &cooling))
            continue;
        take_back_level(annealer, budget);
        plan_copy(worker->problem, &worker->plan, &worker->graph.plan);
        worker_submit(worker, &worker->plan, &archive->selection);
    }
}
