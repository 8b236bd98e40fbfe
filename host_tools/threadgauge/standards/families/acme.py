"""General purpose Acme threads (ASME B1.5), and their shallow form, Stub Acme (ASME B1.8).

A class such as 2G belongs to the screw and to the nut, so a designation has to name its side too.
No published limits were found for Stub Acme, so it is provisional and is not in the catalogue.
"""

from bisect import bisect_left
from decimal import ROUND_HALF_EVEN, ROUND_HALF_UP, Decimal
from fractions import Fraction

from threadgauge.errors import Refusal
from threadgauge.standards.families.common import inch, inch_grammar
from threadgauge.standards.families.common.inch import power, times_pitch
from threadgauge.standards.family import POWER_SCREW_OFFERS, Family, Grammar, Plan
from threadgauge.standards.form import Form
from threadgauge.standards.model import Band, Figure, Limits, Origin, Thread, Working, decimal, plain, rounded
from threadgauge.standards.scanner import Scanner

_EXAMPLE = "1/2-10 ACME-2G screw"
_FORM = Form(Decimal(29), always_lead=True)
_SERIES_NAME = r"(?P<stub>STUB[- ]?)?ACME(?![a-z])"
_COUNT = r"(?:[-x] ?)?(?P<before_a_half>\d)[- .]1/2|(?:[-x] ?)?(?P<figure>\d\d?(?:\.5)?)(?![\d./])(?: ?TPI)?"
_STUB = "STUB ACME"
_SIDES = ("screw", "nut")
_PREFERRED = """
1/4 16, 5/16 14, 3/8 12, 7/16 12, 1/2 10, 5/8 8, 3/4 6, 7/8 6, 1 5, 1-1/8 5, 1-1/4 5, 1-3/8 4, 1-1/2 4,
1-3/4 4, 2 4, 2-1/4 3, 2-1/2 3, 2-3/4 3, 3 2, 3-1/2 2, 4 2, 4-1/2 2, 5 2
"""
_TPI = {inch.size_of(name): Fraction(tpi) for name, tpi in map(str.split, _PREFERRED.split(","))}
# The allowance goes by the middle of the band that a size falls in. The last band has no source.
_BANDS = """0 0.1875 0.3125 0.4375 0.5625 0.6875 0.8125 0.9375 1.0625 1.1875 1.3125 1.4375 1.5625 1.875
    2.125 2.375 2.625 2.875 3.25 3.75 4.25 4.75 5.5"""
_BAND_ENDS = tuple(map(Decimal, _BANDS.split()))
_SMALLEST, _LARGEST_SOURCED, _LARGEST = Decimal("0.1875"), Decimal("4.75"), Decimal("5.5")  # inches
_ALLOWANCE_FACTOR = {"2G": "0.008", "3G": "0.006", "4G": "0.004"}
_TOLERANCE_FACTOR = {"2G": "0.006", "3G": "0.0028", "4G": "0.002"}
# A nut of several starts is widened by this share of the allowance, and from four starts by all of it.
_NUT_SHARE_BY_STARTS = {1: "0", 2: "0.5", 3: "0.75"}
_COARSEST, _FINEST = 2, 20  # threads per inch


def usual_classes(thread: Thread) -> tuple[str, ...]:
    return "2G screw", "2G nut"


def _head(scan: Scanner) -> Thread:
    named = scan.take(rf"{_SERIES_NAME}-?")
    size = inch_grammar.listed_size(inch_grammar.inches(scan, _EXAMPLE), list(_TPI))
    tpi, starts = inch_grammar.pitch_and_lead(scan)
    if tpi is None and (count := scan.take(_COUNT)):
        tpi = Fraction(count["figure"] or f"{count['before_a_half']}.5")
    named = named or scan.take(rf"-? ?{_SERIES_NAME}")
    if not named:
        raise Refusal(f"cannot read {scan.rest.strip()!r}: write as in {_EXAMPLE}")
    if tpi is None:
        raise Refusal(f"the threads per inch are missing: write as in {_EXAMPLE}")
    if not _SMALLEST <= size <= _LARGEST or size != round(size, 4):
        raise Refusal(
            f"an Acme thread of {size} in is not covered: give one from {_SMALLEST} to {_LARGEST} in,"
            " to four places"
        )
    if not _COARSEST <= tpi <= _FINEST or Fraction(size) * tpi < 3:
        raise Refusal(
            f"{plain(decimal(tpi))} threads per inch are not covered at this size: check both,"
            " and if they are right, put the maker's limits in a series file"
        )
    thread = Thread(
        "unified", size, 1 / tpi, _STUB if named["stub"] else "ACME", starts=starts, family="acme"
    )
    if _TPI.get(size) != tpi:
        thread.notes.append("This size and pitch are not in the preferred series, and makers' limits differ.")
    return thread


def _item(scan: Scanner, thread: Thread) -> bool:
    if not thread.classes and (match := scan.take_item(r"(?:CLASS )?(\d[CG])")):
        written = match[1]
        if written.upper() not in _TOLERANCE_FACTOR:
            raise Refusal(
                f"Acme class {written} is not covered: the general purpose classes are 2G, 3G and 4G"
            )
        thread.classes = tuple(f"{written.upper()} {side}" for side in _SIDES)
        return True
    return bool(scan.take_item(r"(?:ASME|ANSI) B ?1\.[58](?!\.)"))


def _finish(thread: Thread) -> None:
    """The standard designation of Stub Acme has no class, and means the tolerances of 2G."""
    if thread.series == _STUB and not thread.classes:
        thread.classes = usual_classes(thread)


def _allowance(thread: Thread, grade: str) -> tuple[str, Decimal]:
    index = bisect_left(_BAND_ENDS, thread.nominal)
    middle, factor = (_BAND_ENDS[index - 1] + _BAND_ENDS[index]) / 2, _ALLOWANCE_FACTOR[grade]
    formula = f"allowance = {factor} sqrt({plain(middle)}), the middle of the size's band"
    return formula, Decimal(factor) * power(Fraction(middle), 1, 2)


def _tolerance(thread: Thread, grade: str) -> tuple[str, Decimal]:
    """Between the preferred sizes it is that of the next larger one."""
    size = next((listed for listed in _TPI if listed >= thread.nominal), thread.nominal)
    factor = _TOLERANCE_FACTOR[grade]
    roots = power(Fraction(size), 1, 2) + 5 * power(thread.pitch, 1, 2)
    return f"T = {factor} (sqrt({plain(size)}) + 5 sqrt(P))", Decimal(factor) * roots


def limits(thread: Thread, tolerance_class: str, edition: str | None = None) -> Limits:
    def term(formula: str, value: Decimal, rounding: str = ROUND_HALF_UP) -> Decimal:
        return work(standard, formula, rounded(value, 4, rounding))

    (grade, side), work, p = tolerance_class.split(), Working(), thread.pitch
    stub = thread.series == _STUB
    standard = "ASME B1.8" if stub else "ASME B1.5"
    preferred = _TPI.get(thread.nominal) == 1 / p
    settled = preferred and not stub and (side == "screw" or thread.starts == 1)
    origin: Origin = "computed" if settled else "provisional"
    d = inch.given_sizes(thread, work)
    share, ties = ("0.3", ROUND_HALF_EVEN) if stub else ("0.5", ROUND_HALF_UP)
    h = work(standard, f"h = {share} P", times_pitch(share, p))
    basic, core = (
        term("basic pitch dia = D - h", d - h, ties),
        term("basic minor dia = D - 2 h", d - 2 * h, ties),
    )
    allowance, unit = term(*_allowance(thread, grade)), work(standard, *_tolerance(thread, grade))
    c = term("c, clearance at the crests", Decimal("0.020" if 1 / p <= 10 else "0.010"))
    s = times_pitch("0.05", p)
    s = (
        work(standard, "s = 0.05 P", s)
        if stub
        else work(standard, "s = 0.05 P, at least 0.005", max(s, Decimal("0.005")))
    )
    if side == "screw":
        major = Band(term("major min = D - s", d - s), d, origin)
        top = term("pitch max = basic pitch dia - allowance", basic - allowance)
        low = term("pitch min = pitch max - T", top - rounded(unit, 4))
        pitch = Band(low, top, origin if d <= _LARGEST_SOURCED else "provisional")
        top, factor = term("minor max = basic minor dia - c", core - c), "1" if stub else "1.5"
        low = term(f"minor min = minor max - {factor} T", top - Decimal(factor) * unit, ROUND_HALF_EVEN)
        minor = Band(low, top, origin)
    else:
        share = _NUT_SHARE_BY_STARTS.get(thread.starts, "1")
        more = term(f"e = {share} allowance, for {thread.starts} start(s)", Decimal(share) * allowance)
        low = term("major min = D + c + e", d + c + more)
        formula, width = ("T", rounded(unit, 4)) if stub else ("c", c)
        major = Band(low, term(f"major max = major min + {formula}", low + width), origin)
        low = term("pitch min = basic pitch dia + e", basic + more)
        pitch = Band(low, term("pitch max = pitch min + T", low + rounded(unit, 4)), origin)
        low = term("minor min = basic minor dia + e", core + more)
        minor = Band(low, term("minor max = D - 2 h + e + s", d - 2 * h + more + s), origin)
    tail = (
        f"-{grade}"
        + ("-LH" if thread.left_hand else "")
        + (f" {thread.starts}-START" if thread.starts > 1 else "")
    )
    return Limits(
        name_parts=(
            inch.fraction_name(d, "-"),
            f"-{plain(decimal(1 / p))} {thread.series}",
            f"{tail} {side}",
        ),
        unit="in",
        external=side == "screw",
        major=major,
        pitch=pitch,
        minor=minor,
        nominal=thread.nominal,
        thread_pitch=p,
        starts=thread.starts,
        standard=standard,
        preferred=preferred,
        figures=(
            Figure("basic_pitch_diameter", "Basic pitch diameter", basic, "in"),
            Figure("basic_minor_diameter", "Basic minor diameter", core, "in"),
        ),
        working=tuple(work),
        form=_FORM,
    )


def plan() -> Plan:
    classes = tuple(f"{grade} {side}" for grade in _TOLERANCE_FACTOR for side in _SIDES)
    for size, tpi in _TPI.items():
        yield Thread("unified", size, 1 / tpi, "ACME", family="acme"), classes


FAMILY = Family(
    "acme",
    "Acme",
    Grammar(_EXAMPLE, _head, _item, mark=rf"(?<![a-z]){_SERIES_NAME}", finish=_finish),
    limits,
    usual_classes,
    plan,
    first_size="1/2",
    external_offers=POWER_SCREW_OFFERS,
    rarity=3,
    multi_start=True,
)
