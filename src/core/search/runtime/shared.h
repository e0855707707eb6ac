/* What all threads of a search have in common, whatever the algorithm. */
#ifndef DFJSP_CORE_SHARED_H
#define DFJSP_CORE_SHARED_H

#include <math.h>

#include "core/search/runtime/algorithm.h"
#include "core/search/runtime/team.h"
#include "core/search/runtime/worker.h"

#define STEPS_PER_GENERATION 2000000

typedef struct Effort {
    Algorithm algorithm;
    double deadline; /* by clock_seconds(). The first plans are made whatever it says */
    int generations; /* above 0: stop there, and use the deadline only as a last resort */
    int threads;
    int seed;
    int population;
    double crossover_rate;
    double mutation_rate;
} Effort;

typedef struct Search {
    Host *host;
    Problem *problem;
    Routes routes;
    Worker *first;   /* the calling thread's, until it joins the team */
    Archive archive; /* the result */
    Score bounds;
    Time needs_bound; /* on the makespan, by the operators and tools alone */
    Team *team;       /* see team_disband() */
    int threads;
    int64_t moves;
    bool cut_short; /* the deadline came before the generations were through */

    /* Of the best plan so far, for the calling thread to read while it polls. */
    _Atomic Duration best_makespan;
    _Atomic Duration best_tardiness;
} Search;

void search_publish(Search *search, const Score *best);
Pace search_pace(const Effort *effort, Host *host, const atomic_bool *halt, int64_t step_limit);

/* Gives the thread's plans to the others, and takes theirs. */
void trade_plans(Search *search, Worker *worker);

/* Whether the objective can differ between plans, and is wanted. */
static inline bool is_live(const Problem *problem, Objective objective)
{
    bool varies = objective == MAKESPAN ||
                  (objective == INSTABILITY ? problem->has_previous : problem->target_count > 0);

    return varies && problem->policy->in_use[objective];
}

static inline bool is_at_bound(const Search *search, const Score *score, Objective objective)
{
    return score->objectives[objective] <= search->bounds.objectives[objective];
}

static inline bool meets_demands(const Search *search, const Score *score)
{
    return compare_demands(score, &search->bounds) <= 0;
}

/*
 * The steps after which a problem of this size has nothing more to give. The power is steep so that
 * only toy shops return early: 10 tasks get 4 million steps, and 50 more than any run can take.
 */
static inline double patience(const Problem *problem)
{
    return 2e5 + 400 * pow(problem->task_count, 4);
}

#endif
