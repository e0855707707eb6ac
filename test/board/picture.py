"""Takes the manual's picture: the mould shop's board, just after a bar was dropped.

Run it with `make board-picture`.
"""

import subprocess
import sys
from datetime import datetime
from pathlib import Path

import psycopg
from pages import Browser, Server

SIZE = (1440, 860)
SHOP = Path(__file__).parents[2] / "examples/mould_shop.sql"
NOW = "2027-03-01 08:00+08"
# The third week, when work has reached all machines.
SINCE, DAYS = datetime.fromisoformat("2027-03-15 04:00+08").timestamp(), 5.7

# Work of the first days in view, each with another machine that can do it.
DRAGS = """SELECT operation_id, c.machine_id, date_part('epoch', proposed_start)
           FROM dfjsp.operations JOIN dfjsp.operation_machines c USING (operation_id)
           WHERE c.machine_id <> proposed_machine_id AND c.machine_id ~ '^(finish|edm)'
             AND proposed_start - to_timestamp(%s) BETWEEN '12 hours' AND '4 days'
           ORDER BY proposed_start, 1, 2"""


def plan_the_shop(db):
    """By generations and not by the clock, so that the plan is always the same."""
    db.execute(f"ALTER DATABASE postgres SET dfjsp.now = '{NOW}'")
    plan = "ANALYZE; SET dfjsp.generations = 10; SELECT dfjsp_reschedule('initial')"
    psql = ["psql", "-Xq", "-v", "ON_ERROR_STOP=1", "-v", "people=on", "-f", SHOP, "-c", plan]
    subprocess.run(psql, check=True, stdout=subprocess.DEVNULL)


def telling_drag(db, client):
    """Of those that change some lateness, the one that moves least: outlines hide the bars."""
    tried = []
    for operation, machine, start in db.execute(DRAGS, [SINCE]).fetchall():
        to = {"pinned_machine_id": machine, "pinned_start": start}
        change = {"kind": "set", "table": "operations", "key": operation, "was": {}, "to": to}
        answer = client.ok("api/preview", {"change": change})
        if any(answer[jobs] for jobs in ("late", "safe", "later", "sooner")):
            tried.append((len(answer["moves"]), operation, machine))
    return min(tried)[1:]


def main(path):
    with psycopg.connect(autocommit=True) as db:
        plan_the_shop(db)
        with Server("postgres") as board:
            operation, machine = telling_drag(db, board.client())
            page = Browser()
            try:
                page.devtools("Emulation.setScrollbarsHidden", hidden=True)
                page.open(board.link, SIZE)
                page.one("#risk")
                page.fill("#colouring", "order")
                page.script("showTime(...arguments)", SINCE, DAYS * 86400)
                page.drag(operation, machine, 0)
                page.sees("#panel", "Keep it")
                page.driver.save_screenshot(path)
            finally:
                page.driver.quit()


if __name__ == "__main__":
    main(sys.argv[1])
