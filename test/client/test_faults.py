"""A bad file loads nothing, and its faults are listed together."""

import resource
import zipfile
from datetime import date
from pathlib import Path

import pytest
from shop import HEADER

from dfjsp.files import limits


def test_faults_of_all_sheets_and_kinds_come_in_one_message(shop):
    book = shop.workbook(
        {
            "Book": [
                ["Job", "Step", "Machine", "Work centre", "Hours", "Due", "Qty", "Part of"],
                ["a", 10, "m", None, "soon", "2027-02-30", 0],
                ["b", 10, "m", None, 1, "2027-03-05", None, "nothing"],
                ["b", 20.5, "m", None, -1, "2027-03-06"],
                [None, 10, None, "edm", 1],
                ["c", 10, "m"],
                [date(2027, 3, 4), 10, "m", None, "=1+1"],
            ],
            "Machines": [["Machine", "Calendar", "Kind"], ["m", "nights", "robot"]],
        }
    )
    heading, *faults = shop.refusal(book).splitlines()
    assert heading == "Nothing was loaded, because of 13 faults:"
    expected = [
        '"Book", row 2, column E ("Hours"): "soon" is not a length of time',
        '"Book", row 2, column F ("Due"): "2027-02-30" is not a day of the calendar',
        '"Book", row 2, column G ("Qty"): "0" is not between 0.000001 and 1,000,000,000',
        '"Book", row 3, column H ("Part of"): "nothing" is unknown',
        '"Book", row 4, column B ("Step"): "20.5" is not a whole number',
        '"Book", row 4, column E ("Hours"): "-1" is not a length of 0 to 3,650 days',
        '"Book", row 4, column F ("Due"): "2027-03-06" differs from "2027-03-05" in row 3',
        '"Book", row 5, column D ("Work centre"): "edm" has no machine',
        '"Book", row 6, column E ("Hours"): is empty, but new work needs a duration',
        '"Book", row 7, column A ("Job"): "2027-03-04" was made a date',
        '"Book", row 7, column E ("Hours"): "=..." is a formula without a result',
        '"Machines", row 2, column B ("Calendar"): "nights" is unknown',
        '"Machines", row 2, column C ("Kind"): "robot" is not one of machine, fitter',
    ]
    for fault, start in zip(faults, expected, strict=True):
        assert fault.startswith(f"  book.xlsx, sheet {start}")


def test_a_good_file_is_not_loaded_beside_a_bad_one(shop):
    message = shop.refusal(shop.text(HEADER + "a,10,m,1\n", "good.csv"), HEADER + "b,,m,1\n")
    assert 'book.csv, row 2, column B ("step"): is empty' in message


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "it is empty"),
        ("\ufeff\n,,,\n", "it is empty"),
        (HEADER, "it has no rows to load"),
        ("a,10,m,1\n", "no row has the names of columns"),
        ("job,machine,hours\na,m,1\n", "there is no column for step"),
        ("job,step,machine\na,10,m\n", "new work needs a duration or a per_piece"),
        (HEADER + "a,10,m,4,5\n", 'row 2, column E: "5" is past the last header'),
        (HEADER + 'a,10,"m,1\nb,10,m,1\nc,10,m,1\n', "row 2 opens a quote"),
        (HEADER + "a,20,m,1\n,10,n,1\n", 'row 3, column A ("job_id"): is empty'),
        (HEADER + "a,10,m,1\na,10,m,2\n", '"2" differs from "1" in row 2'),
        (HEADER + "1.23457E+11,10,m,1\n", "was cut short by the spreadsheet"),
        (HEADER + "a" * 501 + ",10,m,1\n", "is not a key of 1 to 500 bytes"),
        (HEADER + "a\0b,10,m,1\n", '"a\\x00b" has a NUL'),
        (HEADER + "a,10,m,1e999\n", "is not a length of 0 to 3,650 days"),
        ((HEADER + "äöüäöüäöü,10,m,1\n").encode() + b"\xe4,10,m,1\n", "UTF-8, but row 3 is not"),
        ("<html><table><tr><td>job", "it is a web page"),
        (b"PK\x03\x04 and then nothing", "it is a damaged workbook"),
        (b"\xd0\xcf\x11\xe0 and then nothing", "it is damaged, has a password"),
    ],
    ids=lambda value: ascii(value)[-30:],
)
def test_files_that_cannot_be_read(shop, content, cause):
    assert cause in shop.refusal(content)


def test_what_only_the_database_refuses_is_traced_to_its_row(shop):
    people = "resource,kind,calendar\nsetter,operator,days\ndie,tool,days\n"
    calendars = shop.text("calendar,time zone\ndays,UTC\n", "calendars.csv")
    message = shop.refusal(calendars, shop.text(people, "resources.csv"))
    assert "resources.csv, row 3" in message
    assert "tool_has_no_calendar" in message

    named = "job,step,operation_id,machine,hours\n"
    shop.load(named + "a,10,x,m,1\n")
    message = shop.refusal(named + "b,10,y,m,1\nb,20,x,m,1\n")
    assert "book.csv, row 3" in message
    assert 'has the id of step 10 of job "a"' in message


def test_thousands_of_faults_are_counted_not_listed(shop):
    message = shop.refusal(HEADER + "".join(f"j{n},10,m,x{n}\n" for n in range(3000)))
    assert message.splitlines()[0] == "Nothing was loaded, because of 3,000 faults:"
    assert message.splitlines()[21:] == ["  And 2,980 more like these."]


def rewritten(source, target, part, change):
    with (
        zipfile.ZipFile(source) as old,
        zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, True, 1) as new,
    ):
        for name in old.namelist():
            with new.open(name, "w") as stream:
                stream.writelines(change(old.read(name)) if name == part else [old.read(name)])
    return target


def sparse(shop):
    with open(shop.folder / "huge.csv", "wb") as file:
        file.truncate(50 * limits.FILE_BYTES)
    return file.name


def many_rows(shop):
    return shop.text(HEADER + "a,10,m,1\n" * 3 * limits.ROWS)


def long_line(shop):
    return shop.text(HEADER + "a," * 20_000_000)


def small_workbook(shop):
    return shop.workbook([HEADER.strip().split(","), ["a", 10, "m", 1]])


def with_rows(shop, source, rows):
    def change(xml):
        before, end, after = xml.partition(b"</sheetData>")
        return [before, *rows, end, after]

    return rewritten(source, shop.folder / "more.xlsx", "xl/worksheets/sheet1.xml", change)


def bomb(shop):
    return with_rows(shop, small_workbook(shop), [b" " * 1_000_000] * 401)


def many_rows_in_a_workbook(shop):
    return with_rows(shop, small_workbook(shop), [b"<row><c><v>1</v></c></row>" * 1000] * 900)


def far_cell(shop):
    row = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'
    return with_rows(shop, small_workbook(shop), [row])


def one_text_in_many_cells(shop):
    def change(xml):
        return [xml.replace(b"Open orders", b"x" * 5_000_000)]

    source = Path(__file__).with_name("samples") / "book.xlsx"
    long = rewritten(source, shop.folder / "long.xlsx", "xl/sharedStrings.xml", change)
    return with_rows(shop, long, [b'<row><c t="s"><v>0</v></c></row>' * 5000])


def repeated_rows(shop):
    def change(xml):
        return [
            xml.replace(
                b"<table:table-row ", b'<table:table-row table:number-rows-repeated="9999999" ', 1
            )
        ]

    source = Path(__file__).with_name("samples") / "book.ods"
    return rewritten(source, shop.folder / "rows.ods", "content.xml", change)


def little_memory_and_time():
    resource.setrlimit(resource.RLIMIT_AS, (700_000_000, 700_000_000))
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (sparse, "limit of 100 MB"),
        (lambda _: "/dev/zero", "limit of 100 MB"),
        (many_rows, "limit of 500,000 rows"),
        (long_line, "limit of 1,000,000 characters"),
        (bomb, "unpacks to more than the limit of 400 MB"),
        (many_rows_in_a_workbook, "limit of 500,000 rows"),
        (far_cell, "limit of 12,000,000 cells"),
        (one_text_in_many_cells, "its cells take more than the limit"),
        (repeated_rows, "limit of 12,000,000 cells"),
    ],
)
def test_past_a_limit_it_refuses_under_a_cap(shop, make, limit):
    done = shop.run("load", make(shop), preexec_fn=little_memory_and_time)
    assert done.returncode == 1
    assert limit in done.stderr


def test_a_workbook_whose_parts_lie_before_its_start(shop):
    data = shop.workbook([["job"], ["a"]]).read_bytes()
    assert "damaged" in shop.refusal(data[:-6] + (1 << 30).to_bytes(4, "little") + data[-2:])
