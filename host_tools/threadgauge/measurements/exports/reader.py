"""Reads exported records back, also after a spreadsheet has saved them its own way.

Every record in the file counts, even one that is hidden or struck out: only `withdrawn` retires one.
"""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from operator import attrgetter
from pathlib import Path

from threadgauge import messages
from threadgauge.errors import Refusal
from threadgauge.measurements import gauge_log, times
from threadgauge.measurements.exports import writer
from threadgauge.measurements.exports.audit import audited
from threadgauge.measurements.exports.row_reader import Raw, RowReader, as_cell
from threadgauge.measurements.gauge_log import GaugeLog
from threadgauge.measurements.model import Key, Record
from threadgauge.measurements.times import DateOrder, Stamp
from threadgauge.messages import joined
from threadgauge.spreadsheets import Column, Finding, Layout, Table, describe, find_tables
from threadgauge.spreadsheets.headings import HEADINGS_WITHIN, NoTable

_LAYOUT = Layout("export", tuple(Column(name, required=True) for name in writer.COLUMNS))
_MAX_FAULTS = 10
_STRUCK = attrgetter("struck")

Rows = Iterable[Sequence[str]]


@dataclass
class Placed:
    """A table of an export, and where in it each thing stands."""

    table: Table  # Only its top was kept.
    places: dict[str, int]  # the index of each of our columns that it has
    records: list[Record] = field(default_factory=list)
    row_numbers: "array[int]" = field(default_factory=lambda: array("L"))  # There is one for each record.
    stamps: dict[int, Stamp] = field(default_factory=dict)  # By place in `records`, the times not plain.
    width: int = 0  # No row has anything beyond it.
    last_row: int = 0  # No row below it has anything in our columns.
    decimal_mark: str = "."
    first_rows: dict[int, int] = field(default_factory=dict)  # of each column in use, from the headings down


def load(path: Path, *, dates: DateOrder | None = None, keep_unfit: bool = False) -> GaugeLog:
    """An export, a gauge's log folder, or one file of that. Goes by content, not by suffix.

    A record whose verdict does not fit its result is refused, or with `keep_unfit` marked as altered.
    """
    if path.is_dir():
        files = {each.name: each for each in path.iterdir() if gauge_log.FILE_NAME.fullmatch(each.name)}
        if not files and (path / "log").is_dir():  # a copy of the whole gauge, or the simulator's storage
            return load(path / "log")
        if not files:
            raise Refusal(f"{path} holds no log files: name a gauge's log folder, or a CSV or xlsx export")
        return gauge_log.parse({name: file.read_bytes() for name, file in files.items()})
    data = path.read_bytes()
    if data.startswith(b"H\t") or gauge_log.FILE_NAME.fullmatch(path.name):
        return gauge_log.parse({path.name: data})
    reader = _Reader(data, keep_unfit)
    return GaugeLog(reader.read(path, dates, may_guess=True), warnings=reader.warnings(path))


def read_export(path: Path, data: bytes, *, dates: DateOrder | None = None) -> list[Record]:
    """For a file that will be written again, so nothing in it is guessed at."""
    return _Reader(data, keep_unfit=False).read(path, dates, may_guess=False)


def read_placed(path: Path, data: bytes, *, dates: DateOrder | None = None) -> list[Placed]:
    """As `read_export`, with what it takes to add to the file."""
    reader = _Reader(data, keep_unfit=False)
    reader.read(path, dates, may_guess=False)
    return reader.tables


def _tables(data: bytes) -> tuple[list[Table], list[Finding]]:
    try:
        return find_tables(
            data, _LAYOUT, most_lines=HEADINGS_WITHIN + 2, hidden_sheets=True, empty_tables=True
        )
    except NoTable as refusal:
        missing = refusal.nearest.missing
        if 2 * len(missing) >= len(writer.COLUMNS):
            cause = joined("it is not a CSV or xlsx file from ", messages.FETCH, ", or its headings are gone")
            raise Refusal(cause) from None
        raise Refusal(
            f"it must have one column headed {missing[0]}: hide columns rather than deleting them"
        ) from None


def _places(table: Table) -> dict[str, int]:
    """Other columns are the user's, even one with a heading such as "Result (in)"."""
    places = dict(table.places)
    for column in writer.ALL_COLUMNS:
        exact = [index for index, heading in enumerate(table.headings) if heading.text.lower() == column]
        if len(exact) > 1 and column in writer.COLUMNS:
            raise Refusal(f"it must have one column headed {column}: rename the other")
        if exact:  # Of two headed "lot", ours is the one in lower case.
            places[column] = min(exact, key=lambda index: table.headings[index].text != column)
    return places


def _is_filled(cells: Sequence[Raw], indices: Iterable[int]) -> bool:
    return any(as_cell(cells[index]).is_filled for index in indices if index < len(cells))


class _Reader:
    def __init__(self, data: bytes, keep_unfit: bool) -> None:
        self._data, self._keep_unfit = data, keep_unfit
        self._findings: list[Finding] = []
        self.tables: list[Placed] = []

    def read(self, path: Path, dates: DateOrder | None, may_guess: bool) -> list[Record]:
        try:
            tables, self._findings = _tables(self._data)
            self.tables = [self._read_table(table) for table in tables]
            if faults := [finding for finding in self._findings if finding.severity == "problem"]:
                fix = "correct or delete these rows, or fetch the log into a new file"
                raise Refusal("\n  ".join([fix, *describe(faults, _MAX_FAULTS)]))
            self._settle_times(dates, may_guess)
        except Refusal as refusal:
            raise Refusal(joined(f"{path}: ", refusal)) from None
        records = audited([record for placed in self.tables for record in placed.records])
        each = iter(records)
        for placed in self.tables:
            placed.records = list(islice(each, len(placed.records)))
        return records

    def warnings(self, path: Path) -> list[str]:
        lines = describe(finding for finding in self._findings if finding.severity == "warning")
        return [joined(f"{path.name}: ", line) for line in lines]

    def _settle_times(self, order: DateOrder | None, may_guess: bool) -> None:
        doubtful = [stamp for placed in self.tables for stamp in placed.stamps.values()]
        if not all(stamp.has_clock for stamp in doubtful):
            self._findings.append(Finding("warning", "the times of day are gone, and stand as 00:00"))
        if order is None and any(stamp.is_ambiguous for stamp in doubtful):
            order, doubt = times.settle_order(self._all_stamps(), may_guess)
            if doubt:
                self._findings.append(Finding("warning", doubt))
        for placed in self.tables:
            for at, stamp in placed.stamps.items():
                placed.records[at] = replace(placed.records[at], time=times.meaning(stamp, order))

    def _all_stamps(self) -> dict[Key, Stamp]:
        return {
            record.key: placed.stamps.get(at) or times.certain(record.time)
            for placed in self.tables
            for at, record in enumerate(placed.records)
            if record.time
        }

    def _read_table(self, table: Table) -> Placed:
        placed = Placed(table, _places(table))
        # A workbook that a spreadsheet made from our CSV has that file's guarding apostrophes too.
        is_guarded = not self._data.endswith(writer.WORKBOOK_MARK)
        reader = RowReader(placed.places, is_guarded=is_guarded, keep_unfit=self._keep_unfit)
        is_workbook = not table.sheet.separator
        unused: list[int] = []
        for number, cells, is_shown in table.sheet.raw_lines():
            if any(cells[placed.width :]):
                unused += range(placed.width, len(cells))
                placed.width = len(cells)
            if number >= table.heading_lines[0].number and unused and _is_filled(cells, unused):
                placed.first_rows |= {index: number for index in unused if _is_filled(cells, [index])}
                unused = [index for index in unused if index not in placed.first_rows]
            try:
                found = reader.read(cells)
            except Refusal:
                raise
            except ValueError as error:
                found = None
                if number > table.heading_lines[0].number or not reader.is_title(cells):
                    self._findings.append(table.finding("problem", str(error), number))
            if found or _is_filled(cells, placed.places.values()):
                placed.last_row = number
            if found:
                record, stamp = found
                if stamp:
                    placed.stamps[len(placed.records)] = stamp
                placed.records.append(record)
                placed.row_numbers.append(number)
                if is_workbook and (not is_shown or any(map(_STRUCK, cells))):
                    self._warn_of_unseen(table, number, "struck out" if is_shown else "hidden")
        placed.width = max(placed.first_rows) + 1
        placed.decimal_mark = reader.decimal_mark
        return placed

    def _warn_of_unseen(self, table: Table, number: int, how: str) -> None:
        message = f"it is {how}, and counts all the same: to retire a record, set withdrawn to yes"
        self._findings.append(table.finding("warning", message, number))
