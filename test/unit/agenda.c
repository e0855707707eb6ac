#include "agenda.h"

#include "demands.h"
#include "lots.h"
#include "worktime.h"

/* Fitting that began at this very instant is a fact only if the previous plan had it so. */
bool plans_fitting(const Operation *operation, const Row *row)
{
    if (row->fitter == NONE || row->status == STATUS_SCHEDULED)
        return row->fitter != NONE;
    return row->status == STATUS_RUNNING &&
           (row->fitting_start > 0 || operation->actual_machine_end == NO_TIME ||
            (row->fitting_start == 0 && operation->previous.fitting_start != 0));
}

bool is_later_work(Span time, Span other)
{
    return time.to > other.to || (time.to == other.to && time.from >= other.from);
}

/* Returns when its last stint began. */
static Time note_stints(const Shop *shop, OperationIx o, Agenda *agenda, Span *last)
{
    const Operation *operation = &shop->operations[o];
    Time since = NO_TIME;

    for (int i = 0; operation->progress != NULL && i < operation->progress->stints.count; i++) {
        Stint stint = operation->progress->stints.list[i];

        since = stint.time.from;
        if (stint.machine != agenda->machine || stint.time.to == FOREVER ||
            !is_later_work(stint.time, *last))
            continue;
        *last = stint.time;
        agenda->family = operation->family;
        agenda->left_set_up =
            is_set_aside(operation) && operation->actual.machine == stint.machine ? o : NONE;
    }
    return since;
}

Agenda agenda_of(Host *host, const Shop *shop, const Row *rows, MachineIx m)
{
    const PastWork *past = shop->machines[m].past_work;
    Agenda agenda = {
        m, NEW(host, Entry, 2 * shop->operation_count), 0, 0, past ? past->family : NONE, NONE};
    Span last = past ? past->time : (Span){NO_TIME, NO_TIME};

    for (OperationIx o = 0; o < shop->operation_count; o++) {
        const Row *row = &rows[o];
        FamilyIx family = shop->operations[o].family;
        Time begin = row->setup_start != NO_TIME ? row->setup_start : row->start;
        Span time = {max64(row->start, note_stints(shop, o, &agenda, &last)), row->machine_end};

        if (row->fitter == m && plans_fitting(&shop->operations[o], row))
            agenda.entries[agenda.count++] = (Entry){
                o, NONE, row->fitting_start, row->fitting_start, row->end, true, false, 0, 0};
        else if (row->fitter == m)
            agenda.free = max64(agenda.free, row->end);
        if (row->machine != m)
            continue;
        if (row->status == STATUS_SCHEDULED) {
            const Choice *choice = choice_on(&shop->operations[o], m);

            agenda.entries[agenda.count++] =
                (Entry){o,
                        family,
                        begin,
                        row->start,
                        row->machine_end,
                        false,
                        false,
                        choice ? choice->setup : 0,
                        begin < row->start && needs_operators(shop, o, m, ACTIVITY_SETUP)
                            ? NONE
                            : working_time(shop, m, begin, row->start)};
        } else if (is_later_work(time, last)) {
            last = time;
            agenda.left_set_up = NONE;
            agenda.family = family;
        }
    }
    /* So far `free` is the end of begun fitting, which has no family. */
    if (agenda.free > max64(last.to, 0))
        agenda.family = agenda.left_set_up = NONE;
    agenda.free = shop->machines[m].kind == KIND_SUBCONTRACTOR ? 0 : max64(agenda.free, last.to);
    return agenda;
}

static bool has_setup(const Shop *shop, MachineIx m, const Entry *entry, FamilyIx after)
{
    Duration length = setup_between(&shop->machines[m], after, entry->family) + entry->own_setup;

    if (entry->setup != NONE)
        return entry->setup == length;
    return length > 0 && working_time(shop, m, entry->begin, entry->start) >= length;
}

/* Work of no length may share an instant, so the times alone do not give the sequence. */
static bool setups_fit(const Shop *shop, Agenda *agenda, FamilyIx family, Time free, bool is_first)
{
    Entry *end = agenda->entries + agenda->count;
    Time first = FOREVER;
    bool fits = false;

    for (const Entry *b = agenda->entries; b < end; b++)
        first = b->taken ? first : min64(first, b->start);
    for (Entry *b = agenda->entries; b < end && !fits; b++) {
        bool is_set_up = is_first && !b->fitting && b->operation == agenda->left_set_up;

        if (b->taken || b->start != first || b->begin < free ||
            !(is_set_up ? b->begin == b->start : has_setup(shop, agenda->machine, b, family)))
            continue;
        b->taken = true;
        fits = setups_fit(shop, agenda, b->family, b->end, false);
        b->taken = false;
    }
    return fits || first == FOREVER;
}

Fault check_agenda(const Shop *shop, Agenda agenda)
{
    MachineIx m = agenda.machine;
    bool shared = shop->machines[m].kind == KIND_SUBCONTRACTOR;

    for (const Entry *b = agenda.entries; b < agenda.entries + agenda.count; b++) {
        OperationIx o = b->operation;

        REQUIRE(b->begin >= agenda.free, "%d begins before its machine is free", o);
        REQUIRE(is_working(shop, m, b->begin), "%d is set up in a break", o);
        REQUIRE(!breakdown_within(shop, m, b->begin, max64(b->end, b->start + 1)),
                "%d crosses a breakdown", o);
        bool is_set_up =
            is_set_aside(&shop->operations[o]) && shop->operations[o].actual.machine == m;
        REQUIRE(!shared || (is_set_up ? b->begin == b->start : has_setup(shop, m, b, NONE)),
                "%d has a wrong setup at a subcontractor", o);
        for (const Entry *other = agenda.entries; other < b && !shared; other++)
            REQUIRE(other->end <= b->begin || b->end <= other->begin, "%d overlaps %d", o,
                    other->operation);
    }
    REQUIRE(shared || setups_fit(shop, &agenda, agenda.family, agenda.free, true),
            "machine %d has a wrong setup", m);
    return NULL;
}
