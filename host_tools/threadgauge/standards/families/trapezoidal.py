"""Metric trapezoidal threads Tr: the sizes of ISO 2902 and 2904, with the tolerances of ISO 2903.

The class names the pitch diameter alone, and unlike on an M thread its deviation moves no other.
"""

from bisect import bisect_left
from decimal import Decimal
from fractions import Fraction

from threadgauge.errors import Refusal
from threadgauge.standards.families.common.iso965 import nearest_r40
from threadgauge.standards.families.common.iso2903_tables import BY_DIAMETER, BY_PITCH
from threadgauge.standards.families.metric import class_parts
from threadgauge.standards.family import POWER_SCREW_OFFERS, Family, Grammar, Plan
from threadgauge.standards.form import Form
from threadgauge.standards.model import (
    Band,
    Figure,
    Limits,
    Origin,
    Thread,
    Working,
    decimal,
    plain,
    rounded,
    weakest,
)
from threadgauge.standards.scanner import NUMBER, Scanner, number
from threadgauge.standards.suggestion import Mendable

_EXAMPLE = "Tr20x4-7e"
_SOURCE = "ISO 2903"
_FORM = Form(Decimal(30), always_lead=True)
_DIAMETER_STEPS = (Decimal("5.6"), *sorted({top for top, _ in BY_DIAMETER}))
_CLASSES = ("7e", "7H", "8e", "8c", "8H", "9c", "9H")  # those that the standard recommends
_GRADES = {"Td2": {7: 1.25, 8: 1.6, 9: 2}, "TD2": {7: 1.7, 8: 2.12, 9: 2.65}}  # times the base value
_BY_STARTS = {2: 1.12, 3: 1.25, 4: 1.4}  # the pitch diameter's tolerance grows by this, and beyond by 1.6
# Each line gives sizes and the pitches that they share, the preferred one first. A star marks first choice.
_PLAN = """
8*: 1.5
9 10*: 2 1.5
11: 2 3
12* 14: 3 2
16* 18 20*: 4 2 3
22 24* 26 28*: 5 3 8
30 32* 34 36*: 6 3 10
38 40* 42: 7 3 10
44*: 7 3 12
46 48* 50 52*: 8 3 12
55 60*: 9 3 14
65 70* 75 80*: 10 4 16
85 90* 95: 12 4 18
100*: 12 4 20
"""
_ROWS = [
    (size, line.partition(":")[2]) for line in _PLAN.splitlines() for size in line.partition(":")[0].split()
]
_PITCHES = {Decimal(size.rstrip("*")): list(map(Decimal, pitches.split())) for size, pitches in _ROWS}
_FIRST_CHOICE = {Decimal(size[:-1]) for size, _ in _ROWS if size.endswith("*")}
_COARSEST_SHARE = Decimal("0.3")  # of the diameter; outside the plan, a larger figure is likely a lead


def usual_classes(thread: Thread) -> tuple[str, ...]:
    return "7e", "7H"


def _head(scan: Scanner) -> Thread:
    match = scan.take(
        rf"Tr\.? ?(?P<size>{NUMBER})"
        rf"(?: ?x ?(?>(?P<lead>{NUMBER}))(?: ?\(? ?P ?(?P<pitch>{NUMBER})(?: ?\))?)?)?"
    )
    size = number(match["size"]) if match else Decimal(0)
    if not match or not _DIAMETER_STEPS[0] < size <= _DIAMETER_STEPS[-1] or size != round(size, 3):
        raise Refusal(f"ISO 2903 covers diameters over 5.6 up to 355 mm: check the size, as in {_EXAMPLE}")
    name, listed = f"Tr{plain(size)}", _PITCHES.get(size, [])
    if not match["lead"]:
        options = [f"{name}x{pitch}" for pitch in listed[:1]]
        raise Mendable(
            "the pitch is missing", "give it, as in {}", options, f"write as in {_EXAMPLE}", scan.rest
        )
    lead, pitch = number(match["lead"]), number(match["pitch"] or match["lead"])
    if pitch not in listed and (pitch not in BY_PITCH or pitch > _COARSEST_SHARE * size):
        options = [f"{name}x{plain(lead)}(P{usual})" for usual in listed[:1] if not match["pitch"]]
        cause = f"{plain(pitch)} is not a pitch for {name}"
        advice = "if it is the lead, give the pitch too, as in {}"
        raise Mendable(cause, advice, options, "write as in Tr20x4 or Tr20x8(P4)", scan.rest)
    starts, remainder = divmod(lead, pitch)
    if remainder or not starts:
        raise Refusal("the lead is not a whole number of pitches: write it as in Tr20x8(P4)")
    thread = Thread("metric", size, Fraction(pitch), starts=int(starts), family="trapezoidal")
    if pitch not in listed and size <= max(_PITCHES):
        thread.notes.append(f"{name}x{plain(pitch)} is not in the ISO 2902 plan.")
    return thread


def _tolerance_class(written: str) -> str:
    """A screw's letters are not a nut's, so their case need not be trusted."""
    name = written if written.endswith("H") else written.lower()
    grade, position = tuple(name)
    if grade not in "789" or position not in "ceH":
        raise Refusal(f"ISO 2903 has no class {written}: a screw has 7, 8 or 9 with e or c, and a nut with H")
    return name


def _item(scan: Scanner, thread: Thread) -> bool:
    if not thread.classes and (match := scan.take_item(r"(\d[a-h])(?: ?/ ?(\d[a-h]))?")):
        thread.classes = tuple(sorted(map(_tolerance_class, filter(None, match.groups())), key=str.isupper))
        sides = {name.isupper() for name in thread.classes}
        if len(sides) < len(thread.classes):
            raise Refusal("a fit has a nut's class and a screw's: write as in 7H/7e")
        return True
    return bool(scan.take_item(r"DIN ?103|ISO ?290[1-4]"))


def _mm(micrometres: Decimal) -> Decimal:
    return rounded(micrometres.scaleb(-3), 3)


def _diameter_step(thread: Thread) -> tuple[Decimal, Decimal]:
    index = bisect_left(_DIAMETER_STEPS, thread.nominal)
    return _DIAMETER_STEPS[index - 1], _DIAMETER_STEPS[index]


def _pitch_tolerance(symbol: str, grade: int, thread: Thread, work: Working) -> tuple[Decimal, Origin]:
    """Td2 or TD2 of a single start."""
    (low, high), p = _diameter_step(thread), decimal(thread.pitch)
    name = f"{symbol}, grade {grade}, diameters over {low} up to {high}"
    if row := BY_DIAMETER.get((high, p)):
        # Grade 9 has a single source.
        return work(
            f"{_SOURCE} table", name, _mm(row[f"{symbol}:{grade}"])
        ), "provisional" if grade == 9 else "tabulated"
    base, factor = nearest_r40(90 * float(p) ** 0.4 * float(low * high) ** 0.05), _GRADES[symbol][grade]
    formula = f"{name}: {factor} x 90 P^0.4 sqrt({low} x {high})^0.1 um, each to R40"
    return work(_SOURCE, formula, _mm(nearest_r40(factor * float(base)))), "computed"


def _for_starts(width: Decimal, origin: Origin, starts: int, work: Working) -> tuple[Decimal, Origin]:
    """No published limit confirms the widening for several starts."""
    if starts == 1:
        return width, origin
    factor = _BY_STARTS.get(starts, 1.6)
    width = _mm(nearest_r40(factor * float(width.scaleb(3))))
    return work(_SOURCE, f"that tolerance x {factor} for {starts} starts, to R40", width), "provisional"


def _root_tolerance(
    thread: Thread, name: str, width: Decimal, shift: Decimal, work: Working
) -> tuple[Decimal, Origin]:
    _, high = _diameter_step(thread)
    row = BY_DIAMETER.get((high, decimal(thread.pitch)))
    if row and f"Td3:{name}" in row:
        return work(f"{_SOURCE} table", f"Td3, class {name}", _mm(row[f"Td3:{name}"])), "tabulated"
    depth = work(_SOURCE, "Td3 = 1.25 Td2 + |es|", rounded(Decimal("1.25") * width - shift, 3))
    return depth, "provisional" if row else "computed"


def limits(thread: Thread, tolerance_class: str, edition: str | None = None) -> Limits:
    work, (grade, position, _) = Working(), class_parts(tolerance_class)
    d = work("designation", "d, nominal diameter", rounded(thread.nominal, 3))
    p = work("designation", "P, pitch", decimal(thread.pitch))
    clearance = Decimal("0.15" if p < 2 else "0.25" if p <= 5 else "0.5" if p <= 12 else "1")
    work("ISO 2901", "ac, clearance at the crests", clearance)
    d2, row = work("ISO 2904", "d2 = d - 0.5 P", d - p / 2), BY_PITCH[p]
    external = position != "H"
    single, single_origin = _pitch_tolerance("Td2" if external else "TD2", grade, thread, work)
    width, origin = _for_starts(single, single_origin, thread.starts, work)
    if external:
        crest = work(f"{_SOURCE} table", "Td, grade 4", _mm(row["Td"]))
        major = Band(work(_SOURCE, "major min = d - Td", d - crest), d, "tabulated")
        shift = work(f"{_SOURCE} table", f"es, position {position}", -_mm(row[position]))
        top = work(_SOURCE, "pitch max = d2 + es", d2 + shift)
        pitch = Band(work(_SOURCE, "pitch min = pitch max - Td2", top - width), top, origin)
        depth, root_origin = _root_tolerance(thread, tolerance_class, single, shift, work)
        top = work("ISO 2904", "minor max = d3 = d - P - 2 ac", d - p - 2 * clearance)
        minor = Band(
            work(_SOURCE, "minor min = d3 - Td3", top - depth), top, weakest(root_origin, single_origin)
        )
    else:
        major = Band(work("ISO 2904", "major min = D4 = d + 2 ac", d + 2 * clearance), None, "tabulated")
        pitch = Band(d2, work(_SOURCE, "pitch max = d2 + TD2", d2 + width), origin)
        crest = work(f"{_SOURCE} table", "TD1, grade 4", _mm(row["TD1"]))
        low = work("ISO 2904", "minor min = D1 = d - P", d - p)
        minor = Band(low, work(_SOURCE, "minor max = D1 + TD1", low + crest), "tabulated")
    lead = f"x{plain(p * thread.starts)}" + (f"(P{plain(p)})" if thread.starts > 1 else "")
    return Limits(
        name_parts=(f"Tr{plain(d)}", lead + ("LH" if thread.left_hand else ""), f"-{tolerance_class}"),
        unit="mm",
        external=external,
        major=major,
        pitch=pitch,
        minor=minor,
        nominal=thread.nominal,
        thread_pitch=thread.pitch,
        starts=thread.starts,
        standard=_SOURCE,
        preferred=thread.nominal in _FIRST_CHOICE,
        figures=(Figure("basic_pitch_diameter", "Basic pitch diameter", d2, "mm"),),
        working=tuple(work),
        form=_FORM,
    )


def plan() -> Plan:
    for size, pitches in _PITCHES.items():
        for pitch in pitches:
            yield Thread("metric", size, Fraction(pitch), family="trapezoidal"), _CLASSES


FAMILY = Family(
    "trapezoidal",
    "Trapezoidal Tr",
    Grammar(_EXAMPLE, _head, _item, mark=r"^Tr\.? ?\d"),
    limits,
    usual_classes,
    plan,
    first_size="Tr20",
    external_offers=POWER_SCREW_OFFERS,
    rarity=3,
    multi_start=True,
)
