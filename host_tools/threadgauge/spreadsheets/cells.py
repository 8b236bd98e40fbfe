"""What every kind of file is read into: sheets of lines of cells."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Literal, NamedTuple

MAX_COLUMNS = 256

# A row is "hidden" when someone hid it, and "filtered" when a filter or a folded group keeps it out of view.
Visibility = Literal["shown", "hidden", "filtered"]

_FIGURE = re.compile(r"\d+(?:[.,'/ ]\d+)*(?:E[-+]\d+)?")
_DECORATION = re.compile(r"[-+.,()$€£Øø⌀]")


class Cell(NamedTuple):
    """A CSV cell has only its text. A workbook knows the rest."""

    text: str  # as shown, without what is struck out
    exact: str = ""  # For a number, this has all its digits, and then any unit that its format shows.
    is_date: bool = False
    moment: datetime | None = None
    lacks_result: bool = False  # a formula that was never calculated
    struck: str = ""
    merged: bool = False  # It repeats the cell above, with which it is merged.

    @property
    def content(self) -> str:
        """What the cell holds, even if its format rounds it or shows nothing."""
        return self.exact or self.text

    @property
    def is_filled(self) -> bool:
        return bool(self.text or self.exact or self.struck or self.lacks_result)


EMPTY = Cell("")


@dataclass(slots=True)
class Line:
    number: int  # the one that a spreadsheet shows
    cells: list[Cell]
    visibility: Visibility = "shown"

    def cell(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else EMPTY

    @property
    def text(self) -> str:
        return " ".join(cell.text for cell in self.cells if cell.text)


@dataclass
class Grid:
    """The lines of a sheet that hold something."""

    lines: list[Line]
    hidden_columns: frozenset[int] = frozenset()
    fault: str = ""  # why the lines stop early


# A line's number, its cells, and whether it is shown. A text file's cells are still the bare text.
RawLine = tuple[int, Sequence[Cell | str], bool]


class Sheet(NamedTuple):
    """A sheet of a workbook, or a text file split at one of the separators that it may have."""

    name: str
    read: Callable[[int | None], Grid]  # It takes the most lines to read, so that a look costs little.
    hidden: bool = False
    separator: str = ""
    scan: Callable[[], Iterator[RawLine]] | None = None

    def raw_lines(self) -> Iterator[RawLine]:
        """All that hold something, for a long sheet. With `scan` they are never all in memory at once."""
        return self.scan() if self.scan else raw_lines(self.read(None))


def raw_lines(grid: Grid) -> Iterator[RawLine]:
    return ((line.number, line.cells, line.visibility == "shown") for line in grid.lines)


class Merge(NamedTuple):
    column: int
    top: int
    bottom: int


def clean(text: str) -> str:
    """Without invisible characters, and with single spaces."""
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFC", text) if unicodedata.category(c) != "Cf")
    return " ".join(text.split())


def all_digits(value: float) -> str:
    """A spreadsheet keeps 15 digits. Any further ones are binary noise."""
    return str(value) if isinstance(value, int) else f"{Decimal(f'{value:.15g}'):f}"


def number_cell(value: float, shown: str) -> Cell:
    shown = clean(shown)
    figures = _FIGURE.findall(shown)
    if len(figures) > 1 or not (figures or value):
        return Cell(shown)  # The format adds figures of its own, or shows a zero as nothing.
    words = _DECORATION.sub(" ", _FIGURE.sub(" ", shown))
    return Cell(shown, exact=clean(f"{all_digits(value)} {words}"))


def text_cell(runs: Iterable[tuple[str, bool]]) -> Cell:
    """From stretches of text, each with whether it is struck out."""
    kept, struck = "", ""
    for text, is_struck in runs:
        if is_struck:
            struck += text
        else:
            kept += text
    return Cell(clean(kept), struck=clean(struck))


def spread(lines: list[Line], merges: Iterable[Merge]) -> None:
    """A cell that is merged down over several rows speaks for each of them."""
    by_number = {line.number: line for line in lines}
    last = max(by_number, default=0)
    for column, top, bottom in merges:
        if top not in by_number or not by_number[top].cell(column).is_filled:
            continue
        repeated = by_number[top].cell(column)._replace(merged=True)
        for number in range(top + 1, min(bottom, last) + 1):
            if line := by_number.get(number):
                line.cells += [EMPTY] * (column + 1 - len(line.cells))
                line.cells[column] = repeated


def column_letter(index: int) -> str:
    """A, B and so on, for a column counted from 0."""
    before, last = divmod(index, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)
