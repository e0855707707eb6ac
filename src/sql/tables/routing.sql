-- A view's triggers get no transition table, so the rows that a statement sends to dfjsp.routing
-- gather here until it ends. Then they can be compared with each other, and stored in a few
-- set-based statements. The table has the view's columns, and is filled by their names. Its
-- lengths have been read. bad_length and padded_key note a fault that was seen on the way in.
-- The rows that the statement deletes gather under the negative of its batch.
CREATE UNLOGGED TABLE dfjsp_internal.routing_rows (
    order_id text, order_name text, order_fitter_id text,
    job_id text, job_name text, category text, release_at timestamptz, due_at timestamptz,
    urgent boolean, on_hold boolean, fitter_id text,
    operation_id text, step integer, operation_name text, fitting interval, transfer interval,
    family text, operation_urgent boolean,
    machine_id text, machine_name text, work_center text, duration interval,
    batch bigint NOT NULL,
    quantity numeric, weight numeric, part_of text, part_of_step integer, cancelled boolean,
    per_piece interval, setup interval,
    send_ahead numeric, operation_release_at timestamptz, may_pause boolean,
    bad_length text, padded_key text, id_is_made_up boolean
);
CREATE INDEX ON dfjsp_internal.routing_rows (batch);
CREATE SEQUENCE dfjsp_internal.routing_batches;
