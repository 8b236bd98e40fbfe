"""One measurement, as every export and the report see it.

Lengths are decimals in the thread's unit, one place finer than the gauge shows them.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, fields, replace
from datetime import datetime
from decimal import Decimal
from operator import attrgetter
from typing import NamedTuple

from gaugefw.storage.records import TYPED
from gaugefw.threads.step import DIAMETERS, METHODS, ORIGINS
from threadgauge.errors import Refusal

PLACES = {"mm": 4, "in": 5}
COARSEST_STEP = {"mm": Decimal("0.0127"), "in": Decimal("0.0005")}  # of any instrument
VERDICTS = ("go", "over", "under", "uncertain", "spread")
# These stand in place of a logged verdict that the record's own value contradicts, in exports too.
_REMEASURE = {logged: f"remeasure (was {logged})" for logged in ("go", "over", "under")}
_CONTRADICTED = {verdict: logged for logged, verdict in _REMEASURE.items()}
ADDED_IN_FORMAT_2 = ("lot", "operator", "nominal", "instrument")
OF_PLACES = ("place", "places", "smallest", "largest", "spread", "max_spread")
_OF_A_RECORD = ("result", "reading", "verdict", "piece", "place", "smallest", "largest")
_MARKS = ("revision", "char_no", "coating")
KEYED_IN = "Keyed in on the gauge"  # The gauge gives this as the standard of an operator's own limits.

SIMULATED_LOGS = "000000"  # A real log's id is random, and begins so once in 17 million.

Key = tuple[str, int]  # log_id and seq: they name a record for ever


def _demand(name: str, value: str, choices: Iterable[str]) -> None:
    if value not in choices:
        raise ValueError(f"{name} is {value!r} and must be one of {', '.join(choices)}")


@dataclass(frozen=True, slots=True)
class Setup:
    """What was being checked, and how. Raises ValueError when it makes no sense."""

    part: str
    operation: str
    thread: str
    diameter: str
    min: Decimal | None
    max: Decimal | None
    unit: str
    method: str
    wire: Decimal | None
    master: Decimal | None
    zero: Decimal | None
    guard: Decimal | None
    standard: str
    origin: str
    run: int
    step: int
    steps: int
    table: str
    # A log of format 1 has none of these.
    nominal: Decimal | None = None
    lot: str = ""
    operator: str = ""
    instrument: str = ""  # its protocol, or "typed"
    # Nor has one of format 2 any of these.
    places: int = 1
    max_spread: Decimal | None = None
    revision: str = ""
    char_no: str = ""  # the characteristic's number
    coating: str = ""  # The limits are those before it.
    taper: int = 0  # the stand-off for each unit by which the diameter is above `basic`: 16, or -16 in a hole
    basic: Decimal | None = None

    def __post_init__(self) -> None:
        _demand("diameter", self.diameter, DIAMETERS)
        _demand("unit", self.unit, PLACES)
        _demand("method", self.method, METHODS)
        _demand("origin", self.origin, ORIGINS)
        if not 1 <= self.step <= self.steps:
            raise ValueError(f"there is no step {self.step} of {self.steps}")
        if self.min is None and self.max is None:
            raise ValueError("min and max are both empty")
        if self.min is not None and self.max is not None and self.min > self.max:
            raise ValueError(f"min {self.min} is above max {self.max}")

    @property
    def name(self) -> str:
        """The part number, or the thread where it was chosen from the catalogue."""
        return self.part or self.thread

    def stand_off(self, diameter: Decimal | None) -> Decimal | None:
        """To one place less than the diameter, whose own last place is worth `taper` of them."""
        if not self.taper or self.basic is None or diameter is None:
            return None
        return round((diameter - self.basic) * self.taper, PLACES[self.unit] - 1) + 0

    @property
    def title(self) -> str:
        """As in "SHAFT rev C, operation 20". Of a part with several revisions, the name has it already."""
        revision = f" rev {self.revision}" if self.revision else ""
        return (
            self.name.removesuffix(revision) + revision + (self.operation and f", operation {self.operation}")
        )

    @property
    def is_typed(self) -> bool:
        return self.instrument.lower() == TYPED

    def side(self, value: Decimal) -> str:
        if self.max is not None and value > self.max:
            return "over"
        return "under" if self.min is not None and value < self.min else "go"


class Audit(NamedTuple):
    """What is amiss with a row of an export. Each field is a reason, or empty."""

    limits: str = ""  # They were altered.
    figures: str = ""  # The result or the verdict was altered.
    unconfirmed: str = ""  # The limits may be as the gauge had them, but cannot be called the standard's.


@dataclass(frozen=True, slots=True)
class Record:
    """Raises ValueError when its figures and its verdict disagree, unless it is marked as altered."""

    log_id: str
    seq: int
    time: datetime | None
    piece: int
    reading: Decimal  # what the instrument sent
    result: Decimal  # the diameter
    verdict: str
    withdrawn: bool
    setup: Setup
    audit: Audit = field(default=Audit(), compare=False)
    place: int = 1
    smallest: Decimal | None = None  # of the step's places up to this one, where it has several
    largest: Decimal | None = None

    def __post_init__(self) -> None:
        if not 1 <= self.place <= self.setup.places:
            raise ValueError(f"there is no place {self.place} of {self.setup.places}")
        if self.contradicted:
            return
        _demand("verdict", self.verdict, VERDICTS)
        side = "go" if self.verdict == "spread" else self.verdict
        if side not in ("uncertain", self.setup.side(self.result)) and not self.altered:
            raise ValueError(
                f"the verdict {self.verdict} does not fit the result {self.result} and its limits"
            )

    @property
    def spread(self) -> Decimal | None:
        return None if self.smallest is None or self.largest is None else self.largest - self.smallest

    @property
    def stand_off(self) -> Decimal | None:
        return self.setup.stand_off(self.result)

    @property
    def worst(self) -> Decimal:
        """Of the step's places up to this one: the nearest to a limit, or the furthest past it."""
        low, high = self.setup.min, self.setup.max
        if self.smallest is None or self.largest is None or self.verdict not in ("go", "spread"):
            return self.result
        if low is None or high is None:
            return self.largest if low is None else self.smallest
        return self.smallest if self.smallest - low < high - self.largest else self.largest

    @property
    def altered(self) -> bool:
        return bool(self.audit.limits or self.audit.figures)

    @property
    def contradicted(self) -> str:
        """The verdict that the gauge logged, if the value contradicts it. Otherwise it is empty."""
        return _CONTRADICTED.get(self.verdict, "")

    def differences(self, logged: "Record") -> list[str]:
        """The fields in which this copy is not the record as it was logged, its withdrawal apart.

        An export of an earlier format lacks some, and a spreadsheet drops the seconds of a time.
        """
        if self == logged:
            return []
        names = [name for name in _OF_A_RECORD if getattr(self, name) != getattr(logged, name)]
        if self.time not in (logged.time, logged.time and logged.time.replace(second=0)):
            names.append("time")
        is_first_format = not self.setup.instrument
        for name in (each.name for each in fields(Setup)):
            ours = getattr(self.setup, name)
            if ours != getattr(logged.setup, name) and (
                ours or not (is_first_format and name in ADDED_IN_FORMAT_2)
            ):
                names.append(name)
        return names

    def fills_in(self, logged: "Record") -> bool:
        """Whether it is that record with a lot or an operator added, as a user may in an export."""
        names = self.differences(logged)
        return bool(names) and all(
            name in ("lot", "operator") and not getattr(logged.setup, name) for name in names
        )

    @property
    def is_simulated(self) -> bool:
        return self.log_id.startswith(SIMULATED_LOGS)

    @property
    def key(self) -> Key:
        return self.log_id, self.seq

    @property
    def name(self) -> str:
        return f"{self.log_id}-{self.seq}"

    @property
    def run_name(self) -> str:
        """Each gauge numbers its own runs."""
        return f"{self.log_id}-{self.setup.run}"


def _updated(known: Record, record: Record) -> Record:
    """The later copy counts. But it never undoes a withdrawal, or empties a field that it lacks."""
    if (known.result, known.setup.thread) != (record.result, record.setup.thread):
        raise Refusal(
            f"there are two different records {record.name} ({known.setup.thread} {known.result} and "
            f"{record.setup.thread} {record.result}): undo the edit, or use separate files"
        )
    if known.withdrawn:
        record = replace(record, withdrawn=True)
    if known.contradicted == record.verdict:  # An older export can have a GO from inside the guard band.
        record = replace(record, verdict=known.verdict)
    lacking = (name for name in ADDED_IN_FORMAT_2 if not getattr(record.setup, name))
    if kept := {name: value for name in lacking if (value := getattr(known.setup, name))}:
        record = replace(record, setup=replace(record.setup, **kept))
    return record


class Records:
    """Each record once, however often and from wherever it is added."""

    def __init__(self) -> None:
        self._by_log: dict[str, dict[int, Record]] = defaultdict(dict)

    def __len__(self) -> int:
        return sum(map(len, self._by_log.values()))

    def get(self, key: Key) -> Record | None:
        log_id, seq = key
        return self._by_log[log_id].get(seq)

    def add(self, records: Iterable[Record], withdrawals: Iterable[Key] = ()) -> bool:
        """Whether anything changed."""
        changed = False
        for record in records:
            log = self._by_log[record.log_id]
            known = log.get(record.seq)
            if known is None or (record := _updated(known, record)) != known:
                log[record.seq] = record
                changed = True
        for key in withdrawals:
            if (known := self.get(key)) and not known.withdrawn:
                self._by_log[known.log_id][known.seq] = replace(known, withdrawn=True)
                changed = True
        return changed

    def in_order(self) -> list[Record]:
        """Log by log, earliest first. Within a log the numbers give the order, clock or no clock."""

        def beginning(log_id: str) -> tuple[datetime, str]:
            times = map(attrgetter("time"), self._by_log[log_id].values())
            return min(filter(None, times), default=datetime.max), log_id

        logs = (self._by_log[log_id] for log_id in sorted(self._by_log, key=beginning))
        return [log[seq] for log in logs for seq in sorted(log)]


def _refuse_mixture(records: Iterable[Record]) -> None:
    if len({record.is_simulated for record in records}) > 1:
        raise Refusal("practice records would be mixed with real ones: keep them in files of their own")
