#include "postgres.h"

#include "commands/extension.h"
#include "executor/spi.h"
#include "utils/builtins.h"

#include "pg/query.h"
#include "pg/upgrade.h"

/* The message has the remedy too, since a queued event keeps no hint. */
static void check_version(void *state, Record record)
{
    const char *version = TextDatumGetCString(record.values[0]);

    if (strcmp(version, DFJSP_VERSION) != 0)
        ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                errmsg("dfjsp %s needs ALTER EXTENSION dfjsp UPDATE, as the database has %s",
                       DFJSP_VERSION, version),
                errhint("Run it as a superuser. If it has been run, connect again."));
}

void require_upgraded(void)
{
    execute_records(check_version, NULL,
                    "SELECT extversion FROM pg_extension WHERE extname = 'dfjsp'", NO_ARGUMENTS);
}

PG_FUNCTION_INFO_V1(dfjsp_run_outside_script);
Datum dfjsp_run_outside_script(PG_FUNCTION_ARGS)
{
    bool in_script = creating_extension;

    SPI_connect();
    PG_TRY();
    creating_extension = false;
    execute(TextDatumGetCString(PG_GETARG_DATUM(0)), NO_ARGUMENTS);
    PG_FINALLY();
    creating_extension = in_script;
    PG_END_TRY();
    SPI_finish();
    PG_RETURN_VOID();
}
