"""Tells a person who is waiting what a long command is doing. A short one says nothing."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

SECONDS_BETWEEN_LINES = 2


@dataclass
class Progress:
    stage: str = "Starting"
    done: int = 0
    total: int = 0

    def begin(self, stage: str, total: int = 0) -> None:
        self.stage, self.done, self.total = stage, 0, total

    def __str__(self) -> str:
        return self.stage + (f": {self.done:,} of {self.total:,} rows" if self.total else "")


@contextmanager
def shown_progress(pause: float = SECONDS_BETWEEN_LINES) -> Iterator[Progress]:
    progress = Progress()
    ended = threading.Event()

    def show() -> None:
        lines = 0
        while not ended.wait(pause):
            lines += 1
            print(f"{lines * pause:3.0f} s  {progress}", file=sys.stderr, flush=True)

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield progress
    finally:
        ended.set()
        thread.join()
