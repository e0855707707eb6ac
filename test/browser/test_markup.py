"""Lints the report's HTML with Tidy, and its style sheets with CSSTree."""

import os
import subprocess
import unittest

from browser import TOP, psql


class Markup(unittest.TestCase):
    def assert_silent(self, command: list[str], given: str = "") -> None:
        # A Node.js from outside the distribution does not look in the distribution's folder.
        done = subprocess.run(
            command, input=given, capture_output=True, encoding="utf-8", check=False,
            env=os.environ | {"NODE_PATH": "/usr/share/nodejs"},
        )
        self.assertEqual((done.returncode, done.stdout + done.stderr), (0, ""))

    def test_html(self) -> None:
        page = psql("CREATE EXTENSION IF NOT EXISTS dfjsp; SELECT dfjsp_report();")
        # The empty elements are those that the scripts fill.
        self.assert_silent(["tidy", "-errors", "-quiet", "--drop-empty-elements", "no"], page)

    def test_css(self) -> None:
        sheets = [str(sheet) for sheet in (TOP / "src/report").glob("*.css")]
        sheets += [str(sheet) for sheet in (TOP / "client/src").rglob("*.css")]
        self.assertNotEqual(sheets, [])
        self.assert_silent(["node", str(TOP / "test/browser/lint_css.js"), *sheets])
