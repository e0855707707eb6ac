#include "postgres.h"

#include "pg/pile.h"

void *pile_add(Backend *backend, Pile *pile, size_t size)
{
    if (pile->count == pile->capacity) {
        pile->capacity = 2 * pile->count + 4;
        void *items = backend->host.allocate(&backend->host, size * pile->capacity);
        if (pile->count > 0) {
            memcpy(items, pile->items, size * pile->count);
            pfree(pile->items);
        }
        pile->items = items;
    }
    return (char *)pile->items + size * pile->count++;
}
