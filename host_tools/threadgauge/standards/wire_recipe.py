"""The few integers from which the gauge finds a pitch diameter over any usable wire.

The gauge has no floats and knows no angle. Without a lead, a reading exceeds the pitch diameter by
`gain x wire - flank`, and those two figures belong to the pitch. The lead adds a little more, which
depends on both the wire and the diameter. That part is fitted here to the exact helicoid, over the
thread's usable wires and its band, as a parabola in the wire and a straight line in the diameter.

The fit is checked with the gauge's own arithmetic, in which every value stays below 2**30.
"""

import math
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from gaugefw.threads.step import WIRES, Step
from gaugefw.threads.wires import Wires
from threadgauge.lengths import convert
from threadgauge.standards import wires
from threadgauge.standards.model import Band, Limits, decimal

SHIFT = 24  # a factor is held in units of 2**-24
LARGEST_FACTOR = 1 << 28  # what `gaugefw.threads.wires.scaled` can take
LARGEST_ERROR_NM = 300


class Lead(NamedTuple):
    """The lead's share of a reading. The wire is counted from the recipe's smallest."""

    offset_nm: int  # for the smallest wire, at the middle of the band
    slope: int  # its change with the wire
    bend: int  # the change of that slope with the wire
    tilt: int  # how much faster than the reading the diameter grows
    twist: int  # the change of that tilt with the wire


NO_LEAD = Lead(0, 0, 0, 0, 0)


@dataclass(frozen=True)
class Recipe:
    gain: int  # 1 + 1 / sin a
    flank_nm: int  # P / (2 tan a)
    smallest_nm: int  # the wires for which it holds
    largest_nm: int
    middle_nm: int  # of the band of the pitch diameter
    lead: Lead

    def on_gauge(self, wire_nm: int) -> Step:
        """The firmware's own step for this recipe and wire, which turns readings into diameters and back."""
        step = Step(label="", standard="", inch=False, external=True, pitch_nm=0)
        step.method = WIRES
        step.set_limits(self.middle_nm, self.middle_nm)
        step.wires = Wires(self.smallest_nm, wire_nm, self.largest_nm, self.gain, self.flank_nm)
        step.wires.middle_nm, step.wires.lead = self.middle_nm, self.lead
        step.use_wire(wire_nm)
        return step

    def diameter_nm(self, wire_nm: int, reading_nm: int) -> int:
        return self.on_gauge(wire_nm).diameter_nm(reading_nm)


def _nm(length: Decimal, limits: Limits) -> int:
    return round(convert(length, limits.unit, "mm").scaleb(6))


def _exact_nm(limits: Limits, wire_nm: float, diameter_nm: float) -> float:
    pitch_nm = _nm(decimal(limits.thread_pitch), limits)
    groove = wires.Groove(diameter_nm, pitch_nm, pitch_nm * limits.starts, limits.form.half_angle_degrees)
    return groove.over_wires(wire_nm)


def _holds(limits: Limits, fitted: Recipe, ends_nm: tuple[int, int]) -> bool:
    """The fit is at its worst in the corners of its two ranges."""
    return max(map(abs, fitted.lead)) < LARGEST_FACTOR and all(
        abs(fitted.diameter_nm(wire_nm, round(_exact_nm(limits, wire_nm, end_nm))) - end_nm)
        <= LARGEST_ERROR_NM
        for wire_nm in (fitted.smallest_nm, fitted.largest_nm)
        for end_nm in ends_nm
    )


def _fit(limits: Limits, plain: Recipe, half_band_nm: int) -> Lead:
    """Through the Chebyshev points of both ranges, which makes the largest error nearly the least."""
    span_nm = plain.largest_nm - plain.smallest_nm
    # For one wire the line goes through the two limits instead, so that the verdict is exact on any lead.
    reach_nm = half_band_nm / math.sqrt(2) if span_nm else half_band_nm
    first, middle, last = nodes = [span_nm * (1 + side * math.sqrt(3) / 2) / 2 for side in (-1, 0, 1)]
    extras, tilts = [], []
    for above_nm in nodes:
        wire_nm = plain.smallest_nm + above_nm
        low, high = (_exact_nm(limits, wire_nm, plain.middle_nm + off_nm) for off_nm in (-reach_nm, reach_nm))
        without_lead = plain.middle_nm + wire_nm * plain.gain / 2**SHIFT - plain.flank_nm
        extras.append((low + high) / 2 - without_lead)
        tilts.append(2 * reach_nm / (high - low) - 1)
    (first_extra, middle_extra, last_extra), (first_tilt, _, last_tilt) = extras, tilts
    slope = bend = twist = 0.0
    if span_nm:
        step = middle - first
        bend = (first_extra - 2 * middle_extra + last_extra) / (2 * step**2)
        slope = (last_extra - first_extra) / (last - first) - 2 * bend * middle
        twist = (last_tilt - first_tilt) / (last - first)
    return Lead(
        offset_nm=round(middle_extra - (slope + bend * middle) * middle),
        slope=round(slope * 2**SHIFT),
        bend=round(bend * 2 ** (2 * SHIFT)),
        tilt=round((sum(tilts) / 3 - twist * middle) * 2**SHIFT),
        twist=round(twist * 2 ** (2 * SHIFT)),
    )


def recipe(limits: Limits, band: Band | None = None, wire: Decimal | None = None) -> Recipe | None:
    """For the pitch diameter's `band`, if a job has narrowed it, and for one `wire` or else for all.

    None if no wire suits. Where a lead is so steep that the fit would be out by more than
    `LARGEST_ERROR_NM`, the recipe is for the best wire alone.
    """
    usable = wires.usable_wires(limits)
    if usable is None:
        return None
    if wire is not None:
        return _for_wires(limits, band, wire, wire)[0]
    smallest, largest = usable
    for least in (wires.least_wire(limits), smallest):
        fitted, holds = _for_wires(limits, band, least, largest)
        if holds:
            return fitted
    return recipe(limits, band, wires.choose_wire(limits))


def _for_wires(limits: Limits, band: Band | None, smallest: Decimal, largest: Decimal) -> tuple[Recipe, bool]:
    """With whether it is close enough over all of them."""
    smallest_nm, largest_nm = _nm(smallest, limits), _nm(largest, limits)
    low_nm, high_nm = (_nm(end, limits) for end in (band or limits.pitch).ends())
    gain = round(limits.form.wire_factor * 2**SHIFT)
    flank_nm = _nm(-wires.handbook_measurement(limits, Decimal(0), Decimal(0)), limits)
    plain = Recipe(gain, flank_nm, smallest_nm, largest_nm, (low_nm + high_nm) // 2, NO_LEAD)
    if not limits.lead_corrected:
        return plain, True
    fitted = replace(plain, lead=_fit(limits, plain, (high_nm - low_nm) // 2))
    return fitted, _holds(limits, fitted, (low_nm, high_nm))
