/*
 * The work on the makespan where operators and tools decide it. Two populations breed each other:
 * children of plans that are packed to the left are decoded backwards, and so packed to the right,
 * and the other way round. Each such pass closes holes (justification: Valls, Ballestin and
 * Quintanilla, 2005; two populations: Debels and Vanhoucke, 2005). Without a mirror there is one.
 */
#ifndef DFJSP_CORE_PACKING_H
#define DFJSP_CORE_PACKING_H

#include "core/search/runtime/shared.h"

/* A plan, by the clock of its own direction. */
typedef struct Packed {
    Time *starts;
    Time *ends;
    OptionIx *choice;
    Time finish;
    double cost;
} Packed;

/* The plans of one direction. The one after the last member is the child. */
typedef struct Side {
    Decoder *decoder;
    Packed *members;
    int count;
    double spread; /* the mean distance from a child to its nearest, while the side was filling */
} Side;

typedef struct Packer {
    Search *search;
    Worker *worker;
    Decoder backwards;
    Side sides[2];
    int side_count;
    int size; /* of a side */
    int capacity;
    int64_t *keys; /* by task */
} Packer;

/* `mirror` may be NULL. The worker's room for bookings must be fixed. */
void packer_init(Packer *packer, Search *search, Worker *worker, const Problem *mirror);

/* Offers what it finds to the worker's archive, and stops at the bound. */
void pack(Packer *packer, Budget budget);

#endif
