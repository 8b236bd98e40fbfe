"""What an auditor asks of a shop: its name, and each gauge with its tool and their calibration."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from threadgauge.measurements.model import Record


@dataclass(frozen=True)
class Calibration:
    due: date  # the last day on which it holds
    done: date | None = None


@dataclass(frozen=True)
class NamedGauge:
    name: str = ""
    serial: str = ""
    tool: str = ""
    tool_serial: str = ""
    # All of them stay, so that a new one does not cover what was measured before it was done.
    calibrations: tuple[Calibration, ...] = ()

    def __str__(self) -> str:
        things = ((self.name, self.serial), (self.tool, self.tool_serial))
        named = (" ".join(filter(None, [name, serial and f"(serial {serial})"])) for name, serial in things)
        due = f"calibration due {max(each.due for each in self.calibrations)}" if self.calibrations else ""
        return ", ".join(filter(None, [" with ".join(filter(None, named)), due]))

    def lapsed_on(self, day: date) -> date | None:
        """The day on which its calibration had been due, if it had run out by then."""
        if any((each.done or date.min) <= day <= each.due for each in self.calibrations):
            return None
        return max((each.due for each in self.calibrations if each.due < day), default=None)


@dataclass(frozen=True)
class Details:
    company: str = ""
    gauges: Mapping[str, NamedGauge] = field(default_factory=dict)  # by the id of its log

    def gauge(self, log_id: str) -> str:
        named = str(self.gauges.get(log_id, ""))
        return f"{log_id}: {named}" if named else log_id

    def overdue(self, record: Record) -> date | None:
        """The due date that the record was taken after. One with no time counts as today's."""
        named = self.gauges.get(record.log_id)
        return named.lapsed_on(record.time.date() if record.time else date.today()) if named else None


NO_DETAILS = Details()
