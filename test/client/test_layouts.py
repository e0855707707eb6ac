"""Headers, rows and sheets as ERPs and hand-made workbooks have them."""

import pytest
from shop import HEADER

BOOK = [["Job", "Step", "Machine", "Hours"], ["a", 10, "saw", 1]]


@pytest.mark.parametrize(
    "book",
    [
        "Auftrag;Vorgang;Arbeitsplatz;Rüstzeit;Einheit;Dauer;Einheit\na;10;m;30;MIN;1,5;H\n",
        "Job,Op,Machine,Setup,Run time,Setup unit,Run time unit\na,10,m,0.5,90,h,min\n",
        "Job,Op,Machine,Qty,Unit,Setup,Duration\na,10,m,5,m,0.5,1.5\n",
        "Job,Op,Machine,Time (min),\n,,,Setup,Run\na,10,m,30,90\n",
        ",,,Time (min),\nJob,Op,Machine,Setup,Run\na,10,m,30,90\n",
        "Job,Op,Machine,Time,\n,,,Setup (min),Run (min)\na,10,m,30,90\n",
        "All times in minutes\nJob,Op,Machine,Setup,Run\na,10,m,30,90\n",
        "生产计划,,,,单位：分钟\n工单,工序,设备,准备时间,加工时间\na,10,m,30,90\n",
        "Week 12\nJob,Op,Machine,Week,Day,Setup,Hours\na,10,m,12,3,0.5,1.5\n",
        "Prod. Order No.,Op,Work centre(s),Setup min,Machine hours\na,10,m,30,1.5\n",
    ],
)
def test_where_the_unit_stands(shop, book):
    shop.load(book)
    assert shop.shown("job_id machine_id setup duration") == ["a | m | 00:30:00 | 01:30:00"]


def test_a_length_that_is_not_plain_is_refused(shop):
    assert "means duration, and so" in shop.refusal("Job,Op,Machine,Hours,Minutes\na,10,m,1,30\n")
    book = "Job,Op,Unit,UoM,Duration,Machine\na,10,h,min,1,m\n"
    assert "several columns of units" in shop.refusal(book)
    assert "no unit of time" in shop.refusal("Job,Op,Machine,Dauer,Zeiteinheit\na,10,m,5,AW\n")


def test_a_decimal_comma_that_spills_into_an_empty_column(shop):
    header = HEADER.strip() + ",note\n"
    assert '"1" may go on in the next cell' in shop.refusal(header + "a,10,m,1,5,\nb,10,m,2,\n")
    shop.load(header + "a,10,m,1,5,\nb,10,m,2,7,\n")
    assert shop.shown("duration") == ["01:00:00", "02:00:00"]


@pytest.mark.parametrize(
    "end",
    [
        "*,,,3\n",
        "a,Subtotal,,3\n",
        ",,,3\nPage 1 of 1\n",
        "合计,,,3\n制表人：,,审核：,\n",
    ],
)
def test_what_follows_the_rows(shop, end):
    assert "Passed over" in shop.load(HEADER + "a,10,m,1\na,20,m,2\n" + end)
    assert shop.shown("job_id step") == ["a | 10", "a | 20"]


def test_a_job_of_several_words_on_a_row_of_its_own(shop):
    shop.load(HEADER + "bush,,,\n,10,m,1\npump housing left,,,\n,10,n,2\n")
    assert shop.shown("job_id machine_id") == ["bush | m", "pump housing left | n"]


@pytest.mark.parametrize("due", ["15. März 2027", "5. März 2027", "2027年3月5日 星期五"])
def test_a_day_is_not_a_weekday(shop, due):
    shop.load(f"Job,Op,Machine,Hours,Eckendtermin\na,10,m,1,{due}\n")
    assert shop.shown("due_at") == [f"2027-03-{'16' if '15' in due else '06'} 00:00:00+00"]


def test_a_databases_ways_to_write_nothing(shop):
    header = "Order,Job,Op,Machine,Hours,Due\n"
    shop.load(header + "NULL,a,10,m,1,NULL\nNULL,b,10,m,1,00.00.0000\n")
    assert shop.shown("order_id due_at") == ["- | -"]
    assert "is too long ago" in shop.refusal(header + "M,c,10,m,1,1900-01-01\n")


def test_a_start_date_for_each_step_is_not_the_jobs_release(shop):
    told = shop.load("Job,Op,Machine,Hours,Start date\na,10,m,1,2027-03-02\na,20,m,1,2027-03-03\n")
    assert 'Ignored: "Start date"' in told


def test_a_series_of_machines_in_one_cell(shop):
    shop.load(HEADER + "a,10,M1/M2,1\nb,10,M3 M4,1\nc,10,saw 2,1\nd,10,10/20,1\n")
    assert shop.shown("machine_id") == ["10/20", "M1", "M2", "M3", "M4", "saw 2"]


def test_overtime_is_no_holiday_and_a_calendar_may_list_shifts(shop):
    shifts = [["Calendar", "Day", "From", "To"], ["c", "Mon", "6:00", "14:00"]]
    overtime = [["From", "To"], ["2027-03-06 08:00", "2027-03-06 12:00"]]
    shop.load(shop.workbook({"Calendar": shifts, "Overtime": overtime}))
    assert shop.shown("weekday starts", "dfjsp.shifts") == ["1 | 06:00:00"]
    assert shop.shown("working", "dfjsp.calendar_exceptions") == ["true"]


def test_a_setup_from_any_family(shop):
    setups = [["Machine", "From", "To", "Minutes"], ["saw", "*", "x", 5], ["saw", "Any", "y", 5]]
    shop.load(shop.workbook({"Book": BOOK, "Setups": setups}))
    assert shop.shown("from_family to_family", "dfjsp.setups") == ["- | x", "- | y"]


def test_orders_on_one_sheet_and_their_steps_on_another(shop):
    orders = [["Order", "Due", "Qty"], ["a", "2027-03-05", 3]]
    shop.load(shop.workbook({"Orders": orders, "Operations": [["Order", *BOOK[0][1:]], BOOK[1]]}))
    assert shop.shown("job_id due_at quantity") == ["a | 2027-03-06 00:00:00+00 | 3"]


def test_an_order_book_under_the_name_of_another_table(shop):
    shop.load(shop.workbook(BOOK, "reports.xlsx"))
    assert shop.shown("job_id") == ["a"]


def test_a_changed_file_is_told_what_stays(shop):
    header = "Job,Op,Machine,Hours,Rush\n"
    first = header + "a,10,m,1,x\na,20,m,1,\n"
    shop.load(first)
    assert "till" not in shop.load(first)
    told = shop.load(header + "a,10,n,1,\n")
    assert 'still stored: "a" step 10 on "m", "a" step 20 on "m".' in told
    assert 'Still urgent, as an empty cell keeps it: "a"' in told


def test_orders_that_turn_into_jobs(shop):
    book = "Order,Part,Op,Machine,Hours\n1,bush,10,m,1\n"
    shop.load(book)
    assert 'the names of stored orders: "1"' in shop.load(book + "2,bush,10,m,1\n")


def test_an_order_on_a_row_of_its_own(shop):
    shop.load("Order,Job,Op,Machine,Hours\nM1,,,,\n,a,10,m,1\n,b,10,m,1\nM2,,,,\n,c,10,m,1\n")
    assert shop.shown("order_id job_id") == ["M1 | a", "M1 | b", "M2 | c"]
    assert 'in no order: "e"' in shop.load("Order,Job,Op,Machine,Hours\nM,d,1,m,1\n,e,1,m,1\n")


def test_ditto_marks_and_a_last_row_with_a_gap(shop):
    message = shop.refusal(HEADER + "a,10,m,1\n〃,20,m,1\nrepair: b,10,,1\n")
    assert "is a ditto mark" in message
    assert 'row 4, column C ("machine_id"): is empty' in message


def test_an_absence_on_one_date(shop):
    absences = [["Person", "Date"], ["setter", "2027-03-05"]]
    shop.load(shop.workbook({"People": [["Name"], ["setter"]], "Leave": absences}))
    assert shop.shown("ends_at", "dfjsp.absences") == ["2027-03-06 00:00:00+00"]


def test_hours_beside_minutes_are_pointed_out(shop):
    told = shop.load("Job,Op,Machine,Setup,Run (min)\na,10,m,15,30\n")
    assert 'column D ("Setup") names no unit' in told
