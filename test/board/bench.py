"""How fast the board is, and whether terminals lose a report. `make bench-board` runs it.

python bench.py [speed] [terminals]
"""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

import psycopg
from pages import PHONE, Browser, Server, until

OPERATIONS, TRIES = 3000, 7
TERMINALS, SECONDS, SECONDS_WITHOUT_DATABASE = 50, 300, 20

# In the page, so that the driver's own delays do not count.
WHEN_SHOWN = """
    const [selector, done] = arguments;
    const look = () => document.querySelector(selector) ?
      requestAnimationFrame(() => setTimeout(() => done(performance.now()))) : setTimeout(look, 5);
    look();
"""

# Presses a terminal's own buttons every 2 to 8 s, and notes each report that they make.
WORKER = """
    window.made = [];
    const add = outbox.add.bind(outbox);
    outbox.add = report => { made.push(report); add(report); };
    (function work() {
      const card = document.querySelector('.work[open]');
      if (byId('question').open) {
        byId('good').value = Number(byId('good').value) + 1;
        byId('confirm').click();
      } else if (card && !window.isOver) {
        const buttons = card.querySelectorAll('button');
        buttons[Math.floor(Math.random() * buttons.length)].click();
      }
      setTimeout(work, byId('question').open ? 700 : 2000 + 6000 * Math.random());
    })();
"""


def new_shop(name, *psql):
    subprocess.run(["createdb", name], check=True)
    plan = ["-c", "ANALYZE", "-c", "SELECT dfjsp_reschedule('initial')", "-o", os.devnull]
    subprocess.run(["psql", "-Xqd", name, "-c", "CREATE EXTENSION dfjsp", *psql, *plan], check=True)


def summary(what, seconds):
    print(f"{what}: median {statistics.median(seconds):.2f} s, worst {max(seconds):.2f} s")


def speed(page):
    shop = Path(__file__).parents[2] / "examples/mould_shop.sql"
    new_shop("moulds", "-v", f"operations={OPERATIONS}", "-v", "people=on", "-f", shop)
    opening, dragging = [], []
    with Server("moulds") as board:
        for attempt in range(TRIES):
            page.open("about:blank")
            time.sleep(3)
            page.open(board.link)
            opening.append(page.driver.execute_async_script(WHEN_SHOWN, "#rows .work") / 1000)
            page.sees("#side", "At risk")
            operation, machine = page.script(
                """const bar = [...drawn.bookings.values()].map(({bar}) => bar).find(one =>
                     one.machine === shop.machines[arguments[0]] && one.machineEnd < view.until);
                   return [bar.operation.id, bar.machine.id];""",
                attempt,
            )
            page.script("addEventListener('pointerup', () => window.dropped = performance.now())")
            page.drag(operation, machine, 8)
            shown = page.driver.execute_async_script(WHEN_SHOWN, "#panel.preview .main")
            dragging.append((shown - page.script("return dropped")) / 1000)
    summary(f"Opening the board at {OPERATIONS:,} operations", opening)
    summary("From dropping a bar to its consequences", dragging)


def restart_database():
    with psycopg.connect() as connection:
        data = Path(connection.execute("SHOW data_directory").fetchone()[0])
    how = {"user": data.stat().st_uid, "cwd": data, "check": True}
    subprocess.run(["pg_ctl", "-sD", data, "-m", "immediate", "stop"], **how)
    time.sleep(SECONDS_WITHOUT_DATABASE)
    subprocess.run(["pg_ctl", "-sD", data, "-l", data / "restart.log", "start"], **how)


def terminals(page):
    work = f"""INSERT INTO dfjsp.routing (job_id, step, machine_id, quantity, per_piece, setup)
               SELECT 'j' || n, 10, 'm' || n % {TERMINALS}, 100, '1 min', '10 min'
               FROM generate_series(1, {OPERATIONS}) n"""
    new_shop("floor", "-c", "SET client_min_messages = warning", "-c", work)
    driver, windows = page.driver, []
    with Server("floor") as board:
        # Each has an address of its own, and so a storage of its own, like a phone.
        for number in range(TERMINALS):
            driver.switch_to.new_window("window")
            url = board.url.replace("127.0.0.1", f"127.0.0.{number + 2}")
            page.open(f"{url}terminal?machine=m{number}&token={board.token}", PHONE)
            windows.append(driver.current_window_handle)

        def in_each(script):
            for window in windows:
                driver.switch_to.window(window)
                yield until(lambda: page.script(script))

        list(in_each("return Boolean(document.querySelector('.work'))"))
        list(in_each(f"{WORKER} return true"))
        time.sleep((SECONDS - SECONDS_WITHOUT_DATABASE) / 2)
        restart_database()
        time.sleep((SECONDS - SECONDS_WITHOUT_DATABASE) / 2)
        list(in_each("return window.isOver = true"))
        time.sleep(2)
        ended = "return outbox.waiting().length === 0 && [made, outbox.refused().length]"
        results = list(in_each(ended))

    kinds = {"pieces": "progress"}
    made = [
        (r["operation"], kinds.get(r["kind"], r["kind"]), r["at"]) for m, _ in results for r in m
    ]
    with psycopg.connect(dbname="floor") as connection:
        rows = connection.execute(
            """SELECT operation_id, kind, date_part('epoch', at)::bigint,
                      date_part('epoch', received_at - at) FROM dfjsp.reports"""
        ).fetchall()
    stored = [row[:3] for row in rows]
    lost, twice = len(set(made) - set(stored)), len(stored) - len(set(stored))
    print(
        f"{TERMINALS} terminals for {SECONDS} s: {len(made):,} reports made, {len(stored):,}"
        f" stored, {lost} lost, {twice} twice, {sum(refused for _, refused in results)}"
        f" refused. {sum(row[3] > 5 for row in rows)} waited more than 5 s."
    )
    if lost or twice:
        sys.exit(1)


if __name__ == "__main__":
    browser = Browser("host-resolver-rules=MAP 127.0.0.* 127.0.0.1")
    try:
        for part in sys.argv[1:] or ["speed", "terminals"]:
            {"speed": speed, "terminals": terminals}[part](browser)
    finally:
        browser.driver.quit()
