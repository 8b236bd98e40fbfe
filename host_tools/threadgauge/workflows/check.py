"""GO or NO-GO for one measurement. Arguments are text as the user typed it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal
from typing import Any, Literal

from threadgauge import standards
from threadgauge.errors import Refusal
from threadgauge.lengths import decimal_places, last_place, parse_length
from threadgauge.lookalikes import tidy
from threadgauge.messages import Message
from threadgauge.standards import taper
from threadgauge.standards.designations.labels import without_before_plate
from threadgauge.standards.model import PLACES, Band, Diameter, Limits, decimal, plain, rounded
from threadgauge.standards.plugs_and_rings.gauge_limits import MIN_STEPS, coarsest_step
from threadgauge.standards.wires import over_wires
from threadgauge.workflows.look_up import band_json, coated, conditions, shown, title, without_engagement

Outcome = Literal["go", "over", "under"]
Measured = Diameter | Literal["over_wires", "stand_off"]

# A failing value is rounded away from its limit, so that it is never shown equal to it.
_ROUNDING = {"go": ROUND_HALF_UP, "over": ROUND_CEILING, "under": ROUND_FLOOR}
_STAND_OFF = re.compile(r"(?P<sign>[-+]?) ?(?P<size>.+?) ?(?P<turns>(?<![a-z])(?:t|turns?))?")
_PRINTED_WITHIN = {"mm": Decimal("0.005"), "in": Decimal("0.00005")}
_MOST_TURNS = 6  # beyond the limits, as on the gauge
_WIRE_GOES_WITH_READING = Message(
    "--over-wires and --wire go together: give both or neither, as in --over-wires 10.25 --wire 0.866",
    "type the size that is marked on your wires under Wire, or choose what was measured",
)


@dataclass(frozen=True)
class Verdict:
    """Lengths are in `limits.unit`. Over wires, the value and the band are readings."""

    limits: Limits
    diameter: Diameter
    wire: Decimal | None
    value: Decimal
    band: Band
    outcome: Outcome
    warning: str = ""  # why the verdict may not be trusted: a coarse tool, or a doubtful side
    is_stand_off: bool = False  # The value and the band are then lengths along the axis.

    @property
    def go(self) -> bool:
        return self.outcome == "go"

    @property
    def by(self) -> Decimal | None:
        """How far the value lies outside its limit, if it does."""
        ends = (end for end in (self.band.min, self.band.max) if end is not None)
        return None if self.go else min(abs(self.value - end) for end in ends)

    @property
    def headline(self) -> str:
        if self.by is None:
            return "GO"
        return (
            f"NO-GO  {self.outcome.upper()} by {self.by:f} {self.limits.unit}"
            + " of stand-off" * self.is_stand_off
        )

    @property
    def turns(self) -> Decimal:
        """Of a stand-off."""
        return rounded(self.value / decimal(self.limits.thread_pitch), 2)

    @property
    def size(self) -> Decimal:
        """The diameter, whatever was measured."""
        if self.is_stand_off:
            exact = taper.diameter(self.limits, self.value)
        elif self.wire is not None:
            exact = self.value - (sum(self.band.ends()) - sum(self.limits.pitch.ends())) / Decimal(2)
        else:
            return self.value
        size = rounded(exact, PLACES[self.limits.unit] + 1, _ROUNDING[self.outcome])
        low, high = self.limits.pitch.ends()
        return min(max(size, low), high) if self.go else size

    @property
    def conditions(self) -> list[str]:
        return conditions(self.limits)

    @property
    def advice(self) -> list[str]:
        """The pitch diameter behind a reading that is not one, and the way to the middle of the limits."""
        band, unit = self.limits.bands[self.diameter], self.limits.unit
        if band.min is None or band.max is None:
            return []
        to_middle = rounded((band.min + band.max) / 2 - self.size, PLACES[unit] + 1)
        lines = [f"Pitch diameter: {self.size} {unit}"] * (self.is_stand_off or self.wire is not None)
        return [*lines, f"To the middle: {to_middle:+f} {unit} on the diameter"]

    @property
    def lines(self) -> list[str]:
        """What was checked against what."""
        band, unit, what = self.band, self.limits.unit, f"{self.diameter.capitalize()} diameter"
        if self.wire is not None:
            what += f", over wires of {shown(self.wire)} {unit}"
        what = "Stand-off" if self.is_stand_off else what
        span = f"{band.min} to {band.max}"
        if band.min is None or band.max is None:
            span = f"at most {band.max}" if band.min is None else f"at least {band.min}"
        return [
            *([f"Warning: {self.warning}"] if self.warning else []),
            title(self.limits),
            *(f"Note: {note}" for note in self.limits.notes),
            f"{what}: {self.value:f} {unit}" + f", {self.turns:+} turns" * self.is_stand_off,
            f"Limits ({band.origin}): {span} {unit}",
        ]

    def as_json(self) -> dict[str, Any]:
        of_taper = {"turns": f"{self.turns:f}", "pitch": f"{self.size:f}"} if self.is_stand_off else {}
        return {
            **of_taper,
            **({"caution": self.limits.caution} if self.limits.caution else {}),
            "designation": self.limits.designation,
            "unit": self.limits.unit,
            "diameter": self.diameter,
            "value": f"{self.value:f}",
            "method": "stand-off" if self.is_stand_off else "direct" if self.wire is None else "wires",
            "standard": self.limits.standard,
            "origin": self.band.origin,
            **band_json(self.band),
            "verdict": self.outcome,
            "by": None if self.by is None else f"{self.by:f}",
        } | ({"warning": self.warning} if self.warning else {})


def _outcome(value: Decimal, band: Band, limits: Limits, diameter: Diameter) -> Outcome:
    if band.max is not None and value > band.max:
        return "over"
    if band.min is not None and value < band.min:
        return "under"
    ends = [end for end in (band.min, band.max) if end is not None]
    if not ends:
        raise Refusal(f"{limits.designation} has no limits for its {diameter} diameter: check another one")
    # With one limit only, a slip of the decimal point on the open side would pass.
    if len(ends) == 1 and abs(value - ends[0]) > limits.thread_pitch / 2:
        raise Refusal(
            f"{shown(value)} {limits.unit} is too far from {ends[0]} to be the {diameter} diameter"
            f" of {limits.designation}: check the value and its unit"
        )
    return "go"


def _too_coarse(limits: Limits, diameter: Diameter, value: str, resolution: str | None) -> str:
    """Without a resolution, the last digit of a gauge's reading stands for it."""
    if resolution is None and not limits.is_gauge:
        return ""
    step = last_place(value, limits.unit) if resolution is None else parse_length(resolution, limits.unit)
    if not step:
        raise Refusal("a resolution is a length above zero, such as 0.001mm")
    needed = coarsest_step(limits.bands[diameter])
    if needed is None or step <= needed:
        return ""
    given, needed = (rounded(length, PLACES[limits.unit] + 3) for length in (step, needed))
    return (
        f"a {'reading' if resolution is None else 'tool'} in steps of {plain(given)} {limits.unit} is too"
        f" coarse for these limits, which need {plain(needed)} {limits.unit} or finer"
    )


def _judge_stand_off(limits: Limits, value: str, resolution: str | None) -> Verdict:
    band, unit = taper.stand_off(limits), limits.unit
    if not (match := _STAND_OFF.fullmatch(tidy(value).lower())):
        raise Refusal(
            f"{value[:40]!r} is not a stand-off: write a length or turns, as in 0.03, -0.8mm or 1.5 turns"
        )
    if match["turns"]:  # A whole turn is the standard's own limit, which is printed rounded.
        length = parse_length(match["size"], "in") * decimal(limits.thread_pitch)
        length = next(
            (abs(end) for end in band.ends() if abs(abs(end) - length) < _PRINTED_WITHIN[unit]), length
        )
    else:
        length = parse_length(match["size"], unit)
    exact, (low, high) = -length if match["sign"] == "-" else length, band.ends()
    if abs(exact) > _MOST_TURNS * decimal(limits.thread_pitch) + high:
        raise Refusal(
            f"{value} is too far out to be a stand-off of {limits.designation}: check it and its unit"
        )
    side: Outcome = "over" if exact > high else "under" if exact < low else "go"
    swapped: dict[Outcome, Outcome] = {"over": "under", "under": "over", "go": "go"}
    places = min(max(decimal_places(exact), PLACES[unit]), PLACES[unit] + (0 if match["turns"] else 3))
    step = parse_length(resolution, unit) if resolution else 0
    warning = "that tool is too coarse for these limits" if step * MIN_STEPS > high - low else ""
    outcome = side if limits.external else swapped[side]
    return Verdict(
        limits, "pitch", None, rounded(exact, places, _ROUNDING[side]), band, outcome, warning, True
    )


def judge(
    limits: Limits,
    measured: Measured,
    value: str,
    *,
    wire: str | None = None,
    lead_correction: bool = False,
    resolution: str | None = None,
) -> Verdict:
    """For limits that are already at hand, such as one side of an answer. `resolution` is the tool's."""
    if (measured == "over_wires") != (wire is not None) or (lead_correction and wire is None):
        raise Refusal(_WIRE_GOES_WITH_READING)
    unit = limits.unit
    if measured == "stand_off":
        return _judge_stand_off(limits, value, resolution)
    diameter: Diameter = "pitch" if measured == "over_wires" else measured
    exact, band, size = parse_length(value, unit), limits.bands[diameter], None
    if wire is not None:
        size = parse_length(wire, unit)
        band = over_wires(limits, size, lead_correction=lead_correction, may_sink=True)
    outcome = _outcome(exact, band, limits, diameter)
    if size and outcome != "under" and limits.major.max and exact <= limits.major.max:
        over_wires(limits, size)  # The anvils may be on the crests, so this refuses the wire.
    places = min(max(decimal_places(exact), PLACES[unit]), PLACES[unit] + 3)
    warning = _too_coarse(limits, diameter, value, resolution)
    return Verdict(limits, diameter, size, rounded(exact, places, _ROUNDING[outcome]), band, outcome, warning)


def _doubt_of_side(text: str, limits: Limits, measured: Measured) -> str:
    """A root has one limit, so a bolt that is taken for a nut passes at any size above it."""
    clues = standards.side_clues(text)
    crest, root = ("major", "minor") if limits.external else ("minor", "major")
    if clues.case == "lost" and measured not in (crest, "over_wires"):
        raise Refusal(
            f"{text!r} may have lost its letter case, which tells a nut from a bolt: write its class as"
            f" {clues.other_case}, or add {'EXT' if limits.external else 'INT'} after it"
        )
    if measured == root and not limits.external and clues.external is None:
        return f"{limits.designation} is a nut, whose major diameter plain jaws cannot reach: check the class"
    return ""


def check(
    text: str,
    measured: Measured,
    value: str,
    *,
    wire: str | None = None,
    lead_correction: bool = False,
    resolution: str | None = None,
    coating: str | None = None,
    engagement: str | None = None,
    edition: str | None = None,
    own: Sequence[Limits] = (),
) -> Verdict:
    """The designation must name one side. `own` is as for `look_up`."""
    text = without_before_plate(text, has_coat=coating is not None)
    if len(without_engagement(own, engagement)) > 1:
        name = own[0].designation
        raise Refusal(f"your series has both sides of {name}: write {name} EXT or {name} INT")
    limits = own[0] if own else standards.limits(text, edition=edition, engagement=engagement)
    doubt = "" if own else _doubt_of_side(text, limits, measured)
    limits = coated(limits, coating)
    verdict = judge(
        limits, measured, value, wire=wire, lead_correction=lead_correction, resolution=resolution
    )
    return replace(verdict, warning="; ".join(filter(None, (doubt, verdict.warning))))
