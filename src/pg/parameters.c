#include "postgres.h"

#include <unistd.h>

#include <limits.h>

#include "fmgr.h"
#include "utils/guc.h"
#include "utils/guc_tables.h"

#include "core/search/runtime/algorithm.h"
#include "pg/parameters.h"

PG_MODULE_MAGIC;

PGDLLEXPORT void _PG_init(void);

/*
 * Values that were set before this library was loaded are set again when it defines them, which
 * may be inside a parallel query. Without this flag PostgreSQL drops them there. It came with a
 * minor release of 2024.
 */
#ifdef GUC_ALLOW_IN_PARALLEL
#define COMMON_FLAGS GUC_ALLOW_IN_PARALLEL
#else
#define COMMON_FLAGS 0
#endif

Parameters parameters;

static const struct config_enum_entry algorithms[] = {{"memetic", ALGORITHM_MEMETIC, false},
                                                      {"moga", ALGORITHM_MOGA, false},
                                                      {"nsga2", ALGORITHM_NSGA2, false},
                                                      {NULL, 0, false}};

/* The triggers read this one by name. It is an enum so that a wrong value is refused. */
static const struct config_enum_entry event_modes[] = {{"", EVENTS_BY_POLICY, false},
                                                       {"immediate", EVENTS_IMMEDIATE, false},
                                                       {"queued", EVENTS_QUEUED, false},
                                                       {"off", EVENTS_OFF, false},
                                                       {NULL, 0, false}};

static void define_int(const char *name, const char *description, int *value, int standard,
                       int least, int most, GucContext context, int flags)
{
    DefineCustomIntVariable(name, description, NULL, value, standard, least, most, context,
                            flags | COMMON_FLAGS, NULL, NULL, NULL);
}

static void define_rate(const char *name, const char *description, double *value, double standard)
{
    DefineCustomRealVariable(name, description, NULL, value, standard, 0, 1, PGC_USERSET,
                             COMMON_FLAGS, NULL, NULL, NULL);
}

static void define_enum(const char *name, const char *description, int *value, int standard,
                        const struct config_enum_entry *choices)
{
    DefineCustomEnumVariable(name, description, NULL, value, standard, choices, PGC_USERSET,
                             COMMON_FLAGS, NULL, NULL, NULL);
}

static const char *lost_ceiling;

static bool is_from_client(const char *name)
{
#if PG_VERSION_NUM >= 160000
    int count;
    struct config_generic **all = get_guc_variables(&count);
#else
    int count = GetNumConfigOptions();
    struct config_generic **all = get_guc_variables();
#endif

    for (int i = 0; i < count; i++) {
        if (pg_strcasecmp(all[i]->name, name) == 0)
            return all[i]->reset_source == PGC_S_CLIENT;
    }
    return false;
}

/*
 * Until this library is loaded, any client may name a ceiling in its connection options, which
 * replaces the administrator's value. PostgreSQL then rejects it and leaves the built-in one.
 */
static void define_ceiling(const char *name, const char *description, int *value, int standard,
                           int least, int most, int flags)
{
    bool replaced = is_from_client(name);

    define_int(name, description, value, standard, least, most, PGC_SUSET, flags);
    if (replaced && !is_from_client(name))
        lost_ceiling = name;
}

void require_ceilings(void)
{
    if (lost_ceiling != NULL)
        ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                errmsg("permission denied to set parameter \"%s\"", lost_ceiling),
                errhint("Remove it from the connection's options, and connect again."));
}

void _PG_init(void)
{
    Parameters *p = &parameters;

    define_int("dfjsp.time_limit", "Time for a run, reading and writing included.",
               &p->time_limit_ms, 5000, 0, INT_MAX, PGC_USERSET, GUC_UNIT_MS);
    define_int("dfjsp.event_time_limit", "Time for a run that a trigger starts.",
               &p->event_time_limit_ms, 1000, 0, INT_MAX, PGC_USERSET, GUC_UNIT_MS);
    define_int("dfjsp.threads", "Threads that search. 1 starts no thread.", &p->threads, 2, 1, 1024,
               PGC_USERSET, 0);
    define_int("dfjsp.generations", "Above 0, a run stops there and ignores its time limit.",
               &p->generations, 0, 0, INT_MAX, PGC_USERSET, 0);
    define_int("dfjsp.seed", "Seed of the search's random numbers.", &p->seed, 0, INT_MIN, INT_MAX,
               PGC_USERSET, 0);
    define_enum("dfjsp.algorithm", "The search to use.", &p->algorithm, ALGORITHM_MEMETIC,
                algorithms);
    define_int("dfjsp.population", "Individuals of moga and nsga2.", &p->population, 50, 2, 2000,
               PGC_USERSET, 0);
    define_rate("dfjsp.crossover_rate", "Crossover rate of moga and nsga2.", &p->crossover_rate,
                0.8);
    define_rate("dfjsp.mutation_rate", "Mutation rate of moga and nsga2.", &p->mutation_rate, 0.1);
    define_enum("dfjsp.on_event", "Overrides settings.on_event.", &p->on_event, EVENTS_BY_POLICY,
                event_modes);
    DefineCustomStringVariable("dfjsp.now", "A timestamp that stands in for the clock.", NULL,
                               &p->now, "", PGC_USERSET, COMMON_FLAGS, NULL, NULL, NULL);

    define_ceiling("dfjsp.max_time_limit", "No run searches longer, whatever else is set.",
                   &p->max_time_limit_ms, 10 * 60 * 1000, 1, INT_MAX, GUC_UNIT_MS);
    define_ceiling("dfjsp.max_threads", "No run uses more threads.", &p->max_threads, 8, 1, 64, 0);
    define_ceiling("dfjsp.max_memory", "A run that needs more memory is refused.",
                   &p->max_memory_kb, 2 * 1024 * 1024, 1024, MAX_KILOBYTES, GUC_UNIT_KB);
    define_int("dfjsp.debug_failing_allocation", "Makes that allocation of each run fail.",
               &p->failing_allocation, 0, 0, INT_MAX, PGC_SUSET,
               GUC_NOT_IN_SAMPLE | GUC_NO_SHOW_ALL);

    MarkGUCPrefixReserved("dfjsp");
}

int allowed_threads(void)
{
    int cores = Max((int)sysconf(_SC_NPROCESSORS_ONLN), 1);

    return Min(Min(parameters.threads, parameters.max_threads), cores);
}

const char *algorithm_name(int algorithm)
{
    return algorithms[algorithm].name;
}
