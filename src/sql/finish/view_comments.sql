-- A column means the same in every view that has it, unless that view has a line of its own here.
DO $$
DECLARE
    c record;
BEGIN
    FOR c IN
        SELECT DISTINCT ON (v.name, a.attname) v.name AS view_name, a.attname, g.meaning
        FROM pg_catalog.unnest('{planning_screen,windows,pareto,plan_changes,warnings,machine_queue,
                                 machine_load,resource_queue,resource_load,estimates,
                                 job_status,work_blocks,bookings,plan_bookings}'::text[]) v (name)
        JOIN pg_catalog.pg_attribute a ON a.attrelid = ('dfjsp.' || v.name)::regclass
        LEFT JOIN (VALUES
            ('order_id', 'The order (the mould) that the job belongs to.'),
            ('order_name', 'The order''s name.'),
            ('job_id', 'The job (the part).'),
            ('job_name', 'The job''s name.'),
            ('category', 'The job''s category.'),
            ('operation_id', 'The operation.'),
            ('operation_name', 'The operation''s name.'),
            ('step', 'The operation''s place in its job''s route.'),
            ('machine_id', 'The machine, or the fitter.'),
            ('machine_name', 'The machine''s name.'),
            ('work_center', 'The machine''s work centre.'),
            ('status', 'finished, running, paused, scheduled, waiting (not planned yet), blocked '
                       'or cancelled.'),
            ('priority', 'Its class in the applied plan: urgent, rework, delayed or normal.'),
            ('urgent', 'Whether the operation or its job is flagged as urgent.'),
            ('proposed_start', 'When the plan starts the machining.'),
            ('proposed_end', 'When the plan ends the operation, fitting included.'),
            ('due_at', 'When the job is due.'),
            ('quantity', 'How many pieces the job is to make.'),
            ('to_make', 'The job''s quantity, less what earlier steps have scrapped.'),
            ('good', 'The good pieces reported so far. NULL before the first count.'),
            ('scrap', 'The scrapped pieces reported so far. NULL before the first count.'),
            ('pieces_left', 'to_make less good and scrap, and 0 once the machining is over.'),
            ('paused_at', 'When the work was set aside, while it is paused.'),
            ('proposed_resume', 'When paused work goes on, once a run has planned its rest.'),
            ('run_id', 'The run.'),
            ('plan_id', 'The plan.'),

            ('planning_screen.duration', 'Working time for the whole quantity on its machine; '
                                         'without one, the shortest.'),
            ('planning_screen.fitting', 'The fitter''s time after the machining.'),
            ('planning_screen.machine_id', 'The machine reported, else the one proposed.'),
            ('planning_screen.fitter_id', 'Who the plan has do the fitting.'),
            ('planning_screen.actual_start', 'When the operation was reported started.'),
            ('planning_screen.actual_end', 'When it was reported finished, fitting included.'),

            ('windows.window_name', 'finished (or cancelled), scheduled (or running, or paused), '
                                    'waiting (or blocked).'),
            ('windows.machine_id', 'The machine reported, else the one proposed.'),

            ('pareto.selected', 'Whether settings.selection picked this plan.'),
            ('pareto.applied', 'Whether this is the plan in the proposed_* columns.'),
            ('pareto.applied_at', 'When the plan was last applied, if ever.'),
            ('pareto.finish_at', 'When the last job ends.'),
            ('pareto.makespan', 'From the run''s now to finish_at.'),
            ('pareto.due_deviation', 'The largest distance of a job''s end from its due date.'),
            ('pareto.instability', 'How far all starts moved from the previous plan, summed.'),
            ('pareto.tardiness', 'How late all jobs are, times their weights, summed.'),
            ('pareto.late_jobs', 'How many wholly planned jobs end after their due date.'),
            ('pareto.moved', 'How many operations start at another time than before.'),
            ('pareto.reassigned', 'How many operations go to another machine than before.'),
            ('pareto.reshuffled', 'How many go to another machine, or leave their list''s order.'),

            ('plan_changes.change', 'later, earlier, reassigned, or dropped (no longer planned).'),
            ('plan_changes.previous_machine_id', 'The machine before the run.'),
            ('plan_changes.machine_id', 'The machine in the new plan.'),
            ('plan_changes.previous_start', 'The proposed start or resumption before the run.'),
            ('plan_changes.proposed_start', 'When the plan starts the machining, or resumes it.'),
            ('plan_changes.moved_by', 'The new start minus the previous one.'),

            ('warnings.code', 'The kind of warning, for programs.'),
            ('warnings.subject', 'The key of the operation, job or machine; an event''s reason.'),
            ('warnings.message', 'What is the matter, for people.'),
            ('warnings.run_id', 'The run that warned. NULL for an event that is still queued.'),

            ('machine_queue.position', 'The place in the machine''s queue, from 1.'),
            ('machine_queue.activity', 'machining or fitting.'),
            ('machine_queue.status', 'running, paused or scheduled.'),
            ('machine_queue.setup_start', 'When the setup begins, if there is one.'),
            ('machine_queue.starts_at', 'When this work starts, or goes on after a pause: as '
                                        'reported, else as planned.'),
            ('machine_queue.ends_at', 'When the machine or the fitter is expected to be free.'),
            ('machine_queue.ready', 'All that it waits for is done, and it is released. '
                                    'Do not wait for work that is not ready: take the next.'),

            ('machine_load.day', 'The day in the machine''s time zone, else in the shop''s.'),
            ('machine_load.available', 'The day''s working time, less breakdowns.'),
            ('machine_load.busy', 'How much of it goes to machining or fitting.'),
            ('machine_load.setup', 'How much of it goes to setups.'),
            ('machine_load.load', 'busy plus setup, as a share of available, from 0 to 1.'),

            ('resource_queue.resource_id', 'The operator or tool.'),
            ('resource_queue.resource_name', 'The resource''s name.'),
            ('resource_queue.kind', 'operator or tool.'),
            ('resource_queue.position', 'The place in the resource''s list, from 1.'),
            ('resource_queue.machine_id', 'The machine reported, else the one proposed.'),
            ('resource_queue.activity', 'setup or machining.'),
            ('resource_queue.skill', 'The skill that it serves.'),
            ('resource_queue.amount', 'How much of the resource is taken.'),
            ('resource_queue.status', 'running (a setup: reported as begun) or scheduled.'),
            ('resource_queue.starts_at', 'When the resource is first needed for this.'),
            ('resource_queue.ends_at', 'When it is last needed for this.'),
            ('resource_queue.length', 'The time booked in between, without breaks and pauses.'),
            ('resource_queue.ready', 'All that the operation waits for is done, and it is '
                                     'released. A setup may be planned before that.'),

            ('resource_load.resource_id', 'The operator or tool.'),
            ('resource_load.resource_name', 'The resource''s name.'),
            ('resource_load.kind', 'operator or tool.'),
            ('resource_load.capacity', 'How much of it there is.'),
            ('resource_load.day', 'The day in its calendar''s time zone, else in the shop''s.'),
            ('resource_load.available', 'The day''s working time less absences, times capacity.'),
            ('resource_load.booked', 'How much of it the work ahead takes: time times amount.'),
            ('resource_load.load', 'booked as a share of available.'),

            ('job_status.status', 'cancelled, or the first of blocked, running, paused, scheduled, '
                                  'waiting and finished that one of its operations is.'),
            ('job_status.urgent', 'Whether the job is flagged as urgent.'),
            ('job_status.on_hold', 'Whether the job is on hold.'),
            ('job_status.release_at', 'When the job may start.'),
            ('job_status.planned_end', 'When it ends or ended. NULL while a step has no plan, '
                                       'and once it is cancelled.'),
            ('job_status.lateness',
             'planned_end minus due_at, negative if early. An overdue job counts to now at least.'),
            ('job_status.late', 'Whether planned_end is after due_at, or the job is overdue.'),
            ('job_status.operations', 'How many operations the job has.'),
            ('job_status.finished_operations', 'How many of them are finished.'),
            ('job_status.weight', 'What its lateness is multiplied by in a plan''s tardiness.'),
            ('job_status.to_make', 'The pieces of its last step: quantity less earlier scrap.'),
            ('job_status.good', 'The good pieces of its last step. NULL before the first count.'),
            ('job_status.scrap', 'What all of its steps have scrapped. NULL before any count.'),
            ('job_status.pieces_left', 'The pieces that its last step has yet to make.'),
            ('job_status.paused_at', 'Since when work of it is paused.'),
            ('job_status.part_of', 'The job that this one goes into.'),

            ('bookings.activity', 'setup or machining. A tool''s wait after the setup is setup.'),
            ('bookings.skill', 'The skill that is needed.'),
            ('bookings.resource_id', 'The operator or tool that serves it.'),
            ('bookings.amount', 'How much of the resource is taken.'),
            ('bookings.starts_at', 'When the stretch of work, or the hold, begins.'),
            ('bookings.ends_at', 'When it ends.'),

            ('estimates.machine_id', 'The machine, fitter or subcontractor.'),
            ('estimates.work_center', 'Its work centre.'),
            ('estimates.operations',
             'How many finished operations this rests on: of the last 100, and within a year.'),
            ('estimates.ratio', 'Their real working time over their estimated machining time.'),
            ('estimates.spread',
             'The standard deviation of the logarithm of an operation''s ratio. NULL for one.'),

            ('work_blocks.activity', 'setup, machining or fitting.'),
            ('work_blocks.block', 'The block''s place in its activity, from 1.'),
            ('work_blocks.starts_at', 'When the block starts.'),
            ('work_blocks.ends_at', 'When it ends, at a break or with the work done.'),
            ('work_blocks.length', 'ends_at minus starts_at.')
        ) g (name, meaning)
          ON g.name IN (a.attname, replace(v.name, 'plan_bookings', 'bookings') || '.' || a.attname)
        ORDER BY v.name, a.attname, pg_catalog.length(g.name) DESC
    LOOP
        EXECUTE pg_catalog.format('COMMENT ON COLUMN dfjsp.%I.%I IS %L',
                                  c.view_name, c.attname, c.meaning);
    END LOOP;
END
$$;
