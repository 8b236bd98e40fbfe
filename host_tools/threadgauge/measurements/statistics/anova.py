"""A crossed gauge R&R by analysis of variance, as in AIAG's Measurement Systems Analysis, 4th edition."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from mpmath import betainc

SIGNIFICANT = 0.05  # An interaction that chance gives more often than this is pooled with repeatability.

Readings = Sequence[Sequence[Sequence[float]]]  # by part, appraiser and trial


class Source(NamedTuple):
    name: str
    freedom: int
    squares: float
    f: float | None = None
    p: float | None = None

    @property
    def mean_square(self) -> float:
        return self.squares / self.freedom

    def against(self, error: "Source") -> "Source":
        """With its F ratio, and the chance of one so large."""
        if not error.squares:
            return self._replace(p=0.0 if self.squares else 1.0)
        f = self.mean_square / error.mean_square
        share = error.freedom / (error.freedom + self.freedom * f)
        return self._replace(
            f=f, p=float(betainc(error.freedom / 2, self.freedom / 2, 0, share, regularized=True))
        )


@dataclass(frozen=True)
class Anova:
    """The last four are standard deviations."""

    sources: Sequence[Source]
    is_pooled: bool
    repeatability: float
    appraisers: float
    interaction: float
    parts: float

    @property
    def reproducibility(self) -> float:
        return math.hypot(self.appraisers, self.interaction)

    @property
    def gauge(self) -> float:
        return math.hypot(self.repeatability, self.reproducibility)

    @property
    def total(self) -> float:
        return math.hypot(self.gauge, self.parts)

    @property
    def categories(self) -> int:
        """ndc: how many distinct groups the gauge can sort these parts into."""
        return max(int(1.41 * self.parts / self.gauge), 1)


def _squares(differences: Iterable[float]) -> float:
    return math.fsum(each * each for each in differences)


def analyse(readings: Readings) -> Anova:
    """Of a balanced study with at least two of each."""
    parts, appraisers, trials = len(readings), len(readings[0]), len(readings[0][0])
    cells = [[fmean(cell) for cell in part] for part in readings]
    of_parts, of_appraisers = list(map(fmean, cells)), list(map(fmean, zip(*cells, strict=True)))
    mean = fmean(of_parts)
    places = [(part, who) for part in range(parts) for who in range(appraisers)]
    part = Source("Parts", parts - 1, appraisers * trials * _squares(each - mean for each in of_parts))
    who = Source(
        "Appraisers", appraisers - 1, parts * trials * _squares(each - mean for each in of_appraisers)
    )
    unexplained = (cells[i][j] - of_parts[i] - of_appraisers[j] + mean for i, j in places)
    scatter = (value - cells[i][j] for i, j in places for value in readings[i][j])
    error = Source("Repeatability", len(places) * (trials - 1), _squares(scatter))
    both = Source("Parts × appraisers", part.freedom * who.freedom, trials * _squares(unexplained)).against(
        error
    )

    is_pooled = (both.p or 0) > SIGNIFICANT
    pooled = Source("Repeatability, pooled", error.freedom + both.freedom, error.squares + both.squares)
    within, between = (pooled, pooled) if is_pooled else (error, both)

    def deviation(source: Source, less: Source, readings_each: int) -> float:
        return math.sqrt(max(source.mean_square - less.mean_square, 0) / readings_each)

    return Anova(
        [part.against(both), who.against(both), both, error, *[pooled] * is_pooled],
        is_pooled,
        repeatability=math.sqrt(within.mean_square),
        appraisers=deviation(who, between, parts * trials),
        interaction=deviation(between, within, trials),
        parts=deviation(part, between, appraisers * trials),
    )
