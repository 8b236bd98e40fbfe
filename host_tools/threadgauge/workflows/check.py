"""GO or NO-GO for one measurement. Arguments are text as the user typed it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal
from typing import Any, Literal

from threadgauge import standards
from threadgauge.errors import Refusal
from threadgauge.lengths import decimal_places, last_place, parse_length
from threadgauge.messages import Message
from threadgauge.standards.designations.labels import without_before_plate
from threadgauge.standards.model import PLACES, Band, Diameter, Limits, plain, rounded
from threadgauge.standards.plugs_and_rings.gauge_limits import coarsest_step
from threadgauge.standards.wires import over_wires
from threadgauge.workflows.look_up import band_json, coated, conditions, shown, title, without_engagement

Outcome = Literal["go", "over", "under"]
Measured = Diameter | Literal["over_wires"]

# A failing value is rounded away from its limit, so that it is never shown equal to it.
_ROUNDING = {"go": ROUND_HALF_UP, "over": ROUND_CEILING, "under": ROUND_FLOOR}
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

    @property
    def go(self) -> bool:
        return self.outcome == "go"

    @property
    def by(self) -> Decimal | None:
        """How far the value lies outside its limit, if it does."""
        limit = {"over": self.band.max, "under": self.band.min}.get(self.outcome)
        return None if limit is None else abs(self.value - limit)

    @property
    def headline(self) -> str:
        return "GO" if self.by is None else f"NO-GO  {self.outcome.upper()} by {self.by:f} {self.limits.unit}"

    @property
    def conditions(self) -> list[str]:
        return conditions(self.limits)

    @property
    def advice(self) -> list[str]:
        """The pitch diameter behind a reading over wires, and the way to the middle of the limits."""
        band, unit = self.limits.bands[self.diameter], self.limits.unit
        if band.min is None or band.max is None:
            return []
        places, lines = PLACES[unit] + 1, []
        to_middle = sum(self.band.ends(), Decimal(0)) / 2 - self.value
        if self.wire is not None:
            diameter = rounded((band.min + band.max) / 2 - to_middle, places, _ROUNDING[self.outcome])
            lines.append(f"Pitch diameter: {diameter} {unit}")
        return [*lines, f"To the middle: {rounded(to_middle, places):+f} {unit} on the diameter"]

    @property
    def lines(self) -> list[str]:
        """What was checked against what."""
        band, unit, what = self.band, self.limits.unit, f"{self.diameter.capitalize()} diameter"
        if self.wire is not None:
            what += f", over wires of {shown(self.wire)} {unit}"
        span = f"{band.min} to {band.max}"
        if band.min is None or band.max is None:
            span = f"at most {band.max}" if band.min is None else f"at least {band.min}"
        return [
            *([f"Warning: {self.warning}"] if self.warning else []),
            title(self.limits),
            *(f"Note: {note}" for note in self.limits.notes),
            f"{what}: {self.value:f} {unit}",
            f"Limits ({band.origin}): {span} {unit}",
        ]

    def as_json(self) -> dict[str, Any]:
        return {
            "designation": self.limits.designation,
            "unit": self.limits.unit,
            "diameter": self.diameter,
            "value": f"{self.value:f}",
            "method": "direct" if self.wire is None else "wires",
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
