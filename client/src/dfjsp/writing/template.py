"""A workbook to fill in. It holds a small shop, and loads as it is."""

from datetime import date, time, timedelta
from typing import IO, NamedTuple

from dfjsp.writing.workbook import CLOCK, DAY, NUMBER, TEXT, Heading, Workbook


class Field(NamedTuple):
    title: str
    meaning: str
    format: str = TEXT
    width: int = 14
    choices: tuple[str, ...] = ()


class Page(NamedTuple):
    name: str
    purpose: str
    fields: list[Field]
    rows: list[tuple[object, ...]]


YES_OR_NO = ("yes", "no")
_CALENDAR = "A calendar of the sheet Shifts."


def _order_book(today: date) -> Page:
    def day(days: int) -> date:
        return today + timedelta(days)

    above = (None,) * 6
    jobs = [
        ("A-101", "0041", "Drive shaft", 20, day(9), None),
        ("A-101", "0042", "Flange", 40, day(9), None),
        ("A-102", "0043", "Housing", 6, day(7), "yes"),
        ("A-103", "0044", "Bush", 120, day(14), None),
    ]
    steps = [
        (*jobs[0], 10, "Saw", "saw", None, 10, 2, None, None),
        (*above, 20, "Turn", "lathe-1, lathe-2", None, 45, 12, None, "steel"),
        (*above, 30, "Mill the keyway", None, "milling", 30, 6, None, None),
        (*above, 40, "Harden", "hardening", None, None, None, 48, None),
        (*jobs[1], 10, "Saw", "saw", None, 10, 1.5, None, None),
        (*above, 20, "Turn", "lathe-1", None, 30, 8, None, "aluminium"),
        (*above, 20, "Turn", "lathe-2", None, 30, 10, None, "aluminium"),
        (*above, 30, "Drill", None, "milling", 20, 4, None, None),
        (*jobs[2], 10, "Mill", "mill-1", None, 90, 55, None, None),
        (*above, 20, "Bore", "lathe-2", None, 40, 20, None, "aluminium"),
        (*jobs[3], 10, "Turn", "lathe-1, lathe-2", None, 30, 3.5, None, "steel"),
        (*above, 20, "Deburr", "bench", None, None, None, 2.5, None),
    ]
    fields = [
        Field("Order", "Optional. Jobs that belong together.", width=9),
        Field("Job", "Needed, on the job's first row. A number that no other job has.", width=9),
        Field("Job name", "What is made."),
        Field("Quantity", "How many pieces. Empty: 1.", NUMBER, 9),
        Field("Due date", "It is on time until that day ends. You may add a time.", DAY, 12),
        Field("Urgent", "yes: it goes before all other work.", TEXT, 8, YES_OR_NO),
        Field(
            "Step",
            "Needed. Steps run from the lowest to the highest. Repeat a step to give another"
            " machine other times.",
            NUMBER,
            6,
        ),
        Field("Operation name", "What is done.", width=17),
        Field("Machine", "The machines that can do it, with commas between them.", width=17),
        Field("Work centre", "In place of machines: any machine of this group.", width=12),
        Field("Setup (min)", "Before the first piece.", NUMBER, 9),
        Field("Per piece (min)", "For each piece. Give this, a duration, or both.", NUMBER, 9),
        Field("Duration (h)", "For the whole lot, whatever its quantity.", NUMBER, 9),
        Field("Family", "Optional. A change of family takes the time in the sheet Setups."),
    ]
    purpose = (
        "A row for each step of each job. You may add the columns Release date, On hold, Cancelled,"
        " Weight, Part of, Transfer (h) and Send ahead."
    )
    return Page("Order book", purpose, fields, list(steps))


def _pages(today: date, zone: str) -> list[Page]:
    return [
        _order_book(today),
        Page(
            "Machines",
            "A row for each machine, fitter and subcontractor.",
            [
                Field("Machine", "Needed. The name that the order book uses."),
                Field("Name", "A longer name, for the lists.", width=24),
                Field(
                    "Kind",
                    "Empty: a machine. A subcontractor takes any number of jobs at once.",
                    choices=("machine", "fitter", "subcontractor"),
                ),
                Field("Work centre", "A group of machines that can do the same work."),
                Field("Calendar", f"{_CALENDAR} Empty: it works round the clock."),
            ],
            [
                ("saw", "Band saw", None, None, "days"),
                ("lathe-1", "CNC lathe, bar feed", None, "turning", "two shifts"),
                ("lathe-2", "CNC lathe, chuck", None, "turning", "two shifts"),
                ("mill-1", "5-axis mill", None, "milling", "two shifts"),
                ("mill-2", "3-axis mill", None, "milling", "two shifts"),
                ("bench", "Deburring bench", None, None, "days"),
                ("hardening", "Hardening shop", "subcontractor", None, None),
            ],
        ),
        Page(
            "Calendars",
            "The time zone of each calendar.",
            [
                Field("Calendar", "Needed. A name of your choice."),
                Field("Time zone", "Such as Europe/Berlin or America/Chicago.", width=22),
            ],
            [("days", zone), ("two shifts", zone)],
        ),
        Page(
            "Shifts",
            "When each calendar works. For a break, end one row and start another.",
            [
                Field("Calendar", "Needed. A calendar of the sheet Calendars."),
                Field("Weekdays", "Needed. Such as Sat, or Mon-Fri, or Mon, Wed."),
                Field("From", "Needed. When work begins.", CLOCK),
                Field("To", "Needed. When it ends. A night shift ends on the next day.", CLOCK),
            ],
            [
                ("days", "Mon-Fri", time(7), time(12)),
                ("days", "Mon-Fri", time(12, 30), time(15, 30)),
                ("two shifts", "Mon-Fri", time(6), time(22)),
            ],
        ),
        Page(
            "Holidays",
            "Days off, and overtime.",
            [
                Field("Calendar", f"{_CALENDAR} Empty: all of them."),
                Field("From", "Needed. The first day. You may add a time.", DAY),
                Field("To", "The last day, or a day and time. Empty: only the first day.", DAY),
                Field("Overtime", "yes: this time is worked, not off.", choices=YES_OR_NO),
            ],
            [(None, date(today.year + 1, 1, 1), None, None)],
        ),
        Page(
            "Setups",
            "The time for a change from one family of work to another, on top of a step's setup.",
            [
                Field("Machine", "Needed. One machine, or several with commas.", width=17),
                Field("From family", "Empty: from any other."),
                Field("To family", "Needed. A family of the order book."),
                Field("Duration (min)", "Needed.", NUMBER),
            ],
            [
                ("lathe-1, lathe-2", "steel", "aluminium", 25),
                ("lathe-1, lathe-2", "aluminium", "steel", 15),
            ],
        ),
        Page(
            "People",
            "People and tools that work has to wait for. Leave out those who are never short.",
            [
                Field("Person or tool", "Needed. A name or number."),
                Field("Kind", "Empty: an operator.", choices=("operator", "tool")),
                Field("Skills", "What they can do, with commas between.", width=20),
                Field("Calendar", f"{_CALENDAR} Empty: always there. A tool has none."),
                Field("Capacity", "How many of them there are. Empty: 1.", NUMBER),
            ],
            [("setter", None, "setting", "days", None)],
        ),
        Page(
            "Needs",
            "Which machines need which people or tools.",
            [
                Field("Machine", "Needed. One machine, or several with commas.", width=30),
                Field("Skill", "Needed. A skill, a person or a tool of the sheet People."),
                Field("During", "Empty: both.", choices=("setup", "machining", "both")),
                Field("Amount", "Empty: 1. With 0.5, one person minds two machines.", NUMBER),
            ],
            [("lathe-1, lathe-2, mill-1, mill-2", "setting", "setup", None)],
        ),
        Page(
            "Absences",
            "When people or tools are away.",
            [
                Field("Person or tool", "Needed. One of the sheet People."),
                Field("From", "The first day. You may add a time.", DAY),
                Field("To", "The last day, or a day and time. Empty: until further notice.", DAY),
                Field("Reason", "Optional.", width=24),
            ],
            [],
        ),
    ]


# The rows that offer a column's choices in a drop-down list.
ROWS_WITH_CHOICES = 5000


def write_template(target: IO[bytes], today: date, zone: str) -> None:
    pages = _pages(today, zone)
    workbook = Workbook(target)
    workbook.add_list(
        "Read me",
        [Heading("Sheet", 13), Heading("Column", 17), Heading("What it means", 100, wraps=True)],
        [
            row
            for page in pages
            for row in [
                (page.name, None, page.purpose),
                *((None, field.title, field.meaning) for field in page.fields),
            ]
        ],
        titles=[
            "Your shop, for dfjsp",
            "Put your own rows in place of the example's. Only the order book is needed.",
        ],
    )
    for page in pages:
        headings = [Heading(field.title, field.width, field.format) for field in page.fields]
        sheet = workbook.add_list(page.name, headings, page.rows)
        for column, field in enumerate(page.fields):
            tip = {"validate": "any", "input_title": field.title, "input_message": field.meaning}
            sheet.data_validation(0, column, 0, column, tip)
            if field.choices:
                choices = {"validate": "list", "source": list(field.choices), "show_error": False}
                sheet.data_validation(1, column, ROWS_WITH_CHOICES, column, choices)
    workbook.close()
