"""The template and the export."""

import csv
import io
import zipfile
from datetime import date, datetime, timedelta

import openpyxl

from dfjsp.writing.template import write_template

TRICKY = [
    "=1+1",
    "+A1",
    "-2",
    "@SUM(A1)",
    "a;=1+1",
    "<r><t>x</t></r>",
    "'; DROP TABLE x; --",
    "a/b?",
]


def rows_of(sheet, first=1):
    header, *rows = sheet.iter_rows(min_row=first, values_only=True)
    return [dict(zip(header, row, strict=True)) for row in rows]


def planned_template(shop):
    with open(shop.folder / "shop.xlsx", "wb") as file:
        write_template(file, date(2027, 3, 1), "Europe/Berlin")
    told = shop.load(shop.folder / "shop.xlsx")
    shop.sql("SELECT dfjsp_reschedule('initial')")
    return told


def test_the_template_loads_whole_and_plans(shop):
    told = planned_template(shop)
    assert "Ignored" not in told
    assert "without a calendar" not in told
    assert shop.shown("status", "dfjsp.planning_screen") == ["scheduled"]
    assert shop.sql("SELECT * FROM dfjsp_check()") == []
    for table in ("shifts", "calendar_exceptions", "setups", "skills", "needs", "bookings"):
        assert shop.column(f"SELECT count(*) > 0 FROM dfjsp.{table}") == [True]

    book = openpyxl.load_workbook(shop.folder / "shop.xlsx")
    explained = {row["Column"] for row in rows_of(book["Read me"], 3) if row["What it means"]}
    assert {cell.value for sheet in book.worksheets[1:] for cell in sheet[1]} <= explained


def test_the_template_does_not_replace_a_planners_work(shop):
    mine = shop.text("mine", "orders.xlsx")
    assert "is there already" in shop.run("template", mine).stderr
    assert mine.read_text() == "mine"


def test_a_viewer_exports_real_dates_in_the_shops_zone(shop):
    planned_template(shop)
    shop.sql("UPDATE dfjsp.jobs SET due_at = '2027-03-01 09:00+00' WHERE job_id = '0044'")
    shop.sql("UPDATE dfjsp.jobs SET due_at = '9999-12-31 23:59+00' WHERE job_id = '0042'")
    shop.sql("INSERT INTO dfjsp.breakdowns (machine_id) VALUES ('bench')")
    shop.sql(f"CREATE ROLE {shop.name} LOGIN; SELECT dfjsp_grant('{shop.name}', 'viewer')")
    done = shop.run("export", "plan.xlsx", "-U", shop.name)
    assert (done.returncode, done.stderr) == (0, "")

    book = openpyxl.load_workbook(shop.folder / "plan.xlsx")
    assert {row["Operation"]: row["Start"] for row in rows_of(book["Plan"])} == dict(
        shop.sql(
            "SELECT operation_id, proposed_start AT TIME ZONE 'Europe/Berlin' FROM dfjsp.operations"
        )
    )
    jobs = {row["Job"]: row for row in rows_of(book["Jobs"])}
    assert jobs["0041"]["Due"] == datetime(2027, 3, 11)
    assert jobs["0041"]["Planned end"] <= jobs["0041"]["Safe end (holds 9 times in 10)"]
    assert 0.5 < jobs["0041"]["Chance to be on time"] <= 1
    assert jobs["0044"]["Status"] == "blocked"
    assert "0044/20" in [row["About"] for row in rows_of(book["Warnings"])]

    queues = shop.sql(
        "SELECT machine_id, array_agg(operation_id ORDER BY position) "
        "FROM dfjsp.machine_queue GROUP BY 1"
    )
    lists = {s.title: [row["Operation"] for row in rows_of(s, 3)] for s in book.worksheets[3:]}
    assert lists == dict(queues)
    assert book["saw"].print_title_rows == "$1:$3"
    assert "it is an exported plan" in shop.refusal(shop.folder / "plan.xlsx")


def test_csv_has_the_columns_of_the_planning_screen(shop):
    planned_template(shop)
    shop.run("export", "plan.csv", check=True)
    with open(shop.folder / "plan.csv", encoding="utf-8-sig") as file:
        rows = {row["operation_id"]: row for row in csv.DictReader(file)}
    screen = shop.connection.execute("SELECT * FROM dfjsp.planning_screen")
    assert list(rows["0041/40"]) == [column.name for column in screen.description]
    assert len(rows) == screen.rowcount
    assert (rows["0041/40"]["duration"], rows["0041/40"]["due_at"]) == (
        "48:00:00",
        "2027-03-11 00:00:00",
    )


def test_text_stays_text(shop):
    for number, text in enumerate([*TRICKY, "x" * 40, "X" * 40, "plan"]):
        shop.sql(
            "INSERT INTO dfjsp.routing (job_id, job_name, step, machine_id, duration)"
            " VALUES (%s, %s, 10, %s, 1.5)",
            *(f"j{number}", text, text),
        )
    shop.sql("SELECT dfjsp_reschedule('initial')")
    shop.run("export", "plan.xlsx", check=True)
    book = openpyxl.load_workbook(shop.folder / "plan.xlsx")
    assert {row["Job name"] for row in rows_of(book["Plan"])} >= set(TRICKY)
    assert {sheet["A1"].value for sheet in book.worksheets[3:]} == set(
        shop.column("SELECT machine_id FROM dfjsp.machines")
    )
    assert rows_of(book["Plan"])[0]["Machining (h:mm)"] == timedelta(minutes=90)
    with zipfile.ZipFile(shop.folder / "plan.xlsx") as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())

    shop.run("export", "plan.csv", check=True)
    text = (shop.folder / "plan.csv").read_text("utf-8-sig")
    assert ",'=1+1," in text
    for separator in ",;":
        cells = [cell for row in csv.reader(io.StringIO(text), delimiter=separator) for cell in row]
        assert [cell for cell in cells if cell.startswith(tuple("=+-@"))] == []
