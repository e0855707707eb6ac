/* Threads: results that repeat, and none left behind by a host that leaves by long jump. */
#include <dirent.h>
#include <unistd.h>

#include "core/base/clock.h"
#include "runs.h"

static int count_threads(void)
{
    DIR *tasks = opendir("/proc/self/task");
    int count = 0;

    for (const struct dirent *entry; (entry = readdir(tasks)) != NULL;)
        count += entry->d_name[0] != '.';
    closedir(tasks);
    return count;
}

/* The kernel may list a thread for a moment after it has been joined. */
static bool threads_fall_to(int count)
{
    for (int tries = 0; tries < 2000 && count_threads() > count; tries++)
        usleep(1000);
    return count_threads() <= count;
}

static Case *draw_busy_case(Host *host, Dice *dice, int least_tasks)
{
    for (;;) {
        Case *given = draw_search_case(host, dice, WITH_EVERYTHING, least_tasks, 4);

        if (situation_prepare(host, &given->shop, &given->policy)->problem.task_count >=
            least_tasks)
            return given;
    }
}

static Fault repeats(Host *host, Dice *dice, Algorithm algorithm, int threads)
{
    Case *given = draw_busy_case(host, dice, 6);
    Effort effort = small_effort(algorithm, roll(dice, 0, 99));

    effort.threads = threads;
    Outcome first = run_case(host, given, &effort), second = run_case(host, given, &effort);
    TRY(validate_outcome(host, given, &first));
    REQUIRE(first.search->threads == threads, "%d threads ran", first.search->threads);
    REQUIRE(first.plan_count == second.plan_count && first.search->moves == second.search->moves,
            "the searches differ");
    for (int i = 0; i < first.plan_count; i++) {
        const Row *once = lay_out(host, &first, first.plans[i]);
        const Row *again = lay_out(host, &second, second.plans[i]);

        for (OperationIx o = 0; o < given->shop.operation_count; o++)
            REQUIRE(rows_equal(&once[o], &again[o]), "plan %d differs at %d", i, o);
    }
    return NULL;
}

static Fault one_thread_repeats(Host *host, Dice *dice)
{
    TRY(repeats(host, dice, ALGORITHM_MOGA, 1));
    TRY(repeats(host, dice, ALGORITHM_NSGA2, 1));
    return repeats(host, dice, ALGORITHM_MEMETIC, 1);
}

static Fault two_threads_repeat(Host *host, Dice *dice)
{
    return repeats(host, dice, ALGORITHM_MEMETIC, 2);
}

/* Cleans up as the backend does. The memory goes at once, so a thread left running would show. */
static bool is_cut_off(const Case *given, const Effort *effort, int poll, int allocation)
{
    static Arena arena;
    static Outcome outcome;
    static bool finished;
    jmp_buf exit;

    arena = arena_new();
    arena.exit = &exit;
    arena.cancelling_poll = poll;
    arena.failing_allocation = allocation;
    outcome = (Outcome){.search = NULL};
    finished = false;
    if (setjmp(exit) == 0) {
        run_case_into(&arena.host, given, effort, &outcome);
        finished = true;
    }
    if (outcome.search != NULL && outcome.search->team != NULL)
        team_disband(outcome.search->team);
    arena_drop(&arena);
    return !finished;
}

/* The polls go on for as long as the threads do, so only the first few of those are tried. */
#define POLLS_TRIED 60

static Fault cancelling_leaves_no_thread(Host *host, Dice *dice)
{
    Case *given = draw_busy_case(host, dice, 12);
    Effort effort = small_effort(ALGORITHM_MEMETIC, 0);
    int before = count_threads(), poll = 1;

    /* By turns where generations count, and freely where the clock does. */
    effort.threads = roll(dice, 2, 3);
    effort.deadline = clock_seconds() + 3600;
    for (; poll <= POLLS_TRIED; poll++) {
        effort.generations = poll % 2 * 1000;
        if (!is_cut_off(given, &effort, poll, 0))
            break;
        REQUIRE(threads_fall_to(before), "a thread outlived poll %d", poll);
    }
    REQUIRE(poll > 1, "it never polled");
    return NULL;
}

static Fault lack_of_memory_leaves_no_thread(Host *host, Dice *dice)
{
    Case *given = draw_busy_case(host, dice, 3);
    int before = count_threads();

    for (Algorithm algorithm = ALGORITHM_MEMETIC; algorithm <= ALGORITHM_MOGA; algorithm++) {
        Effort effort = small_effort(algorithm, 0);
        int allocation = 1;

        effort.threads = 2;
        for (; is_cut_off(given, &effort, 0, allocation); allocation++)
            REQUIRE(threads_fall_to(before), "a thread outlived allocation %d", allocation);
        REQUIRE(allocation > 1, "it never allocated");
    }
    return NULL;
}

int main(void)
{
    check_property("the same seed gives the same plans with two threads", two_threads_repeat, 4);
    check_property("the same seed gives the same plans with one thread", one_thread_repeats, 2);
    check_property("cancelling at any poll leaves no thread", cancelling_leaves_no_thread, 2);
    check_property("no failed allocation leaves a thread", lack_of_memory_leaves_no_thread, 1);
    return checks_done();
}
