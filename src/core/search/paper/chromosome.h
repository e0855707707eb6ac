/*
 * The paper's MSOS chromosome and its operators. A ShopPlan holds it: `choice` is the machine
 * selection, and the jobs of `order` are the operation sequence, laid out class by class.
 */
#ifndef DFJSP_CORE_CHROMOSOME_H
#define DFJSP_CORE_CHROMOSOME_H

#include "core/search/runtime/worker.h"

typedef enum Selection {
    SELECT_GLOBAL, /* the least accumulated load */
    SELECT_LOCAL,  /* the same, with the loads reset for each job */
    SELECT_RANDOM
} Selection;

typedef struct Genetics {
    Worker *worker;
    Duration *loads; /* by station */
    int *by_job;
    int *indices; /* by task */
} Genetics;

Genetics genetics_new(Host *host, Worker *worker);
void chromosome_create(Genetics *genetics, ShopPlan *plan, Selection selection);

/* Uniform on the machines, POX on the sequence. */
void chromosome_cross(Genetics *genetics, const ShopPlan *mother, const ShopPlan *father,
                      ShopPlan *daughter, ShopPlan *son);

/* New machines for one task and up to a tenth more, and an insertion or a swap in the sequence. */
void chromosome_mutate(Genetics *genetics, ShopPlan *plan);

#endif
