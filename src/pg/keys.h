/* The user's text keys, numbered from 0. */
#ifndef DFJSP_PG_KEYS_H
#define DFJSP_PG_KEYS_H

#include "pg/pile.h"

typedef struct Keys {
    Backend *backend;
    struct key_table_hash *table;
    Pile list; /* of text Datums */
} Keys;

Keys keys_new(Backend *backend);

/* The key's number. It is added, as a copy, if it is new. */
int keys_add(Keys *keys, Datum key);

/* The key's number, or NONE. */
int keys_find(const Keys *keys, Datum key);

/* Renumbers the keys: `order` lists the old numbers in their new order. */
void keys_reorder(Keys *keys, const int32_t *order);

/* Renumbers them by their bytes, which no locale changes. */
void keys_sort(Keys *keys);

int compare_keys(Datum a, Datum b);
char *keys_name(const Keys *keys, int number);
Datum keys_array(const Keys *keys);

static inline Datum keys_at(const Keys *keys, int number)
{
    return ((const Datum *)keys->list.items)[number];
}

#endif
