"""Reads a list that is kept by hand, row by row, and reports every bad row at once.

A row that is struck out or hidden has been retired, and is ignored. A row that is only filtered
out of view still counts. A ditto mark stands for the cell above it. Each of these is named.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Generic, TypeVar

from threadgauge.errors import Refusal
from threadgauge.lengths import is_unit
from threadgauge.progress import progress
from threadgauge.spreadsheets.cells import Cell, Line, column_letter
from threadgauge.spreadsheets.findings import Finding, Severity, describe
from threadgauge.spreadsheets.headings import HEADINGS_WITHIN, Sorter, Table, find_tables
from threadgauge.spreadsheets.layout import Column, Layout, Rank
from threadgauge.spreadsheets.rows import Row
from threadgauge.spreadsheets.unread_columns import holds_notes, review_columns, sum_up

T = TypeVar("T")

MAX_ROWS = 10_000
MAX_BYTES = 20_000_000
MAX_UNPACKED_BYTES = 10 * MAX_BYTES
TOO_LARGE = f"it is larger than {MAX_ROWS} rows or {MAX_BYTES // 10**6} MB: split it"
MADE_A_DATE = "Excel has made a date of it, as it does of 10-32: format the column as Text and type it again"

_ERROR_VALUE = re.compile(
    r"#(?:N/A|NV|REF!|BEZUG!|NAME\?|NOM\?|VALUE!|WERT!|VALEUR!|DIV/0!|NUM!|ZAHL!|NOMBRE!|NULL!|SPILL!|##+)"
    r"|Err ?: ?\d{3}"
)
_NONE = ("-", "--", "–", "—", "n/a", "n.a.", "none", "keine", "ohne", "aucun", "aucune", "sans", "néant")
_DITTO = re.compile(
    r"""-? ?(?:["“”„″〃»]{1,2}|''|//) ?-?|dit?to\.?|dto\.|idem|same as above|as above|s\. ?o\.|wie oben""",
    re.IGNORECASE,
)
_TOTAL = re.compile(r"(?:(?:grand |sub)?totals?|sum|summe|gesamt|somme):?(?: |$)", re.IGNORECASE)
_DECIMALS = re.compile(r"\d+ ?[^\W\d]{0,2}")
_KEPT_AS_TEXT = re.compile(r"^'(?=[\d.=+-])")  # A spreadsheet hides this apostrophe, but CSV shows it.


@dataclass
class Listing(Generic[T]):
    """What was made of a file's rows, and all that there is to say about it."""

    path: Path
    items: list[T] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    title: str = ""  # It stands above the headings of the first sheet that has one.
    # By sheet and row: the cell of the layout's first column, which names the row.
    labels: dict[tuple[str, int], str] = field(default_factory=dict, compare=False, repr=False)

    def of_severity(self, *severities: Severity) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity in severities]

    def checked(self) -> list[T]:
        """The items, if there is no problem. Otherwise one refusal lists the problems."""
        problems = self.of_severity("problem")
        if not problems:
            return self.items
        lines = describe(problems)
        if len(lines) == 1:
            raise Refusal(f"{self.path}: {lines[0]}")
        what = "rows" if all(problem.row for problem in problems) else "things"
        raise Refusal("\n  ".join([f"{self.path}: {len(problems)} {what} need correcting", *lines]))


def read_list(
    path: Path, layout: Layout, read: Callable[[Row], T], of_another_kind: Sorter | None = None
) -> Listing[T]:
    """What `read` makes of each row. It may refuse a row, and warn of it. Bad content raises nothing."""
    listing: Listing[T] = Listing(path)
    try:
        tables, listing.findings = find_tables(
            read_bytes(path),
            layout,
            of_another_kind=of_another_kind,
            most_lines=MAX_ROWS + HEADINGS_WITHIN + 2,
            most_unpacked_bytes=MAX_UNPACKED_BYTES,
        )
        if sum(len(table.body) for table in tables) > MAX_ROWS:
            raise Refusal(TOO_LARGE)
    except Refusal as refusal:
        return Listing(path, findings=[Finding("problem", str(refusal))])
    for table in tables:
        listing.title = listing.title or table.title
        if (first := table.places.get(layout.columns[0].name)) is not None:
            listing.labels |= {(table.sheet.name, line.number): line.cell(first).text for line in table.body}
        about_columns = list(review_columns(table))
        listing.findings += about_columns
        if not any(finding.severity == "problem" for finding in about_columns):
            reader = _RowReader(table, listing.findings)
            listing.items += reader.read_all(read)
            listing.findings += sum_up(table, reader.taken | {each.column for each in about_columns})
    if not listing.items and not listing.of_severity("problem"):
        listing.findings.append(Finding("problem", "there is nothing under the headings: add a row"))
    return listing


def read_bytes(path: Path) -> bytes:
    with path.open("rb") as file:
        data = file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise Refusal(TOO_LARGE)
    return data


def _is_needed(column: Column) -> bool:
    return column.required and not column.is_label


def _check_cell(column: Column, cell: Cell) -> None:
    if cell.lacks_result:
        raise Refusal(
            f"{column.name}: its formula has no saved result: open the file in a spreadsheet and save it"
        )
    if cell.is_date:
        raise Refusal(f"{column.name}: {MADE_A_DATE}")
    if _ERROR_VALUE.fullmatch(cell.text):
        raise Refusal(f"{column.name}: a spreadsheet error: correct it")


class _RowReader:
    def __init__(self, table: Table, findings: list[Finding]) -> None:
        self._table, self._findings = table, findings
        headings = {name: table.headings[index] for name, index in table.places.items()}
        self._columns = [(table.places[name], each.column) for name, each in headings.items() if each.column]
        self._guessed = frozenset(name for name, heading in headings.items() if heading.rank != Rank.SURE)
        self._others = {
            column_letter(index): index
            for index, heading in enumerate(table.headings)
            if heading.text and not table.is_read(index) and not heading.text.lower().startswith("note")
        }
        self.taken: set[str] = set()  # of the others, in any row
        places = table.places | self._others
        self._units = {name: table.headings[index].unit for name, index in places.items()}
        self._headings = {name: table.headings[index].text for name, index in places.items()}
        self._letters = {name: column_letter(index) for name, index in places.items()}
        self._last: Row | None = None
        self._retired: list[Line] = []  # These lie between the last row that counts and the present one.

    def read_all(self, read: Callable[[Row], T]) -> Iterator[T]:
        for line in self._table.above:
            yield from self._read_above(line, read)
        self._last = None
        for line in progress(self._table.body, "Checking"):
            if reason := self._why_not(line):
                self._note(*reason, line)
                continue
            row = self._blank_row(line)
            try:
                self._fill(row, line)
                yield read(row)
            except Refusal as refusal:
                self._note("problem", str(refusal), line, (self._table.places | self._others).get(row.blamed))
            self._findings += row.warnings
            self.taken.update(row.taken)
            self._last, self._retired = row, []

    def _read_above(self, line: Line, read: Callable[[Row], T]) -> Iterator[T]:
        """Above the headings stand titles, unless sorting has moved rows of the list there."""
        needed = [line.cell(index).text for index, column in self._columns if column.required]
        filled = sum(cell.is_filled for cell in line.cells)
        if not all(needed) or (filled == 1 and needed[0][0] not in "0123456789."):
            self._note("remark", f"{line.text[:60]!r} is a title, so it is ignored", line)
        elif reason := self._why_not(line):
            self._note(*reason, line)
        else:
            row = self._blank_row(line)
            try:
                self._fill(row, line)
                yield read(row)
            except Refusal as refusal:
                self._note("warning", f"it is above the headings, and is ignored ({refusal})", line)
            else:
                self._note("warning", "it is above the headings, and is read all the same", line)
                self._findings += row.warnings

    def _note(self, severity: Severity, message: str, line: Line, index: int | None = None) -> None:
        self._findings.append(self._table.finding(severity, message, line.number, index))

    def _why_not(self, line: Line) -> tuple[Severity, str] | None:
        """Why a line is no row of the list, if it is not."""
        own = [(column, cell) for index, column in self._columns if not (cell := line.cell(index)).merged]
        is_struck = any(cell.struck for _, cell in own) and not any(cell.content for _, cell in own)
        if is_struck or line.visibility == "hidden":
            self._retired.append(line)
            return "warning", f"it is {'struck out' if is_struck else 'hidden'}, so it is ignored"
        if self._table.repeats_headings(line):
            return "remark", "it repeats the headings, so it is ignored"
        if not line.text.strip("-–—=_*+|.:~` ") and not any(cell.lacks_result for cell in line.cells):
            return "remark", "it is only a rule, so it is ignored"
        if line.text.startswith("# ") and line.text == line.cells[0].text:
            return "remark", "it is a remark, so it is ignored"
        has_needs = all(
            cell.text and not _TOTAL.match(cell.text) for column, cell in own if _is_needed(column)
        )
        if _TOTAL.match(line.text) and not has_needs:
            return "warning", "it is a row of totals, so it is ignored"
        if not any(cell.is_filled and not column.is_label for column, cell in own):
            self._retired.append(line)
            needed = [each.name for _, each in self._columns if _is_needed(each)]
            return "warning", f"{line.text[:40]!r} gives no {' or '.join(needed)}, so the row is ignored"
        return None

    def _blank_row(self, line: Line) -> Row:
        follows = self._last is not None and self._last.number == line.number - 1
        return Row(
            {},
            self._units,
            sheet=self._table.sheet.name,
            number=line.number,
            letters=self._letters,
            guessed=self._guessed,
            above=self._last if follows else None,
            headings=self._headings,
        )

    def _fill(self, row: Row, line: Line) -> None:
        if line.visibility == "filtered":
            row.warn("", "a filter or a folded group hides it, and it is read all the same")
        for index, column in self._columns:
            cell, name = line.cell(index), column.name
            text = _KEPT_AS_TEXT.sub("", cell.text or cell.exact)
            if text.lower() in _NONE:
                row.dashed.add(name)
            elif text:
                row.cells[name] = text
                if cell.exact:
                    row.exact[name] = cell.exact
        for index, column in self._columns:
            if (cell := line.cell(index)).is_filled:
                with row.about(column.name):
                    self._interpret(row, index, column, cell)
        self._fill_others(row, line)
        self._check_strays(row, line)
        if self._table.sheet.separator == ",":
            self._check_splits(row, line)

    def _fill_others(self, row: Row, line: Line) -> None:
        for letter, index in self._others.items():
            cell = line.cell(index)
            if _DITTO.fullmatch(cell.text) and self._last:
                row.take_from(self._last, letter)
            else:
                row.cells[letter] = "#N/A" if cell.lacks_result else cell.text or cell.exact
                if cell.exact:
                    row.exact[letter] = cell.exact
            if row[letter]:
                row.others.append(letter)

    def _interpret(self, row: Row, index: int, column: Column, cell: Cell) -> None:
        name = column.name
        if not column.takes_anything:
            _check_cell(column, cell)
        if cell.struck and column.required and not cell.text:
            raise Refusal(f"the {name} is struck out: write the new one, or strike out the whole row")
        if cell.struck:
            row.warn(name, f"{cell.struck[:40]!r} is struck out in the {name}, so it is left out")
        if cell.exact and not cell.text:
            row.warn(name, f"the {name} shows nothing but holds {cell.exact}, which is what counts")
        if _DITTO.fullmatch(cell.text):
            self._take_ditto(row, index, name)

    def _take_ditto(self, row: Row, index: int, name: str) -> None:
        mark, above = row[name], self._last[name] if self._last else ""
        if name == "unit" and is_unit(mark):
            if is_unit(above) and not re.match(r'in|["“”″]|\'\'|zoll|pouce', above.lower()):
                raise Refusal(f"{mark} may mean inches, or {above} as above: write the unit out")
            return
        between = {cell.struck or cell.text for line in self._retired if (cell := line.cell(index)).is_filled}
        if not self._last or any(text != above and not _DITTO.fullmatch(text) for text in between):
            raise Refusal(f"it is not clear what the ditto mark in the {name} repeats: write it out")
        row.take_from(self._last, name)
        message = f"the ditto mark in the {name} repeats the row above"
        self._findings.append(self._table.finding("remark", message, row.number, index))

    def _check_strays(self, row: Row, line: Line) -> None:
        """Cells under no heading. Left of the table they only number or group the rows."""
        headings, first = self._table.headings, min(self._table.places.values())
        for index, cell in enumerate(line.cells):
            if not cell.text or (index < len(headings) and headings[index].text):
                continue
            if self._table.heading_lines[0].cell(index).struck:
                message = f"column {column_letter(index)} is ignored, as its heading is struck out"
            else:
                message = f"column {column_letter(index)} has no heading, so it is ignored"
                may_be_split = self._table.sheet.separator == "," and index >= len(headings)
                if index > first and (may_be_split or cell.text[0] in "0123456789.,"):
                    raise Refusal(
                        f"{cell.text[:40]!r} is under no heading: give its column one, or if a decimal comma"
                        " has split a cell, write a point"
                    )
            self._findings.append(self._table.finding("warning", message, row.number, index))

    def _check_splits(self, row: Row, line: Line) -> None:
        """A typed 0,008 makes two cells, and the second may land in a column that is ignored."""
        headings = self._table.headings
        for index, column in self._columns:
            whole, rest = line.cell(index).text, line.cell(index + 1).text
            if not (column.is_length and whole.isdigit() and _DECIMALS.fullmatch(rest)):
                continue
            if headings[index + 1].column is None:
                doubt = f"if a decimal comma has split the {column.name} {whole},{rest}, write a point"
                if whole == "0" and rest.startswith("0") and rest != "0":
                    with row.about(column.name):
                        raise Refusal(f"{doubt}; otherwise clear it")
                if holds_notes(headings[index + 1]):
                    row.warn(column.name, doubt)
