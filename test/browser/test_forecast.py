"""The jobs at risk, and a job's likely and safe end."""

from browser import PageTest
from selenium.webdriver.support.select import Select

TIME = r"(\w{3} \d+ \w{3} )?\d\d:\d\d"

# Each job has its machines to itself. After the breakdown, "stock" may move or stay: two plans.
SHOP = r"""
    DROP EXTENSION dfjsp;
    \i sql/include/begin.sql
    \set ECHO none
    CALL new_shop();
    CALL job('hopeless', 'lathe 9h', due => '09:00');
    CALL job('<b>tight</b>', 'mill 4h > edm 4h > grinder 4h', due => '20:00');
    CALL job('roomy', 'press 1h', due => '2030-01-01 00:00');
    CALL job('stock', 'saw 30h');
    CALL plan();
    INSERT INTO dfjsp.machines (machine_id) VALUES ('fast-saw');
    INSERT INTO dfjsp.operation_machines (operation_id, machine_id, duration)
    VALUES ('stock/1', 'fast-saw', '2h');
    CALL breakdown('fast-saw', '08:00', '12:00');
    DROP SCHEMA story CASCADE;
"""


class AtRisk(PageTest):
    shop = SHOP

    def test_a_job_without_slack_is_at_risk_beside_the_late_one(self) -> None:
        self.assertEqual(self.texts("#late button"), ["hopeless"])
        self.assertEqual(self.each("#late + .card", "e.id"), ["risk"])
        job, ends, chance = self.texts("#risk td")
        self.assertEqual(job, "<b>tight</b>")
        self.assertRegex(ends, rf"^{TIME} to {TIME}$")
        self.assertRegex(chance, r"^(under )?[1-8]?[05]%$")
        self.assert_apart("#summary .card")

    def test_the_page_says_once_what_the_figures_rest_on(self) -> None:
        self.assertIn("80% of ends fall in the range", self.one("#basis").text)
        self.assertIn("default", self.one("#basis").text)
        self.assertNotIn("default", self.one("#summary").text)

    def test_a_route_has_the_likely_and_the_safe_end(self) -> None:
        dates = rf"^Likely to end {TIME}, and by {TIME} with 90% confidence\."
        self.one("#late button").click()
        self.assertRegex(self.one("#job-forecast").text,
                         dates + r" Chance of being on time: under 5%\.$")
        self.bar("stock/1").click()
        self.assertRegex(self.one("#job-forecast").text, dates + "$")

    def test_another_plan_has_no_forecast(self) -> None:
        self.one("#risk button").click()
        plans = Select(self.one("#plan"))
        applied = plans.first_selected_option.text
        plans.select_by_visible_text(next(o.text for o in plans.options if o.text != applied))
        self.assertEqual(self.texts("#risk, #job-forecast"), [])
        self.assertFalse(self.one("#basis").is_displayed())
        plans.select_by_visible_text(applied)
        self.assertEqual(len(self.texts("#risk, #job-forecast")), 2)


class WithoutForecast(PageTest):
    shop = SHOP + "ALTER FUNCTION dfjsp_internal.forecast(text, float8, integer) RENAME TO gone;"

    def test_the_page_says_why_and_how_to_ask(self) -> None:
        self.assertRegex(self.one("#basis").text,
                         r"^Jobs at risk are left out: .* does not exist\. .*dfjsp_forecast\(\);$")
        self.one("#late button").click()
        self.assertIn("8 h late", self.one("#route").text)
        self.assertEqual(self.texts("#risk, #job-forecast"), [])
