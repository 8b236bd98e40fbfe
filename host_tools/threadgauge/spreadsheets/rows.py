"""One row of a list, as the reader of that kind of list sees it."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from decimal import Decimal

from threadgauge.errors import Refusal
from threadgauge.lengths import MM_PER_INCH, Unit, is_unit, parse_length
from threadgauge.spreadsheets.findings import Finding

_LONGEST_SYMBOL = 2  # A word of this length, such as cm, may be a unit that is not known.
_NUMBER = re.compile(r"-?\d*[.,]?\d+(?:E[-+]\d+)?")


def _number_in(text: str) -> Decimal | None:
    match = _NUMBER.search(text)
    return Decimal(match[0].replace(",", ".")) if match else None


@dataclass
class Row:
    """`row[column]` is the text that the cell shows. A column that the file lacks is empty."""

    cells: dict[str, str]
    units: dict[str, str]  # the ones that the headings name
    sheet: str = ""
    number: int | None = None
    letters: dict[str, str] = field(default_factory=dict)  # They say where each column is.
    exact: dict[str, str] = field(default_factory=dict)  # A workbook's numbers have all their digits here.
    dashed: set[str] = field(default_factory=set)  # These cells say "none", rather than being left empty.
    guessed: frozenset[str] = frozenset()  # The headings of these columns could mean something else.
    above: "Row | None" = field(default=None, repr=False, compare=False)  # the very next row up
    warnings: list[Finding] = field(default_factory=list)
    blamed: str = ""  # the column that the last refusal was about
    # The file's other columns, but for "Note", go by their letters. A reader may judge what they hold.
    others: list[str] = field(default_factory=list)
    taken: dict[str, bool] = field(default_factory=dict)  # It has read (True) or spoken of these.
    headings: dict[str, str] = field(default_factory=dict)  # as they are written

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")

    def warn(self, column: str, message: str) -> None:
        finding = Finding("warning", message, self.sheet, self.number, self.letters.get(column, ""))
        if finding not in self.warnings:
            self.warnings.append(finding)

    @contextmanager
    def about(self, column: str) -> Iterator[None]:
        """A refusal raised inside is reported at that column's cell."""
        try:
            yield
        except Refusal:
            self.blamed = self.blamed or column
            raise

    def is_left_empty(self, column: str) -> bool:
        return not self[column] and column not in self.dashed

    def take_from(self, other: "Row", column: str) -> None:
        self.cells[column] = other[column]
        if column in other.exact:
            self.exact[column] = other.exact[column]

    def figure(self, column: str) -> str:
        """The cell as a length is read from it: a format lends a number its unit, but takes no digits."""
        shown, exact = self[column], self.exact.get(column)
        if exact is None:
            return shown
        if _number_in(shown) != _number_in(exact):
            self.warn(column, f"the {column} shows {shown} but holds {exact}, which is what counts")
        return exact

    def unit(self, column: str) -> str | None:
        """What a bare number in that column is in, if the file says."""
        of_column, of_row = self.units.get(column), self["unit"]
        if of_row and not is_unit(of_row):
            if "unit" not in self.guessed or len(of_row) <= _LONGEST_SYMBOL:
                with self.about("unit"):
                    raise Refusal(f"{of_row[:40]!r} is not a unit: write mm, in or um")
            self.warn("unit", f"{of_row[:40]!r} is not a unit of length, so it is ignored")
            of_row = ""
        # A heading in micrometres is a coating's, and stands whatever the row's unit.
        sizes = {parse_length("1", "mm", bare=unit) for unit in (of_column, of_row) if unit}
        if sizes == {1, MM_PER_INCH}:
            raise Refusal(f"the heading says {of_column} and the row says {of_row}: keep one of them")
        return of_column or of_row or None

    def length(self, column: str, unit: Unit) -> Decimal | None:
        if not self[column]:
            return None
        with self.about(column):
            try:
                return parse_length(self.figure(column).lstrip("Øø⌀∅"), unit, bare=self.unit(column))
            except Refusal as refusal:
                raise Refusal(f"{column}: {refusal}") from None
