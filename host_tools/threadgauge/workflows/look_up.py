"""All that there is to say about a designation, for whatever shows it: a terminal, JSON or a page.

Arguments are text as the user typed it, and bad input raises `Refusal`.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, NamedTuple

from threadgauge import standards
from threadgauge.errors import Refusal
from threadgauge.lengths import Unit, decimal_places, parse_length
from threadgauge.standards import taper, wires
from threadgauge.standards.coating import coat_name, parse_coat
from threadgauge.standards.designations.labels import without_before_plate
from threadgauge.standards.families import unj
from threadgauge.standards.model import PLACES, Band, Limits, WorkingLine, decimal, plain, rounded

_MAX_PLACES = 8
_SMALL_DRILL_MM = 3  # Below this, drills come in steps of 0.05 mm.


def shown(value: Decimal | str) -> str:
    """With its own places, unless a conversion or a root has made them endless."""
    if isinstance(value, str):
        return value
    return f"{value:f}" if decimal_places(value) <= _MAX_PLACES else plain(rounded(value, _MAX_PLACES))


def band_json(band: Band) -> dict[str, str | None]:
    return {
        "min": None if band.min is None else f"{band.min:f}",
        "max": None if band.max is None else f"{band.max:f}",
    }


def title(limits: Limits) -> str:
    side = limits.role or ("external" if limits.external else "internal")
    is_named = side.lower() in limits.designation.lower()  # as a gauge's kind is
    text = f"{limits.designation}  {'' if is_named else f'{side}, '}{limits.standard}"
    if limits.coating:
        thickness = " to ".join(map(shown, dict.fromkeys(limits.coating)))
        text += f", BEFORE a coating of {thickness} {limits.unit}"
    return text


def conditions(limits: Limits) -> list[str]:
    """Whatever makes these limits other than those that the designation alone would be taken to have."""
    found = [f"Before a coating of {coat_name(*limits.coating, limits.unit)}"] if limits.coating else []
    if not limits.family:
        return [*found, "Your own series' figures"]
    with suppress(Refusal):
        usual = standards.limits(limits.designation)
        if usual.standard != limits.standard:
            found.append(f"Edition {limits.standard}")
    return (
        found
        + [limits.caution] * bool(limits.caution)
        + ["Provisional limits"] * (limits.origin == "provisional")
    )


def _tap_drill(limits: Limits) -> Decimal | None:
    """The size less the pitch, as a drill is made (ISO 2306), where that lies within a metric nut's bore."""
    if limits.family != "metric" or limits.external or limits.role:
        return None
    exact = limits.nominal - decimal(limits.thread_pitch)
    drill = round(exact, 1) if exact > _SMALL_DRILL_MM else round(exact, 2)
    low, high = limits.minor.ends()
    return drill if low <= drill <= high else None


def coated(limits: Limits, coating: str | None) -> Limits:
    if coating is None:
        return limits
    thinnest, thickest, assumed = parse_coat(coating, limits.unit)
    before = standards.before_coating(limits, thinnest, thickest)
    return replace(before, notes=(*before.notes, *(f"{each[0].upper()}{each[1:]}." for each in assumed)))


class Wired(NamedTuple):
    """The readings over three wires of one size, in the thread's unit."""

    wire: Decimal
    band: Band
    aim: Decimal  # the reading at the middle of the band
    lead_correction: bool


def wired(limits: Limits, wire: Decimal, lead_correction: bool = False) -> Wired:
    band = wires.over_wires(limits, wire, lead_correction=lead_correction)
    aim = rounded(sum(band.ends(), Decimal(0)) / 2, PLACES[limits.unit] + 1)
    return Wired(wire, band, aim, lead_correction or limits.lead_corrected)


class BandRow(NamedTuple):
    """One line of the table of limits."""

    key: str  # major, pitch, minor, over_wires or stand_off
    label: str
    band: Band
    converted: Band  # in the other unit, rounded inward

    @property
    def tolerance(self) -> Decimal | None:
        return None if self.band.min is None or self.band.max is None else self.band.max - self.band.min

    @property
    def origin(self) -> str:
        return "no limits" if self.band.min is None and self.band.max is None else self.band.origin


@dataclass(frozen=True)
class Answer:
    """One side of one thread."""

    limits: Limits
    wired: Wired | None = None

    @property
    def title(self) -> str:
        return title(self.limits)

    @property
    def conditions(self) -> list[str]:
        return conditions(self.limits)

    @property
    def other_unit(self) -> Unit:
        return "in" if self.limits.unit == "mm" else "mm"

    def _row(self, key: str, label: str, band: Band) -> BandRow:
        converted = band.converted(
            self.limits.unit,
            self.other_unit,
            finer=self.limits.is_gauge or (key == "pitch" and bool(self.limits.taper)),
        )
        return BandRow(key, label, band, converted)

    @property
    def rows(self) -> list[BandRow]:
        limits = self.limits
        rows = [self._row(name, f"{name.capitalize()} diameter", band) for name, band in limits.bands.items()]
        if limits.taper:
            rows = [self._row("pitch", "Pitch diameter at the gauge plane", limits.pitch)]
            rows.append(self._row("stand_off", "Stand-off", taper.stand_off(limits)))
        if self.wired:
            label = f"Over wires of {plain(rounded(self.wired.wire, 6))} {limits.unit}"
            rows.append(self._row("over_wires", label, self.wired.band))
        return rows

    @property
    def details(self) -> list[tuple[str, str]]:
        """What stands beside the limits, each as a label and its text."""
        limits, details = self.limits, []
        if not limits.family:  # A shop's own: these were typed, and decide every reading over wires.
            details.append(("Angle between the flanks", f"{plain(limits.form.angle)} degrees"))
            details.append(
                ("Thread pitch", f"{plain(rounded(decimal(limits.thread_pitch), 6))} {limits.unit}")
            )
        if limits.taper:
            turns = (rounded(end / decimal(limits.thread_pitch), 2) for end in taper.stand_off(limits).ends())
            part = "pipe is large" if limits.external else "hole is small"
            details.append(("Stand-off in turns", "{:+} to {:+}".format(*turns)))
            details.append(("A positive stand-off", f"The gauge stops short of its basic place: the {part}"))
            details.append(("Taper", f"1 in {limits.taper.ratio} on the diameter"))
        if drill := _tap_drill(limits):
            details.append(("Tap drill", f"{drill} mm"))
        if usable := wires.usable_wires(limits):
            smallest, largest = usable
            best = f"{wires.best_wire(limits)} {limits.unit}; usable {smallest} to {largest}"
            if not smallest <= wires.best_wire(limits) <= largest:
                best += ", so the best size does not suit this class"
            details.append(("Best wire", best))
        if self.wired:
            details.append(("Reading to aim for", f"{self.wired.aim} {limits.unit}"))
            applied = "applied" if self.wired.lead_correction else "not applied"
            details.append(("Lead-angle correction", applied))
        return details + [(each.label, f"{shown(each.value)} {each.unit}".strip()) for each in limits.figures]

    @property
    def callout(self) -> list[str]:
        """The block that a drawing carries for a special UNJ thread. Other threads have none."""
        return [] if self.limits.is_gauge else unj.callout(self.limits)

    @property
    def working(self) -> list[WorkingLine]:
        """The arithmetic, clause by clause."""
        limits, lines = self.limits, list(self.limits.working)
        if not self.wired:
            return lines
        wire, form = self.wired.wire, limits.form
        lines.append(WorkingLine("three wires", "W, wire diameter", wire))
        for name, diameter, way, end in zip(
            ("min", "max"), limits.pitch.ends(), ("up", "down"), self.wired.band.ends(), strict=True
        ):
            formula = f"M {name} = pitch {name} + {form.wire_factor} W - {form.pitch_factor} P"
            if self.wired.lead_correction:
                exact = wires.measurement(limits, wire, diameter, lead_correction=True)
                correction = exact - wires.handbook_measurement(limits, wire, diameter)
                lines.append(
                    WorkingLine("three wires", "c, lead correction from the exact helicoid", correction)
                )
                formula += " + c"
            lines.append(WorkingLine("three wires", f"{formula}, rounded {way}", end))
        return lines

    def as_json(self, *, explain: bool = False) -> dict[str, Any]:
        limits = self.limits
        rows = [self._row(name, "", band) for name, band in limits.bands.items()]
        result: dict[str, Any] = {
            "designation": limits.designation,
            "unit": limits.unit,
            **{name: band_json(band) for name, band in limits.bands.items()},
            "side": "external" if limits.external else "internal",
            "standard": limits.standard,
            "origin": limits.origin,
            "origins": {name: band.origin for name, band in limits.bands.items()},
            "nominal": shown(limits.nominal),
            "thread_pitch": shown(decimal(limits.thread_pitch)),
            "starts": limits.starts,
            "flank_angle": shown(limits.form.angle),
            "family": limits.family,
            "converted": {"unit": self.other_unit} | {row.key: band_json(row.converted) for row in rows},
            "figures": {figure.key: shown(figure.value) for figure in limits.figures},
            "notes": limits.notes,
        }
        if limits.taper:
            result["stand_off"], result["taper"] = band_json(taper.stand_off(limits)), limits.taper.ratio
        if limits.coating:
            result["coating"] = dict(zip(("min", "max"), map(shown, limits.coating), strict=True))
        if usable := wires.usable_wires(limits):
            result["best_wire"] = shown(wires.best_wire(limits))
            result["usable_wires"] = dict(zip(("min", "max"), map(shown, usable), strict=True))
        if self.wired:
            result["wire"], result["lead_correction"] = shown(self.wired.wire), self.wired.lead_correction
            result["over_wires"], result["aim"] = band_json(self.wired.band), shown(self.wired.aim)
        if self.callout:
            result["callout"] = self.callout
        if explain:
            result["working"] = [line._asdict() | {"value": shown(line.value)} for line in self.working]
        return result


def without_engagement(own: Sequence[Limits], engagement: str | None) -> Sequence[Limits]:
    if own and engagement is not None:
        raise Refusal(f"{own[0].designation} has your own limits, which no length of engagement changes")
    return own


def look_up(
    text: str,
    *,
    wire: str | None = None,
    wires_mm: Sequence[Decimal] | None = None,
    lead_correction: bool = False,
    coating: str | None = None,
    engagement: str | None = None,
    edition: str | None = None,
    own: Sequence[Limits] = (),
    propose_wire: bool = True,
    own_of: Callable[[str], Sequence[Limits]] = lambda name: (),
) -> list[Answer]:
    """Each side that the designation stands for, external first.

    The wire is the one named, or the best of a set, or else the best of any size if `propose_wire`.
    `own` has the threads of that name in a shop's own series, which outrank a standard's. `own_of`
    gives those of any name, so that they stand in a fit too.
    """
    text = without_before_plate(text, has_coat=coating is not None)
    if wire is not None and wires_mm is not None:
        raise Refusal("both a wire and a set to choose from are given: give only one of them")
    sides = without_engagement(own, engagement) or [
        next(iter(without_engagement(own_of(side.designation), engagement)), side)
        for side in standards.sides(text, edition=edition, engagement=engagement)
    ]
    asked = wire is not None or wires_mm is not None or lead_correction
    answers = []
    for limits in (coated(side, coating) for side in sides):
        # A wire that was asked for must work, except on the nut of a pair.
        if (limits.external or len(sides) == 1) if asked else (propose_wire and wires.usable_wires(limits)):
            size = wires.choose_wire(limits, wires_mm) if wire is None else parse_length(wire, limits.unit)
            answers.append(Answer(limits, wired(limits, size, lead_correction)))
        else:
            answers.append(Answer(limits))
    return answers
