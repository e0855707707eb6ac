"""How long a run takes to stop, by phase: latency.py OPERATIONS, on an empty database."""

import subprocess
import sys
import threading
import time
from collections import defaultdict
from collections.abc import Callable
from functools import partial

import psycopg

SAMPLES_A_PHASE = 3
SETTINGS = "-c dfjsp.time_limit=8s -c dfjsp.now=2026-03-02T09:00Z -c client_min_messages=error"

Connection = psycopg.Connection[tuple[str]]


class Run(threading.Thread):
    """A run in a transaction that is rolled back. It notes when the client hears of its end."""

    def __init__(self, timeout_ms: int = 0) -> None:
        super().__init__()
        self.connection = psycopg.connect(options=SETTINGS)
        self.pid = self.connection.info.backend_pid
        self.connection.execute(f"SET statement_timeout = {timeout_ms}")
        self.stopped_at: float | None = None
        self.began_at = time.monotonic()
        self.start()

    def run(self) -> None:
        try:
            self.connection.execute("SELECT dfjsp_reschedule()")
        except psycopg.OperationalError:
            self.stopped_at = time.monotonic()
        self.connection.close()


def watch(admin: Connection, run: Run, until: Callable[[str, float], bool]) -> dict[str, float]:
    """Follows a run until the condition holds of its phase and the time that it has been in it.

    Returns how long each phase took. A due date changes in the search, so that the run repairs.
    """
    entered: dict[str, float] = {}
    lengths: dict[str, float] = {}
    while run.is_alive():
        row = admin.execute(
            "SELECT substring(application_name FROM 'dfjsp: (\\w+)') FROM pg_stat_activity"
            " WHERE pid = %s",
            [run.pid],
        ).fetchone()
        if row and (phase := row[0]):
            if phase == "searching" and phase not in entered:
                admin.execute(
                    "UPDATE dfjsp.jobs SET due_at = due_at + '1 s' WHERE job_id ="
                    " (SELECT min(job_id) FROM dfjsp.jobs WHERE due_at IS NOT NULL)"
                )
            lengths[phase] = time.monotonic() - entered.setdefault(phase, time.monotonic())
            if until(phase, lengths[phase]):
                break
        time.sleep(0.01)
    return lengths


def is_in(phase: str, for_seconds: float, now_in: str, seconds: float) -> bool:
    return now_in == phase and seconds >= for_seconds


def signal_in(admin: Connection, how: str, phase: str, after: float) -> float | None:
    """Seconds from the signal to the error, or None if none came.

    A phase can be shorter than it was in the first run. It is then tried again, sooner.
    """
    for sooner in (1, 2, 4, 8):
        run, wait = Run(), after / sooner
        if watch(admin, run, partial(is_in, phase, wait)).get(phase, -1) >= wait:
            break
        run.join()
    sent_at = time.monotonic()
    admin.execute(f"SELECT pg_{how}_backend({run.pid})")
    run.join()
    return run.stopped_at and run.stopped_at - sent_at


def time_out(after: float) -> float | None:
    run = Run(int(after * 1000))
    run.join()
    return run.stopped_at and run.stopped_at - run.began_at - after


def main() -> None:
    load = ["psql", "-Xq", "-v", "ON_ERROR_STOP=1", "-v", f"operations={int(sys.argv[1])}"]
    load += ["-c", "CREATE EXTENSION dfjsp"]
    load += ["-c", "SET dfjsp.now = '2026-03-02 08:00+00'", "-f", "examples/mould_shop.sql"]
    subprocess.run(load, check=True)
    admin = psycopg.connect(autocommit=True)
    lengths = watch(admin, Run(), lambda *_: False)
    lengths.pop("waiting", None)

    delays = defaultdict(list)
    for sample in range(SAMPLES_A_PHASE):
        share = (sample + 0.5) / SAMPLES_A_PHASE
        how = "terminate" if sample % 2 else "cancel"
        for phase, length in lengths.items():
            delays[f"{how} while {phase}"].append(signal_in(admin, how, phase, share * length))
        delays["statement_timeout"].append(time_out(share * lengths["reading"] * 3))
    for name, seconds in sorted(delays.items()):
        print(f"{name:28}", *(f"{s * 1000:5.0f} ms" if s else "  missed" for s in seconds))


if __name__ == "__main__":
    main()
