#include "core/model/quoting.h"

/* The ways in which one job waits for another are numbered: the precedences, then each job's. */
static JobIx waiting_job(const Shop *shop, int i)
{
    return i < shop->precedence_count ? shop->operations[shop->precedences[i].after].job
                                      : shop->jobs[i - shop->precedence_count].part_of;
}

static JobIx awaited_job(const Shop *shop, int i)
{
    return i < shop->precedence_count ? shop->operations[shop->precedences[i].before].job
                                      : i - shop->precedence_count;
}

void release_with_parts(Host *host, Shop *shop, JobIx quoted)
{
    int count = shop->precedence_count + shop->job_count, top = 0;
    int *first_into = new_indices(host, shop->job_count, NONE);
    int *next_into = NEW_UNSET(host, int, count);
    JobIx *stack = NEW_UNSET(host, JobIx, count + 1);

    for (int i = 0; i < count; i++) {
        JobIx waiting = waiting_job(shop, i);

        if (waiting != NONE && !shop->jobs[awaited_job(shop, i)].cancelled) {
            next_into[i] = first_into[waiting];
            first_into[waiting] = i;
        }
    }
    for (stack[top++] = quoted; top > 0;) {
        JobIx j = stack[--top];

        shop->jobs[j].released |= shop->jobs[j].on_hold;
        shop->jobs[j].on_hold = false;
        for (int i = first_into[j]; i != NONE; i = next_into[i])
            stack[top++] = awaited_job(shop, i);
        first_into[j] = NONE;
    }
}
