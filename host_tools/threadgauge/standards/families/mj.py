"""MJ aerospace threads: ISO 5855.

The pitch diameter and a bolt's crest have the limits of the M thread of the same class. Only the
bolt's large root radius, and the nut's bore that clears it, tell the two apart.
"""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from threadgauge.errors import Refusal
from threadgauge.standards.families import metric
from threadgauge.standards.families.common import iso261, iso965
from threadgauge.standards.families.common.iso965_tables import BY_PITCH, DIAMETER_STEPS
from threadgauge.standards.family import Family, Grammar, Plan
from threadgauge.standards.model import (
    Band,
    Figure,
    Limits,
    Thread,
    Working,
    decimal,
    plain,
    rounded,
    weakest,
)
from threadgauge.standards.scanner import NUMBER, Scanner, number
from threadgauge.standards.suggestion import Mendable

_EXAMPLE = "MJ6x1-4h6h"
_SOURCE = "ISO 5855"
_BOLTS = ("4h6h", "4g6g")
# The bolts and nuts of part 2, each size's first, and then the fittings and general sizes of parts 3 and 1.
_PLAN = """
1.6: 0.35, 2: 0.4, 2.5: 0.45, 3: 0.5, 3.5: 0.6, 4: 0.7, 5: 0.8, 6: 1, 7: 1, 8: 1 1.25, 10: 1.25,
12: 1.25 1.75, 14: 1.5, 16: 1.5 2, 18: 1.5, 20: 1.5, 22: 1.5, 24: 2, 27: 2 1.5, 30: 2, 33: 2 1.5,
36: 2, 39: 2 1.5, 48: 2, 50: 2
"""
_PITCHES = {
    Decimal(size): [Decimal(pitch) for pitch in pitches.split()]
    for size, pitches in (entry.split(":") for entry in _PLAN.split(","))
}
# Root limits that are printed 1 um from the rules: a bolt's minor minimum, or a nut's major maximum.
_PRINTED = """
MJ3x0.5-4h6h 2.345, MJ4x0.7-4h6h 3.094, MJ24x2-4h6h 21.464, MJ27x2-4h6h 24.464, MJ30x2-4h6h 27.464,
MJ33x2-4h6h 30.464, MJ36x2-4h6h 33.464, MJ39x2-4h6h 36.464, MJ3.5x0.6-4H6H 3.658
"""
_PRINTED_ROOTS = {name: Decimal(limit) for name, limit in map(str.split, _PRINTED.split(","))}


def _name(thread: Thread) -> str:
    return f"MJ{plain(thread.nominal)}x{plain(decimal(thread.pitch))}"


def usual_classes(thread: Thread) -> tuple[str, ...]:
    return "4h6h", "4H6H" if thread.nominal <= 5 else "4H5H"


def _head(scan: Scanner) -> Thread:
    match = scan.take(rf"MJ ?(?P<size>{NUMBER})(?: ?x ?(?>(?P<pitch>{NUMBER})))?")
    size = number(match["size"]) if match else Decimal(0)
    if not match or not min(_PITCHES) <= size <= DIAMETER_STEPS[-1] or size != round(size, 3):
        raise Refusal(
            f"MJ threads run from MJ1.6 to MJ{DIAMETER_STEPS[-1]}: check the size, as in {_EXAMPLE}"
        )
    written = match["pitch"]
    pitch = number(written or "0")
    if pitch not in BY_PITCH or pitch > size / 4:
        options = [f"MJ{plain(size)}x{listed}" for listed in _PITCHES.get(size, [])]
        cause = (
            f"{written} is no pitch for this MJ thread" if written else "an MJ thread always states its pitch"
        )
        raise Mendable(cause, "write {}", options, f"write as in {_EXAMPLE}", scan.rest)
    return Thread("metric", size, Fraction(pitch), family="mj")


def _item(scan: Scanner, thread: Thread) -> bool:
    pattern = r"\d[a-h](?:\d[a-h])?"
    if not thread.classes and (match := scan.take_item(rf"({pattern})(?: ?/ ?({pattern}))?")):
        thread.classes = tuple(sorted(filter(None, match.groups()), key=str.isupper))
        first, second = match.groups()
        _, nut = usual_classes(thread)
        known = (*_BOLTS, nut)
        if not set(thread.classes) <= set(known) or (second and first.isupper() == second.isupper()):
            cause = f"ISO 5855 has no class {match[0].strip(' -,;')} for this size"
            raise Mendable(
                cause, "write {}", [f"{_name(thread)}-{name}" for name in known], "check the class"
            )
        return True
    return bool(scan.take_item(r"ISO ?5855(?:-[1-3])?(?!-)"))


def _root(key: str, formula: str, value: Decimal, work: Working) -> Decimal:
    if key in _PRINTED_ROOTS:
        return work(f"{_SOURCE} table", f"{formula.partition(' =')[0]}, as printed", _PRINTED_ROOTS[key])
    return work(_SOURCE, formula, rounded(value, 3))


def limits(thread: Thread, tolerance_class: str, edition: str | None = None) -> Limits:
    base = metric.limits(thread, tolerance_class)
    # The steps for the M thread's own minor diameter and stress area do not apply.
    work = Working(
        line for line in base.working if not line.formula.startswith(("minor", "d1", "d3", "stress"))
    )
    p, key = decimal(thread.pitch), f"{_name(thread)}-{tolerance_class}"
    (thinnest, thickest), origin = base.pitch.ends(), weakest(base.origin, "computed")
    figures = [figure for figure in base.figures if figure.key == "basic_pitch_diameter"]
    if base.external:
        major = base.major
        _, major_max = major.ends()
        top = rounded(major_max - Decimal("1.1547") * p, 3)
        low = _root(key, "minor min = pitch min - 0.5658 P", thinnest - Decimal("0.5658") * p, work)
        minor = Band(low, work(_SOURCE, "minor max = major max - 1.1547 P", top), origin)
        for end, factor in (("min", "0.15011"), ("max", "0.18042")):
            radius = work(_SOURCE, f"root radius {end} = {factor} P", rounded(Decimal(factor) * p, 3))
            figures.append(Figure(f"root_radius_{end}", f"Root radius, {end}", radius, "mm"))
    else:
        top = _root(key, "major max = pitch max + 0.79386 P", thickest + Decimal("0.79386") * p, work)
        major = Band(base.major.min, top, origin)
        low = work(_SOURCE, "minor min = D - 0.97428 P", rounded(thread.nominal - Decimal("0.97428") * p, 3))
        grade = metric.class_parts(tolerance_class).crest_grade
        width, _ = iso965.tolerance("TD1", grade, thread.nominal, p, Working())
        minor = Band(low, work(_SOURCE, "minor max = minor min + TD1", low + width), origin)
    return replace(
        base,
        name_parts=(f"MJ{plain(thread.nominal)}", base.pitch_name, base.class_name),
        major=major,
        minor=minor,
        standard=_SOURCE,
        preferred=thread.nominal in iso261.PREFERRED,
        figures=tuple(figures),
        working=tuple(work),
    )


def plan() -> Plan:
    for size, pitches in _PITCHES.items():
        for pitch in pitches:
            yield Thread("metric", size, Fraction(pitch), family="mj"), _BOLTS


FAMILY = Family(
    "mj",
    "MJ aerospace",
    Grammar(_EXAMPLE, _head, _item, mark=r"^MJ"),
    limits,
    usual_classes,
    plan,
    first_size="MJ10",
    rarity=5,
)
