/*
 * Simulated annealing on the order in which the decoder takes tasks. A move gives a task, a job or
 * a whole assembly another priority, or a crew another fitter, and the plan is decoded anew. That
 * is slow, but it makes the big changes that no chain of single moves finds, and it sees every
 * class and the holding back at once.
 */
#ifndef DFJSP_CORE_REORDER_H
#define DFJSP_CORE_REORDER_H

#include "core/search/heat.h"

/* What the decoder is given. */
typedef struct Recipe {
    int64_t *keys;
    OptionIx *choice;
    Style style;
    Hold hold;
} Recipe;

typedef struct Reorderer {
    Worker *worker;
    Recipe current;
    Recipe next;
} Reorderer;

Reorderer reorderer_new(Host *host, Worker *worker);

/* Replaces the worker's plan: starts from dispatch rules, and the decoder chooses all machines. */
void reorder_afresh(Reorderer *reorderer, const Heat *heat, bool until_on_time, Spell spell);

/* Starts from the worker's plan, in which only what is moved may change its machine. */
void reorder_plan(Reorderer *reorderer, const Heat *heat, Spell spell);

#endif
