"""The Gantt chart is drawn twice: in SQL as an SVG, and by the report's JavaScript.

A standby has to give the SVG without a browser, and the page has to zoom without a database, so
neither can use the other. This holds them together: each shape must be in the same row and place,
at the same time, and in the same colours.
"""

import re
from typing import Any

import test_progress
import test_resources
from browser import PageTest, psql

# In a scale that has now at 0 and stops at the plan's end, 1. And in pixels from the row's top.
SHAPES = """
    const [selector, rowOf] = [arguments[0], new Function('shape', arguments[1])];
    const [now, end] = ['now', 'makespan'].map(name =>
      [...document.querySelectorAll(`path.${name}`)].pop().getBBox().x);
    return [...document.querySelectorAll(selector)].map(shape => {
      const {x, y, width, height} = shape.getBBox();
      const {fill, stroke, strokeWidth, strokeDasharray, rx} = getComputedStyle(shape);
      const [row, top] = rowOf(shape);
      return [[row, shape.classList[0], Math.round(y - top), Math.round(height), fill, stroke,
               strokeWidth, strokeDasharray, rx].join(' '),
              (x - now) / (end - now), Math.min((x + width - now) / (end - now), 1)];
    });
"""
ROW_IN_THE_PAGE = "return [shape.closest('tr').querySelector('th').textContent, 0]"
# A row's rule is at its foot, and its name is in its middle.
ROW_IN_THE_SVG = """
    const {y, height} = shape.getBBox();
    for (const name of document.querySelectorAll('text.machine')) {
      const foot = name.parentNode.previousElementSibling.getBBox().y;
      if (foot > y + height / 2) {
        const rowHeight = 2 * (foot - name.y.baseVal[0].value + 4) - 1;
        return [name.previousElementSibling.textContent, foot - rowHeight];
      }
    }
"""
# A few pixels: the marks and the thinnest bars have a width of their own.
TOLERANCE = 0.01


class SameChart(PageTest):
    shop = test_progress.PLANNED

    def shapes(self, within: str, row_of: str) -> list[list[Any]]:
        selector = f"{within} .work :is(rect, path), {within} rect.down[x]"
        return sorted(self.browser.execute_script(SHAPES, selector, row_of))

    def test_every_shape(self) -> None:
        self.one("#zoom-fit").click()
        in_page = self.shapes("#rows", ROW_IN_THE_PAGE)
        now, since, until = self.browser.execute_script("return [shop.now, view.since, view.until]")
        chart = self.file.with_name("chart.svg")
        psql(f"""
            SELECT set_config('dfjsp.now', to_timestamp({now})::text, false);
            SELECT dfjsp_gantt(since => to_timestamp({since}), until => to_timestamp({until}))
            \\g '{chart}'
        """)
        self.browser.get(chart.as_uri())
        in_svg = self.shapes("", ROW_IN_THE_SVG)
        self.browser.get_log("performance")
        self.browser.get(self.file.as_uri())

        self.assertGreater(len(in_page), 8)
        self.assertEqual([shape[0] for shape in in_page], [shape[0] for shape in in_svg])
        for (look, *times), (_, *other_times) in zip(in_page, in_svg, strict=True):
            for time, other in zip(times, other_times, strict=True):
                self.assertAlmostEqual(time, other, delta=TOLERANCE, msg=look)


class JobsThatAreNumbers(PageTest):
    shop = """
        INSERT INTO dfjsp.routing (order_id, job_id, step, machine_id, duration) VALUES
            ('PO-7', '220100', 10, 'saw', 2), ('PO-8', 'bush', 10, 'mill', 2),
            ('PO-9', '220200', 10, 'lathe', 130);
        SELECT dfjsp_reschedule('initial');
    """

    def test_a_narrow_bar_has_its_orders_number_only_if_that_is_no_jobs(self) -> None:
        self.one("#zoom-fit").click()
        self.assertCountEqual(self.texts("#rows .work text"), ["8", "220200/10"])
        labels = re.findall(r'y="\d+">(\d[\d/]*)</text></g></g>', psql("SELECT dfjsp_gantt()"))
        self.assertCountEqual(labels, ["8", "220200/10"])


class WithPeopleAndTools(SameChart):
    shop = test_resources.SHOP


class AfterABreakdown(SameChart):
    shop = r"\i examples/paper_breakdown.sql"


class WithFittersAndOutsideWork(SameChart):
    shop = "\\set operations 100\n\\set people on\n\\i examples/mould_shop.sql\n" + (
        "SELECT dfjsp_reschedule('initial');"
    )
