"""The plan as a workbook, as CSV, or as the report's page."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from itertools import groupby
from typing import IO, Any

import psycopg
from psycopg.abc import Buffer
from psycopg.adapt import Loader

from dfjsp.database import Connection, plain_message, report_page, use_time_zone
from dfjsp.files.zipped import MARK_OF_AN_EXPORT
from dfjsp.progress import Progress
from dfjsp.writing.workbook import INSTANT, LENGTH, NUMBER, SHARE, SOON, Heading, Workbook

Listing = dict[str, Heading]  # by the SQL that gives each column

# Row by row, each sheet holds a file open, and macOS allows 256.
MOST_OPEN_SHEETS = 200

# Years of finished work would bury the plan.
_RECENT = "(j.status <> 'finished' OR j.planned_end > dfjsp_now() - interval '30 days')"

# An apostrophe there keeps a spreadsheet from running a text. In much of Europe it parts a CSV
# file's cells at semicolons, so a cell can begin in the middle of ours.
_BEFORE_A_FORMULA = re.compile(r'(?:^|[;\t\r\n])(?=[\s"]{0,100}[-=+@])|^(?=[\t\r])')

_PLAN: Listing = {
    "p.order_id": Heading("Order", 12),
    "p.job_id": Heading("Job", 16),
    "p.job_name": Heading("Job name", 20),
    "p.step": Heading("Step", 6, NUMBER),
    "p.operation_id": Heading("Operation", 19),
    "p.operation_name": Heading("Operation name", 18),
    "p.machine_id": Heading("Machine", 13),
    "coalesce(p.actual_start, p.proposed_start)": Heading("Start", 21, INSTANT),
    "coalesce(p.actual_end, p.proposed_end)": Heading("End", 21, INSTANT),
    "p.duration": Heading("Machining (h:mm)", 11, LENGTH),
    "p.to_make": Heading("Pieces", 8, NUMBER),
    "p.pieces_left": Heading("Pieces left", 8, NUMBER),
    "p.status": Heading("Status", 11),
    "p.priority": Heading("Class", 9),
    "p.fitter_id": Heading("Fitter", 10),
    "p.due_at": Heading("Due", 21, INSTANT),
}
_JOBS: Listing = {
    "j.order_id": Heading("Order", 12),
    "j.job_id": Heading("Job", 16),
    "j.job_name": Heading("Job name", 20),
    "j.quantity": Heading("Quantity", 9, NUMBER),
    "j.status": Heading("Status", 11),
    "j.due_at": Heading("Due", 21, INSTANT),
    "j.planned_end": Heading("Planned end", 21, INSTANT),
    "j.late": Heading("Late", 6),
    "CASE WHEN j.late THEN j.lateness END": Heading("Late by (h:mm)", 9, LENGTH),
    "f.on_time_chance": Heading("Chance to be on time", 11, SHARE),
    "f.likely_end": Heading("Likely end", 21, INSTANT),
    "f.safe_end": Heading("Safe end (holds 9 times in 10)", 21, INSTANT),
    "f.note": Heading("Note on the forecast", 50),
}
_WARNINGS: Listing = {
    "subject": Heading("About", 24),
    "message": Heading("Warning", 100, wraps=True),
    "code": Heading("Code", 20),
}
_WORK_LIST: Listing = {
    "position": Heading("No.", 4, NUMBER),
    "setup_start": Heading("Setup from", 17, SOON),
    "starts_at": Heading("Start", 17, SOON),
    "ends_at": Heading("End", 17, SOON),
    "order_id": Heading("Order", 10, wraps=True),
    "operation_id": Heading("Operation", 16, wraps=True),
    "concat_ws(': ', job_name, operation_name)": Heading("What", 24, wraps=True),
    "pieces_left": Heading("Pieces left", 8, NUMBER),
    "due_at": Heading("Due", 17, SOON),
    "concat_ws(', ', nullif(activity, 'machining'), nullif(status, 'scheduled'),"
    " nullif(priority, 'normal'))": Heading("Note", 10, wraps=True),
    "NULL": Heading("Done", 6),
}


class _WallClock(Loader):
    """An instant as the shop's clocks show it. An ERP's "never" can be past Python's last year."""

    def load(self, data: Buffer) -> datetime:
        text = bytes(data).decode()
        if text.endswith("BC"):
            return datetime.min
        return datetime.fromisoformat(text[:19]) if text[4] == "-" else datetime(9999, 12, 31)


@contextmanager
def _one_moment(connection: Connection, zone: str | None) -> Iterator[str]:
    """So that all sheets show the same plan. Yields the zone of its times."""
    with connection.transaction():
        connection.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        yield use_time_zone(connection, zone)


def _query(connection: Connection, query: str) -> psycopg.Cursor[tuple[Any, ...]]:
    cursor = connection.cursor()
    cursor.adapters.register_loader("timestamptz", _WallClock)
    return cursor.execute(query)


def _jobs(connection: Connection) -> tuple[list[tuple[Any, ...]], list[tuple[str, str, str]]]:
    """With a warning in place of the forecast, if the shop is past its limits."""
    query = f"""SELECT {", ".join(_JOBS)} FROM dfjsp.job_status j LEFT JOIN {{}} f USING (job_id)
                WHERE {_RECENT}
                ORDER BY j.status IN ('finished', 'cancelled'), j.due_at, j.job_id"""
    try:
        with connection.transaction():
            return _query(connection, query.format("dfjsp_forecast()")).fetchall(), []
    except (
        psycopg.errors.ProgramLimitExceeded,
        psycopg.errors.ConfigurationLimitExceeded,
    ) as error:
        rows = _query(connection, query.format("(SELECT * FROM dfjsp_forecast() LIMIT 0)"))
        return rows.fetchall(), [("forecast", plain_message(error), "no_forecast")]


def export_workbook(
    connection: Connection, target: IO[bytes], zone: str | None, progress: Progress
) -> None:
    with _one_moment(connection, zone) as zone:
        progress.begin("Reading the plan")
        ((now,),) = _query(connection, "SELECT dfjsp_now()")
        plan = _query(
            connection,
            f"""SELECT {", ".join(_PLAN)}
                FROM dfjsp.planning_screen p JOIN dfjsp.job_status j USING (job_id)
                WHERE {_RECENT}
                ORDER BY coalesce(p.actual_start, p.proposed_start), p.job_id, p.step""",
        )
        queues = _query(
            connection,
            f"SELECT machine_id, machine_name, {', '.join(_WORK_LIST)} FROM dfjsp.machine_queue"
            " ORDER BY machine_id, position",
        )
        lists = [(key, [row[2:] for row in rows]) for key, rows in groupby(queues, lambda r: r[:2])]
        warnings = _query(
            connection, f"SELECT {', '.join(_WARNINGS)} FROM dfjsp.warnings ORDER BY 1, 2"
        ).fetchall()
        progress.begin("Forecasting")
        jobs, without_forecast = _jobs(connection)

    progress.begin("Writing the workbook")
    workbook = Workbook(target, row_by_row=len(lists) < MOST_OPEN_SHEETS)
    workbook.book.set_custom_property(MARK_OF_AN_EXPORT, f"{now} {zone}")
    sheet = workbook.add_list("Plan", list(_PLAN.values()), plan)
    sheet.autofilter(0, 0, plan.rowcount, len(_PLAN) - 1)
    sheet = workbook.add_list("Jobs", list(_JOBS.values()), jobs)
    sheet.autofilter(0, 0, len(jobs), len(_JOBS) - 1)
    sheet.print_area(0, 0, len(jobs), list(_JOBS).index("f.note") - 1)
    chance = list(_JOBS).index("f.on_time_chance")
    red_to_white = {"type": "2_color_scale", "min_color": "#F4A09A", "max_color": "#FFFFFF"}
    scale = {"min_type": "num", "min_value": 0, "max_type": "num", "max_value": 1}
    sheet.conditional_format(1, chance, max(len(jobs), 1), chance, red_to_white | scale)
    workbook.add_list("Warnings", list(_WARNINGS.values()), warnings + without_forecast)
    for (machine, name), rows in lists:
        titles = [
            machine if name in (None, machine) else f"{machine} {name}",
            f"Work list of {now:%Y-%m-%d %H:%M}. Times are in {zone}.",
        ]
        workbook.add_list(machine, list(_WORK_LIST.values()), rows, titles)
    workbook.close()


def _csv_cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return _BEFORE_A_FORMULA.sub(r"\g<0>'", value) if isinstance(value, str) else value


def export_csv(
    connection: Connection, target: IO[bytes], zone: str | None, progress: Progress
) -> None:
    progress.begin("Reading the plan")
    with _one_moment(connection, zone):
        plan = _query(
            connection, "SELECT * FROM dfjsp.planning_screen ORDER BY proposed_start, job_id, step"
        )
    # Without the byte-order mark, Excel would not read it as UTF-8.
    text = io.TextIOWrapper(target, "utf-8-sig", newline="")
    writer = csv.writer(text)
    writer.writerow(column.name for column in plan.description or [])
    writer.writerows(map(_csv_cell, row) for row in plan)
    text.detach()


def export_report(
    connection: Connection, target: IO[bytes], zone: str | None, progress: Progress
) -> None:
    progress.begin("Drawing the report")
    with _one_moment(connection, zone):
        target.write(report_page(connection).encode())


EXPORTS = {".xlsx": export_workbook, ".csv": export_csv, ".html": export_report}
