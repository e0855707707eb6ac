#include "postgres.h"

#include "executor/spi.h"
#include "miscadmin.h"
#include "pgstat.h"
#include "storage/ipc.h"
#include "utils/guc.h"
#include "utils/memutils.h"

#include "core/base/clock.h"
#include "pg/host.h"
#include "pg/parameters.h"
#include "pg/values.h"

#define TITLE_SECONDS 0.1
#define NOTICE_SECONDS 5
#define FIRST_NOTICE_SECONDS 6 /* so that a run of the usual length says only its last word */

static void *allocate(Host *host, size_t bytes)
{
    Backend *backend = (Backend *)host;

    if (++backend->allocations == parameters.failing_allocation)
        ereport(ERROR, errcode(ERRCODE_OUT_OF_MEMORY), errmsg("out of memory"),
                errdetail("Allocation %d was made to fail.", backend->allocations));
    if (MemoryContextMemAllocated(backend->memory, true) + bytes >
        (size_t)parameters.max_memory_kb * 1024)
        ereport(ERROR, errcode(ERRCODE_CONFIGURATION_LIMIT_EXCEEDED),
                errmsg("the run needs more than dfjsp.max_memory, which is %d kB",
                       parameters.max_memory_kb),
                errhint("Lower dfjsp.threads or dfjsp.population, or ask the administrator to "
                        "raise the limit."));
    return MemoryContextAllocHuge(backend->arena, bytes);
}

static void show_progress(Backend *backend, double now)
{
    char text[128];
    int length = snprintf(text, sizeof text, "%s, %.1f s", backend->phase, now - backend->began);

    if (backend->search != NULL) {
        char *makespan = format_hours(backend->search->best_makespan);
        char *tardiness = format_hours(backend->search->best_tardiness);

        snprintf(text + length, sizeof text - length, ", best %s, late %s", makespan, tardiness);
        pfree(makespan);
        pfree(tardiness);
    }
    char title[NAMEDATALEN];
    snprintf(title, sizeof title, "dfjsp: %s", text);
    pgstat_report_appname(title);
    backend->next_title = now + TITLE_SECONDS;
    if (now >= backend->next_notice) {
        ereport(NOTICE, errmsg("dfjsp: %s", text), errhidecontext(true));
        backend->next_notice = now + NOTICE_SECONDS;
    }
}

static void poll_backend(Host *host)
{
    Backend *backend = (Backend *)host;
    double now = clock_seconds();

    CHECK_FOR_INTERRUPTS();
    if (backend->phase != NULL && now >= backend->next_title)
        show_progress(backend, now);
}

void backend_enter_phase(Backend *backend, const char *phase)
{
    backend->phase = phase;
    show_progress(backend, clock_seconds());
}

MemoryContext backend_new_arena(Backend *backend)
{
    return backend->arena =
               AllocSetContextCreate(backend->memory, "dfjsp arena", ALLOCSET_DEFAULT_SIZES);
}

/* Runs on FATAL too, where PG_CATCH would not. */
static void clean_up(int code, Datum argument)
{
    Backend *backend = (Backend *)DatumGetPointer(argument);

    if (backend->team != NULL && *backend->team != NULL)
        team_disband(*backend->team);
    if (backend->phase != NULL)
        pgstat_report_appname(application_name ? application_name : "");
}

void with_backend(void (*work)(Backend *backend, void *argument), void *argument)
{
    double began = clock_seconds();

    require_ceilings();
    SPI_connect();
    Backend *backend = palloc0(sizeof(Backend));
    backend->host = (Host){allocate, poll_backend};
    backend->memory = AllocSetContextCreate(CurrentMemoryContext, "dfjsp", ALLOCSET_SMALL_SIZES);
    backend->began = began;
    backend->next_notice = began + FIRST_NOTICE_SECONDS;
    backend_new_arena(backend);

    PG_ENSURE_ERROR_CLEANUP(clean_up, PointerGetDatum(backend));
    work(backend, argument);
    PG_END_ENSURE_ERROR_CLEANUP(clean_up, PointerGetDatum(backend));
    clean_up(0, PointerGetDatum(backend));
    SPI_finish();
}
