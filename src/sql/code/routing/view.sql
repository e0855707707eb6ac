-- The flat view that an ERP writes to.

-- The lengths are text. As intervals, PostgreSQL would have read "2" as two seconds before any
-- trigger saw it.
CREATE OR REPLACE VIEW dfjsp.routing AS
SELECT j.order_id, r.name AS order_name, r.fitter_id AS order_fitter_id,
       j.job_id, j.name AS job_name, j.category, j.release_at, j.due_at, j.urgent, j.on_hold,
       j.fitter_id,
       o.operation_id, o.step, o.name AS operation_name, o.fitting::text, o.transfer::text,
       o.family, o.urgent AS operation_urgent,
       c.machine_id, m.name AS machine_name, m.work_center, c.duration::text,
       j.quantity, j.weight, j.part_of, j.part_of_step, j.cancelled,
       c.per_piece::text, c.setup::text,
       o.send_ahead, o.release_at AS operation_release_at, o.may_pause
FROM dfjsp.jobs j
LEFT JOIN dfjsp.orders r USING (order_id)
JOIN dfjsp.operations o USING (job_id)
JOIN dfjsp.operation_machines c USING (operation_id)
JOIN dfjsp.machines m USING (machine_id)
WHERE o.rework_of IS NULL;

COMMENT ON VIEW dfjsp.routing IS
    'A row for each operation and eligible machine. INSERT and COPY create or update all that a '
    'row names; NULL keeps what is stored. DELETE withdraws work that has not begun.';
COMMENT ON COLUMN dfjsp.routing.order_id IS 'The job''s order.';
COMMENT ON COLUMN dfjsp.routing.order_name IS 'The order''s name.';
COMMENT ON COLUMN dfjsp.routing.order_fitter_id IS 'The order''s fitter. A new one is created.';
COMMENT ON COLUMN dfjsp.routing.job_id IS 'The job. Required.';
COMMENT ON COLUMN dfjsp.routing.job_name IS 'The job''s name.';
COMMENT ON COLUMN dfjsp.routing.category IS 'The kind of part.';
COMMENT ON COLUMN dfjsp.routing.release_at IS 'The job starts no earlier.';
COMMENT ON COLUMN dfjsp.routing.due_at IS 'When the job should be done.';
COMMENT ON COLUMN dfjsp.routing.urgent IS 'The whole job is urgent.';
COMMENT ON COLUMN dfjsp.routing.on_hold IS 'The job is not to be planned.';
COMMENT ON COLUMN dfjsp.routing.fitter_id IS 'The job''s fitter. A new one is created.';
COMMENT ON COLUMN dfjsp.routing.operation_id IS
    'If left out, the operation at this step of the job; a new one is called job_id/step.';
COMMENT ON COLUMN dfjsp.routing.step IS 'The operation''s place in its job. Required.';
COMMENT ON COLUMN dfjsp.routing.operation_name IS 'The operation''s name.';
COMMENT ON COLUMN dfjsp.routing.fitting IS 'Fitting after the machining: hours, or an interval.';
COMMENT ON COLUMN dfjsp.routing.transfer IS 'The wait before the next step: hours, or an interval.';
COMMENT ON COLUMN dfjsp.routing.family IS 'The operation''s setup family.';
COMMENT ON COLUMN dfjsp.routing.operation_urgent IS 'This operation is urgent.';
COMMENT ON COLUMN dfjsp.routing.machine_id IS 'A machine that can do it. A new one is created.';
COMMENT ON COLUMN dfjsp.routing.machine_name IS 'The machine''s name.';
COMMENT ON COLUMN dfjsp.routing.work_center IS
    'The machine''s work centre. Without a machine_id, the row stands for each of its machines.';
COMMENT ON COLUMN dfjsp.routing.duration IS
    'Time on this machine: hours (2.5), or an interval (150 minutes).';
COMMENT ON COLUMN dfjsp.routing.quantity IS 'The pieces that the job makes.';
COMMENT ON COLUMN dfjsp.routing.weight IS 'Multiplies the job''s lateness.';
COMMENT ON COLUMN dfjsp.routing.part_of IS
    'The job that this one goes into. It must be stored, or be sent in the same statement.';
COMMENT ON COLUMN dfjsp.routing.part_of_step IS
    'The step of that job that waits for this one. If none is stored, its first.';
COMMENT ON COLUMN dfjsp.routing.cancelled IS 'The job is not to be made.';
COMMENT ON COLUMN dfjsp.routing.per_piece IS
    'Time for each piece on this machine, on top of duration: hours (0.1), or an interval (6 min).';
COMMENT ON COLUMN dfjsp.routing.setup IS
    'The operation''s own setup on this machine: hours, or an interval.';
COMMENT ON COLUMN dfjsp.routing.send_ahead IS
    'The next step may start once this many pieces are done.';
COMMENT ON COLUMN dfjsp.routing.operation_release_at IS 'This operation starts no earlier.';
COMMENT ON COLUMN dfjsp.routing.may_pause IS
    'False if the machining must fit in one stretch of working time.';
