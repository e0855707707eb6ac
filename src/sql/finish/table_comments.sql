-- What \d+ says about the tables.

COMMENT ON TABLE dfjsp.calendars IS
    'Working times. A machine without a calendar works round the clock.';
COMMENT ON COLUMN dfjsp.calendars.calendar_id IS 'The calendar''s key.';
COMMENT ON COLUMN dfjsp.calendars.time_zone IS
    'The zone of its shifts: an IANA name, such as Europe/Berlin.';

COMMENT ON TABLE dfjsp.shifts IS 'A calendar''s weekly working hours. Overlapping shifts merge.';
COMMENT ON COLUMN dfjsp.shifts.calendar_id IS 'The calendar.';
COMMENT ON COLUMN dfjsp.shifts.weekday IS 'The day on which it starts: 1 is Monday, 7 is Sunday.';
COMMENT ON COLUMN dfjsp.shifts.starts IS 'Wall-clock time in the calendar''s zone.';
COMMENT ON COLUMN dfjsp.shifts.ends IS
    '24:00 is allowed. If not after starts, it is on the next day.';

COMMENT ON TABLE dfjsp.calendar_exceptions IS
    'Holidays and overtime. A holiday wins over shifts, and overtime over both.';
COMMENT ON COLUMN dfjsp.calendar_exceptions.calendar_id IS 'The calendar.';
COMMENT ON COLUMN dfjsp.calendar_exceptions.starts_at IS 'When it begins.';
COMMENT ON COLUMN dfjsp.calendar_exceptions.ends_at IS 'When it is over.';
COMMENT ON COLUMN dfjsp.calendar_exceptions.working IS 'False: a holiday. True: overtime.';

COMMENT ON TABLE dfjsp.machines IS 'Whatever does work: machines, fitters and subcontractors.';
COMMENT ON COLUMN dfjsp.machines.machine_id IS 'The machine''s key.';
COMMENT ON COLUMN dfjsp.machines.name IS 'A name to show.';
COMMENT ON COLUMN dfjsp.machines.kind IS
    'machine, fitter (also does fitting) or subcontractor (takes any number of operations at '
    'once).';
COMMENT ON COLUMN dfjsp.machines.work_center IS
    'A group of machines, for routing rows and pictures.';
COMMENT ON COLUMN dfjsp.machines.calendar_id IS 'When it works. NULL: round the clock.';

COMMENT ON TABLE dfjsp.setups IS
    'Time to change a machine from one family of operations to another.';
COMMENT ON COLUMN dfjsp.setups.machine_id IS 'The machine.';
COMMENT ON COLUMN dfjsp.setups.from_family IS
    'The family that it ran last. NULL: any other, or none.';
COMMENT ON COLUMN dfjsp.setups.to_family IS 'The family that it runs next.';
COMMENT ON COLUMN dfjsp.setups.duration IS 'Working time on the machine.';

COMMENT ON TABLE dfjsp.breakdowns IS
    'Times when a machine cannot work. A change here starts a run. A row in the future is planned '
    'maintenance.';
COMMENT ON COLUMN dfjsp.breakdowns.breakdown_id IS 'Generated, unless you give your own.';
COMMENT ON COLUMN dfjsp.breakdowns.machine_id IS 'The machine.';
COMMENT ON COLUMN dfjsp.breakdowns.starts_at IS 'When it stops. By default, now.';
COMMENT ON COLUMN dfjsp.breakdowns.ends_at IS 'When it works again. NULL: until further notice.';
COMMENT ON COLUMN dfjsp.breakdowns.reason IS 'Free text.';
COMMENT ON COLUMN dfjsp.breakdowns.entered_at IS
    'Internal: helps to tell a new row from a restored one. Leave it to its default.';

COMMENT ON TABLE dfjsp.orders IS 'Jobs that belong together, such as the parts of a mould.';
COMMENT ON COLUMN dfjsp.orders.order_id IS 'The order''s key.';
COMMENT ON COLUMN dfjsp.orders.name IS 'A name to show.';
COMMENT ON COLUMN dfjsp.orders.fitter_id IS
    'Who does its fitting. NULL: the scheduler picks one fitter for the order.';

COMMENT ON TABLE dfjsp.jobs IS 'A part to make: operations in the order of their steps.';
COMMENT ON COLUMN dfjsp.jobs.job_id IS 'The job''s key.';
COMMENT ON COLUMN dfjsp.jobs.order_id IS 'The order that it belongs to.';
COMMENT ON COLUMN dfjsp.jobs.name IS 'A name to show.';
COMMENT ON COLUMN dfjsp.jobs.category IS 'The kind of part, to show.';
COMMENT ON COLUMN dfjsp.jobs.release_at IS 'It starts no earlier.';
COMMENT ON COLUMN dfjsp.jobs.due_at IS 'When its last operation should end.';
COMMENT ON COLUMN dfjsp.jobs.urgent IS
    'It goes before all but pinned work. Setting this starts a run at commit.';
COMMENT ON COLUMN dfjsp.jobs.on_hold IS
    'Its unstarted operations, and all that follows them, are not planned.';
COMMENT ON COLUMN dfjsp.jobs.weight IS 'What its lateness is multiplied by in a plan''s tardiness.';
COMMENT ON COLUMN dfjsp.jobs.quantity IS 'Pieces to make.';
COMMENT ON COLUMN dfjsp.jobs.part_of IS
    'The job that this one goes into. That waits for its last step.';
COMMENT ON COLUMN dfjsp.jobs.part_of_step IS
    'The step of the assembly that waits for it. NULL is the first.';
COMMENT ON COLUMN dfjsp.jobs.cancelled IS
    'Only its running work is planned. Nothing waits for it, and it is never late.';
COMMENT ON COLUMN dfjsp.jobs.fitter_id IS 'Who does its fitting, in place of the order''s fitter.';

COMMENT ON TABLE dfjsp.operations IS
    'The steps of jobs. The shop floor writes actual_*, and the scheduler writes proposed_*.';
COMMENT ON COLUMN dfjsp.operations.operation_id IS 'The operation''s key, unique in the shop.';
COMMENT ON COLUMN dfjsp.operations.job_id IS 'The job.';
COMMENT ON COLUMN dfjsp.operations.step IS
    'Its place in the job. Gaps are allowed. Only rework repeats a step.';
COMMENT ON COLUMN dfjsp.operations.name IS 'A name to show.';
COMMENT ON COLUMN dfjsp.operations.fitting IS
    'A fitter''s working time after the machining. The machine is free by then.';
COMMENT ON COLUMN dfjsp.operations.transfer IS
    'Wall-clock time from its end to the earliest start of the next step.';
COMMENT ON COLUMN dfjsp.operations.send_ahead IS
    'The next step may start once this many pieces are done. Ignored with fitting.';
COMMENT ON COLUMN dfjsp.operations.release_at IS
    'It starts no earlier, such as before its material''s date.';
COMMENT ON COLUMN dfjsp.operations.may_pause IS
    'If false, its machining must fit in one stretch of working time.';
COMMENT ON COLUMN dfjsp.operations.good IS
    'Reported: the good pieces so far. NULL before the first count.';
COMMENT ON COLUMN dfjsp.operations.scrap IS 'Reported: the pieces scrapped so far.';
COMMENT ON COLUMN dfjsp.operations.progress_at IS 'Reported: when good and scrap were counted.';
COMMENT ON COLUMN dfjsp.operations.paused_at IS
    'Reported: when it was set aside. NULL unless it is paused.';
COMMENT ON COLUMN dfjsp.operations.resumed_at IS 'Reported: when it last went on after a pause.';
COMMENT ON COLUMN dfjsp.operations.proposed_resume IS
    'When paused work goes on. Its proposed_start is its real start.';
COMMENT ON COLUMN dfjsp.operations.family IS 'Decides the setup that it needs.';
COMMENT ON COLUMN dfjsp.operations.urgent IS
    'It goes before all but pinned work, with what it waits for.';
COMMENT ON COLUMN dfjsp.operations.rework_of IS
    'The operation that it repeats. See dfjsp_rework().';
COMMENT ON COLUMN dfjsp.operations.pinned_machine_id IS 'It must run on this machine.';
COMMENT ON COLUMN dfjsp.operations.pinned_start IS 'It must start at this time.';
COMMENT ON COLUMN dfjsp.operations.actual_machine_id IS 'Reported: where it runs or ran.';
COMMENT ON COLUMN dfjsp.operations.actual_setup_start IS 'Reported: when its setup began.';
COMMENT ON COLUMN dfjsp.operations.actual_start IS 'Reported: when the machining began.';
COMMENT ON COLUMN dfjsp.operations.actual_machine_end IS 'Reported: when the machine became free.';
COMMENT ON COLUMN dfjsp.operations.actual_end IS 'Reported: when it was done, fitting included.';
COMMENT ON COLUMN dfjsp.operations.expected_machine_end IS
    'Reported: when the running machining is now expected to end.';
COMMENT ON COLUMN dfjsp.operations.operator IS 'Reported: who runs it.';
COMMENT ON COLUMN dfjsp.operations.proposed_machine_id IS
    'Planned: its machine. NULL if it is waiting or blocked.';
COMMENT ON COLUMN dfjsp.operations.proposed_setup_start IS
    'Planned: when its setup begins. NULL without one.';
COMMENT ON COLUMN dfjsp.operations.proposed_start IS 'Planned: when the machining begins.';
COMMENT ON COLUMN dfjsp.operations.proposed_machine_end IS 'Planned: when the machine is free.';
COMMENT ON COLUMN dfjsp.operations.proposed_fitter_id IS
    'Planned: its fitter. NULL without fitting, or in a shop without fitters.';
COMMENT ON COLUMN dfjsp.operations.proposed_fitting_start IS
    'Planned: when the fitting begins. NULL without fitting.';
COMMENT ON COLUMN dfjsp.operations.proposed_end IS 'Planned: when it is done, fitting included.';
COMMENT ON COLUMN dfjsp.operations.planned_status IS
    'Internal: its status in the applied plan. Read planning_screen.status.';
COMMENT ON COLUMN dfjsp.operations.planned_priority IS
    'Internal: its class in the applied plan. Read planning_screen.priority.';
COMMENT ON COLUMN dfjsp.operations.ran_late IS
    'Internal: it ended later than planned, which makes its job delayed.';
COMMENT ON COLUMN dfjsp.operations.settled IS 'Internal: it is history, which runs need not read.';
COMMENT ON COLUMN dfjsp.operations.expected_reported_at IS
    'Internal: when expected_machine_end was reported.';

COMMENT ON TABLE dfjsp.operation_machines IS
    'The machines that can do an operation. The scheduler picks one.';
COMMENT ON COLUMN dfjsp.operation_machines.operation_id IS 'The operation.';
COMMENT ON COLUMN dfjsp.operation_machines.machine_id IS 'A machine that can do it.';
COMMENT ON COLUMN dfjsp.operation_machines.duration IS
    'Working time on this machine. Give a unit: PostgreSQL reads ''2'' as two seconds.';
COMMENT ON COLUMN dfjsp.operation_machines.entered_at IS
    'Internal: helps to tell a new row from a restored one. Leave it to its default.';

COMMENT ON TABLE dfjsp.precedences IS 'Operations that wait for others, in any job: assembly.';
COMMENT ON COLUMN dfjsp.precedences.before_id IS 'The operation that must end first.';
COMMENT ON COLUMN dfjsp.precedences.after_id IS 'The operation that waits for it.';
COMMENT ON COLUMN dfjsp.precedences.lag IS 'Wall-clock time between the two.';

COMMENT ON TABLE dfjsp.settings IS 'The shop''s policy, in one row. Change it with UPDATE.';
COMMENT ON COLUMN dfjsp.settings.objectives IS
    'What to minimise: any of makespan, due_deviation, instability and tardiness.';
COMMENT ON COLUMN dfjsp.settings.selection IS
    'Which plan a run selects: balanced (the least weighted sum), or the best in the named '
    'objective.';
COMMENT ON COLUMN dfjsp.settings.tardiness_weight IS
    'For balanced: the cost of an hour of tardiness.';
COMMENT ON COLUMN dfjsp.settings.makespan_weight IS
    'For balanced: the cost of an hour of makespan.';
COMMENT ON COLUMN dfjsp.settings.instability_weight IS
    'For balanced: the cost of moving a start by an hour.';
COMMENT ON COLUMN dfjsp.settings.due_deviation_weight IS
    'For balanced: the cost of an hour of due deviation.';
COMMENT ON COLUMN dfjsp.settings.keep_starts IS
    'Work may be held to its previous start instead of moving up.';
COMMENT ON COLUMN dfjsp.settings.just_in_time IS
    'Work may be held back to end nearer its due date.';
COMMENT ON COLUMN dfjsp.settings.max_plans IS
    'Plans kept of a run: the selected one, each objective''s best, then a spread.';
COMMENT ON COLUMN dfjsp.settings.auto_apply IS
    'False: a planner approves a plan with dfjsp_apply().';
COMMENT ON COLUMN dfjsp.settings.period IS 'How often dfjsp_tick() starts a periodic run.';
COMMENT ON COLUMN dfjsp.settings.on_event IS
    'When a breakdown or urgent work is answered: immediate, queued (at the next tick) or off.';
COMMENT ON COLUMN dfjsp.settings.window_operations IS
    'The rolling window takes jobs up to this many unstarted operations. NULL: all.';
COMMENT ON COLUMN dfjsp.settings.horizon IS
    'The rolling window takes jobs that are released this soon. NULL: all.';
COMMENT ON COLUMN dfjsp.settings.freeze_time IS
    'Work due to start this soon keeps its machine and its order.';
COMMENT ON COLUMN dfjsp.settings.delay_tolerance IS
    'An operation later than this makes its job delayed. NULL: never.';
COMMENT ON COLUMN dfjsp.settings.max_repair_wait IS
    'Running work waits for a repair this short. Otherwise it starts again.';
COMMENT ON COLUMN dfjsp.settings.max_delayed IS
    'With more late jobs than this, none gets the class delayed. NULL: no limit.';
COMMENT ON COLUMN dfjsp.settings.reshuffling_weight IS
    'What balanced pays, in hours, for each operation of the next day that it reshuffles.';
COMMENT ON COLUMN dfjsp.settings.risk_weight IS
    'What balanced pays for each hour of lateness that overruns and new orders are likely to bring.';
COMMENT ON COLUMN dfjsp.settings.keep_runs IS 'Older runs are pruned, but never the applied one.';

COMMENT ON TABLE dfjsp.runs IS 'One row for each time that the scheduler ran.';
COMMENT ON COLUMN dfjsp.runs.run_id IS
    'Where a plan_id is asked for, it stands for the run''s selected plan.';
COMMENT ON COLUMN dfjsp.runs.reason IS 'initial, periodic, breakdown, urgent, manual or refresh.';
COMMENT ON COLUMN dfjsp.runs.planned_at IS 'The run''s now.';
COMMENT ON COLUMN dfjsp.runs.elapsed IS 'How long the run took.';
COMMENT ON COLUMN dfjsp.runs.operations IS 'How many operations it planned.';
COMMENT ON COLUMN dfjsp.runs.algorithm IS 'memetic, moga or nsga2.';
COMMENT ON COLUMN dfjsp.runs.seed IS 'The value of dfjsp.seed.';
COMMENT ON COLUMN dfjsp.runs.lower_bound IS 'No plan can finish before this instant.';
COMMENT ON COLUMN dfjsp.runs.run_by IS 'The role that ran it.';
COMMENT ON COLUMN dfjsp.runs.threads IS 'How many threads searched.';
COMMENT ON COLUMN dfjsp.runs.moves IS 'How many moves the search made.';

COMMENT ON TABLE dfjsp.plans IS 'The plans that a run kept: trade-offs between the objectives.';
COMMENT ON COLUMN dfjsp.plans.plan_id IS 'The plan''s key, for dfjsp_apply().';
COMMENT ON COLUMN dfjsp.plans.run_id IS 'The run that found it.';
COMMENT ON COLUMN dfjsp.plans.selected IS 'The run chose this one.';
COMMENT ON COLUMN dfjsp.plans.applied_at IS 'When it was last applied. NULL: never.';
COMMENT ON COLUMN dfjsp.plans.finish_at IS 'When the last job ends.';
COMMENT ON COLUMN dfjsp.plans.makespan IS 'finish_at minus the run''s now.';
COMMENT ON COLUMN dfjsp.plans.due_deviation IS
    'The largest distance of a job''s end from its due date, early or late.';
COMMENT ON COLUMN dfjsp.plans.instability IS
    'The sum of how far unstarted operations moved from their previous starts.';
COMMENT ON COLUMN dfjsp.plans.tardiness IS 'The sum of how late the jobs end, times their weights.';
COMMENT ON COLUMN dfjsp.plans.late_jobs IS 'How many wholly planned jobs end after their due date.';
COMMENT ON COLUMN dfjsp.plans.moved IS 'How many operations have another start than before.';
COMMENT ON COLUMN dfjsp.plans.reshuffled IS
    'How many operations go to another machine, or leave their list''s order. NULL in a 0.1.0 plan.';
COMMENT ON COLUMN dfjsp.plans.reassigned IS 'How many operations have another machine than before.';

COMMENT ON COLUMN dfjsp.operation_machines.per_piece IS
    'Added to the duration for each piece of the job''s quantity.';
COMMENT ON COLUMN dfjsp.operation_machines.setup IS
    'The operation''s own setup there, added to any change of family.';

COMMENT ON TABLE dfjsp.resources IS 'The operators and tools that work may need besides a machine.';
COMMENT ON COLUMN dfjsp.resources.resource_id IS 'The resource''s key. It is also one of its skills.';
COMMENT ON COLUMN dfjsp.resources.name IS 'A name to show.';
COMMENT ON COLUMN dfjsp.resources.kind IS
    'operator (work pauses without them) or tool (held without a pause).';
COMMENT ON COLUMN dfjsp.resources.capacity IS
    'How much of it there is. Its bookings never add up to more.';
COMMENT ON COLUMN dfjsp.resources.calendar_id IS
    'When an operator is there. NULL: round the clock. A tool has none.';

COMMENT ON TABLE dfjsp.skills IS 'What each resource can do. One skill is of one kind of resource.';
COMMENT ON COLUMN dfjsp.skills.resource_id IS 'The resource.';
COMMENT ON COLUMN dfjsp.skills.skill IS 'Any name, as needs ask for it.';

COMMENT ON TABLE dfjsp.needs IS
    'The skills that work needs. All that apply must be met, and amounts of one skill add up.';
COMMENT ON COLUMN dfjsp.needs.skill IS 'A skill, or the id of a resource.';
COMMENT ON COLUMN dfjsp.needs.operation_id IS 'The operation. NULL: all work on the machine.';
COMMENT ON COLUMN dfjsp.needs.machine_id IS 'The machine. NULL: wherever the operation runs.';
COMMENT ON COLUMN dfjsp.needs.during IS 'setup, machining or both.';
COMMENT ON COLUMN dfjsp.needs.amount IS
    'Up to 1 comes from one resource at a time, and more may be shared out. 0.5 lets one person '
    'mind two machines.';

COMMENT ON TABLE dfjsp.absences IS
    'Times when an operator or a tool is not there. A change here starts a run.';
COMMENT ON COLUMN dfjsp.absences.absence_id IS 'Generated, unless you give your own.';
COMMENT ON COLUMN dfjsp.absences.resource_id IS 'The resource.';
COMMENT ON COLUMN dfjsp.absences.starts_at IS 'When it begins. By default, now.';
COMMENT ON COLUMN dfjsp.absences.ends_at IS 'When the resource is back. NULL: until further notice.';
COMMENT ON COLUMN dfjsp.absences.reason IS 'Free text.';
COMMENT ON COLUMN dfjsp.absences.entered_at IS
    'Internal: helps to tell a new row from a restored one. Leave it to its default.';

COMMENT ON TABLE dfjsp.reports IS
    'Every report from the floor. A change here corrects the operation.';
COMMENT ON COLUMN dfjsp.reports.report_id IS 'Generated, in the order of arrival.';
COMMENT ON COLUMN dfjsp.reports.operation_id IS 'The operation.';
COMMENT ON COLUMN dfjsp.reports.kind IS
    'setup, start, progress, pause, resume, finish, finish_fitting or delay. undo_start and the '
    'like: an UPDATE of the operation took the earlier ones back.';
COMMENT ON COLUMN dfjsp.reports.at IS 'When it happened. By default, now.';
COMMENT ON COLUMN dfjsp.reports.machine_id IS
    'Where a setup, a start or a resumption was. NULL: where the work was already.';
COMMENT ON COLUMN dfjsp.reports.operator IS 'Who did the work, if the report said so.';
COMMENT ON COLUMN dfjsp.reports.good IS 'Of progress: the good pieces so far.';
COMMENT ON COLUMN dfjsp.reports.scrap IS
    'Of progress: the scrapped pieces so far. NULL: as before.';
COMMENT ON COLUMN dfjsp.reports.reason IS 'Free text, such as why the work was paused.';
COMMENT ON COLUMN dfjsp.reports.reported_by IS 'The role that made the report.';
COMMENT ON COLUMN dfjsp.reports.received_at IS 'When it came, by dfjsp_now().';
COMMENT ON COLUMN dfjsp.reports.expected_machine_end IS
    'Of a delay: the end that it led to expect.';
COMMENT ON COLUMN dfjsp.operations.implied_start IS
    'Internal: equal to actual_start if no start was reported, and other reports imply it.';
COMMENT ON COLUMN dfjsp.operations.void_report_id IS
    'Internal: the reports up to this one came before a breakdown made the last attempt void.';

COMMENT ON TABLE dfjsp.interruptions IS
    'Attempts that a breakdown made void. The operation starts again.';
COMMENT ON COLUMN dfjsp.interruptions.operation_id IS 'The operation.';
COMMENT ON COLUMN dfjsp.interruptions.machine_id IS 'The machine that broke down.';
COMMENT ON COLUMN dfjsp.interruptions.started_at IS 'When the attempt began.';
COMMENT ON COLUMN dfjsp.interruptions.interrupted_at IS 'When the breakdown began.';
COMMENT ON COLUMN dfjsp.interruptions.operator IS 'Who ran it.';
COMMENT ON COLUMN dfjsp.interruptions.expected_machine_end IS
    'Its expected end, kept in case the attempt comes back.';
COMMENT ON COLUMN dfjsp.interruptions.expected_reported_at IS
    'Internal: when that end was reported.';

COMMENT ON VIEW dfjsp.plan_operations IS
    'The operations of each stored plan. Filter by plan_id: plans are unpacked as they are read.';
COMMENT ON COLUMN dfjsp.plan_operations.plan_id IS 'The plan.';
COMMENT ON COLUMN dfjsp.plan_operations.operation_id IS 'The operation.';
COMMENT ON COLUMN dfjsp.plan_operations.proposed_machine_id IS 'Its machine.';
COMMENT ON COLUMN dfjsp.plan_operations.proposed_setup_start IS
    'When its setup begins. NULL without one.';
COMMENT ON COLUMN dfjsp.plan_operations.proposed_start IS 'When the machining begins.';
COMMENT ON COLUMN dfjsp.plan_operations.proposed_machine_end IS 'When the machine is free.';
COMMENT ON COLUMN dfjsp.plan_operations.proposed_fitter_id IS 'Its fitter, if any.';
COMMENT ON COLUMN dfjsp.plan_operations.proposed_fitting_start IS
    'When the fitting begins. NULL without fitting.';
COMMENT ON COLUMN dfjsp.plan_operations.proposed_resume IS
    'When paused work goes on. Its proposed_start is its real start.';
COMMENT ON COLUMN dfjsp.plan_operations.proposed_end IS 'When it is done, fitting included.';
