"""The floor follows dfjsp, and notes what the forecast says of each new order."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from database import Database
from floor.follow import Following
from floor.model import DAY, ORIGIN, Order, Shop
from floor.simulation import Floor, News
from instances import InvalidPlan

SAFE = 0.9
CONFIDENCES = (0.5, 0.6, 0.7, 0.8, SAFE, 0.95)

# The shop has filled up and has a history by the first, and is still full for the last orders.
FIRST_DAY = 20
LAST_DAYS = 15


def seconds(column: str) -> str:
    return f"extract(epoch FROM {column} - timestamptz '{ORIGIN.isoformat()}')::bigint"


class Noting(Following):
    """Keeps a note on each order, and the time that each call of the forecast took."""

    def __init__(self, database: Database, shop: Shop, way: str) -> None:
        super().__init__(database, shop, way)
        self.shop = shop
        self.notes: dict[Order, dict[str, Any]] = {}
        self.call_seconds: list[float] = []

    def is_judged(self, at: int) -> bool:
        return FIRST_DAY <= at / DAY <= self.shop.days - LAST_DAYS

    def ask(
        self, orders: list[Order], job: str | None, confidence: float
    ) -> list[tuple[int, int, float]]:
        """The likely end, the safe end and the chance of each order."""
        began = time.perf_counter()
        rows = self.database.rows(
            f"""SELECT job_id, {seconds("likely_end")}, {seconds("safe_end")}, on_time_chance
                FROM dfjsp_forecast(%s, %s) WHERE safe_end IS NOT NULL""",
            job,
            confidence,
        )
        self.call_seconds.append(time.perf_counter() - began)
        answers = {key: (likely, safe, chance) for key, likely, safe, chance in rows}
        try:
            return [answers[order.operations[-1].job] for order in orders]
        except KeyError as key:
            raise InvalidPlan(f"job {key} has no forecast") from key

    def outcome(self) -> list[dict[str, Any]]:
        return [note | {"due": order.due, "end": order.end} for order, note in self.notes.items()]


class Forecasting(Noting):
    """Every order's first planned end is noted, since the simple way learns from them all."""

    occasions = 0

    @contextmanager
    def run(self, floor: Floor, kind: str) -> Iterator[None]:
        with super().run(floor, kind):
            yield
        ends = dict(
            self.database.rows(f"""
                SELECT operation_id, {seconds("proposed_end")} FROM dfjsp.operations
                WHERE actual_end IS NULL AND proposed_end IS NOT NULL""")
        )
        new = [o for o in self.shop.orders if o not in self.notes and o.operations[-1].key in ends]
        for order in new:
            self.notes[order] = {"at": floor.now, "planned": ends[order.operations[-1].key]}
        if new and self.is_judged(floor.now):
            self.note_forecasts(new)

    def note_forecasts(self, orders: list[Order]) -> None:
        """Each confidence takes a call, so only every second occasion has them all."""
        for order, (likely, safe, chance) in zip(orders, self.ask(orders, None, SAFE), strict=True):
            self.notes[order] |= {"likely": likely, "safe": safe, "chance": chance}
        self.occasions += 1
        if self.occasions % 2:
            for confidence in CONFIDENCES:
                if confidence in (0.5, SAFE):
                    ends = [
                        self.notes[o]["safe" if confidence == SAFE else "likely"] for o in orders
                    ]
                else:
                    ends = [safe for _, safe, _ in self.ask(orders, None, confidence)]
                for order, end in zip(orders, ends, strict=True):
                    self.notes[order].setdefault("curve", []).append(end)


class Quoting(Noting):
    """One in `every` of the ordinary orders is due when the forecast says, as it arrives."""

    def __init__(self, database: Database, shop: Shop, way: str, every: int) -> None:
        super().__init__(database, shop, way)
        ordinary = [o for o in shop.orders if not o.urgent and o.known_at >= FIRST_DAY * DAY]
        self.quoted = set(ordinary[::every])

    def notice(self, floor: Floor, news: News) -> None:
        if isinstance(news, Order) and news in self.quoted:
            self.quote(floor, news)
        else:
            super().notice(floor, news)

    def quote(self, floor: Floor, order: Order) -> None:
        self.catch_up(floor)
        self.erp.add(order, on_hold=True)
        [(_, order.due, _)] = self.ask([order], order.operations[-1].job, SAFE)
        self.erp.release(order)
        if self.is_judged(floor.now):
            self.notes[order] = {"at": floor.now}
