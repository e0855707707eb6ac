/* The work on the makespan: a population, relinking and tabu search. */
#ifndef DFJSP_CORE_BREEDING_H
#define DFJSP_CORE_BREEDING_H

#include "core/search/makespan/pool.h"
#include "core/search/makespan/tabu.h"
#include "core/search/runtime/shared.h"

/* All threads share it. Guarded breeding lets no job pay for the makespan; free ignores dates. */
typedef struct Population {
    Pool pools[2];      /* free and guarded */
    double child_steps; /* of one tabu search */
    int window;         /* the most tasks that one takes */
} Population;

typedef struct Breeder {
    Search *search;
    Worker *worker;
    Population *population;
    Tabu tabu;
    int64_t *keys; /* by task */
    bool has_child;
} Breeder;

/* Of the budget. */
typedef struct Shares {
    double guarded;
    double free;
} Shares;

Population population_new(const Search *search, const Effort *effort);
Breeder breeder_new(Search *search, Worker *worker, Population *population);
Shares breeding_shares(const Breeder *breeder);

/* One child. */
void breed(Breeder *breeder, bool guarded, const Budget *phase);

#endif
