/* On tiny shops, the search against every order of the tasks with every choice of station. */
#include "runs.h"

#define LEAST_TASKS 3
#define MOST_TASKS 6
#define MOST_ASSIGNMENTS 50

typedef struct Census {
    const Problem *problem;
    Decoder decoder;
    ShopPlan plan;
    bool listed[MOST_TASKS];
    Goal goal;
    Score best;
    bool begun;
} Census;

static bool may_come_next(const Census *census, TaskIx t, int at)
{
    const Problem *problem = census->problem;
    const Task *task = &problem->tasks[t];
    bool may = !census->listed[t];

    for (Level level = 0; level < LEVEL_COUNT; level++)
        may &= (t < problem->level_starts[level]) == (at < problem->level_starts[level]);
    for (int i = 0; i < task->before_count; i++)
        may &= census->listed[task->befores[i].task];
    return may;
}

static void enumerate(Census *census, int at)
{
    const Problem *problem = census->problem;
    ShopPlan *plan = &census->plan;

    if (at == problem->task_count) {
        OptionIx choice[MOST_TASKS]; /* decoding may change it */
        ShopPlan trial = {.order = plan->order, .choice = choice};

        COPY(choice, plan->choice, at);
        evaluate(&census->decoder, &trial);
        if (!census->begun || compare_scores(&census->goal, &trial.score, &census->best) < 0)
            census->best = trial.score;
        census->begun = true;
    }
    for (TaskIx t = 0; t < problem->task_count; t++) {
        if (!may_come_next(census, t, at))
            continue;
        census->listed[plan->order[at] = t] = true;
        for (int i = 0; i < problem->tasks[t].option_count; i++) {
            plan->choice[t] = problem->tasks[t].first_option + i;
            enumerate(census, at + 1);
        }
        census->listed[t] = false;
    }
}

static Case *draw_tiny_case(Host *host, Dice *dice)
{
    for (;;) {
        Case *given = draw_search_case(host, dice, WITH_EVERYTHING & ~WITH_OWN_GOALS, 4, 3);
        const Problem *problem = &situation_prepare(host, &given->shop, &given->policy)->problem;
        double assignments = 1;

        for (TaskIx t = 0; t < problem->task_count; t++)
            assignments *= problem->tasks[t].option_count;
        if (problem->task_count >= LEAST_TASKS && problem->task_count <= MOST_TASKS &&
            assignments <= MOST_ASSIGNMENTS)
            return given;
    }
}

static Fault finds_optimum(Host *host, Dice *dice, Objective objective)
{
    Case *given = draw_tiny_case(host, dice);
    Effort effort = small_effort(ALGORITHM_MEMETIC, 0);

    given->policy.selection = (int)objective;
    effort.generations = 5;
    Outcome outcome = run_case(host, given, &effort);
    const Problem *problem = &outcome.situation->problem;
    const Score *found = &outcome.plans[0]->score;
    Census census = {.problem = problem,
                     .decoder = decoder_new(host, problem),
                     .plan = plan_new(host, problem),
                     .goal = goal_of_selection(&given->policy)};

    TRY(validate_outcome(host, given, &outcome));
    enumerate(&census, 0);
    for (int i = 0; i < DEMAND_COUNT; i++)
        REQUIRE(found->demands[i] == census.best.demands[i], "demand %d is %lld, not %lld", i,
                (long long)found->demands[i], (long long)census.best.demands[i]);
    REQUIRE(found->objectives[objective] == census.best.objectives[objective],
            "it found %lld, not %lld", (long long)found->objectives[objective],
            (long long)census.best.objectives[objective]);
    return NULL;
}

static Fault finds_least_makespan(Host *host, Dice *dice)
{
    return finds_optimum(host, dice, MAKESPAN);
}

static Fault finds_least_tardiness(Host *host, Dice *dice)
{
    return finds_optimum(host, dice, TARDINESS);
}

int main(void)
{
    check_property("the search finds the least makespan", finds_least_makespan, 80);
    check_property("the search finds the least tardiness", finds_least_tardiness, 80);
    return checks_done();
}
