#include "postgres.h"

#include <math.h>

#include "core/result/rows.h"
#include "pg/experience.h"
#include "pg/new_jobs.h"
#include "pg/values.h"

/* A run spares few plays. They are enough for a median, and their errors are averaged later. */
#define PLAYS 24
#define MOST_TICKETS 50000
#define MOST_OPERATIONS_PLAYED 10000
#define MOST_NOTED 200

/* Whether no plan has had it, and this one has. */
static bool is_new(const Situation *situation, const Job *job)
{
    bool is_planned = false;

    FOR_OPERATIONS (o, job) {
        if (situation->shop->operations[o].previous.status > STATUS_WAITING)
            return false;
        is_planned |= situation->standings[o].machining != NONE;
    }
    return is_planned;
}

/* A first plan has only the backlog, and a refresh has to be quick. */
static bool is_forecast(const Loaded *loaded, const Situation *situation)
{
    bool any_new = false;

    for (JobIx j = 0; j < loaded->shop.job_count; j++)
        any_new |= is_new(situation, &loaded->shop.jobs[j]);
    return any_new && loaded->applied_digest != 0 && loaded->policy.reason != REASON_INITIAL &&
           loaded->policy.reason != REASON_REFRESH &&
           loaded->shop.operation_count <= MOST_OPERATIONS_PLAYED;
}

/* Seconds for reading the shop's past, and for each operation's share of the plays. */
double time_for_new_jobs(const Loaded *loaded, const Situation *situation)
{
    return is_forecast(loaded, situation) ? 0.04 + 15e-6 * loaded->shop.operation_count : 0;
}

static void note_arrivals(const Loaded *loaded, const Situation *situation)
{
    double work = 0, urgent_work = 0;
    int jobs = 0;

    for (const Job *job = loaded->shop.jobs; job < loaded->shop.jobs + loaded->shop.job_count;
         job++) {
        if (!is_new(situation, job))
            continue;
        jobs++;
        FOR_OPERATIONS (o, job) {
            const Operation *operation = &loaded->shop.operations[o];
            Duration shortest = operation->choice_count > 0 ? LONGEST_MACHINING : 0;

            for (int i = 0; i < operation->choice_count; i++)
                shortest = min64(shortest, operation->choices[i].duration);
            work += (double)shortest;
            urgent_work +=
                situation->standings[o].row.priority == PRIORITY_URGENT ? (double)shortest : 0;
        }
    }
    if (jobs > 0)
        execute("SELECT dfjsp_internal.note_arrivals($1, $2, $3, $4)",
                ARGUMENTS(
                    {TIMESTAMPTZOID, time_datum(loaded->now, 0)}, {FLOAT8OID, Float8GetDatum(work)},
                    {FLOAT8OID, Float8GetDatum(urgent_work)}, {INT4OID, Int32GetDatum(jobs)}));
}

/* The shop as it is once the plan has been applied. */
static Forecast *forecast_applied(const Proposal *proposal, const Learned *learned)
{
    Loaded *loaded = (Loaded *)proposal->loaded;
    Forecast *forecast = begin_forecast(
        loaded,
        situation_with_rows(&loaded->backend->host, proposal->situation, proposal->layout->rows,
                            true),
        learned,
        (Playing){.most_plays = PLAYS, .most_tickets = MOST_TICKETS, .deadline = INFINITY});

    forecast_play(forecast);
    loaded->backend->team = NULL;
    return forecast;
}

/* A part ends when its assembly needs it, so only a job that nothing waits for counts. */
static bool ends_an_order(const Situation *situation, const Job *job)
{
    const Standing *last = &situation->standings[job->first_operation + job->operation_count - 1];
    TaskIx t = last->fitting != NONE ? last->fitting : last->machining;
    const Task *task = t != NONE ? &situation->problem.tasks[t] : NULL;
    bool ends = task != NULL;

    for (int i = 0; task != NULL && i < task->after_count; i++)
        ends &= task->afters[i].order_only;
    return ends;
}

static void note_forecasts(const Proposal *proposal)
{
    const Loaded *loaded = proposal->loaded;
    const Learned *learned = load_experience((Loaded *)loaded);

    /* Such a forecast takes no correction, and its error would spoil that of the others. */
    if (learned->experience.new_work == 0)
        return;
    const Forecast *forecast = forecast_applied(proposal, learned);
    Datum ids[MOST_NOTED], planned_ends[MOST_NOTED], likely_ends[MOST_NOTED], widths[MOST_NOTED];
    int count = 0;

    for (JobIx j = 0; j < loaded->shop.job_count && count < MOST_NOTED; j++) {
        const Job *job = &loaded->shop.jobs[j];

        if (!is_new(proposal->situation, job) || !ends_an_order(proposal->situation, job))
            continue;
        RawOutlook raw = forecast_raw(forecast, j);
        Time planned = job_end(&loaded->shop, proposal->layout->rows, j);
        if (planned == NO_TIME || raw.likely_end >= NEVER)
            continue;
        ids[count] = keys_at(&loaded->jobs, j);
        planned_ends[count] = time_datum(loaded->now, planned);
        likely_ends[count] = time_datum(loaded->now, raw.likely_end);
        widths[count++] = Float8GetDatum((double)raw.width);
    }
    execute("SELECT dfjsp_internal.note_forecasts($1, $2, $3, $4, $5)",
            ARGUMENTS({TIMESTAMPTZOID, time_datum(loaded->now, 0)},
                      {TEXTARRAYOID, make_array(TEXTOID, ids, NULL, count)},
                      {TIMESTAMPTZARRAYOID, make_array(TIMESTAMPTZOID, planned_ends, NULL, count)},
                      {TIMESTAMPTZARRAYOID, make_array(TIMESTAMPTZOID, likely_ends, NULL, count)},
                      {FLOAT8ARRAYOID, make_array(FLOAT8OID, widths, NULL, count)}));
}

void remember_new_jobs(const Proposal *proposal)
{
    note_arrivals(proposal->loaded, proposal->situation);
    if (is_forecast(proposal->loaded, proposal->situation))
        note_forecasts(proposal);
}
