"""A coat's thickness, as drawings and platers state it."""

import re
from decimal import Decimal

from threadgauge.errors import Refusal
from threadgauge.lengths import Unit, convert, parse_length, parse_range
from threadgauge.lookalikes import tidy
from threadgauge.shop.part_numbers import looks_like_a_date
from threadgauge.spreadsheets import Row
from threadgauge.spreadsheets.lists import MADE_A_DATE
from threadgauge.standards.model import plain, rounded

# Where only the thinnest coat is stated, ASME B1.1 clause 7.4.2 takes the thickest as half as much again.
_THICKEST_FOR_THINNEST = Decimal("1.5")
_USUAL_COATS_MM = (Decimal("0.001"), Decimal("0.1"))

_AT_LEAST = r"(?:min(?:i|imum|d|destens)?\b\.?|>=?|≥)"
_AT_MAX = r"(?:max(?:i|imum|imal)?\b\.?|<=?|≤)"
_ONLY_THINNEST = re.compile(rf"{_AT_LEAST} ?(?P<after>.+)|(?P<before>.+?) ?{_AT_LEAST}")
_ONLY_THICKEST = re.compile(rf"{_AT_MAX} ?(?P<after>.+)|(?P<before>.+?) ?{_AT_MAX}")
_EITHER_WAY = re.compile(r'([\d.,]+) ?([a-z"]*) ?(?:±|\+/?-) ?([\d.,]+) ?([a-z".]*)')
_UP_TO = re.compile(r" ?(?:\bbis\b|à|\ba\b|…) ?")


def read_coat(row: Row, unit: Unit) -> tuple[Decimal, Decimal] | None:
    """The thinnest and the thickest coat in that unit, or None for a thread that is not coated."""
    thinnest, thickest = row.length("coating min", unit), row.length("coating max", unit)
    if thinnest is not None or thickest is not None:
        if any(map(str.isdigit, row["coating"])):
            raise Refusal("the coating is given twice: keep either its range or its min and max")
    elif not row["coating"]:
        return None
    elif "coating" in row.guessed and not any(map(str.isdigit, row["coating"])):
        row.warn("coating", f"{row['coating'][:40]!r} gives no thickness, so no coat is allowed for")
        return None
    else:
        thinnest, thickest = _ends(row, unit)
        _query_bare_number(row, thickest or thinnest, unit)
    if thickest is None:
        thickest = (thinnest or 0) * _THICKEST_FOR_THINNEST
        low, high = (_micrometres(end, unit) for end in (thinnest or thickest, thickest))
        row.warn(
            "coating",
            f"the coating gives no thickest coat, so it is taken as {low}-{high}um, half as much again"
            " (ASME B1.1): give the plater's range",
        )
    return (thinnest or Decimal(0), thickest) if thinnest or thickest else None


def _query_bare_number(row: Row, thickness: Decimal | None, unit: Unit) -> None:
    """A bare number is in the thread's unit, but platers have their own."""
    if thickness and row.unit("coating") is None and not re.search('[a-z"]', tidy(row.figure("coating"))):
        thinnest_mm, thickest_mm = _USUAL_COATS_MM
        if not thinnest_mm <= convert(thickness, unit, "mm") <= thickest_mm:
            name = "inches" if unit == "in" else "millimetres"
            row.warn(
                "coating",
                f"the coating {row['coating']} has no unit, so it is taken as {name}, which makes an unusual"
                f" {_micrometres(thickness, unit)}um: write its unit",
            )


def _micrometres(length: Decimal, unit: Unit) -> str:
    return plain(rounded(convert(length, unit, "mm") * 1000, 2))


def _ends(row: Row, unit: Unit) -> tuple[Decimal | None, Decimal | None]:
    if looks_like_a_date(row["coating"]):
        raise Refusal(f"coating: {MADE_A_DATE}")
    text, bare = tidy(row.figure("coating")).lower(), row.unit("coating")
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
