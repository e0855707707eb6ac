#include "core/search/anneal.h"

#include <assert.h>
#include <math.h>

#include "core/search/proposals.h"

#define WORD_BITS 64

#define SLOPE 0.015       /* what a task that ends later costs, beside a job that does */
#define ON_TIME_SLOPE 0.2 /* while some job is late */
#define STALENESS 0.7     /* tails are swept once this share of the tasks has been retimed */
#define GRACE 2           /* the slack beyond the deadlines, in temperatures */

typedef struct Run {
    Annealer *annealer;
    Graph *graph;
    Random *random;
    const Heat *heat;
    bool early_is_free; /* holding back will cure early starts */
    Score fixed;        /* of what lies outside the graph */
    Score score;
    double energy;
    double sum_of_ends; /* a slope across plateaus: a tighter plan has more room for a gain */
    double slope;
    double on_time_slope; /* the share of it for an assembly that is not behind */
    int64_t retimed;      /* tasks changed since the tails were last swept */
    Proposer proposer;
    int journal_length;
    Move undo[2];
    int undo_count;
    int64_t steps;
} Run;

Annealer annealer_new(Host *host, Worker *worker)
{
    int count = worker->problem->task_count;

    return (Annealer){worker,
                      NEW(host, uint64_t, count / WORD_BITS + 1),
                      NEW_UNSET(host, Retimed, count),
                      NEW_UNSET(host, Duration, count),
                      NEW_UNSET(host, TaskIx, count),
                      NEW(host, bool, count)};
}

static Duration drift_of(const Run *run, TaskIx t)
{
    const Task *task = &run->graph->problem->tasks[t];
    const Head *head = &run->graph->heads[t];

    if (task->fitting || task->previous_start == NO_TIME)
        return 0;
    Duration drift =
        calendar_start(graph_resource(run->graph, t)->calendar, head->work_end - head->duration) -
        task->previous_start;
    return run->early_is_free ? max64(drift, 0) : distance64(drift, 0);
}

/* All of the score but the sums over tasks, which are kept up as tasks are timed. */
static void score_ends(Run *run)
{
    const Graph *graph = run->graph;
    const Problem *problem = graph->problem;
    Score score = run->fixed;

    score.objectives[INSTABILITY] = run->score.objectives[INSTABILITY];
    score.reassigned = run->score.reassigned;
    for (int i = 0; i < graph->end_count; i++) {
        TaskIx t = graph->ends[i];
        const Task *task = &problem->tasks[t];
        Time end = graph->heads[t].end;

        score.objectives[MAKESPAN] = max64(score.objectives[MAKESPAN], end + task->wait);
        score.demands[DEMAND_OVERDUE] += end > task->deadline;
        score.flow += end;
        if (task->target != NONE) {
            const Target *target = &problem->targets[task->target];
            score_target(&score, target, target_end(problem, target, end));
        }
    }
    score.demands[DEMAND_UNPLACED] = score.objectives[MAKESPAN] >= NEVER;
    run->score = score;
    run->steps += 2 * (int64_t)graph->end_count;
}

static inline void mark_stale(const Run *run, TaskIx t)
{
    unsigned rank = (unsigned)run->graph->ranks[t];

    if (rank < (unsigned)run->graph->last)
        run->annealer->stale[rank / WORD_BITS] |= (uint64_t)1 << rank % WORD_BITS;
}

/* Returns whether a task that counts in score_ends() may have changed. */
static SPECIALISED bool retime_task(Run *run, TaskIx t, bool plain)
{
    Graph *graph = run->graph;
    Annealer *annealer = run->annealer;
    const Head *head = &graph->heads[t];
    const Tail *tail = &graph->tails[t];
    Retimed was = {t, head->end, head->work_end, annealer->drifts[t]};

    graph_time_head(graph, t, plain);
    annealer->journal[run->journal_length++] = was;
    if (graph->problem->has_previous) {
        annealer->drifts[t] = drift_of(run, t);
        run->score.objectives[INSTABILITY] += annealer->drifts[t] - was.drift;
    }
    if (head->end == was.end && head->work_end == was.work_end)
        return false;
    bool behind = annealer->behind[graph->routes->assemblies.of[t]];
    run->sum_of_ends += (behind ? 1 : run->on_time_slope) * (double)(head->end - was.end);
    mark_stale(run, tail->next);
    if (tail->after != SEVERAL) {
        mark_stale(run, tail->after);
    } else {
        const Task *task = &graph->problem->tasks[t];
        for (int i = 0; i < task->after_count; i++)
            mark_stale(run, task->afters[i].task);
    }
    return tail->deadline != FOREVER;
}

/*
 * Times the stale tasks in order. A task whose end stays makes nothing after it stale. Gives up,
 * and returns false, once a task past rank `judged_after` is pushed beyond its latest start: most
 * moves are bad, and this finds them out in a few steps.
 */
static bool retime(Run *run, int judged_after)
{
    Graph *graph = run->graph;
    uint64_t *stale = run->annealer->stale;
    int last_word = graph->last / WORD_BITS;
    bool ends_changed = false;

    run->steps += (graph->last - graph->first) / WORD_BITS;
    for (int word = graph->first / WORD_BITS; word <= last_word; word++) {
        while (stale[word] != 0) {
            int rank = word * WORD_BITS + __builtin_ctzll(stale[word]);
            TaskIx t = graph->plan.order[rank];
            const Head *head = &graph->heads[t];
            Work was = head->work_end;

            stale[word] &= stale[word] - 1;
            ends_changed |= graph->plain ? retime_task(run, t, true) : retime_task(run, t, false);
            run->steps += graph->plain ? 3 : 8;
            if (rank > judged_after &&
                head->work_end > max64(was, graph->tails[t].work_late + head->duration)) {
                memset(&stale[word], 0, sizeof *stale * (size_t)(last_word - word + 1));
                return false;
            }
        }
    }
    if (ends_changed)
        score_ends(run);
    return true;
}

static int is_reassigned(const Task *task, OptionIx choice)
{
    return task->had_resource && choice != task->previous_option;
}

static bool make_move(Run *run, Move to, TaskIx *touched)
{
    Graph *graph = run->graph;
    const Task *task = &graph->problem->tasks[to.task];
    Move from = {to.task, graph->plan.choice[to.task], graph->places[to.task]};
    Change change;

    touched[0] = to.task;
    touched[1] = graph->tails[to.task].next;
    touched[3] = graph->heads[to.task].previous;
    run->steps += 60;
    if (!graph_move(graph, to.task, to.choice, to.place, &change))
        return false;
    touched[2] = graph->tails[to.task].next;
    run->undo[run->undo_count++] = from;
    run->score.reassigned += is_reassigned(task, to.choice) - is_reassigned(task, from.choice);
    return true;
}

static void take_back(Run *run)
{
    Graph *graph = run->graph;
    Change change;

    while (run->undo_count > 0) {
        Move back = run->undo[--run->undo_count];
        graph_move(graph, back.task, back.choice, back.place, &change);
    }
    while (run->journal_length > 0) {
        const Retimed *was = &run->annealer->journal[--run->journal_length];

        graph->heads[was->task].end = was->end;
        graph->heads[was->task].work_end = was->work_end;
        run->annealer->drifts[was->task] = was->drift;
    }
}

static double energy_of(const Run *run)
{
    return heat_energy(run->heat, &run->score) + run->slope * run->sum_of_ends;
}

/* Makes one or two moves, and keeps them if they cost no more than `allowance`. */
static bool try_moves(Run *run, const Move *moves, int count, double allowance)
{
    Score before = run->score;
    double sum_of_ends = run->sum_of_ends;
    TaskIx touched[2][4];
    bool kept = true;

    run->undo_count = run->journal_length = 0;
    for (int i = 0; kept && i < count; i++)
        kept = make_move(run, moves[i], touched[i]);
    if (kept) {
        int judged_after = run->proposer.in_full ? run->graph->last : 0;

        for (int i = 0; i < count; i++) {
            for (int k = 0; k < 3; k++)
                mark_stale(run, touched[i][k]);
            judged_after = max_int(judged_after, max_int(run->graph->ranks[touched[i][0]],
                                                         run->graph->ranks[touched[i][3]]));
        }
        kept = retime(run, judged_after);
        run->annealer->worker->pace.moves++;
    }
    if (kept) {
        int demands = compare_demands(&run->score, &before);
        kept = demands < 0 || (demands == 0 && energy_of(run) <= run->energy + allowance);
    }
    if (kept) {
        run->retimed += run->journal_length;
        run->energy = energy_of(run);
    } else {
        take_back(run);
        run->score = before;
        run->sum_of_ends = sum_of_ends;
    }
    assert(graph_is_timed(run->graph));
    return kept;
}

static bool ends_late_job(const Graph *graph, TaskIx t)
{
    const Task *task = &graph->problem->tasks[t];

    return task->target != NONE &&
           graph->heads[t].end + task->wait > graph->problem->targets[task->target].due;
}

/* A task whose end costs something: a late job's, the last of all, or one that has been delayed. */
static TaskIx costly_task(Run *run)
{
    const Graph *graph = run->graph;
    const Problem *problem = graph->problem;
    TaskIx costly = graph_any_task(graph, run->random);
    int found = 0;

    if (problem->has_previous && run->annealer->drifts[costly] > 0 &&
        random_chance(run->random, 0.5))
        return costly;
    for (int i = 0; i < graph->end_count; i++) {
        TaskIx t = graph->ends[i];
        Time end = graph->heads[t].end + problem->tasks[t].wait;

        if ((end == run->score.objectives[MAKESPAN] || ends_late_job(graph, t)) &&
            random_below(run->random, ++found) == 0)
            costly = t;
    }
    run->steps += graph->end_count;
    return costly;
}

static void trace_path(Run *run)
{
    uint64_t coins = random_bits(run->random);

    run->proposer.path_length = 0;
    for (TaskIx t = costly_task(run); t != NONE; t = graph_cause(run->graph, t, coins & 1)) {
        run->annealer->path[run->proposer.path_length++] = t;
        coins = coins >> 1 | coins << 63;
    }
    run->steps += 4 * (int64_t)run->proposer.path_length;
}

/* The levels above stay as they are, and those below are left out. */
static void begin_run(Run *run)
{
    Graph *graph = run->graph;
    const Problem *problem = graph->problem;

    run->fixed.objectives[MAKESPAN] = problem->floor;
    for (TaskIx t = 0; t < graph->first; t++) {
        if (graph->heads[t].end < NEVER)
            run->fixed.objectives[MAKESPAN] = max64(run->fixed.objectives[MAKESPAN],
                                                    graph->heads[t].end + problem->tasks[t].wait);
    }
    run->retimed = FOREVER;
    for (int i = graph->first; i < graph->last; i++) {
        TaskIx t = graph->plan.order[i];

        run->score.objectives[INSTABILITY] += run->annealer->drifts[t] = drift_of(run, t);
        run->score.reassigned += is_reassigned(&problem->tasks[t], graph->plan.choice[t]);
    }
    run->slope = SLOPE * run->heat->unit / graph->routes->mean_duration;
    score_ends(run);
    run->energy = energy_of(run);
}

/* The latest starts that cost no job, and not the makespan, more than `allowance`. */
static void refresh_tails(Run *run, double allowance)
{
    Graph *graph = run->graph;
    const Problem *problem = graph->problem;
    const double *weights = run->heat->goal.weights;
    Time finish =
        run->score.objectives[MAKESPAN] + (Duration)fmin(allowance / weights[MAKESPAN], NEVER);
    Duration grace = (Duration)fmin(allowance / weights[TARDINESS], NEVER);

    for (int i = 0; i < graph->end_count; i++) {
        TaskIx t = graph->ends[i];
        const Task *task = &problem->tasks[t];
        Time deadline = min64(finish - task->wait, task->deadline);

        if (task->target != NONE)
            deadline =
                min64(deadline, grace + max64(problem->targets[task->target].due - task->wait,
                                              graph->heads[t].end));
        graph->tails[t].deadline = deadline;
    }
    graph_sweep_tails(graph, graph->last - 1);
    run->steps += (graph->plain ? 1 : 6) * (int64_t)(graph->last - graph->first);
    run->retimed = 0;
}

/* A late mould gains only when all of its parts end sooner, so the slope favours each of them. */
static void find_late_assemblies(Run *run)
{
    const Graph *graph = run->graph;
    const Bundles *assemblies = &graph->routes->assemblies;

    memset(run->annealer->behind, 0, sizeof(bool) * (size_t)assemblies->count);
    for (const TaskIx *t = graph->ends; t < graph->ends + graph->end_count; t++) {
        if (ends_late_job(graph, *t))
            run->annealer->behind[assemblies->of[*t]] = true;
    }
    run->on_time_slope = run->score.late_jobs > 0 ? ON_TIME_SLOPE : 1;
}

#define MOVES_PER_PATH 24

void anneal(Annealer *annealer, Level level, const Heat *heat, bool until_on_time, Spell spell)
{
    Worker *worker = annealer->worker;
    const Problem *problem = worker->problem;
    Run run = {
        .annealer = annealer,
        .graph = &worker->graph,
        .random = &worker->random,
        .heat = heat,
        .proposer = {.graph = &worker->graph, .random = &worker->random, .path = annealer->path},
        .early_is_free = problem->policy->keep_starts && level == LEVEL_NORMAL};

    graph_load(run.graph, &worker->plan, level);
    if (run.graph->first == run.graph->last)
        return;
    begin_run(&run);

    Score best = run.score;
    while (spell_lasts(&spell, &worker->pace) && !(until_on_time && best.late_jobs == 0)) {
        double temperature = heat_temperature(heat, spell_fraction(&spell, &worker->pace));

        if (run.retimed > STALENESS * (run.graph->last - run.graph->first)) {
            refresh_tails(&run, GRACE * temperature);
            find_late_assemblies(&run);
        }
        trace_path(&run);
        for (int i = 0; i < MOVES_PER_PATH; i++) {
            Move moves[2];
            int count = propose(&run.proposer, moves);

            if (count > 0 &&
                try_moves(&run, moves, count, heat_allowance(temperature, run.random)) &&
                compare_scores(&heat->goal, &run.score, &best) < 0) {
                best = run.score;
                plan_copy(problem, &worker->plan, &run.graph->plan);
            }
            worker_spend(worker, run.steps + 30);
            run.steps = 0;
        }
    }
}
