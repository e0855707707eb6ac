"""How long `dfjsp load` takes, and how much memory. `make bench-load` runs it."""

import csv
import os
import subprocess
import time
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import xlsxwriter

HEADER = ["Order", "Job", "Part name", "Due Date", "Qty", "Step", "Machine", "Duration (min)"]
STEPS, CHOICES, MACHINES, JOBS_IN_AN_ORDER = 5, 2, 100, 4
SIZES = (25_000, 100_000, 400_000)
REPEATS = 3


def order_book(rows: int) -> Iterator[list[object]]:
    random = Random(1)
    for job in range(rows // (STEPS * CHOICES)):
        due = datetime(2027, 3, 1) + timedelta(hours=random.randrange(9000))
        about = [f"M-{job // JOBS_IN_AN_ORDER}", f"{job:06}", f"Part {job}", due, job % 90 + 1]
        for step in range(1, STEPS + 1):
            for machine in random.sample(range(MACHINES), CHOICES):
                yield [*about, 10 * step, f"cnc-{machine}", random.randrange(100, 9000) / 10]


def write_csv(path: Path, rows: int) -> None:
    with path.open("w", newline="") as file:
        csv.writer(file).writerow(HEADER)
        csv.writer(file).writerows(order_book(rows))


def write_xlsx(path: Path, rows: int) -> None:
    options = {"default_date_format": "yyyy-mm-dd hh:mm", "constant_memory": True}
    with xlsxwriter.Workbook(path, options) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        for number, row in enumerate(order_book(rows), 1):
            sheet.write_row(number, 0, row)


def measure(path: Path) -> tuple[float, float]:
    """Seconds into an empty shop, and the megabytes of the command's largest process."""
    reset = "SET client_min_messages = warning; DROP EXTENSION dfjsp; CREATE EXTENSION dfjsp"
    subprocess.run(["psql", "-Xqc", reset], check=True)
    began = time.perf_counter()
    quiet = subprocess.DEVNULL
    process = subprocess.Popen(["dfjsp", "load", path], stdout=quiet, stderr=quiet)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"dfjsp load failed on {path.name}")
    return time.perf_counter() - began, usage.ru_maxrss / 1000


def main() -> None:
    print("| file | rows | its size | time, median and worst | memory |\n|---|---|---|---|---|")
    with TemporaryDirectory() as folder:
        for ending, write in (("csv", write_csv), ("xlsx", write_xlsx)):
            for rows in SIZES:
                path = Path(folder, f"book.{ending}")
                write(path, rows)
                runs = sorted(measure(path) for _ in range(REPEATS if rows == 100_000 else 1))
                print(
                    f"| {ending} | {rows:,} | {path.stat().st_size / 1e6:.1f} MB"
                    f" | {runs[len(runs) // 2][0]:.1f} s, {runs[-1][0]:.1f} s"
                    f" | {max(memory for _, memory in runs):.0f} MB |",
                    flush=True,
                )


if __name__ == "__main__":
    main()
