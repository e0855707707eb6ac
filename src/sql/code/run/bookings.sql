-- Whom and what the plans have booked.

CREATE OR REPLACE VIEW dfjsp.bookings AS
SELECT b.operation_id, b.activity, b.skill, b.resource_id, b.amount, b.starts_at, b.ends_at
FROM dfjsp_internal.booked b;
COMMENT ON VIEW dfjsp.bookings IS
    'The operators and tools of the applied plan: each stretch of work, and each hold of a tool.';

-- A run counts amounts in billionths.
CREATE OR REPLACE FUNCTION dfjsp_internal.book_anew(
    cleared text[], operation_ids text[], activities text[], skills text[], resource_ids text[],
    billionths bigint[], starts timestamptz[], ends timestamptz[])
RETURNS void
LANGUAGE sql SET search_path = pg_catalog, pg_temp SET enable_seqscan = off AS $$
    DELETE FROM dfjsp_internal.booked WHERE operation_id = ANY (cleared);

    INSERT INTO dfjsp_internal.booked
    SELECT unnest(operation_ids), unnest(activities), unnest(skills), unnest(resource_ids),
           trim_scale(unnest(billionths) * 1e-9), unnest(starts), unnest(ends);
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.unpack_bookings(
    operation_ids text[], skills text[], resource_ids text[], rows bytea)
RETURNS TABLE (
    operation_id text, activity text, skill text, resource_id text, billionths bigint,
    starts_at timestamptz, ends_at timestamptz)
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE SET search_path = pg_catalog, pg_temp
AS 'MODULE_PATHNAME', 'dfjsp_unpack_bookings';

CREATE OR REPLACE VIEW dfjsp.plan_bookings AS
SELECT k.plan_id, b.operation_id, b.activity, b.skill, b.resource_id,
       trim_scale(b.billionths * 1e-9) AS amount, b.starts_at, b.ends_at
FROM dfjsp_internal.keyed_plans k
CROSS JOIN LATERAL dfjsp_internal.unpack_bookings(
    k.operation_ids, k.skills, k.resource_ids, k.rows) b;
COMMENT ON VIEW dfjsp.plan_bookings IS
    'The bookings of each stored plan. Filter by plan_id: plans are unpacked as they are read.';
