"""The records that a report is made of, with all that a reader should know about their source."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from threadgauge.errors import Refusal
from threadgauge.measurements import archive
from threadgauge.measurements.details import NO_DETAILS, Details
from threadgauge.measurements.exports import reader
from threadgauge.measurements.gauge_log import GaugeLog
from threadgauge.measurements.model import Record, Records, _refuse_mixture
from threadgauge.measurements.reports import process
from threadgauge.measurements.selection import Filter
from threadgauge.measurements.times import DateOrder
from threadgauge.messages import Message, joined
from threadgauge.workflows import remembered
from threadgauge.workflows.folder import ShopFolder, is_shop_folder

_EVERYTHING = Filter()
_GET_RECORDS = Message("name a file that 'threadgauge log' wrote", "press Fetch first")


@dataclass(frozen=True)
class Gathered:
    records: list[Record]  # the chosen ones, in order
    source: str
    chosen: Filter
    damage: list[str]
    missing: list[str]
    warnings: list[str]
    details: Details = NO_DETAILS

    def page(self, readings: bool = False) -> str:
        """The report, as one HTML page. With `readings` it lists every one."""
        return process.render(
            self.records,
            source=self.source,
            damage=self.damage,
            missing=self.missing,
            warnings=self.warnings,
            chosen=str(self.chosen),
            readings=readings,
            details=self.details,
        )


def gather(logs: Sequence[GaugeLog], source: str, chosen: Filter = _EVERYTHING) -> Gathered:
    merged = Records()
    merged.add(
        (each for log in logs for each in log.records), (key for log in logs for key in log.withdrawals)
    )
    if not (every := merged.in_order()):
        raise Refusal(joined(f"there are no records in {source}: ", _GET_RECORDS))
    _refuse_mixture(every)
    warnings = [line for log in logs for line in log.warnings]
    records = chosen.apply(every, source, warnings.append)
    damage = [str(line) for log in logs for line in log.damage]
    return Gathered(records, source, chosen, damage, process.gaps(every), warnings)


def no_records(folder: ShopFolder, source: str, chosen: Filter) -> Refusal:
    if not folder.archive.count():
        return Refusal(joined(f"there are no records in {source}: ", _GET_RECORDS))
    of = "" if str(chosen).startswith(("since", "until")) else "of "
    return Refusal(f"there are no records {of}{chosen} in {source}")


def gather_folder(folder: ShopFolder, source: str, chosen: Filter = _EVERYTHING) -> Gathered:
    """Only the chosen records are read from its archive."""
    warnings: list[str] = []
    folder.take_in(warnings.append)
    if not (records := folder.archive.records(chosen)):
        refusal = no_records(folder, source, chosen)
        try:
            if outline := folder.archive.outline():
                chosen.apply(outline, source)
        except Refusal as what_there_is:
            refusal = what_there_is
        raise Refusal(joined(refusal, *(f"\n  {line}" for line in warnings)))
    if chosen.since or chosen.until:
        timed = replace(chosen, since=datetime.min, until=None, run=None)
        if untimed := folder.archive.count(replace(timed, since=None)) - folder.archive.count(timed):
            warnings.append(f"records that have no time, and so are left out of the period: {untimed}")
    records = chosen.apply(records, source)  # which is more exact about letter case, and names of runs
    missing = folder.archive.gaps(records)
    return Gathered(records, source, chosen, [], missing, warnings, remembered.details(folder.path))


def gather_files(
    paths: Sequence[Path], chosen: Filter = _EVERYTHING, *, dates: DateOrder | None = None
) -> Gathered:
    """From shops' folders, exports and logs. An archive checks the exports that go with it."""
    source = ", ".join(path.resolve().name for path in paths)
    paths = [path.parent if path.name == archive.NAME else path for path in paths]
    named = [ShopFolder(path) for path in paths if is_shop_folder(path)]
    if len(paths) == len(named) == 1:
        return gather_folder(named[0], source, chosen)
    logs = []
    for folder in named:
        logs.append(log := GaugeLog())
        folder.take_in(log.warnings.append)
        log.records = folder.archive.records()
    beside = [ShopFolder(path.parent) for path in paths if (path.parent / archive.NAME).is_file()]
    witnesses = {folder.path.resolve(): folder for folder in [*named, *beside]}.values()
    for path in paths:
        if not is_shop_folder(path):
            log = reader.load(path, dates=dates, keep_unfit=True)
            for folder in witnesses if not log.log_id else ():
                log = folder.checked(log)
            logs.insert(0, log)
    if named:  # Their own records count, and the edits of an export are only told.
        own = {record.key for log in logs[-len(named) :] for record in log.records}
        for log in logs[: -len(named)]:
            edited = (each for each in log.records if each.altered and each.key in own)
            log.warnings += [
                f"record {each.name} was edited in an export: {each.audit.figures}" for each in edited
            ]
            log.records = [each for each in log.records if each.key not in own]
    details = next((remembered.details(folder.path) for folder in witnesses), NO_DETAILS)
    return replace(gather(logs, source, chosen), details=details)
