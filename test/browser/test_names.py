"""Names stay text in the report and in the SVG."""

from browser import PageTest
from selenium.webdriver import ActionChains, Keys

NAMES = [
    "模具 型腔", "</script><script>console.error(1)</script>", "</pre><img src=x>", "]]> <!--",
    "\"a\" & 'b' &amp;", "__proto__", "{{data}} \\ $&",
]
SHOP = f"""
    CREATE TEMP TABLE names AS
    SELECT unnest(ARRAY[{", ".join(f"$name${name}$name$" for name in NAMES)}]) AS name;
    INSERT INTO dfjsp.calendars SELECT name, 'UTC' FROM names;
    INSERT INTO dfjsp.shifts SELECT name, 1, '00:00', '24:00' FROM names;
    INSERT INTO dfjsp.machines SELECT name, name, 'machine', name, name FROM names;
    INSERT INTO dfjsp.orders SELECT name, name FROM names;
    INSERT INTO dfjsp.jobs (job_id, order_id, due_at) SELECT name, name, dfjsp_now() FROM names;
    INSERT INTO dfjsp.operations (operation_id, job_id, step) SELECT name, name, 1 FROM names;
    INSERT INTO dfjsp.operation_machines SELECT name, name, '1 hour' FROM names;
    SELECT dfjsp_reschedule();
"""

# Each machine's work needs half of an operator, who is absent later on.
STAFFED_SHOP = SHOP + """
    SET dfjsp.on_event = off;
    INSERT INTO dfjsp.resources SELECT name, name, 'operator', 1, name FROM names;
    INSERT INTO dfjsp.skills SELECT name, name || '!' FROM names;
    INSERT INTO dfjsp.needs (skill, machine_id, amount) SELECT name || '!', name, 0.5 FROM names;
    INSERT INTO dfjsp.absences (resource_id, starts_at, reason)
    SELECT name, dfjsp_now() + '1 hour', name FROM names;
    SELECT dfjsp_reschedule();
"""


class Report(PageTest):
    shop = SHOP

    def test_names_are_shown_as_written(self) -> None:
        for place in ("#rows th", "#late button", "#load tbody th", "#lists summary b",
                      "#lists td:nth-child(3)", "#work-center :not(:first-child)"):
            self.assertCountEqual(self.texts(place), NAMES, place)
        self.assertEqual(self.texts("img"), [])

    def test_names_can_be_found_and_followed(self) -> None:
        for name in NAMES:
            self.one("#search").clear()
            self.one("#search").send_keys(name, Keys.ENTER)
            self.assertEqual(self.texts("#route b")[0], name)
            literal = name.replace("'", "''")
            self.assertIn(f"dfjsp_explain('{literal}')", self.texts("#route code")[0])
            ActionChains(self.browser).move_to_element(self.one("#rows .lit .bar")).perform()
            self.assertIn(name, self.texts("#tooltip")[0])


class Chart(PageTest):
    shop = SHOP
    picture = "dfjsp_gantt()"
    file_name = "chart.svg"

    def test_names_are_shown_as_written(self) -> None:
        self.assertCountEqual(self.texts(".work text"), [f"{name}/1" for name in NAMES])
        self.assertEqual(self.texts("parsererror, script, img"), [])
        self.assert_apart("text")


class StaffedReport(PageTest):
    shop = STAFFED_SHOP

    def test_names_are_shown_as_written(self) -> None:
        for place in ("#rows .divider ~ tr th", "#load .divider ~ tr th"):
            self.assertCountEqual(self.texts(place), NAMES, place)
        self.assertCountEqual(self.texts("#lists summary b"), NAMES * 2)
        tooltips = self.each("#rows .booking .bar", "tooltipOf(e).split('\\n')[2]")
        self.assertCountEqual(tooltips, [f"Takes 0.5 of {name} as {name}!" for name in NAMES])
        self.assertEqual(self.texts("img"), [])


class StaffedChart(PageTest):
    shop = STAFFED_SHOP
    picture = "dfjsp_gantt()"
    file_name = "chart.svg"

    def test_names_are_shown_as_written(self) -> None:
        tooltips = [text.split("\n")[2] for text in self.texts(".booking title")]
        self.assertCountEqual(tooltips, [f"Takes 0.5 of {name} as {name}!" for name in NAMES])
        for name in NAMES:
            self.assertIn(f"{name} is absent\n{name}\n", "".join(self.texts("title")))
        self.assertEqual(self.texts("parsererror, script, img"), [])
        self.assert_apart("text")
