"""Taking a change back, also after the shop has moved on."""

import time

from pages import PLAN

UNPINNED = {"pinned_machine_id": None, "pinned_start": None}


def pin(operation, machine, start):
    to = {"pinned_machine_id": machine, "pinned_start": start}
    return {"kind": "set", "table": "operations", "key": operation, "was": UNPINNED, "to": to}


def test_each_change_is_undone_to_the_very_plan(board, small_shop):
    small_shop.sql(
        """INSERT INTO dfjsp.calendars VALUES ('never', 'UTC');
           INSERT INTO dfjsp.resources (resource_id) VALUES ('setter');
           INSERT INTO dfjsp.needs (skill, machine_id) VALUES ('setter', 'saw');
           SELECT dfjsp_reschedule();"""
    )
    (other,) = small_shop.column("SELECT dfjsp_reschedule(apply => false)")
    client, plan, soon = board.client(), small_shop.sql(PLAN), int(time.time()) + 7200
    job = {"kind": "set", "table": "jobs", "key": "plate", "was": {"weight": 1}}
    changes = [
        *(job | {"to": {flag: True}} for flag in ("urgent", "on_hold", "cancelled")),
        job | {"to": {"weight": 0.1}},
        pin("core/20", "mill-2", soon),
        {"kind": "approve", "plan": other},
        {"kind": "stretch", "table": "breakdowns", "key": "saw", "cause": "belt"},
        {"kind": "stretch", "table": "absences", "key": "setter", "ends_at": soon},
        {"kind": "stretch", "table": "calendar_exceptions", "key": "never", "ends_at": soon},
    ]
    tables = ("jobs", "breakdowns", "absences", "calendar_exceptions")

    def state():
        return [sorted(small_shop.column(f"SELECT t::text FROM dfjsp.{t} t")) for t in tables] + [
            small_shop.shown("pinned_start", "dfjsp.operations"),
            small_shop.sql("SELECT dfjsp_applied_plan()"),
        ]

    before = state()
    for change in changes:
        undo = client.ok("api/change", {"change": change})["undo"]
        assert state() != before
        assert client.ok("api/undo", undo) == {"is_as_before": True}
        assert (change, state(), small_shop.sql(PLAN)) == (change, before, plan)


def test_a_move_goes_back_after_another_run(board, small_shop):
    client = board.client()
    undo = client.ok("api/change", {"change": pin("core/20", "mill-2", time.time() + 7200)})["undo"]
    small_shop.sql("SELECT dfjsp_start('core/10'), dfjsp_reschedule('refresh')")
    assert client.ok("api/undo", undo) == {"is_as_before": False}
    assert small_shop.shown("proposed_machine_id pinned_machine_id", "dfjsp.operations") == [
        *("mill-1 | -", "saw | -")
    ]
    assert client.ask("api/undo", undo)[0] == 409


def test_a_pin_is_offered_where_it_can_hold(board, small_shop):
    client = board.client()
    answer = client.ok("api/preview", {"change": pin("core/20", "mill-2", int(time.time()))})
    assert answer["change"]["to"]["pinned_start"] == answer["lands"][1] > time.time() + 3000
    assert answer["warnings"] == []
    assert client.ask("api/change", {"change": pin("core/20", "saw", time.time())})[0] == 422
    small_shop.sql("SELECT dfjsp_start('core/10')")
    assert client.ask("api/change", {"change": pin("core/10", "saw", time.time())})[0] == 409
