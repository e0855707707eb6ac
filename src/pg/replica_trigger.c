/* A trigger that fires before each write to a view, under the replica role only. */
#include "postgres.h"

#include "catalog/pg_trigger.h"
#include "commands/trigger.h"
#include "fmgr.h"
#include "miscadmin.h"

/*
 * The trigger is internal, which keeps it from pg_dump. For any other, pg_upgrade would run
 * ALTER TABLE ... ENABLE REPLICA TRIGGER, and a view refuses that.
 */
PG_FUNCTION_INFO_V1(dfjsp_create_replica_trigger);
Datum dfjsp_create_replica_trigger(PG_FUNCTION_ARGS)
{
    CreateTrigStmt *trigger = makeNode(CreateTrigStmt);

    /* PostgreSQL checks no privilege for an internal trigger. */
    if (!superuser())
        ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                errmsg("must be superuser to create an internal trigger"));

    trigger->trigname = "on_replica";
    trigger->timing = TRIGGER_TYPE_BEFORE;
    trigger->events = TRIGGER_TYPE_INSERT | TRIGGER_TYPE_UPDATE | TRIGGER_TYPE_DELETE;
    CreateTriggerFiringOn(trigger, NULL, PG_GETARG_OID(0), InvalidOid, InvalidOid, InvalidOid,
                          PG_GETARG_OID(1), InvalidOid, NULL, true, false,
                          TRIGGER_FIRES_ON_REPLICA);
    PG_RETURN_VOID();
}
