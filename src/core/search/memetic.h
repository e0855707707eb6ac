/*
 * The default search. Each thread works in spells, and between them trades plans with the others.
 * A spell is one of three kinds: breeding with tabu search for the makespan, refining the plan that
 * the selection would pick, or refining another plan towards a random goal to widen the Pareto set.
 */
#ifndef DFJSP_CORE_MEMETIC_H
#define DFJSP_CORE_MEMETIC_H

#include <math.h>

#include "core/search/anneal.h"
#include "core/search/dispatch.h"
#include "core/search/pool.h"
#include "core/search/reorder.h"
#include "core/search/search.h"
#include "core/search/tabu.h"

#define STEPS_PER_GENERATION 2000000

typedef struct Memetic Memetic;

typedef struct Breeder {
    Memetic *shared;
    int number;
    Worker *worker;
    Tabu tabu;
    Annealer annealer;
    Reorderer reorderer;
    Dispatcher dispatcher;
    bool has_child;
    int64_t known_gains; /* of the shared archive */
    int64_t gained_at;   /* the step at which it last learnt of one */
} Breeder;

struct Memetic {
    Search *search;
    const Effort *effort;
    Breeder *breeders;
    Pool pools[2];         /* free and guarded */
    double breeding_steps; /* of one spell */
    int window;            /* the most tasks that one tabu search takes */
    atomic_bool halt;
};

/* Gives the thread's plans to the others, and takes theirs. */
void trade_plans(Breeder *breeder);

/* Of the budget. Guarded breeding lets no job pay for the makespan; free breeding ignores dates. */
typedef struct Shares {
    double guarded;
    double free;
} Shares;

/* In breeding.c. */
void size_pools(Memetic *memetic);
Shares breeding_shares(const Breeder *breeder);
void breed(Breeder *breeder, bool guarded, const Spell *phase);

/* In refining.c. */
double refining_steps(const Problem *problem);
void refine(Breeder *breeder, const Goal *goal, bool until_on_time, bool brief, Spell spell);
void refine_or_widen(Breeder *breeder);

/* Whether the objective can differ between plans, and is wanted. */
static inline bool is_live(const Problem *problem, Objective objective)
{
    bool varies = objective == MAKESPAN ||
                  (objective == INSTABILITY ? problem->has_previous : problem->target_count > 0);

    return varies && problem->policy->in_use[objective];
}

static inline bool is_at_bound(const Breeder *breeder, const Score *score, Objective objective)
{
    return score->objectives[objective] <= breeder->shared->search->bounds.objectives[objective];
}

static inline bool meets_demands(const Breeder *breeder, const Score *score)
{
    return compare_demands(score, &breeder->shared->search->bounds) <= 0;
}

/* The steps after which a problem of this size has nothing more to give. */
static inline double patience(const Problem *problem)
{
    return 2e5 + 400 * pow(problem->task_count, 4);
}

#endif
