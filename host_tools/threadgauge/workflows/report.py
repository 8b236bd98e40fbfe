"""The records that a report is made of, with all that a reader should know about their source."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from threadgauge.errors import Refusal
from threadgauge.measurements.exports import reader
from threadgauge.measurements.gauge_log import GaugeLog
from threadgauge.measurements.model import Record, Records
from threadgauge.measurements.reports import process
from threadgauge.measurements.selection import Filter
from threadgauge.measurements.times import DateOrder
from threadgauge.messages import Message, joined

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
        )


def gather(logs: Sequence[GaugeLog], source: str, chosen: Filter = _EVERYTHING) -> Gathered:
    merged = Records()
    merged.add(
        (each for log in logs for each in log.records), (key for log in logs for key in log.withdrawals)
    )
    if not (every := merged.in_order()):
        raise Refusal(joined(f"there are no records in {source}: ", _GET_RECORDS))
    warnings = [line for log in logs for line in log.warnings]
    records = chosen.apply(every, source, warnings.append)
    damage = [str(line) for log in logs for line in log.damage]
    return Gathered(records, source, chosen, damage, process.gaps(every), warnings)


def gather_files(
    paths: Sequence[Path], chosen: Filter = _EVERYTHING, *, dates: DateOrder | None = None
) -> Gathered:
    """From exports and log folders."""
    logs = [reader.load(path, dates=dates, keep_unfit=True) for path in paths]
    return gather(logs, ", ".join(path.resolve().name for path in paths), chosen)
