/* The core's small parts, each against a slow and plain way to the same answer. */
#include "core/base/heap.h"
#include "core/base/sort.h"
#include "core/model/station.h"
#include "core/search/runtime/archive.h"
#include "shops.h"
#include "tap.h"
#include "worktime.h"

#define REACH 100 /* drawn spans lie within this of 0 */

static int64_t *draw_keys(Host *host, Dice *dice, int count)
{
    int64_t *keys = NEW(host, int64_t, count);
    int64_t divisor = (int64_t)1 << roll(dice, 0, 62);

    for (int i = 0; i < count; i++)
        keys[i] = (int64_t)random_bits(&dice->random) / divisor;
    return keys;
}

static Fault sort_is_stable(Host *host, Dice *dice)
{
    int count = roll(dice, 0, 300);
    const int64_t *keys = draw_keys(host, dice, count);
    const int32_t *order = sorted_indices(host, count, keys);

    for (int i = 0; i < count; i++) {
        int rank = 0;

        for (int other = 0; other < count; other++)
            rank += keys[other] < keys[i] || (keys[other] == keys[i] && other < i);
        REQUIRE(order[rank] == i, "%d is not at %d", i, rank);
    }
    return NULL;
}

static Fault heap_yields_the_least(Host *host, Dice *dice)
{
    int count = roll(dice, 1, 100);
    const int64_t *keys = draw_keys(host, dice, count);
    bool *inside = NEW(host, bool, count);
    Heap heap = {NEW_UNSET(host, HeapEntry, count), 0};

    for (int pushed = 0, popped = 0; popped < count;) {
        if (pushed < count && (pushed == popped || !one_in(dice, 3))) {
            heap_push(&heap, keys[pushed], pushed);
            inside[pushed++] = true;
            continue;
        }
        HeapEntry least = heap_pop(&heap);
        REQUIRE(inside[least.index] && least.key == keys[least.index], "it made up an entry");
        inside[least.index] = false;
        popped++;
        for (int i = 0; i < count; i++)
            REQUIRE(!inside[i] || keys[i] >= least.key, "it passed over %d", i);
    }
    return NULL;
}

static Spans draw_spans(Host *host, Dice *dice, int most)
{
    Spans spans = {NEW(host, Span, most), roll(dice, 0, most)};

    for (int i = 0; i < spans.count; i++) {
        Time from = roll(dice, -REACH, REACH - 20);

        spans.spans[i] = (Span){from, from + roll(dice, 0, one_in(dice, 4) ? 20 : 4)};
    }
    return spans;
}

static Fault spans_are_sets(Host *host, Dice *dice)
{
    Spans a = draw_spans(host, dice, 50), b = draw_spans(host, dice, 30);
    Spans holes = draw_spans(host, dice, 10), both = spans_union(host, a, b);
    Spans rest = spans_minus(host, both, spans_union(host, holes, (Spans){NULL, 0}));

    for (Time t = -REACH; t <= REACH; t++) {
        bool in_both = spans_hold(a, t) || spans_hold(b, t);
        int over = 0;

        REQUIRE(spans_hold(both, t) == in_both, "the union is wrong at %d", (int)t);
        REQUIRE(spans_hold(rest, t) == (in_both && !spans_hold(holes, t)),
                "the difference is wrong at %d", (int)t);
        for (int i = 0; i < rest.count; i++)
            over += rest.spans[i].to <= t;
        REQUIRE(spans_after(rest, t) == over, "the search is wrong at %d", (int)t);
    }
    for (int i = 0; i < rest.count; i++)
        REQUIRE(rest.spans[i].from < rest.spans[i].to &&
                    (i == 0 || rest.spans[i - 1].to < rest.spans[i].from),
                "span %d is empty, or touches the one before", i);
    return NULL;
}

static Fault calendar_counts_seconds(Host *host, Dice *dice)
{
    Timetable table = {draw_spans(host, dice, 30), draw_spans(host, dice, 5),
                       draw_spans(host, dice, 3), true};
    Machine machine = {.timetable = 0};
    Shop shop = {.timetables = &table, .machines = &machine};

    shop.calendar_span = (Span){roll(dice, -REACH, 0), roll(dice, 1, REACH)};
    const Calendar *calendar = calendar_build(host, &table, shop.calendar_span);
    Work work = calendar_work(calendar, -REACH - 5), first = work;

    for (Time t = -REACH - 5; t <= REACH + 5; t++) {
        REQUIRE(calendar_work(calendar, t) == work, "the clock is wrong at %d", (int)t);
        if (!is_working(&shop, 0, t))
            continue;
        REQUIRE(calendar_start(calendar, work) == t && calendar_end(calendar, work, 0) == t,
                "work cannot start at %d", (int)t);
        REQUIRE(working_instant(&shop, 0, -REACH - 5, work - first) == t,
                "the validator's own count is wrong at %d", (int)t);
        work++;
        REQUIRE(calendar_end(calendar, first, work - first) == t + 1, "work cannot end after %d",
                (int)t);
    }
    REQUIRE(calendar_start(calendar, work) >= NEVER, "it works past its end");
    return NULL;
}

static bool is_unbroken(const Calendar *calendar, Work start, Duration duration)
{
    return calendar_end(calendar, start, duration) - calendar_start(calendar, start) == duration;
}

static Fault unbroken_work_finds_a_stretch(Host *host, Dice *dice)
{
    Timetable table = {draw_spans(host, dice, 30), draw_spans(host, dice, 5), {NULL, 0}, true};
    const Calendar *calendar = calendar_build(host, &table, (Span){-REACH, REACH});
    Work wanted = roll(dice, 0, (int)calendar->total), later = wanted, earlier = wanted;
    Duration duration = roll(dice, 1, 30);

    while (!is_unbroken(calendar, later, duration))
        later++;
    while (!is_unbroken(calendar, earlier, duration) && earlier > -duration)
        earlier--;
    REQUIRE(calendar_unbroken_from(calendar, wanted, duration) == later, "it starts too late");
    REQUIRE(earlier < 0 || calendar_unbroken_until(calendar, wanted, duration) == earlier,
            "it starts too early");
    return NULL;
}

static bool is_clear(const Station *station, Work start, Duration setup, Duration duration)
{
    bool clear = true;

    for (Work at = start - setup; at < start + max64(duration, 1); at++)
        clear &= !spans_hold(station->stops, at);
    return clear;
}

static Fault work_avoids_stops(Host *host, Dice *dice)
{
    Station station = {.stops = spans_union(host, draw_spans(host, dice, 25), (Spans){NULL, 0}),
                       .closes = roll(dice, 0, REACH)};
    Duration setup = roll(dice, 0, 3), duration = roll(dice, 0, 5);
    Work wanted = roll(dice, -REACH, REACH), free = wanted - roll(dice, -2, 8);
    Work earliest = max64(wanted, free + setup), latest = wanted;

    while (!is_clear(&station, earliest, setup, duration))
        earliest++;
    while (!is_clear(&station, latest, setup, duration) ||
           latest + max64(duration, 1) > station.closes)
        latest--;
    REQUIRE(station_earliest(&station, wanted, free, setup, duration) == earliest,
            "the earliest start is %d", (int)earliest);
    REQUIRE(station_latest(&station, wanted, setup, duration) == latest, "the latest start is %d",
            (int)latest);
    return NULL;
}

/* Enough families that some machines keep a table, and others search. */
static Fault setups_follow_their_rows(Host *host, Dice *dice)
{
    int families = roll(dice, 1, 70);
    Machine machine = {.setups = NEW(host, Setup, families * (families + 1))};

    for (FamilyIx from = families - 1; from >= NONE; from--) {
        for (FamilyIx to = 0; to < families; to++) {
            if (one_in(dice, from == NONE ? 2 : families))
                machine.setups[machine.setup_count++] = (Setup){from, to, roll(dice, 0, 9)};
        }
    }
    Setups setups = setups_build(host, machine.setups, machine.setup_count);
    for (FamilyIx from = NONE; from <= families; from++) {
        for (FamilyIx to = NONE; to <= families; to++)
            REQUIRE(setup_time(&setups, setups_kind(&setups, from), setups_kind(&setups, to)) ==
                        setup_between(&machine, from, to),
                    "the change from %d to %d is wrong", from, to);
    }
    return NULL;
}

static bool beats_or_equals(const Score *a, const Score *b)
{
    int64_t demand = a->demands[DEMAND_BROKEN_PINS] - b->demands[DEMAND_BROKEN_PINS];
    bool covers = true;

    for (int i = 0; i < OBJECTIVE_COUNT; i++)
        covers &= a->objectives[i] <= b->objectives[i];
    return demand != 0 ? demand < 0 : covers;
}

/* Plans of one task, whose choice tells which offer they were. Many offers overfill the archive. */
static Fault archive_keeps_the_front(Host *host, Dice *dice)
{
    Policy policy = default_policy();
    Problem problem = {.policy = &policy, .task_count = 1};
    Archive archive = archive_new(host, &problem);
    int count = roll(dice, 1, 300), range = roll(dice, 2, 30);
    Score *offers = NEW(host, Score, count);
    bool was_full = false;

    for (OptionIx i = 0; i < count; i++) {
        Duration *values = offers[i].objectives;

        for (int k = 1; k < OBJECTIVE_COUNT; k++)
            values[0] += range - (values[k] = roll(dice, 0, range));
        values[0] += roll(dice, 0, range);
        offers[i].demands[DEMAND_BROKEN_PINS] = one_in(dice, 4);
        archive_offer(&archive, &(ShopPlan){.order = &i, .choice = &i, .score = offers[i]});
        was_full |= archive.count == archive.capacity;
    }
    for (int i = 0; i < count; i++) {
        bool covered = false;

        for (int k = 0; k < archive.count; k++)
            covered |= beats_or_equals(&offers[archive.plans[k].choice[0]], &offers[i]);
        REQUIRE(covered || was_full, "offer %d is lost", i);
        REQUIRE(compare_scores(&archive.selection, &offers[archive.champion.choice[0]],
                               &offers[i]) <= 0,
                "offer %d beats the champion", i);
    }
    for (int i = 0; i < archive.count; i++) {
        for (int k = 0; k < archive.count; k++)
            REQUIRE(i == k || !beats_or_equals(&archive.plans[k].score, &archive.plans[i].score),
                    "plan %d is dominated", i);
    }
    return NULL;
}

/* Counts and lengths up to the tables' limits, against arithmetic of twice the width. */
static Fault shares_round_up(Host *host, Dice *dice)
{
    Pieces quantity =
        (Pieces)roll(dice, 1, 1000000000) * roll(dice, 1, 1000000000) >> roll(dice, 0, 59) | 1;
    Pieces pieces = one_in(dice, 4) ? quantity - 1 : quantity / roll(dice, 1, 1000);
    Duration length = roll(dice, 0, (int)LONGEST_MACHINING);
    int64_t per_piece = (int64_t)roll(dice, 0, 1000000000) >> roll(dice, 0, 29);
    __int128 second = (__int128)ONE_PIECE * 1000000;
    __int128 whole = ((__int128)per_piece * quantity + length * ONE_PIECE + second - 1) / second;
    Duration machining = machining_time(length, per_piece, quantity);

    REQUIRE(share_time((Share){pieces, quantity}, length) ==
                ((__int128)length * pieces + quantity - 1) / quantity,
            "a share is rounded wrongly");
    REQUIRE(whole > LONGEST_MACHINING ? machining > LONGEST_MACHINING : machining == whole,
            "a quantity takes %lld s", (long long)machining);
    return NULL;
}

int main(void)
{
    check_property("the sort is right and stable", sort_is_stable, 200);
    check_property("the heap yields the least key", heap_yields_the_least, 200);
    check_property("spans behave as sets of seconds", spans_are_sets, 200);
    check_property("a calendar agrees with a count of seconds", calendar_counts_seconds, 200);
    check_property("unbroken work finds the nearest stretch", unbroken_work_finds_a_stretch, 2000);
    check_property("work starts as near as the stops allow", work_avoids_stops, 2000);
    check_property("setup times follow their rows", setups_follow_their_rows, 60);
    check_property("the time for some pieces is rounded up once", shares_round_up, 20000);
    check_property("the archive keeps what nothing dominates", archive_keeps_the_front, 100);
    return checks_done();
}
