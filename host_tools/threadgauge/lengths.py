"""Lengths as people type them: 0.866, 0,866 mm, .029", 8um."""

import re
from decimal import Context, Decimal
from typing import Literal

from threadgauge.errors import Refusal
from threadgauge.lookalikes import tidy

Unit = Literal["mm", "in"]
MM_PER_INCH = Decimal("25.4")

_UNITS: dict[str, tuple[Unit, int]] = {  # the unit and its power of ten
    **dict.fromkeys(("mm", "millimetre", "millimetres", "millimeter", "millimeters"), ("mm", 0)),
    **dict.fromkeys(("um", "u", "micron", "microns", "mikrometer"), ("mm", -3)),
    **dict.fromkeys(("micrometre", "micrometres", "micrometer", "micrometers"), ("mm", -3)),
    **dict.fromkeys(("in", "in.", "inch", "inches", '"', "zoll", "pouce", "pouces"), ("in", 0)),
    **dict.fromkeys(("thou", "mil", "mils"), ("in", -3)),
    **dict.fromkeys(("uin", "uinch", 'u"', "microinch", "microinches"), ("in", -6)),
}
_NUMBER = r"(?:[0-9]{1,6}(?:[.,][0-9]{0,20})?|[.,][0-9]{1,20})(?:e[-+]0?[0-9])?"
_SPREADSHEET = Context(prec=15)  # further digits are binary noise: 0.07199999999999999 is 0.072
_LENGTH = re.compile(rf'\+?(?P<number>{_NUMBER}) ?(?P<unit>[a-z".]*)')
_RANGE = re.compile(rf'({_NUMBER}) ?([a-z"]*?) ?(?:-|\.\.\.?|to) ?({_NUMBER}) ?([a-z".]*)')


def decimal_places(value: Decimal) -> int:
    """How many digits stand after its point, trailing zeros included."""
    _, _, decimals = f"{value:f}".partition(".")
    return len(decimals)


def convert(length: Decimal, unit: Unit, to: Unit) -> Decimal:
    if unit == to:
        return length
    return length * MM_PER_INCH if to == "mm" else length / MM_PER_INCH


def is_unit(text: str) -> bool:
    return tidy(text).lower() in _UNITS


def parse_length(text: str, unit: Unit, *, bare: str | None = None) -> Decimal:
    """The length in `unit`. A number without a unit is in `bare`, or else in `unit`."""
    match = _LENGTH.fullmatch(tidy(text).lower())
    name = match and (match["unit"] or tidy(bare or unit).lower())
    if not match or name not in _UNITS:
        raise Refusal(f"{text[:40]!r} is not a length: write a number, with mm, in or um after it if need be")
    given, power = _UNITS[name]
    return convert(_SPREADSHEET.create_decimal(match["number"].replace(",", ".")).scaleb(power), given, unit)


def last_place(text: str, unit: Unit) -> Decimal:
    """What the last digit of a length counts, in `unit`."""
    match = _LENGTH.fullmatch(tidy(text).lower())
    if not match:
        return parse_length(text, unit)  # which refuses it
    exponent = int(Decimal(match["number"].replace(",", ".")).as_tuple().exponent)
    return parse_length(f"1{match['unit']}", unit).scaleb(exponent)


def parse_range(text: str, unit: Unit, *, bare: str | None = None) -> tuple[Decimal, Decimal]:
    """Both ends of "5-8um", or one length twice."""
    match = _RANGE.fullmatch(tidy(text).lower().replace("..", " to ").replace("  ", " "))
    if not match:
        length = parse_length(text, unit, bare=bare)
        return length, length
    low, low_unit, high, high_unit = match.groups()
    return (
        parse_length(low + (low_unit or high_unit), unit, bare=bare),
        parse_length(high + (high_unit or low_unit), unit, bare=bare),
    )
