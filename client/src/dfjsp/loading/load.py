"""Loads files into the shop, all or nothing."""

from dataclasses import dataclass, field

from psycopg.errors import Diagnostic

from dfjsp.database import Connection, use_time_zone, value_of
from dfjsp.files import limits
from dfjsp.loading.blame import REFUSED, blame
from dfjsp.loading.checks import check
from dfjsp.loading.doubts import clock_changes, doubts
from dfjsp.loading.expand import expand
from dfjsp.loading.known import Known
from dfjsp.loading.store import Changes, store_routing, store_rows
from dfjsp.progress import Progress
from dfjsp.reading.faults import Faults
from dfjsp.reading.read import File, Options, Reading, read_file
from dfjsp.reading.tables import ROUTING, TABLES, Table
from dfjsp.refusal import Refusal, count, quoted, some_of

# Shifts bring their calendar with them, and jobs their order. An assembly that only the sheet of
# jobs has must be there before its parts.
_BRINGS = {
    "shifts": ("calendar_id", "calendars"),
    "jobs": ("order_id", "orders"),
    "routing": ("part_of", "jobs"),
}


@dataclass
class Outcome:
    """Lines for the user."""

    how_it_was_read: list[str] = field(default_factory=list)
    stored: list[str] = field(default_factory=list)
    to_check: list[str] = field(default_factory=list)


def _read(files: list[File], options: Options, progress: Progress) -> Reading:
    reading = Reading()
    for file in files:
        read_file(file, options, reading, progress)
        if sum(len(block.rows) for block in reading.blocks) > limits.ROWS:
            raise Refusal(f"The files have more than the limit of {limits.ROWS:,} rows in all.")
    return reading


def _changes_text(changes: Changes) -> str:
    told = [f"{number:,} {what}" for what, number in changes._asdict().items() if number]
    return ", ".join(told) or "no change"


def _add_what_is_only_named(known: Known, table: Table, outcome: Outcome) -> None:
    if table.name not in _BRINGS:
        return
    name, parent = _BRINGS[table.name]
    (key,) = TABLES[parent].key
    wanted = known.sent(name, table.name)
    new = sorted(wanted - known.stored(parent, key, wanted))
    if parent == "jobs":
        new = sorted(set(new) - known.sent("job_id", "routing"))
    store_rows(known.connection, TABLES[parent], [{key: value} for value in new])
    if new and parent == "calendars":
        zone = value_of(known.connection, "SHOW TimeZone")
        outcome.to_check.append(f"New calendars, in {zone}: {some_of(map(quoted, new))}.")


def _store(known: Known, table: Table, faults: Faults, progress: Progress) -> str:
    sent = [(block, row) for block in known.of(table.name) for row in block.rows]
    rows = [row.values for _, row in sent]
    try:
        with known.connection.transaction():
            if table is not ROUTING:
                progress.begin(f"Storing {table.name}")
                return _changes_text(store_rows(known.connection, table, rows))
            jobs = known.sent("job_id", "routing")
            new = len(jobs - known.stored("jobs", "job_id", jobs))
            store_routing(known.connection, rows, progress)
            return f"{count(len(rows), 'row')} of {count(len(jobs), 'job')}, {new:,} of them new"
    except REFUSED as error:
        blame(known.connection, sent, error, faults)
        faults.refuse_if_any()
        raise


def _store_all(known: Known, zone: str | None, faults: Faults, progress: Progress) -> Outcome:
    outcome = Outcome(to_check=doubts(known))

    def on_notice(notice: Diagnostic) -> None:
        text = notice.message_primary or ""
        outcome.to_check.append(f"{text[:1].upper()}{text[1:]}.")

    own_zone = value_of(known.connection, "SHOW TimeZone")
    shops_zone = use_time_zone(known.connection, zone)
    known.connection.add_notice_handler(on_notice)
    try:
        for table in TABLES.values():
            if any(block.rows for block in known.of(table.name)):
                _add_what_is_only_named(known, table, outcome)
                outcome.stored.append(f"{table.name}: {_store(known, table, faults, progress)}")
            # The load itself may bring the calendars that give the shop its zone.
            if table.name == "machines":
                use_time_zone(known.connection, own_zone)
                shops_zone = use_time_zone(known.connection, zone)
    finally:
        known.connection.remove_notice_handler(on_notice)
    outcome.how_it_was_read.append(f"Times without a zone are in {shops_zone}.")
    outcome.to_check += clock_changes(known, shops_zone)
    return outcome


def load(
    connection: Connection, files: list[File], options: Options, dry_run: bool, progress: Progress
) -> Outcome:
    reading = _read(files, options, progress)
    known = Known(connection, list(reading.blocks))
    with connection.transaction(force_rollback=dry_run):
        # Shifts and breakdowns have no unique key, so two loads at once could both add the same.
        connection.execute("SELECT pg_advisory_xact_lock(hashtext('dfjsp load'))")
        if dry_run:
            connection.execute("SET LOCAL dfjsp.on_event = 'off'")
        progress.begin("Checking")
        expand(known, reading.faults)
        check(known, reading.faults)
        reading.faults.refuse_if_any()
        outcome = _store_all(known, options.time_zone, reading.faults, progress)
        progress.begin("Finishing")

    lines = []
    for block in reading.blocks:
        lines.append(f"{block.source} -> {block.table.name}")
        lines += [f"  {note}" for note in block.notes]
    outcome.how_it_was_read[:0] = lines + reading.passed_over
    return outcome
