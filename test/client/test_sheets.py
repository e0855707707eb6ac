"""Sheets for the other tables, and sending them again."""

from datetime import date, time

from shop import HEADER

WHOLE_SHOP = {
    "Notes": [["Ask the workshop about the machine"], ["before Friday"]],
    "needs": [["Machine", "Skill", "During"], ["m1, m2", "setting", "setup"], ["m1", "die"]],
    "Plan for March": [
        ["Job", "Step", "Work centre", "Machine", "Hours", "Family", "Urgent", "Part of"],
        ["a", 10, "cnc", None, 2, "steel", "x", "b"],
        ["a", 20, None, "new", 1],
        ["b", 10, None, "cnc", 3],
    ],
    "Maschinen": [
        ["Maschine", "Maschinengruppe", "Kalender", "Art"],
        ["m1", "cnc", "days"],
        ["m2", "cnc", "days", "Maschine"],
        ["f", None, "days", "Werkzeugmacher"],
    ],
    "Shifts": [
        ["Calendar", "Days", "From", "To"],
        ["days", "Mo–Mi", time(6), "2:30 pm"],
        ["days", "Sun-Mon", 22, 0.25],
        ["days", 6, "8.30", "24:00"],
    ],
    "Holidays": [
        ["From", "To", "Overtime"],
        [date(2027, 3, 26), date(2027, 3, 29)],
        ["2027-05-01"],
        ["2027-03-04 06:00", "2027-03-04 12:00", "yes"],
    ],
    "setups": [["machine", "from", "to", "minutes"], ["m1", None, "steel", 20]],
    "People": [["Name", "Type", "Skills"], ["setter", None, "setting; turning"], ["die", "tool"]],
    "absences": [["person", "from", "to", "reason"], ["setter", None, "2027-03-02", "course"]],
    "breakdowns": [["machine", "from"], ["m2", "2027-03-01 07:00"]],
    "jobs": [["job", "order", "due", "fitter"], ["a", "M", "2027-03-09", "f"]],
    "orders": [["order", "name"], ["N", "Spares"]],
    "operations": [["operation_id", "job", "step", "may pause"], ["last", "b", 20, "no"]],
    "operation_machines": [["operation_id", "machine", "per piece (s)"], ["last", "m1", 90]],
    "precedences": [["before", "after", "lag"], ["a/10", "last", "30 min"]],
    "reports": [
        ["operation_id", "kind", "at", "machine"],
        ["a/10", "start", "2027-03-01 07:30", "m1"],
    ],
    "settings": [["freeze time (h)", "objectives"], [4, "makespan, tardiness"]],
}


def test_each_sheet_goes_to_its_table(shop):
    told = shop.load(shop.workbook(WHOLE_SHOP))
    assert 'sheet "Notes": passed over' in told
    assert "without a calendar: new." in told
    assert shop.shown("operation_id machine_id duration per_piece") == [
        *("a/10 | m1 | 02:00:00 | 00:00:00", "a/10 | m2 | 02:00:00 | 00:00:00"),
        "a/20 | new | 01:00:00 | 00:00:00",
        *("b/10 | m1 | 03:00:00 | 00:00:00", "b/10 | m2 | 03:00:00 | 00:00:00"),
        "last | m1 | 00:00:00 | 00:01:30",
    ]
    assert shop.shown("weekday starts ends", "dfjsp.shifts") == [
        *("1 | 06:00:00 | 14:30:00", "1 | 22:00:00 | 06:00:00", "2 | 06:00:00 | 14:30:00"),
        *("3 | 06:00:00 | 14:30:00", "6 | 08:30:00 | 24:00:00", "7 | 22:00:00 | 06:00:00"),
    ]
    assert shop.shown("starts_at ends_at working", "dfjsp.calendar_exceptions") == [
        "2027-03-04 06:00:00+00 | 2027-03-04 12:00:00+00 | true",
        "2027-03-26 00:00:00+00 | 2027-03-30 00:00:00+00 | false",
        "2027-05-01 00:00:00+00 | 2027-05-02 00:00:00+00 | false",
    ]
    assert shop.shown("machine_id skill during", "dfjsp.needs") == [
        *("m1 | die | both", "m1 | setting | setup", "m2 | setting | setup")
    ]
    for columns, table, rows in [
        ("resource_id skill", "skills", ["setter | setting", "setter | turning"]),
        ("from_family to_family duration", "setups", ["- | steel | 00:20:00"]),
        ("starts_at ends_at", "absences", ["2027-03-01 08:00:00+00 | 2027-03-03 00:00:00+00"]),
        ("job_id order_id fitter_id part_of", "jobs", ["a | M | f | b", "b | - | - | -"]),
        ("order_id name", "orders", ["M | -", "N | Spares"]),
        ("lag", "precedences", ["00:30:00"]),
        ("actual_machine_id may_pause", "operations", ["- | false", "- | true", "m1 | true"]),
        ("freeze_time objectives", "settings", ["04:00:00 | {makespan,tardiness}"]),
    ]:
        assert shop.shown(columns, f"dfjsp.{table}") == rows


def test_sending_again_writes_nothing_and_starts_no_run(shop):
    book = shop.workbook(WHOLE_SHOP)
    shop.load(book)
    shop.sql("SELECT dfjsp_reschedule('initial')")
    before = shop.row_versions()
    shop.sql("SET dfjsp.now = '2027-03-01 09:00+00'")
    shop.load(book)
    assert shop.row_versions() == before


def test_a_dry_run_tells_and_stores_nothing(shop):
    before = shop.row_versions()
    assert "shifts: 6 new" in shop.load(shop.workbook(WHOLE_SHOP), dry_run=True)
    assert shop.row_versions() == before


def test_new_hours_replace_those_of_the_day_and_an_empty_cell_keeps(shop):
    shop.load(shop.workbook(WHOLE_SHOP))
    told = shop.load(
        shop.text("calendar,weekday,from,to\ndays,1,7:00,15:00\n", "shifts.csv"),
        shop.text("machine,name,calendar\nm1,Mill,\n", "dfjsp.machines (1).csv"),
    )
    assert "shifts: 1 new, 2 removed" in told
    assert shop.shown("weekday starts", "dfjsp.shifts WHERE weekday < 3") == [
        *("1 | 07:00:00", "2 | 06:00:00")
    ]
    assert shop.shown("name calendar_id", "dfjsp.machines WHERE name > ''") == ["Mill | days"]


def test_an_order_book_may_be_called_orders(shop):
    shop.load(shop.text(HEADER + "a,10,m,1\n", "orders.csv"))
    shop.load(shop.workbook({"Jobs": [HEADER.strip().split(","), ["b", 10, "m", 1]]}))
    assert shop.shown("job_id") == ["a", "b"]


def test_stored_work_needs_no_time_again(shop):
    shop.load(HEADER + "a,10,m,1\n")
    shop.load("job,step,machine,due\na,10,m,9999-12-31\n")
    assert shop.shown("duration due_at") == ["01:00:00 | 9999-12-31 23:59:59+00"]


def test_work_centres_alone_are_machines_only_in_a_shop_without_any(shop):
    book = "Job,Step,Work Center,Hours\na,10,saw,1\n"
    assert "a work centre of one machine" in shop.load(book)
    assert shop.shown("machine_id work_center") == ["saw | saw"]
    shop.load(book)
    assert '"sow" has no machine' in shop.refusal(book.replace("saw", "sow"))


def test_two_sheets_may_not_disagree(shop):
    jobs = shop.text("job,qty\na,5\n", "jobs.csv")
    message = shop.refusal("job,step,machine,hours,qty\na,10,m,1,4\n", jobs)
    assert '"5" differs from "4" in row 2 of book.csv, for job_id "a"' in message


def test_a_hidden_order_book_is_passed_over(shop):
    def hide(sheet):
        sheet.sheet_state = "hidden"

    header = HEADER.strip().split(",")
    sheets = {"Last year": [header, ["old", 10, "m", 1]], "Now": [header, ["new", 10, "m", 1]]}
    assert "because it is hidden" in shop.load(shop.workbook(sheets, change=hide))
    assert shop.shown("job_id") == ["new"]
