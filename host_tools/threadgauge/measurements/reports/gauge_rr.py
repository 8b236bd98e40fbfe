"""The gauge R&R: how much of the scatter that is measured comes from the gauge and those who use it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from threadgauge.errors import Refusal
from threadgauge.lengths import is_unit, parse_length
from threadgauge.measurements.details import NO_DETAILS, Details
from threadgauge.measurements.reports import process
from threadgauge.measurements.statistics.anova import Anova, analyse
from threadgauge.measurements.trials import Trials

_SIGMAS = 6  # A variation is this many standard deviations wide.
_ACCEPTABLE, _MARGINAL = 10, 30  # per cent
_MIN_CATEGORIES = 5
# A2 and D4 of control charts, by the number of trials (ISO 7870-2).
_CHART_FACTORS = {
    2: (1.880, 3.267),
    3: (1.023, 2.574),
    4: (0.729, 2.282),
    5: (0.577, 2.114),
    6: (0.483, 2.004),
}


class Plot(NamedTuple):
    title: str
    labels: Sequence[str]  # along the foot
    lines: Mapping[str, Sequence[tuple[float, float]]]  # each point's place among the labels, and its value
    dots: Sequence[tuple[float, float]] = ()
    levels: Mapping[str, float] = {}

    @property
    def extent(self) -> tuple[float, float]:
        points = [*self.dots, *(point for line in self.lines.values() for point in line)]
        values = [*self.levels.values(), *(value for _, value in points)]
        margin = (max(values) - min(values)) / 12 or 1
        return min(values) - margin, max(values) + margin


@dataclass(frozen=True)
class Study:
    trials: Trials
    anova: Anova
    tolerance: float | None

    @property
    def components(self) -> dict[str, float]:
        found = self.anova
        return {
            "Gauge R&R": found.gauge,
            "Repeatability": found.repeatability,
            "Reproducibility": found.reproducibility,
            **({} if found.is_pooled else {"Of that, interaction": found.interaction}),
            "Parts": found.parts,
            "Total": found.total,
        }

    def of_total(self, deviation: float) -> float:
        return 100 * deviation / self.anova.total

    def of_tolerance(self, deviation: float) -> float | None:
        return 100 * _SIGMAS * deviation / self.tolerance if self.tolerance else None

    @property
    def share(self) -> float:
        """What it is judged by: of the tolerance if there is one, since the gauge sorts parts by that."""
        return self.of_tolerance(self.anova.gauge) or self.of_total(self.anova.gauge)

    @property
    def is_acceptable(self) -> bool:
        return self.share <= _MARGINAL

    @property
    def verdict(self) -> str:
        return (
            "acceptable"
            if self.share < _ACCEPTABLE
            else "marginal"
            if self.is_acceptable
            else "NOT ACCEPTABLE"
        )

    def __str__(self) -> str:
        found = self.anova
        of_tolerance = f" and {self.share:.2f} % of the tolerance" if self.tolerance else ""
        few = f", where {_MIN_CATEGORIES} are wanted" if found.categories < _MIN_CATEGORIES else ""
        return (
            f"Gauge R&R is {self.of_total(found.gauge):.2f} % of the total variation{of_tolerance}:"
            f" {self.verdict}. Repeatability {self.of_total(found.repeatability):.2f} %,"
            f" reproducibility {self.of_total(found.reproducibility):.2f} %,"
            f" parts {self.of_total(found.parts):.2f} %; ndc {found.categories}{few}."
        )

    @property
    def plots(self) -> list[Plot]:
        readings, parts, people = (
            self.trials.readings,
            self.trials.names("part"),
            self.trials.names("appraiser"),
        )
        cells = [(i, j, cell) for i, part in enumerate(readings) for j, cell in enumerate(part)]
        means = {(i, j): fmean(cell) for i, j, cell in cells}
        ranges = {(i, j): max(cell) - min(cell) for i, j, cell in cells}
        mean, mean_range = fmean(means.values()), fmean(ranges.values())
        of_ranges, of_means = {"mean": mean_range}, {"mean": mean}
        if factors := _CHART_FACTORS.get(len(readings[0][0])):
            a2, d4 = factors
            of_ranges["UCL"] = d4 * mean_range
            of_means |= {"UCL": mean + a2 * mean_range, "LCL": mean - a2 * mean_range}

        def by_appraiser(
            values: Mapping[tuple[int, int], float], *, apart: bool
        ) -> dict[str, list[tuple[float, float]]]:
            def place(i: int, j: int) -> float:
                return j + 0.9 * ((i + 0.5) / len(parts) - 0.5) if apart else i

            return {
                who: [(place(i, j), values[i, j]) for i in range(len(parts))] for j, who in enumerate(people)
            }

        def all_readings(title: str, labels: Sequence[str], dots: list[tuple[float, float]]) -> Plot:
            line = [(at, fmean(value for place, value in dots if place == at)) for at in range(len(labels))]
            return Plot(title, labels, {"": line}, dots)

        return [
            all_readings("Readings by part", parts, [(i, value) for i, _, cell in cells for value in cell]),
            Plot("Ranges by appraiser", people, by_appraiser(ranges, apart=True), levels=of_ranges),
            all_readings(
                "Readings by appraiser", people, [(j, value) for _, j, cell in cells for value in cell]
            ),
            Plot("Means by appraiser", people, by_appraiser(means, apart=True), levels=of_means),
            Plot("Parts × appraisers", parts, by_appraiser(means, apart=False)),
        ]

    def page(self, source: str, warnings: Sequence[str] = (), details: Details = NO_DETAILS) -> str:
        template = process.pages().get_template("gauge_rr.html")
        return template.render(
            study=self, source=source, warnings=[*self.trials.warnings, *warnings], details=details
        )


def gauge_rr(trials: Trials, tolerance: str | None = None) -> Study:
    """`tolerance` is as typed, in the readings' unit. Records bring that of their limits."""
    anova, width = analyse(trials.readings), None
    if len(set(trials.values.values())) == 1 or anova.gauge < anova.total * 1e-9:
        raise Refusal("no reading differs from another of its part: the instrument is too coarse for a study")
    if tolerance is not None:
        if not trials.unit and any(map(str.isalpha, tolerance)):
            raise Refusal(
                "the table names no unit: give the tolerance as a bare number, in that of its values"
            )
        bare = trials.unit if is_unit(trials.unit) else "mm"
        width = parse_length(tolerance, "mm", bare=bare) / parse_length("1", "mm", bare=bare)
        if not width:
            raise Refusal("the tolerance must be above zero")
    elif trials.records and (setup := trials.records[0].setup).min is not None and setup.max is not None:
        width = setup.max - setup.min
    return Study(trials, anova, float(width) if width else None)
