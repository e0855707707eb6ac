"""Workbooks into the board, and out of it."""

import io
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from flask import Blueprint, Response, request, send_file

from dfjsp.board.asked import query
from dfjsp.board.problems import TRY_AGAIN, Problem
from dfjsp.board.site import connection, require
from dfjsp.database import shops_zone_name
from dfjsp.loading.load import load
from dfjsp.progress import Progress
from dfjsp.reading.read import File, Options
from dfjsp.writing.export import export_workbook
from dfjsp.writing.template import write_template

routes = Blueprint("files", __name__)

# The server takes in a body before it knows who sent it, so this is less than `dfjsp load` takes.
LARGEST_UPLOAD = 20_000_000

# A large file takes much of the memory and the processor that the terminals need too.
_one_file_at_a_time = threading.Semaphore()
SECONDS_TO_WAIT = 5


@contextmanager
def _turn() -> Iterator[None]:
    if not _one_file_at_a_time.acquire(timeout=SECONDS_TO_WAIT):
        raise Problem(TRY_AGAIN, "Another file is being worked on. Try again in a moment.")
    try:
        yield
    finally:
        _one_file_at_a_time.release()


@routes.post("/api/load")
def load_file() -> dict[str, Any]:
    asked = query()
    require("plan")
    options = Options(
        day_first={"day": True, "month": False}.get(asked.optional_text("first") or ""),
        decimal_mark={"point": ".", "comma": ","}.get(asked.optional_text("decimal") or ""),
    )
    with _turn(), TemporaryDirectory(prefix="dfjsp-") as folder:
        file = File(Path(folder, "upload"), asked.text("name"))
        with file.path.open("wb") as copy:
            shutil.copyfileobj(request.stream, copy)
        return asdict(load(connection(), [file], options, asked.flag("dry_run"), Progress()))


def _download(workbook: io.BytesIO, name: str) -> Response:
    workbook.seek(0)
    return send_file(workbook, as_attachment=True, download_name=name)


@routes.get("/plan.xlsx")
def export() -> Response:
    workbook = io.BytesIO()
    with _turn():
        export_workbook(connection(), workbook, None, Progress())
    return _download(workbook, "plan.xlsx")


@routes.get("/template.xlsx")
def template() -> Response:
    workbook = io.BytesIO()
    zone = shops_zone_name(connection())
    write_template(workbook, date.today(), zone or "UTC")
    return _download(workbook, "orders.xlsx")
