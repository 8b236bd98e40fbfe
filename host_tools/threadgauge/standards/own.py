"""A thread of a shop's own series: limits that the shop gives, checked for sense."""

from decimal import Decimal
from fractions import Fraction
from itertools import combinations

from threadgauge.errors import Refusal
from threadgauge.lengths import Unit, convert
from threadgauge.standards.form import WHITWORTH, Form
from threadgauge.standards.model import (
    PLACES,
    Band,
    Diameter,
    Limits,
    Taper,
    WorkingLine,
    decimal,
    plain,
    rounded,
)

Ends = tuple[Decimal | None, Decimal | None]  # min and max
STANDARD = "The shop's own"

_NARROWEST, _WIDEST = 10, 120  # degrees between the flanks
_NARROWEST_USUAL = 29  # Acme's
_NEEDS_LEAD_BELOW = 45  # degrees; on narrower grooves, such as Tr and Acme, even one start's lead matters
_MAX_STARTS = 12
_STEEPEST_TAPER, _SLIGHTEST_TAPER = 2, 100
# Beyond these, in millimetres, figures are far more likely to be in the other unit than to be a thread.
_FINEST_MM, _COARSEST_MM = Decimal("0.075"), 50
_SMALLEST_MM, _LARGEST_MM = Decimal("0.2"), 610
_SHALLOWEST_PITCHES = Decimal("0.1")  # from one diameter to another


def _form(angle: Decimal) -> Form:
    if not _NARROWEST <= angle <= _WIDEST:
        raise Refusal(
            f"an angle of {plain(angle)} degrees is not covered:"
            f" give the angle between the two flanks, from {_NARROWEST} to {_WIDEST}"
        )
    return WHITWORTH if angle == WHITWORTH.angle else Form(angle, always_lead=angle < _NEEDS_LEAD_BELOW)


def _ends(band: Band) -> list[Decimal]:
    return [end for end in (band.min, band.max) if end is not None]


def _check_sizes(bands: dict[Diameter, Band], pitch: Decimal, unit: Unit) -> None:
    shown = f"{plain(rounded(pitch, 6))} {unit}"
    smallest = min(end for band in bands.values() for end in _ends(band))
    if not _FINEST_MM <= convert(pitch, unit, "mm") <= _COARSEST_MM or pitch > smallest:
        raise Refusal(
            f"a pitch of {shown} does not suit a diameter of {plain(smallest)} {unit}:"
            " check the unit, and give the pitch as a length (20 threads per inch is 0.05 in, or 20 TPI)"
        )
    for name, band in bands.items():
        ends = _ends(band)
        for end in ends:
            if not _SMALLEST_MM <= convert(end, unit, "mm") <= _LARGEST_MM:
                raise Refusal(
                    f"a {name} diameter of {plain(end)} {unit} is not covered: check it and its unit"
                )
        if band.min is not None and band.max is not None and band.min >= band.max:
            raise Refusal(f"the {name} min is not below the {name} max: correct them")
        if max(ends) - min(ends) > pitch:
            raise Refusal(
                f"the {name} limits are more than a pitch of {shown} apart: check them and the pitch"
            )


def _check_profile(bands: dict[Diameter, Band], pitch: Decimal, form: Form) -> None:
    """The diameters must be in order, and as far apart as a thread of this pitch and angle can have them."""
    for (upper, above), (lower, below) in combinations(bands.items(), 2):
        least, most = _ends(above)[0] - _ends(below)[-1], _ends(above)[-1] - _ends(below)[0]
        if least <= 0:
            raise Refusal(f"the {lower} diameter is not below the {upper} diameter: correct their limits")
        # A sharp thread has its crest and its root one triangle's height from the pitch diameter.
        sharp = form.pitch_factor * pitch * (1 if "pitch" in (upper, lower) else 2)
        if least > sharp or most < _SHALLOWEST_PITCHES * pitch:
            fault = "far apart" if least > sharp else "close"
            raise Refusal(
                f"the {upper} and {lower} diameters are too {fault} for this pitch and angle:"
                " check all four, and their unit"
            )


def _has_shape_of_other_side(external: bool, bands: dict[Diameter, Band]) -> bool:
    """A root often has one limit. A crest with only that same one is the root of the other side."""
    major, minor = bands["major"], bands["minor"]
    if external:
        return major.min is not None and major.max is None
    return minor.max is not None and minor.min is None


def own_limits(
    name: str,
    *,
    external: bool,
    unit: Unit,
    thread_pitch: Decimal | Fraction,
    angle: Decimal = Decimal(60),
    major: Ends = (None, None),
    pitch: Ends = (None, None),
    minor: Ends = (None, None),
    starts: int = 1,
    taper: int | None = None,
) -> Limits:
    """All lengths are in `unit`, and `angle` is between the flanks. Finer limits than usual round inward.

    With a `taper`, of 1 in so many on the diameter, the pitch limits are those at the gauge plane.
    """
    if not name.strip() or not name.isprintable():
        raise Refusal("the designation is missing or has a control character: type it again")
    if not 1 <= starts <= _MAX_STARTS:
        raise Refusal(f"{starts} starts are not covered: give from 1 to {_MAX_STARTS}")
    form, length = _form(angle), decimal(Fraction(thread_pitch))
    written: dict[Diameter, Ends] = {"major": major, "pitch": pitch, "minor": minor}
    bands = {diameter: Band(*ends, "own").inward(PLACES[unit]) for diameter, ends in written.items()}
    given = {diameter: band for diameter, band in bands.items() if _ends(band)}
    if not given:
        raise Refusal("it has no limits: give at least one")
    _check_sizes(given, length, unit)
    _check_profile(given, length, form)
    notes = []
    if any((bands[diameter].min, bands[diameter].max) != ends for diameter, ends in written.items()):
        notes.append(f"The limits are rounded inward to {PLACES[unit]} places.")
    if external and None not in pitch and None in major and taper is None:
        notes.append("Without both major limits, see for yourself that the wires stand above the crests.")
    if _has_shape_of_other_side(external, bands):
        notes.append(
            f"These limits look like a {'nut' if external else 'bolt'}'s, and leave the crests without the"
            " limit that matters most: check the side."
        )
    if angle < _NARROWEST_USUAL:
        notes.append(
            f"{plain(angle)} degrees looks like a half angle: give the angle between the two flanks."
        )
    cone = None
    if taper is not None:
        if not _STEEPEST_TAPER <= taper <= _SLIGHTEST_TAPER:
            raise Refusal(
                f"a taper of 1 in {taper} is not covered: give from {_STEEPEST_TAPER} to {_SLIGHTEST_TAPER}"
            )
        if list(given) != ["pitch"] or None in pitch:
            raise Refusal("a taper has both limits of its pitch diameter, at the gauge plane, and no others")
        low, high = bands["pitch"].ends()
        cone = Taper(taper, (low + high) / 2, (high - low) / 2 * taper)
        notes.append(
            f"A stand-off of zero is taken to mean {plain(cone.basic)} {unit}, the middle of the limits."
        )
    largest = _ends(next(iter(given.values())))
    return Limits(
        name_parts=(name.strip(), "", ""),
        unit=unit,
        external=external,
        major=bands["major"],
        pitch=bands["pitch"],
        minor=bands["minor"],
        nominal=largest[-1] if external else largest[0],
        thread_pitch=Fraction(thread_pitch),
        starts=starts,
        standard=STANDARD,
        preferred=True,
        notes=tuple(notes),
        working=tuple(
            WorkingLine("series file", f"{diameter} {end}", limit)
            for diameter, band in given.items()
            for end, limit in (("min", band.min), ("max", band.max))
            if limit is not None
        ),
        form=form,
        taper=cone,
    )
