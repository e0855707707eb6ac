"""The values of a request, each of the type that it should have."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from flask import request

from dfjsp.board.problems import BAD_REQUEST, Problem

LONGEST_BODY = 20_000
LONGEST_TEXT = 1000
# Instants are Unix seconds. Those of the year 10000 are below this, and so are all counts.
LARGEST_NUMBER = 1e12


def _bad(name: str, wanted: str) -> Problem:
    return Problem(BAD_REQUEST, f"The request's {name} must be {wanted}.")


@dataclass
class Asked:
    values: dict[str, Any]

    def optional_text(self, name: str) -> str | None:
        text = self.values.get(name)
        if text is None or text == "":
            return None
        if not isinstance(text, str) or len(text) > LONGEST_TEXT:
            raise _bad(name, f"a text of at most {LONGEST_TEXT:,} characters")
        if "\0" in text or any("\ud800" <= character <= "\udfff" for character in text):
            raise _bad(name, "a text of ordinary characters")
        return text

    def text(self, name: str) -> str:
        if (text := self.optional_text(name)) is None:
            raise _bad(name, "given")
        return text

    def one_of(self, name: str, choices: Collection[str]) -> str:
        if (text := self.text(name)) not in choices:
            raise _bad(name, f"one of {', '.join(choices)}")
        return text

    def optional_number(self, name: str) -> float | None:
        number = self.values.get(name)
        if number is None:
            return None
        if type(number) not in (int, float) or not abs(number) < LARGEST_NUMBER:
            raise _bad(name, "a number")
        return float(number)

    def number(self, name: str) -> float:
        if (number := self.optional_number(name)) is None:
            raise _bad(name, "given")
        return number

    def optional_instant(self, name: str) -> float | None:
        """To the microsecond, so that it equals what the database gives back."""
        number = self.optional_number(name)
        return None if number is None else round(number, 6)

    def optional_id(self, name: str) -> int | None:
        number = self.optional_number(name)
        return None if number is None else int(number)

    def flag(self, name: str) -> bool:
        return self.values.get(name) in (True, "1")

    def part(self, name: str) -> "Asked":
        if not isinstance(part := self.values.get(name), dict):
            raise _bad(name, "an object")
        return Asked(part)


def body() -> Asked:
    request.max_content_length = LONGEST_BODY
    try:
        return Asked({"body": request.get_json()}).part("body")
    except RecursionError:
        raise _bad("body", "an object") from None


def query() -> Asked:
    return Asked(request.args.to_dict())
