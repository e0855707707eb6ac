-- The indexes that views and triggers need, beyond the keys and what a run reads.

-- Finds a missed scan in one probe. Only reports change these columns, so runs do not pay for it.
CREATE INDEX begun_operations ON dfjsp.operations (job_id, step)
    WHERE coalesce(actual_start, actual_machine_end, actual_end) IS NOT NULL;

-- Whether new work can be a rush order.
CREATE INDEX urgent_jobs ON dfjsp.jobs (job_id) WHERE urgent;
CREATE INDEX urgent_operations ON dfjsp.operations (job_id) WHERE urgent;

-- An index on proposed_machine_id would make a run's write several times slower. So one machine's
-- work is found by what runs never change: the routing, the reports, and having any fitting.
CREATE INDEX choices_by_machine ON dfjsp.operation_machines (machine_id);
CREATE INDEX running_operations ON dfjsp.operations (actual_machine_id)
    WHERE actual_start IS NOT NULL AND actual_machine_end IS NULL;
CREATE INDEX operations_to_fit ON dfjsp.operations (fitting)
    WHERE fitting > '0' AND settled IS NOT TRUE;

-- Few jobs are any of these, and most shops pay nothing for the question.
CREATE INDEX parts_by_assembly ON dfjsp.jobs (part_of) WHERE part_of IS NOT NULL;
CREATE INDEX cancelled_jobs ON dfjsp.jobs (job_id) WHERE cancelled;
CREATE INDEX scrapping_operations ON dfjsp.operations (job_id) WHERE scrap > 0;
