#include "core/search/makespan/tabu.h"

#include <assert.h>

#include "core/base/tuning.h"
#include "core/search/makespan/neighbourhood.h"

Tabu tabu_new(Host *host, Worker *worker)
{
    const Problem *problem = worker->problem;

    return (Tabu){.worker = worker,
                  .path = NEW_UNSET(host, Critical, problem->task_count),
                  .arc_bans = NEW(host, int64_t, ARC_BANS),
                  .option_bans = NEW(host, int64_t, problem->option_count),
                  .margins = NEW(host, Duration, problem->target_count),
                  .crowds = NEW(host, double, problem->station_count)};
}

/* Fills the path from its end. Returns where it begins. */
static Critical *trace_path(Tabu *tabu, TaskIx last)
{
    const Graph *graph = &tabu->worker->graph;
    Critical *at = tabu->path + graph->problem->task_count;
    uint64_t coins = random_bits(&tabu->worker->random);

    for (TaskIx t = last; t != NONE; t = graph_cause(graph, t, coins & 1)) {
        const Calendar *calendar = graph->plain ? NULL : graph_station(graph, t)->calendar;
        Duration setup = graph->options[t].setup;

        *--at = (Critical){t,
                           graph->options[t].kind,
                           calendar_work(calendar, graph_ready(graph, t)) - setup,
                           calendar_work(calendar, graph_due(graph, t)),
                           graph->heads[t].duration + setup,
                           graph->heads[t].work_end,
                           graph->tails[t].work_late - setup};
        coins = coins >> 1 | coins << 63;
    }
    return at;
}

/* Random, and longer on a longer path, which has more moves to go round in circles with. */
static int64_t ban_until(const Tabu *tabu, int path_length, double least, double per_task)
{
    int usual = (int)(least + per_task * min_int(path_length, LONGEST_PATH_FOR_TENURE));

    return tabu->clock + usual / 2 + random_below(&tabu->worker->random, 2 * usual);
}

/* Bans t from getting back past the tasks between its place and `place`, or from passing them. */
static void ban_arcs(Tabu *tabu, TaskIx t, int place, bool back, int64_t until)
{
    const Graph *graph = &tabu->worker->graph;
    const TaskIx *tasks = graph->sequences[graph->options[t].station].tasks;
    int from = graph->places[t];

    for (int i = min_int(from, place); i <= max_int(from, place); i++) {
        if (i != from)
            *((i > from) == back ? arc_ban(tabu, t, tasks[i]) : arc_ban(tabu, tasks[i], t)) = until;
    }
}

static void make_move(Tabu *tabu, Move move, int path_length)
{
    Graph *graph = &tabu->worker->graph;
    TaskIx t = move.task;
    OptionIx old_choice = graph->plan.choice[t];
    Change change;

    if (move.choice != old_choice)
        tabu->option_bans[old_choice] =
            ban_until(tabu, path_length, OPTION_TENURE, OPTION_TENURE_PER_TASK);
    else
        ban_arcs(tabu, t, move.place, true,
                 ban_until(tabu, path_length, ARC_TENURE, ARC_TENURE_PER_TASK));
    if (!graph_move(graph, t, move.choice, move.place, &change)) {
        /* Only work of no length, or overlap, can hide a cycle from the estimates. */
        if (move.choice != old_choice)
            tabu->option_bans[move.choice] = tabu->clock + path_length;
        else
            ban_arcs(tabu, t, move.place, false, tabu->clock + path_length);
        return;
    }
    graph_sweep_heads(graph, change.from);
    graph_sweep_tails(graph, change.to);
    assert(graph_is_timed(graph));
    tabu->worker->pace.moves++;
    worker_spend(tabu->worker, (int64_t)(graph->plain ? 1 : 5) *
                                   (graph->last - change.from + change.to - graph->first));
}

/*
 * A station that keeps turning up on the critical path has too much work. No single move shows
 * that, since reordering its tasks always looks cheaper than sending one away, so its time is
 * priced.
 */
static void update_prices(Tabu *tabu, const Critical *path, const Critical *end)
{
    const Graph *graph = &tabu->worker->graph;

    for (MachineIx r = 0; r < graph->problem->station_count; r++)
        tabu->crowds[r] *= 1 - FORGETTING;
    for (const Critical *at = path; at < end; at++)
        tabu->crowds[graph->options[at->task].station] += FORGETTING;
}

/* Returns false where the path has no move at all. */
static bool take_step(Tabu *tabu, TaskIx last, Duration record)
{
    Graph *graph = &tabu->worker->graph;
    const Critical *path = trace_path(tabu, last), *end = tabu->path + graph->problem->task_count;
    Move move = best_move(tabu, path, end, record);

    if (++tabu->clock % MOVES_PER_PRICING == 0)
        update_prices(tabu, path, end);
    worker_spend(tabu->worker, 6 * (end - path) + graph->end_count + 20);
    if (move.task != NONE)
        make_move(tabu, move, (int)(end - path));
    return move.task != NONE;
}

static void set_margins(Tabu *tabu, const ShopPlan *guard)
{
    Worker *worker = tabu->worker;
    const Problem *problem = worker->problem;

    if (guard != NULL && problem->target_count > 0) {
        plan_copy(problem, &worker->trial, guard);
        evaluate(&worker->decoder, &worker->trial);
    }
    for (int i = 0; i < problem->target_count; i++) {
        const Target *target = &problem->targets[i];

        tabu->margins[i] = 0;
        if (guard != NULL && target->last != NONE) {
            Time end = target_end(problem, target, worker->decoder.slots[target->last].end);
            tabu->margins[i] =
                max64(guard->score.objectives[MAKESPAN] - max64(target->due, end), 0);
        }
    }
}

/* How long before the finish a task has to end. */
static Duration lead_of(const Tabu *tabu, TaskIx t)
{
    const Graph *graph = &tabu->worker->graph;
    const Task *task = &graph->problem->tasks[t];
    Duration lead = task->wait + (task->target != NONE ? tabu->margins[task->target] : 0);

    for (const Link *link = task->afters; link < task->afters + task->after_count; link++) {
        if (!graph_has(graph, link->task))
            lead = max64(lead, link_tail(graph->problem, graph->routes, t, link));
    }
    return lead;
}

/* Counts the deadlines back from the graph's present finish, which it returns. */
static Time set_deadlines(const Tabu *tabu)
{
    Graph *graph = &tabu->worker->graph;
    const Task *tasks = graph->problem->tasks;
    Time finish = 0;

    for (const TaskIx *t = graph->ends; t < graph->ends + graph->end_count; t++)
        finish = max64(finish, graph->heads[*t].end + lead_of(tabu, *t));

    /* A gain is a lateness below 0, so a task's own deadline is met by just reaching it. */
    for (const TaskIx *t = graph->ends; t < graph->ends + graph->end_count; t++)
        graph->tails[*t].deadline = min64(finish - lead_of(tabu, *t), tasks[*t].deadline + 1);
    graph_sweep_tails(graph, graph->last - 1);
    return finish;
}

/* The end of the path that runs furthest past its deadline. */
typedef struct Latest {
    TaskIx task;
    Duration lateness;
    int ties;
} Latest;

static inline void note_end(Latest *latest, Random *random, TaskIx t, Duration lateness)
{
    if (lateness > latest->lateness)
        *latest = (Latest){t, lateness, 1};
    else if (lateness == latest->lateness && random_below(random, ++latest->ties) == 0)
        latest->task = t;
}

static Latest find_latest(const Graph *graph, Random *random)
{
    Latest latest = {NONE, NO_TIME, 0};

    for (int i = 0; i < graph->end_count; i++) {
        TaskIx t = graph->ends[i];
        note_end(&latest, random, t, graph->heads[t].end - graph->tails[t].deadline);
    }
    for (MachineIx r = 0; graph->narrowed && r < graph->problem->station_count; r++) {
        TaskIx end = graph_end_node(graph, r), t = graph->heads[end].previous;

        if (graph->sequences[r].count > 0)
            note_end(&latest, random, t, graph->heads[t].end - graph->tails[end].late);
    }
    return latest;
}

/* Half a window may hang over either end, so that the ends get their share. */
static void narrow_to_window(Tabu *tabu, int size)
{
    Worker *worker = tabu->worker;
    Graph *graph = &worker->graph;
    int room = graph->last - graph->first - size, overhang = max_int(size / 2, room / 8);
    int first =
        graph->first +
        min_int(max_int(random_below(&worker->random, room + 2 * overhang) - overhang, 0), room);

    plan_copy(worker->problem, &worker->plan, &graph->plan);
    graph_narrow(graph, first, first + size);
}

/* So many paths in a row without a move, and the search gives up. */
#define MOST_DEAD_ENDS 8

void tabu_search(Tabu *tabu, Level level, Time bound, const ShopPlan *guard, int window,
                 Budget budget)
{
    Worker *worker = tabu->worker;
    Graph *graph = &worker->graph;
    Duration record = FOREVER;

    set_margins(tabu, guard);
    graph_load(graph, &worker->plan, level);
    if (graph->first == graph->last)
        return;
    Time finish = set_deadlines(tabu);

    /* In a plain graph a shift of all deadlines changes nothing, so they can stay as they are. */
    bool rigid = graph->plain && !worker->problem->has_deadlines;
    if (rigid && window < graph->last - graph->first)
        narrow_to_window(tabu, window);
    worker_spend(worker, 0);
    budget.first_step = worker->pace.steps;
    tabu->clock += worker->problem->task_count + 100;

    for (int dead_ends = 0; dead_ends < MOST_DEAD_ENDS;) {
        Latest latest = find_latest(graph, &worker->random);

        if (latest.lateness < record) {
            record = latest.lateness;
            graph_save(graph, &worker->plan);
            if (!rigid && record < 0) {
                finish = set_deadlines(tabu);
                record = 0;
            }
            if (finish + record <= bound && !graph->narrowed)
                break;
        }
        if (!budget_lasts(&budget, &worker->pace))
            break;
        dead_ends = take_step(tabu, latest.task, record) ? 0 : dead_ends + 1;
    }
}
