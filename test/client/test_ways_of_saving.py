"""The same six rows, saved and typed in many ways, give the same shop."""

import csv
import io
import unicodedata
from datetime import date, datetime, time, timedelta
from pathlib import Path

import pytest

NAMES = "order_id job_id job_name due_at quantity urgent step machine_id duration"
ROWS = [
    ["M-17", "0042", "Gehäuse", "2027-03-15", "1200", "yes", "10", "cnc-1", "4.5"],
    ["M-17", "0042", "Gehäuse", "2027-03-15", "1200", "yes", "10", "cnc-2", "4.5"],
    ["M-17", "0042", "Gehäuse", "2027-03-15", "1200", "yes", "20", "edm", "1.5"],
    ["M-17", "cavity", "Düse, groß", "2027-04-11 17:00", "4", "no", "10", "cnc-1", "26"],
    ["M-17", "cavity", "Düse, groß", "2027-04-11 17:00", "4", "no", "20", "edm", "0.25"],
    ["M-18", "slide", "Schieber", "2027-03-05", "25", "no", "10", "cnc-2", "2"],
]
SHOP = [
    "M-17 | 0042 | Gehäuse | 2027-03-16 00:00:00+00 | 1200 | true | 10 | cnc-1 | 04:30:00",
    "M-17 | 0042 | Gehäuse | 2027-03-16 00:00:00+00 | 1200 | true | 10 | cnc-2 | 04:30:00",
    "M-17 | 0042 | Gehäuse | 2027-03-16 00:00:00+00 | 1200 | true | 20 | edm | 01:30:00",
    "M-17 | cavity | Düse, groß | 2027-04-11 17:00:00+00 | 4 | false | 10 | cnc-1 | 26:00:00",
    "M-17 | cavity | Düse, groß | 2027-04-11 17:00:00+00 | 4 | false | 20 | edm | 00:15:00",
    "M-18 | slide | Schieber | 2027-03-06 00:00:00+00 | 25 | false | 10 | cnc-2 | 02:00:00",
]
HEADER = NAMES.split()
ORDER, JOB, NAME, DUE, QUANTITY, URGENT, STEP, MACHINE, DURATION = range(9)


def changed(column, change, rows=ROWS):
    return [[change(cell) if c == column else cell for c, cell in enumerate(row)] for row in rows]


def dated(pattern, clock=" %H:%M"):
    def write(text):
        return datetime.fromisoformat(text).strftime(pattern + (clock if ":" in text else ""))

    return [HEADER, *changed(DUE, write)]


def headed(names, rows=ROWS):
    return [names.split(";"), *rows]


def first_rows_only(last_column, by):
    return [
        ["" if c <= last_column and r and row[by(c)] == ROWS[r - 1][by(c)] else cell
         for c, cell in enumerate(row)]
        for r, row in enumerate(ROWS)
    ]  # fmt: skip


def as_text(table, separator=",", **dialect):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, **{"lineterminator": "\n"} | dialect).writerows(table)
    return text.getvalue()


def lengths(*texts):
    return [HEADER, *([*row[:DURATION], text] for row, text in zip(ROWS, texts, strict=True))]


CLEAN = [HEADER, *ROWS]
MINUTES = changed(DURATION, lambda hours: f"{float(hours) * 60:g}")
COMMAS = [HEADER, *changed(DURATION, lambda hours: hours.replace(".", ","))]
ALL_BUT_THE_LAST = ";".join(HEADER[:-1])
TOTAL = ["Total", "", "", "", "", "", "", "", "38.75"]

TYPED = {
    "clean": CLEAN,
    "title": [["Open orders, week 9"], ["Machine:", "all"], [], *CLEAN],
    "blank rows": [HEADER, [], *ROWS[:2], [""] * 9, [" "], *ROWS[2:], [], []],
    "total": [*CLEAN, TOTAL],
    "total without a label": [*CLEAN, ["", *TOTAL[1:]]],
    "subtotals": [*CLEAN[:4], ["", "0042 Total", *TOTAL[2:]], *ROWS[3:], ["合计", *TOTAL[1:]]],
    "footer": [*CLEAN, [], ["Printed on 1 March 2027"]],
    "header on each page": [*CLEAN[:4], HEADER, *ROWS[3:]],
    "reversed columns": [row[::-1] for row in CLEAN],
    "extra columns": [[*HEADER, "Weight (kg)", "Remark"], *([*row, "12", "x"] for row in ROWS)],
    "indented": [[], *(["", *row] for row in CLEAN)],
    "spaces": [[f" {cell}\xa0" for cell in row] for row in CLEAN],
    "decomposed accents": [HEADER, [unicodedata.normalize("NFD", c) for c in ROWS[0]], *ROWS[1:]],
    "decimal commas": COMMAS,
    "thousands": [HEADER, *changed(QUANTITY, lambda n: f"{int(n):,}")],
    "thousands points": [HEADER, *changed(QUANTITY, lambda n: n.replace("12", "1.2"), COMMAS[1:])],
    "pieces": [HEADER, *changed(QUANTITY, lambda n: f"{n} pcs")],
    "step 10.0": [HEADER, *changed(STEP, lambda step: step + ".0")],
    "step 0010": [HEADER, *changed(STEP, lambda step: "00" + step)],
    "full-width digits": [HEADER, *changed(STEP, lambda step: step.replace("0", "０"))],
    "x": [HEADER, *changed(URGENT, {"yes": "X", "no": ""}.get)],
    "ja": [HEADER, *changed(URGENT, {"yes": "Ja", "no": "NEIN"}.get)],
    "是": [HEADER, *changed(URGENT, {"yes": "是", "no": "否"}.get)],
    "day first": dated("%d.%m.%Y"),
    "month first": dated("%-m/%-d/%Y", " %-I:%M %p"),
    "year first": dated("%Y/%m/%d"),
    "compact dates": dated("%Y%m%d"),
    "month names": dated("%a, %d %b %Y"),
    "American month names": dated("%B %d, %Y"),
    "Chinese dates": dated("%Y年%-m月%-d日"),
    "offsets": dated("%Y-%m-%d", "T19:00:00+02:00"),
    "units in cells": lengths("4h30", "4.5 Std.", "90 min", "1 day 2 hours", "15分钟", "2 h"),
    "clock lengths": lengths("4:30", "04:30:00", "1h 30m", "26:00", "PT15M", "2:00 h"),
    "English": headed("Order No.;JOB;Part name;Due Date;Qty;Rush;Op #;Machine;Run time"),
    "German": headed("Auftrag;Teil;Benennung;Liefertermin;Menge;Eilig;Arbeitsgang;Maschine;Dauer"),
    "Chinese": headed("订单号;工单号;零件名称;交期;数量;加急;工序;设备;工时（分钟）", MINUTES),
    "unit in brackets": headed(f"{ALL_BUT_THE_LAST};Duration (min)", MINUTES),
    "unit at the end": headed(f"{ALL_BUT_THE_LAST};duration_minutes", MINUTES),
    "unit alone": headed(f"{ALL_BUT_THE_LAST};Minutes", MINUTES),
    "row of units": [HEADER, [""] * 4 + ["pcs", "", "", "", "[min]"], *MINUTES],
    "column of units": [[*HEADER, "Unit"], [*MINUTES[0], "MIN"], *([*r, "H"] for r in ROWS[1:])],
    "job written once": [HEADER, *first_rows_only(URGENT, lambda _: JOB)],
    "order written once": [HEADER, *first_rows_only(URGENT, lambda column: min(column, JOB))],
    "job on a row of its own": [
        *(HEADER, ROWS[0][:STEP], *([""] * STEP + row[STEP:] for row in ROWS[:3])),
        *ROWS[3:],
    ],
    "list of machines": [HEADER, [*ROWS[0][:MACHINE], "cnc-1, cnc-2", "4.5"], *ROWS[2:]],
    "machines with a slash": [HEADER, [*ROWS[0][:MACHINE], "cnc-1/cnc-2", "4.5"], *ROWS[2:]],
    "a row twice": [*CLEAN, ROWS[-1]],
}

TEXT = as_text(CLEAN)
SAVED = {
    "semicolons": as_text(COMMAS, ";").encode(),
    "semicolons under a title with commas": as_text([["a, b, c, d"], *COMMAS], ";").encode(),
    "tabs": as_text(CLEAN, "\t").encode(),
    "bars": as_text(CLEAN, "|").encode(),
    "sep= line": b"sep=~\r\n" + as_text(CLEAN, "~").encode(),
    "all quoted": as_text(CLEAN, quoting=csv.QUOTE_ALL).encode(),
    "space after the comma": TEXT.replace(",", ", ").replace(",  ", ", ").encode(),
    "separator at the end": TEXT.replace("\n", ",\n").encode(),
    "Windows line ends": TEXT.replace("\n", "\r\n").encode() + b"\x1a",
    "old Mac line ends": TEXT.replace("\n", "\r").encode(),
    "no last line end": TEXT.rstrip().encode(),
    "guarded key": TEXT.replace("0042", '="0042"').encode(),
    "GBK": as_text(TYPED["Chinese"]).encode("gb18030"),
    **{name: TEXT.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    **{name: TEXT.encode(name) for name in ("cp1252", "cp850")},
}


def as_values(rows=ROWS):
    """As a spreadsheet holds them."""
    for column in (QUANTITY, STEP, DURATION):
        rows = changed(column, float, rows)
    rows = changed(URGENT, lambda text: text == "yes", rows)
    return changed(DUE, lambda t: (datetime if ":" in t else date).fromisoformat(t), rows)


def in_format(column, code):
    def change(sheet):
        for row in range(2, 8):
            sheet.cell(row, column + 1).number_format = code

    return change


def merged(sheet):
    for cells in ("A2:A6", "B2:B4", "C2:C4", "D2:D4", "G2:G3", "I2:I3", "B5:B6", "D5:D6"):
        sheet.merge_cells(cells)


def old_mac(sheet):
    sheet.parent.epoch = datetime(1904, 1, 1)


def as_serial(day):
    moment = day if isinstance(day, datetime) else datetime.combine(day, time())
    return (moment - datetime(1899, 12, 30)) / timedelta(days=1)


CELLS = {
    "values": (as_values(), None),
    "merged": (as_values(), merged),
    "1904": (as_values(), old_mac),
    "serial numbers": (changed(DUE, as_serial, as_values()), None),
    "elapsed times": (changed(DURATION, lambda h: timedelta(hours=h), as_values()), None),
    "clock times": (changed(DURATION, lambda h: h / 24, as_values()), in_format(DURATION, "h:mm")),
    "unit in the format": (as_values(MINUTES), in_format(DURATION, '0 "min"')),
    "zeros in the format": (
        changed(JOB, lambda job: 42 if job == "0042" else job, as_values()),
        in_format(JOB, "0000"),
    ),
}


@pytest.mark.parametrize("way", TYPED)
def test_typed(shop, way):
    for file in (shop.text(as_text(TYPED[way])), shop.workbook(TYPED[way])):
        with shop.connection.transaction(force_rollback=True):
            shop.load(file)
            assert shop.shown(NAMES) == SHOP


@pytest.mark.parametrize("way", SAVED)
def test_saved_as_text(shop, way):
    shop.load(SAVED[way])
    assert shop.shown(NAMES) == SHOP


@pytest.mark.parametrize("way", CELLS)
def test_cells_of_a_workbook(shop, way):
    rows, change = CELLS[way]
    shop.load(shop.workbook([HEADER, *rows], change=change))
    assert shop.shown(NAMES) == SHOP


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods", "csv"])
def test_saved_by_libreoffice(shop, ending):
    shop.load(Path(__file__).with_name("samples") / f"book.{ending}")
    assert shop.shown(NAMES) == SHOP


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods", "csv"])
def test_an_error_is_not_an_empty_cell(shop, ending):
    message = shop.refusal(Path(__file__).with_name("samples") / f"error.{ending}")
    assert 'row 2, column E ("Due"): "#N/A" is a spreadsheet\'s error' in message


def test_the_content_decides_the_format(shop):
    shop.load(shop.text(as_text(CLEAN, "\t"), "erp.xls"), shop.workbook(CLEAN, "renamed.csv"))
    assert shop.shown(NAMES) == SHOP


def test_it_says_how_it_read(shop):
    told = shop.load(as_text(TYPED["extra columns"] + [TOTAL]).encode("cp1252"))
    assert '"duration" -> duration, in hours' in told
    assert 'Ignored: "Weight (kg)", "Remark".' in told
    assert "remarks: row 8." in told
    assert "'Gehäuse'. If that is wrong, give --encoding." in told
