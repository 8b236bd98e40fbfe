"""ISO metric threads: the basic sizes of ISO 724 with the tolerances of ISO 965-1."""

import math
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from threadgauge.errors import Refusal
from threadgauge.standards.families.common import iso261, iso965, metric_grammar
from threadgauge.standards.family import Family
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

# ISO 965-1 clause 12, nut then bolt, for fine, medium and coarse quality.
_RECOMMENDED = {
    "S": {"fine": ("4H", "3h4h"), "medium": ("5H", "5g6g")},
    "N": {"fine": ("5H", "4h"), "medium": ("6H", "6g"), "coarse": ("7H", "8g")},
    "L": {"fine": ("6H", "5h4h"), "medium": ("7H", "7g6g"), "coarse": ("8H", "9g8g")},
}
_CATALOGUE_CLASSES = ("6g", "6H", "4g6g", "4h", "6h", "6e", "6f", "8g", "4H", "5H", "7H", "6G")
# ISO 2857 clause 3.3.2.
NUTS_BY_TAP = {"ISO1": ("4H", "5H"), "ISO2": ("6H", "4G", "5G"), "ISO3": ("7H", "8H", "6G")}


def name_parts(thread: Thread, tolerance_class: str) -> tuple[str, str, str]:
    pitch = decimal(thread.pitch)
    lead = f"Ph{plain(pitch * thread.starts)}P" if thread.starts > 1 else ""
    group = f"-{thread.group}" if thread.group in ("S", "L") else ""
    hand = "-LH" if thread.left_hand else ""
    return f"M{plain(thread.nominal)}", f"x{lead}{plain(pitch)}", f"-{tolerance_class}{group}{hand}"


class ClassParts(NamedTuple):
    pitch_grade: int
    position: str
    crest_grade: int


def class_parts(tolerance_class: str) -> ClassParts:
    """In 5g6g the first half is the pitch diameter's and the second the crest's. 6g stands for 6g6g."""
    (pitch_grade, position), (crest_grade, _) = tuple(tolerance_class[:2]), tuple(tolerance_class[-2:])
    return ClassParts(int(pitch_grade), position, int(crest_grade))


def basic_sizes(thread: Thread, work: Working) -> tuple[Decimal, Decimal, Decimal]:
    """The nominal diameter, the pitch and the basic pitch diameter."""
    nominal = work("designation", "d, nominal diameter", rounded(thread.nominal, 3))
    pitch = work("designation", "P, pitch", decimal(thread.pitch))
    return (
        nominal,
        pitch,
        work("ISO 724", "d2 = d - 0.649519 P", rounded(nominal - Decimal("0.649519") * pitch, 3)),
    )


def engagement_group(thread: Thread, length: Decimal) -> str:
    return iso965.engagement_group(thread.nominal, decimal(thread.pitch), length)


def _defined(thread: Thread, tolerance_class: str) -> bool:
    try:
        limits(thread, tolerance_class)
    except Refusal:
        return False
    return True


def usual_classes(thread: Thread) -> tuple[str, ...]:
    """Medium quality (ISO 965-1 clause 12), or the next finer class where the pitch has none."""
    nut, bolt = _RECOMMENDED[thread.group or "N"]["medium"]
    if thread.nominal <= Decimal("1.4"):  # clause 5.2
        nut, bolt = "5H", "6h"
    choices = ((bolt, "6g"), (nut, "6H", "5H", "4H"))
    return tuple(next(name for name in side if _defined(thread, name)) for side in choices)


def _engagement_figures(thread: Thread, external: bool) -> list[Figure]:
    shortest, longest, origin = iso965.normal_engagement(thread.nominal, decimal(thread.pitch))
    group = thread.group or "N"
    span = {"S": f"up to {shortest}", "N": f"over {shortest} up to {longest}", "L": f"over {longest}"}[group]
    classes = ", ".join(f"{pair[external]} {quality}" for quality, pair in _RECOMMENDED[group].items())
    return [
        Figure("engagement", "Length of engagement", f"{group}, {span} mm ({origin})"),
        Figure("recommended_classes", "Recommended for it", classes),
    ]


def limits(thread: Thread, tolerance_class: str, edition: str | None = None) -> Limits:
    work = Working()
    d, p, d2 = basic_sizes(thread, work)
    d1 = work("ISO 724", "d1 = d - 1.082532 P", rounded(d - Decimal("1.082532") * p, 3))
    pitch_grade, position, crest_grade = class_parts(tolerance_class)
    external = position.islower()
    shift, shift_origin = iso965.deviation(position, p, work)
    width, width_origin = iso965.tolerance("Td2" if external else "TD2", pitch_grade, d, p, work)
    crest, crest_origin = iso965.tolerance("Td" if external else "TD1", crest_grade, d, p, work)
    width_origin, crest_origin = weakest(shift_origin, width_origin), weakest(shift_origin, crest_origin)
    source = "ISO 965-1 6"
    figures = [
        Figure("basic_pitch_diameter", "Basic pitch diameter", d2, "mm"),
        Figure("basic_minor_diameter", "Basic minor diameter", d1, "mm"),
    ]
    if external:
        top = work(source, "major max = d + es", d + shift)
        major = Band(work(source, "major min = major max - Td", top - crest), top, crest_origin)
        top = work(source, "pitch max = d2 + es", d2 + shift)
        pitch = Band(work(source, "pitch min = pitch max - Td2", top - width), top, width_origin)
        minor = Band(None, work("ISO 965-1 11", "minor max = d1 + es", d1 + shift), shift_origin)
        d3 = work("ISO 898-1", "d3 = d - 1.226869 P", rounded(d - Decimal("1.226869") * p, 3))
        area = rounded(Decimal(math.pi) / 16 * (2 * d - Decimal("1.876388") * p) ** 2, 3)
        work("ISO 898-1", "stress area = pi/4 ((d2 + d3) / 2)^2, from unrounded d2 and d3", area)
        figures += [
            Figure("d3", "Root diameter d3", d3, "mm"),
            Figure("stress_area", "Stress area", area, "mm²"),
        ]
    else:
        major = Band(work(source, "major min = d + EI", d + shift), None, shift_origin)
        low = work(source, "pitch min = d2 + EI", d2 + shift)
        pitch = Band(low, work(source, "pitch max = pitch min + TD2", low + width), width_origin)
        low = work(source, "minor min = d1 + EI", d1 + shift)
        minor = Band(low, work(source, "minor max = minor min + TD1", low + crest), crest_origin)
        taps = (tap for tap, nuts in NUTS_BY_TAP.items() if tolerance_class[:2] in nuts)
        figures += [Figure("tap_class", "Usual tap (ISO 2857)", tap) for tap in taps]
    return Limits(
        name_parts=name_parts(thread, tolerance_class),
        unit="mm",
        external=external,
        major=major,
        pitch=pitch,
        minor=minor,
        nominal=thread.nominal,
        thread_pitch=thread.pitch,
        starts=thread.starts,
        standard="ISO 965-1:1998",
        preferred=thread.nominal in iso261.PREFERRED,
        figures=(*figures, *_engagement_figures(thread, external)),
        working=tuple(work),
    )


def plan() -> Iterator[tuple[Thread, tuple[str, ...]]]:
    """Each thread of the catalogue, with the classes to offer beside its usual ones."""
    for size, pitches in iso261.PITCHES.items():
        for pitch in pitches:
            yield Thread("metric", size, Fraction(pitch)), _CATALOGUE_CLASSES


FAMILY = Family(
    "metric",
    "ISO metric",
    metric_grammar.GRAMMAR,
    limits,
    usual_classes,
    plan,
    first_size="M10",
    rarity=0,
    multi_start=True,
    engagement="group",
)
