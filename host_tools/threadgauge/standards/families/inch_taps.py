"""Ground-thread inch taps by their H limit: ASME B94.9.

An H limit is the size of the tap, in steps of 0.0005 in above basic. It is not the class of a nut.
"""

from decimal import ROUND_HALF_EVEN, Decimal
from fractions import Fraction

from threadgauge.errors import Refusal
from threadgauge.standards.families import inserts
from threadgauge.standards.families.common import inch, inch_grammar
from threadgauge.standards.families.common.inch import times_pitch
from threadgauge.standards.family import Family, Grammar, Plan
from threadgauge.standards.model import Band, Figure, Limits, Origin, Thread, Working, rounded
from threadgauge.standards.scanner import Scanner

_EXAMPLE = "1/4-20 UNC H3"
_SOURCE = "ASME B94.9"
_LIMIT = r"G?(?P<limit>H\d\d?|L1)"
_STI = " STI"
_STEP = Decimal("0.0005")
_HIGHEST, _HIGHEST_SOURCED = 12, 10
_LARGEST, _LARGEST_SETTLED = 2, 1  # inches; above 1 in the sources give bands of different widths
_PRINTED_MAJOR_MIN = {(inch.size_of("#2"), Fraction(1, 56)): Decimal("0.0866")}  # 0.0001 below the rule
# By threads per inch: how far the least major diameter of an STI tap lies above its hole's, in 0.0001 in.
_STI_CREST = {
    64: 15,
    56: 15,
    48: 18,
    40: 18,
    36: 21,
    32: 21,
    28: 21,
    24: 24,
    20: 27,
    18: 27,
    16: 30,
    14: 30,
    13: 33,
}


def usual_classes(thread: Thread) -> tuple[str, ...]:
    """Where the menu starts. Makers do not agree on which limit suits a class of nut."""
    return (
        "H2" if thread.nominal <= inch.size_of("#5") else "H3" if thread.nominal < Decimal("0.875") else "H4",
    )


def _head(scan: Scanner) -> Thread:
    inserts.move_mark_last(scan)
    thread = inch_grammar.head(scan)
    if thread.system != "unified" or thread.rounded_root or thread.nominal > _LARGEST:
        raise Refusal(f"H limits are covered for UN taps up to {_LARGEST} in: ask the tap's maker")
    thread.family = "inch_taps"
    return thread


def _item(scan: Scanner, thread: Thread) -> bool:
    if not thread.classes and (match := scan.take_item(_LIMIT)):
        limit = match["limit"]
        letter, steps = limit[0].upper(), int(limit[1:])
        if not 1 <= steps <= _HIGHEST:
            raise Refusal(f"there is no limit {limit}: give L1, or from H1 to H{_HIGHEST}")
        thread.classes = (f"{letter}{steps}",)
    elif scan.take_item(r"[1-3]B"):
        raise Refusal(
            "an H limit is the tap's size and the class is the nut's: keep the one that is to be measured"
        )
    elif thread.classes and scan.take_item("STI"):
        thread.classes = (thread.classes[0] + _STI,)
    else:
        return bool(scan.take_item("TAP"))
    return True


def _major(thread: Thread, d: Decimal, work: Working) -> Band:
    p = thread.pitch
    top = work(_SOURCE, "major max = D + 0.130 P", d + rounded(times_pitch("0.130", p), 4))
    if printed := _PRINTED_MAJOR_MIN.get((thread.nominal, p)):
        return Band(work(f"{_SOURCE} table", "major min, as printed", printed), top, "tabulated")
    factor = "0.087" if 1 / p >= 48 else "0.076" if 1 / p >= 36 else "0.065"
    low = top - rounded(times_pitch(factor, p), 4, ROUND_HALF_EVEN)
    return Band(work(_SOURCE, f"major min = major max - {factor} P", low), top, "computed")


def _sti_major(thread: Thread, hole_major: Decimal, work: Working) -> Band:
    tpi = 1 / thread.pitch
    if tpi not in _STI_CREST or thread.nominal > Decimal("0.5"):  # none were published
        return Band(None, None, "provisional")
    above = Decimal(_STI_CREST[int(tpi)]).scaleb(-4)
    low = work(f"{_SOURCE} table", f"major min = D + s + {above}", hole_major + above)
    return Band(low, work(_SOURCE, "major max = major min + 0.0010", low + Decimal("0.0010")), "tabulated")


def limits(thread: Thread, tolerance_class: str, edition: str | None = None) -> Limits:
    work, limit = Working(), tolerance_class.removesuffix(_STI)
    d = inch.given_sizes(thread, work)
    basic = rounded(d - times_pitch("0.64951905", thread.pitch), 4)
    work("B1.1 profile", "basic pitch dia = D - 0.64951905 P", basic)
    if tolerance_class.endswith(_STI):
        s = inserts.oversize(thread.pitch, work)
        basic = work(_SOURCE, "basic pitch dia of the STI hole = that + s", basic + s)
        major = _sti_major(thread, d + s, work)
    else:
        major = _major(thread, d, work)
    steps = 0 if limit == "L1" else int(limit[1:])
    top = work(_SOURCE, f"pitch max = basic + {steps} x {_STEP}, limit {limit}", basic + steps * _STEP)
    origin: Origin = "computed" if d <= _LARGEST_SETTLED and steps <= _HIGHEST_SOURCED else "provisional"
    size_name, pitch_name, _ = inch.name_parts(thread, "")
    return Limits(
        name_parts=(
            size_name,
            pitch_name,
            ("-LH" if thread.left_hand else "") + f" {tolerance_class}",
        ),
        unit="in",
        external=True,
        major=major,
        pitch=Band(work(_SOURCE, f"pitch min = pitch max - {_STEP}", top - _STEP), top, origin),
        minor=Band(None, None, "computed"),
        nominal=thread.nominal,
        thread_pitch=thread.pitch,
        starts=1,
        standard=_SOURCE,
        preferred=thread.nominal in inch.PREFERRED,
        figures=(Figure("basic_pitch_diameter", "Basic pitch diameter", basic, "in"),),
        working=tuple(work),
        role="tap",
    )


def plan() -> Plan:
    for (size, tpi), series in inch.PLANS["unified"].items():
        if size <= _LARGEST and (series in ("C", "F") or (size == 1 and tpi == 14)):
            highest = 3 if size <= inch.size_of("#5") else 7
            yield (
                Thread("unified", size, 1 / tpi, series, family="inch_taps"),
                tuple(f"H{n + 1}" for n in range(highest)),
            )


FAMILY = Family(
    "inch_taps",
    "Inch taps",
    # On a metric thread, L1 would be a length.
    Grammar(_EXAMPLE, _head, _item, mark=rf"^(?!\d?M).*[-, ]{_LIMIT}(?![\w.])"),
    limits,
    usual_classes,
    plan,
    first_size="1/4",
    external_word="tap",
)
