"""Tells the formats apart by their content, because an ERP's ".xls" is often text."""

from pathlib import Path
from tempfile import TemporaryDirectory

from dfjsp.files import limits
from dfjsp.files.sheet import Sheet
from dfjsp.files.text import CountNames, read_text
from dfjsp.files.xls import read_xls
from dfjsp.files.zipped import read_zipped
from dfjsp.refusal import Refusal

ZIP = b"PK\x03\x04"
COMPOUND_DOCUMENT = b"\xd0\xcf\x11\xe0"


def _content(path: Path) -> bytes:
    """A pipe has no size to ask for, so the limit is also kept while reading."""
    try:
        limits.check_size(path.stat().st_size)
        data = bytearray()
        with path.open("rb") as stream:
            while piece := stream.read(1 << 20):
                data += piece
                limits.check_size(len(data))
    except OSError as error:
        raise Refusal(f"it cannot be read: {error.strerror}.") from error
    return bytes(data)


def read_sheets(path: Path, encoding: str | None, count_names: CountNames) -> list[Sheet]:
    data = _content(path)
    if data.startswith(COMPOUND_DOCUMENT):
        return read_xls(data)
    if not data.startswith(ZIP):
        return [read_text(data, encoding, count_names)]
    # Two readers go through it, and must see the same bytes even if Excel saves it meanwhile.
    with TemporaryDirectory(prefix="dfjsp-") as folder:
        copy = Path(folder, "workbook")
        copy.write_bytes(data)
        return read_zipped(copy)
