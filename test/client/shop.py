"""A database and a folder of files, as a planner has them."""

import subprocess
import sys

import openpyxl
import pytest

from dfjsp import database
from dfjsp.loading.load import load
from dfjsp.progress import Progress
from dfjsp.reading.read import File, Options
from dfjsp.reading.tables import TABLES
from dfjsp.refusal import Refusal

HEADER = "job_id,step,machine_id,duration\n"


class Shop:
    def __init__(self, name, folder):
        self.name, self.folder = name, folder
        self.connection = database.connect({"dbname": name})

    def sql(self, query, *params):
        cursor = self.connection.execute(query, params or None)
        return cursor.fetchall() if cursor.description else None

    def column(self, query, *params):
        return [row[0] for row in self.sql(query, *params)]

    def shown(self, columns, source="dfjsp.routing"):
        """The distinct rows as sorted lines, with "-" for NULL."""
        cells = ", ".join(f"coalesce(({name})::text, '-')" for name in columns.split())
        return sorted(set(self.column(f"SELECT concat_ws(' | ', {cells}) FROM {source}")))

    def text(self, content, name="book.csv"):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def workbook(self, sheets, name="book.xlsx", change=None):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in (sheets if isinstance(sheets, dict) else {"Sheet1": sheets}).items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        if change:
            change(book.worksheets[0])
        book.save(self.folder / name)
        return self.folder / name

    def load(self, *files, dry_run=False, **options):
        """A file may be given as its text. Returns all that the user is told."""
        paths = [self.text(file) if isinstance(file, str | bytes) else file for file in files]
        named = [File(path, path.name) for path in paths]
        outcome = load(self.connection, named, Options(**options), dry_run, Progress())
        return "\n".join(outcome.how_it_was_read + outcome.stored + outcome.to_check)

    def refusal(self, *files, **options):
        before = self.row_versions()
        with pytest.raises(Refusal) as refused:
            self.load(*files, **options)
        assert self.row_versions() == before
        return str(refused.value)

    def row_versions(self):
        """Differs after any write to the shop, even of the same values."""
        tables = [name for name in TABLES if name != "routing"] + ["runs"]
        query = " UNION ALL ".join(
            f"SELECT xmin::text || ' ' || t::text FROM dfjsp.{n} t" for n in tables
        )
        return sorted(self.column(query))

    def drop_connections(self):
        self.sql(
            """SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity
               WHERE datname = current_database() AND pid <> pg_backend_pid()"""
        )

    def run(self, *arguments, **how):
        command = [sys.executable, "-m", "dfjsp", "-d", self.name, *map(str, arguments)]
        return subprocess.run(command, capture_output=True, text=True, cwd=self.folder, **how)
