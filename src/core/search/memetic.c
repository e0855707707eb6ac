#include "core/search/memetic.h"

#include "core/base/clock.h"

void trade_plans(Breeder *breeder)
{
    Search *search = breeder->shared->search;
    Worker *worker = breeder->worker;

    team_lock(search->team, breeder->number);
    archive_merge(&search->archive, &worker->archive);
    archive_merge(&worker->archive, &search->archive);
    search_publish(search, &search->archive.champion.score);
    if (search->archive.gains > breeder->known_gains) {
        breeder->known_gains = search->archive.gains;
        breeder->gained_at = worker->pace.steps;
    }
    team_unlock(search->team, breeder->number);
    worker_spend(worker, 100 + 4 * (int64_t)worker->archive.count * worker->archive.count);
}

/* Nothing but the last ties can still be gained. */
static bool is_ideal(const Breeder *breeder)
{
    const Score *score = &breeder->worker->archive.champion.score;
    bool ideal = meets_demands(breeder, score);

    for (Objective objective = 0; objective < OBJECTIVE_COUNT; objective++)
        ideal &=
            !is_live(breeder->worker->problem, objective) || is_at_bound(breeder, score, objective);
    return ideal;
}

static bool has_run_dry(const Breeder *breeder, int64_t since)
{
    return (double)(breeder->worker->pace.steps - max64(since, breeder->gained_at)) >
           patience(breeder->worker->problem);
}

/* The threads share the rules out. Some are dispatched, and some decoded as an order. */
static void try_rules(Breeder *breeder)
{
    static const struct {
        Rule rule;
        bool dispatched;
    } trials[] = {{{.reach = 1, .haste = 1}, true},
                  {{.reach = 1, .haste = 8}, true},
                  {{.by_due_date = true, .reach = 1}, true},
                  {{.by_due_date = true, .size = 0.5, .reach = 0.01}, false},
                  {{.reach = 1, .haste = 30}, true},
                  {{.reach = 1}, false}};
    Worker *worker = breeder->worker;
    int64_t *keys = breeder->reorderer.next.keys;

    for (size_t i = breeder->number;
         i < sizeof trials / sizeof *trials && worker->pace.progress < 0.3 && !is_ideal(breeder);
         i += breeder->shared->effort->threads) {
        if (trials[i].rule.by_due_date && worker->problem->target_count == 0)
            continue;
        if (trials[i].dispatched) {
            rule_keys(worker->problem, worker->routes, trials[i].rule, keys);
            dispatch(&breeder->dispatcher, &worker->plan, keys);
        } else {
            seed_by_rule(&worker->decoder, worker->routes, &worker->plan, trials[i].rule, 3);
        }
        worker_submit(worker, &worker->plan, &worker->archive.selection);
        worker_spend(worker, 0);
    }
}

static void breed_until(Breeder *breeder, bool guarded, double until)
{
    const Archive *archive = &breeder->worker->archive;
    const Pace *pace = &breeder->worker->pace;
    Goal makespan = goal_of_objective(archive->problem->policy, MAKESPAN);
    Spell phase = spell_begin(pace, until, INFINITY);

    while (spell_lasts(&phase, pace) && !has_run_dry(breeder, phase.first_step)) {
        const ShopPlan *best = guarded ? &archive->champion : archive_best(archive, &makespan);

        if (is_at_bound(breeder, &best->score, MAKESPAN))
            break;
        breed(breeder, guarded, &phase);
        trade_plans(breeder);
    }
}

/* Once no objective can gain, a moment goes to the ties, so that jobs end sooner where they can. */
#define POLISHING_STEPS 3e6

static void run_breeder(void *argument, int number, Host *host)
{
    Memetic *shared = argument;
    Breeder *breeder = &shared->breeders[number];
    Worker *worker = breeder->worker;
    const Problem *problem = worker->problem;
    const Archive *archive = &worker->archive;
    const Pace *pace = &worker->pace;

    worker->decoder.host = host;
    worker->pace = search_pace(shared->effort, host, &shared->halt,
                               (int64_t)shared->effort->generations * STEPS_PER_GENERATION);
    trade_plans(breeder);
    try_rules(breeder);
    trade_plans(breeder);

    /* Lateness that is easily cured should not decide how the budget is shared. */
    if (archive->selection.weights[TARDINESS] > 0 && archive->champion.score.late_jobs > 0) {
        refine(breeder, &archive->selection, true, true,
               spell_begin(pace, pace->progress + 0.02, refining_steps(problem)));
        trade_plans(breeder);
    }

    Shares shares = breeding_shares(breeder);
    breed_until(breeder, true, shares.guarded);
    breed_until(breeder, false, shares.guarded + shares.free);
    for (int64_t since = pace->steps;
         pace->progress < 1 && !has_run_dry(breeder, since) && !is_ideal(breeder);) {
        refine_or_widen(breeder);
        trade_plans(breeder);
    }
    if (pace->progress < 1 && is_ideal(breeder)) {
        if (problem->task_count < 2000)
            refine(breeder, &archive->selection, false, true,
                   spell_begin(pace, 1, fmin(POLISHING_STEPS, refining_steps(problem))));
        trade_plans(breeder);
        atomic_store(&shared->halt, true);
    }
}

void run_memetic(Search *search, const Effort *effort)
{
    Host *host = search->host;
    Memetic *memetic = NEW(host, Memetic, 1);

    if (effort->generations == 0 && clock_seconds() >= effort->deadline)
        return;
    memetic->search = search;
    memetic->effort = effort;
    memetic->breeders = NEW(host, Breeder, effort->threads);
    for (int i = 0; i < effort->threads; i++) {
        Worker *worker = i == 0 ? search->first : NEW(host, Worker, 1);

        if (i > 0)
            worker_init(worker, host, search->problem, &search->routes);
        worker->random = random_stream(effort->seed, i);
        memetic->breeders[i] = (Breeder){.shared = memetic,
                                         .number = i,
                                         .worker = worker,
                                         .tabu = tabu_new(host, worker),
                                         .annealer = annealer_new(host, worker),
                                         .reorderer = reorderer_new(host, worker),
                                         .dispatcher = dispatcher_new(host, &worker->decoder)};
    }
    size_pools(memetic);

    search->team = team_new(host, effort->threads, effort->generations > 0);
    search->threads = team_run(search->team, run_breeder, memetic);
    search->first->decoder.host = host;
    for (int i = 0; i < effort->threads; i++) {
        search->moves += memetic->breeders[i].worker->pace.moves;
        search->cut_short |= memetic->breeders[i].worker->pace.cut_short;
    }
}
