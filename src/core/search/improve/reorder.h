/*
 * Simulated annealing on the order in which the decoder takes tasks. A move gives a task, a job or
 * a whole assembly another priority, or an order another fitter, and the plan is decoded from
 * there. That takes ten times as long as a move on the graph, but it makes the big changes that no
 * chain of single moves finds, and it sees every class and the postponing at once.
 */
#ifndef DFJSP_CORE_REORDER_H
#define DFJSP_CORE_REORDER_H

#include "core/search/improve/cooling.h"
#include "core/search/improve/lineup.h"

typedef struct Reorderer {
    Worker *worker;
    Lineup lineup;
    TaskIx *order; /* the draft's, while it is sorted by start */
} Reorderer;

Reorderer reorderer_new(Host *host, Worker *worker);

/* Replaces the worker's plan: starts from dispatch rules, and the decoder chooses all machines. */
void reorder_afresh(Reorderer *reorderer, const Cooling *cooling, bool until_on_time,
                    Budget budget);

/* Starts from the worker's plan, in which only what is moved may change its machine. */
void reorder_plan(Reorderer *reorderer, const Cooling *cooling, Budget budget);

#endif
