#include "core/search/memetic.h"

#include "core/base/clock.h"
#include "core/base/tuning.h"
#include "core/search/construct/dispatch.h"
#include "core/search/construct/seeds.h"
#include "core/search/improve/refining.h"
#include "core/search/makespan/breeding.h"
#include "core/search/makespan/mirror.h"
#include "core/search/makespan/packing.h"

/* One thread's tools. */
typedef struct Member {
    Search *search;
    Worker *worker;
    Breeder breeder;
    Packer packer; /* only where there are needs */
    Refiner refiner;
    Dispatcher dispatcher;
} Member;

typedef struct Memetic {
    const Effort *effort;
    Member *members;
    Population population;
    atomic_bool halt;
} Memetic;

/* Nothing but the last ties can still be gained. Risk has no bound to reach. */
static bool is_ideal(const Member *member)
{
    const Score *score = &member->worker->archive.champion.score;
    bool ideal = meets_demands(member->search, score);

    for (Objective objective = 0; objective < OBJECTIVE_COUNT; objective++)
        ideal &= !is_live(member->worker->problem, objective) ||
                 is_at_bound(member->search, score, objective);
    return ideal && member->worker->problem->time_prices == NULL;
}

static bool has_run_dry(const Member *member, int64_t since)
{
    return (double)(member->worker->pace.steps - max64(since, member->worker->gained_at)) >
           patience(member->worker->problem);
}

/* The threads share the rules out. Some are dispatched, and some decoded as an order. */
static void try_rules(Member *member, int threads)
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
    Worker *worker = member->worker;
    int64_t *keys = member->breeder.keys;

    for (size_t i = worker->number;
         i < sizeof trials / sizeof *trials && worker->pace.progress < 0.3 && !is_ideal(member);
         i += threads) {
        if (trials[i].rule.by_due_date && worker->problem->target_count == 0)
            continue;
        if (trials[i].dispatched) {
            rule_keys(worker->problem, worker->routes, trials[i].rule, keys);
            dispatch(&member->dispatcher, &worker->plan, keys);
        } else {
            seed_by_rule(&worker->decoder, worker->routes, &worker->plan, trials[i].rule, 3);
        }
        worker_submit(worker, &worker->plan, &worker->archive.selection);
        worker_spend(worker, 0);
    }
}

static void breed_until(Member *member, bool guarded, double until)
{
    const Archive *archive = &member->worker->archive;
    const Pace *pace = &member->worker->pace;
    Goal makespan = goal_of_objective(archive->problem->policy, MAKESPAN);
    Budget phase = budget_begin(pace, until, INFINITY);

    while (budget_lasts(&phase, pace) && !has_run_dry(member, phase.first_step)) {
        const ShopPlan *best = guarded ? &archive->champion : archive_best(archive, &makespan);

        if (is_at_bound(member->search, &best->score, MAKESPAN))
            break;
        breed(&member->breeder, guarded, &phase);
        trade_plans(member->search, member->worker);
    }
}

/* The share of the work on the makespan that is worth doing on machines alone. */
static double share_of_machines(const Member *member)
{
    const Problem *problem = member->worker->problem;
    double load = (double)member->search->needs_bound /
                  (double)max64(archive_range(&member->worker->archive, MAKESPAN).from, 1);
    int queued = 0;

    for (TaskIx t = 0; t < problem->task_count; t++)
        queued +=
            !problem->stations[problem->options[problem->tasks[t].first_option].station].shared;
    return MOST_MACHINE_SHARE * fmin(fmax((TIGHT_LOAD - load) / (TIGHT_LOAD - LOOSE_LOAD), 0), 1) *
           queued / problem->task_count;
}

static void shorten(Member *member)
{
    const Problem *problem = member->worker->problem;
    const Pace *pace = &member->worker->pace;
    Shares shares = breeding_shares(&member->breeder);
    double machines = has_needs(problem) ? share_of_machines(member) : 1;

    breed_until(member, true, machines * shares.guarded);
    breed_until(member, false, machines * (shares.guarded + shares.free));
    if (has_needs(problem)) {
        pack(&member->packer,
             budget_begin(pace, machines * shares.guarded + shares.free, patience(problem)));
        trade_plans(member->search, member->worker);
    }
}

/* Once no objective can gain, a moment goes to the ties, so that jobs end sooner where they can. */
#define POLISHING_STEPS 3e6

static void run_member(void *argument, int number, Host *host)
{
    Memetic *shared = argument;
    Member *member = &shared->members[number];
    Worker *worker = member->worker;
    const Problem *problem = worker->problem;
    const Archive *archive = &worker->archive;
    const Pace *pace = &worker->pace;

    worker->decoder.host = host;
    worker->pace = search_pace(shared->effort, host, &shared->halt,
                               (int64_t)shared->effort->generations * STEPS_PER_GENERATION);
    trade_plans(member->search, member->worker);

    /* With work lists to keep, a plan that was made from nothing is of no use. */
    bool calm = keeps_lists(problem, &archive->selection);
    if (!calm)
        try_rules(member, shared->effort->threads);
    trade_plans(member->search, member->worker);

    /* Lateness that is easily cured should not decide how the budget is shared. */
    if (!calm && archive->selection.weights[TARDINESS] > 0 &&
        archive->champion.score.late_jobs > 0) {
        refine_briefly(&member->refiner, &archive->selection, true,
                       budget_begin(pace, pace->progress + 0.02, refining_steps(problem)));
        trade_plans(member->search, member->worker);
    }

    if (!calm || problem->time_prices == NULL)
        shorten(member);
    if (!is_ideal(member))
        refine_lateness(&member->refiner);
    for (int64_t since = pace->steps;
         pace->progress < 1 && !has_run_dry(member, since) && !is_ideal(member);) {
        refine_or_widen(&member->refiner);
        trade_plans(member->search, member->worker);
    }
    if (pace->progress < 1 && is_ideal(member)) {
        if (problem->task_count < 2000)
            refine_briefly(&member->refiner, &archive->selection, false,
                           budget_begin(pace, 1, fmin(POLISHING_STEPS, refining_steps(problem))));
        trade_plans(member->search, member->worker);
        atomic_store(&shared->halt, true);
    }
}

/* Other plans have about as many as the first. Postponing and changed setups book some twice. */
static int room_for_bookings(const Search *search)
{
    return 3 * search->first->decoder.staff.roster.count + 4 * search->problem->task_count + 1000;
}

void run_memetic(Search *search, const Effort *effort)
{
    Host *host = search->host;
    Memetic *memetic = NEW(host, Memetic, 1);
    int room = room_for_bookings(search);

    if (effort->generations == 0 && clock_seconds() >= effort->deadline)
        return;
    const Problem *mirror = has_needs(search->problem) ? mirror_of(host, search->problem) : NULL;

    memetic->effort = effort;
    memetic->members = NEW(host, Member, effort->threads);
    for (int i = 0; i < effort->threads; i++) {
        Worker *worker = i == 0 ? search->first : NEW(host, Worker, 1);

        if (i > 0)
            worker_init(worker, host, search->problem, &search->routes);
        if (has_needs(search->problem))
            roster_fix_room(&worker->decoder.staff.roster, room);
        worker->random = random_stream(effort->seed, i);
        worker->number = i;
        memetic->members[i] =
            (Member){search, worker, breeder_new(search, worker, &memetic->population),
                     .dispatcher = dispatcher_new(host, &worker->decoder)};
        if (has_needs(search->problem))
            packer_init(&memetic->members[i].packer, search, worker, mirror);
        refiner_init(&memetic->members[i].refiner, search, worker);
    }
    memetic->population = population_new(search, effort);

    search->team = team_new(host, effort->threads, effort->generations > 0);
    search->threads = team_run(search->team, run_member, memetic);
    search->first->decoder.host = search->first->decoder.staff.roster.host = host;
    for (int i = 0; i < effort->threads; i++) {
        search->moves += memetic->members[i].worker->pace.moves;
        search->cut_short |= memetic->members[i].worker->pace.cut_short;
    }
}
