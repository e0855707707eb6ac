#include "core/forecast/outlook_shop.h"

#include "core/base/sort.h"
#include "core/base/tuning.h"

/* Jobs that wait for each other make an order, whatever their order_id. Its root stands for it. */
typedef struct Orders {
    JobIx *roots; /* by job */
    Time *seen;   /* by root: when it came */
    int *sizes;   /* by root: its operations, or 0 if it is no pattern for others */
} Orders;

static JobIx root_of(JobIx *roots, JobIx j)
{
    while (roots[j] != j)
        j = roots[j] = roots[roots[j]];
    return j;
}

static void join_jobs(JobIx *roots, JobIx a, JobIx b)
{
    roots[root_of(roots, a)] = root_of(roots, b);
}

/* Where no run has noted it, a job is taken to have come when it could first be begun. */
static Time *find_arrivals(Host *host, const Shop *shop, const Experience *experience)
{
    Time *seen = NEW(host, Time, shop->job_count);

    for (JobIx j = 0; j < shop->job_count; j++) {
        seen[j] = shop->jobs[j].release != NO_TIME ? min64(shop->jobs[j].release, 0) : 0;
        FOR_OPERATIONS (o, &shop->jobs[j]) {
            if (shop->operations[o].actual.start != NO_TIME)
                seen[j] = min64(seen[j], shop->operations[o].actual.start);
        }
    }
    for (int i = 0; i < experience->forecast_count; i++) {
        const PastForecast *past = &experience->forecasts[i];

        if (past->job != NONE)
            seen[past->job] = min64(seen[past->job], past->made_at);
    }
    return seen;
}

static Orders find_orders(Host *host, const Situation *situation, const Experience *experience)
{
    const Shop *shop = situation->shop;
    Orders orders = {NEW_UNSET(host, JobIx, shop->job_count), find_arrivals(host, shop, experience),
                     NEW(host, int, shop->job_count)};
    bool *is_open = NEW(host, bool, shop->job_count);

    for (JobIx j = 0; j < shop->job_count; j++)
        orders.roots[j] = j;
    for (JobIx j = 0; j < shop->job_count; j++) {
        if (shop->jobs[j].part_of != NONE)
            join_jobs(orders.roots, j, shop->jobs[j].part_of);
    }
    for (const Precedence *p = shop->precedences; p < shop->precedences + shop->precedence_count;
         p++)
        join_jobs(orders.roots, shop->operations[p->before].job, shop->operations[p->after].job);
    for (JobIx j = 0; j < shop->job_count; j++) {
        const Job *job = &shop->jobs[j];
        JobIx root = orders.roots[j] = root_of(orders.roots, j);

        orders.seen[root] = min64(orders.seen[root], orders.seen[j]);
        orders.sizes[root] += job->operation_count;
        FOR_OPERATIONS (o, job)
            is_open[root] |= situation->standings[o].machining != NONE && !job->released;
    }
    for (JobIx j = 0; j < shop->job_count; j++)
        orders.sizes[j] = is_open[j] && orders.sizes[j] <= LARGEST_PATTERN ? orders.sizes[j] : 0;
    return orders;
}

/* By root. Among all open orders the long ones are too many, for the short ones have left. */
static int *pick_patterns(Host *host, const Shop *shop, const Orders *orders, int *count)
{
    int *patterns = new_indices(host, shop->job_count, NONE), open = 0, operations = 0;
    const JobIx *by_age = sorted_indices(host, shop->job_count, orders->seen);

    for (JobIx j = 0; j < shop->job_count; j++)
        open += orders->sizes[j] > 0;
    int wanted = max_int(open / NEWEST_PART, FEWEST_PATTERNS);

    for (int i = shop->job_count - 1;
         i >= 0 && *count < wanted && operations < MOST_PATTERN_OPERATIONS; i--) {
        if (orders->sizes[by_age[i]] > 0) {
            patterns[by_age[i]] = (*count)++;
            operations += orders->sizes[by_age[i]];
        }
    }
    return patterns;
}

static Time since_arrival(Time time, Time seen)
{
    return time != NO_TIME ? max64(time - seen, 0) : NO_TIME;
}

static Operation untouched(const Operation *operation, JobIx job, Time seen)
{
    Operation fresh = *operation;

    fresh.job = job;
    fresh.release = since_arrival(operation->release, seen);
    fresh.pinned_machine = NONE;
    fresh.pinned_start = fresh.setup_start = fresh.actual_machine_end = fresh.actual_end = NO_TIME;
    fresh.urgent = fresh.ran_late = false;
    fresh.progress = NULL;
    fresh.actual = fresh.interrupted = no_attempt();
    fresh.previous = empty_row(STATUS_UNKNOWN);
    return fresh;
}

/* Fills in `copies`, by operation. Rework is no part of a new order. */
static void copy_job(Shop *shop, JobIx j, Time seen, int order, OperationIx *copies)
{
    Job job = shop->jobs[j];

    job.release = since_arrival(job.release, seen);
    job.due = since_arrival(job.due, seen);
    job.urgent = job.on_hold = job.released = false;
    if (job.order != NONE) {
        shop->orders[order] = (Order){shop->orders[job.order].fitter, NONE};
        job.order = order;
    }
    job.first_operation = shop->operation_count;
    FOR_OPERATIONS (o, &shop->jobs[j]) {
        if (shop->operations[o].rework)
            continue;
        copies[o] = shop->operation_count++;
        shop->operations[copies[o]] = untouched(&shop->operations[o], shop->job_count, seen);
        if (shop->staffings != NULL)
            shop->staffings[copies[o]] =
                (Staffing){.needs = shop->staffings[o].needs, .reported = NONE};
    }
    job.operation_count = shop->operation_count - job.first_operation;
    shop->jobs[shop->job_count++] = job;
}

static void add_patterns(Host *host, const Shop *real, const Orders *orders, const int *patterns,
                         OutlookShop *outlook)
{
    Shop *shop = &outlook->shop;
    OperationIx *copies = new_indices(host, real->operation_count, NONE);
    JobIx *job_copies = new_indices(host, real->job_count, NONE);

    for (int i = 0; i < outlook->pattern_count; i++)
        shop->orders[shop->order_count++] = (Order){NONE, NONE};
    for (JobIx j = 0; j < real->job_count; j++) {
        JobIx root = orders->roots[j];

        if (patterns[root] == NONE)
            continue;
        outlook->patterns[job_copies[j] = shop->job_count] = patterns[root];
        copy_job(shop, j, orders->seen[root], real->order_count + patterns[root], copies);
    }
    for (Job *job = shop->jobs + real->job_count; job < shop->jobs + shop->job_count; job++)
        job->part_of = job->part_of != NONE ? job_copies[job->part_of] : NONE;
    for (const Precedence *p = real->precedences; p < real->precedences + real->precedence_count;
         p++) {
        if (copies[p->before] != NONE && copies[p->after] != NONE)
            shop->precedences[shop->precedence_count++] =
                (Precedence){copies[p->before], copies[p->after], p->lag};
    }
}

/* Work that the rules would not plan again, were it paused, keeps the end that they gave it. */
static bool may_reopen(const Situation *situation, OperationIx o)
{
    const Operation *operation = &situation->shop->operations[o];
    const Job *job = &situation->shop->jobs[operation->job];
    const Standing *standing = &situation->standings[o];
    bool is_listed = false;

    for (int i = 0; i < operation->choice_count; i++)
        is_listed |= operation->choices[i].machine == standing->row.machine;
    return standing->since != NO_TIME && standing->since <= 0 && is_listed && !job->on_hold &&
           !job->cancelled && !situation->problem.stations[standing->row.machine].final;
}

/* By operation: started work that goes on without what it needs. Paused, it would be blocked. */
static const bool *find_unserved(Host *host, const Situation *situation)
{
    const Warnings *warnings = &situation->warnings;
    bool *unserved = NEW(host, bool, situation->shop->operation_count);

    for (int i = 0; i < warnings->count; i++)
        unserved[warnings->list[i].operation] |= warnings->list[i].code == WARN_UNSERVED;
    return unserved;
}

/* It is paused at this instant. That gives it its work left, and its links. */
static void reopen(Host *host, const Standing *standing, Operation *operation)
{
    Progress *progress = NEW(host, Progress, 1);
    Stints old = (*progress = progress_of(operation)).stints;
    int kept = old.count > 0 && old.list[0].time.from >= standing->row.start ? old.count - 1 : 0;

    if (standing->attempt == ATTEMPT_RESTORED)
        operation->actual = operation->interrupted;
    operation->actual.machine = standing->row.machine;
    operation->pinned_machine = NONE;
    operation->pinned_start = operation->setup_start = NO_TIME;
    operation->unbroken = false;
    operation->progress = progress;
    progress->paused_at = 0;
    progress->stints = (Stints){NEW_UNSET(host, Stint, kept + 1), kept + 1};
    for (int i = 0; i < kept; i++)
        progress->stints.list[i] = old.list[i];
    progress->stints.list[kept] = (Stint){standing->row.machine, {standing->since, 0}};
}

static void *with_room(Host *host, const void *list, size_t size, int count, int more)
{
    void *copy = host->allocate(host, size * (size_t)(count + more));

    return count > 0 ? memcpy(copy, list, size * (size_t)count) : copy;
}

OutlookShop outlook_shop(Host *host, const Situation *situation, const Experience *experience)
{
    const Shop *real = situation->shop;
    int room = MOST_PATTERN_OPERATIONS + LARGEST_PATTERN;
    OutlookShop outlook = {.shop = *real,
                           .patterns = new_indices(host, 2 * real->job_count, NONE),
                           .is_running = NEW(host, bool, real->operation_count + room)};
    Shop *shop = &outlook.shop;

    shop->jobs = with_room(host, real->jobs, sizeof(Job), real->job_count, real->job_count);
    shop->orders = with_room(host, real->orders, sizeof(Order), real->order_count, room);
    shop->operations =
        with_room(host, real->operations, sizeof(Operation), real->operation_count, room);
    shop->precedences = with_room(host, real->precedences, sizeof(Precedence),
                                  real->precedence_count, real->precedence_count);
    if (real->staffings != NULL)
        shop->staffings =
            with_room(host, real->staffings, sizeof(Staffing), real->operation_count, room);
    if (experience->new_work > 0) {
        Orders orders = find_orders(host, situation, experience);
        const int *patterns = pick_patterns(host, real, &orders, &outlook.pattern_count);

        add_patterns(host, real, &orders, patterns, &outlook);
    }
    const bool *unserved = find_unserved(host, situation);

    for (OperationIx o = 0; o < real->operation_count; o++) {
        outlook.is_running[o] = may_reopen(situation, o) && !unserved[o];
        if (outlook.is_running[o])
            reopen(host, &situation->standings[o], &shop->operations[o]);
    }
    return outlook;
}

const Situation *situation_with_rows(Host *host, const Situation *situation, const Row *rows,
                                     bool for_all)
{
    Situation *copy = COPY(NEW_UNSET(host, Situation, 1), situation, 1);
    Shop *shop = COPY(NEW_UNSET(host, Shop, 1), situation->shop, 1);

    shop->operations = COPY(NEW_UNSET(host, Operation, shop->operation_count),
                            situation->shop->operations, shop->operation_count);
    for (OperationIx o = 0; o < shop->operation_count; o++) {
        if (for_all || shop->operations[o].previous.start == NO_TIME)
            shop->operations[o].previous = rows[o];
    }
    copy->shop = shop;
    return copy;
}
