/* The stints of work that has been paused. */
#include "postgres.h"

#include "pg/load.h"
#include "pg/values.h"

typedef struct Reading {
    Loaded *loaded;
    Pile stints;
    Pile owners;
} Reading;

static void read_stint(void *state, Record record)
{
    Reading *reading = state;
    Loaded *loaded = reading->loaded;

    PILE_ADD(loaded->backend, &reading->owners, OperationIx) =
        key_at(&loaded->operations, record, 0);
    PILE_ADD(loaded->backend, &reading->stints, Stint) =
        (Stint){key_at(&loaded->machines, record, 1), open_span_at(loaded, record, 2)};
}

static Stints *stints_of(Loaded *loaded, OperationIx o)
{
    Operation *operation = &loaded->shop.operations[o];

    if (operation->progress == NULL)
        *(operation->progress = NEW(&loaded->backend->host, Progress, 1)) = no_progress();
    return &operation->progress->stints;
}

/* After a load without triggers, paused work may have none. */
static void add_missing_stint(Loaded *loaded, Operation *operation)
{
    Stint *stint = NEW(&loaded->backend->host, Stint, 1);

    *stint = (Stint){operation->actual.machine,
                     {operation->actual.start, operation->progress->paused_at}};
    operation->progress->stints = (Stints){stint, 1};
}

void load_stints(Loaded *loaded)
{
    Shop *shop = &loaded->shop;
    Reading reading = {.loaded = loaded};
    Pile wanted = {NULL, 0, 0};

    for (OperationIx o = 0; o < shop->operation_count; o++) {
        if (max64(shop->operations[o].actual.start, shop->operations[o].interrupted.start) !=
            NO_TIME)
            PILE_ADD(loaded->backend, &wanted, Datum) = keys_at(&loaded->operations, o);
    }
    if (wanted.count == 0)
        return;
    load_records(loaded, read_stint, &reading,
                 "SELECT wanted, s.* FROM unnest($1) wanted, LATERAL ("
                 " SELECT machine_id, starts_at, ends_at FROM dfjsp_internal.stints"
                 " WHERE operation_id = wanted ORDER BY place) s"
                 " WHERE EXISTS (SELECT FROM dfjsp_internal.stints)",
                 ARGUMENTS({TEXTARRAYOID, make_array(TEXTOID, wanted.items, NULL, wanted.count)}));
    for (int i = reading.stints.count - 1; i >= 0; i--) {
        Stints *stints = stints_of(loaded, ((const OperationIx *)reading.owners.items)[i]);

        *stints = (Stints){&((Stint *)reading.stints.items)[i], stints->count + 1};
    }
    for (Operation *o = shop->operations; o < shop->operations + shop->operation_count; o++) {
        if (is_paused(o) && o->progress->stints.count == 0)
            add_missing_stint(loaded, o);
    }
}
