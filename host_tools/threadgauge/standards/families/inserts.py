"""Tapped holes for wire inserts (STI): ASME B18.29.1 and B18.29.2M.

The designation names the screw that will go into the insert, and the hole is larger by twice the
wire's depth. Some of its limits follow no rule, so only sizes with published limits are covered.
"""

import re
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from threadgauge.errors import Refusal
from threadgauge.standards.families import metric, unified
from threadgauge.standards.families.common import inch, inch_grammar, iso261, iso965, metric_grammar
from threadgauge.standards.families.common.inch import times_pitch
from threadgauge.standards.family import Family, Grammar, Plan
from threadgauge.standards.model import Band, Figure, Limits, Origin, Thread, Working, decimal, rounded
from threadgauge.standards.scanner import Scanner
from threadgauge.standards.suggestion import Mendable

MARK = r"(?<![a-z])(?:S\.?T\.?I\.?|HELI-?COIL)(?![a-z])"
_INCH, _METRIC = "ASME B18.29.1", "ASME B18.29.2M"
_INCH_CLASSES, _METRIC_CLASSES = ("2B", "3B"), ("5H", "4H5H")
# Size, threads per inch, and the minor diameter's maximum.
_INCH_TABLE = """
#4 40 0.1252, #4 48 0.1229, #5 40 0.1373, #6 32 0.1527, #6 40 0.1503, #8 32 0.1781, #8 36 0.1771,
#10 24 0.2080, #10 32 0.2041, #12 24 0.2340, 1/4 20 0.2704, 1/4 28 0.2646, 5/16 18 0.3342,
5/16 24 0.3288, 3/8 16 0.3987, 3/8 24 0.3910, 7/16 14 0.4639, 7/16 20 0.4561, 1/2 13 0.5273,
1/2 20 0.5186, 9/16 12 0.5918, 9/16 18 0.5826, 5/8 11 0.6564, 5/8 18 0.6451, 3/4 10 0.7838,
3/4 16 0.7720, 7/8 9 0.9119, 7/8 14 0.8994, 1 8 1.0421, 1 12 1.0281
"""
_MINOR_MAX = {
    (inch.size_of(size), 1 / Fraction(tpi)): Decimal(limit)
    for size, tpi, limit in map(str.split, _INCH_TABLE.split(","))
}
# Size, at its coarse pitch, and the pitch diameter's tolerance in classes 4H5H and 5H.
_METRIC_TABLE = """
3 0.042 0.059, 3.5 0.050 0.069, 4 0.054 0.074, 5 0.057 0.077, 6 0.069 0.092, 8 0.074 0.099,
10 0.087 0.115, 12 0.099 0.134, 14 0.107 0.145, 16 0.107 0.145, 20 0.114 0.154, 24 0.145 0.187
"""
_PITCH_TOLERANCES = {
    Decimal(size): {"4H5H": Decimal(fine), "5H": Decimal(medium)}
    for size, fine, medium in map(str.split, _METRIC_TABLE.split(","))
}
_PRINTED_PITCH_MIN = {Decimal(24): Decimal("25.948")}  # 1 um below the rule
_LARGEST_IN_DOUBT = 5  # up to this size, printings give the minor diameter grade 6 or grade 5


def oversize(pitch: Fraction, work: Working) -> Decimal:
    """How much larger than the plain nut an inch hole is."""
    return work(_INCH, "s = 1.299038 P", rounded(times_pitch("1.299038", pitch), 4))


def move_mark_last(scan: Scanner) -> None:
    """The mark may stand anywhere, even between the size and the series."""
    text, count = re.subn(rf"[- ]*{MARK}(?: INSERT)?", " ", scan.rest, flags=re.IGNORECASE)
    scan.rest = " ".join(text.split()) + " STI" * bool(count)


def _head(scan: Scanner) -> Thread:
    move_mark_last(scan)
    is_metric = bool(scan.peek(metric_grammar.START))
    try:
        thread = metric_grammar.head(scan) if is_metric else inch_grammar.head(scan)
    except Mendable as refusal:  # what it proposes is a plain thread
        raise Refusal(str(refusal)) from None
    thread.family = "sti_metric" if is_metric else "sti_inch"
    if is_metric and (
        thread.nominal not in _PITCH_TOLERANCES or thread.pitch != iso261.COARSE[thread.nominal]
    ):
        raise _not_covered("the usual coarse threads from M3 to M24")
    if not is_metric and (thread.system != "unified" or (thread.nominal, thread.pitch) not in _MINOR_MAX):
        raise _not_covered("UNC and UNF from #4 to 1 in")
    return thread


def _not_covered(covered: str) -> Refusal:
    return Refusal(
        f"STI limits are at hand only for {covered}: put the insert maker's limits in a series file"
    )


def _item(scan: Scanner, thread: Thread) -> bool:
    if not thread.classes and (match := scan.take_item(r"(?:CLASS )?(\d[A-H](?:\d[A-H])?)")):
        written = match[1]
        known, names = (
            (_METRIC_CLASSES, metric.name_parts) if thread.unit == "mm" else (_INCH_CLASSES, inch.name_parts)
        )
        if written.upper() not in known:
            options = ["".join(names(thread, name)) + " STI" for name in known]
            raise Mendable(f"an insert's hole has no class {written}", "write {}", options, "check the class")
        thread.classes = (written.upper(),)
        return True
    return bool(scan.take_item("STI"))


def _hole(
    thread: Thread, names: tuple[str, str, str], bands: tuple[Band, Band, Band], work: Working
) -> Limits:
    (size, pitch, tail), (major, flanks, minor) = names, bands
    is_metric = thread.unit == "mm"
    return Limits(
        name_parts=(size, pitch, f"{tail} STI"),
        unit=thread.unit,
        external=False,
        major=major,
        pitch=flanks,
        minor=minor,
        nominal=thread.nominal,
        thread_pitch=thread.pitch,
        starts=1,
        standard=_METRIC if is_metric else _INCH,
        preferred=True,
        figures=(Figure("for_screw", "Takes an insert for", size + pitch),),
        working=tuple(work),
    )


def inch_limits(thread: Thread, tolerance_class: str, edition: str | None = None) -> Limits:
    work, p = Working(), thread.pitch
    d = inch.given_sizes(thread, work)
    low, high = unified.limits(thread, tolerance_class).pitch.ends()
    work("ASME B1.1-1989", f"plain {tolerance_class} nut, pitch min", low)
    work("ASME B1.1-1989", f"plain {tolerance_class} nut, pitch max", high)
    s = oversize(p, work)
    w = work(
        _INCH,
        "w, for the wire's tolerance",
        Decimal("0.0008" if 1 / p >= 36 else "0.0009" if 1 / p >= 32 else "0.0010"),
    )
    major = Band(work(_INCH, "major min = D + s", d + s), None, "computed")
    low = work(_INCH, "pitch min = plain pitch min + s", low + s)
    pitch = Band(low, work(_INCH, "pitch max = plain pitch max + s - w", high + s - w), "computed")
    low = work(_INCH, "minor min = pitch min - 0.433013 P", low - rounded(times_pitch("0.433013", p), 4))
    minor = Band(low, work(f"{_INCH} table", "minor max", _MINOR_MAX[thread.nominal, p]), "tabulated")
    return _hole(thread, inch.name_parts(thread, tolerance_class), (major, pitch, minor), work)


def metric_limits(thread: Thread, tolerance_class: str, edition: str | None = None) -> Limits:
    work = Working()
    d = work("designation", "D, nominal diameter", rounded(thread.nominal, 3))
    p = work("designation", "P, pitch", decimal(thread.pitch))
    low = work(_METRIC, "major min = D + 1.299038 P", rounded(d + Decimal("1.299038") * p, 3))
    major = Band(low, None, "computed")
    if d in _PRINTED_PITCH_MIN:
        low = work(f"{_METRIC} table", "pitch min, as printed", _PRINTED_PITCH_MIN[d])
    else:
        low = work(_METRIC, "pitch min = D + 0.649519 P", rounded(d + Decimal("0.649519") * p, 3))
    width = work(
        f"{_METRIC} table", f"pitch tolerance, class {tolerance_class}", _PITCH_TOLERANCES[d][tolerance_class]
    )
    pitch = Band(low, work(_METRIC, "pitch max = pitch min + pitch tolerance", low + width), "tabulated")
    low = work(_METRIC, "minor min = pitch min - 0.433013 P", low - rounded(Decimal("0.433013") * p, 3))
    crest, _ = iso965.tolerance("TD1", 6 if d <= _LARGEST_IN_DOUBT else 5, d, p, work)
    origin: Origin = "provisional" if d <= _LARGEST_IN_DOUBT else "tabulated"
    minor = Band(low, work(_METRIC, "minor max = minor min + TD1", low + crest), origin)
    hole = _hole(thread, metric.name_parts(thread, tolerance_class), (major, pitch, minor), work)
    if origin == "provisional":
        tighter = low + iso965.tolerance("TD1", 5, d, p, Working())[0]
        return replace(
            hole, notes=(f"Some printings use grade 5, which ends the minor diameter at {tighter}.",)
        )
    return hole


def inch_plan() -> Plan:
    for size, pitch in _MINOR_MAX:
        yield (
            Thread("unified", size, pitch, inch.PLANS["unified"][size, 1 / pitch], family="sti_inch"),
            _INCH_CLASSES,
        )


def metric_plan() -> Plan:
    for size in _PITCH_TOLERANCES:
        yield Thread("metric", size, Fraction(iso261.COARSE[size]), family="sti_metric"), _METRIC_CLASSES


_GRAMMAR = Grammar("1/4-20 UNC-2B STI", _head, _item, mark=MARK)
# A table has one unit, so these are two families.
METRIC_FAMILY = Family(
    "sti_metric",
    "STI metric",
    _GRAMMAR,
    metric_limits,
    lambda _: ("5H",),
    metric_plan,
    first_size="M6",
    internal_word="hole",
)
INCH_FAMILY = Family(
    "sti_inch",
    "STI inch",
    _GRAMMAR,
    inch_limits,
    lambda _: ("2B",),
    inch_plan,
    first_size="1/4",
    internal_word="hole",
)
