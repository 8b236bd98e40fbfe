"""Whether a process is in statistical control: the individuals and moving-range charts, and the run rules.

The limits are those of the NIST/SEMATECH e-Handbook of Statistical Methods, 6.3.2.2, and the rules are
Western Electric's, as in its 6.3.2. Together those rules fire about once in 92 readings of a steady
process, so any long run breaks one. Every signal is reported, but a process is called not stable only
when a rule fires more often than chance explains.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from statistics import NormalDist
from typing import NamedTuple

from threadgauge.measurements.model import COARSEST_STEP, Record
from threadgauge.measurements.statistics.capability import D2, MIN_READINGS, mean, moving_ranges

_D4 = Decimal("3.267")  # the upper limit of the ranges of two readings, from their mean
_BY_CHANCE = 0.01  # A count of signals that is less likely than this is no accident.
_SHORT_RUN = 35  # Among so few readings, one beyond the control limits is enough.
_MIN_STEPS = 3  # With fewer of the instrument's steps under the limit of the ranges, no rule holds.


class _Pattern(NamedTuple):
    name: str
    letters: str  # a regular expression over one letter for each reading
    spacing: int  # A steady process shows it once in so many readings.


# A, B and C are readings above the mean by under 1, over 1 and over 2 sigma. a, b and c are below it.
_ZONE_RULES = (
    _Pattern("2 of 3 beyond 2 sigma on one side", "C.??C|c.??c", 510),
    _Pattern(
        "4 of 5 beyond 1 sigma on one side",
        "|".join(f"{z}({z}{z}.??|{z}.{z}|.{z}{z}){z}" for z in ("[BC]", "[bc]")),
        291,
    ),
    _Pattern("8 in a row on one side of the mean", "[A-C]{8}|[a-c]{8}", 255),
)
# Here each letter is the way from the reading before: up or down.
_TREND = _Pattern("6 in a row rising or falling", "u{5}|d{5}", 420)
BEYOND_LIMITS = "beyond the control limits"
JUMP = "a moving range beyond its limit"


class Signal(NamedTuple):
    rule: str
    places: list[int]  # Each is the index of a reading at which the rule fired.
    is_decisive: bool  # Chance does not explain so many.


@dataclass(frozen=True)
class Control:
    mean: Decimal
    lower: Decimal
    upper: Decimal
    ranges: list[Decimal | None]  # There is one for each reading, and None where a run begins.
    mean_range: Decimal
    range_limit: Decimal
    signals: list[Signal]
    is_coarse: bool  # The instrument's step hides the scatter, so only a plain wander can be told.

    @property
    def is_stable(self) -> bool:
        return not any(signal.is_decisive for signal in self.signals)


def _is_beyond_chance(count: int, expected: float) -> bool:
    """By the tail of the Poisson distribution."""
    if count <= expected or not expected:
        return count > expected
    fewer = sum(math.exp(k * math.log(expected) - expected - math.lgamma(k + 1)) for k in range(count))
    return 1 - fewer < _BY_CHANCE


def _share_beyond(sigmas: float) -> float:
    """Of a normal distribution, on both sides."""
    return 2 * NormalDist().cdf(-sigmas)


def _matches(pattern: _Pattern, letters: str) -> Signal:
    places = [match.end() - 1 for match in re.finditer(pattern.letters, letters)]
    return Signal(pattern.name, places, _is_beyond_chance(len(places), len(letters) / pattern.spacing))


class _Chart:
    """A reading stands for anything within half a step of it, and gets the benefit of that doubt."""

    def __init__(self, records: Sequence[Record], ranges: list[Decimal | None], mean_range: Decimal) -> None:
        self.values, self.ranges = [record.result for record in records], ranges
        self.mean, self.sigma, self.range_limit = mean(self.values), mean_range / D2, _D4 * mean_range
        self._different = sorted(set(self.values))
        gaps = (above - below for below, above in pairwise(self._different))
        self.step = min(COARSEST_STEP[records[0].setup.unit], *gaps)

    def beyond(self, distance: Decimal) -> list[int]:
        low, high = self.mean - distance, self.mean + distance
        return [at for at, value in enumerate(self.values) if not low <= value <= high]

    def _sigmas(self, distance: Decimal) -> float:
        return float((distance - self.step / 2) / self.sigma)

    def outliers(self) -> Signal:
        places, count = self.beyond(3 * self.sigma), len(self.values)
        furthest = max(self.mean - self._different[0], self._different[-1] - self.mean)
        is_decisive = (
            count <= _SHORT_RUN
            or count * _share_beyond(self._sigmas(furthest)) < _BY_CHANCE
            or _is_beyond_chance(len(places), count * _share_beyond(self._sigmas(3 * self.sigma)))
        )
        return Signal(BEYOND_LIMITS, places, is_decisive)

    def zones(self) -> str:
        def letter(value: Decimal) -> str:
            sigmas = self._sigmas(abs(value - self.mean))
            zone = "C" if sigmas > 2 else "B" if sigmas > 1 else "A" if sigmas > 0 else "-"
            return zone if value > self.mean else zone.lower()

        letters = {value: letter(value) for value in self._different}
        return "".join(map(letters.__getitem__, self.values))

    def ways(self) -> str:
        steps = zip(pairwise(self.values), self.ranges[1:], strict=True)
        return "-" + "".join("-" if not size else "u" if new > old else "d" for (old, new), size in steps)

    def jumps(self) -> Signal:
        places = [at for at, size in enumerate(self.ranges) if size and size > self.range_limit]
        apart = sum(1 for before, at in pairwise([-2, *places]) if at > before + 1)  # One stray makes two.
        share = _share_beyond(self._sigmas(self.range_limit) / math.sqrt(2))
        return Signal(JUMP, places, _is_beyond_chance(apart, len(self.values) * share))


def assess(records: Sequence[Record]) -> Control | None:
    """Of one characteristic's records in order. It is None where they are too few, or all the same."""
    ranges = moving_ranges(records)
    moves = [size for size in ranges if size is not None]
    if len(moves) < MIN_READINGS - 1 or not any(moves):
        return None
    chart = _Chart(records, ranges, mean_range := mean(moves))
    is_coarse = chart.range_limit < _MIN_STEPS * chart.step
    if is_coarse:
        signals = [Signal(BEYOND_LIMITS, chart.beyond(_MIN_STEPS * chart.step), True)]
    else:
        zones = chart.zones()
        signals = [chart.outliers(), *(_matches(rule, zones) for rule in _ZONE_RULES)]
        signals += [_matches(_TREND, chart.ways()), chart.jumps()]
    return Control(
        mean=chart.mean,
        lower=chart.mean - 3 * chart.sigma,
        upper=chart.mean + 3 * chart.sigma,
        ranges=ranges,
        mean_range=mean_range,
        range_limit=chart.range_limit,
        signals=[signal for signal in signals if signal.places],
        is_coarse=is_coarse,
    )
