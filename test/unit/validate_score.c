/* A plan's objectives, counted again from its rows. */
#include "validate.h"

#include <math.h>

#include "lots.h"

static void count_job(const Job *job, const Row *rows, Score *score)
{
    Duration *values = score->objectives;
    bool finished = true, whole = true;
    Time end = NO_TIME;

    for (int i = 0; i < job->operation_count; i++) {
        const Row *row = &rows[job->first_operation + i];

        finished &= row->status == STATUS_FINISHED || row->status == STATUS_CANCELLED;
        whole &= row->status == STATUS_FINISHED || row->end != NO_TIME;
        end = max64(end, row->end);
    }
    if (finished)
        return;
    values[MAKESPAN] = max64(values[MAKESPAN], end);
    if (!whole || job->due == NO_TIME || job->cancelled)
        return;
    values[DUE_DEVIATION] = max64(values[DUE_DEVIATION], distance64(end, job->due));
    values[TARDINESS] +=
        (Duration)fmin(round(job->weight * (double)max64(end - job->due, 0)), MOST_TARDINESS);
    score->late_jobs += end > job->due;
}

Fault validate_score(const Case *given, const Row *rows, const Score *score)
{
    const Shop *shop = &given->shop;
    Score counted = {.moved = 0};

    for (JobIx j = 0; j < shop->job_count; j++)
        count_job(&shop->jobs[j], rows, &counted);
    for (OperationIx o = 0; o < shop->operation_count; o++) {
        const Row *previous = &shop->operations[o].previous;

        if (rows[o].status != STATUS_SCHEDULED || given->policy.reason == REASON_INITIAL)
            continue;
        if (is_set_aside(&shop->operations[o]) &&
            (shop->operations[o].progress->first_start == NO_TIME ||
             previous->start < shop->operations[o].progress->paused_at))
            continue;
        counted.reassigned += previous->machine != NONE && previous->machine != rows[o].machine;
        if (previous->start != NO_TIME && previous->start != rows[o].start) {
            counted.moved++;
            counted.objectives[INSTABILITY] += distance64(rows[o].start, previous->start);
        }
    }
    for (int i = 0; i < OBJECTIVE_COUNT; i++)
        REQUIRE(counted.objectives[i] == score->objectives[i], "objective %d is %lld, not %lld", i,
                (long long)counted.objectives[i], (long long)score->objectives[i]);
    REQUIRE(counted.late_jobs == score->late_jobs && counted.moved == score->moved &&
                counted.reassigned == score->reassigned,
            "the counts of late, moved or reassigned work are wrong");
    return NULL;
}
