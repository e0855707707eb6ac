-- A mould and its parts: jobs.part_of and part_of_step while the order book changes.
CREATE EXTENSION dfjsp;
SET TimeZone = 'UTC';
SET DateStyle = 'ISO';
SET dfjsp.now = '2027-03-01 08:00+00';
SET client_min_messages = warning;
\set SHOW_CONTEXT never
\pset format unaligned

CREATE TEMP VIEW links AS
SELECT p.job_id, p.part_of, p.part_of_step,
       (SELECT o.operation_id FROM dfjsp.operations o
        WHERE o.job_id = p.part_of AND o.rework_of IS NULL
          AND (o.step >= p.part_of_step) IS NOT FALSE
        ORDER BY o.step LIMIT 1) AS waiting
FROM dfjsp.jobs p WHERE p.job_id NOT LIKE '%mould' ORDER BY 1;

-- One file lists the parts before their mould. The pins name a step that it does not have.
COPY dfjsp.routing (job_id, part_of, part_of_step, operation_id, step, machine_id, duration)
FROM stdin (FORMAT csv);
base,mould,,,10,saw,1
core,mould,20,,10,mill,4
pins,mould,25,,10,lathe,8
mould,,,prepare,10,bench,1
mould,,,assemble,20,bench,1
mould,,,close,30,bench,1
mould,,,trial,40,press,1
\.
TABLE links;

-- Closing waits for the pins, and for a coating that they get later.
CREATE TEMP VIEW starts AS
SELECT operation_id, proposed_start::time FROM dfjsp.operations
WHERE operation_id IN ('close', 'trial') ORDER BY step;
BEGIN;
SELECT FROM dfjsp_reschedule();
TABLE starts;
INSERT INTO dfjsp.routing (job_id, step, machine_id, duration, transfer)
VALUES ('pins', 20, 'coater', 2, 0.5);
SELECT FROM dfjsp_reschedule();
TABLE starts;
ROLLBACK;

-- The assembly must be there when the statement ends.
INSERT INTO dfjsp.routing (job_id, part_of, step, machine_id, duration)
VALUES ('slide', 'muold', 10, 'mill', 1);
\set VERBOSITY terse
INSERT INTO dfjsp.jobs (job_id, part_of) VALUES ('slide', 'muold');
UPDATE dfjsp.jobs SET part_of = 'muold' WHERE job_id = 'core';
UPDATE dfjsp.routing SET part_of = 'core' WHERE job_id = 'core';
UPDATE dfjsp.routing SET part_of = 'mould ' WHERE job_id = 'core';
\set VERBOSITY default
BEGIN;
INSERT INTO dfjsp.jobs (job_id, part_of) VALUES ('slide', 'second mould'), ('second mould', NULL);
SELECT * FROM links WHERE job_id = 'slide';
ROLLBACK;

-- A dump that has a statement for each row may bring it later. If it never does, the check tells.
BEGIN;
SET LOCAL row_security = off;
SET LOCAL check_function_bodies = off;
INSERT INTO dfjsp.jobs (job_id, part_of) VALUES ('slide', 'second mould');
SELECT message FROM dfjsp_check() WHERE message LIKE '%second mould%';
INSERT INTO dfjsp.jobs (job_id) VALUES ('second mould');
SELECT message FROM dfjsp_check() WHERE message LIKE '%second mould%';
ROLLBACK;

-- A renamed assembly keeps its parts, also when they are renamed with it.
BEGIN;
UPDATE dfjsp.jobs SET job_id = 'lid mould' WHERE job_id = 'mould';
TABLE links;
UPDATE dfjsp.jobs SET job_id = 'M17 ' || job_id;
TABLE links;
ROLLBACK;

-- A deleted one leaves them, whether it goes from the table or with its last step.
BEGIN;
DELETE FROM dfjsp.jobs WHERE job_id = 'mould';
TABLE links;
ROLLBACK;
BEGIN;
DELETE FROM dfjsp.routing WHERE job_id = 'mould';
TABLE links;
ROLLBACK;

-- The same operations wait however the steps are renumbered: each onto the number that another has
-- just left, one past a link, all in reverse, or two in each other's place.
BEGIN;
UPDATE dfjsp.operations SET step = step - 10 WHERE job_id = 'mould';
TABLE links;
ROLLBACK;
BEGIN;
UPDATE dfjsp.operations SET step = 27 WHERE operation_id = 'assemble';
TABLE links;
UPDATE dfjsp.routing SET step = 57 - step WHERE job_id = 'mould';
TABLE links;
INSERT INTO dfjsp.routing (job_id, operation_id, step, machine_id)
VALUES ('mould', 'assemble', 27, 'bench'), ('mould', 'close', 30, 'bench');
TABLE links;
ROLLBACK;

-- A book that renumbers the mould gives its links in the new numbers.
BEGIN;
INSERT INTO dfjsp.routing (job_id, operation_id, step, machine_id, part_of_step)
SELECT job_id, operation_id, step + 10, machine_id, CASE job_id WHEN 'core' THEN 30 END
FROM dfjsp.routing;
TABLE links;
ROLLBACK;

-- A withdrawn step passes its link to the next, and a step that is put in later does not catch it.
BEGIN;
DELETE FROM dfjsp.routing WHERE operation_id = 'assemble';
INSERT INTO dfjsp.routing (job_id, operation_id, step, machine_id, duration)
VALUES ('mould', 'deburr', 22, 'bench', 1);
TABLE links;
ROLLBACK;

-- So do several steps at once, and one that moves to another job.
BEGIN;
DELETE FROM dfjsp.operations WHERE operation_id IN ('prepare', 'assemble', 'close');
TABLE links;
ROLLBACK;
BEGIN;
UPDATE dfjsp.operations SET job_id = 'base' WHERE operation_id = 'assemble';
TABLE links;
ROLLBACK;

-- With no later step nothing waits, even after a renumbering, until the route grows again.
BEGIN;
DELETE FROM dfjsp.routing WHERE operation_id IN ('close', 'trial');
TABLE links;
UPDATE dfjsp.routing SET step = step * 10 WHERE job_id = 'mould';
TABLE links;
INSERT INTO dfjsp.routing (job_id, operation_id, step, machine_id, duration)
VALUES ('mould', 'weld', 300, 'bench', 1);
TABLE links;
ROLLBACK;

-- Neither another machine for the step nor the end of its rework moves a link.
BEGIN;
WITH old AS (DELETE FROM dfjsp.routing WHERE operation_id = 'assemble' RETURNING *)
INSERT INTO dfjsp.routing (job_id, step, machine_id, duration)
SELECT job_id, step, 'press', duration FROM old;
SELECT FROM dfjsp_start('close', 'bench'), dfjsp_finish('close'), dfjsp_rework('close');
DELETE FROM dfjsp.operations WHERE rework_of = 'close';
TABLE links;
ROLLBACK;

DROP EXTENSION dfjsp CASCADE;
