"""The number formats that change what a cell means to its reader."""

import re
from typing import NamedTuple

from dfjsp.files.sheet import Dressed, number_text

_LITERALS = r'(?:"[^"]*"|\\.|[ -])*'
_FORMAT = re.compile(rf"({_LITERALS})(General|[#0][#0,.]*)({_LITERALS})", re.IGNORECASE)


class Dress(NamedTuple):
    prefix: str
    digits: int
    suffix: str

    def put_on(self, number: float) -> Dressed:
        digits = number_text(number).zfill(self.digits)
        return Dressed(number, (self.prefix + digits + self.suffix).strip(), self.suffix.strip())


def dress_of(code: str) -> Dress | None:
    """Leading zeros, as in 0000, and words around the number, as in "J-"000 or 0 "min"."""
    match = _FORMAT.fullmatch(code.split(";")[0][:200])
    if not match:
        return None
    prefix, suffix = (re.sub(r'"|\\(.)', r"\1", part) for part in (match[1], match[3]))
    digits = len(match[2]) if set(match[2]) == {"0"} else 1
    return Dress(prefix, digits, suffix) if digits > 1 or (prefix + suffix).strip() else None
