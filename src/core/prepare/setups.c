/* Setups that have begun. The operation keeps its machine, and only the rest is planned. */
#include "core/prepare/draft.h"

/* What a machine has after a setup that no work has used yet. No real family has this index. */
#define FRESHLY_SET_UP INT32_MAX

/* The machine's own rows would charge the setup again where a family needs one after itself. */
static void set_up_for(Draft *draft, MachineIx m, FamilyIx family)
{
    const Machine *machine = &draft->shop->machines[m];
    Station *station = &draft->stations[m];
    Setup *rows = NEW_UNSET(draft->host, Setup, 2 * machine->setup_count + 1);
    int count = machine->setup_count;

    station->kind = 0;
    if (family == NONE || count == 0)
        return;
    COPY(rows, machine->setups, count);
    for (const Setup *row = machine->setups; row < machine->setups + machine->setup_count; row++) {
        if (row->from == family && row->to != family)
            rows[count++] = (Setup){FRESHLY_SET_UP, row->to, row->duration};
    }
    rows[count++] = (Setup){FRESHLY_SET_UP, family, 0};
    station->setups = setups_build(draft->host, rows, count);
    station->kind = setups_kind(&station->setups, FRESHLY_SET_UP);
}

/* On the machine's clock, with repairs waited out. */
static Work setup_end(const Draft *draft, const Operation *operation, MachineIx m)
{
    const Station *station = &draft->stations[m];
    const Calendar *calendar = station->calendar;
    Spans outages = draft->outages[m];
    Work start = calendar_work(calendar, operation->setup_start);
    Work end = start + setup_time(&station->setups, station->kind,
                                  setups_kind(&station->setups, operation->family));

    for (int i = spans_after(outages, operation->setup_start); i < outages.count; i++) {
        Span outage = outages.spans[i];
        Work from = max64(calendar_work(calendar, outage.from), start);

        if (from < end)
            end += calendar_work(calendar, min64(outage.to, NEVER)) - from;
    }
    return end;
}

/* A long repair makes a setup void, as it does running work. */
static bool is_in_setup(const Draft *draft, OperationIx o)
{
    const Operation *operation = &draft->shop->operations[o];

    if (operation->setup_start == NO_TIME || operation->actual.machine == NONE ||
        operation->actual.start != NO_TIME ||
        draft->phases[machining_of(o)].status != STATUS_SCHEDULED)
        return false;
    Spans outages = draft->outages[operation->actual.machine];
    for (int i = spans_after(outages, operation->setup_start);
         i < outages.count && outages.spans[i].from <= draft->shop->clock; i++) {
        if (is_long_repair(draft, outages.spans[i]))
            return false;
    }
    return true;
}

void settle_setups(Draft *draft)
{
    const Shop *shop = draft->shop;
    OperationIx *latest = new_indices(draft->host, shop->machine_count, NONE);

    /* A setup is lost to any other that the machine has had since, and to any work begun there. */
    for (OperationIx o = 0; o < shop->operation_count; o++) {
        Time start = shop->operations[o].setup_start;
        MachineIx m = shop->operations[o].actual.machine;

        if (!is_in_setup(draft, o))
            continue;
        draft->standings[o].set_up_on = m;
        if (start >= draft->last_work[m].from &&
            (latest[m] == NONE || start > shop->operations[latest[m]].setup_start))
            latest[m] = o;
    }
    for (MachineIx m = 0; m < shop->machine_count; m++) {
        Station *station = &draft->stations[m];

        if (latest[m] == NONE || station->shared)
            continue;
        const Operation *operation = &shop->operations[latest[m]];
        draft->standings[latest[m]].setup_stands = true;
        station->free =
            max64(station->free, min64(setup_end(draft, operation, m), station->closes));
        set_up_for(draft, m, operation->family);
    }
}

static bool may_run_on(const Operation *operation, MachineIx m)
{
    for (int i = 0; i < operation->choice_count; i++) {
        if (operation->choices[i].machine == m)
            return true;
    }
    return false;
}

/* Work that has to wait for other unstarted work leaves the machine to others meanwhile. */
void keep_set_up_machines(Draft *draft)
{
    for (OperationIx o = 0; o < draft->shop->operation_count; o++) {
        Phase *phase = &draft->phases[machining_of(o)];
        MachineIx m = draft->standings[o].set_up_on;

        if (!draft->standings[o].setup_stands || phase->status != STATUS_SCHEDULED ||
            phase->first_before != NONE || draft->shop->operations[o].pinned_start != NO_TIME ||
            draft->stations[m].final || !may_run_on(&draft->shop->operations[o], m))
            continue;
        Station *station = &draft->stations[m];
        phase->is_next = true;
        station->free = max64(station->free, calendar_work(station->calendar, phase->release));
    }
}
