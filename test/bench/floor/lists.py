"""Work lists, and how much a run has reshuffled them, counted without the extension's help."""

from bisect import bisect_left
from collections import defaultdict

from database import Database

Lists = dict[str, list[tuple[float, str]]]  # by machine: (seconds from now, operation)


def read_lists(database: Database) -> Lists:
    """Of the work that has neither started nor is being set up."""
    lists: Lists = defaultdict(list)
    for machine, start, key in database.rows("""
            SELECT m.machine_id, extract(epoch FROM proposed_start - dfjsp_now())::float8,
                   operation_id
            FROM dfjsp.operations o JOIN dfjsp.machines m ON m.machine_id = o.proposed_machine_id
            WHERE actual_machine_id IS NULL AND m.kind <> 'subcontractor'
            ORDER BY proposed_start, proposed_end"""):
        lists[machine].append((start, key))
    return lists


def reshuffled(old: Lists, new: Lists, within: float) -> tuple[int, int]:
    """Of the work that was to start within that time: how much is on another machine or outside
    the longest run that keeps its order, and how much there is."""
    moved = listed = 0
    for machine, entries in old.items():
        places = {key: place for place, (_, key) in enumerate(new.get(machine, []))}
        work = [key for start, key in entries if start < within]
        run: list[int] = []
        for place in (places[key] for key in work if key in places):
            at = bisect_left(run, place)
            run[at : at + 1] = [place]
        moved, listed = moved + len(work) - len(run), listed + len(work)
    return moved, listed
