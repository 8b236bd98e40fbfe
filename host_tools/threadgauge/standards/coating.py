"""A coat as drawings and platers state it, and the limits before it that let the coated thread pass."""

import re
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from threadgauge.errors import Refusal
from threadgauge.lengths import Unit, convert, parse_length, parse_range
from threadgauge.lookalikes import tidy
from threadgauge.standards.model import PLACES, Band, Limits, Working, plain, rounded, weakest
from threadgauge.standards.plugs_and_rings import gauge_limits

# Where only the thinnest coat is stated, ASME B1.1 clause 7.4.2 takes the thickest as half as much again.
_THICKEST_FOR_THINNEST = Decimal("1.5")
_USUAL_COATS_MM = (Decimal("0.001"), Decimal("0.1"))
_AT_LEAST = r"(?:min(?:i|imum|d|destens)?\b\.?|>=?|≥)"
_AT_MAX = r"(?:max(?:i|imum|imal)?\b\.?|<=?|≤)"
_ONLY_THINNEST = re.compile(rf"{_AT_LEAST} ?(?P<after>.+)|(?P<before>.+?) ?{_AT_LEAST}")
_ONLY_THICKEST = re.compile(rf"{_AT_MAX} ?(?P<after>.+)|(?P<before>.+?) ?{_AT_MAX}")
_EITHER_WAY = re.compile(r'([\d.,]+) ?([a-z"]*) ?(?:±|\+/?-) ?([\d.,]+) ?([a-z".]*)')
_UP_TO = re.compile(r" ?(?:\bbis\b|à|\ba\b|…) ?")


class Coat(NamedTuple):
    thinnest: Decimal
    thickest: Decimal
    assumed: tuple[str, ...] = ()  # what its text left unsaid, and how to say it


def coat_name(thinnest: Decimal, thickest: Decimal, unit: Unit) -> str:
    """As in 5-8um."""
    ends = (plain(rounded(convert(end, unit, "mm") * 1000, 2)) for end in (thinnest, thickest))
    return "-".join(dict.fromkeys(ends)) + "um"


def coat_between(thinnest: Decimal | None, thickest: Decimal | None, unit: Unit) -> Coat:
    """From either end, or both."""
    thinnest = thinnest or Decimal(0)
    usual = thinnest * _THICKEST_FOR_THINNEST
    if thickest is None:
        assumed = (
            f"the coating gives no thickest coat, so it is taken as {coat_name(thinnest, usual, unit)},"
            " half as much again (ASME B1.1): give the plater's range"
        )
        return Coat(thinnest, usual, (assumed,))
    return Coat(thinnest, thickest)


def _ends(text: str, unit: Unit, bare: str | None) -> tuple[Decimal | None, Decimal | None]:
    if match := _ONLY_THINNEST.fullmatch(text):
        return parse_length(match["after"] or match["before"], unit, bare=bare), None
    if match := _ONLY_THICKEST.fullmatch(text):
        return None, parse_length(match["after"] or match["before"], unit, bare=bare)
    if match := _EITHER_WAY.fullmatch(text):
        middle, middle_unit, margin, margin_unit = match.groups()
        thickness = parse_length(middle + (middle_unit or margin_unit), unit, bare=bare)
        either_way = parse_length(margin + (margin_unit or middle_unit), unit, bare=bare)
        return thickness - either_way, thickness + either_way
    return parse_range(_UP_TO.sub("-", text), unit, bare=bare)


def parse_coat(text: str, unit: Unit, bare: str | None = None) -> Coat:
    """Such as 8um, 5-8um, 6 ±1um or .0002in min. A number alone is in `bare`, or else in `unit`."""
    text = tidy(text).lower()
    thinnest, thickest, assumed = coat_between(*_ends(text, unit, bare), unit)
    name = coat_name(thinnest, thickest, unit)
    if thickest and thinnest == thickest and len(re.findall(r"[\d.,]*\d", text)) == 1:
        wider = coat_name(thinnest, thinnest * _THICKEST_FOR_THINNEST, unit)
        assumed += (
            f"the coat is taken as exactly {name}: if that is nominal, write '{name} min' for {wider}"
            " (ASME B1.1), or give the plater's range",
        )
    is_usual = _USUAL_COATS_MM[0] <= convert(thickest, unit, "mm") <= _USUAL_COATS_MM[1]
    if thickest and not (is_usual or bare or re.search('[a-z"]', text)):
        units = "inches" if unit == "in" else "millimetres"
        assumed += (
            f"the coating {text} has no unit, so it is taken as {units},"
            f" which makes an unusual {name}: write its unit",
        )
    return Coat(thinnest, thickest, assumed)


def before_coating(limits: Limits, thinnest: Decimal, thickest: Decimal) -> Limits:
    """The limits to machine to for a coat between two thicknesses, which are in the thread's unit."""
    if limits.uncoated:
        raise Refusal("the callout already gives the limits before coating: leave the coating out")
    if limits.coating:
        raise Refusal("these limits are already before a coating: give the two coats as one thickness")
    if not 0 <= thinnest <= thickest or not thickest:
        raise Refusal(
            "a coating is a thickness above zero, or a range with the thinnest first, such as 5-8um"
        )
    if limits.gauged:
        gauge, thread, tolerance_class = limits.gauged
        return gauge_limits.for_side(gauge, before_coating(thread, thinnest, thickest), tolerance_class)
    if thickest * limits.form.coat_factor > limits.thread_pitch:
        raise Refusal(
            f"a coat of {plain(rounded(thickest, 7))} {limits.unit} would fill the thread:"
            " give its unit, as in 8um or 0.0003in"
        )
    work = Working(limits.working)
    work("coating", "thinnest coat", thinnest)
    work("coating", "thickest coat", thickest)
    allowance = {figure.key: figure.value for figure in limits.figures}.get("coating_allowance")
    sign, operator = (-1, "-") if limits.external else (1, "+")
    bands = {}
    for diameter, band in limits.bands.items():
        # A coat adds its thickness to each side of a crest, and more to each sloping flank.
        growth = limits.form.coat_factor if diameter == "pitch" else 2
        # The thickest coat must still assemble, and the thinnest must still fill the band.
        moves = [(f"{growth} x thinnest", growth * thinnest), (f"{growth} x thickest", growth * thickest)]
        if diameter == "pitch" and isinstance(allowance, Decimal):
            moves[0] = ("coating allowance", allowance)
        if not limits.external:
            moves.reverse()
        low, high = [
            end and work("coating", f"{diameter} {name} before = {name} {operator} {what}", end + sign * move)
            for name, end, (what, move) in zip(("min", "max"), (band.min, band.max), moves, strict=True)
        ]
        before = Band(low, high, weakest(band.origin, "computed")).inward(
            PLACES[limits.unit] + bool(limits.taper)
        )
        if before.min is not None and before.max is not None and before.min >= before.max:
            raise Refusal(
                f"that coating leaves no band for the {diameter} diameter of {limits.designation}:"
                " narrow the range of thickness, or choose a wider class"
            )
        bands[diameter] = before
    return replace(
        limits,
        major=bands["major"],
        pitch=bands["pitch"],
        minor=bands["minor"],
        coating=(thinnest, thickest),
        working=tuple(work),
    )
