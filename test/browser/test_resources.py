"""Operators and tools in the report and in the SVG."""

from browser import PageTest, psql
from selenium.webdriver import ActionChains

# The plan is written by hand, so that no search decides it. The lathe is set up by 12:00 and waits
# for the turner, who minds it and the mill from 14:00, and goes home before it is done.
SHOP = r"""
    DROP EXTENSION dfjsp;
    \i sql/include/begin.sql
    \i sql/include/by_hand.sql
    \set ECHO none
    SET dfjsp.on_event = off;
    CALL job('a', 'lathe 10h > saw 1h');
    CALL job('b', 'mill 4h');
    UPDATE dfjsp.jobs SET weight = 2.5 WHERE job_id = 'a';
    UPDATE dfjsp.operation_machines SET setup = '4 hours' WHERE machine_id = 'lathe';
    CALL resource('setter-1', 'setter', hours => '08:00-16:00');
    CALL resource('turner-1', 'turner', hours => '14:00-22:00');
    CALL resource('idle-1');
    CALL resource('pallets', kind => 'tool', capacity => 4);
    CALL absence('setter-1', 'Tue 08:00', 'Tue 12:00');
    INSERT INTO dfjsp.needs (skill, machine_id, during, amount) VALUES
        ('setter', 'lathe', 'setup', 1), ('turner', 'lathe', 'machining', 0.5),
        ('turner', 'mill', 'machining', 0.5), ('pallets', 'mill', 'machining', 3);
    CALL put('a/1', 'lathe', '14:00', 'Tue 16:00', setup => '08:00');
    CALL book('a/1', 'setup', 'setter', 'setter-1', '08:00', '12:00');
    CALL book('a/1', 'machining', 'turner', 'turner-1', '14:00', '22:00', 0.5);
    CALL book('a/1', 'machining', 'turner', 'turner-1', 'Tue 14:00', 'Tue 16:00', 0.5);
    CALL put('a/2', 'saw', 'Tue 16:00', 'Tue 17:00');
    CALL put('b/1', 'mill', '14:00', '18:00');
    CALL book('b/1', 'machining', 'turner', 'turner-1', '14:00', '18:00', 0.5);
    CALL book('b/1', 'machining', 'pallets', 'pallets', '14:00', '18:00', 3);
    DROP SCHEMA story CASCADE;
"""
ROWS = ["lathe", "mill", "saw", "setter-1", "turner-1", "pallets (4)"]


class Picture(PageTest):
    shop = SHOP

    def assert_lathe_pauses(self, work: str) -> None:
        """Its setup, a wait, eight hours, the night and two hours follow each other."""
        boxes = sorted(self.each(f"{work} rect", """[
            e.getBBox().x, e.getBBox().width, e.classList[0]]"""))[:5]
        hour = boxes[0][1] / 4
        self.assertEqual([(name, round(width / hour, 1)) for _, width, name in boxes],
                         [("setup", 4), ("kept", 2), ("bar", 8), ("kept", 16), ("bar", 2)])


class Report(Picture):
    def test_those_with_bookings_have_rows(self) -> None:
        self.assertEqual(self.texts("#rows th[scope]"), ROWS)
        self.assertEqual(self.texts("#load th[scope]"), ROWS)
        self.assertEqual(len(self.texts("#rows td .down")), 1)
        self.assertEqual(len(self.texts("#rows td .off")), 2)
        self.assertIn("b/1 \u00d73", self.texts(".booking text"))
        self.assert_apart("#rows td .bar")

    def test_pauses(self) -> None:
        self.assert_lathe_pauses("#rows tr:first-child .work")

    def test_a_booking_lights_up_its_job(self) -> None:
        self.bar("b/1 \u00d70.5").click()
        self.assertEqual(self.one("#route b").text, "b")
        self.assertEqual(len(self.texts("#rows .lit")), 3)
        self.assertEqual(self.texts("#route-lines path"), [])

    def test_tooltips_and_lists_say_who_weight_and_readiness(self) -> None:
        ActionChains(self.browser).move_to_element(self.bar("a/1")).perform()
        for words in ("weight 2.5", "scheduled, ready", "with setter-1 as setter",
                      "with 0.5 of turner-1 as turner"):
            self.assertIn(words, self.one("#tooltip").text)
        self.assertEqual(self.texts("#lists td:last-child")[:5], [
            "ready, weight 2.5, setup 08:00", "ready", "weight 2.5",
            "setup on lathe, ready, weight 2.5", "machining on mill, \u00d70.5, ready"])

    def test_load_counts_amounts_and_real_work(self) -> None:
        # From now to the plan's end there are 33 hours, and the turner is there for 11.
        self.assertEqual(self.each("#load td:nth-child(2)", "e.title"), [
            "14 h of 33 h", "4 h of 33 h", "1 h of 33 h", "4 h of 12 h", "7 h of 11 h",
            "12 h of 132 h"])


class Chart(Picture):
    picture = "dfjsp_gantt()"
    file_name = "chart.svg"

    def test_those_with_bookings_have_rows(self) -> None:
        self.assertEqual(self.texts(".machine"), ROWS)
        self.assertIn("a/1 \u00d70.5", self.texts(".booking text"))
        self.assert_apart(".work .bar")
        self.assert_apart("text")

    def test_pauses(self) -> None:
        self.assert_lathe_pauses(".work:has(.kept)")


class StoredPlan(PageTest):
    shop = r"""
        \set operations 200
        \set people on
        \i examples/mould_shop.sql
        SET dfjsp.generations = 1;
        UPDATE dfjsp.settings SET auto_apply = false;
        SELECT dfjsp_reschedule('initial');
    """
    picture = "dfjsp_report((SELECT max(run_id) FROM dfjsp.runs))"

    def test_every_booking_is_drawn(self) -> None:
        self.one("#zoom-fit").click()
        booked = psql("""SELECT count(*) FROM dfjsp.plan_bookings JOIN dfjsp.pareto USING (plan_id)
                         WHERE selected""")
        self.assertGreater(int(booked), 50)
        self.assertEqual(len(self.texts("#rows .booking")), int(booked))
        self.assert_apart("#rows td text")
