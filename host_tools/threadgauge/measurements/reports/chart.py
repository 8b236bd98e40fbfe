"""Where things go in the run chart, the histogram beside it and the moving-range chart below it.

However many records there are, the picture has at most a few marks for each of its columns.
"""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from threadgauge.measurements.grouping import Characteristic
from threadgauge.measurements.model import PLACES, Record
from threadgauge.measurements.statistics.stability import JUMP, Control

TOP, BOTTOM = 20, 190
RANGES_TOP, RANGES_BOTTOM = 16, 76  # in a picture of their own
RUN_LEFT, RUN_RIGHT = 92, 560
BARS_LEFT, BARS_RIGHT = 580, 720
_COLUMNS = 156
_MAX_BINS = 24
_LABEL_HEIGHT = 12
_STACKING = ("go", "uncertain", "over", "under", "spread")

Point = tuple[float, float]
Label = tuple[float, float, str]  # y of the line, y of its label, label


class Ranges(NamedTuple):
    line: list[Point]
    signals: list[Point]
    levels: list[Label]


@dataclass(frozen=True)
class Chart:
    line: list[tuple[float, float]]
    marks: list[tuple[float, float, str]]  # x, y, and the verdict, "remeasure", "altered" or "withdrawn"
    thinned: bool
    bars: list[tuple[float, float, float, float, str]]  # x, y, width, height, verdict
    tallest: int
    limits: list[tuple[float, float, str]]  # y of the line, y of its label, label
    ticks: list[tuple[float, Decimal]]
    controls: list[Label] = field(default_factory=list)
    signals: list[Point] = field(default_factory=list)
    typed: list[Point] = field(default_factory=list)
    ranges: Ranges | None = None
    points: list[tuple[float, float, Record]] = field(default_factory=list)  # each that the line has


def draw(
    characteristic: Characteristic,
    control: Control | None = None,
    lines: Mapping[str, Decimal] | None = None,
) -> Chart:
    """`control` is that of the valid records. `lines` are drawn in place of the limits."""
    setup, records, places = characteristic.setup, characteristic.records, PLACES[characteristic.setup.unit]
    limits = lines or {name: at for name, at in (("max", setup.max), ("min", setup.min)) if at is not None}
    controls = {"UCL": control.upper, "mean": control.mean, "LCL": control.lower} if control else {}
    results = [record.result for record in records]
    values = [min(results), max(results), *limits.values(), *controls.values()]
    last_place = Decimal(1).scaleb(-places)
    span = max(max(values) - min(values), 100 * last_place)
    width, origin = _bins(characteristic.valid, span, last_place)
    margin = max(span / 12, width)
    low, high = min(values) - margin, max(values) + margin

    def y(value: Decimal) -> float:
        return round(BOTTOM - float((value - low) / (high - low)) * (BOTTOM - TOP), 1)

    columns = _Columns(len(records))

    def points(indices: Sequence[int]) -> list[Point]:
        return [(columns.x(at), y(results[at])) for at in columns.extremes(indices, results.__getitem__)]

    kinds = list(map(_kind, records))

    def of_kind(*wanted: str) -> list[int]:
        return [at for at, kind in enumerate(kinds) if kind in wanted]

    joined = (*_STACKING, "remeasure", "altered")
    marked = [kind for kind in (*joined, "withdrawn") if kind != "go" or not columns.thinned]
    labels = _spread(
        (y(value), f"{name} {value:.{places}f}") for name, value in (*limits.items(), *controls.items())
    )
    step = _round_step((high - low) / 6, last_place)
    ticks = [count * step for count in range(math.ceil(low / step), math.floor(high / step) + 1)]
    bars, tallest = _bars(characteristic.valid, width, origin, y)
    valid = of_kind(*_STACKING)
    fired = control.signals if control and not columns.thinned else []  # They would hide a long run.
    signals = {valid[at] for each in fired if each.rule != JUMP for at in each.places}
    return Chart(
        line=points(of_kind(*joined)),
        marks=[(*point, kind) for kind in marked if kind in kinds for point in points(of_kind(kind))],
        thinned=columns.thinned,
        bars=bars,
        tallest=tallest,
        limits=labels[: len(limits)],
        ticks=[
            (y(at), at)
            for at in ticks
            if all(abs(y(at) - label_y) > _LABEL_HEIGHT for _, label_y, _ in labels)
        ],
        controls=labels[len(limits) :],
        signals=points(sorted(signals)),
        typed=points([at for at, record in enumerate(records) if record.setup.is_typed]),
        ranges=_ranges(control, valid, columns, places) if control else None,
        points=[
            (columns.x(at), y(results[at]), records[at])
            for at in columns.extremes(range(len(records)), results.__getitem__)
        ],
    )


def _kind(record: Record) -> str:
    if record.withdrawn:
        return "withdrawn"
    return "altered" if record.altered else "remeasure" if record.contradicted else record.verdict


class _Columns:
    """The axis along which the records lie, by their indices."""

    def __init__(self, count: int) -> None:
        self._count = count
        self.thinned = count > 2 * _COLUMNS

    def x(self, index: int) -> float:
        return round(RUN_LEFT + (index + 0.5) / self._count * (RUN_RIGHT - RUN_LEFT), 1)

    def extremes(self, indices: Sequence[int], value: Callable[[int], Decimal]) -> Sequence[int]:
        """Of a long run, the lowest and the highest in each column, so that thinning hides no outlier."""
        if not self.thinned:
            return indices
        edges = [bisect_left(indices, column * self._count / _COLUMNS) for column in range(_COLUMNS + 1)]
        columns = (indices[start:end] for start, end in pairwise(edges) if end > start)
        return sorted({pick(column, key=value) for column in columns for pick in (min, max)})


def _spread(lines: Iterable[tuple[float, str]]) -> list[Label]:
    """Labels that would overlap are pushed apart, as far up as down."""
    listed = list(lines)
    wanted = [y for y, _ in listed]
    order = sorted(range(len(listed)), key=wanted.__getitem__)
    down, up = sorted(wanted), sorted(wanted)
    for at in range(1, len(order)):
        down[at] = max(down[at], down[at - 1] + _LABEL_HEIGHT)
        up[-at - 1] = min(up[-at - 1], up[-at] - _LABEL_HEIGHT)
    heights = {at: round((low + high) / 2, 1) for at, low, high in zip(order, down, up, strict=True)}
    return [(y, heights[at], text) for at, (y, text) in enumerate(listed)]


def _ranges(control: Control, valid: Sequence[int], columns: _Columns, places: int) -> Ranges:
    """`valid` has the index among all the records of each one that the control chart counts."""
    sizes = [Decimal(0)] * (valid[-1] + 1)
    for at, size in zip(valid, control.ranges, strict=True):
        sizes[at] = size or sizes[at]
    high = max(control.range_limit, max(sizes)) * Decimal("1.15")

    def y(size: Decimal) -> float:
        return round(RANGES_BOTTOM - float(size / high) * (RANGES_BOTTOM - RANGES_TOP), 1)

    def points(indices: Sequence[int]) -> list[Point]:
        return [(columns.x(at), y(sizes[at])) for at in columns.extremes(indices, sizes.__getitem__)]

    jumps = [valid[at] for each in control.signals if each.rule == JUMP for at in each.places]
    levels = {"UCL": control.range_limit, "mean": control.mean_range}
    return Ranges(
        line=points([at for at, size in zip(valid, control.ranges, strict=True) if size is not None]),
        signals=[] if columns.thinned else points(jumps),
        levels=_spread((y(size), f"{name} {size:.{places}f}") for name, size in levels.items()),
    )


def _round_step(at_least: Decimal, unit: Decimal) -> Decimal:
    steps = (unit.scaleb(power) * digit for power in range(12) for digit in (1, 2, 5))
    return next(step for step in steps if step >= at_least)


def _bins(records: Sequence[Record], span: Decimal, last_place: Decimal) -> tuple[Decimal, Decimal]:
    """Width and first edge. Each bin holds as many of the instrument's steps, or the bars would comb."""
    results = {record.result for record in records}
    lowest = min(results, default=Decimal(0))
    step = last_place * (math.gcd(*(int((result - lowest) / last_place) for result in results)) or 1)
    if step > span / 8:  # so few different values say nothing about the instrument
        step = last_place
    return step * math.ceil(span / _MAX_BINS / step), lowest - step / 2


def _bars(
    records: Sequence[Record], width: Decimal, origin: Decimal, y: Callable[[Decimal], float]
) -> tuple[list[tuple[float, float, float, float, str]], int]:
    counts: Counter[tuple[int, str]] = Counter()
    for (result, verdict), count in Counter((each.result, each.verdict) for each in records).items():
        counts[int((result - origin) / width), verdict] += count
    totals = {index: sum(counts[index, kind] for kind in _STACKING) for index, _ in counts}
    tallest = max(totals.values(), default=0)
    bars = []
    for index in sorted(totals):
        top, bottom, left = y(origin + (index + 1) * width), y(origin + index * width), float(BARS_LEFT)
        for kind in _STACKING:
            if count := counts[index, kind]:
                length = round(max(count / tallest * (BARS_RIGHT - BARS_LEFT - 6), 1.5), 1)
                bars.append((round(left, 1), top, length, round(bottom - top, 1), kind))
                left += length
    return bars, tallest
