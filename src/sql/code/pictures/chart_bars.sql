-- What the Gantt chart and the report draw. Rows travel in arrays, as a standby has no temporary
-- tables. Everywhere here a NULL plan_id means the applied plan with the reports made since.

-- An operation has one bar of its own, and one with a `stint` for each stretch before a pause.
-- `is_estimate` marks the rest of paused work that no run has planned.
CREATE TYPE dfjsp_internal.bar AS (
    operation_id text, job_id text, step integer, name text, status text, priority text,
    machine_id text, setup_start timestamptz, starts_at timestamptz, machine_end timestamptz,
    fitter_id text, fitting_start timestamptz, ends_at timestamptz, machined boolean,
    lane integer, pauses tstzmultirange,
    activity text, skill text, amount numeric, -- only in the bar of a booking
    stint integer, paused_at timestamptz, reason text, is_estimate boolean);

CREATE OR REPLACE VIEW dfjsp_internal.work_bars AS
SELECT operation_id, job_id, status, settled, actual_machine_id,
       coalesce(actual_machine_end, actual_end) AS finished_at,
       (operation_id, job_id, step, name, status, priority, machine_id, setup_start,
        CASE WHEN paused_at IS NULL THEN starts_at ELSE resumes_at END,
        machine_end, fitter_id, fitting_start, ends_at, actual_machine_end IS NOT NULL,
        0, NULL, NULL, NULL, NULL, NULL, paused_at, NULL,
        CASE WHEN paused_at IS NOT NULL THEN NOT EXISTS (
            SELECT FROM dfjsp.operations o
            WHERE o.operation_id = w.operation_id AND o.proposed_resume >= o.paused_at OFFSET 0)
        END)::dfjsp_internal.bar AS bar
FROM dfjsp_internal.work w;
