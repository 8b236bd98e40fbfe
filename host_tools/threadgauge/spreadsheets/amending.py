"""Writes some cells of a file that is someone's own, and leaves all the rest of it as it is."""

import codecs
import csv
import io
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple, TypeVar

from threadgauge.spreadsheets import delimited

Value = str | int | Decimal | datetime | None  # A decimal is shown with as many places as it has.
Cells = dict[int, Value]  # Each value is under the index of its column.

T = TypeVar("T")


class _Change(NamedTuple):
    number: int  # of the row
    cells: Cells


@dataclass
class Amendment:
    """Changes to the table on one sheet. Rows are numbered as a spreadsheet shows them."""

    sheet: str
    heading_row: int
    headings: list[str]  # all of them, as they are to be
    key_column: int  # Every row of the table has it filled.
    first_new_column: int
    first_new_row: int
    read_columns: frozenset[int] = frozenset()  # A formula in one of these must keep its stored result.
    changes: dict[int, Cells] = field(default_factory=dict)
    new_rows: Iterable[Cells] = ()
    new_row_count: int = 0

    @property
    def last_row(self) -> int:
        return self.first_new_row + self.new_row_count - 1

    @property
    def has_new_columns(self) -> bool:
        return len(self.headings) > self.first_new_column

    def _rows(self) -> Iterator[_Change]:
        added: Cells = dict(list(enumerate(self.headings))[self.first_new_column :])
        changes = self.changes | {self.heading_row: self.changes.get(self.heading_row, {}) | added}
        yield from (_Change(number, cells) for number, cells in sorted(changes.items()) if cells)
        yield from map(_Change._make, enumerate(self.new_rows, self.first_new_row))

    def beside(self, rows: Iterable[tuple[int, T]]) -> Iterator[tuple[int, T | None, Cells]]:
        """In order, each row that the sheet has or gains: its number, what is there, and what to write."""
        changes = self._rows()
        due = next(changes, None)
        for number, row in rows:
            while due and due.number < number:
                yield due.number, None, due.cells
                due = next(changes, None)
            if due and due.number == number:
                yield number, row, due.cells
                due = next(changes, None)
            else:
                yield number, row, {}
        while due:
            yield due.number, None, due.cells
            due = next(changes, None)


def amend_text(data: bytes, separator: str, amendment: Amendment, as_text: Callable[[Value], str]) -> bytes:
    """It comes back in UTF-16 if it was, and otherwise in UTF-8, which any name can be written in."""
    is_utf_16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    file = io.TextIOWrapper(whole := io.BytesIO(), "utf-16" if is_utf_16 else "utf-8-sig", newline="")
    writer = csv.writer(file, delimiter=separator)
    for number, old, cells in amendment.beside(delimited.rows(data, separator)):
        row = old or []
        if cells or (row and number > amendment.heading_row):
            row += [""] * (len(amendment.headings) - len(row))
        for index, value in cells.items():
            row[index] = as_text(value)
        writer.writerow(row)
    file.flush()
    return whole.getvalue()
