"""Calendars for the dispatch rules. Instants are seconds from now."""

from bisect import bisect_left, bisect_right
from datetime import datetime, time, timedelta
from itertools import accumulate
from zoneinfo import ZoneInfo

Span = tuple[int, int]
DAYS = 3650
END = DAYS * 86400


class Calendar:
    """A clock that stands still outside the given spans, which are in order and apart."""

    def __init__(self, spans: list[Span]) -> None:
        self.starts = [start for start, _ in spans]
        self.worked = [0, *accumulate(end - start for start, end in spans)]
        self.share = self.worked[-1] / END

    def work_at(self, instant: int) -> int:
        span = bisect_right(self.starts, instant) - 1
        if span < 0:
            return 0
        return min(self.worked[span] + instant - self.starts[span], self.worked[span + 1])

    def start_of(self, work: int) -> int:
        span = bisect_right(self.worked, work) - 1
        return self.starts[span] + work - self.worked[span]

    def end_of(self, work: int) -> int:
        span = max(0, bisect_left(self.worked, work) - 1)
        return self.starts[span] + work - self.worked[span]

    def left_of_span(self, instant: int) -> int:
        """0 outside the spans."""
        return self.worked[bisect_right(self.starts, instant)] - self.work_at(instant)


ROUND_THE_CLOCK = Calendar([(0, END)])


def weekly(
    now: datetime, zone: str, shifts: list[tuple[int, time, time]], holidays: list[Span]
) -> Calendar:
    """Shifts are (ISO weekday, from, to), and neither overlap nor pass midnight."""
    local = ZoneInfo(zone)
    spans = []
    for day in (now.astimezone(local).date() + timedelta(days) for days in range(DAYS)):
        for weekday, *times in sorted(shifts):
            if weekday == day.isoweekday():
                start, end = (
                    int(datetime.combine(day, at, local).timestamp() - now.timestamp())
                    for at in times
                )
                spans.append((max(0, start), end))
    for first, last in holidays:
        spans = [cut for a, b in spans for cut in ((a, min(b, first)), (max(a, last), b))]
        spans = [(start, end) for start, end in spans if start < end]
    return Calendar([(start, end) for start, end in spans if start < end])
