/* Judges a plan's bookings by the manual's rules, from one change to the next. */
#include "agenda.h"
#include "demands.h"
#include "lots.h"
#include "validate.h"
#include "worktime.h"

/* One activity of one operation. */
typedef struct Part {
    const Shop *shop;
    OperationIx operation;
    MachineIx machine;
    Activity activity;
    Span span;
    Bookings bookings;
} Part;

static bool covers(const Booking *booking, Time time)
{
    return booking->time.from <= time && time < booking->time.to;
}

#define FOR_BOOKINGS(b, bookings)                                                                  \
    for (const Booking *b = (bookings).list;                                                       \
         (b) != NULL && (b) < (bookings).list + (bookings).count; (b)++)

static Time next_edge(const Part *part, Time time)
{
    Time next = part->span.to;

    FOR_BOOKINGS (b, part->bookings) {
        Time edge = b->time.from > time ? b->time.from : b->time.to;

        next = edge > time ? min64(next, edge) : next;
    }
    return next;
}

static bool is_at_work(const Part *part, const Booking *b, Time time)
{
    return b->activity == part->activity && !is_tool_skill(part->shop, b->skill) && covers(b, time);
}

static bool is_attended(const Part *part, Time time)
{
    FOR_BOOKINGS (b, part->bookings) {
        if (is_at_work(part, b, time))
            return true;
    }
    return false;
}

/* Tools are there always, and operators all together or not at all. */
static Fault check_amounts(const Part *part, Time time)
{
    const Shop *shop = part->shop;

    for (SkillIx s = 0; s < shop->skill_count; s++) {
        Amount needed = amount_needed(shop, part->operation, part->machine, s, part->activity),
               given = 0;
        int givers = 0;

        FOR_BOOKINGS (b, part->bookings) {
            bool gives = b->activity == part->activity && b->skill == s && covers(b, time);

            given += gives ? b->amount : 0;
            givers += gives;
        }
        REQUIRE(given == (is_tool_skill(shop, s) || is_attended(part, time) ? needed : 0),
                "%d has a wrong amount of skill %d", part->operation, s);
        REQUIRE(needed > ONE_WHOLE || givers <= 1, "%d shares skill %d out", part->operation, s);
    }
    return NULL;
}

static bool goes_on(const Part *part, ResourceIx r, Time time)
{
    FOR_BOOKINGS (b, part->bookings) {
        if (b->resource == r && is_at_work(part, b, time))
            return true;
    }
    return false;
}

/* Work stopped at `time` with some left. Only one who has gone, or a pause for them, lets others
 * go. */
static Fault check_nobody_taken_off(const Part *part, Time time)
{
    Time next = working_instant(part->shop, part->machine, time, 0);
    bool any_gone = false;

    FOR_BOOKINGS (b, part->bookings)
        any_gone |= is_at_work(part, b, time - 1) &&
                    !is_there(part->shop, b->resource, (Span){time, next + 1});
    if (any_gone && !is_attended(part, next))
        return NULL;
    FOR_BOOKINGS (b, part->bookings) {
        REQUIRE(!is_at_work(part, b, time - 1) || goes_on(part, b->resource, next) ||
                    !is_there(part->shop, b->resource, (Span){time, next + 1}),
                "%d loses resource %d in mid-shift", part->operation, b->resource);
    }
    return NULL;
}

/* Gives `worked` the time for which operators are there. */
static Fault check_part(const Part *part, Duration *worked)
{
    Time last = NO_TIME;

    *worked = 0;
    FOR_BOOKINGS (b, part->bookings) {
        if (b->activity != part->activity)
            continue;
        REQUIRE(part->span.from <= b->time.from && b->time.to <= part->span.to,
                "%d has a booking outside its phase", part->operation);
        last = is_tool_skill(part->shop, b->skill) ? last : max64(last, b->time.to);
    }
    for (Time time = part->span.from, next; time < part->span.to; time = next) {
        next = next_edge(part, time);
        TRY(check_amounts(part, time));
        *worked += is_attended(part, time) ? next - time : 0;
        if (is_attended(part, time) && next < last)
            TRY(check_nobody_taken_off(part, next));
    }
    if (part->span.from < part->span.to &&
        needs_operators(part->shop, part->operation, part->machine, part->activity))
        REQUIRE(is_attended(part, part->span.from) &&
                    (part->activity == ACTIVITY_SETUP || last == part->span.to),
                "%d does not begin and end with work", part->operation);
    return NULL;
}

/* A tool that is needed alike in both phases is the same one. */
static Fault check_same_tools(const Part *machining)
{
    const Shop *shop = machining->shop;

    FOR_BOOKINGS (b, machining->bookings) {
        Amount amount = amount_needed(shop, machining->operation, machining->machine, b->skill,
                                      ACTIVITY_MACHINING);
        bool is_kept = b->activity != ACTIVITY_SETUP || !is_tool_skill(shop, b->skill) ||
                       amount != amount_needed(shop, machining->operation, machining->machine,
                                               b->skill, ACTIVITY_SETUP) ||
                       amount > ONE_WHOLE || machining->span.from == machining->span.to;

        FOR_BOOKINGS (other, machining->bookings)
            is_kept |= other->activity == ACTIVITY_MACHINING && other->resource == b->resource;
        REQUIRE(is_kept, "%d changes tools after its setup", machining->operation);
    }
    return NULL;
}

static Fault check_planned(const Shop *shop, const Layout *layout, MachineIx m, Entry *entry)
{
    OperationIx o = entry->operation;
    Part part = {shop, o, m, ACTIVITY_SETUP, {entry->begin, entry->start}, layout->bookings[o]};
    Duration worked;

    TRY(check_part(&part, &worked));
    entry->setup = entry->setup == NONE ? worked : entry->setup;
    part.activity = ACTIVITY_MACHINING;
    part.span = (Span){entry->start, entry->end};
    TRY(check_part(&part, &worked));
    REQUIRE(!needs_operators(shop, o, m, ACTIVITY_MACHINING) ||
                worked == machining_left(shop, o, m),
            "%d is attended for the wrong length", o);
    return check_same_tools(&part);
}

static Fault check_booking(const Shop *shop, const Layout *layout, OperationIx o,
                           const Booking *booking)
{
    const Row *row = &layout->rows[o];
    Span time = booking->time;
    Amount taken = 0;

    REQUIRE(row->status == STATUS_SCHEDULED || row->status == STATUS_RUNNING,
            "%d is booked, but not planned", o);
    REQUIRE(0 <= time.from && time.from < time.to && time.to <= row->machine_end &&
                booking->amount > 0,
            "%d has an odd booking", o);
    REQUIRE(has_skill(shop, booking->resource, booking->skill), "%d has someone without the skill",
            o);
    REQUIRE(is_there(shop, booking->resource, time), "%d has resource %d, which is away", o,
            booking->resource);
    REQUIRE(is_tool_skill(shop, booking->skill) || row->machine == NONE ||
                working_time(shop, row->machine, time.from, time.to) == time.to - time.from,
            "%d is attended in a break", o);
    for (OperationIx p = 0; p < shop->operation_count; p++) {
        FOR_BOOKINGS (b, layout->bookings[p])
            taken += b->resource == booking->resource && covers(b, time.from) ? b->amount : 0;
    }
    REQUIRE(taken <= shop->resources[booking->resource].capacity, "%d overbooks resource %d", o,
            booking->resource);
    return NULL;
}

Fault validate_bookings(Host *host, const Case *given, const Layout *layout)
{
    const Shop *shop = &given->shop;

    if (shop->staffings == NULL)
        return NULL;
    for (OperationIx o = 0; o < shop->operation_count; o++) {
        FOR_BOOKINGS (booking, layout->bookings[o])
            TRY(check_booking(shop, layout, o, booking));
    }
    for (MachineIx m = 0; m < shop->machine_count; m++) {
        Agenda agenda = agenda_of(host, shop, layout->rows, m);

        for (Entry *entry = agenda.entries; entry < agenda.entries + agenda.count; entry++) {
            if (!entry->fitting)
                TRY(check_planned(shop, layout, m, entry));
        }
        TRY(check_agenda(shop, agenda));
    }
    return NULL;
}
