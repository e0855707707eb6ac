/*
 * Setups that have begun: the operation keeps its machine, and only the rest is planned. And those
 * of paused work, which stand until other work comes.
 */
#include "core/prepare/begun.h"

/* What a machine has after a setup that no work has used yet. No real family has this index. */
#define FRESHLY_SET_UP INT32_MAX

/* The operation's own setup on the machine, or NONE if it may not run there. */
static Duration own_setup(const Operation *operation, MachineIx m)
{
    for (int i = 0; i < operation->choice_count; i++) {
        if (operation->choices[i].machine == m)
            return operation->choices[i].setup;
    }
    return NONE;
}

/*
 * The operation's own setup is due again only if other work comes first. So it gets a family to
 * itself, with that setup in its rows. Returns how many rows there are then.
 */
static int add_own_family(const Setups *setups, FamilyIx family, Duration own, Setup *rows,
                          int count)
{
    Kind kind = setups_kind(setups, family);
    int given = count;

    for (const Setup *row = rows; family != NONE && row < rows + given; row++) {
        if (row->from == family && row->to != family)
            rows[count++] = (Setup){IN_SETUP, row->to, row->duration};
        if (row->to == family && row->from != family && row->from != NONE)
            rows[count++] = (Setup){row->from, IN_SETUP, row->duration + own};
    }
    rows[count++] = (Setup){NONE, IN_SETUP, setup_time(setups, 0, kind) + own};
    rows[count++] = (Setup){FRESHLY_SET_UP, IN_SETUP, 0};
    if (family != NONE) {
        rows[count++] = (Setup){family, IN_SETUP, setup_time(setups, kind, kind) + own};
        rows[count++] = (Setup){IN_SETUP, family, setup_time(setups, kind, kind)};
    }
    return count;
}

/*
 * The machine's own rows would charge the setup again where a family needs one after itself. Other
 * work of the family can take a setup over, unless it `is_used`.
 */
static void set_up_for(Draft *draft, OperationIx o, MachineIx m, bool is_used)
{
    const Machine *machine = &draft->shop->machines[m];
    Station *station = &draft->stations[m];
    FamilyIx family = draft->shop->operations[o].family;
    Kind kind = setups_kind(&station->setups, family);
    Duration own = max64(own_setup(&draft->shop->operations[o], m), 0);
    Duration again = is_used ? setup_time(&station->setups, kind, kind) : 0;
    int given = machine->setup_count, count = given;

    if (own + again == 0 && is_used)
        return;
    station->kind = 0;
    if (own == 0 && (family == NONE || count == 0))
        return;
    Setup *rows = NEW_UNSET(draft->host, Setup, 3 * given + 5);

    for (int i = 0; i < given; i++)
        rows[i] = machine->setups[i];
    if (own + again > 0) {
        count = add_own_family(&station->setups, family, own, rows, count);
        draft->standings[o].has_own_kind = m;
    }
    for (const Setup *row = rows; family != NONE && row < rows + given; row++) {
        if (row->from == family && row->to != family)
            rows[count++] = (Setup){FRESHLY_SET_UP, row->to, row->duration};
    }
    if (family != NONE)
        rows[count++] = (Setup){FRESHLY_SET_UP, family, again};
    station->setups = setups_build(draft->host, rows, count);
    station->kind = setups_kind(&station->setups, FRESHLY_SET_UP);
}

/* On the machine's clock, with repairs waited out. */
static Work unattended_end(const Draft *draft, MachineIx m, Time begun, Duration length)
{
    const Calendar *calendar = draft->stations[m].calendar;
    Spans outages = draft->outages[m];
    Work start = calendar_work(calendar, begun), end = start + length;

    for (int i = spans_after(outages, begun); i < outages.count; i++) {
        Span outage = outages.spans[i];
        Work from = max64(calendar_work(calendar, outage.from), start);

        if (from < end)
            end += calendar_work(calendar, min64(outage.to, NEVER)) - from;
    }
    return end;
}

/* The same for a setup that has needs, whose rest is booked. */
static Work attended_end(Draft *draft, OperationIx o, MachineIx m, Time begun, Duration length)
{
    const Calendar *calendar =
        attended_calendar(draft, o, m, ACTIVITY_SETUP, FOREVER, draft->outages[m]);
    Time end = calendar_end(calendar, calendar_work(calendar, begun), length);

    if (end >= NEVER) {
        draft->situation->outran_calendars |= calendar->continues && !draft->stations[m].final;
        return unattended_end(draft, m, begun, length);
    }
    end = serve_begun(draft, o, m, ACTIVITY_SETUP, calendar, (Span){max64(begun, 0), end});
    draft->standings[o].set_up_at = max64(end, 0);
    return calendar_work(draft->stations[m].calendar, end);
}

static void go_on_with_setup(Draft *draft, OperationIx o, MachineIx m)
{
    const Operation *operation = &draft->shop->operations[o];
    Station *station = &draft->stations[m];
    Duration own = max64(own_setup(operation, m), 0);
    Duration length = own + setup_time(&station->setups, station->kind,
                                       setups_kind(&station->setups, operation->family));
    Work end = length > 0 && needs_on(draft, o, m) != NULL
                   ? attended_end(draft, o, m, operation->setup_start, length)
                   : unattended_end(draft, m, operation->setup_start, length);

    draft->standings[o].setup_stands = true;
    if (station->shared) {
        draft->standings[o].has_own_kind = m;
        draft->phases[machining_of(o)].release = calendar_start(station->calendar, end);
        return;
    }
    station->free = max64(station->free, min64(end, station->closes));
    set_up_for(draft, o, m, false);
}

/* A long repair makes a setup void, as it does running work. */
static bool is_in_setup(const Draft *draft, OperationIx o)
{
    const Operation *operation = &draft->shop->operations[o];

    if (operation->setup_start == NO_TIME || operation->actual.machine == NONE ||
        (operation->actual.start != NO_TIME &&
         (!is_paused(operation) || operation->setup_start < operation->progress->paused_at)) ||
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

/* Whether nothing has been on the machine since the operation was set aside there. */
static bool is_left_set_up(const Draft *draft, OperationIx o, MachineIx m)
{
    return o != NONE && is_paused(&draft->shop->operations[o]) && is_open(draft, machining_of(o)) &&
           draft->standings[o].set_up_on == NONE && draft->shop->operations[o].actual.machine == m;
}

void settle_setups(Draft *draft)
{
    const Shop *shop = draft->shop;
    OperationIx *latest = new_indices(draft->host, shop->machine_count, NONE);

    /* A setup is lost to any other that the machine has had since, and to any work begun there. */
    for (OperationIx o = 0; o < shop->operation_count; o++) {
        Time start = shop->operations[o].setup_start;
        MachineIx m = shop->operations[o].actual.machine;

        if (!is_in_setup(draft, o)) {
            if (m != NONE && draft->stations[m].shared && is_left_set_up(draft, o, m))
                draft->standings[o].has_own_kind = m;
            continue;
        }
        draft->standings[o].set_up_on = m;
        /* A subcontractor sets any number up at once. */
        if (draft->stations[m].shared) {
            if (own_setup(&shop->operations[o], m) > 0)
                go_on_with_setup(draft, o, m);
            continue;
        }
        if (start >= draft->last_work[m].from &&
            (latest[m] == NONE || start > shop->operations[latest[m]].setup_start))
            latest[m] = o;
    }
    for (MachineIx m = 0; m < shop->machine_count; m++) {
        if (latest[m] != NONE)
            go_on_with_setup(draft, latest[m], m);
        else if (!draft->stations[m].shared && is_left_set_up(draft, draft->last_operations[m], m))
            set_up_for(draft, draft->last_operations[m], m, true);
    }
}

/* Work that has to wait for other unstarted work leaves the machine to others meanwhile. */
void keep_set_up_machines(Draft *draft)
{
    for (OperationIx o = 0; o < draft->shop->operation_count; o++) {
        Phase *phase = &draft->phases[machining_of(o)];
        MachineIx m = draft->standings[o].set_up_on;

        if (!draft->standings[o].setup_stands || phase->status != STATUS_SCHEDULED ||
            phase->first_before != NONE || draft->standings[o].pin.start != NO_TIME ||
            draft->stations[m].final || draft->stations[m].shared ||
            own_setup(&draft->shop->operations[o], m) == NONE)
            continue;
        Station *station = &draft->stations[m];
        phase->is_next = true;
        station->free = max64(station->free, calendar_work(station->calendar, phase->release));
    }
}
