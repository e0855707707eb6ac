"""Has LibreOffice work out two small workbooks, and save each in four formats, in this folder."""

import subprocess
from datetime import date, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

import openpyxl


def order_book():
    book = openpyxl.Workbook()
    sheet = book.active
    for row in [
        ["Open orders"],
        [],
        ["Order", "Job", "Part name", "Due Date", "Qty", "Urgent", "Step", "Machine", "Duration"],
        ["M-17", 42, "Gehäuse", date(2027, 3, 15), "=12*100", True, 10, "cnc-1", "=9/2"],
        [None, None, None, None, None, None, None, "cnc-2"],
        [None, None, None, None, None, None, "=G4+10", "edm", timedelta(minutes=90)],
        [None, "cavity", "Düse, groß", datetime(2027, 4, 11, 17), 4, "no", 10, "cnc-1"],
        [None, None, None, None, None, None, 20, "edm", 15],
        ["M-18", "slide", "Schieber", "=D4-10", 25, '=IF(E9>99,"x","")', 10, "cnc-2", 2],
        ["Total", None, None, None, "=SUM(E4:E9)"],
    ]:
        sheet.append(row)
    sheet["I7"] = timedelta(hours=26)
    for cell, code in {"B4": "0000", "I8": '0" min"', "D9": "dd.mm.yyyy"}.items():
        sheet[cell].number_format = code
    sheet["D4"].number_format = "dd.mm.yyyy"
    for cells in ("A1:I1", "A4:A8", "B4:B6", "D4:D6", "B7:B8"):
        sheet.merge_cells(cells)
    # A CSV file cannot show that a step is merged, so that one is written out.
    sheet["G5"], sheet["I5"] = 10, "=I4"
    return book


def with_an_error():
    book = openpyxl.Workbook()
    book.active.append(["Job", "Step", "Machine", "Hours", "Due"])
    book.active.append(["core", 10, "cnc", 2, '=VLOOKUP("none",A1:B1,2,FALSE)'])
    return book


with TemporaryDirectory() as folder:
    order_book().save(f"{folder}/book.xlsx")
    with_an_error().save(f"{folder}/error.xlsx")
    for target in ("xlsx", "xls", "ods", "csv:Text - txt - csv (StarCalc):59,34,1"):
        command = [
            "soffice",
            "--headless",
            "--convert-to",
            target,
            "--outdir",
            Path(__file__).parent,
        ]
        subprocess.run([*command, *Path(folder).iterdir()], check=True)
