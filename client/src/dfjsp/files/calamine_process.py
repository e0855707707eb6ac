"""Prints the values of a workbook, pickled, in a process of its own.

A small file can make calamine ask for any amount of memory, for example by naming one long text
in a million cells, and it aborts when there is none. Here that ends only this process.

    python calamine_process.py FILE MOST_BYTES
"""

import pickle
import sys

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum


def main(path: str, most_bytes: int) -> None:
    if sys.platform == "linux":
        import resource

        allowed, _ = resource.getrlimit(resource.RLIMIT_AS)
        if allowed == resource.RLIM_INFINITY or allowed > most_bytes:
            resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    # From a stream it goes by the content, and not by the ending of the name.
    with open(path, "rb") as stream:
        workbook = CalamineWorkbook.from_filelike(stream)
    sheets = []
    for about in workbook.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            rows = workbook.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
            sheets.append((about.name, about.visible != SheetVisibleEnum.Visible, rows))
    pickle.dump(sheets, sys.stdout.buffer, pickle.HIGHEST_PROTOCOL)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
