/* Machines become stations: calendars, breakdowns, setups, and the work already on them. */
#include "core/prepare/draft.h"

static void place_breakdowns(Draft *draft, MachineIx m)
{
    Station *station = &draft->stations[m];
    Spans merged = spans_union(draft->host, draft->shop->machines[m].breakdowns, (Spans){NULL, 0});
    Spans *outages = &draft->outages[m];

    if (merged.count == 0)
        return;
    Spans stops = {NEW_UNSET(draft->host, Span, merged.count), 0};
    outages->spans = merged.spans;
    for (int i = 0; i < merged.count; i++) {
        Span outage = merged.spans[i];
        Span stop = {calendar_work(station->calendar, outage.from),
                     calendar_work(station->calendar, outage.to)};

        if (stop.from == stop.to)
            continue;
        outages->spans[outages->count++] = outage;
        if (outage.to < NEVER) {
            stops.spans[stops.count++] = stop;
        } else if (stop.from < station->closes) {
            station->closes = stop.from;
            station->final = true;
        }
    }
    station->stops = spans_union(draft->host, stops, (Spans){NULL, 0});
    int past = spans_after(station->stops, station->free);
    station->stops.spans += past;
    station->stops.count -= past;
}

void build_stations(Draft *draft)
{
    Host *host = draft->host;
    const Shop *shop = draft->shop;
    const Calendar **calendars = draft->calendars =
        NEW(host, const Calendar *, shop->timetable_count);

    for (int i = 0; i < shop->timetable_count; i++)
        calendars[i] = calendar_build(host, &shop->timetables[i], shop->calendar_span);

    draft->stations = NEW(host, Station, shop->machine_count);
    draft->outages = NEW(host, Spans, shop->machine_count);
    draft->fitters = NEW(host, MachineIx, shop->machine_count);
    for (MachineIx m = 0; m < shop->machine_count; m++) {
        const Machine *machine = &shop->machines[m];
        const Calendar *calendar =
            machine->timetable != NONE ? calendars[machine->timetable] : NULL;
        Station *station = &draft->stations[m];

        station->calendar = calendar;
        station->shortest = NEVER;
        station->free = calendar_work(calendar, 0);
        station->closes = calendar ? calendar->total : NEVER - 1;
        station->final = calendar && !calendar->continues;
        station->shared = machine->kind == KIND_SUBCONTRACTOR;
        if (!station->shared)
            station->setups = setups_build(host, machine->setups, machine->setup_count);
        place_breakdowns(draft, m);
        if (machine->kind == KIND_FITTER)
            draft->fitters[draft->fitter_count++] = m;
    }
}

static void occupy(Draft *draft, MachineIx m, Time until)
{
    if (m != NONE && !draft->stations[m].shared) {
        Station *station = &draft->stations[m];
        station->free = max64(station->free, calendar_work(station->calendar, until));
    }
}

/* A machine is set up for the work that left it last. `o` is NONE for work that is no more. */
static void note_family(Draft *draft, OperationIx o, FamilyIx family, Stint stint)
{
    if (stint.machine == NONE)
        return;
    Station *station = &draft->stations[stint.machine];
    Span *last = &draft->last_work[stint.machine];

    if (stint.time.to > last->to || (stint.time.to == last->to && stint.time.from >= last->from)) {
        *last = stint.time;
        draft->last_operations[stint.machine] = o;
        station->kind = setups_kind(&station->setups, family);
    }
}

/* Work that was finished while it was paused had left its machine before. */
static void note_work(Draft *draft, OperationIx o)
{
    const Operation *operation = &draft->shop->operations[o];
    const Standing *standing = &draft->standings[o];
    const Row *row = &standing->row;
    Stints stints = progress_of(operation).stints;
    bool is_present = stints.count > 0 && stints.list[0].time.from >= row->start;

    for (int i = 0; i < stints.count && stints.list[i].time.to != FOREVER; i++)
        note_family(draft, o, operation->family, stints.list[i]);
    if (is_machining(draft, o) || !is_present || stints.list[stints.count - 1].time.to == FOREVER)
        note_family(draft, o, operation->family,
                    (Stint){row->machine, {max64(row->start, standing->since), row->machine_end}});
}

static void find_families(Draft *draft)
{
    const Shop *shop = draft->shop;
    Span *lasts = draft->last_work = NEW_UNSET(draft->host, Span, shop->machine_count);

    draft->last_operations = new_indices(draft->host, shop->machine_count, NONE);
    for (MachineIx m = 0; m < shop->machine_count; m++) {
        const PastWork *past = shop->machines[m].past_work;

        lasts[m] = (Span){NO_TIME, NO_TIME};
        if (past != NULL)
            note_family(draft, NONE, past->family, (Stint){m, past->time});
    }
    for (OperationIx o = 0; o < shop->operation_count; o++) {
        const Operation *operation = &shop->operations[o];
        const Standing *standing = &draft->standings[o];

        if (standing->attempt == ATTEMPT_VOID)
            note_family(draft, NONE, operation->family,
                        (Stint){standing->interrupted_on,
                                {operation->actual.start, standing->interrupted_at}});
    }
    for (OperationIx o = 0; o < shop->operation_count; o++)
        note_work(draft, o);

    /* Fitting has no family, so a fitter who is at it has none to go on with. */
    for (OperationIx o = 0; o < shop->operation_count; o++) {
        const Row *row = &draft->standings[o].row;

        if (row->fitter != NONE && row->end > max64(lasts[row->fitter].to, 0)) {
            draft->stations[row->fitter].kind = 0;
            draft->last_operations[row->fitter] = NONE;
        }
    }
}

void occupy_stations(Draft *draft)
{
    const Shop *shop = draft->shop;
    OperationIx *running = new_indices(draft->host, shop->machine_count, NONE);

    for (OperationIx o = 0; o < shop->operation_count; o++) {
        const Row *row = &draft->standings[o].row;
        MachineIx m = row->machine;

        occupy(draft, row->fitter, row->end);
        if (m == NONE || draft->stations[m].shared)
            continue;
        occupy(draft, m, row->machine_end);
        if (shop->operations[o].actual_machine_end == NO_TIME) {
            if (running[m] != NONE)
                warn(draft, WARN_OVERLAP, o, running[m], m);
            running[m] = o;
        }
    }
    find_families(draft);
}
