"""Measuring a pitch diameter over three wires."""

import math
from collections.abc import Sequence
from decimal import ROUND_FLOOR, Decimal
from typing import NamedTuple

from threadgauge.errors import Refusal
from threadgauge.lengths import convert
from threadgauge.standards.families.common.inch import times_pitch
from threadgauge.standards.model import PLACES, Band, Limits, decimal, plain, rounded

_ROUNDS = 40  # of each fixed-point iteration; up to the steepest lead they settle in half as many
_SETTLED = Decimal("1e-9")  # a step of an iteration that is too small to matter
_STEEPEST_LEAD_DEGREES = 30  # beyond it a straight wire no longer lies in the groove as a ball would
# In pitches of a 60 degree thread. The handbooks' usable wires lie between the first two, and the upper
# one allows for burrs. The third touches just above the pitch line, so any real crest stands higher.
_SMALLEST_USUAL, _LARGEST_USUAL, _LARGEST_WITHOUT_CREST = Decimal("0.56"), Decimal("0.90"), Decimal("0.66")


class Groove(NamedTuple):
    """A straight-flanked helical groove, solved exactly for any flank angle.

    The flank is z = k theta + (r - apex) tan(half angle), with k = lead / 2 pi. A wire touches it
    where the flank's normal, one wire radius long, ends on the helix at the groove's centre.
    """

    pitch_diameter: float
    pitch: float
    lead: float
    half_angle_degrees: float = 30

    @property
    def _slope(self) -> float:
        return math.tan(math.radians(self.half_angle_degrees))

    @property
    def _apex(self) -> float:
        return self.pitch_diameter / 2 - self.pitch / 4 / self._slope

    def _seat(self, wire: float, contact_radius: float) -> tuple[float, float]:
        """The groove's half width at the point of contact, and the radius of the wire's centre."""
        k = self.lead / math.tau
        axial = wire / 2 / math.hypot(1, self._slope, k / contact_radius)
        radial, around = contact_radius + axial * self._slope, axial * k / contact_radius
        return axial + k * math.atan2(around, radial), math.hypot(radial, around)

    def over_wires(self, wire: float) -> float:
        contact_radius = self.pitch_diameter / 2
        for _ in range(_ROUNDS):
            half_width, centre_radius = self._seat(wire, contact_radius)
            before, contact_radius = contact_radius, self._apex + half_width / self._slope
            if contact_radius == before:
                break
        return 2 * centre_radius + wire

    def wire_touching_at(self, diameter: float) -> float:
        half_width, wire = (diameter / 2 - self._apex) * self._slope, self.pitch
        for _ in range(_ROUNDS if self.lead else 1):  # with no lead, the width is proportional to the wire
            wire *= half_width / self._seat(wire, diameter / 2)[0]
        return wire


def _groove(limits: Limits, pitch_diameter: Decimal, with_lead: bool) -> Groove:
    lead = limits.thread_pitch * limits.starts if with_lead else 0
    return Groove(
        float(pitch_diameter), float(limits.thread_pitch), float(lead), limits.form.half_angle_degrees
    )


def _settled(length: float) -> Decimal:
    return Decimal(f"{length:.10f}")


def best_wire(limits: Limits) -> Decimal:
    """The wire that touches at the pitch diameter: P / (2 cos a) on a single start, as wires are sold.

    On a few threads with wide tolerances it is below the usable range: see `choose_wire`.
    """
    diameter = limits.pitch.max or limits.nominal
    wire = _groove(limits, diameter, limits.starts > 1).wire_touching_at(float(diameter))
    return rounded(_settled(wire), PLACES[limits.unit] + 1)


def handbook_measurement(limits: Limits, wire: Decimal, pitch_diameter: Decimal) -> Decimal:
    """M = E + (1 + 1 / sin a) W - P / (2 tan a), which takes the groove to have no lead."""
    form = limits.form
    return pitch_diameter + form.wire_factor * wire - times_pitch(str(form.pitch_factor), limits.thread_pitch)


def measurement(
    limits: Limits, wire: Decimal, pitch_diameter: Decimal, *, lead_correction: bool = False
) -> Decimal:
    """M over three wires at that pitch diameter, unrounded."""
    if lead_correction or limits.lead_corrected:
        return _settled(_groove(limits, pitch_diameter, with_lead=True).over_wires(float(wire)))
    return handbook_measurement(limits, wire, pitch_diameter)


def _usual(share: Decimal, limits: Limits) -> Decimal:
    return times_pitch(str(share * limits.form.wire_scale), limits.thread_pitch)


def _flush_wire(limits: Limits, thinnest: Decimal) -> Decimal:
    """With a smaller wire the anvils rest on the crests of a thin thread, which would then read as good."""
    wire, crest = _usual(_SMALLEST_USUAL, limits), limits.major.max or limits.major.min
    if crest is None:
        return wire
    for _ in range(_ROUNDS):
        step = (crest - measurement(limits, wire, thinnest)) / limits.form.wire_factor
        wire += step
        if not limits.lead_corrected or abs(step) < _SETTLED:
            break
    # Where the crest has no upper limit, as on a tap, or is cut short, as on a gauge, it says nothing of
    # the root. The handbooks' smallest wire then stands.
    return wire if limits.major.max and not limits.is_gauge else max(wire, _usual(_SMALLEST_USUAL, limits))


def _bottoming_wire(limits: Limits, thinnest: Decimal) -> Decimal:
    """A smaller wire rests on the highest root before it meets the flanks of a thin thread."""
    if limits.form.deep_root or limits.minor.max is None:
        return Decimal(0)
    # The wire's underside is at M - 2 W. A lead only lifts it, so the handbooks' M is on the safe side.
    depth = limits.minor.max - handbook_measurement(limits, Decimal(0), thinnest)
    return depth / (limits.form.wire_factor - 2)


def _riding_wire(limits: Limits, thickest: Decimal) -> Decimal:
    """A larger wire rides on the corners of a low crest."""
    if limits.major.min is None:
        return _usual(_LARGEST_WITHOUT_CREST, limits)
    flank_end = limits.major.min - limits.form.crest_rounding * decimal(limits.thread_pitch)
    wire = _groove(limits, thickest, limits.lead_corrected).wire_touching_at(float(flank_end))
    return min(_settled(wire), _usual(_LARGEST_USUAL, limits))


def usable_wires(limits: Limits) -> tuple[Decimal, Decimal] | None:
    """The smallest and largest wire that work on every thread within the limits, if any does."""
    low, high = limits.pitch.min, limits.pitch.max
    if not limits.external or limits.taper or low is None or high is None:
        return None
    lead_angle = math.atan(limits.thread_pitch * limits.starts / (math.pi * float(low)))
    if math.degrees(lead_angle) > _STEEPEST_LEAD_DEGREES:
        return None
    places = PLACES[limits.unit]
    smallest = max(_flush_wire(limits, low), _bottoming_wire(limits, low))
    smallest = rounded(smallest, places, ROUND_FLOOR) + Decimal(1).scaleb(-places)
    largest = rounded(_riding_wire(limits, high), places, ROUND_FLOOR)
    return (smallest, largest) if smallest <= largest else None


def least_wire(limits: Limits) -> Decimal:
    """The smallest wire that stands above the crests of some threads within the limits, though not of all.

    Its reading counts only where it is above the greatest major diameter, which shows that it did not sink.
    """
    smallest, _ = _usable_or_refuse(limits)
    if limits.major.max is None or limits.is_gauge or limits.starts > 1:
        return smallest
    thinnest, thickest = limits.pitch.ends()
    least = max(_flush_wire(limits, thickest), _bottoming_wire(limits, thinnest))
    places = PLACES[limits.unit]
    return min(smallest, rounded(least, places, ROUND_FLOOR) + Decimal(1).scaleb(-places))


def _usable_or_refuse(limits: Limits) -> tuple[Decimal, Decimal]:
    if limits.taper:
        raise Refusal(
            "wires on a taper are not covered, as no published example was found to check them against:"
            f" measure the stand-off of {limits.designation}"
        )
    if not limits.external:
        raise Refusal(
            f"{limits.designation} is internal, and wires measure external threads: leave the wire out"
        )
    if limits.pitch.min is None or limits.pitch.max is None:
        raise Refusal(
            f"wires need both pitch diameter limits of {limits.designation}: measure another diameter"
        )
    usable = usable_wires(limits)
    if usable is None:
        raise Refusal(
            f"no wire seats on the flanks of {limits.designation}: compare it with a master instead"
        )
    return usable


def choose_wire(limits: Limits, wires_mm: Sequence[Decimal] | None = None) -> Decimal:
    """The usable wire nearest the best size, in the thread's unit: from a set, or else of any size."""
    smallest, largest = _usable_or_refuse(limits)
    best = best_wire(limits)
    if wires_mm is None:
        return min(max(best, smallest), largest)
    usable = [wire for size in wires_mm if smallest <= (wire := convert(size, "mm", limits.unit)) <= largest]
    if not usable:
        raise Refusal(
            f"no wire of the set suits {limits.designation}:"
            f" it needs one from {smallest} to {largest} {limits.unit}"
        )
    return min(usable, key=lambda wire: abs(wire - best))


def over_wires(
    limits: Limits, wire: Decimal, *, lead_correction: bool = False, may_sink: bool = False
) -> Band:
    """The limits of M, one place finer than the thread's and rounded inward. Refuses an unusable wire.

    `may_sink` takes any down to `least_wire`, for a caller that holds the reading against the crests.
    """
    smallest, largest = _usable_or_refuse(limits)
    if not (least_wire(limits) if may_sink and wire < smallest else smallest) <= wire <= largest:
        fault, thinnest = "can sink below the crests", limits.pitch.ends()[0]
        if wire > largest:
            fault = "can miss the flanks and ride on the crests"
        elif limits.is_gauge:
            fault = "can sink below the crests or bottom on the root"
        elif _bottoming_wire(limits, thinnest) > min(wire, _flush_wire(limits, thinnest)):
            fault = "can bottom on the root"
        raise Refusal(
            f"a wire of {plain(rounded(wire, 7))} {limits.unit} {fault} of {limits.designation}:"
            f" use one from {smallest} to {largest} {limits.unit}, at best {choose_wire(limits)}"
        )
    low, high = (
        measurement(limits, wire, end, lead_correction=lead_correction) for end in limits.pitch.ends()
    )
    return Band(low, high, limits.pitch.origin).inward(PLACES[limits.unit] + 1)
