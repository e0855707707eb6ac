"""The tables that a sheet can go to, and how each of their columns is read."""

from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import Enum, auto
from functools import cached_property

from dfjsp.reading import vocabulary as say


class Kind(Enum):
    KEY = auto()
    KEYS = auto()  # a cell may list several, and the row then stands for each
    TEXT = auto()
    WORD = auto()
    WORDS = auto()  # an array
    FLAG = auto()
    NUMBER = auto()
    WHOLE = auto()
    LENGTH = auto()
    START = auto()
    END = auto()  # a day without a time lasts to its midnight
    TIME_OF_DAY = auto()
    WEEKDAYS = auto()
    ZONE = auto()


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    kind: Kind
    names: str = ""
    # Names that mean this column only if no other header does, best first.
    weak_names: str = ""
    refers_to: str | None = None
    words: dict[str, str] | None = None
    bounds: tuple[Decimal, Decimal] | None = None
    # For a column of the key that may be left empty.
    default: str | bool | None = None
    # The table and the column that hold its value, if those are others.
    home: tuple[str, str] | None = None


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    key: tuple[str, ...]
    # Each row needs one column of each of these.
    required: list[tuple[str, ...]]
    columns: list[Column] = field(repr=False)

    @cached_property
    def by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}


def _table(name: str, key: str, required: str, *columns: Column) -> Table:
    choices = [tuple(choice.split("|")) for choice in required.split()]
    return Table(name, tuple(key.split()), choices, list(columns))


def _between(low: str, high: str) -> tuple[Decimal, Decimal]:
    return Decimal(low), Decimal(high)


PIECES = _between("0.000001", "1000000000")
COUNTS = _between("0", "1000000000")
AMOUNTS = _between("0.000001", "1000000")
WEIGHTS = _between("0", "1000000")

NAME = Column("name", Kind.TEXT, say.NAME)
CALENDAR = Column("calendar_id", Kind.KEY, say.CALENDAR, refers_to="calendars")
MACHINE = Column("machine_id", Kind.KEYS, say.MACHINE, say.WORKPLACE, refers_to="machines")
RESOURCE = Column("resource_id", Kind.KEYS, say.RESOURCE, say.NAME, refers_to="resources")
OPERATION = Column("operation_id", Kind.KEY, say.OPERATION, refers_to="operations")
FITTER = Column("fitter_id", Kind.KEY, say.FITTER, refers_to="machines")
STARTS_AT = Column("starts_at", Kind.START, say.START)
ENDS_AT = Column("ends_at", Kind.END, say.END)
REASON = Column("reason", Kind.TEXT, say.REASON)
STEP = Column("step", Kind.WHOLE, say.STEP, f"{say.OPERATION}, {say.POSITION}")
DURATION = Column("duration", Kind.LENGTH, say.DURATION, say.TIME)
GOOD = Column("good", Kind.NUMBER, say.GOOD, bounds=COUNTS)
SCRAP = Column("scrap", Kind.NUMBER, say.SCRAP, bounds=COUNTS)

OF_A_JOB = [
    Column("order_id", Kind.KEY, say.SALES_ORDER, say.ORDER),
    Column("category", Kind.TEXT, say.CATEGORY),
    Column("release_at", Kind.START, say.RELEASE, say.START_DATE),
    Column("due_at", Kind.END, say.DUE, say.END_DATE),
    Column("urgent", Kind.FLAG, say.URGENT),
    Column("on_hold", Kind.FLAG, say.ON_HOLD),
    Column("quantity", Kind.NUMBER, say.QUANTITY, say.OTHER_QUANTITY, bounds=PIECES),
    Column("weight", Kind.NUMBER, say.WEIGHT, bounds=WEIGHTS),
    Column("part_of", Kind.KEY, say.PART_OF, refers_to="jobs"),
    Column("part_of_step", Kind.WHOLE),
    Column("cancelled", Kind.FLAG, say.CANCELLED),
]
OF_AN_OPERATION = [
    Column("fitting", Kind.LENGTH, say.FITTING),
    Column("transfer", Kind.LENGTH, say.TRANSFER),
    Column("family", Kind.KEY, say.FAMILY),
    Column("send_ahead", Kind.NUMBER, say.SEND_AHEAD, bounds=PIECES),
    Column("may_pause", Kind.FLAG, say.MAY_PAUSE),
]
OF_A_CHOICE = [
    DURATION,
    Column("per_piece", Kind.LENGTH, say.PER_PIECE),
    Column("setup", Kind.LENGTH, say.SETUP),
]
JOB = Column("job_id", Kind.KEY, say.JOB, f"{say.PART}, {say.ORDER}, job name, {say.JOB_NAME}")


def _at_home(table: str, column: Column, name_there: str | None = None) -> Column:
    return replace(column, home=(table, name_there or column.name))


ROUTING = _table(
    *("routing", "job_id step machine_id work_center", "job_id step machine_id|work_center"),
    _at_home("jobs", JOB),
    STEP,
    replace(MACHINE, weak_names=f"{say.WORKPLACE}, {say.MACHINE_NAME}", refers_to=None),
    Column("work_center", Kind.KEYS, say.WORK_CENTER, say.WORKPLACE),
    *OF_A_CHOICE,
    *(_at_home("jobs", column) for column in OF_A_JOB),
    _at_home("jobs", Column("job_name", Kind.TEXT, "", f"{say.JOB_NAME}, {say.PART}"), "name"),
    _at_home("jobs", replace(FITTER, refers_to=None)),
    _at_home("orders", Column("order_name", Kind.TEXT, "Auftragsname, 订单名称"), "name"),
    _at_home("orders", Column("order_fitter_id", Kind.KEY, "order fitter"), "fitter_id"),
    *(_at_home("operations", column) for column in OF_AN_OPERATION),
    _at_home("operations", Column("operation_id", Kind.KEY)),
    _at_home(
        "operations",
        Column("operation_name", Kind.TEXT, say.OPERATION_NAME, f"{say.OPERATION}, {say.NAME}"),
        "name",
    ),
    _at_home("operations", Column("operation_urgent", Kind.FLAG), "urgent"),
    _at_home(
        "operations",
        Column("operation_release_at", Kind.START, say.OPERATION_RELEASE),
        "release_at",
    ),
    _at_home("machines", Column("machine_name", Kind.TEXT, "", say.MACHINE_NAME), "name"),
)

_WEIGHTS = "tardiness makespan instability due_deviation reshuffling risk"

# In the order in which they are stored: each names only those before it. Breakdowns and absences
# start a run, so they come when the rest is there.
_TABLES = [
    _table(
        *("calendars", "calendar_id", "calendar_id"),
        replace(CALENDAR, weak_names=f"id, {say.NAME}", refers_to=None),
        Column("time_zone", Kind.ZONE, say.TIME_ZONE),
    ),
    _table(
        *("shifts", "calendar_id weekday starts ends", "calendar_id weekday starts ends"),
        replace(CALENDAR, kind=Kind.KEYS, weak_names=say.SHIFT, refers_to=None),
        Column("weekday", Kind.WEEKDAYS, say.WEEKDAY),
        Column("starts", Kind.TIME_OF_DAY, say.START),
        Column("ends", Kind.TIME_OF_DAY, say.END),
    ),
    _table(
        *("machines", "machine_id", "machine_id"),
        replace(MACHINE, kind=Kind.KEY, weak_names=f"id, {say.WORKPLACE}, name", refers_to=None),
        Column("name", Kind.TEXT, say.MACHINE_NAME, say.NAME),
        Column("kind", Kind.WORD, say.KIND, words=say.MACHINE_KINDS),
        Column("work_center", Kind.KEY, say.WORK_CENTER, f"group, {say.WORKPLACE}"),
        replace(CALENDAR, weak_names=say.SHIFT),
    ),
    _table(
        *("calendar_exceptions", "calendar_id starts_at working", "starts_at"),
        replace(CALENDAR, kind=Kind.KEYS),
        STARTS_AT,
        ENDS_AT,
        Column("working", Kind.FLAG, say.WORKING, default=False),
    ),
    _table(
        *("resources", "resource_id", "resource_id"),
        replace(RESOURCE, kind=Kind.KEY, weak_names=f"id, {say.NAME}", refers_to=None),
        Column("name", Kind.TEXT, "", say.NAME),
        Column("kind", Kind.WORD, say.KIND, words=say.RESOURCE_KINDS),
        Column("capacity", Kind.NUMBER, say.CAPACITY, bounds=AMOUNTS),
        replace(CALENDAR, weak_names=say.SHIFT),
        Column("skill", Kind.KEYS, say.SKILL, home=("skills", "skill")),
    ),
    _table(
        *("skills", "resource_id skill", "resource_id skill"),
        RESOURCE,
        Column("skill", Kind.KEYS, say.SKILL),
    ),
    _table(
        *("settings", "", ""),
        Column("objectives", Kind.WORDS),
        *(Column(name, Kind.KEY) for name in ("selection", "on_event")),
        *(Column(f"{name}_weight", Kind.NUMBER, bounds=WEIGHTS) for name in _WEIGHTS.split()),
        *(Column(name, Kind.FLAG) for name in ("keep_starts", "just_in_time", "auto_apply")),
        *(Column(name, Kind.WHOLE) for name in ("max_plans", "window_operations", "keep_runs")),
        Column("max_delayed", Kind.WHOLE),
        *(Column(name, Kind.LENGTH) for name in ("period", "horizon", "freeze_time")),
        *(Column(name, Kind.LENGTH) for name in ("delay_tolerance", "max_repair_wait")),
    ),
    ROUTING,
    _table(
        *("orders", "order_id", "order_id"),
        Column("order_id", Kind.KEY, f"{say.ORDER}, {say.SALES_ORDER}", "id"),
        replace(NAME, names=f"order name, {say.NAME}"),
        FITTER,
    ),
    _table(
        *("jobs", "job_id", "job_id"),
        replace(JOB, weak_names=f"id, {JOB.weak_names}"),
        *OF_A_JOB,
        Column("name", Kind.TEXT, "", f"job name, {say.JOB_NAME}, {say.NAME}, {say.PART}"),
        FITTER,
    ),
    _table(
        *("operations", "operation_id", "operation_id"),
        Column("operation_id", Kind.KEY, "", f"id, {say.OPERATION}"),
        replace(JOB, weak_names="", refers_to="jobs"),
        STEP,
        replace(NAME, names=f"operation name, {say.OPERATION_NAME}, {say.NAME}"),
        *OF_AN_OPERATION,
        Column("urgent", Kind.FLAG, say.URGENT),
        Column("release_at", Kind.START, f"{say.RELEASE}, {say.OPERATION_RELEASE}"),
        Column("rework_of", Kind.KEY, refers_to="operations"),
        Column("pinned_machine_id", Kind.KEY, refers_to="machines"),
        Column("actual_machine_id", Kind.KEY, refers_to="machines"),
        *(Column(name, Kind.START) for name in ("pinned_start", "actual_setup_start")),
        Column("actual_start", Kind.START),
        *(Column(name, Kind.END) for name in ("actual_machine_end", "actual_end")),
        Column("expected_machine_end", Kind.END),
        Column("operator", Kind.KEY),
        GOOD,
        SCRAP,
    ),
    _table(
        *("operation_machines", "operation_id machine_id", "operation_id machine_id"),
        OPERATION,
        MACHINE,
        *OF_A_CHOICE,
    ),
    _table(
        *("precedences", "before_id after_id", "before_id after_id"),
        Column("before_id", Kind.KEY, "before, predecessor, Vorgänger", refers_to="operations"),
        Column("after_id", Kind.KEY, "after, successor, Nachfolger", refers_to="operations"),
        Column("lag", Kind.LENGTH, "wait"),
    ),
    _table(
        *("setups", "machine_id from_family to_family", "machine_id to_family duration"),
        MACHINE,
        Column("from_family", Kind.KEY, say.FROM_FAMILY),
        Column("to_family", Kind.KEY, say.TO_FAMILY, say.FAMILY),
        replace(DURATION, names=f"Dauer, 时长, setup, {say.SETUP}"),
    ),
    _table(
        *("needs", "skill operation_id machine_id during", "skill machine_id|operation_id"),
        Column("skill", Kind.KEYS, say.SKILL, say.RESOURCE),
        OPERATION,
        replace(MACHINE, weak_names=""),
        Column("during", Kind.WORD, say.DURING, words=say.PHASES, default="both"),
        Column("amount", Kind.NUMBER, say.AMOUNT, bounds=AMOUNTS),
    ),
    _table(
        *("reports", "operation_id kind at", "operation_id kind at"),
        OPERATION,
        Column("kind", Kind.KEY, say.KIND),
        Column("at", Kind.START, "time, when, Zeitpunkt, 时间"),
        replace(MACHINE, kind=Kind.KEY),
        Column("operator", Kind.KEY),
        GOOD,
        SCRAP,
        REASON,
        Column("expected_machine_end", Kind.END),
    ),
    _table("breakdowns", "machine_id starts_at", "machine_id", MACHINE, STARTS_AT, ENDS_AT, REASON),
    _table(
        "absences", "resource_id starts_at", "resource_id", RESOURCE, STARTS_AT, ENDS_AT, REASON
    ),
]
TABLES = {table.name: table for table in _TABLES}
