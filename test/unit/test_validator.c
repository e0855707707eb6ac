/* The validator has to fail: a plan worked out by hand, and one wrong thing in it at a time. */
#include "validate.h"

enum {
    MILL,
    LATHE,
    FITTER,
    HELPER
};

typedef struct Example {
    Case given;
    Machine machines[4];
    Order order;
    Job jobs[2];
    Operation operations[4];
    Choice choices[4];
    Timetable timetable;
    Span shifts[2];
    Span breakdown;
    Setup setup;
    Precedence precedence;
    Row rows[4];
    Score score;
} Example;

static void build_shop(Example *e)
{
    *e = (Example){.machines = {{KIND_MACHINE, 0, {NULL, 0}, &e->setup, 1},
                                {KIND_MACHINE, NONE, {&e->breakdown, 1}, NULL, 0},
                                {.kind = KIND_FITTER, .timetable = NONE},
                                {.kind = KIND_FITTER, .timetable = NONE}},
                   .order = {NONE, NONE},
                   .jobs = {{.release = 1,
                             .due = 20,
                             .weight = 1,
                             .quantity = ONE_PIECE,
                             .fitter = NONE,
                             .part_of = NONE,
                             .operation_count = 2},
                            {NO_TIME, NO_TIME, .quantity = ONE_PIECE, .fitter = NONE,
                             .part_of = NONE, .first_operation = 2, .operation_count = 2}},
                   .choices = {{MILL, .duration = 4},
                               {LATHE, .duration = 3},
                               {LATHE, .duration = 5},
                               {MILL, .duration = 2}},
                   .timetable = {.shifts = {e->shifts, 2}, .has_shifts = true},
                   .shifts = {{0, 4}, {8, 100}},
                   .breakdown = {50, 60},
                   .setup = {NONE, 0, 2},
                   .precedence = {1, 3, 1}};
    e->given.policy = default_policy();
    e->given.shop = (Shop){.timetables = &e->timetable,
                           .machines = e->machines,
                           .orders = &e->order,
                           .jobs = e->jobs,
                           .operations = e->operations,
                           .precedences = &e->precedence,
                           .timetable_count = 1,
                           .machine_count = 4,
                           .order_count = 1,
                           .job_count = 2,
                           .operation_count = 4,
                           .precedence_count = 1,
                           .calendar_span = {-100, 100}};
    for (int o = 0; o < 4; o++)
        e->operations[o] = (Operation){.job = o / 2,
                                       .setup_start = NO_TIME,
                                       .step = o % 2,
                                       .family = o == 0 ? 0 : NONE,
                                       .pinned_machine = NONE,
                                       .pinned_start = NO_TIME,
                                       .fitting = o % 2 * 3,
                                       .transfer = 1,
                                       .choices = &e->choices[o],
                                       .choice_count = 1,
                                       .actual = no_attempt(),
                                       .actual_machine_end = NO_TIME,
                                       .actual_end = NO_TIME,
                                       .interrupted = no_attempt(),
                                       .previous = empty_row(STATUS_UNKNOWN)};
    e->operations[2].actual = (Attempt){LATHE, -2, NO_TIME, NO_TIME};
}

static void build_example(Example *e)
{
    const Row rows[] = {{0, 2, 10, NO_TIME, 10, MILL, NONE, STATUS_SCHEDULED, PRIORITY_NORMAL},
                        {NO_TIME, 11, 14, 14, 17, LATHE, FITTER, STATUS_SCHEDULED, PRIORITY_NORMAL},
                        {NO_TIME, -2, 3, NO_TIME, 3, LATHE, NONE, STATUS_RUNNING, PRIORITY_NORMAL},
                        {NO_TIME, 18, 20, 20, 23, MILL, FITTER, STATUS_SCHEDULED, PRIORITY_NORMAL}};

    build_shop(e);
    COPY(e->rows, rows, 4);
    e->score.objectives[MAKESPAN] = 23;
    e->score.objectives[DUE_DEVIATION] = 3;
}

static Fault judge(Host *host, const Example *e)
{
    TRY(validate_plan(host, &e->given, e->rows));
    TRY(validate_score(&e->given, e->rows, &e->score));
    return validate_promptness(host, &e->given, e->rows);
}

static Fault is_found(Host *host, const Example *e, const char *words)
{
    Fault found = judge(host, e);

    REQUIRE(found != NULL && strstr(found, words), "it says: %s", found ? found : "nothing");
    return NULL;
}

#define SPOIL(words, ...)                                                                          \
    (build_example(&e), __VA_ARGS__, check("it finds: " words, is_found(&arena.host, &e, words)))

int main(void)
{
    Arena arena = arena_new();
    Example e;

    build_example(&e);
    check("the validator accepts a right plan", judge(&arena.host, &e));
    SPOIL("not listed", e.rows[0].machine = LATHE);
    SPOIL("wrong length", e.rows[0].machine_end = e.rows[0].end = 6);
    SPOIL("starts in a break", e.rows[0].start = 5);
    SPOIL("0 starts before it is ready", e.jobs[0].release = 3);
    SPOIL("1 starts before it is ready", e.operations[0].transfer = 2);
    SPOIL("3 starts before it is ready", e.precedence.lag = 2);
    SPOIL("wrong setup", e.setup.duration = 1);
    SPOIL("overlaps", e.rows[3].setup_start = 9);
    SPOIL("before its machine is free", e.rows[2].machine_end = e.rows[2].end = 12);
    SPOIL("crosses a breakdown", e.breakdown = (Span){13, 15});
    SPOIL("not start as reported", e.rows[2].start = -1);
    SPOIL("not end as reported", e.operations[2].actual_machine_end = 0);
    SPOIL("over too soon", e.operations[2].actual.expected_end = 4);
    SPOIL("no fitter", e.rows[1].fitter = NONE);
    SPOIL("named fitter", e.order.fitter = HELPER);
    SPOIL("two fitters", e.rows[3].fitter = HELPER);
    SPOIL("may not be picked", e.machines[FITTER].kind = KIND_MACHINE);
    SPOIL("fitted before", e.rows[1].fitting_start = 13);
    SPOIL("on hold", e.jobs[1].on_hold = true);
    SPOIL("before its pin", e.operations[0].pinned_start = 3);
    SPOIL("pinned machine", e.operations[0].choice_count = 2, e.operations[0].pinned_machine = 1);
    SPOIL("urgent class", e.jobs[0].urgent = true);
    SPOIL("taken on the class", e.rows[3].priority = PRIORITY_REWORK);
    SPOIL("blocked without a cause", e.rows[3] = empty_row(STATUS_BLOCKED));
    SPOIL("waits without a cause", e.rows[3] = empty_row(STATUS_WAITING));
    SPOIL("objective 3 is 1", e.jobs[0].due = 16, e.score.objectives[DUE_DEVIATION] = 1);
    SPOIL("objective 2 is 1", e.operations[0].previous.start = 1);
    SPOIL("counts", e.operations[0].previous.machine = LATHE);
    SPOIL("could start sooner", e.precedence.lag = 0);
    arena_drop(&arena);
    return checks_done();
}
