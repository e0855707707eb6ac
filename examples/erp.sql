-- A made-up ERP that keeps its own tables, and all that it takes to connect it to dfjsp.
-- Load it after CREATE EXTENSION dfjsp. docs/erp.md walks through it.

CREATE SCHEMA erp;

-- The ERP as it was before.

CREATE TABLE erp.resources (code text PRIMARY KEY, description text, cost_centre text NOT NULL);

CREATE TABLE erp.work_orders (
    number integer PRIMARY KEY,
    sales_order text,
    item text NOT NULL,
    quantity integer NOT NULL,
    due date,
    rush boolean NOT NULL DEFAULT false,
    state text NOT NULL DEFAULT 'open' CHECK (state IN ('open', 'closed', 'cancelled'))
);

CREATE TABLE erp.work_steps (
    work_order integer REFERENCES erp.work_orders,
    position integer,
    description text,
    cost_centre text NOT NULL,
    minutes_each numeric NOT NULL,
    pieces_a_crate integer,
    PRIMARY KEY (work_order, position)
);

-- What was made since the last confirmation. A wrong one is reversed by its negative.
CREATE TABLE erp.confirmations (
    work_order integer NOT NULL,
    position integer NOT NULL,
    good integer NOT NULL,
    scrap integer NOT NULL DEFAULT 0,
    is_final boolean NOT NULL DEFAULT false,
    made_at timestamptz NOT NULL DEFAULT now(),
    FOREIGN KEY (work_order, position) REFERENCES erp.work_steps
);

CREATE TABLE erp.faults (
    fault_id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    resource text NOT NULL REFERENCES erp.resources,
    reported_at timestamptz NOT NULL DEFAULT now(),
    repaired_at timestamptz,
    description text
);

INSERT INTO erp.resources VALUES
    ('SAW', 'Band saw', 'sawing'), ('MILL-A', 'Three-axis mill', 'milling'),
    ('MILL-B', 'Five-axis mill', 'milling'), ('GRIND', 'Surface grinder', 'grinding');
INSERT INTO erp.work_orders (number, sales_order, item, quantity, due) VALUES
    (1001, 'SO-7', 'Base plate', 4, current_date + 2),
    (1002, 'SO-7', 'Clamp', 12, current_date + 2),
    (1003, 'SO-8', 'Guide rail', 6, current_date + 3);
INSERT INTO erp.work_steps VALUES
    (1001, 10, 'Saw', 'sawing', 15, NULL), (1001, 20, 'Mill', 'milling', 90, NULL),
    (1001, 30, 'Grind', 'grinding', 30, NULL), (1002, 10, 'Saw', 'sawing', 5, 4),
    (1002, 20, 'Mill', 'milling', 25, NULL), (1003, 10, 'Mill', 'milling', 40, NULL),
    (1003, 20, 'Grind', 'grinding', 45, NULL);

-- The open order book in the columns of dfjsp.routing. A date is due at 17:00 in the shop's zone.

CREATE VIEW erp.order_book AS
SELECT w.sales_order AS order_id, w.number::text AS job_id, w.item AS job_name,
       (w.due + time '17:00') AT TIME ZONE 'Europe/Berlin' AS due_at, w.rush AS urgent,
       w.quantity, false AS cancelled,
       s.position AS step, s.description AS operation_name, s.cost_centre AS work_center,
       s.minutes_each * interval '1 minute' AS per_piece, s.pieces_a_crate AS send_ahead
FROM erp.work_orders w
JOIN erp.work_steps s ON s.work_order = w.number
WHERE w.state = 'open';

CREATE PROCEDURE erp.sync() LANGUAGE sql
BEGIN ATOMIC
    INSERT INTO dfjsp.machines AS m (machine_id, name, work_center)
    SELECT code, description, cost_centre FROM erp.resources
    ON CONFLICT (machine_id) DO UPDATE SET name = excluded.name, work_center = excluded.work_center
    WHERE (m.name, m.work_center) IS DISTINCT FROM (excluded.name, excluded.work_center);

    INSERT INTO dfjsp.routing (order_id, job_id, job_name, due_at, urgent, quantity, cancelled,
                               step, operation_name, work_center, per_piece, send_ahead)
    TABLE erp.order_book;

    -- A cancelled order keeps its route and its reports, and comes back if it is opened again.
    UPDATE dfjsp.jobs j SET cancelled = true
    FROM erp.work_orders w
    WHERE w.number::text = j.job_id AND w.state = 'cancelled' AND NOT j.cancelled;

    -- An insert only adds. Withdraw all else that has left the book: jobs, steps and machines.
    -- Begun work would stay anyway, so the first condition only saves going through the history.
    DELETE FROM dfjsp.routing r
    WHERE r.operation_id IN (SELECT operation_id FROM dfjsp.operations WHERE actual_start IS NULL)
      AND NOT r.cancelled
      AND NOT EXISTS (SELECT FROM erp.order_book b
                      WHERE (b.job_id, b.step, b.work_center) = (r.job_id, r.step, r.work_center));

    -- Nor does an insert clear a value.
    UPDATE dfjsp.jobs j SET due_at = NULL
    FROM erp.order_book b WHERE b.job_id = j.job_id AND b.due_at IS NULL AND j.due_at IS NOT NULL;
    UPDATE dfjsp.operations o SET send_ahead = NULL
    FROM erp.order_book b
    WHERE (b.job_id, b.step) = (o.job_id, o.step)
      AND b.send_ahead IS NULL AND o.send_ahead IS NOT NULL;
END;

-- Events are off until the commit, so that a new rush order does not start a second run.
CREATE PROCEDURE erp.nightly() LANGUAGE plpgsql AS $$
BEGIN
    SET LOCAL dfjsp.on_event = off;
    CALL erp.sync();
    PERFORM dfjsp_reschedule('periodic');
END
$$;

-- dfjsp takes totals, so each confirmation sends the sum of its step's, as of the newest.

CREATE FUNCTION erp.pass_on_confirmation() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    operation_id text := NEW.work_order || '/' || NEW.position;
BEGIN
    PERFORM dfjsp_progress(operation_id, sum(b.good), sum(b.scrap), max(b.made_at))
    FROM erp.confirmations b WHERE (b.work_order, b.position) = (NEW.work_order, NEW.position);
    IF NEW.is_final THEN
        PERFORM dfjsp_finish(operation_id, NEW.made_at);
    END IF;
    RETURN NULL;
END
$$;

CREATE TRIGGER pass_on AFTER INSERT ON erp.confirmations
    FOR EACH ROW EXECUTE FUNCTION erp.pass_on_confirmation();

-- Each fault is a breakdown with the same id. Writing that row is what starts the run.

CREATE FUNCTION erp.pass_on_fault() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_OP = 'DELETE' THEN
        DELETE FROM dfjsp.breakdowns WHERE breakdown_id = OLD.fault_id;
    ELSE
        INSERT INTO dfjsp.breakdowns (breakdown_id, machine_id, starts_at, ends_at, reason)
        VALUES (NEW.fault_id, NEW.resource, NEW.reported_at, NEW.repaired_at, NEW.description)
        ON CONFLICT (breakdown_id) DO UPDATE
        SET machine_id = excluded.machine_id, starts_at = excluded.starts_at,
            ends_at = excluded.ends_at, reason = excluded.reason;
    END IF;
    RETURN NULL;
END
$$;

CREATE TRIGGER pass_on AFTER INSERT OR UPDATE OR DELETE ON erp.faults
    FOR EACH ROW EXECUTE FUNCTION erp.pass_on_fault();

-- The plan in the ERP's own keys.

CREATE VIEW erp.dispatch_list AS
SELECT w.number AS work_order, w.item, p.step AS position, p.operation_id, p.status,
       p.machine_id AS resource, p.proposed_start, p.proposed_end, p.good, p.pieces_left
FROM erp.work_orders w
JOIN dfjsp.planning_screen p ON p.job_id = w.number::text
WHERE w.state = 'open';
