"""A terminal with a double tap, a wrong clock, no network, and no database."""

import time

from pages import PHONE, Server, until

REPORTS = "SELECT kind FROM dfjsp.reports ORDER BY report_id"


def open_terminal(page, board, station):
    page.open(f"{board.url}terminal?{station}&token={board.token}", PHONE)


def test_a_double_tap_is_one_report(page, board, small_shop):
    open_terminal(page, board, "machine=saw")
    page.sees("#next", "core/10")
    # The second tap falls on whatever has taken the first one's place.
    page.script(
        """const tap = () => document.querySelector('.work[open] .main').click();
           tap(); tap(); document.querySelector('#now .buttons button').click();"""
    )
    until(lambda: page.script("return outbox.waiting().length") == 0)
    assert small_shop.column(REPORTS) == ["start"]
    assert page.text("dialog") == ""


def test_a_retry_or_a_second_terminal_changes_nothing(board, small_shop):
    client, now = board.client(), int(time.time())
    work = {"operation": "core/10", "machine": "saw", "sort": "machine", "id": "mill-1"}
    kinds = ["setup", "start", "pieces", "pause", "resume", "finish", "down", "up"]
    for minute, kind in enumerate(kinds):
        report = work | {"kind": kind, "at": now - 600 + 60 * minute, "good": 3, "scrap": 0}
        client.ok("api/report", report)
        before = small_shop.row_versions()
        client.ok("api/report", report)
        client.ok("api/report", report | {"at": report["at"] + 5})
        assert (kind, small_shop.row_versions()) == (kind, before)
    assert small_shop.column(REPORTS) == ["setup", "start", "progress", "pause", "resume", "finish"]
    assert small_shop.shown("ends_at-starts_at", "dfjsp.breakdowns") == ["00:01:00"]
    assert client.ask("api/report", report | {"at": now + 9000})[0] == 422


def test_without_a_network_reports_keep_their_true_time(page, board, small_shop):
    slow = "const real = Date.now; Date.now = () => real() - 86400e3 + (window.skipped || 0);"
    script = page.devtools("Page.addScriptToEvaluateOnNewDocument", source=slow)
    open_terminal(page, board, "machine=saw")
    page.devtools("Page.removeScriptToEvaluateOnNewDocument", **script)
    page.sees("#next", "core/10")
    page.go_offline(True)
    began = time.time()
    page.tap("Start")
    page.sees("#offline", "No connection. 1 report is kept")
    page.script("window.skipped = 120e3")
    page.tap("Pause")
    page.tap("Pause", "dialog")
    page.sees("#offline", "2 reports are kept")
    page.sees("#next [open]", "Resume")
    ended = time.time()
    assert small_shop.column(REPORTS) == []

    # The page is closed, and the board restarted with another token.
    page.open("about:blank")
    page.go_offline(False)
    board.__exit__()
    with Server(small_shop.name, port=board.port) as again:
        open_terminal(page, again, "machine=saw")
        until(lambda: small_shop.column(REPORTS) == ["start", "pause"])
    start, pause = small_shop.column("SELECT date_part('epoch', at) FROM dfjsp.reports ORDER BY at")
    assert began - 60 < start < pause - 119 < ended + 2


def test_without_a_database_reports_wait_and_a_refused_one_is_shown(
    page, board, small_shop, server
):
    open_terminal(page, board, "machine=saw")
    page.sees("#next", "core/10")
    server[0].execute(f"ALTER DATABASE {small_shop.name} ALLOW_CONNECTIONS false")
    small_shop.drop_connections()
    page.tap("Start")
    page.sees("#offline", "1 report is kept")
    page.one("[data-operation='plate/10'] summary").click()
    page.tap("Start", "#next")
    page.sees("#offline", "2 reports are kept")
    small_shop.sql("DELETE FROM dfjsp.jobs WHERE job_id = 'core'")
    server[0].execute(f"ALTER DATABASE {small_shop.name} ALLOW_CONNECTIONS true")
    page.sees("#refused", 'There is no operation "core/10"')
    assert small_shop.shown("operation_id kind", "dfjsp.reports") == ["plate/10 | start"]
    assert page.text("#offline") == ""


def test_a_person_and_a_fitter(page, board, small_shop):
    small_shop.sql(
        """INSERT INTO dfjsp.resources (resource_id) VALUES ('setter');
           INSERT INTO dfjsp.needs (skill, machine_id) VALUES ('setter', 'saw');
           INSERT INTO dfjsp.routing (job_id, step, machine_id, fitting, fitter_id)
           VALUES ('core', 10, 'saw', 1, 'bench');
           SELECT dfjsp_reschedule();"""
    )
    open_terminal(page, board, "person=setter")
    page.sees("#next", "on saw")
    page.tap("Start")
    page.tap("Finish")
    page.tap("Finish", "dialog")
    page.tap("I am away")
    page.tap("Yes")
    until(lambda: small_shop.shown("resource_id", "dfjsp.absences") == ["setter"])

    open_terminal(page, board, "machine=bench")
    page.tap("Fitting done")
    page.tap("Done", "dialog")
    finished = "dfjsp.operations WHERE actual_end IS NOT NULL"
    until(lambda: small_shop.shown("operation_id operator", finished) == ["core/10 | setter"])


def test_a_setter_walks_on_and_work_goes_out(page, board, empty_shop):
    empty_shop.sql(
        """INSERT INTO dfjsp.machines (machine_id, kind) VALUES ('oven', 'subcontractor');
           INSERT INTO dfjsp.routing (job_id, step, machine_id, setup, duration, quantity, due_at)
           VALUES ('shaft', 10, 'lathe', 1, 4, 40, '2031-05-06 00:00+00'),
                  ('shaft', 20, 'oven', NULL, 24, NULL, NULL), ('plate', 10, 'mill', 1, 1, 1, NULL),
                  ('bush', 10, 'lathe', 1, 1, 1, NULL);
           INSERT INTO dfjsp.resources (resource_id) VALUES ('setter');
           INSERT INTO dfjsp.needs (skill, machine_id, during)
           VALUES ('setter', 'lathe', 'setup'), ('setter', 'mill', 'setup');
           SELECT dfjsp_reschedule('initial');"""
    )
    open_terminal(page, board, "machine=oven")
    page.sees("#later", "Not here yet")

    open_terminal(page, board, "person=setter")
    page.sees("#next", "due Mon 5 May, 24:00")
    page.tap("Start")
    page.sees("#later", "bush/10")
    page.sees("#alone", "shaft/10")
    page.sees("#next [open]", "plate/10")

    open_terminal(page, board, "machine=lathe")
    page.tap("Finish")
    page.fill("#scrap", "2")
    page.tap("Finish", "dialog")
    finished = "dfjsp.operations WHERE actual_end IS NOT NULL"
    until(lambda: empty_shop.shown("good scrap", finished) == ["38 | 2"])

    open_terminal(page, board, "machine=oven")
    page.tap("Sent out")
    page.sees("#now", "Out since")
    assert page.text("main button, #who").splitlines() == ["It is back", "Takes no work"]
