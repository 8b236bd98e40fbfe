"""Which records a report is about."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, time
from operator import attrgetter

from threadgauge.errors import Refusal
from threadgauge.measurements import times
from threadgauge.measurements.grouping import of_part
from threadgauge.measurements.model import Record

LAST_RUN = "last"
_MAX_NAMED = 20
_END_OF_DAY = time(23, 59, 59)
_WITH_SECONDS = re.compile(r":\d\d:\d\d")


def moment(text: str, *, end: bool = False, dates: times.DateOrder | None = None) -> datetime:
    """A day or a time as it is typed: its first second, or with `end` its last."""
    text = " ".join(text.split())
    stamp = None
    if not text.isdecimal():  # In a file that would be a spreadsheet's count of days.
        with suppress(ValueError):
            stamp = times.read_stamp(text)
    if stamp is None or (stamp.is_ambiguous and dates is None):
        cause = "could be day or month first" if stamp else "is not a date"
        raise Refusal(f"{text[:40]!r} {cause}: write it as in 2026-03-24 or '2026-03-24 14:30'")
    found = times.meaning(stamp, dates)
    if end and not stamp.has_clock:
        return datetime.combine(found, _END_OF_DAY)
    return found.replace(second=59) if end and not _WITH_SECONDS.search(text) else found


def _some(names: Iterable[str]) -> str:
    different = [name for name in dict.fromkeys(names) if name]
    more = f" and {len(different) - _MAX_NAMED} more" if len(different) > _MAX_NAMED else ""
    return ", ".join(different[:_MAX_NAMED]) + more or "none"


def _shown(limit: datetime) -> str:
    return f"{limit:%Y-%m-%d}" if limit.time() in (time(), _END_OF_DAY) else f"{limit:%Y-%m-%d %H:%M}"


@dataclass(frozen=True)
class Filter:
    """A field that is None lets every record through. Both ends of the period count."""

    since: datetime | None = None
    until: datetime | None = None
    lot: str | None = None
    run: str | None = None  # a run's number, that with its gauge as in 0cf1b895-141, or "last"
    part: str | None = None
    operator: str | None = None

    def __post_init__(self) -> None:
        if self.since and self.until and self.since > self.until:
            raise Refusal(f"the period ends before it begins ({self}): swap the two dates")

    @classmethod
    def typed(
        cls,
        since: str | None = None,
        until: str | None = None,
        lot: str | None = None,
        run: str | None = None,
        part: str | None = None,
        operator: str | None = None,
        *,
        dates: times.DateOrder | None = None,
    ) -> "Filter":
        """From the texts of a command line or a form."""
        first = None if since is None else moment(since, dates=dates)
        last = None if until is None else moment(until, end=True, dates=dates)
        return cls(first, last, lot, run, part, operator)

    def __str__(self) -> str:
        """As in "part A-1, lot 7, since 2026-03-02". It is empty if nothing is filtered."""
        since, until = (_shown(limit) if limit else None for limit in (self.since, self.until))
        terms = {"part": self.part, "lot": self.lot, "operator": self.operator, "run": self.run}
        terms |= {"since": since, "until": until}
        return ", ".join(f"{name} {value or 'none'}" for name, value in terms.items() if value is not None)

    def apply(
        self,
        records: Sequence[Record],
        source: str = "the records",
        warn: Callable[[str], None] = lambda _: None,
    ) -> list[Record]:
        """The chosen records, in the same order. If that is none, the refusal says what there is."""
        chosen = list(records)
        if self.part is not None:
            if not (found := of_part(chosen, self.part)):
                names = _some(record.setup.name for record in chosen)
                raise Refusal(f"there is no part {self.part!r} in {source}; it has {names}")
            chosen, source = found, f"part {self.part} of {source}"
        for what, name in (("lot", self.lot), ("operator", self.operator)):
            if name is not None:
                chosen, source = _labelled(chosen, what, name, source), f"{what} {name} of {source}"
        if self.since or self.until:
            chosen = self._in_period(chosen, source, warn)
        return chosen if self.run is None else _of_run(chosen, self.run, source)

    def _in_period(self, records: list[Record], source: str, warn: Callable[[str], None]) -> list[Record]:
        first, last = self.since or datetime.min, self.until or datetime.max
        moments = [record.time for record in records if record.time]
        found = [record for record in records if record.time and first <= record.time <= last]
        if not found:
            there = "none has a time: choose by lot or run"
            if moments:
                there = f"they are from {min(moments):%Y-%m-%d %H:%M} to {max(moments):%Y-%m-%d %H:%M}"
            raise Refusal(f"there are no records {Filter(self.since, self.until)} in {source}; {there}")
        if untimed := len(records) - len(moments):
            warn(f"records that have no time, and so are left out of the period: {untimed}")
        return found


def _labelled(records: list[Record], what: str, name: str, source: str) -> list[Record]:
    """Those of one lot or operator. Letter case matters only between names that differ in nothing else."""
    label, wanted = attrgetter(f"setup.{what}"), " ".join(name.split())
    alike = [record for record in records if label(record).casefold() == wanted.casefold()]
    if not alike:
        raise Refusal(f"there is no {what} {name!r} in {source}; it has {_some(map(label, records))}")
    return [record for record in alike if label(record) == wanted] or alike


def _of_run(records: list[Record], run: str, source: str) -> list[Record]:
    wanted = run.strip().lower()
    if wanted == LAST_RUN and records:
        latest = {record.log_id: record for record in records}.values()
        wanted = max(reversed(latest), key=lambda record: record.time or datetime.min).run_name
    found = [record for record in records if wanted in (record.run_name, str(record.setup.run))]
    if not found:
        runs = _some(record.run_name for record in reversed(records))
        raise Refusal(f"there is no run {run!r} in {source}; the latest first, it has {runs}")
    if len(names := {record.run_name for record in found}) > 1:
        raise Refusal(f"more than one gauge has a run {wanted}: name one of {_some(sorted(names))}")
    return found
