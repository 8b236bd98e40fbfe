"""A shop's folder: the archive, and a workbook that is kept up as a copy of it."""

import itertools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from threadgauge.errors import Failure, Refusal, explanation
from threadgauge.measurements import archive
from threadgauge.measurements.archive import Added, Archive
from threadgauge.measurements.exports import Export, reader
from threadgauge.measurements.gauge_log import GaugeLog
from threadgauge.measurements.model import Record
from threadgauge.messages import Message, joined
from threadgauge.saving import locked

Say = Callable[[str], None]

WORKBOOK = "measurements.xlsx"
MOST_IN_WORKBOOK = 50_000  # Beyond this it would take many seconds of every fetch.
_AFRESH = Message("To have it made afresh, move it away and fetch again", "Press 'Make the workbook afresh'")
_MAX_NAMED = 5


def is_shop_folder(path: Path) -> bool:
    is_a_log = (path / "log").is_dir() or any(path.glob("????????.log"))
    return (path / archive.NAME).is_file() or ((path / WORKBOOK).is_file() and not is_a_log)


def _stamp(path: Path) -> str:
    found = path.stat()
    return f"{found.st_size} {found.st_mtime_ns}"


def _some(names: Sequence[str]) -> str:
    return ", ".join(names[:_MAX_NAMED]) + f" and {len(names) - _MAX_NAMED} more" * (len(names) > _MAX_NAMED)


class ShopFolder:
    def __init__(self, path: Path, *, for_practice: bool = False) -> None:
        self.path, self._for_practice = path, for_practice
        self.archive = Archive(path / archive.NAME)
        self.workbook = path / WORKBOOK

    def _make(self) -> None:
        try:
            self.path.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise Failure(f"cannot make the folder {self.path} ({error.strerror}): choose another") from None

    def take_in(self, warn: Say) -> None:
        """Takes in an earlier release's workbook, and the copies that synchronising leaves in a conflict."""
        rivals = sorted(set(self.path.glob("archive*.sqlite")) - {self.archive.path})
        for path in filter(Path.is_file, [*rivals, self.workbook]):
            try:
                before, now = self.archive.stamp(path.name), _stamp(path)
                if before == now:
                    continue
                if path in rivals:
                    new = self.archive.merge(Archive(path))
                else:
                    new = self._take_in_workbook(warn, is_first=before is None)
                self.archive.set_stamp(path.name, now)
            except (Refusal, Failure, OSError) as error:
                warn(joined(f"{path.name} could not be taken into the archive: ", explanation(error)))
            else:
                if new and (before or path in rivals):
                    warn(f"records of {path.name} that the archive lacked, and has taken in: {new}")

    def _take_in_workbook(self, warn: Say, is_first: bool) -> int:
        """At first it is the shop's only store. From then on it is a copy, whose edits change nothing."""
        log = reader.load(self.workbook, keep_unfit=True)
        records = [each for each in log.records if self._for_practice or not each.is_simulated]
        pairs = list(self.archive.copies_of(records))
        edited = [each.name for each, own in pairs if own and _edits(each, own)]
        if edited and not is_first:
            warn(f"{WORKBOOK} has been edited, which does not change the archive: see {_some(edited)}")
        for line in log.warnings if is_first else ():
            warn(line)
        return self.archive.add([each for each, own in pairs if is_first or not own], as_logged=False).new

    def add(self, log: GaugeLog, warn: Say, *, as_logged: bool = True) -> Added:
        if not self._for_practice and any(each.is_simulated for each in log.records):
            raise Refusal("these are practice records from the simulated gauge, which no real archive takes")
        self._make()
        added = self.archive.add(log.records, log.withdrawals, as_logged=as_logged)
        if added.differing and as_logged:
            warn(f"these records came from an edited export, and are now as logged: {_some(added.differing)}")
            self.make_copy_afresh(warn, warn)
        elif added.differing:
            warn(f"the archive keeps these records as it has them, not as edited: {_some(added.differing)}")
        if added.withdrawn and not as_logged:
            warn(f"records that the file has as withdrawn, and now the archive too: {added.withdrawn}")
        return added

    def verify(self, records: Iterable[Record]) -> None:
        """Reads the archive afresh, and fails unless it has these records."""
        for record, own in self.archive.copies_of(records):
            if (
                not own
                or (record.differences(own) and not own.fills_in(record))
                or record.withdrawn > own.withdrawn
            ):
                raise Failure(
                    f"{self.archive.path} does not hold {record.name} as it is, so nothing was cleared"
                )

    def keep_copy(self, say: Say, warn: Say) -> None:
        """Trouble with it is only told, since the records are safe."""
        if self.archive.count() > MOST_IN_WORKBOOK:
            say(f"{WORKBOOK} is not kept up beyond {MOST_IN_WORKBOOK:,} records: save a period instead.")
            return
        try:
            with locked(self.workbook):
                export = Export(self.workbook)
                is_taken_in = not export.records or self.archive.stamp(WORKBOOK) == _stamp(self.workbook)
                export.add(self.archive.records(), ())
                if (earlier := export.save()) and export.put_back:
                    warn(f"edits of {WORKBOOK} were undone, and are kept in {earlier.name}")
                if is_taken_in and self.workbook.exists():
                    self.archive.set_stamp(WORKBOOK, _stamp(self.workbook))
        except (Refusal, Failure, OSError) as error:
            cause = f"the records are safe in the archive, but {WORKBOOK} is not up to date: "
            warn(joined(cause, explanation(error), *[". ", _AFRESH] * isinstance(error, Refusal)))

    def make_copy_afresh(self, say: Say, warn: Say) -> None:
        if self.workbook.exists():
            names = (self.workbook.with_stem(f"{self.workbook.stem}.earlier-{n}") for n in itertools.count(1))
            try:
                kept = self.workbook.rename(next(name for name in names if not name.exists()))
            except OSError as error:
                warn(f"{WORKBOOK} cannot be made afresh ({error.strerror}): close it if it is open in Excel")
                return
            say(f"The old workbook is kept as {kept.name}.")
        self.keep_copy(say, warn)

    def checked(self, log: GaugeLog) -> GaugeLog:
        """An export's records, with each that is not as the archive has it marked as altered."""
        records = []
        for record, own in self.archive.copies_of(log.records):
            if own and (edits := _edits(record, own)):
                why = f"the archive has another {' and '.join(edits)}"
                record = replace(record, audit=record.audit._replace(figures=why), withdrawn=own.withdrawn)
            elif own:
                record = own
            records.append(record)
        return replace(log, records=records)


def _edits(copy: Record, own: Record) -> list[str]:
    """A copy that was made before a withdrawal is only older."""
    return copy.differences(own) + ["withdrawn"] * (copy.withdrawn > own.withdrawn)
