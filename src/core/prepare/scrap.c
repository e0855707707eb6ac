/* How many pieces each step makes: the job's quantity, less what its earlier steps have lost. */
#include "core/prepare/draft.h"

/* More good pieces make up for scrap. */
static Pieces pieces_lost(const Job *job, const Operation *operation)
{
    Progress progress = progress_of(operation);

    return min64(progress.scrap, max64(job->quantity - progress.good, 0));
}

/* A job that is over is read only as history, and has had its warning. */
static bool is_history(const Operation *operation)
{
    Status status = operation->previous.status;

    return status == STATUS_FINISHED ||
           (status == STATUS_UNKNOWN && operation->actual_machine_end != NO_TIME);
}

static void count_job(Draft *draft, const Job *job)
{
    const Operation *operations = draft->shop->operations;
    Pieces arriving = job->quantity, leaving = arriving;
    OperationIx losing = NONE;
    bool is_over = true;

    FOR_OPERATIONS (o, job) {
        Pieces lost = pieces_lost(job, &operations[o]);

        if (o > job->first_operation && operations[o].step > operations[o - 1].step)
            arriving = leaving;
        draft->standings[o].to_make = arriving;
        leaving = max64(leaving - lost, 0);
        losing = lost > 0 ? o : losing;
        is_over &= is_history(&operations[o]);
    }
    if (losing != NONE && !is_over && !job->cancelled)
        warn(draft, WARN_SHORT, losing, NONE, NONE);
}

void count_pieces(Draft *draft)
{
    for (JobIx j = 0; j < draft->shop->job_count; j++)
        count_job(draft, &draft->shop->jobs[j]);
}
