/* Whose fitter is given, and whose is for the search to pick. */
#include "core/base/random.h"
#include "core/prepare/draft.h"

static MachineIx named_fitter(const Shop *shop, JobIx j)
{
    const Job *job = &shop->jobs[j];

    return job->fitter != NONE || job->order == NONE ? job->fitter
                                                     : shop->orders[job->order].fitter;
}

MachineIx required_fitter(const Draft *draft, JobIx job)
{
    MachineIx named = named_fitter(draft->shop, job);

    return named != NONE ? named : draft->kept_fitters[assignment_key(draft->shop, job)];
}

bool needs_fitter(const Draft *draft, const Operation *operation)
{
    return operation->fitting > 0 &&
           (draft->fitter_count > 0 || required_fitter(draft, operation->job) != NONE);
}

void keep_fitter(Draft *draft, JobIx job, MachineIx fitter)
{
    if (named_fitter(draft->shop, job) == NONE)
        draft->kept_fitters[assignment_key(draft->shop, job)] = fitter;
}

/* Candidates are spread over all fitters, and begin with the one that the work had. */
static void spread_candidates(Draft *draft)
{
    const Shop *shop = draft->shop;
    int *places = new_indices(draft->host, shop->machine_count, NONE);

    draft->first_fitters = NEW(draft->host, int, shop->job_count + shop->order_count);
    if (draft->fitter_count <= MOST_FITTERS_TRIED)
        return;
    for (int i = 0; i < draft->fitter_count; i++)
        places[draft->fitters[i]] = i;
    for (JobIx j = shop->job_count - 1; j >= 0; j--)
        draft->first_fitters[assignment_key(shop, j)] = (int)(mix_bits(j) % draft->fitter_count);
    for (const Operation *o = shop->operations; o < shop->operations + shop->operation_count; o++) {
        MachineIx had = o->previous.fitter;

        if (had != NONE && places[had] != NONE && named_fitter(shop, o->job) == NONE)
            draft->first_fitters[assignment_key(shop, o->job)] = places[had];
    }
}

void prepare_assignments(Draft *draft)
{
    const Shop *shop = draft->shop;

    spread_candidates(draft);
    draft->kept_fitters = new_indices(draft->host, shop->job_count + shop->order_count, NONE);
    for (int i = 0; i < shop->order_count; i++)
        draft->kept_fitters[shop->job_count + i] = shop->orders[i].past_fitter;
}
