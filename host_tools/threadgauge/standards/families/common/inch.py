"""What Unified and UNJ threads share: the ISO 68-2 profile, the series, names and the tolerance unit."""

from decimal import Decimal
from fractions import Fraction
from functools import cache

from threadgauge.standards.model import Thread, Working, WorkingLine, decimal, plain, rounded

Plan = dict[tuple[Decimal, Fraction], str]  # size and threads per inch -> "C", "F", "EF", "S" or ""

# Size, then threads per inch in the coarse, fine and extra-fine series (ISO 263, ASME B1.1).
_GRADED = """
#0 - 80 -, #1 64 72 -, #2 56 64 -, #3 48 56 -, #4 40 48 -, #5 40 44 -, #6 32 40 -, #8 32 36 -,
#10 24 32 -, #12 24 28 32, 1/4 20 28 32, 5/16 18 24 32, 3/8 16 24 32, 7/16 14 20 28, 1/2 13 20 28,
9/16 12 18 24, 5/8 11 18 24, 11/16 - - 24, 3/4 10 16 20, 13/16 - - 20, 7/8 9 14 20, 15/16 - - 20,
1 8 12 20, 1-1/16 - - 18, 1-1/8 7 12 18, 1-3/16 - - 18, 1-1/4 7 12 18, 1-5/16 - - 18, 1-3/8 6 12 18,
1-7/16 - - 18, 1-1/2 6 12 18, 1-9/16 - - 18, 1-5/8 - - 18, 1-11/16 - - 18, 1-3/4 5 - -, 2 4.5 - -,
2-1/4 4.5 - -, 2-1/2 4 - -, 2-3/4 4 - -, 3 4 - -, 3-1/4 4 - -, 3-1/2 4 - -, 3-3/4 4 - -, 4 4 - -
"""
# Threads per inch: the first and last size of each constant-pitch series.
_UN = {
    4: "2-1/2 6",
    6: "1-3/8 6",
    8: "1 6",
    12: "9/16 6",
    16: "3/8 6",
    20: "1/4 3",
    28: "#12 1-1/2",
    32: "#6 1",
}
_UNJ = {8: "1 4", 12: "9/16 6", 16: "3/8 6", 20: "1/4 3"}  # ISO 3161 Table 2
# The UNS combinations that ASME B1.1 selects, up to 1 in: size, then threads per inch.
_UNS = """
#10 28 36 40 48 56, #12 36 40 48 56, 1/4 24 27 36 40 48 56, 5/16 27 36 40 48, 3/8 18 27 36 40,
7/16 18 24 27, 1/2 12 14 18 24 27, 9/16 14 27, 5/8 14 27, 3/4 14 18 24, 7/8 10 18 24 27, 1 10 14 18 24 27
"""
# The largest size of each band, and its reference diameter.
_BAND_TABLE = """
0.219 0.1875, 0.3125 0.25, 0.4375 0.375, 0.5625 0.5, 0.6875 0.625, 0.875 0.75, 1.125 1, 1.375 1.25,
1.625 1.5, 1.875 1.75, 2.25 2, 2.75 2.5, 3.25 3, 3.75 3.5, 4.5 4, 5.5 5, 7 6
"""
_BANDS = [tuple(map(Decimal, band.split())) for band in _BAND_TABLE.split(",")]


def size_of(name: str) -> Decimal:
    """Inches, from "#10", "3/8" or "1-1/8"."""
    if name.startswith("#"):
        return Decimal("0.060") + Decimal("0.013") * int(name[1:])
    return decimal(sum(map(Fraction, name.split("-")), Fraction()))


_ROWS = [row.split() for row in _GRADED.split(",")]
_NUMBERS = {size_of(name): name for name, *_ in _ROWS if name.startswith("#")}
# Sixteenths up to 2 in, then eighths.
_SIZES = [*_NUMBERS, *(Decimal(n) / 16 for n in range(4, 97) if n <= 32 or n % 2 == 0)]


def _plan(constant_pitches: dict[int, str], specials: str = "") -> Plan:
    plan: Plan = {}
    for name, *counts in _ROWS:
        for series, tpi in zip(("C", "F", "EF"), counts, strict=True):
            if tpi != "-":
                plan[size_of(name), Fraction(tpi)] = series
    for count, span in constant_pitches.items():
        first, last = map(size_of, span.split())
        for size in _SIZES:
            if first <= size <= last:
                plan.setdefault((size, Fraction(count)), "")
    for name, *counts in (row.split() for row in specials.split(",") if row):
        plan |= {(size_of(name), Fraction(tpi)): "S" for tpi in counts}
    return dict(sorted(plan.items(), key=lambda entry: entry[0][0]))


PLANS = {"unified": _plan(_UN, _UNS), "unj": _plan(_UNJ)}
PREFERRED = {size for (size, _), series in PLANS["unified"].items() if series in ("C", "F")}


def fraction_name(size: Decimal, joint: str) -> str:
    """As in 1-1/8, with `joint` after the whole inches. A size that is no count of 32nds stays decimal."""
    whole, part = divmod(Fraction(size), 1)
    return f"{size:.4f}" if 32 % part.denominator else joint.join(str(term) for term in (whole, part) if term)


def size_name(thread: Thread) -> str:
    size = thread.nominal
    # A whole number is only safe from being read as a screw number where the plan settles it.
    unlisted_whole = size % 1 == 0 and (size, 1 / thread.pitch) not in PLANS["unified"]
    if thread.system == "unified" and size in _NUMBERS:
        return _NUMBERS[size]
    if thread.system == "unj" or unlisted_whole:  # ISO 3161 8.1 asks for decimals
        return f"{size:.4f}"
    return fraction_name(size, "-")


def name_parts(thread: Thread, tolerance_class: str) -> tuple[str, str, str]:
    form = (
        "J" if thread.system == "unj" else "R" if thread.rounded_root and "B" not in tolerance_class else ""
    )
    tail = f"-{tolerance_class}" + ("-LH" if thread.left_hand else "")
    if thread.starts > 1:
        tail += f" {thread.starts}-START"
    if thread.engagement is not None:
        tail += f" LE {plain(thread.engagement)}"
    return size_name(thread), f"-{plain(decimal(1 / thread.pitch))} UN{form}{thread.series}", tail


def profile(pitch: Fraction) -> list[WorkingLine]:
    """The row of ISO 68-2 Table 1."""
    height = Decimal("0.866025404") * decimal(pitch)
    eighths = {"H": 8, "5H/8": 5, "3H/8": 3, "H/4": 2, "H/8": 1}
    return [WorkingLine("ISO 68-2 Table 1", name, rounded(height * n / 8, 6)) for name, n in eighths.items()]


@cache
def power(base: Fraction, numerator: int, denominator: int) -> Decimal:
    """Settled to twelve places, so that an exact tie (0.060 P^(2/3) at 64 TPI) is met as one."""
    return rounded(decimal(base) ** (Decimal(numerator) / denominator), 12)


def times_pitch(factor: str, pitch: Fraction) -> Decimal:
    """Divides last, which keeps an exact tie exact."""
    return Decimal(factor) * pitch.numerator / pitch.denominator


def band_diameter(nominal: Decimal) -> Decimal:
    """What the tables from before 2003 put in for D, where the engagement is nine pitches.

    They go by bands of sizes, each with one reference diameter. Below the first of those and above the
    last band nothing was published, and the thread's own diameter stands.
    """
    if nominal < min(reference for _, reference in _BANDS):
        return nominal
    return next((reference for top, reference in _BANDS if nominal <= top), nominal)


def tolerance_unit(thread: Thread, engagement: Fraction, diameter: Decimal | None = None) -> Decimal:
    """0.0015 D^(1/3) + 0.0015 sqrt(LE) + 0.015 P^(2/3), the class 2A pitch diameter tolerance."""
    roots = power(Fraction(diameter or thread.nominal), 1, 3) + power(engagement, 1, 2)
    return Decimal("0.0015") * roots + Decimal("0.015") * power(thread.pitch, 2, 3)


def minor_tolerance_formula(thread: Thread) -> Decimal:
    """0.05 P^(2/3) + 0.03 P/D - 0.002."""
    share = times_pitch("0.03", thread.pitch / Fraction(thread.nominal))
    return Decimal("0.05") * power(thread.pitch, 2, 3) + share - Decimal("0.002")


def given_sizes(thread: Thread, work: Working) -> Decimal:
    """Writes down the nominal diameter and the pitch, and returns the first."""
    nominal = work("designation", "D, nominal diameter", rounded(thread.nominal, 4))
    work("designation", f"P = 1 / {plain(decimal(1 / thread.pitch))}", decimal(thread.pitch))
    return nominal
