"""The sets of public instances, in the layout of github.com/ScheduleOpt/benchmarks."""

import json
import zipfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import instances

FOLDERS = {
    "flexible": "flexible-jobshop/instances/fjsp",
    "assembly": "flexible-jobshop/instances/fajsp",
    "classic": "jobshop/instances/text",
}


@dataclass(frozen=True)
class InstanceSet:
    title: str
    layout: str
    pattern: str
    sample: tuple[str, ...] | None = None  # what the quick form runs; None is everything
    prefix: str = ""  # from a file's name to its name among the best known values
    seconds: float = 10


SMALL_SETS = {
    "brandimarte": InstanceSet("Brandimarte", "flexible", "mk*"),
    "barnes": InstanceSet("Chambers and Barnes", "flexible", "ChambersBarnes*/*", ("seti5xyz",)),
    "dauzere": InstanceSet(
        "Dauzère-Pérès and Paulli", "flexible", "Dauzere*/*", ("10a",), prefix="dpp"
    ),
    "behnke": InstanceSet("Behnke and Geiger", "flexible", "behnke*", ("behnke16",)),
    "kacem": InstanceSet("Kacem", "flexible", "kacem*", ()),
    "dafjs": InstanceSet("DAFJS (assembly)", "assembly", "DAFJS*", ("DAFJS10",)),
}
LARGE_SETS = {
    "bel": InstanceSet("bel", "classic", "bel*", ("bel00",), seconds=2),
    "dct": InstanceSet(
        "dct-short", "classic", "dct-short-*", ("dct-short-100-10000-1",), seconds=20
    ),
    "tai_100_100": InstanceSet("tai_100_100", "classic", "tai_100_100_*", seconds=20),
    "tai_1000_100": InstanceSet("tai_1000_100", "classic", "tai_1000_100_*", (), seconds=20),
}
# The sample has one of each size.
LAWRENCE = InstanceSet(
    "Lawrence", "classic", "la[0-9][0-9].txt", tuple(f"la{n:02}" for n in range(1, 41, 5))
)
SETS = SMALL_SETS | LARGE_SETS | {"lawrence": LAWRENCE}


@dataclass(frozen=True)
class Entry:
    group: str
    path: Path
    best_known: int | None

    @property
    def name(self) -> str:
        return self.path.stem

    def text(self) -> str:
        if self.path.suffix != ".zip":
            return self.path.read_bytes().decode()
        with zipfile.ZipFile(self.path) as archive:
            return archive.read(archive.namelist()[0]).decode()

    def instance(self) -> instances.Instance:
        return instances.parse(self.text(), SETS[self.group].layout)


@cache
def best_known(folder: Path) -> dict[str, int | None]:
    return {
        row["instance"]: row.get("upper_bound")
        for path in folder.glob("*/solutions/bks.json")
        for row in json.loads(path.read_bytes())
    }


def entries(folder: Path, group: str) -> list[Entry]:
    chosen = SETS[group]
    paths = (folder / FOLDERS[chosen.layout]).rglob(chosen.pattern)
    return [
        Entry(group, path, best_known(folder).get(chosen.prefix + path.stem))
        for path in sorted(paths, key=lambda path: (len(path.stem), path.stem))
        if path.suffix in (".txt", ".zip")
    ]
