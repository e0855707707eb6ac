"""What the companion says when it will not do something."""

from collections.abc import Iterable

LONGEST_QUOTE = 60


class Refusal(Exception):
    """Its text is the whole message for the user."""


def quoted(text: str) -> str:
    """A user's text on one line, without anything that a terminal would obey."""
    if len(text) > LONGEST_QUOTE:
        text = text[:LONGEST_QUOTE] + "..."
    return '"' + "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text) + '"'


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def some_of(items: Iterable[str], most: int = 8) -> str:
    listed = list(items)
    rest = f" and {len(listed) - most:,} more" if len(listed) > most else ""
    return ", ".join(listed[:most]) + rest
