"""Process capability (Cp, Cpk) and performance (Pp, Ppk) of single readings in order."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from threadgauge.measurements.model import Record

MIN_READINGS = 5  # below this no index is given
ENOUGH_READINGS = 30  # below this they are marked as rough
D2 = Decimal("1.128")  # the mean range of two normal values, in sigmas (ISO 7870-2)


@dataclass(frozen=True)
class Indices:
    sigma: Decimal
    spread: Decimal | None  # Cp or Pp; None with one limit
    worst_side: Decimal  # Cpk or Ppk


@dataclass(frozen=True)
class Capability:
    mean: Decimal
    within: Indices | None  # from the mean moving range
    overall: Indices | None  # from the sample standard deviation


def mean(values: Sequence[Decimal]) -> Decimal:
    return sum(values, Decimal(0)) / len(values)


def deviation(values: Sequence[Decimal]) -> Decimal:
    """The standard deviation of a sample."""
    return statistics.stdev(values)


def moving_ranges(records: Sequence[Record]) -> list[Decimal | None]:
    """How far each result is from the one before, or None for the first of a run.

    The step from one run to the next is a change of set-up, not the machine's scatter.
    """
    ranges: list[Decimal | None] = [None] * min(len(records), 1)
    ranges += [
        abs(after.result - before.result)
        if before.setup.run == after.setup.run and before.log_id == after.log_id
        else None
        for before, after in pairwise(records)
    ]
    return ranges


def capability(records: Sequence[Record]) -> Capability:
    """Of one or more records with the same limits."""
    values = [record.result for record in records]
    centre = mean(values)
    if len(values) < MIN_READINGS:
        return Capability(centre, None, None)
    moves = [size for size in moving_ranges(records) if size is not None]
    low, high = records[0].setup.min, records[0].setup.max
    margin = min(([] if low is None else [centre - low]) + ([] if high is None else [high - centre]))

    def indices(sigma: Decimal) -> Indices | None:
        if not sigma:
            return None
        spread = None if low is None or high is None else rounded_down((high - low) / (6 * sigma))
        return Indices(sigma, spread, rounded_down(margin / (3 * sigma)))

    within = indices(mean(moves) / D2) if len(moves) >= MIN_READINGS - 1 else None
    return Capability(centre, within, indices(deviation(values)))


def rounded_down(index: Decimal) -> Decimal:
    """So that 1.329 never passes for 1.33."""
    return Decimal(math.floor(index * 100)).scaleb(-2)
