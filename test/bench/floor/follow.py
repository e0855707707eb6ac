"""The floor follows dfjsp, which plans each morning and at each event."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from database import Database
from floor.erp import Erp, instant
from floor.lists import read_lists, reshuffled
from floor.model import DAY, Machine, Operation, Order, Shop
from floor.simulation import Breakdown, Floor, News

WAYS = {
    "ask": "ask `dfjsp_next`",
    "ready": "take the first ready work on their list",
    "head": "wait for the head of their list",
}


class Following:
    def __init__(self, database: Database, shop: Shop, way: str) -> None:
        self.database, self.way = database, way
        self.erp = Erp(database, shop)
        self.unseen: list[Order] = []
        self.lists: dict[str, list[Operation]] = {}
        self.fittings: dict[Operation, tuple[str, float]] = {}
        self.off_the_list: dict[tuple[Operation, str], bool] = {}
        self.begins: dict[str, float] = {}
        self.tallies: dict[str, list[int]] = defaultdict(lambda: [0, 0])  # the part, the whole

    def tally(self, name: str, part: int, whole: int) -> None:
        self.tallies[name][0] += part
        self.tallies[name][1] += whole

    def all_tallies(self) -> dict[str, list[int]]:
        taken = [off for (o, machine), off in self.off_the_list.items() if o.machine == machine]
        return dict(self.tallies) | {"off_the_list": [sum(taken), len(taken)]}

    def notice(self, floor: Floor, news: News) -> None:
        if isinstance(news, Breakdown):
            with self.run(floor, "breakdown"):
                repaired = instant(floor.now + news.length)
                self.erp.insert("breakdowns (machine_id, ends_at)", [(news.machine.key, repaired)])
        elif not isinstance(news, Order):
            with self.run(floor, "morning"):
                self.database.rows("SELECT dfjsp_reschedule('periodic')")
        elif news.urgent and self.lists:
            with self.run(floor, "rush"):
                self.erp.add(news)
        else:
            self.unseen.append(news)

    def catch_up(self, floor: Floor) -> None:
        self.erp.report(floor.now)
        while self.unseen:
            self.erp.add(self.unseen.pop(0))

    @contextmanager
    def run(self, floor: Floor, kind: str) -> Iterator[None]:
        """Brings the tables up to date for whatever starts a run, and then takes the new lists."""
        self.catch_up(floor)
        old = read_lists(self.database)
        yield
        new = read_lists(self.database)
        self.tally(kind, *reshuffled(old, new, DAY))
        self.lists = {m: [self.erp.open[key] for _, key in entries] for m, entries in new.items()}
        self.begins = dict(
            self.database.rows("""
                SELECT operation_id,
                       extract(epoch FROM coalesce(proposed_setup_start, proposed_start))::float8
                FROM dfjsp.operations WHERE actual_machine_id IS NULL AND proposed_start IS NOT NULL
                """)
        )
        self.fittings = {
            self.erp.open[key]: (fitter, start)
            for key, fitter, start in self.database.rows("""
                SELECT operation_id, proposed_fitter_id, extract(epoch FROM proposed_fitting_start)
                FROM dfjsp.operations
                WHERE actual_end IS NULL AND proposed_fitter_id IS NOT NULL""")
        }

    def machining(self, floor: Floor, machine: Machine) -> Operation | None:
        ready = {o.key: o for o in floor.startable_on(machine)}
        if not ready or machine.kind == "subcontractor":
            return next(iter(ready.values()), None)
        listed = [o.key for o in self.lists.get(machine.key, []) if o.machine is None]
        offered = listed[:1] if self.way == "head" else listed
        if self.way == "ask" and self.lists:
            self.erp.report(floor.now)
            query = "SELECT operation_id FROM dfjsp_next(%s) ORDER BY position"
            offered = [key for (key,) in self.database.rows(query, machine.key)]
        taken = next((ready[key] for key in offered if key in ready), None)
        if taken:  # its last answer counts, for the setter may go to another machine
            self.off_the_list[taken, machine.key] = taken.key not in listed
        return taken

    def turn(self, floor: Floor, machine: Machine, operation: Operation) -> tuple[float, ...]:
        return (self.begins[operation.key],)

    def fitting(self, floor: Floor, fitter: Machine) -> Operation | None:
        work = [o for o in self.fittings if o.end is None] if self.way == "head" else floor.to_fit
        head = min(
            (o for o in work if (o.order.fitter or self.planned(o)[0]) == fitter.key),
            key=lambda o: self.planned(o)[1],
            default=None,
        )
        return head if head in floor.to_fit else None

    def planned(self, operation: Operation) -> tuple[str, float]:
        return self.fittings.get(operation, ("", 0))
