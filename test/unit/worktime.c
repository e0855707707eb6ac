#include "worktime.h"

bool spans_hold(Spans spans, Time time)
{
    for (int i = 0; i < spans.count; i++) {
        if (spans.spans[i].from <= time && time < spans.spans[i].to)
            return true;
    }
    return false;
}

static bool is_on_shift(const Shop *shop, int timetable, Time time)
{
    if (timetable == NONE || time < shop->calendar_span.from)
        return true;
    const Timetable *table = &shop->timetables[timetable];
    return time < shop->calendar_span.to &&
           (spans_hold(table->overtime, time) ||
            (spans_hold(table->shifts, time) && !spans_hold(table->holidays, time)));
}

bool is_working(const Shop *shop, MachineIx m, Time time)
{
    return is_on_shift(shop, shop->machines[m].timetable, time);
}

static Time next_edge(Spans spans, Time time)
{
    Time next = FOREVER;

    for (int i = 0; i < spans.count; i++) {
        Time edge = spans.spans[i].from > time ? spans.spans[i].from : spans.spans[i].to;

        next = edge > time && edge < next ? edge : next;
    }
    return next;
}

/* is_on_shift() stays the same up to there. */
static Time next_change(const Shop *shop, int timetable, Time time)
{
    if (timetable == NONE || time >= shop->calendar_span.to)
        return FOREVER;
    const Timetable *table = &shop->timetables[timetable];
    Span whole = shop->calendar_span;
    return min64(min64(next_edge(table->shifts, time), next_edge(table->holidays, time)),
                 min64(next_edge(table->overtime, time), next_edge((Spans){&whole, 1}, time)));
}

Duration working_time(const Shop *shop, MachineIx m, Time from, Time to)
{
    Duration work = 0;

    for (Time next; from < to; from = next) {
        next = min64(next_change(shop, shop->machines[m].timetable, from), to);
        work += is_working(shop, m, from) ? next - from : 0;
    }
    return work;
}

Time working_instant(const Shop *shop, MachineIx m, Time from, Duration work)
{
    for (Time next; from < FOREVER; from = next) {
        next = next_change(shop, shop->machines[m].timetable, from);
        if (!is_working(shop, m, from))
            continue;
        if (work < next - from)
            return from + work;
        work -= next - from;
    }
    return FOREVER;
}

const Span *breakdown_within(const Shop *shop, MachineIx m, Time from, Time to)
{
    Spans breakdowns = shop->machines[m].breakdowns;

    for (int i = 0; i < breakdowns.count; i++) {
        const Span *down = &breakdowns.spans[i];

        if (working_time(shop, m, max64(from, down->from), min64(to, down->to)) > 0)
            return down;
    }
    return NULL;
}

bool is_lasting(const Shop *shop, MachineIx m)
{
    const Machine *machine = &shop->machines[m];

    for (int i = 0; i < machine->breakdowns.count; i++) {
        if (machine->breakdowns.spans[i].to >= NEVER)
            return false;
    }
    return machine->timetable == NONE || shop->timetables[machine->timetable].has_shifts;
}

bool is_there(const Shop *shop, ResourceIx r, Span time)
{
    const Resource *resource = &shop->resources[r];

    for (Time at = time.from; at < time.to; at = min64(next_change(shop, resource->timetable, at),
                                                       next_edge(resource->absences, at))) {
        if (!is_on_shift(shop, resource->timetable, at) || spans_hold(resource->absences, at))
            return false;
    }
    return true;
}

Duration setup_between(const Machine *machine, FamilyIx from, FamilyIx to)
{
    Duration from_any = 0;

    for (int i = 0; i < machine->setup_count && machine->kind != KIND_SUBCONTRACTOR; i++) {
        const Setup *row = &machine->setups[i];

        if (row->to == to && row->from == from)
            return row->duration;
        if (row->to == to && row->from == NONE && from != to)
            from_any = row->duration;
    }
    return from_any;
}
