/* What ALTER EXTENSION dfjsp UPDATE needs from the library. */
#include "postgres.h"

#include "commands/extension.h"
#include "executor/spi.h"
#include "utils/builtins.h"

#include "pg/query.h"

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
