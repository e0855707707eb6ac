"""Text, keys and the small words that people type: yes, Monday, fitter."""

import re
import unicodedata
from datetime import date, time, timedelta

from dfjsp.files import limits
from dfjsp.files.sheet import Cell, shown
from dfjsp.reading.faults import BadValue

LONGEST_KEY_BYTES = 500

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "#": "no"})
_NOT_A_LETTER = re.compile(r"[\W_]+")
# How CSV files keep a spreadsheet from changing a value: ="0042", '0042 and '=1+1.
_GUARDED = re.compile(r'="([^"]*)"|\'([-=+@\d].*)', re.DOTALL)
_CUT_SHORT = re.compile(r"\d[.,]\d+[Ee]\+\d\d")


def narrow(cell: Cell) -> str:
    """In lower case, with ordinary digits, letters and spaces in place of full-width ones."""
    return unicodedata.normalize("NFKC", shown(cell)).casefold().replace("\u2212", "-")


def fold(cell: Cell) -> str:
    """What is left of a word without its case, spacing and punctuation."""
    return _NOT_A_LETTER.sub("", narrow(cell).translate(_UMLAUTS))


def meanings(words_by_meaning: dict[str, str]) -> dict[str, str]:
    """From {"tool": "Werkzeug, 工具"} to the meaning of each folded word, its own name included."""
    return {
        fold(word): meaning
        for meaning, words in words_by_meaning.items()
        for word in [meaning, *words.split(",")]
        if word
    }


def read_text(cell: Cell) -> str:
    text = unicodedata.normalize("NFC", shown(cell))
    if text[:1] in "='" and (guarded := _GUARDED.fullmatch(text)):
        text = guarded[1] or guarded[2] or ""
    if len(text) > limits.CELL_CHARACTERS:
        raise BadValue(f"is longer than the limit of {limits.CELL_CHARACTERS:,} characters")
    if "\0" in text:
        raise BadValue("has a NUL character, which PostgreSQL cannot store")
    return text.replace("\xa0", " ").replace("\r\n", "\n")


def read_key(cell: Cell) -> str:
    if isinstance(cell, date | time | timedelta):
        raise BadValue("was made a date or time by the spreadsheet. Format the column as text")
    key = read_text(cell).strip()
    if _CUT_SHORT.fullmatch(key):
        raise BadValue("was cut short by the spreadsheet. Format the column as text")
    if key in ('"', "''", "〃", "同上"):
        raise BadValue("is a ditto mark. Write the value itself")
    if not 0 < len(key.encode()) <= LONGEST_KEY_BYTES:
        raise BadValue(f"is not a key of 1 to {LONGEST_KEY_BYTES} bytes")
    return key


_LIST_SEPARATOR = re.compile(r"[,;|\n，；、或]|\s(?:/|or|oder)\s")


def split_list(text: str) -> list[str]:
    parts = (part.strip() for part in _LIST_SEPARATOR.split(text))
    return list(dict.fromkeys(part for part in parts if part))


_YES_OR_NO = meanings(
    {
        "yes": "y, true, t, 1, x, on, ja, j, wahr, 是, 有, 对",
        "no": "n, false, f, 0, off, nein, falsch, 否, 无, 不, 不是",
    }
)
_TICKS = {"✓": True, "✔": True, "√": True, "☑": True, "☒": True, "☐": False, "-": False}


def read_flag(cell: Cell) -> bool:
    text = narrow(cell).removesuffix(".0")
    if text in _TICKS:
        return _TICKS[text]
    if re.fullmatch(r"\w+[.!]?", text) and fold(text) in _YES_OR_NO:
        return _YES_OR_NO[fold(text)] == "yes"
    raise BadValue("is not yes, no or x")


_WEEKDAYS = meanings(
    {
        "1": "Monday, Mon, Mo, Montag, 周一, 星期一, 一",
        "2": "Tuesday, Tues, Tue, Tu, Dienstag, Di, 周二, 星期二, 二",
        "3": "Wednesday, Wed, We, Mittwoch, Mi, 周三, 星期三, 三",
        "4": "Thursday, Thurs, Thur, Thu, Th, Donnerstag, Do, 周四, 星期四, 四",
        "5": "Friday, Fri, Fr, Freitag, 周五, 星期五, 五",
        "6": "Saturday, Sat, Sa, Samstag, Sonnabend, 周六, 星期六, 六",
        "7": "Sunday, Sun, Su, Sonntag, So, 周日, 周天, 星期日, 星期天, 日",
    }
)


def is_weekday(word: str) -> bool:
    return not fold(word).isdigit() and fold(word) in _WEEKDAYS


def read_weekdays(cell: Cell) -> tuple[int, ...]:
    """One day, a list, or a range such as Mon-Fri, which may run past Sunday."""
    days: list[int] = []
    for part in split_list(narrow(cell).replace("/", ",")):
        ends = [fold(end.removesuffix(".0")) for end in re.split(r"[-–~至到]| to | bis ", part)]
        if len(ends) > 2 or any(end not in _WEEKDAYS for end in ends):
            raise BadValue("is not a weekday. Give Mon, Mon-Fri, or 1 for Monday to 7 for Sunday")
        first, last = int(_WEEKDAYS[ends[0]]), int(_WEEKDAYS[ends[-1]])
        days += [(first - 1 + later) % 7 + 1 for later in range((last - first) % 7 + 1)]
    if not days:
        raise BadValue("is not a weekday")
    return tuple(dict.fromkeys(days))
