/* The rolling window: which plannable work this run takes in. The rest waits. */
#include "core/base/sort.h"
#include "core/prepare/draft.h"

typedef struct Window {
    Draft *draft;
    bool *is_in;    /* by phase */
    PhaseIx *taken; /* in the order of their entry */
    int taken_count;
    int64_t operations; /* the unstarted ones among them */
} Window;

static void take(Window *window, PhaseIx phase)
{
    if (window->draft->phases[phase].status == STATUS_SCHEDULED && !window->is_in[phase]) {
        window->is_in[phase] = true;
        window->taken[window->taken_count++] = phase;
        window->operations += !is_fitting(phase);
    }
}

/* An operation enters with all that it waits for. */
static void admit_operation(Window *window, OperationIx o)
{
    int next = window->taken_count;

    take(window, machining_of(o));
    take(window, fitting_of(o));
    for (; next < window->taken_count; next++) {
        FOR_BEFORES (e, window->draft, window->taken[next])
            take(window, window->draft->edges[e].before);
    }
}

static void admit_job(Window *window, const Job *job)
{
    FOR_OPERATIONS (o, job)
        admit_operation(window, o);
}

/* A job that the last window took only part of, for another's sake, is not in by that alone. */
static void admit_what_is_always_in(Window *window, const Job *job)
{
    const Draft *draft = window->draft;
    bool whole = job->released, scheduled = false, left_out = false;

    FOR_OPERATIONS (o, job) {
        const Operation *operation = &draft->shop->operations[o];
        Row previous = previous_row(draft, o);
        bool open = draft->phases[machining_of(o)].status == STATUS_SCHEDULED;

        whole |= draft->standings[o].row.status == STATUS_RUNNING ||
                 draft->standings[o].set_up_on != NONE || is_paused(operation);
        whole |= open && (job->urgent || operation->urgent || operation->rework);
        scheduled |= open && previous.start != NO_TIME;
        left_out |= open && previous.start == NO_TIME && previous.status == STATUS_WAITING;
        if (open && (previous.start != NO_TIME || draft->standings[o].pin.start != NO_TIME))
            admit_operation(window, o);
    }
    if (whole || (scheduled && !left_out))
        admit_job(window, job);
}

static JobIx *queue_jobs(const Draft *draft)
{
    const Shop *shop = draft->shop;
    int64_t *keys = NEW_UNSET(draft->host, int64_t, shop->job_count);
    const Time no_due = 100 * NEVER;

    for (JobIx j = 0; j < shop->job_count; j++) {
        const Job *job = &shop->jobs[j];
        int priority = PRIORITY_NORMAL;

        FOR_OPERATIONS (o, job)
            priority = max_int(priority, (int)draft->phases[machining_of(o)].priority);
        keys[j] = (job->due != NO_TIME ? job->due : no_due) - 2 * no_due * priority;
    }
    return sorted_indices(draft->host, shop->job_count, keys);
}

void apply_window(Draft *draft)
{
    const Shop *shop = draft->shop;
    const Policy *policy = draft->policy;
    int phase_count = 2 * shop->operation_count;

    if (policy->window_operations == FOREVER && policy->horizon == FOREVER)
        return;
    Window window = {draft, NEW(draft->host, bool, phase_count),
                     NEW_UNSET(draft->host, PhaseIx, phase_count), 0, 0};

    for (JobIx j = 0; j < shop->job_count; j++)
        admit_what_is_always_in(&window, &shop->jobs[j]);

    const JobIx *queue = queue_jobs(draft);
    for (int i = 0; i < shop->job_count; i++) {
        const Job *job = &shop->jobs[queue[i]];
        Window before = window;

        if (job->release > policy->horizon)
            continue;
        admit_job(&window, job);
        if (window.operations > max64(policy->window_operations, before.operations) &&
            before.operations > 0) {
            while (window.taken_count > before.taken_count)
                window.is_in[window.taken[--window.taken_count]] = false;
            break;
        }
    }
    for (PhaseIx s = 0; s < phase_count; s++) {
        if (draft->phases[s].status == STATUS_SCHEDULED && !window.is_in[s])
            draft->phases[s].status = STATUS_WAITING;
    }
}
