"""Files that records are added to. Adding twice duplicates nothing, and overwrites nobody's work."""

import itertools
from collections.abc import Iterable, Iterator
from pathlib import Path

from threadgauge import messages
from threadgauge.errors import Failure, Refusal
from threadgauge.measurements.exports import append, dfq, writer
from threadgauge.measurements.exports.reader import Placed, read_export, read_placed
from threadgauge.measurements.model import Key, Record, Records, _refuse_mixture
from threadgauge.measurements.times import DateOrder
from threadgauge.messages import joined
from threadgauge.saving import locked, patiently, save

_WRITERS = {".csv": writer.to_csv, ".xlsx": writer.to_xlsx, ".dfq": dfq.to_dfq}


class Export:
    """A CSV or xlsx file gathers records over time. A DFQ file holds only what was last put in it."""

    def __init__(self, path: Path, dates: DateOrder | None = None) -> None:
        self.path = path
        self._dates = dates
        self._suffix = path.suffix.lower()
        if self._suffix not in _WRITERS:
            raise Refusal(f"cannot tell the format of {path}: end its name with .xlsx, .csv or .dfq")
        self.is_complete = self._suffix != ".dfq"  # it keeps all that a record says
        self.records = Records()
        self.unsaved = False
        self.put_back: list[str] = []  # The last save undid a change in each of these columns.
        self._known = b""  # the content that `records` covers
        self._tables: list[Placed] | None = None  # Those of `_known`, if it has been read.
        self._take_in()

    def _take_in(self) -> None:
        """Catch up with the file, which may change while a command follows the gauge."""
        try:
            data = patiently(self.path.read_bytes) if self.path.exists() else b""
        except PermissionError:
            raise Failure(f"cannot read {self.path}: close it if it is open in Excel") from None
        if data != self._known:
            self._tables = None
        if data and self.is_complete and self._tables is None:
            tables = read_placed(self.path, data, dates=self._dates)
            merged = Records()
            merged.add(record for placed in tables for record in placed.records)
            merged.add(self.records.in_order())  # what came from the gauge counts
            self.records, self._tables = merged, tables
        self._known = data

    def add(self, records: Iterable[Record], withdrawals: Iterable[Key]) -> None:
        self.unsaved |= self.records.add(records, withdrawals)

    def save(self) -> Path | None:
        """Returns where the earlier file was put, if it may hold anything that the new one does not."""
        if not self.unsaved:
            return None
        with locked(self.path):
            return self._save()

    def _save(self) -> Path | None:
        self._take_in()
        _refuse_mixture(self.records.in_order())
        data, is_copy_due = self._next_content()
        earlier, was_kept = None, False
        if is_copy_due:
            earlier = self._free_name()
            was_kept = earlier.exists()
            save(earlier, self._known)
        try:
            save(self.path, data)
        except Failure:
            if earlier and not was_kept:  # The user's version is still in its place.
                earlier.unlink()
            raise
        self._known, self._tables, self.unsaved = data, None, False
        return earlier

    def _next_content(self) -> tuple[bytes, bool]:
        """What the file is to hold, and whether to keep a copy of it as it is."""
        if self._tables and append.kind(self._known) == self._suffix:
            try:
                data, self.put_back = append.added(self._known, self._tables, self.records)
            except Refusal as refusal:
                raise Refusal(joined(f"{self.path}: ", refusal)) from None
            # A workbook may hold anything, so the first time that one is the user's, it is kept in any case.
            is_users = self._suffix == ".xlsx" and not self._known.endswith(writer.WORKBOOK_MARK)
            return data, bool(self.put_back) or (is_users and not next(self._names("earlier")).exists())
        records = self.records.in_order()
        names = set() if self.is_complete else dfq.record_names(self._known)
        loses_nothing = not self._known or (names and names <= {record.name for record in records})
        return _WRITERS[self._suffix](records), not loses_nothing

    def save_aside(self) -> Path:
        """Puts the records in a new file beside this one, for when this one cannot be written."""
        path = next(name for name in self._names("unsaved") if not name.exists())
        save(path, _WRITERS[self._suffix](self.records.in_order()))
        return path

    @property
    def lock(self) -> Path | None:
        """The file by which Excel or LibreOffice marks this one as open. Only on Windows is it enforced."""
        locks = (self.path.with_name(form.format(self.path.name)) for form in ("~${}", ".~lock.{}#"))
        return next((lock for lock in locks if lock.exists()), None)

    def _names(self, kind: str) -> Iterator[Path]:
        return (self.path.with_stem(f"{self.path.stem}.{kind}-{number}") for number in itertools.count(1))

    def _free_name(self) -> Path:
        names = self._names("earlier")
        return next(name for name in names if not name.exists() or name.read_bytes() == self._known)

    def verify(self, records: Iterable[Record]) -> None:
        """Read the file afresh, and fail if adding these records would change it."""
        saved = Records()
        saved.add(read_export(self.path, self.path.read_bytes(), dates=self._dates))
        if saved.add(records):
            cause = f"{self.path} does not hold the records as the gauge has them, so nothing was cleared: "
            raise Failure(joined(cause, messages.FETCH_AFRESH))
