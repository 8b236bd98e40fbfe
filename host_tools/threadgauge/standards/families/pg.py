"""Steel conduit threads Pg (DIN 40430). Their tolerances are at third hand, and so provisional."""

from decimal import Decimal
from fractions import Fraction

from threadgauge.errors import Refusal
from threadgauge.lengths import MM_PER_INCH
from threadgauge.standards.family import Family, Grammar, Plan
from threadgauge.standards.form import Form
from threadgauge.standards.model import Band, Figure, Limits, Thread, Working, rounded
from threadgauge.standards.scanner import Scanner

_EXAMPLE = "Pg13.5 EXT"
_SOURCE = "DIN 40430"
# The crest's radius is 0.107 P, and it meets each flank r (1 - sin a) below its top.
_FORM = Form(Decimal(80), crest_rounding=Decimal("0.076443"))
_SIDES = ("EXT", "INT")
_COARSEST_TPI = 16  # These sizes have the wider tolerances.
# The size, threads per inch, and the basic major and minor diameters.
_TABLE = """
7 20 12.50 11.28
9 18 15.20 13.86
11 18 18.60 17.26
13.5 18 20.40 19.06
16 18 22.50 21.16
21 16 28.30 26.78
29 16 37.00 35.48
36 16 47.00 45.48
42 16 54.00 52.48
48 16 59.30 57.78
"""
_SIZES = {
    name: (int(tpi), Decimal(d), Decimal(d1))
    for name, tpi, d, d1 in map(str.split, _TABLE.strip().splitlines())
}
_NAMES = {major: name for name, (_, major, _) in _SIZES.items()}


def _thread(name: str) -> Thread:
    tpi, major, _ = _SIZES[name]
    return Thread("metric", major, Fraction(MM_PER_INCH) / tpi, classes=_SIDES, family="pg")


def usual_classes(thread: Thread) -> tuple[str, ...]:
    return _SIDES


def _head(scan: Scanner) -> Thread:
    match = scan.take(r"Pg[- ]?(\d\d?(?:[.,]\d)?)(?!\d)")
    name = match[1].replace(",", ".") if match else ""
    if name not in _SIZES:
        raise Refusal(f"Pg has the sizes {', '.join(_SIZES)}: write as in {_EXAMPLE}")
    return _thread(name)


def _item(scan: Scanner, thread: Thread) -> bool:
    return bool(scan.take_item(rf"DIN ?40430|(?:x ?)?{_SIZES[_NAMES[thread.nominal]][0]}(?: ?TPI)?"))


def limits(thread: Thread, tolerance_class: str, edition: str | None = None) -> Limits:
    name, work, external = _NAMES[thread.nominal], Working(), tolerance_class == "EXT"
    tpi, major, minor = _SIZES[name]
    d, d1 = (
        work(_SOURCE, "d, major diameter", rounded(major, 3)),
        work(_SOURCE, "d1, minor diameter", rounded(minor, 3)),
    )
    d2 = work(_SOURCE, "d2 = (d + d1) / 2", (d + d1) / 2)
    widths = ("0.30", "0.25") if tpi == _COARSEST_TPI else ("0.20", "0.15")
    width = work(_SOURCE, "T, tolerance", Decimal(widths[not external]))

    def band(diameter: str, basic: Decimal) -> Band:
        if external:
            return Band(work(_SOURCE, f"{diameter} min = basic - T", basic - width), basic, "provisional")
        return Band(basic, work(_SOURCE, f"{diameter} max = basic + T", basic + width), "provisional")

    return Limits(
        name_parts=(f"Pg{name}", "", f" {tolerance_class}" + "-LH" * bool(thread.left_hand)),
        unit="mm",
        external=external,
        major=band("major", d) if external else Band(d, None, "provisional"),
        pitch=band("pitch", d2),
        minor=Band(None, d1, "provisional") if external else band("minor", d1),
        nominal=d,
        thread_pitch=thread.pitch,
        starts=1,
        standard=_SOURCE,
        preferred=True,
        figures=(Figure("threads_per_inch", "Threads per inch", Decimal(tpi)),),
        working=tuple(work),
        form=_FORM,
    )


def plan() -> Plan:
    for name in _SIZES:
        yield _thread(name), ()


FAMILY = Family(
    "pg",
    "Conduit Pg",
    Grammar(_EXAMPLE, _head, _item, mark=r"^Pg[- ]?\d"),
    limits,
    usual_classes,
    plan,
    first_size="Pg13.5",
    external_word="male",
    internal_word="female",
    rarity=3,
)
