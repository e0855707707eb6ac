"""Pieces, pauses, overlap, assemblies and cancelled jobs in the report and in the SVG."""

from browser import PageTest
from selenium.webdriver import ActionChains

REPORTED = r"""
    DROP EXTENSION dfjsp;
    \i sql/include/begin.sql
    \set ECHO none
    \i sql/include/batch_shop.sql
"""
END = "DROP SCHEMA story CASCADE;"
PLANNED = REPORTED + "CALL plan();" + END
KEYS = ["Worked, then paused", "It is still paused", "Rest of paused work", "Share of pieces done",
        "Share scrapped", "A step's release date"]


class Picture(PageTest):
    shop = PLANNED

    def assert_cover_is_in_stints(self) -> None:
        """An hour on one mill, and an hour on the other, where the last four follow the rush."""
        boxes = sorted(self.each(".work:has(text) .bar", """[
            e.getBoundingClientRect().x, e.getBBox().width, e.getBoundingClientRect().y,
            e.parentNode.querySelector('text')?.textContent]"""))
        first, second, rest = [box for box in boxes if box[3].startswith("cover")]
        hour = first[1]
        self.assertEqual([(round((x - first[0]) / hour, 1), round(width / hour, 1))
                          for x, width, _, _ in (second, rest)], [(2, 1), (6, 4)])
        self.assertLess(first[2], second[2] - 20)
        self.assertAlmostEqual(second[2], rest[2], delta=2)

    def assert_gauges(self) -> None:
        """The saw made 100 of 120 and scrapped 20. The lathe has done 40 of the 100."""
        gauges = self.each(".work:has(.gauge)", """[...e.querySelectorAll('.good, .scrap')].map(
            p => Math.round(100 * p.getBBox().width / e.querySelector('.bar').getBBox().width))
        """)
        self.assertCountEqual(gauges, [[83, 17], [40]])


class Report(Picture):
    def tooltip(self, label: str) -> str:
        ActionChains(self.browser).move_to_element(self.bar(label)).perform()
        return self.one("#tooltip").text

    def test_paused_work(self) -> None:
        self.assert_cover_is_in_stints()
        self.assertEqual(len(self.texts("#rows .paused")), 1)
        self.assertEqual(len(self.texts("#rows .pause")), 4)
        self.assertIn("Then paused: spindle is noisy", self.tooltip("cover/1"))
        self.assertEqual(self.texts("#paused td"), [
            "cover/1", "since Mon 2 Mar 11:00: for <b>rush</b> & co; goes on Mon 2 Mar 14:00"])

    def test_a_route_lists_the_stints(self) -> None:
        self.one("#paused button").click()
        self.assertEqual(self.texts("#route li")[0].splitlines()[:6], [
            "1 paused",
            "Worked Mon 2 Mar 08:00 to 09:00 on mill-1", "Then paused: spindle is noisy",
            "Worked Mon 2 Mar 10:00 to 11:00 on mill-2", "Then paused: for <b>rush</b> & co",
            "Goes on Mon 2 Mar 14:00 to 18:00 on mill-2"])

    def test_pieces(self) -> None:
        self.assert_gauges()
        self.assertIn("40 of 100 pieces done, 60 left", self.tooltip("shaft/2"))
        self.assertIn("100 pieces of the 120 ordered", self.tooltip("shaft/3"))
        self.assertNotIn("piece", self.tooltip("rush/1"))

    def test_a_route_shows_scrap_overlap_and_the_assembly(self) -> None:
        self.bar("shaft/2").click()
        self.assertIn("20 pieces short of 120. Goes into gearbox at step 2.",
                      self.one("#route p").text)
        saw, lathe, grinder = self.texts("#route li")
        self.assertIn("100 of 120 pieces done, 20 scrapped", saw)
        self.assertIn("Sends 60 pieces ahead", lathe)
        self.assertIn("Overlaps step 2", grinder)
        self.assertEqual(self.each("#route-lines path", "e.getBBox().width")[1], 0)
        self.assertEqual(len(self.texts("#route-lines .part")), 1)

        self.one("#route p .link").click()
        press, bench = self.texts("#route li")
        self.assertIn("Not before Mon 2 Mar 14:00", press)
        self.assertIn("Takes in shaft", bench)

    def test_a_cancelled_job_is_only_what_was_worked(self) -> None:
        self.assertEqual([t for t in self.texts(".work text") if "spare" in t], ["spare/1"])
        self.assertIn("The job is cancelled", self.tooltip("spare/1"))
        self.assertEqual(self.one("#late .figure").text, "0 jobs")
        self.assertNotIn("spare", self.one("#lists").text)

    def test_lists_and_load_leave_out_the_pause(self) -> None:
        self.assertEqual([note for note in self.texts("#lists td:last-child") if "paused" in note],
                         ["paused, ready"])
        load = dict(self.each("#load tbody tr", "[e.cells[0].textContent, e.cells[1].title]"))
        self.assertEqual([load[mill].split(" of ")[0] for mill in ("mill-1", "mill-2")],
                         ["0 h", "6 h"])

    def test_legend(self) -> None:
        self.assertEqual(self.texts("#keys > :not([hidden]) text"), KEYS)
        self.assert_apart("#keys text, #legend text")


class BeforeTheRun(Picture):
    shop = REPORTED + END

    def test_paused_work_shows_at_once(self) -> None:
        self.assert_cover_is_in_stints()
        self.assertIn("the rest is not planned", self.one("#paused").text)


class StoredPlan(Picture):
    picture = "dfjsp_report((SELECT max(run_id) FROM dfjsp.runs))"

    def test_paused_work_and_pieces(self) -> None:
        self.assert_cover_is_in_stints()
        self.assert_gauges()


class Chart(Picture):
    picture = "dfjsp_gantt()"
    file_name = "chart.svg"

    def test_paused_work_and_pieces(self) -> None:
        self.assert_cover_is_in_stints()
        self.assert_gauges()
        self.assert_apart(".work .bar")

    def test_legend(self) -> None:
        self.assertEqual(self.texts("[aria-label] text")[-6:], KEYS)
        self.assert_apart("text")


class PlainShop(PageTest):
    shop = """
        INSERT INTO dfjsp.routing (job_id, step, machine_id, duration) VALUES ('a', 1, 'mill', 2);
        SELECT dfjsp_reschedule();
    """

    def test_nothing_is_said_of_what_does_not_occur(self) -> None:
        self.assertEqual(self.one("#keys").size["height"], 0)
        self.assertNotRegex(self.one("body").text, "(?i)piece|pause")
