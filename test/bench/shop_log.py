"""A real shop's log of reports, and what follows from it alone. Times are seconds since 1970.

Dafna Levy, Production Analysis with Process Mining Technology, 4TU.ResearchData, 2014,
doi:10.4121/uuid:68726926-5ac5-4fab-b873-ee76ea412399. A row is one person's time on one work order
at one resource, with the pieces made. An operation is one order on one machine.
"""

import csv
from collections import defaultdict
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from working_time import Span

SOURCE = "doi:10.4121/uuid:68726926-5ac5-4fab-b873-ee76ea412399"


@dataclass(frozen=True, order=True)
class Row:
    start: int
    end: int
    good: int
    scrap: int


@dataclass(frozen=True)
class Count:
    at: int
    good: int
    scrap: int


@dataclass(frozen=True)
class Operation:
    order: str
    step: int
    machine: str
    quantity: int
    stretches: list[Span]
    counts: list[Count]

    @property
    def key(self) -> str:
        return f"{self.order}/{self.step}"

    @property
    def start(self) -> int:
        return self.stretches[0][0]

    @property
    def end(self) -> int:
        return self.stretches[-1][1]

    @property
    def work(self) -> int:
        return self.work_after(self.start)

    def work_after(self, instant: int) -> int:
        return sum(end - max(start, instant) for start, end in self.stretches if end > instant)

    def is_open(self, instant: int) -> bool:
        return self.start <= instant < self.end

    def count_at(self, instant: int) -> Count:
        """Before the first count, nothing had been made at the start."""
        earlier = [count for count in self.counts if count.at <= instant]
        return earlier[-1] if earlier else Count(self.start, 0, 0)


def stretches(rows: list[Row]) -> list[Span]:
    """Rows that overlap or abut are one stretch: two people at a machine, or a change of shift."""
    spans: list[Span] = []
    for row in sorted(rows):
        if spans and row.start <= spans[-1][1]:
            spans[-1] = (spans[-1][0], max(spans[-1][1], row.end))
        else:
            spans.append((row.start, row.end))
    return spans


def running_totals(rows: list[Row]) -> list[Count]:
    counts, good, scrap = [], 0, 0
    for row in sorted(rows, key=lambda row: row.end):
        good, scrap = good + row.good, scrap + row.scrap
        counts.append(Count(row.end, good, scrap))
    return counts


def instant(text: str) -> int:
    """The log names no time zone."""
    return int(datetime.strptime(text, "%Y/%m/%d %H:%M:%S.%f").replace(tzinfo=UTC).timestamp())


def read(path: Path) -> dict[str, list[Operation]]:
    """Each work order's route. The log has none, so the steps are in the order that they began."""
    orders: dict[str, dict[str, list[Row]]] = defaultdict(lambda: defaultdict(list))
    quantities = {}
    with path.open(newline="", encoding="utf-8-sig") as file:
        for line in csv.DictReader(file):
            if line["Resource"].startswith("Machine"):
                times = instant(line["Start"]), instant(line["Complete"])
                row = Row(*times, int(line["Qty Completed"]), int(line["Qty Rejected"]))
                orders[line["CaseID"]][line["Resource"]].append(row)
                quantities[line["CaseID"]] = int(line["Work Order  Qty"])
    return {
        order: [
            Operation(order, 10 * n, machine, quantities[order], stretches(r), running_totals(r))
            for n, (machine, r) in enumerate(sorted(rows.items(), key=lambda m: min(m[1])), 1)
        ]
        for order, rows in orders.items()
    }


def work_left_by_counts(route: list[Operation], operation: Operation, now: int) -> float:
    """What the manual's rule makes of the counts so far, if every piece takes the same time."""
    quantity = operation.quantity
    earlier = [other.count_at(now) for other in route if other.step < operation.step]
    lost = sum(min(count.scrap, max(quantity - count.good, 0)) for count in earlier)
    count = operation.count_at(now)
    pieces = quantity - lost - count.good - count.scrap
    worked_since = operation.work_after(count.at) - operation.work_after(now)
    return max(0, operation.work * pieces / quantity - worked_since)
