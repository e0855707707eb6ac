"""The peer: native CP-SAT on PyJobShop's model of an instance."""

from collections.abc import Sequence

from ortools.sat.python import cp_model
from pyjobshop import Model, ScheduledTask, Solution
from pyjobshop.solvers.ortools.CPModel import CPModel

from catalogue import Entry
from instances import Instance, InvalidPlan, Schedule
from results import Figures
from warm_start import warm_start
from weighted import Job, WeightedEntry


def build(instance: Instance, jobs: Sequence[Job] = ()) -> tuple[CPModel, list[int]]:
    """The model, started from a dispatched plan, and the machine of each mode. With jobs it is one
    of weighted tardiness, and otherwise of makespan, which that plan bounds."""
    first = warm_start(instance)
    all_work = sum(max(choices.values()) for choices in instance.operations)
    horizon = all_work if jobs else instance.makespan_of(first)
    model = Model()
    ended = {job.last: model.add_job(weight=job.weight, due_date=job.due) for job in jobs}
    numbers = sorted({machine for choices in instance.operations for machine in choices})
    machines = {number: model.add_machine() for number in numbers}
    tasks = [
        model.add_task(ended.get(operation), latest_start=horizon, latest_end=horizon)
        for operation in range(len(instance.operations))
    ]
    mode_machines: list[int] = []
    hints = []
    for task, choices, (chosen, start) in zip(tasks, instance.operations, first, strict=True):
        for machine, duration in choices.items():
            if machine == chosen:
                resources = [numbers.index(machine)]
                hints.append(ScheduledTask(len(mode_machines), resources, start, start + duration))
            model.add_mode(task, machines[machine], duration)
            mode_machines.append(machine)
    for before, after in instance.arcs:
        model.add_end_before_start(tasks[before], tasks[after])
    model.set_objective(weight_makespan=int(not jobs), weight_total_tardiness=int(bool(jobs)))

    data = model.data()
    compiled = CPModel(data)
    compiled.variables.warmstart(Solution(data, hints))
    return compiled, mode_machines


class Trace(cp_model.CpSolverSolutionCallback):  # type: ignore[misc, unused-ignore]
    def __init__(self) -> None:
        super().__init__()
        self.points: list[tuple[float, int]] = []

    def on_solution_callback(self) -> None:
        self.points.append((round(self.wall_time, 3), round(self.objective_value)))


def run(
    model: cp_model.CpModel, seconds: float, workers: int, seed: int
) -> tuple[cp_model.CpSolver, bool, Figures]:
    """The solver, and whether it has a plan. The clock is its own, so building costs it nothing."""
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = workers
    solver.parameters.random_seed = seed
    solver.parameters.cp_model_probing_level = 0  # it takes seconds on a flexible shop
    trace = Trace()
    status = solver.solve(model, trace)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE, cp_model.UNKNOWN):
        raise InvalidPlan(f"CP-SAT answers {solver.status_name(status)}")
    optimal = status == cp_model.OPTIMAL
    figures = {"optimal": optimal, "elapsed": solver.wall_time, "trace": trace.points}
    return solver, status != cp_model.UNKNOWN, figures


def search(
    instance: Instance, jobs: Sequence[Job], seconds: float, workers: int, seed: int
) -> tuple[Schedule | None, Figures]:
    compiled, mode_machines = build(instance, jobs)

    # PyJobShop's own solve() takes no callback.
    solver, found, figures = run(compiled.model, seconds, workers, seed)
    schedule = None
    if found:
        modes = zip(mode_machines, compiled.variables.mode_vars, strict=True)
        machines = [machine for machine, chosen in modes if solver.value(chosen)]
        starts = [solver.value(task.start) for task in compiled.variables.task_vars]
        schedule = list(zip(machines, starts, strict=True))
    return schedule, figures


def solve(entry: Entry, seconds: float, workers: int, seed: int) -> Figures:
    instance = entry.instance()
    schedule, figures = search(instance, (), seconds, workers, seed)
    makespan = instance.makespan_of(schedule) if schedule else None
    if makespan and makespan > figures["trace"][-1][1]:
        raise InvalidPlan(f"the plan ends at {makespan}, not at {figures['trace'][-1][1]}")
    return figures | {"makespan": makespan, "best_known": entry.best_known}


def solve_weighted(entry: WeightedEntry, seconds: float, workers: int, seed: int) -> Figures:
    schedule, figures = search(entry.instance(), entry.jobs(), seconds, workers, seed)
    if schedule is None:
        raise InvalidPlan("CP-SAT has found no plan")
    return figures | {"tardiness": entry.tardiness_of(schedule), "best_known": entry.best_known}
