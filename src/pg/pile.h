/* An array that grows at its end. */
#ifndef DFJSP_PG_PILE_H
#define DFJSP_PG_PILE_H

#include "pg/host.h"

typedef struct Pile {
    void *items;
    int count;
    int capacity;
} Pile;

void *pile_add(Backend *backend, Pile *pile, size_t size);
#define PILE_ADD(backend, pile, Type) (*(Type *)pile_add(backend, pile, sizeof(Type)))

#endif
