"""Which encoding a text file is in."""

import codecs
import re
from itertools import islice

import chardet

from dfjsp.refusal import Refusal

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]

# What Excel saves in, by its user's region. A few words cannot tell the rarer encodings from these.
_USUAL = [
    *("cp1252", "cp1250", "cp1251", "cp1254", "cp850", "mac_roman"),
    *("gb18030", "big5", "cp932", "cp949"),
]

_CELL_BEYOND_ASCII = re.compile(rb"[^,;\t\r\n\x80-\xff]{0,40}[\x80-\xff][^,;\t\r\n]{0,200}")

# On a few words chardet takes "Ø20" for Czech and 磨床 for Korean. Likelier readings go first.
_WESTERN = "äöüßÄÖÜéèêàâçñáíóúôåøæÅØÆÉãõ°µ£€–—’×½¼±²\xa0"
_NOT_WESTERN = re.compile(rf"[^\0-\x7f{_WESTERN}]|(?<![a-zA-Z])[À-ÿ][^\0-\x7f](?![a-z])")
_KOREAN = re.compile(rb"(?:[\0-\x7f]*+[\xb0-\xc8][\xa1-\xfe]){10,}+[\0-\x7f]*")


def _first_bad_line(data: bytes, encoding: str) -> int | None:
    try:
        data.decode(encoding)
    except UnicodeDecodeError as error:
        return data[: error.start].decode(encoding, "replace").count("\n") + 1
    return None


def _by_marks(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # In UTF-16 every separator and digit has a zero byte, always on the same side.
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 10 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _likely_encodings(data: bytes) -> list[str]:
    """Only the cells that need an encoding are judged: keys and numbers would drown them."""
    cells = (
        cell
        for line in islice(re.finditer(rb"[^\r\n]+", data), 1_000_000)
        if not line[0].isascii()
        for cell in _CELL_BEYOND_ASCII.findall(line[0])
    )
    sample = b" ".join(dict.fromkeys(islice(cells, 2000)))
    guesses = chardet.detect_all(sample, ignore_threshold=True, include_encodings=_USUAL)
    names = [name for guess in guesses if (name := guess["encoding"])]
    if not _NOT_WESTERN.search(sample.decode("cp1252", "replace")):
        return ["Windows-1252", *names]
    is_chinese = _first_bad_line(sample, "gb2312") is None and not _KOREAN.fullmatch(sample)
    return ["GB18030", *names] if is_chinese and names[:1] in (["Big5"], ["CP949"]) else names


def find_encoding(data: bytes, given: str | None) -> tuple[str, str | None]:
    """Returns the encoding, and what to tell the user if it is a guess."""
    certain = _by_marks(data) if given is None or data.startswith(codecs.BOM_UTF8) else given
    bad_line = _first_bad_line(data, certain or "utf-8")
    if bad_line is None:
        return certain or "utf-8", None
    if certain:
        raise Refusal(f"row {bad_line} is not valid {certain}. Name its encoding with --encoding.")

    # Many well-formed letters are no accident: another program has added to a file in UTF-8.
    as_utf8 = data[:1_000_000].decode("utf-8", "replace")
    bad = as_utf8.count("\ufffd")
    if len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) - bad > 3 * bad + 3:
        raise Refusal(f"it is in UTF-8, but row {bad_line} is not. Correct it, or give --encoding.")

    for encoding in _likely_encodings(data):
        if _first_bad_line(data, encoding) is None:
            sample = _CELL_BEYOND_ASCII.search(data[:1_000_000])
            example = f", so {sample[0].decode(encoding, 'ignore')!r}" if sample else ""
            return encoding, f"Read as {encoding}{example}. If that is wrong, give --encoding."
    raise Refusal("it is neither a workbook nor text in a usual encoding. Give --encoding.")
