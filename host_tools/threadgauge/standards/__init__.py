"""The calculation core: from a thread's designation to its limits. It does no I/O.

>>> limits("M10x1.5-6g").pitch
Band(min=Decimal('8.862'), max=Decimal('8.994'), origin='tabulated')

Measuring over wires is in `threadgauge.standards.wires`.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from threadgauge.errors import Refusal
from threadgauge.lengths import parse_length
from threadgauge.standards import drawing
from threadgauge.standards.coating import before_coating
from threadgauge.standards.designations import callout, parser
from threadgauge.standards.designations.side import SideClues, side_clues
from threadgauge.standards.families import metric
from threadgauge.standards.family import Family
from threadgauge.standards.model import Band, Limits, Thread, plain, rounded
from threadgauge.standards.own import own_limits
from threadgauge.standards.plugs_and_rings import gauge_limits
from threadgauge.standards.registry import FAMILIES
from threadgauge.standards.suggestion import Mendable

__all__ = [
    "EDITIONS",
    "FAMILIES",
    "SERIES",
    "Band",
    "Limits",
    "SideClues",
    "before_coating",
    "catalogue",
    "limits",
    "own_limits",
    "side_clues",
    "sides",
]


# The tables that `build` packs.
SERIES = tuple(FAMILIES)
# Each year belongs to one standard, and leaves the others at their defaults.
EDITIONS = ("1989", "2003", "1996", "1999")


def _check_edition(edition: str | None) -> None:
    if edition is not None and edition not in EDITIONS:
        raise Refusal(
            f"there is no edition {edition!r}: Unified has 1989 and 2003, and UNJ has 1996 and 1999"
        )


def _family(thread: Thread) -> Family:
    return FAMILIES[thread.family or thread.system]


def _engage(thread: Thread, engagement: str) -> None:
    """Applies a length of engagement that was given apart from the designation."""
    group, kind = engagement.strip().upper(), _family(thread).engagement
    if kind == "group":
        if group not in ("S", "N", "L"):
            group = metric.engagement_group(thread, parse_length(engagement, "mm"))
        agrees, thread.group = thread.group in ("", group), group
    elif kind is None:
        raise Refusal(f"a length of engagement is not covered for {_family(thread).title}: leave it out")
    elif group in ("S", "N", "L"):
        raise Refusal(
            "a length of engagement is S, N, L or a length for a metric thread, and a length for an inch one"
        )
    else:
        length = rounded(parse_length(engagement, "in"), 4)
        agrees, thread.engagement = thread.engagement in (None, length), length
    if not agrees:
        raise Refusal("the designation gives another length of engagement: keep one of the two")


def _calculate(thread: Thread, tolerance_class: str, edition: str | None) -> Limits:
    if thread.engagement is not None and not thread.pitch <= thread.engagement <= 100 * thread.pitch:
        raise Refusal(f"{plain(thread.engagement)} in is no length of engagement: give from 1 to 100 pitches")
    family = _family(thread)
    if thread.starts > 1 and not family.multi_start:
        raise Refusal(f"the {family.title} series has only single starts: put this thread in a series file")
    result = family.limits(thread, tolerance_class, edition)
    if thread.modified or thread.stated:
        result = drawing.as_stated(result, thread)
    if thread.uncoated:
        result = drawing.as_uncoated(result)
    ends = [end for band in (result.minor, result.pitch, result.major) for end in (band.min, band.max)]
    if any(low >= high for low, high in pairwise(end for end in ends if end is not None)):
        raise Refusal(
            f"the tolerances of {result.designation} leave no thread: choose a coarser pitch or a finer class"
        )
    return replace(result, family=family.name, notes=(*thread.notes, *result.notes))


def _mating_nut(thread: Thread, bolt: Limits) -> list[str]:
    """The nut of the same grade where the class has one, and otherwise the family's usual nut, if any."""
    if thread.family or not thread.classes:
        usual = (_calculate(thread, name, None) for name in _family(thread).usual_classes(thread))
        return [nut.designation for nut in usual if not nut.external]
    size, pitch, _ = bolt.name_parts
    nut = thread.classes[0][0] + ("H" if bolt.unit == "mm" else "B")
    return [f"{size}{pitch}-{nut}" + ("-LH" if thread.left_hand else "")]


def _on_the_named_side(thread: Thread, results: list[Limits], one_side: bool) -> list[Limits]:
    """Keeps the sides that the callout's own words allow."""
    words = thread.words
    results = [result for result in results if thread.external in (None, result.external)]
    if not results:
        raise Refusal("the class belongs to the other side: correct the class or the side")
    holes = [result for result in results if not result.external]
    # A tap is itself sold for through holes or blind ones.
    if words.hole and not holes and thread.system != "taps":
        raise Mendable(
            f"{words.hole[0]!r} makes it a hole, and {results[0].designation} is external",
            "if it is a hole, write {}",
            _mating_nut(thread, results[0]),
            "correct one of them",
        )
    for hole in holes:
        callout.check_drills(words, hole)
    return holes if words.hole and holes and one_side else results


def _sides(text: str, edition: str | None, engagement: str | None, one_side: bool) -> list[Limits]:
    thread = parser.parse(text)
    if engagement is not None:
        _engage(thread, engagement)
    classes = thread.classes or _family(thread).usual_classes(thread)
    if not thread.classes:
        thread.notes.insert(0, "No class was given: this is the usual one. Check the drawing.")
    results = [_calculate(thread, name, edition) for name in classes]
    if thread.gauge:
        results = [gauge_limits.for_thread(thread.gauge, thread, dict(zip(classes, results, strict=True)))]
    else:
        results = _on_the_named_side(thread, results, one_side)
    if one_side and (len(results) > 1 or not thread.classes):
        cause = "it stands for both sides" if thread.classes else "the class is missing"
        options = (f"{r.designation} ({'external' if r.external else 'internal'})" for r in results)
        raise Refusal(f"{cause}: write {' or '.join(options)}")
    return results


def _read(text: str, edition: str | None, engagement: str | None, one_side: bool) -> list[Limits]:
    def accepts(option: str) -> bool:
        try:
            return bool(_sides(option, edition, engagement, one_side=False))
        except Refusal:
            return False

    _check_edition(edition)
    try:
        return _sides(text, edition, engagement, one_side)
    except Refusal as refusal:
        message = refusal.worded(accepts) if isinstance(refusal, Mendable) else refusal
        raise Refusal(f"{text[:60]!r}: {message}") from None


def limits(text: str, *, edition: str | None = None, engagement: str | None = None) -> Limits:
    """The limits of the one side that the designation's class names."""
    return _read(text, edition, engagement, one_side=True)[0]


def sides(text: str, *, edition: str | None = None, engagement: str | None = None) -> list[Limits]:
    """Like `limits`, but a fit gives both sides, external first, and no class gives the usual ones."""
    return _read(text, edition, engagement, one_side=False)


def catalogue(series: str, *, edition: str | None = None) -> Iterator[Limits]:
    """Every standard thread of a series in its usual classes, in the order of the gauge's menus."""
    _check_edition(edition)
    if series not in FAMILIES:
        raise Refusal(f"there is no series {series!r}: choose from {', '.join(FAMILIES)}")
    family = FAMILIES[series]
    for thread, others in family.plan():
        for name in dict.fromkeys((*family.usual_classes(thread), *others)):
            with suppress(Refusal):  # a class that the standard does not define at this pitch
                yield _calculate(thread, name, edition)
