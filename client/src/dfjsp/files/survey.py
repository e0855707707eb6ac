"""What calamine does not tell of a workbook: errors, number formats and merged cells.

It gives an error as an empty cell, which would load as "no due date". So the XML is also streamed
past a few handlers, which keep nothing of an ordinary cell.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from typing import IO
from xml.parsers import expat

from dfjsp.files.formats import Dress
from dfjsp.files.sheet import DAY_ZERO, Broken, Dressed, Merge
from dfjsp.refusal import Refusal

Attributes = dict[str, str]
Place = tuple[int, int]  # the row from 1, and the column from 0


@dataclass
class SheetSurvey:
    odd_cells: dict[Place, Broken | Dressed] = field(default_factory=dict)
    dresses: dict[Place, Dress] = field(default_factory=dict)
    formulas: list[Place] = field(default_factory=list)  # those that should give a number
    merges: list[Merge] = field(default_factory=list)


@dataclass
class Survey:
    sheets: dict[str, SheetSurvey] = field(default_factory=dict)
    day_zero: datetime = DAY_ZERO
    # Programs that write formulas without working them out store a 0, and ask for this.
    wants_recalculation: bool = False


def _refuse_doctype(*_: object) -> None:
    raise Refusal("it has a DOCTYPE, which no spreadsheet writes.")


def new_parser(on_start: Callable[[str, Attributes], None]) -> expat.XMLParserType:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.StartElementHandler = on_start
    return parser


def take_text(parser: expat.XMLParserType, on_text: Callable[[str], None]) -> None:
    """For the element that has just started. Other text is not even made into a string."""
    pieces: list[str] = []

    def on_end(_tag: str) -> None:
        parser.CharacterDataHandler = parser.EndElementHandler = None
        on_text("".join(pieces))

    parser.CharacterDataHandler, parser.EndElementHandler = pieces.append, on_end


def feed(parser: expat.XMLParserType, stream: IO[bytes]) -> None:
    # In large pieces, because an older expat reads a long tag again for each piece of it.
    while piece := stream.read(1 << 22):
        parser.Parse(piece)
    parser.Parse(b"", True)
