#include "core/search/paper/chromosome.h"

#include "core/base/tuning.h"

Genetics genetics_new(Host *host, Worker *worker)
{
    const Problem *problem = worker->problem;

    return (Genetics){worker, NEW(host, Duration, problem->station_count),
                      NEW(host, int, worker->routes->jobs.count),
                      NEW(host, int, problem->task_count)};
}

static void shuffle(Random *random, int *items, int count)
{
    for (int i = count - 1; i > 0; i--) {
        int other = random_below(random, i + 1), kept = items[i];

        items[i] = items[other];
        items[other] = kept;
    }
}

/* The k-th gene of a job stands for its k-th task. Links between jobs then hold tasks back. */
static void read_as_jobs(Genetics *genetics, ShopPlan *plan)
{
    Worker *worker = genetics->worker;
    const Bundles *jobs = &worker->routes->jobs;
    int64_t *keys = worker->decoder.keys;

    COPY(genetics->by_job, jobs->starts, jobs->count);
    for (int i = 0; i < worker->problem->task_count; i++)
        keys[jobs->tasks[genetics->by_job[jobs->of[plan->order[i]]]++]] = i;
    order_by_keys(&worker->decoder, plan, keys);
}

static void choose_at_random(Worker *worker, ShopPlan *plan, TaskIx t)
{
    const Task *task = &worker->problem->tasks[t];

    plan->choice[t] = task->pinned_option != NONE
                          ? task->pinned_option
                          : task->first_option + random_below(&worker->random, task->option_count);
}

static void choose_by_load(Genetics *genetics, ShopPlan *plan, TaskIx t)
{
    const Task *task = &genetics->worker->problem->tasks[t];
    const Option *options = genetics->worker->problem->options;
    Duration *loads = genetics->loads;
    OptionIx best = task->first_option;

    for (OptionIx i = best + 1; i < task->first_option + task->option_count; i++) {
        if (loads[options[i].station] + options[i].duration <
            loads[options[best].station] + options[best].duration)
            best = i;
    }
    plan->choice[t] = best = task->pinned_option != NONE ? task->pinned_option : best;
    loads[options[best].station] += options[best].duration;
}

void chromosome_create(Genetics *genetics, ShopPlan *plan, Selection selection)
{
    Worker *worker = genetics->worker;
    const Problem *problem = worker->problem;
    const Bundles *jobs = &worker->routes->jobs;

    memset(genetics->loads, 0, sizeof(Duration) * (size_t)problem->station_count);
    for (int j = 0; j < jobs->count; j++)
        genetics->by_job[j] = j;
    shuffle(&worker->random, genetics->by_job, jobs->count);
    for (int j = 0; j < jobs->count; j++) {
        FOR_BUNDLE (t, jobs, genetics->by_job[j]) {
            if (selection == SELECT_RANDOM)
                choose_at_random(worker, plan, *t);
            else
                choose_by_load(genetics, plan, *t);
        }
        if (selection == SELECT_LOCAL) {
            FOR_BUNDLE (t, jobs, genetics->by_job[j])
                genetics->loads[problem->options[plan->choice[*t]].station] = 0;
        }
    }

    for (TaskIx t = 0; t < problem->task_count; t++)
        plan->order[t] = t;
    for (Level level = 0; level < LEVEL_COUNT; level++)
        shuffle(&worker->random, plan->order + problem->level_starts[level],
                problem->level_starts[level + 1] - problem->level_starts[level]);
    read_as_jobs(genetics, plan);
}

/* The kept jobs stay where `keeper` has them, and the others fill up in the order of `filler`. */
static void cross_sequences(const Genetics *genetics, const ShopPlan *keeper,
                            const ShopPlan *filler, ShopPlan *child)
{
    const int *job_of = genetics->worker->routes->jobs.of, *kept = genetics->by_job;
    const TaskIx *next = filler->order;

    for (int i = 0; i < genetics->worker->problem->task_count; i++) {
        if (kept[job_of[keeper->order[i]]]) {
            child->order[i] = keeper->order[i];
            continue;
        }
        while (kept[job_of[*next]])
            next++;
        child->order[i] = *next++;
    }
}

void chromosome_cross(Genetics *genetics, const ShopPlan *mother, const ShopPlan *father,
                      ShopPlan *daughter, ShopPlan *son)
{
    Worker *worker = genetics->worker;

    for (TaskIx t = 0; t < worker->problem->task_count; t++) {
        bool exchange = random_chance(&worker->random, 0.5);

        daughter->choice[t] = (exchange ? father : mother)->choice[t];
        son->choice[t] = (exchange ? mother : father)->choice[t];
    }
    for (int j = 0; j < worker->routes->jobs.count; j++)
        genetics->by_job[j] = random_chance(&worker->random, 0.5);
    cross_sequences(genetics, mother, father, daughter);
    cross_sequences(genetics, father, mother, son);
    read_as_jobs(genetics, daughter);
    read_as_jobs(genetics, son);
}

void chromosome_mutate(Genetics *genetics, ShopPlan *plan)
{
    Worker *worker = genetics->worker;
    Random *random = &worker->random;
    const TaskIx *starts = worker->problem->level_starts;
    int count = worker->problem->task_count;

    for (TaskIx t = 0; t < count; t++)
        genetics->indices[t] = t;
    shuffle(random, genetics->indices, count);
    for (int i = random_below(random, count / TASKS_FOR_EACH_MUTATED + 1); i >= 0; i--)
        choose_at_random(worker, plan, genetics->indices[i]);

    int from = random_below(random, count);
    Level level = level_of(worker->problem, from);
    int to = starts[level] + random_below(random, starts[level + 1] - starts[level]);
    TaskIx moved = plan->order[from];
    if (random_chance(random, 0.5)) {
        plan->order[from] = plan->order[to];
    } else {
        for (int step = to > from ? 1 : -1; from != to; from += step)
            plan->order[from] = plan->order[from + step];
    }
    plan->order[to] = moved;
    read_as_jobs(genetics, plan);
}
