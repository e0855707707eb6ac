/*
 * The paper's MOGA, and NSGA-II as its baseline. MOGA has the load-based first population, the
 * re-encoding of each decoded chromosome, and an archive that keeps its Pareto set. So its
 * survivors can be the best by the run's own selection, while NSGA-II's go by Pareto rank and
 * crowding.
 */
#include "core/search/paper/genetic.h"

#include "core/search/paper/chromosome.h"

#define PAPER_GENERATIONS 100
#define GLOBAL_SHARE 0.2
#define LOCAL_SHARE 0.2

typedef struct Individual {
    ShopPlan plan;
    int rank;
    int beaten_by;
    double crowding;
} Individual;

typedef struct Genetic {
    Search *search;
    const Effort *effort;
    Worker *worker;
    Genetics genetics;
    Individual *all; /* the parents, then their children */
    int count;
    int *front;
    Crowding crowding;
    bool moga;
} Genetic;

/* Scores a chromosome, and leaves the plan that it stands for in the worker's trial. */
static void express(Genetic *genetic, ShopPlan *chromosome)
{
    Worker *worker = genetic->worker;
    ShopPlan *plan = &worker->trial;

    chromosome->postponing = NO_POSTPONING;
    decode_levels(&worker->decoder, chromosome, (Style){FILL_GAPS, 0}, LEVEL_COUNT);
    plan_copy(worker->problem, plan, chromosome);
    order_by_start(&worker->decoder, plan);
    evaluate(&worker->decoder, plan);
    chromosome->score = plan->score;
    if (genetic->moga) {
        COPY(chromosome->order, plan->order, worker->problem->task_count);
        archive_offer(&genetic->search->archive, plan);
        search_publish(genetic->search, &genetic->search->archive.champion.score);
    }
    worker->pace.moves++;
    worker_spend(worker, 0);
}

static bool dominates(const Policy *policy, const Individual *a, const Individual *b)
{
    int demands = compare_demands(&a->plan.score, &b->plan.score);

    return demands != 0 ? demands < 0
                        : score_covers(policy, &a->plan.score, &b->plan.score) &&
                              !score_covers(policy, &b->plan.score, &a->plan.score);
}

static void count_defeats(Genetic *genetic, int winner, int change)
{
    Host *host = genetic->search->host;

    host->poll(host);
    for (int i = 0; i < genetic->count; i++) {
        if (dominates(genetic->worker->problem->policy, &genetic->all[winner], &genetic->all[i]))
            genetic->all[i].beaten_by += change;
    }
}

static void rank_by_dominance(Genetic *genetic)
{
    Individual *all = genetic->all;

    for (int i = 0; i < genetic->count; i++)
        all[i] = (Individual){.plan = all[i].plan, .rank = NONE};
    for (int i = 0; i < genetic->count; i++)
        count_defeats(genetic, i, 1);
    for (int rank = 0, ranked = 0; ranked < genetic->count; rank++) {
        int size = 0;

        for (int i = 0; i < genetic->count; i++) {
            if (all[i].rank == NONE && all[i].beaten_by == 0) {
                genetic->crowding.scores[size] = &all[i].plan.score;
                genetic->front[size++] = i;
            }
        }
        crowding_measure(&genetic->crowding, genetic->worker->problem->policy, size);
        for (int k = 0; k < size; k++) {
            all[genetic->front[k]].rank = rank;
            all[genetic->front[k]].crowding = genetic->crowding.distances[k];
            count_defeats(genetic, genetic->front[k], -1);
        }
        ranked += size;
    }
}

/*
 * Plans with the same objectives would soon fill the population, so all but one rank last. That one
 * is the youngest, which lets the search drift among plans that are equally good.
 */
static void rank_copies_last(Genetic *genetic)
{
    const Policy *policy = genetic->worker->problem->policy;
    Host *host = genetic->search->host;

    for (int i = 0; i < genetic->count; i++) {
        const Score *score = &genetic->all[i].plan.score;
        bool is_copy = false;

        host->poll(host);
        for (int k = i + 1; k < genetic->count && !is_copy; k++) {
            const Score *other = &genetic->all[k].plan.score;

            is_copy = compare_demands(score, other) == 0 && score_covers(policy, score, other) &&
                      score_covers(policy, other, score);
        }
        genetic->all[i].rank = is_copy;
    }
}

static bool is_fitter(const Genetic *genetic, const Individual *a, const Individual *b)
{
    const Goal *selection = &genetic->search->archive.selection;

    if (a->rank != b->rank)
        return a->rank < b->rank;
    return genetic->moga ? compare_scores(selection, &a->plan.score, &b->plan.score) < 0
                         : a->crowding > b->crowding;
}

static void select_survivors(Genetic *genetic)
{
    Individual *all = genetic->all;

    if (genetic->moga)
        rank_copies_last(genetic);
    else
        rank_by_dominance(genetic);
    for (int i = 1; i < genetic->count; i++) {
        Individual next = all[i];
        int at = i;

        for (; at > 0 && is_fitter(genetic, &next, &all[at - 1]); at--)
            all[at] = all[at - 1];
        all[at] = next;
    }
    genetic->count = min_int(genetic->count, genetic->effort->population);
}

static const ShopPlan *tournament(Genetic *genetic, int parents)
{
    const Individual *a = &genetic->all[random_below(&genetic->worker->random, parents)];
    const Individual *b = &genetic->all[random_below(&genetic->worker->random, parents)];

    return &(is_fitter(genetic, b, a) ? b : a)->plan;
}

static bool has_time(const Genetic *genetic)
{
    return genetic->worker->pace.progress < 1;
}

static void breed_generation(Genetic *genetic)
{
    const Effort *effort = genetic->effort;
    Worker *worker = genetic->worker;
    int parents = genetic->count;

    while (genetic->count < 2 * parents && has_time(genetic)) {
        const ShopPlan *mother = tournament(genetic, parents),
                       *father = tournament(genetic, parents);
        ShopPlan *children[] = {&genetic->all[genetic->count].plan,
                                &genetic->all[genetic->count + 1].plan};

        if (random_chance(&worker->random, effort->crossover_rate)) {
            chromosome_cross(&genetic->genetics, mother, father, children[0], children[1]);
        } else {
            plan_copy(worker->problem, children[0], mother);
            plan_copy(worker->problem, children[1], father);
        }
        for (int i = 0; i < 2 && genetic->count < 2 * parents; i++, genetic->count++) {
            if (random_chance(&worker->random, effort->mutation_rate))
                chromosome_mutate(&genetic->genetics, children[i]);
            express(genetic, children[i]);
        }
    }
}

static void create_population(Genetic *genetic)
{
    int size = genetic->effort->population;

    do {
        ShopPlan *plan = &genetic->all[genetic->count].plan;
        double place = (genetic->count + 0.5) / size;
        Selection selection = !genetic->moga                       ? SELECT_RANDOM
                              : place < GLOBAL_SHARE               ? SELECT_GLOBAL
                              : place < GLOBAL_SHARE + LOCAL_SHARE ? SELECT_LOCAL
                                                                   : SELECT_RANDOM;

        /* The previous plan, repaired, takes the place of one random individual. */
        if (genetic->count == size - 1 && genetic->search->archive.count > 0)
            plan_copy(genetic->worker->problem, plan, &genetic->worker->plan);
        else
            chromosome_create(&genetic->genetics, plan, selection);
        express(genetic, plan);
    } while (++genetic->count < size && has_time(genetic));
}

void run_genetic(Search *search, const Effort *effort)
{
    static const atomic_bool never = false;
    Host *host = search->host;
    Worker *worker = search->first;
    int room = 2 * effort->population + 1;
    Genetic genetic = {.search = search,
                       .effort = effort,
                       .worker = worker,
                       .genetics = genetics_new(host, worker),
                       .all = NEW(host, Individual, room),
                       .front = NEW(host, int, room),
                       .crowding = crowding_new(host, room),
                       .moga = effort->algorithm == ALGORITHM_MOGA};
    int generations = effort->generations > 0 ? effort->generations : PAPER_GENERATIONS;

    for (int i = 0; i < room; i++)
        genetic.all[i].plan = plan_new(host, search->problem);
    worker->random = random_stream(effort->seed, 0);
    worker->pace = search_pace(effort, host, &never, FOREVER);

    create_population(&genetic);
    select_survivors(&genetic);
    for (int generation = 0; generation < generations && has_time(&genetic); generation++) {
        breed_generation(&genetic);
        select_survivors(&genetic);
    }
    for (int i = 0; !genetic.moga && i < genetic.count && genetic.all[i].rank == 0; i++) {
        express(&genetic, &genetic.all[i].plan);
        archive_offer(&search->archive, &worker->trial);
    }

    /* A random order may leave out work that the first plan found room for. */
    if (worker->plan.score.demands[DEMAND_UNPLACED] <
        search->archive.champion.score.demands[DEMAND_UNPLACED])
        archive_offer(&search->archive, &worker->plan);
    search->moves = worker->pace.moves;
    search->cut_short = worker->pace.cut_short;
}
