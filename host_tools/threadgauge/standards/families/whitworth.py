"""Whitworth threads, BSW and BSF: BS 84.

Published limits were found only for medium bolts and for medium and normal nuts, up to 3/4 in. All
others follow the same formulas and are provisional.
"""

from decimal import Decimal
from fractions import Fraction

from threadgauge.errors import Refusal
from threadgauge.standards.families.common import inch, inch_grammar
from threadgauge.standards.families.common.inch import power, times_pitch
from threadgauge.standards.family import Family, Grammar, Plan
from threadgauge.standards.form import WHITWORTH
from threadgauge.standards.model import Band, Figure, Limits, Origin, Thread, Working, decimal, plain, rounded
from threadgauge.standards.scanner import Scanner
from threadgauge.standards.suggestion import Mendable

_EXAMPLE = "1/4-20 BSW medium bolt"
_SOURCE = "BS 84"
_SERIES_NAME = r"B\.?S\.?(?P<letter>[WF])\.?(?![a-z])"
# Size, then threads per inch in BSW and in BSF.
_TABLE = """
1/8 40 -, 3/16 24 32, 7/32 - 28, 1/4 20 26, 5/16 18 22, 3/8 16 20, 7/16 14 18, 1/2 12 16, 9/16 12 16,
5/8 11 14, 11/16 11 14, 3/4 10 12, 7/8 9 11, 1 8 10, 1-1/8 7 9, 1-1/4 7 9, 1-3/8 - 8, 1-1/2 6 8,
1-3/4 5 7, 2 4.5 7, 2-1/4 4 6, 2-1/2 4 6, 2-3/4 3.5 6, 3 3.5 5, 3-1/4 3.25 5, 3-1/2 3.25 4.5,
3-3/4 3 4.5, 4 3 4.5, 4-1/2 2.875 -, 5 2.75 -, 5-1/2 2.625 -, 6 2.5 -
"""
_TPI = {
    (inch.size_of(name), series): Fraction(tpi)
    for name, *counts in map(str.split, _TABLE.split(","))
    for series, tpi in zip(("BSW", "BSF"), counts, strict=True)
    if tpi != "-"
}
# The effective diameter's tolerance, as a share of T.
_SHARES = {
    "medium bolt": Fraction(1),
    "normal nut": Fraction(3, 2),
    "medium nut": Fraction(1),
    "close bolt": Fraction(2, 3),
    "free bolt": Fraction(3, 2),
    "close nut": Fraction(2, 3),
}
_LARGEST_WITH_ALLOWANCE = _LARGEST_CHECKED = Decimal("0.75")


def usual_classes(thread: Thread) -> tuple[str, ...]:
    return "medium bolt", "normal nut"


def _names(size: Decimal, series: str) -> tuple[str, str]:
    return inch.fraction_name(size, " "), f"-{plain(decimal(_TPI[size, series]))} {series}"


def _head(scan: Scanner) -> Thread:
    named = scan.take(rf"{_SERIES_NAME}-?")
    written = inch_grammar.inches(scan, _EXAMPLE)
    count = scan.take(r"(?:[-x] ?)?(?:(\d)[- .](\d/[248])|(\d\d?(?:\.\d{1,3})?))(?![\d/])(?: ?TPI)?")
    named = named or scan.take(rf"-? ?{_SERIES_NAME}")
    if not named:
        raise Refusal(f"cannot read {scan.rest.strip()!r}: write as in {_EXAMPLE}")
    series = f"BS{named['letter'].upper()}"
    size = inch_grammar.listed_size(written, [size for size, listed in _TPI if listed == series])
    if (size, series) not in _TPI:
        raise Refusal(
            f"BS 84 has no {series} thread of {inch.fraction_name(size, ' ')} in: check the size and series"
        )
    if count and sum(Fraction(part) for part in count.groups() if part) != _TPI[size, series]:
        options = ["".join(_names(size, other)) for other in ("BSW", "BSF") if (size, other) in _TPI]
        raise Mendable(
            "the series contradicts the size and pitch", "write {}", options, "check them", scan.rest
        )
    return Thread("unified", size, 1 / _TPI[size, series], series, family="bsw")


def _item(scan: Scanner, thread: Thread) -> bool:
    if not thread.classes and (match := scan.take_item(r"\(?(close|medium|free|normal)(?: class| fit)?\)?")):
        thread.classes = tuple(name for name in _SHARES if name.startswith(match[1].lower()))
        return True
    return bool(scan.take_item(r"B\.?S\.? ?84"))


def limits(thread: Thread, tolerance_class: str, edition: str | None = None) -> Limits:
    def term(formula: str, value: Decimal) -> Decimal:
        return work(_SOURCE, formula, rounded(value, 4))

    work, p = Working(), thread.pitch
    grade, side = tolerance_class.split()
    checked = grade in ("medium", "normal") and thread.nominal <= _LARGEST_CHECKED
    origin: Origin = "computed" if checked else "provisional"
    d = inch.given_sizes(thread, work)
    h = term("h = 0.640327 P", times_pitch("0.640327", p))
    effective, core = term("basic pitch dia = D - h", d - h), term("basic minor dia = D - 2 h", d - 2 * h)
    size, root = Fraction(d), power(p, 1, 2)
    unit = (
        Decimal("0.002") * power(size, 1, 3) + Decimal("0.003") * power(size, 1, 2) + Decimal("0.005") * root
    )
    work(_SOURCE, "T = 0.002 D^(1/3) + 0.003 sqrt(L) + 0.005 sqrt(P), with L = D", unit)
    share = _SHARES[tolerance_class]
    t = term(f"t = {share} T, {grade} class", unit * decimal(share))
    if side == "bolt":
        relieved = grade != "close" and d <= _LARGEST_WITH_ALLOWANCE
        allowance = (
            term("allowance = 0.3 T", Decimal("0.3") * unit) if relieved else term("no allowance", Decimal(0))
        )

        def band(name: str, basic: Decimal, factor: str) -> Band:
            top = term(f"{name} max = basic - allowance", basic - allowance)
            more = rounded(Decimal(factor) * root, 4)
            return Band(
                term(
                    f"{name} min = {name} max - t" + (f" - {factor} sqrt(P)" if more else ""), top - t - more
                ),
                top,
                origin,
            )

        major, pitch = band("major", d, "0.01"), band("pitch", effective, "0")
        minor = band("minor", core, "0.013" if grade == "close" else "0.02")
    else:
        extra = "0.004" if 1 / p >= 26 else "0.005" if 1 / p >= 22 else "0.007"
        crest = term(f"minor tolerance = 0.2 P + {extra}", times_pitch("0.2", p) + Decimal(extra))
        major = Band(d, None, origin)
        pitch = Band(effective, term("pitch max = basic pitch dia + t", effective + t), origin)
        minor = Band(core, term("minor max = basic minor dia + minor tolerance", core + crest), origin)
    hand = "-LH" if thread.left_hand else ""
    return Limits(
        name_parts=(*_names(thread.nominal, thread.series), f"{hand} {tolerance_class}"),
        unit="in",
        external=side == "bolt",
        major=major,
        pitch=pitch,
        minor=minor,
        nominal=d,
        thread_pitch=p,
        starts=1,
        standard=_SOURCE,
        preferred=d <= 1 and plain(d) not in ("0.2188", "0.5625", "0.6875"),
        figures=(
            Figure("basic_pitch_diameter", "Basic pitch (effective) diameter", effective, "in"),
            Figure("basic_minor_diameter", "Basic minor diameter", core, "in"),
        ),
        working=tuple(work),
        form=WHITWORTH,
    )


def plan() -> Plan:
    for (size, series), tpi in _TPI.items():
        yield Thread("unified", size, 1 / tpi, series, family="bsw"), tuple(_SHARES)


FAMILY = Family(
    "bsw",
    "BSW and BSF",
    Grammar(_EXAMPLE, _head, _item, mark=rf"(?<![a-z]){_SERIES_NAME}"),
    limits,
    usual_classes,
    plan,
    first_size="1/4",
    external_word="bolt",
    rarity=3,
)
