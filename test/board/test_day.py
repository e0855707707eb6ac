"""A day in a shop, worked through the pages alone. The tables are only read."""

import io
from datetime import UTC, datetime, timedelta

import openpyxl
from pages import PHONE, PLAN, until
from selenium.webdriver import Keys

PINS = "SELECT operation_id, pinned_machine_id FROM dfjsp.operations WHERE pinned_start IS NOT NULL"


def drop(page, path):
    page.script(
        """const dataTransfer = new DataTransfer();
           dataTransfer.items.add(new File([new Uint8Array(arguments[0])], arguments[1]));
           document.body.dispatchEvent(new DragEvent('drop', {dataTransfer, bubbles: true}));""",
        list(path.read_bytes()),
        path.name,
    )


def test_a_day(page, board, empty_shop):
    shop = empty_shop
    soon = datetime.now(UTC).replace(tzinfo=None) + timedelta(hours=7)
    book = [
        ["Job", "Due", "Qty", "Step", "Machine", "Per piece (min)", "Setup (min)"],
        ["core", soon, 10, 10, "saw", 6, 10],
        [None, None, None, 20, "mill-1", 12],
        [None, None, None, 20, "mill-2", 18],
        ["plate", soon + timedelta(hours=13), 1, 10, "saw", 180],
    ]

    page.open(board.link)
    page.sees("#empty", "Drop your order book here")
    assert "token" not in page.driver.current_url
    drop(page, shop.workbook([*book, ["bush", None, 1, 10, "saw", "soon"]]))
    page.sees("dialog", 'row 6, column F ("Per piece (min)"): "soon" is not a length')
    drop(page, shop.workbook(book))
    page.sees("dialog", "Nothing is stored yet")
    page.sees("dialog", "Order book: 4 rows of 2 jobs")
    assert shop.shown("job_id") == []
    page.press("Load it")
    page.sees("#rows", "mill-2")
    assert page.script("return drawn.width") > 800
    page.press("Replan", "dialog")
    page.press("Start", "dialog")
    page.sees("#panel", "to choose from")
    assert page.button("Keep the present plan") is None
    assert shop.column("SELECT dfjsp_applied_plan()") == [None]
    page.press("Approve")
    page.sees("#messages", "is approved")
    first_plan = shop.sql(PLAN)
    assert [machine for _, machine, _ in first_plan] == ["saw", "mill-1", "saw"]

    page.drag("core/20", "saw", 0)
    page.sees("#messages", "saw cannot do core/20")
    page.drag("core/20", "mill-2", 4)
    page.sees("#panel", "Would become late: 1 job")
    assert (shop.sql(PLAN), shop.sql(PINS)) == (first_plan, [])
    assert shop.column("SELECT count(*) FROM dfjsp.runs") == [1]
    page.press("Keep it")
    page.sees("#late", "core")
    assert shop.sql(PINS) == [("core/20", "mill-2")]
    assert shop.column(
        "SELECT proposed_start = pinned_start FROM dfjsp.operations WHERE step = 20"
    )[0]
    page.press("Undo", "#menu")
    page.sees("#late", "No job is late")
    assert (shop.sql(PLAN), shop.sql(PINS)) == (first_plan, [])

    page.open(board.url + "terminals", PHONE)
    page.press("saw")
    page.sees("#next", "core/10")
    assert page.script("return document.documentElement.scrollWidth") == PHONE[0]
    page.tap("Setup", "#next")
    page.tap("Start", "#now")
    page.tap("Pieces")
    page.fill("#good", "4")
    page.fill("#scrap", "1")
    page.tap("Save")
    page.tap("Pause")
    page.fill("#cause", "lunch")
    page.tap("Pause", "dialog")
    page.sees("#next", "Paused since")
    page.tap("Resume")
    page.tap("Finish")
    page.tap("Finish", "dialog")
    page.sees("#next", "plate/10")
    reports = (
        "SELECT kind, good::integer, scrap::integer, reason FROM dfjsp.reports ORDER BY report_id"
    )
    until(lambda: len(shop.sql(reports)) == 7)
    assert [tuple(part for part in row if part is not None) for row in shop.sql(reports)] == [
        *(("setup",), ("start",), ("progress", 4, 1), ("pause", "lunch"), ("resume",)),
        *(("progress", 9, 1), ("finish",)),
    ]

    page.open(board.url + "terminal?machine=mill-1", PHONE)
    page.tap("Machine down")
    page.fill("#cause", "spindle")
    page.tap("Yes")
    page.sees("#down", "spindle")
    until(lambda: shop.sql(PLAN)[1][1] == "mill-2")
    assert shop.shown("machine_id reason ends_at", "dfjsp.breakdowns") == ["mill-1 | spindle | -"]
    page.tap("Machine works again")
    page.tap("Yes")
    until(lambda: shop.column("SELECT ends_at IS NOT NULL FROM dfjsp.breakdowns")[0])

    assert shop.sql("SELECT * FROM dfjsp_check() WHERE severity = 'error'") == []
    plan = openpyxl.load_workbook(io.BytesIO(board.client().ok("plan.xlsx")))["Plan"]
    assert {row[4]: row[12] for row in plan.iter_rows(min_row=2, values_only=True)} == {
        "core/10": "finished",
        "core/20": "scheduled",
        "plate/10": "scheduled",
    }


def test_moving_by_keyboard(page, board, small_shop):
    before = small_shop.sql(PLAN)
    page.open(board.link)
    page.one("#search").send_keys("core", Keys.ENTER)
    page.sees("#panel", "Why it ends then")
    page.sees("#panel", "Likely end")

    def focused():
        return page.script(
            "return [document.activeElement.innerText, document.activeElement.title]"
        )

    for _ in range(15):
        if focused() != ["Move", "core/20"]:
            page.keys(Keys.TAB)
    page.keys(Keys.ENTER, Keys.DOWN, Keys.RIGHT, Keys.RIGHT, Keys.ENTER)
    page.sees("#panel", "No job becomes late")
    page.keys(Keys.ENTER)
    page.sees("#messages", "core/20 is pinned on mill-2")
    assert (
        timedelta(minutes=29) < small_shop.sql(PLAN)[1][2] - before[1][2] <= timedelta(minutes=30)
    )
    page.sees("#panel", "mill-2, pinned")
    page.devtools("Input.dispatchKeyEvent", type="keyDown", key="z", modifiers=2)
    page.sees("#messages", "Undone")
    assert small_shop.sql(PLAN) == before


def test_moving_by_touch_and_past_the_plans_end(page, board, small_shop):
    page.open(board.link, PHONE)
    page.touch(page.place_of("plate/10"))
    page.sees("#panel", "Route")
    x, y = page.place_of("plate/10")
    assert y < page.script("return byId('panel').getBoundingClientRect().top")
    page.touch((x, y), (x + 20, y), (x + 40, y))
    page.sees("#panel", "Keep it, as a pin")
    page.press("Drop it")

    page.press("Move", "#panel")
    page.fill("[name=start]", f"{datetime.now(UTC) + timedelta(days=9):%Y-%m-%dT%H:%M}")
    page.press("Show what would follow")
    page.sees("#panel", "Would become late: 1 job")
    page.one(".ghost.main")
    page.press("Drop it")
    page.place_of("plate/10")


def test_a_plan_that_the_floor_has_left_behind(page, board, small_shop):
    """Nothing was done for six hours, so "core" is two hours late in any plan."""
    small_shop.sql(
        """SELECT set_config('dfjsp.now', (now() - interval '6 hours')::text, false);
           UPDATE dfjsp.jobs SET due_at = now() + '1 hour' WHERE job_id = 'core';
           SELECT dfjsp_reschedule('initial'); SET dfjsp.now = ''"""
    )
    before = small_shop.sql(PLAN)
    page.open(board.link)
    page.sees("#behind", "3 operations should have begun or ended")
    page.sees("#late", "No job is late")
    page.press("Replan")
    page.press("Start", "dialog")
    page.sees("#panel", "Late jobs\t1\t1\nLate in all\t2 h\t2 h")
    assert page.script(
        """const plan = (id, tardiness, moved) =>
             ({id, lateJobs: 1, makespan: 5, tardiness, moved});
           return worthListing([plan(1, 2, 0), plan(2, 1, 3), plan(3, 2, 3)], 1).map(p => p.id)"""
    ) == [2, 1]
    page.press("Keep the present plan")

    page.press("Bring the times up to date")
    page.sees("#late", "2 h late")
    assert page.text("#behind") == ""
    page.press("Undo", "#menu")
    page.sees("#behind", "3 operations")
    assert small_shop.sql(PLAN) == before


def test_it_follows_the_floor_and_keeps_the_view(page, board, small_shop):
    page.open(board.link)
    page.press("+")
    page.click_bar("core/10")
    page.fill("#colouring", "risk")
    page.sees("#panel", "Route")
    length = page.script("return view.until - view.since")
    small_shop.sql("SELECT dfjsp_progress('core/10', 3)")
    page.sees("#panel", "3 of 10 done")
    assert page.one(".work.running.lit").get_attribute("style").startswith("color")
    assert page.script("return view.until - view.since") == length

    small_shop.sql("SELECT dfjsp_pause('core/10'), dfjsp_reschedule('refresh')")
    page.sees("#panel", f"paused since {datetime.now(UTC):%a %-d %b}")

    small_shop.sql("SELECT dfjsp_reschedule(apply => false)")
    page.press("Compare them")
    page.sees("#panel", "Present plan")


def test_a_jobs_buttons_and_a_quotation(page, board, small_shop):
    def plate(columns):
        return small_shop.shown(columns, "dfjsp.job_status WHERE job_id = 'plate'")

    page.open(board.link)
    page.click_bar("plate/10")
    page.press("Make urgent")
    page.sees("#panel", "Moves: 3 operations")
    page.press("Do it")
    page.sees("#panel", "scheduled, urgent")
    assert small_shop.column("SELECT operation_id FROM dfjsp_next('saw')")[0] == "plate/10"

    page.press("Pin", "#panel")
    page.press("Keep it")
    page.one("#rows .pin")
    page.press("Unpin", "#panel")
    page.sees("#messages", "is unpinned")

    page.press("Due date")
    page.fill("[name=due]", "2031-05-06T00:00")
    page.fill("[name=weight]", "2.5")
    page.press("Save")
    page.sees("#panel", "5 May 2031 24:00")
    page.press("Hold")
    page.press("Quote a date")
    page.sees("#quotation", "holds 9 times in 10")
    assert plate("status due_at weight") == ["waiting | 2031-05-06 00:00:00+00 | 2.5"]

    page.press("Close", "#panel")
    page.press("Jobs")
    page.press("plate", "dialog")
    page.press("Quote a date")
    quoted = page.one("#quotation b").text
    page.press("Release it with this due date")
    page.sees("#messages", "is released")
    due = small_shop.column("SELECT due_at FROM dfjsp.jobs WHERE job_id = 'plate'")[0]
    assert (plate("status"), f"{due:%a %-d %b %H:%M}") == (["scheduled"], quoted)
    page.press("Cancel job")
    page.sees("#panel", "Bring it back")
    assert (plate("status"), small_shop.sql(PINS)) == (["cancelled"], [])


def test_what_if_and_for_real(page, board, small_shop):
    page.open(board.link)
    page.press("Breakdown")
    page.fill("[name=owner]", "saw")
    page.fill("[name=until]", "2020-01-01T00:00")
    page.press("What if")
    assert page.one("[name=until]").get_property("validationMessage").startswith("The end has")
    page.fill("[name=until]", "")
    page.press("What if")
    page.sees("#panel", "What if saw is down from now until further notice?")
    page.sees("#panel", "Would leave the plan: 2 jobs")
    page.press("Drop it")
    assert small_shop.shown("machine_id", "dfjsp.breakdowns") == []

    page.press("Breakdown")
    page.fill("[name=owner]", "saw")
    page.press("Enter it for real")
    page.sees("#blocked", "3 operations")
    page.press("Breakdown")
    page.press("End now")
    page.sees("#blocked", "0 operations")
    assert small_shop.shown("machine_id", "dfjsp.breakdowns WHERE ends_at <= now()") == ["saw"]


def test_a_run_is_watched_and_cancelled(page, board, small_shop):
    small_shop.sql(f"ALTER DATABASE {small_shop.name} SET dfjsp.generations = 2000000000")
    small_shop.sql(
        """INSERT INTO dfjsp.routing (job_id, step, machine_id, duration, due_at)
           SELECT 'j' || j, s, 'm' || (j * s) % 7, 1 + (j + s) % 5, now()
           FROM generate_series(1, 30) j, generate_series(1, 5) s"""
    )
    page.open(board.link)
    page.press("Replan")
    page.press("Start", "dialog")
    page.sees("dialog", "Searching for plans")
    assert board.client().ask("api/runs", {})[0] == 409
    page.press("Cancel the run")
    page.sees("#messages", "The run is cancelled")
    assert small_shop.column("SELECT count(*) FROM dfjsp.runs") == [1]


def test_another_planners_change_is_not_overwritten(page, board, small_shop):
    page.open(board.link)
    page.drag("core/20", "mill-2", 1)
    page.sees("#panel", "Nothing is saved yet")
    in_a_transaction = "pg_stat_activity WHERE state LIKE 'idle in%' AND query LIKE '%dfjsp%'"
    until(lambda: small_shop.shown("pid", in_a_transaction) == [])
    small_shop.sql("SELECT dfjsp_reschedule('refresh')")
    page.press("Keep it")
    page.sees("#messages", "Another plan has been applied meanwhile, so nothing was saved")
    until(lambda: page.script("return lastPreview") == 2)
    page.sees("#panel", "Keep it")

    small_shop.sql("SELECT dfjsp_pin('core/20', 'mill-1')")
    page.press("Keep it")
    page.sees("#messages", "Somebody else has changed this")
    assert small_shop.sql(PINS) == [("core/20", "mill-1")]

    page.press("Replan")
    page.press("Start", "dialog")
    page.sees("#panel", "to choose from")
    small_shop.sql("UPDATE dfjsp.jobs SET on_hold = true WHERE job_id = 'plate'")
    page.press("Approve")
    page.sees("#messages", 'no longer fits the shop. Operation "plate/10"')


def test_names_stay_text(page, board, empty_shop):
    name = "<img src=x onerror=alert(1)></pre></script>{{data}}&amp;'\"#?%s"
    empty_shop.sql(
        """INSERT INTO dfjsp.routing (job_id, job_name, step, machine_id, machine_name, work_center,
                                      duration) VALUES (%s, %s, 10, %s, %s, %s, 1)""",
        *[name] * 5,
    )
    empty_shop.sql("SELECT dfjsp_reschedule('initial')")
    page.open(board.link)
    page.click_bar(f"{name}/10")
    page.sees("#panel h2", name)
    page.press("Pin", "#panel")
    page.press("Keep it")
    page.sees("#messages", name)
    page.press("Jobs")
    page.sees("dialog", name)
    assert page.script("return document.images.length") == 0
    page.open(board.url + "terminals", PHONE)
    page.press(name)
    page.tap("Start")
    page.sees("#now", f"{name}/10")
    until(lambda: empty_shop.shown("actual_machine_id", "dfjsp.operations") == [name])
    assert page.script("return document.images.length") == 0
