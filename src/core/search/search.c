#include "core/search/search.h"

#include "core/base/tuning.h"
#include "core/search/construct/bound.h"
#include "core/search/memetic.h"
#include "core/search/paper/genetic.h"

#define STILL_TIME (2 * ONE_DAY)

/* Time passes between a promise and the run that has to keep it. */
#define PROMISE_GRACE ONE_HOUR

/* A due date that the repaired plan cannot meet was never a promise. */
static void drop_false_promises(Problem *problem, const Slot *slots)
{
    for (Target *target = problem->targets; target < problem->targets + problem->target_count;
         target++) {
        target->promised &=
            target->last != NONE &&
            target_end(problem, target, slots[target->last].end) <= target->due + PROMISE_GRACE;
    }
}

/* Frozen work without room must not block the frozen work behind it. Returns whether any did. */
static bool cut_order_links(Problem *problem, const Slot *slots)
{
    bool any = false;

    for (TaskIx t = 0; t < problem->task_count; t++) {
        Task *task = &problem->tasks[t];

        for (int i = task->before_count - 1; i >= 0; i--) {
            if (task->befores[i].order_only && slots[task->befores[i].task].start >= NEVER) {
                task->befores[i] = task->befores[--task->before_count];
                any = true;
            }
        }
        for (int i = task->after_count - 1; i >= 0; i--) {
            if (task->afters[i].order_only && slots[t].start >= NEVER)
                task->afters[i] = task->afters[--task->after_count];
        }
    }
    return any;
}

/* A pin that the guide breaks may be one that no plan can keep. Mending it then gains nothing. */
static void prefer_unmended(Search *search, const Guide *guide)
{
    Worker *first = search->first;
    const int64_t *demands = first->plan.score.demands;

    if (demands[DEMAND_BROKEN_PINS] + demands[DEMAND_UNPLACED] == 0)
        return;
    seed_by_guide(&first->decoder, &search->routes, &first->trial, guide, FILL_NEW, false);
    evaluate(&first->decoder, &first->trial);
    if (compare_scores(&search->archive.selection, &first->trial.score, &first->plan.score) < 0)
        plan_swap(&first->plan, &first->trial);
    evaluate(&first->decoder, &first->plan);
}

Search *search_begin(Host *host, Problem *problem)
{
    Search *search = NEW(host, Search, 1);
    Worker *first = search->first = NEW(host, Worker, 1);
    Guide previous = guide_of_previous(host, problem);

    search->host = host;
    search->problem = problem;
    search->threads = 1;
    search->routes = routes_new(host, problem);
    search->archive = archive_new(host, problem);
    worker_init(first, host, problem, &search->routes);

    for (;;) {
        seed_by_guide(&first->decoder, &search->routes, &first->plan, &previous, FILL_NEW, true);
        evaluate(&first->decoder, &first->plan);
        if (!cut_order_links(problem, first->decoder.slots))
            break;
        search->routes = routes_new(host, problem);
    }
    drop_false_promises(problem, first->decoder.slots);
    score_slots(&first->decoder, &first->plan);
    prefer_unmended(search, &previous);
    search_publish(search, &first->plan.score);
    return search;
}

/* Whether longer calendars could give the option more time. */
static bool has_more_shifts(const Problem *problem, const Option *option, SkillIx lacking)
{
    const Station *station = &problem->stations[option->station];
    const Needs *needs = option->needs != NO_NEEDS ? problem->needs[option->needs] : NULL;

    if (station->final)
        return false;
    if (needs == NULL)
        return station->calendar != NULL;
    if (lacking != NONE &&
        (lacking == needs->lacking[ACTIVITY_SETUP] || problem->ending_skills[lacking]))
        return false;
    return station->calendar != NULL || needs->has_shifts;
}

bool search_needs_longer_calendars(const Search *search, Time horizon)
{
    const Problem *problem = search->problem;
    const Decoder *decoder = &search->first->decoder;
    const Slot *slots = decoder->slots;

    for (TaskIx t = 0; t < problem->task_count; t++) {
        const Task *task = &problem->tasks[t];
        bool placed = is_placed(decoder, t);
        bool at_risk =
            placed ? slots[t].end > horizon / 2
                   : ready_time(problem, t, NONE, search->first->plan.choice, slots) < NEVER;
        SkillIx lacking = !placed && has_needs(problem) && task->release < horizon / 2
                              ? decoder->staff.lacking[t]
                              : NONE;

        for (int i = 0; at_risk && i < task->option_count; i++) {
            if (has_more_shifts(problem, &problem->options[task->first_option + i], lacking))
                return true;
        }
    }
    return false;
}

void search_keep_still(Search *search)
{
    Problem *problem = search->problem;
    const Score *score = &search->first->plan.score;

    if (score->reassigned > 0 ||
        score->objectives[INSTABILITY] > (Duration)STILL_DRIFT * problem->task_count)
        return;
    for (Task *task = problem->tasks; task < problem->tasks + problem->task_count; task++) {
        if (task->previous_start != NO_TIME && task->previous_start < STILL_TIME)
            task->reshuffle_price = STILL_PRICE;
    }
}

static void find_bounds(Search *search)
{
    /* Which tasks stay unplaced is the search's to decide, so nothing is sure of the others. */
    if (search->first->plan.score.demands[DEMAND_UNPLACED] > 0)
        search->bounds = (Score){.objectives[MAKESPAN] = search->problem->floor};
    else
        search->bounds =
            lower_bounds(search->host, search->problem, &search->routes, &search->needs_bound);
}

static void submit_first_plan(Search *search)
{
    worker_submit(search->first, &search->first->plan, &search->archive.selection);
    archive_merge(&search->archive, &search->first->archive);
}

void search_settle(Search *search, Algorithm algorithm)
{
    /* The paper's algorithms postpone nothing. */
    if (algorithm != ALGORITHM_MEMETIC)
        search->first->postponing_count = 1;
    find_bounds(search);
    submit_first_plan(search);
}

void search_follow(Search *search, const Guide *guide)
{
    for (Filling filling = FILL_NEW; filling <= FILL_GAPS; filling++) {
        seed_by_guide(&search->first->decoder, &search->routes, &search->first->plan, guide,
                      filling, true);
        submit_first_plan(search);
    }
    prefer_unmended(search, guide);
    submit_first_plan(search);
}

void search_run(Search *search, const Effort *effort)
{
    const Problem *problem = search->problem;
    bool refreshes = problem->policy->reason == REASON_REFRESH, has_promises = false;

    for (int i = 0; i < problem->target_count; i++)
        has_promises |= problem->targets[i].promised;

    /* With nothing to repair, the paper's algorithms get no help from a dispatch rule. */
    if (effort->algorithm == ALGORITHM_MEMETIC || refreshes || problem->has_previous ||
        has_promises || problem->level_starts[LEVEL_PINNED + 1] > 0 || problem->task_count == 0)
        search_settle(search, effort->algorithm);
    else
        find_bounds(search);

    if (problem->task_count == 0 || refreshes)
        return;
    if (effort->algorithm == ALGORITHM_MEMETIC)
        run_memetic(search, effort);
    else
        run_genetic(search, effort);
}
