"""Records sorted into parts, and a part's into the diameters that were checked."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from itertools import groupby
from operator import attrgetter
from typing import TypeVar

from threadgauge.measurements.model import Audit, Record, Setup

K = TypeVar("K", bound=Hashable)

_WORST_FIRST = ("no-go", "altered", "remeasure", "uncertain")


def grouped(records: Iterable[Record], key: Callable[[Setup], K]) -> dict[K, list[Record]]:
    """In order of first appearance. Many records share one setup, so `key` is asked once for each."""
    groups: dict[K, list[Record]] = {}
    by_setup: dict[int, list[Record]] = {}  # The groups keep every setup alive, so no id is used again.
    for record in records:
        if (group := by_setup.get(id(record.setup))) is None:
            group = by_setup[id(record.setup)] = groups.setdefault(key(record.setup), [])
        group.append(record)
    return groups


@dataclass(frozen=True)
class Characteristic:
    """One diameter, held to one set of limits and measured in one way."""

    records: list[Record]

    @property
    def setup(self) -> Setup:
        return self.records[0].setup

    @property
    def counted(self) -> list[Record]:
        return [record for record in self.records if not record.withdrawn]

    @cached_property
    def valid(self) -> list[Record]:
        """The counted records that are neither altered nor contradicted. Only these go into a figure."""
        return [record for record in self.counted if not (record.altered or record.contradicted)]

    sound = property(lambda self: self.valid)  # its released name

    @property
    def pieces(self) -> list[list[Record]]:
        """The valid records of each piece: one for each place."""
        return [list(places) for _, places in groupby(self.valid, attrgetter("log_id", "piece"))]

    @cached_property
    def by_piece(self) -> "Characteristic":
        """With each piece once, as its worst place. One whose places were not all measured is left out."""
        if self.setup.places == 1:
            return self
        last = [each for each in self.records if each.verdict != "go" or each.place == each.setup.places]
        worst = [each if each.altered else replace(each, result=each.worst) for each in last]
        return Characteristic(worst)

    @property
    def verdicts(self) -> Counter[str]:
        """Of the valid records."""
        return Counter(record.verdict for record in self.valid)

    @property
    def extent(self) -> tuple[Decimal, Decimal]:
        """The lowest and the highest result of the valid records."""
        results = {record.result for record in self.valid}
        return min(results), max(results)

    @property
    def guards(self) -> list[Decimal]:
        return sorted(filter(None, {record.setup.guard for record in self.records}))

    @property
    def exceptions(self) -> dict[str, list[Record]]:
        """The records that a reader should see one by one, by what is the matter with them."""
        return {
            "Not GO": [record for record in self.valid if record.verdict != "go"],
            "Altered": [record for record in self.counted if record.altered],
            "Withdrawn": [record for record in self.records if record.withdrawn],
        }

    @cached_property
    def audit(self) -> Audit:
        """What is amiss with the limits, in any of the records."""
        audits = set(map(attrgetter("audit"), self.records))
        return Audit(
            limits=max(each.limits for each in audits), unconfirmed=max(each.unconfirmed for each in audits)
        )


@dataclass(frozen=True)
class Part:
    name: str
    operation: str
    characteristics: list[Characteristic]
    revision: str = ""

    @property
    def title(self) -> str:
        return self.characteristics[0].setup.title

    def pieces(self) -> Counter[str]:
        """How many are "go", "no-go", "altered", "remeasure", "uncertain" and "unfinished"."""
        counted = [record for each in self.characteristics for record in each.counted]
        counted.sort(key=attrgetter("piece"))
        counted.sort(key=attrgetter("log_id"))
        pieces = groupby(counted, key=attrgetter("log_id", "piece"))
        return Counter(outcome(records) for _, records in pieces)


def outcome(records: Iterable[Record]) -> str:
    """Of the counted records of one piece. GO takes every place of every step."""
    faults, measured, places, steps = set(), set(), {}, 0
    for record in records:
        if record.altered:
            faults.add("altered")
        elif record.contradicted:
            faults.add("remeasure")
        elif record.verdict != "go":
            faults.add("uncertain" if record.verdict == "uncertain" else "no-go")
        measured.add((record.setup.step, record.place))
        places[record.setup.step] = record.setup.places
        if record.setup.steps > steps:
            steps = record.setup.steps
    if faults:
        return min(faults, key=_WORST_FIRST.index)
    return "go" if len(places) == steps and len(measured) == sum(places.values()) else "unfinished"


def _characteristic(setup: Setup) -> tuple[tuple[str, str, str], object]:
    what = (setup.step, setup.thread, setup.diameter, setup.method, setup.places, setup.max_spread)
    limits = (setup.min, setup.max, setup.unit, setup.standard, setup.origin)
    return (setup.name, setup.operation, setup.revision), (what, limits, setup.char_no, setup.coating)


def by_part(records: Iterable[Record]) -> list[Part]:
    """In order of first appearance."""
    parts: dict[tuple[str, str, str], list[Characteristic]] = defaultdict(list)
    for (part, _), found in grouped(records, _characteristic).items():
        parts[part].append(Characteristic(found))
    return [Part(name, operation, found, revision) for (name, operation, revision), found in parts.items()]


def of_part(records: Iterable[Record], name: str) -> list[Record]:
    """Letter case does not matter, except between threads such as 6g and 6G that differ in nothing else."""
    alike = [record for record in records if record.setup.name.casefold() == name.strip().casefold()]
    return [record for record in alike if record.setup.part or record.setup.thread == name] or alike
