"""What could be read in two ways is settled by the rest of the file or an option, or refused."""

from datetime import date

import pytest
from shop import HEADER

DATED = "job_id,step,machine_id,duration,due_at\n"


def test_an_undecided_date_is_refused_once(shop):
    book = DATED + "a,10,m,1,11.04.2027\nb,10,m,1,12.04.2027\n"
    message = shop.refusal(book)
    assert 'row 2, column E ("due_at"): "11.04.2027" could have' in message
    assert message.count("--day-first or --month-first") == 1
    shop.load(book, day_first=True)
    assert shop.shown("due_at") == ["2027-04-12 00:00:00+00", "2027-04-13 00:00:00+00"]
    shop.load(book, day_first=False)
    assert shop.shown("due_at") == ["2027-11-05 00:00:00+00", "2027-12-05 00:00:00+00"]


def test_another_sheet_or_an_ignored_column_decides(shop):
    book = [DATED.strip().split(","), ["a", 10, "m", 1, "11.04.2027"]]
    shop.load(
        shop.workbook({"book": book, "breakdowns": [["machine", "from"], ["m", "25.03.2027"]]})
    )
    assert shop.shown("due_at") == ["2027-04-12 00:00:00+00"]
    told = shop.load(DATED.strip() + ",entered\na,10,m,1,11/04/2027,2/25/2027\n")
    assert shop.shown("due_at") == ["2027-11-05 00:00:00+00"]
    assert "month before the day, as 2/25/2027 shows" in told


def test_dates_that_contradict_each_other_or_the_option(shop):
    book = DATED + "a,10,m,1,13/04/2027\nb,10,m,1,04/13/2027\n"
    assert "the file has both 04/13/2027 and 13/04/2027" in shop.refusal(book)
    assert '"04/13/2027" has no month 13, under --day-first' in shop.refusal(book, day_first=True)


def test_a_year_in_two_digits_must_be_near(shop):
    year = date.today().year
    shop.load(DATED + f"a,10,m,1,15.03.{year % 100}\n")
    assert shop.shown("due_at") == [f"{year}-03-16 00:00:00+00"]
    assert "Write the year in four digits" in shop.refusal(DATED + "a,10,m,1,27/03/05\n")


def test_dates_that_a_spreadsheet_may_have_swapped(shop):
    rows = [["a", 10, "m", 1, "25/03/2027"], ["b", 10, "m", 1, date(2027, 11, 4)]]
    assert "has not swapped" in shop.load(shop.workbook([DATED.strip().split(","), *rows]))


@pytest.mark.parametrize(
    ("number", "mark", "length"),
    [("1.500", ".", "01:30:00"), ("1.500", ",", "1500:00:00"), ('"1,500"', ",", "01:30:00")],
)
def test_a_number_with_three_decimals(shop, number, mark, length):
    book = f"{HEADER}a,10,m,{number}\n"
    assert "could be 1.5 or 1500. Give --decimal-point or --decimal-comma" in shop.refusal(book)
    shop.load(book, decimal_mark=mark)
    assert shop.shown("duration") == [length]


def test_other_numbers_decide_for_the_decimal_but_not_for_months_of_work(shop):
    shop.load(HEADER + "a,10,m,1.125\na,20,m,2.5\n")
    assert shop.shown("duration") == ["01:07:30", "02:30:00"]
    assert "could be 1.5 or 1500" in shop.refusal(HEADER + 'a,10,m,"1,500"\na,20,m,2.5\n')


def test_a_third_of_an_hour_is_not_rounded_up(shop):
    shop.load(shop.workbook([HEADER.strip().split(","), ["a", 10, "m", 2 / 3]]))
    assert shop.shown("duration") == ["00:40:00"]


def test_a_clock_time_in_a_column_of_minutes(shop):
    assert "hours or minutes" in shop.refusal("job,step,machine,Time (min)\na,10,m,1:30\n")
    shop.load("job,step,machine,Cycle time (mm:ss),Setup [h]\na,10,m,1:30,1:30\n")
    assert shop.shown("per_piece setup") == ["00:01:30 | 01:30:00"]


def test_a_time_for_each_piece_by_its_header(shop):
    shop.load("job,step,machine,Run time (min/pc)\na,10,m,3\n")
    assert shop.shown("duration per_piece") == ["00:00:00 | 00:03:00"]


def test_two_headers_for_one_column_and_an_unknown_unit(shop):
    book = "job,step,machine,Dauer (AW),Deadline,Delivery\na,10,m,30,2027-03-05,2027-03-08\n"
    message = shop.refusal(book)
    assert 'column F ("Delivery"): means due_at, and so does column E ("Deadline")' in message
    assert '"Dauer (AW)" has something in its brackets' in message
    shop.text(book)
    done = shop.run(
        "load", "book.csv", "--map", "delivery=due_at", "--map", "Dauer (AW)=duration (min)"
    )
    assert 'Ignored: "Deadline"' in done.stdout
    assert shop.shown("duration due_at") == ["00:30:00 | 2027-03-09 00:00:00+00"]


def test_a_part_that_two_orders_make_is_not_the_job(shop):
    shop.load("Order,Part,Operation,Machine,Hours\n1,bush,10,m,1\n2,bush,10,m,2\n")
    assert shop.shown("order_id job_id job_name") == ["- | 1 | bush", "- | 2 | bush"]


def test_a_job_takes_nothing_from_the_job_above(shop):
    told = shop.load(
        "order,job,due,step,machine,hours\nM,a,2027-03-05,10,m,1\nM,a,,20,m,1\n,b,,10,m,1\n,,,20,m,1\n"
    )
    assert shop.shown("order_id job_id due_at") == ["- | b | -", "M | a | 2027-03-06 00:00:00+00"]
    assert '1 job without a due date: "b"' in told


def test_jobs_that_are_called_total_and_machines_with_a_slash(shop):
    shop.load(shop.text('machine\n"saw, big"\n', "machines.csv"))
    shop.load(HEADER + 'Total,10,"saw, big",1\nsum 2,10,M/1,1\n')
    assert shop.shown("job_id machine_id") == ["Total | saw, big", "sum 2 | M/1"]


def test_keys_that_look_alike_and_a_job_in_a_new_order(shop):
    shop.load("order,job,step,machine,hours\nM1,a,10,cnc-1,1\n")
    told = shop.load("order,job,step,machine,hours\nM2,a,10,CNC-1,1\n")
    assert '"CNC-1" and "cnc-1"' in told
    assert '"a" from "M1" to "M2"' in told


def test_times_are_the_shops(shop):
    book = "job,step,machine,hours,release,due\na,10,m,1,2027-03-27,2027-03-28\n"
    shop.sql("SET TimeZone = 'Asia/Tokyo'")
    shop.load(book)
    assert shop.shown("release_at due_at") == ["2027-03-27 00:00:00+09 | 2027-03-29 00:00:00+09"]

    calendars = shop.text("calendar,time zone\nc,europe/berlin\nx,UTC\ny,UTC\n", "calendars.csv")
    shop.load(book, shop.text("machine,calendar\nm,c\n", "machines.csv"), calendars)
    shop.sql("SET TimeZone = 'Europe/Berlin'")
    assert shop.shown("release_at due_at") == ["2027-03-27 00:00:00+01 | 2027-03-29 00:00:00+02"]

    shop.load(book, time_zone="UTC")
    assert shop.shown("release_at") == ["2027-03-27 01:00:00+01"]
    assert "skip or repeat 2027-03-28 02:30" in shop.load(book.replace("-28", "-28 02:30"))


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *((name, "cp1252") for name in ("Ø20", "Pièce", "a – b", "Größe")),
        *((name, "gbk") for name in ("磨床", "轴", "钻床 锯床")),
        *(("Größe", "cp850"), ("Wałek główny", "cp1250"), ("Вал", "cp1251")),
        ("선반 가공 작업 지시서 금형 부품", "cp949"),
    ],
)
def test_the_encoding_of_a_few_words(shop, name, encoding):
    shop.load(f"Job,Op,Machine,Hours\n{name},10,m,1\n".encode(encoding))
    assert shop.shown("job_id") == [name]
