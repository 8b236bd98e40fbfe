"""Pipe threads that seal on the thread (ISO 7-1, BSPT, JIS PT): the tapers R and Rc, and the parallel Rp."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from threadgauge.errors import Refusal
from threadgauge.lengths import MM_PER_INCH
from threadgauge.standards import taper
from threadgauge.standards.families.common import inch, pipe_grammar
from threadgauge.standards.family import INTERNAL_OFFERS, STAND_OFF, Family, Grammar, Plan
from threadgauge.standards.form import WHITWORTH
from threadgauge.standards.model import Band, Figure, Limits, Origin, Taper, Thread, Working, decimal, rounded
from threadgauge.standards.scanner import Scanner

_EXAMPLE = "R1/2"
_SOURCE = "ISO 7-1"
_LETTERS = {"R": ("R",), "RC": ("Rc",), "RP": ("Rp",), "PS": ("Rp",), "PT": ("R", "Rc"), "BSPT": ("R", "Rc")}
_WORD = r"(?P<word>BSPT|R[CP]?|P[ST])(?![a-z])"
_LARGEST_FINE = 2  # Above this size, both sides have a turn and a half.
_DISPUTED = Decimal("0.180")  # The exact figure is 0.1804, and JIS B 0203 prints 0.181.
# The size, threads per inch, d and d2 at the gauge plane, the gauge length and the useful length.
_TABLE = """
1/16 28 7.723 7.142 4.0 6.5
1/8 28 9.728 9.147 4.0 6.5
1/4 19 13.157 12.301 6.0 9.7
3/8 19 16.662 15.806 6.4 10.1
1/2 14 20.955 19.793 8.2 13.2
3/4 14 26.441 25.279 9.5 14.5
1 11 33.249 31.770 10.4 16.8
1-1/4 11 41.910 40.431 12.7 19.1
1-1/2 11 47.803 46.324 12.7 19.1
2 11 59.614 58.135 15.9 23.4
2-1/2 11 75.184 73.705 17.5 26.7
3 11 87.884 86.405 20.6 29.8
4 11 113.030 111.551 25.4 35.8
5 11 138.430 136.951 28.6 40.1
6 11 163.830 162.351 28.6 40.1
"""


class _Size(NamedTuple):
    name: str
    tpi: Decimal
    major: Decimal
    pitch: Decimal
    gauge_length: Decimal
    useful_length: Decimal


_BY_PIPE_SIZE = {
    inch.size_of(name): _Size(name.replace("-", " "), *map(Decimal, cells))
    for name, *cells in map(str.split, _TABLE.strip().splitlines())
}
_BY_MAJOR = {size.major: size for size in _BY_PIPE_SIZE.values()}


def _thread(size: _Size, classes: tuple[str, ...]) -> Thread:
    """The letters stand in the place of classes, since they tell the side."""
    pitch = Fraction(MM_PER_INCH) / Fraction(size.tpi)
    return Thread("metric", size.major, pitch, classes=classes, family="bspt")


def usual_classes(thread: Thread) -> tuple[str, ...]:
    return thread.classes


def _head(scan: Scanner) -> Thread:
    scan.take(r"(?:DIN |EN )*ISO ?7(?:-1(?= ?-? ?R))? ?-? ?(?=R)")
    named = scan.take(rf"{_WORD}-?")
    size = pipe_grammar.size(scan, _BY_PIPE_SIZE, "ISO 7-1 thread", _EXAMPLE)
    return _thread(size, _LETTERS[named["word"].upper() if named else "BSPT"])


def _item(scan: Scanner, thread: Thread) -> bool:
    if match := scan.take_item(_WORD):
        both = tuple(each for each in thread.classes if each in _LETTERS[match["word"].upper()])
        if not both:
            raise Refusal(
                f"{thread.classes[0]} and {match['word']} are different threads: check which is meant"
            )
        thread.classes = both
        return True
    return bool(scan.take_item(r"(?:DIN |EN )*ISO ?7[-/]1|EN ?10226(?:-[12])?|DIN ?2999|BS ?21"))


def limits(thread: Thread, tolerance_class: str, edition: str | None = None) -> Limits:
    size, work, letters = _BY_MAJOR[thread.nominal], Working(), tolerance_class
    d = work(f"{_SOURCE} Table 1", "d, major diameter at the gauge plane", size.major)
    d2 = work(f"{_SOURCE} Table 1", "basic = d2, pitch diameter there", size.pitch)
    turns = Decimal(
        "1.5"
        if inch.size_of(size.name.replace(" ", "-")) > _LARGEST_FINE
        else 1
        if letters == "R"
        else "1.25"
    )
    length = turns * decimal(thread.pitch)
    figures = [Figure("basic_pitch_diameter", "Basic pitch diameter", d2, "mm")]
    if letters == "Rp":
        half = work(_SOURCE, f"T = {turns} P / 16", rounded(length / taper.PIPE_TAPER, 3))
        origin: Origin = "provisional" if half == _DISPUTED else "tabulated"
        cone, (major, pitch, minor) = (
            None,
            (
                Band(
                    work(_SOURCE, f"{name} min = basic - T", basic - half),
                    work(_SOURCE, f"{name} max = basic + T", basic + half),
                    origin,
                )
                for name, basic in (("major", d), ("pitch", d2), ("minor", 2 * d2 - d))
            ),
        )
    else:
        cone = Taper(
            taper.PIPE_TAPER, d2, work(_SOURCE, f"stand-off either way = {turns} P", rounded(length, 2))
        )
        major = minor = Band(None, None, "tabulated")
        pitch = taper.pitch_band(cone, "mm", "computed", _SOURCE, work)
    if letters == "R":
        ends = (rounded(d + (at - size.gauge_length) / taper.PIPE_TAPER, 3) for at in (0, size.useful_length))
        figures += [
            Figure("gauge_length", "Gauge length", size.gauge_length, "mm"),
            Figure("useful_length", "Useful length", size.useful_length, "mm"),
            Figure("first_crests", "Across the first crests", next(ends), "mm"),
            Figure("last_crests", "Across the last crests", next(ends), "mm"),
        ]
    return Limits(
        name_parts=(f"{letters}{size.name}", "", "-LH" if thread.left_hand else ""),
        unit="mm",
        external=letters == "R",
        major=major,
        pitch=pitch,
        minor=minor,
        nominal=d,
        thread_pitch=thread.pitch,
        starts=1,
        standard=_SOURCE,
        preferred=size.name not in ("1/16", "5", "6"),
        figures=(*figures, Figure("threads_per_inch", "Threads per inch", size.tpi)),
        working=tuple(work),
        form=WHITWORTH,
        taper=cone,
    )


def plan() -> Plan:
    for size in _BY_MAJOR.values():
        yield _thread(size, ("R", "Rc", "Rp")), ()


FAMILY = Family(
    "bspt",
    "Pipe R, Rc, Rp (BSPT)",
    Grammar(_EXAMPLE, _head, _item, mark=r"^(?:R[CP]?|P[ST]) ?\d|BSPT|^(?:DIN |EN )*ISO ?7(?!\d)"),
    limits,
    usual_classes,
    plan,
    first_size="R1/4",
    external_word="male",
    internal_word="female",
    external_offers=(STAND_OFF,),
    internal_offers=(STAND_OFF, *INTERNAL_OFFERS),
    rarity=1,
)
