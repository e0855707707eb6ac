"""What is wrong with the files of one load. It is gathered, so that it can be mended in one go."""

from collections import Counter
from dataclasses import dataclass, field

from dfjsp.refusal import Refusal, count, quoted

MOST_SHOWN = 100
MOST_SHOWN_OF_ONE_KIND = 20


class BadValue(Exception):
    """Its text goes on from the quoted value: "is not a date"."""


class Ambiguous(BadValue):
    """One option settles every such value, so only the first is shown."""


@dataclass(frozen=True)
class Fault:
    source: str  # the file, and the sheet if it has sheets
    cause: str
    row: int | None = None
    column: str | None = None
    value: str | None = None

    def __str__(self) -> str:
        row = f", row {self.row}" if self.row else ""
        column = f", {self.column}" if self.column else ""
        value = "" if self.value is None else f"{quoted(self.value)} "
        return f"{self.source}{row}{column}: {value}{self.cause}"


@dataclass
class Faults:
    shown: list[Fault] = field(default_factory=list)
    total: int = 0
    _of_kind: Counter[tuple[str, str | None, str]] = field(default_factory=Counter)

    def add(self, fault: Fault, once: bool = False) -> None:
        kind = (fault.source, None if once else fault.column, fault.cause[:12])
        self.total += 1
        self._of_kind[kind] += 1
        most = 1 if once else MOST_SHOWN_OF_ONE_KIND
        if self._of_kind[kind] <= most and len(self.shown) < MOST_SHOWN:
            self.shown.append(fault)

    def refuse_if_any(self) -> None:
        if self.total:
            raise BadFiles(self)


class BadFiles(Refusal):
    def __init__(self, faults: Faults) -> None:
        sources = list(dict.fromkeys(fault.source for fault in faults.shown))
        ordered = sorted(
            faults.shown, key=lambda f: (sources.index(f.source), f.row or 0, f.column or "")
        )
        self.lines = [str(fault).removesuffix(".") + "." for fault in ordered]
        if faults.total > len(ordered):
            self.lines.append(f"And {faults.total - len(ordered):,} more like these.")
        self.heading = f"Nothing was loaded, because of {count(faults.total, 'fault')}:"
        super().__init__("\n  ".join([self.heading, *self.lines]))
