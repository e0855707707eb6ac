#include "postgres.h"

#include "utils/memutils.h"

#include "core/model/digest.h"
#include "core/result/plan_warnings.h"
#include "core/start.h"
#include "pg/parameters.h"
#include "pg/planning.h"

/* Past this many operations in all, the plans after the selected one are dropped, not repaired. */
#define MOST_OPERATIONS_REPAIRED 50000

double allowed_seconds(int limit_ms)
{
    return min_int(limit_ms, parameters.max_time_limit_ms) / 1000.0;
}

Planning *planning_begin(Loaded *loaded, Time horizon)
{
    Backend *backend = loaded->backend;
    Host *host = &backend->host;

    for (horizon = first_horizon(horizon);; horizon = next_horizon(horizon)) {
        MemoryContext arena = backend_new_arena(backend);
        Planning *planning = NEW(host, Planning, 1);

        write_out_calendars(loaded, horizon);
        planning->loaded = loaded;
        planning->arena = arena;
        Start start = start_run(host, &loaded->shop, &loaded->policy);
        planning->situation = start.situation;
        planning->search = start.search;
        if (horizon == LONGEST_CALENDAR ||
            (!planning->situation->outran_calendars &&
             !search_needs_longer_calendars(planning->search, horizon))) {
            planning->layout = layout_new(host, &loaded->shop);
            return planning;
        }
        MemoryContextDelete(arena);
    }
}

static void shortlist(Planning *planning)
{
    planning->plan_count =
        archive_shortlist(&planning->loaded->backend->host, &planning->search->archive,
                          &planning->plans, &planning->essential_count);
}

static int64 digest_of(const Planning *planning)
{
    return problem_digest(&planning->situation->problem, planning->loaded->now / USECS_PER_SEC);
}

void planning_search(Planning *planning, double deadline)
{
    Backend *backend = planning->loaded->backend;
    Effort effort = {.algorithm = (Algorithm)parameters.algorithm,
                     .deadline = parameters.generations > 0
                                     ? backend->began + allowed_seconds(PG_INT32_MAX)
                                     : deadline,
                     .generations = parameters.generations,
                     .threads = allowed_threads(),
                     .seed = parameters.seed,
                     .population = parameters.population,
                     .crossover_rate = parameters.crossover_rate,
                     .mutation_rate = parameters.mutation_rate};

    planning->digest = digest_of(planning);
    if (planning->loaded->applied_digest == planning->digest)
        search_keep_still(planning->search);
    backend->search = planning->search;
    backend->team = &planning->search->team;
    backend_enter_phase(backend, "searching");
    search_run(planning->search, &effort);
    backend->search = NULL;
    backend->team = NULL;
    if (planning->search->cut_short)
        ereport(WARNING, errmsg("the search reached dfjsp.max_time_limit before dfjsp.generations"),
                errdetail("Its plans are valid, but another run may not repeat them."));
    shortlist(planning);
}

void planning_lay_out(Planning *planning, const ShopPlan *plan)
{
    Decoder *decoder = &planning->search->first->decoder;
    ShopPlan same = *plan;

    evaluate(decoder, &same);
    lay_out_plan(planning->situation, decoder, &same, &planning->layout);
}

Planning *planning_first(Loaded *loaded, Time horizon)
{
    Planning *planning = planning_begin(loaded, horizon);

    planning_lay_out(planning, &planning->search->first->plan);
    return planning;
}

const Warning **planning_blocks(Planning *planning)
{
    const Loaded *loaded = planning->loaded;
    const Worker *first = planning->search->first;
    const Warnings *warnings = &planning->situation->warnings;
    const Warning **causes = NEW(&loaded->backend->host, const Warning *, loaded->shop.job_count);

    warn_of_plan(&loaded->backend->host, planning->situation, &first->decoder, &first->plan);
    for (int i = warnings->count - 1; i >= 0; i--) {
        const Warning *warning = &warnings->list[i];
        const Warning **cause = &causes[loaded->shop.operations[warning->operation].job];

        if (planning->layout.rows[warning->operation].status == STATUS_BLOCKED &&
            (*cause == NULL || warning->operation < (*cause)->operation))
            *cause = warning;
    }
    return causes;
}

static MachineIx renumber(const Loaded *from, const Loaded *to, MachineIx m)
{
    return m != NONE ? keys_find(&to->machines, keys_at(&from->machines, m)) : NONE;
}

/* Operations that the old planning did not know are new work. */
static void carry_rows(const Planning *old, Planning *planning)
{
    const Loaded *from = old->loaded, *to = planning->loaded;

    for (OperationIx o = 0; o < to->shop.operation_count; o++) {
        OperationIx was = keys_find(&from->operations, keys_at(&to->operations, o));
        Row *row = &planning->layout.rows[o];

        host_poll_at(&to->backend->host, o);
        *row = was != NONE ? old->layout.rows[was] : empty_row(STATUS_UNKNOWN);
        row->machine = renumber(from, to, row->machine);
        row->fitter = renumber(from, to, row->fitter);
        if (planning->layout.turns != NULL)
            planning->layout.turns[o] =
                was != NONE && old->layout.turns != NULL ? old->layout.turns[was] : (Turns){0, 0};
    }
}

Planning *planning_repair(Planning *old, Loaded *changed)
{
    Host *host = &changed->backend->host;
    Planning *planning = planning_begin(changed, old->loaded->shop.calendar_span.to);
    Search *search = planning->search;
    int affordable = MOST_OPERATIONS_REPAIRED / (changed->shop.operation_count + 1);

    search_settle(search, (Algorithm)parameters.algorithm);
    for (int i = 0; i < min_int(old->plan_count, affordable + 1); i++) {
        planning_lay_out(old, old->plans[i]);
        carry_rows(old, planning);
        Guide guide = guide_of_layout(host, planning->situation, &planning->layout);
        search_follow(search, &guide);
    }
    search->threads = old->search->threads;
    search->moves = old->search->moves;
    planning->digest = digest_of(planning);
    shortlist(planning);
    MemoryContextDelete(old->arena);
    return planning;
}
