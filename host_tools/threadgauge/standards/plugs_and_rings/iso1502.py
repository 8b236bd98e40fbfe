"""Gauges for metric threads: ISO 1502, from the national standards that repeat it."""

from decimal import Decimal
from typing import NamedTuple

from threadgauge.errors import Refusal
from threadgauge.standards.model import Band, Origin, Working, weakest

STANDARD = "ISO 1502"
# In micrometres, by the workpiece's pitch diameter tolerance up to and including the first figure.
_SYMBOLS = ("TR", "TPL", "TCP", "m", "ZR", "ZPL", "WGO ring", "WGO plug", "WNG ring", "WNG plug")
_TABLE = """
 50   8  6  6 10 -4  0  10    8     7    6
 80  10  7  7 12 -2  2  12    9.5   9    7.5
125  14  9  8 15  2  6  16   12.5  12    9.5
200  18 11  9 18  8 12  21   17.5  15   11.5
315  23 14 12 22 12 16  25.5 21    19.5 15
500  30 18 15 27 20 24  33   27    25   19
710  38 22 18 33 28 32  41   33    31   23
900  48 28 22 40 38 42  50   40    38   28
"""
_ROWS = [[Decimal(cell).scaleb(-3) for cell in line.split()] for line in _TABLE.strip().splitlines()]
_SMALLEST = Decimal("0.024")
_LARGEST_AGREED = Decimal("0.670")  # Only GOST 24997 goes beyond it.

# For each plug that serves a ring: its middle, counted from the ring's, as a symbol and a factor on it.
_FROM_THE_RING = {
    "SETTING PLUG": ("TCP", Decimal("-0.5")),
    "RING GO CHECK PLUG": ("m", Decimal(-1)),
    "RING NO-GO CHECK PLUG": ("TR", Decimal("0.5")),
    "RING WEAR CHECK PLUG": ("wear", Decimal(1)),
}


class Sizes(NamedTuple):
    """A gauge's pitch diameter."""

    new: Band
    worn: Decimal | None  # where it is worn out, if the standard allows for wear
    width: Decimal


def pitch_diameter(name: str, workpiece: Band, work: Working) -> Sizes:
    """`name` is as in `Gauge`, and `workpiece` is the pitch diameter of the thread that it is for."""
    low, high = workpiece.ends()
    tolerance = work(STANDARD, "the workpiece's pitch tolerance", high - low)
    if not _SMALLEST < tolerance <= _ROWS[-1][0]:
        raise Refusal(f"{STANDARD} has no gauges for a pitch tolerance of {tolerance} mm: check the class")
    row = dict(zip(_SYMBOLS, next(row[1:] for row in _ROWS if tolerance <= row[0]), strict=True))
    origin: Origin = weakest(workpiece.origin, "provisional" if tolerance > _LARGEST_AGREED else "computed")

    def figure(symbol: str) -> Decimal:
        return work(f"{STANDARD} table", symbol, row[symbol])

    end, kind = name.split(" ", 1)
    wear = f"{'WGO' if end == 'GO' else 'WNG'} {'plug' if kind == 'PLUG' else 'ring'}"
    if name == "GO PLUG":
        middle = work(STANDARD, "middle = the nut's pitch min + ZPL", low + figure("ZPL"))
    elif name == "NO-GO PLUG":
        middle = work(STANDARD, "middle = the nut's pitch max + TPL / 2", high + row["TPL"] / 2)
    elif end == "GO":
        middle = work(STANDARD, "the ring's middle = the bolt's pitch max - ZR", high - figure("ZR"))
    else:
        middle = work(STANDARD, "the ring's middle = the bolt's pitch min - TR / 2", low - row["TR"] / 2)
    if kind in _FROM_THE_RING:
        symbol, factor = _FROM_THE_RING[kind]
        symbol = wear if symbol == "wear" else symbol
        formula = f"middle = the ring's middle {'+' if factor > 0 else '-'} {abs(factor)} {symbol}"
        middle = work(STANDARD, formula, middle + factor * figure(symbol))

    symbol = {"PLUG": "TPL", "RING": "TR"}.get(kind, "TCP")
    width, worn = figure(symbol), None
    new = Band(
        work(STANDARD, f"new min = middle - {symbol} / 2", middle - width / 2),
        work(STANDARD, f"new max = middle + {symbol} / 2", middle + width / 2),
        origin,
    )
    if kind == "PLUG":
        worn = work(STANDARD, f"worn out = middle - {wear}", middle - figure(wear))
    elif kind == "RING":
        worn = work(STANDARD, f"worn out = middle + {wear}", middle + figure(wear))
    return Sizes(new, worn, width)


def plug_crest(name: str, sizes: Sizes, nut: tuple[Decimal, Decimal], pitch: Decimal, work: Working) -> Band:
    """The major diameter of a working plug. `nut` is the least major and pitch diameter of its nut."""
    middle = sum(sizes.new.ends(), Decimal(0)) / 2
    if name == "GO PLUG":
        major_min, pitch_min = nut
        crest = work(STANDARD, "crest = the nut's major min + ZPL", major_min + middle - pitch_min)
    else:
        crest = work(STANDARD, "crest = middle + 0.2 P", middle + pitch / 5)
    return Band(
        work(STANDARD, "major min = crest - TPL", crest - sizes.width),
        work(STANDARD, "major max = crest + TPL", crest + sizes.width),
        sizes.new.origin,
    )
