"""Adds records to an export where it stands, so that all that its user has put there stays.

No row moves, so notes and formulas stay with their records. New records go below the last row that has
anything in our columns. The columns that a file of an earlier format lacks go just right of the records'
own range, which ends at the first empty column. Whatever stands beyond that is not touched.
"""

import io
import zipfile
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count

from threadgauge.errors import Refusal
from threadgauge.measurements.exports import writer
from threadgauge.measurements.exports.reader import Placed
from threadgauge.measurements.model import Record, Records
from threadgauge.progress import progress
from threadgauge.spreadsheets.amending import Amendment, Cells, Value, amend_text
from threadgauge.spreadsheets.amending_xlsx import amend_xlsx
from threadgauge.spreadsheets.cells import column_letter
from threadgauge.spreadsheets.files import ZIP_MARK

# The gauge's own word on these replaces nothing that a user has made.
_FREELY_REPLACED = ("withdrawn", "time")


def kind(data: bytes) -> str:
    """The suffix that suits an export's content."""
    if not data.startswith(ZIP_MARK):
        return ".csv"
    return ".ods" if "content.xml" in zipfile.ZipFile(io.BytesIO(data)).namelist() else ".xlsx"


def _differences(old: Record, new: Record) -> Iterator[tuple[str, Value, Value]]:
    """Each column in which they differ, with what it holds and what it is to hold."""
    for column, before, after in zip(writer.ALL_COLUMNS, writer.cells(old), writer.cells(new), strict=True):
        if before != after:
            yield column, before, after
    if old.setup.nominal != new.setup.nominal:
        yield "format", None, writer.FORMAT_2


def _new_columns(placed: Placed, end: int, coming: Sequence[Record]) -> list[str]:
    """All that the table lacks if there is room for them, and otherwise those that would be filled."""
    lacking = [column for column in writer.ALL_COLUMNS if column not in placed.places and coming]
    in_the_way = min((index for index in placed.first_rows if index > end), default=None)
    if in_the_way is None or in_the_way > end + len(lacking):
        return lacking
    rows = (zip(writer.ALL_COLUMNS, writer.cells(record), strict=True) for record in coming)
    filled = {column for row in rows for column, value in row if value not in (None, "")}
    needed = [column for column in lacking if column in filled]
    if in_the_way <= end + len(needed):
        raise Refusal(
            f"the records need more columns, and {column_letter(in_the_way)}{placed.first_rows[in_the_way]}"
            f" is in their way: insert {len(lacking)} empty columns left of it, or move it to another sheet"
        )
    return needed


class _Table:
    def __init__(self, placed: Placed, doubles_apostrophes: bool, coming: Sequence[Record]) -> None:
        """`coming` are the records that are to be written in it."""
        self.placed, self._doubles_apostrophes = placed, doubles_apostrophes
        self.overwritten: list[str] = []  # the column of each cell that its user may have changed
        table = placed.table
        end = next(index for index in count(max(placed.places.values())) if index not in placed.first_rows)
        lacking = _new_columns(placed, end, coming)
        self._places = placed.places | {column: end + at for at, column in enumerate(lacking)}
        headings = [table.heading_lines[0].cell(index).text for index in range(end)]
        self.amendment = Amendment(
            table.sheet.name,
            heading_row=table.heading_lines[0].number,
            headings=headings + lacking,
            key_column=placed.places["record"],
            first_new_column=end,
            first_new_row=placed.last_row + 1,
            read_columns=frozenset(placed.places.values()),
        )

    def _written(self, value: Value) -> Value:
        """The reader strips the apostrophe from a text such as '=A1, so that text gets a second one."""
        if self._doubles_apostrophes and isinstance(value, str) and writer.unguarded(value) != value:
            return f"'{value}"
        return value

    def _change(self, at: int, column: str, value: Value) -> None:
        row = self.amendment.changes.setdefault(self.placed.row_numbers[at], {})
        row[self._places[column]] = self._written(value)

    def update(self, at: int, record: Record) -> None:
        for column, before, after in _differences(self.placed.records[at], record):
            self._change(at, column, after)
            if before not in (None, "") and column not in _FREELY_REPLACED:
                self.overwritten.append(column)

    def settle_times(self) -> None:
        """Whether the day or the month came first is known now, and might not be the next time."""
        for at, stamp in self.placed.stamps.items():
            if stamp.is_ambiguous:
                self._change(at, "time", self.placed.records[at].time)

    def append(self, records: Sequence[Record]) -> None:
        indices = [self._places.get(column) for column in writer.ALL_COLUMNS]

        def row(record: Record) -> Cells:
            cells = zip(indices, writer.cells(record), strict=True)
            return {index: self._written(value) for index, value in cells if index is not None}

        self.amendment.new_rows = map(row, progress(records, "Writing"))
        self.amendment.new_row_count = len(records)


def added(data: bytes, found: Sequence[Placed], records: Records) -> tuple[bytes, list[str]]:
    """The file with all of `records`, and the column of each of its user's changes that was put back."""
    separator = found[0].table.sheet.separator
    is_users_workbook = not separator and not data.endswith(writer.WORKBOOK_MARK)
    present = {record.key for placed in found for record in placed.records}
    # Where two sheets differ over a record, that is the user's doing, and is left so.
    from_file = {id(record) for placed in found for record in placed.records}
    largest = max(found, key=lambda each: (each.table.sheet.name == writer.SHEET, len(each.records)))
    tables = []
    for placed in found:
        known = enumerate(records.get(old.key) for old in placed.records)
        changed = {at: new for at, new in known if new and id(new) not in from_file}
        new = [record for record in records.in_order() if record.key not in present and placed is largest]
        tables.append(table := _Table(placed, is_users_workbook, [*changed.values(), *new]))
        table.settle_times()
        for at, record in changed.items():
            table.update(at, record)
        table.append(new)
    overwritten = [column for table in tables for column in table.overwritten]
    if separator:
        as_text = partial(writer.csv_text, decimal_mark=largest.decimal_mark)
        return amend_text(data, separator, tables[0].amendment, as_text), overwritten
    return amend_xlsx(data, [table.amendment for table in tables]), overwritten
