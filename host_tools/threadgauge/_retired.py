"""Released functions that nothing here calls any more. `_moved` gives them their old paths."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from pathlib import Path
from typing import NamedTuple, TypeVar

from threadgauge import messages, spreadsheets
from threadgauge.errors import Refusal
from threadgauge.lookalikes import tidy
from threadgauge.shop.columns import VERSION, might_change_limits
from threadgauge.spreadsheets import Row
from threadgauge.spreadsheets.cells import Cell, Sheet
from threadgauge.spreadsheets.files import open_sheets, workbook_sheets
from threadgauge.spreadsheets.lists import MAX_ROWS, MAX_UNPACKED_BYTES, TOO_LARGE, read_bytes

T = TypeVar("T")

# What a workbook's cell stands as when its text cannot be had.
DATE, NO_RESULT = "#DATE!", "#FORMULA!"
_MAX_LINES = MAX_ROWS + 100  # This leaves room for titles.

Rows = dict[int, list[str]]  # They go by the number that a spreadsheet shows, and empty rows are left out.


class Grid(NamedTuple):
    """One way to see the file: a sheet of a workbook, or text split at one separator."""

    sheet: str
    rows: Rows
    fault: str = ""  # why the rows stop early


def filled(rows: Iterable[list[str]]) -> Iterator[tuple[int, list[str]]]:
    """The rows that hold something, numbered from 1."""
    numbered = ((number, cells) for number, cells in enumerate(rows, 1) if any(map(str.strip, cells)))
    for count, row in enumerate(numbered, 1):
        if count > _MAX_LINES:
            raise Refusal(TOO_LARGE)
        yield row


def _text(cell: Cell) -> str:
    text = cell.text or cell.exact or cell.struck
    return DATE if cell.is_date else NO_RESULT if cell.lacks_result else text


def as_grids(sheets: Iterable[Sheet]) -> list[Grid]:
    """Of the sheets that are not hidden."""
    found = []
    for sheet in sheets:
        if not sheet.hidden:
            grid = sheet.read(_MAX_LINES + 1)
            if len(grid.lines) > _MAX_LINES:
                raise Refusal(TOO_LARGE)
            rows = {line.number: [_text(cell) for cell in line.cells] for line in grid.lines}
            found.append(Grid(sheet.name, rows, grid.fault))
    return found


def grids(path: Path) -> list[Grid]:
    return as_grids(open_sheets(read_bytes(path), MAX_UNPACKED_BYTES))


def sheets(data: bytes) -> list[Grid]:
    return as_grids(workbook_sheets(data, MAX_UNPACKED_BYTES))


class Layout(NamedTuple):
    """A kind of file: each column's name with its other accepted headings, and those it must have."""

    columns: dict[str, str]
    required: tuple[str, ...]


def squashed(text: str) -> str:
    """Letters and digits alone, in lower case."""
    return re.sub(r"[\W_]", "", tidy(text)).casefold()


def read_rows(path: Path, layout: Layout, read: Callable[[Row], T]) -> list[T]:
    """What `read` makes of each row. If it refuses any, one refusal lists them."""
    columns = tuple(
        spreadsheets.Column(name, ",".join(others.split()), required=name in layout.required)
        for name, others in layout.columns.items()
    )
    return spreadsheets.read_list(
        path, spreadsheets.Layout("list", columns, VERSION, might_change_limits), read
    ).checked()


def for_the_window(message: str) -> str:
    remedies = [each for each in vars(messages).values() if isinstance(each, messages.Message)]
    return reduce(lambda text, remedy: text.replace(remedy, remedy.in_window), remedies, message)
