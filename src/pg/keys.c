#include "postgres.h"

#include "catalog/pg_type.h"
#include "common/hashfn.h"
#include "miscadmin.h"
#include "utils/builtins.h"

#include "pg/keys.h"
#include "pg/query.h"
#include "pg/varlena.h"

typedef struct KeyEntry {
    Datum key;
    uint32 hash;
    int number;
    char status;
} KeyEntry;

static uint32 hash_key(Datum key)
{
    return hash_bytes((const unsigned char *)VARDATA_ANY(DatumGetPointer(key)),
                      (int)VARSIZE_ANY_EXHDR(DatumGetPointer(key)));
}

int compare_keys(Datum a, Datum b)
{
    int length_a = (int)VARSIZE_ANY_EXHDR(DatumGetPointer(a));
    int length_b = (int)VARSIZE_ANY_EXHDR(DatumGetPointer(b));
    int order = memcmp(VARDATA_ANY(DatumGetPointer(a)), VARDATA_ANY(DatumGetPointer(b)),
                       min_int(length_a, length_b));

    return order != 0 ? order : length_a - length_b;
}

#define SH_PREFIX key_table
#define SH_ELEMENT_TYPE KeyEntry
#define SH_KEY_TYPE Datum
#define SH_KEY key
#define SH_HASH_KEY(table, key) hash_key(key)
#define SH_EQUAL(table, a, b) (compare_keys(a, b) == 0)
#define SH_STORE_HASH
#define SH_GET_HASH(table, entry) ((entry)->hash)
#define SH_SCOPE static inline pg_attribute_unused()
#define SH_DECLARE
#define SH_DEFINE
#include "lib/simplehash.h"

Keys keys_new(Backend *backend)
{
    return (Keys){backend, key_table_create(backend->arena, 64, NULL), {NULL, 0, 0}};
}

int keys_add(Keys *keys, Datum key)
{
    bool found;
    KeyEntry *entry = key_table_insert(keys->table, key, &found);

    if (!found) {
        size_t size = VARSIZE_ANY(DatumGetPointer(key));

        entry->key = PointerGetDatum(
            memcpy(NEW_UNSET(&keys->backend->host, char, size), DatumGetPointer(key), size));
        entry->number = keys->list.count;
        PILE_ADD(keys->backend, &keys->list, Datum) = entry->key;
    }
    return entry->number;
}

int keys_find(const Keys *keys, Datum key)
{
    const KeyEntry *entry = key_table_lookup(keys->table, key);

    return entry != NULL ? entry->number : NONE;
}

void keys_reorder(Keys *keys, const int32_t *order)
{
    int32_t *numbers = NEW_UNSET(&keys->backend->host, int32_t, keys->list.count);
    key_table_iterator iterator;

    for (int i = 0; i < keys->list.count; i++)
        numbers[order[i]] = i;
    key_table_start_iterate(keys->table, &iterator);
    for (KeyEntry *entry; (entry = key_table_iterate(keys->table, &iterator)) != NULL;)
        ((Datum *)keys->list.items)[entry->number = numbers[entry->number]] = entry->key;
}

static int compare_numbers(const void *a, const void *b, void *keys)
{
    return compare_keys(keys_at(keys, *(const int32_t *)a), keys_at(keys, *(const int32_t *)b));
}

void keys_sort(Keys *keys)
{
    int32_t *order = NEW_UNSET(&keys->backend->host, int32_t, keys->list.count);

    for (int i = 0; i < keys->list.count; i++)
        order[i] = i;
    qsort_interruptible(order, keys->list.count, sizeof *order, compare_numbers, keys);
    keys_reorder(keys, order);
}

char *keys_name(const Keys *keys, int number)
{
    return number != NONE ? TextDatumGetCString(keys_at(keys, number)) : "";
}

Datum keys_array(const Keys *keys)
{
    return make_array(TEXTOID, keys->list.items, NULL, keys->list.count);
}
