"""The limits of a shop's own thread gauges, from those of the thread that each is for.

A plug is an external thread, so it is measured over wires like any bolt. Its limits are never its
workpiece's: a worn GO plug may lie below the nut's minimum, and a new NO-GO plug above its maximum.
"""

from dataclasses import replace
from decimal import ROUND_FLOOR, Decimal

from threadgauge.errors import Refusal
from threadgauge.standards.model import (
    PLACES,
    Band,
    Figure,
    Gauge,
    Limits,
    Thread,
    Working,
    decimal,
    plain,
    rounded,
)
from threadgauge.standards.plugs_and_rings import asme_b1_2, iso1502

MIN_STEPS = 10  # of a tool across a tolerance, as on the gauge's own screen
_COVERED = ("metric", "unified", "unj")


def coarsest_step(band: Band) -> Decimal | None:
    """The coarsest resolution that can judge the band."""
    return None if band.min is None or band.max is None else (band.max - band.min) / MIN_STEPS


def _metric(gauge: Gauge, thread: Limits, grade: str, work: Working) -> Limits:
    if gauge.grade:
        raise Refusal(
            f"class {gauge.grade} makes it an ASME B1.16M gauge, whose limits are not ISO 1502's and are not"
            " covered: put those from its certificate in a series file"
        )
    sizes = iso1502.pitch_diameter(gauge.name, thread.pitch, work)
    notes = ["These limits are ISO 1502's. An American metric gauge (ASME B1.16M) has others."]
    if grade != "6":
        sizes = sizes._replace(new=replace(sizes.new, origin="provisional"))
        notes.append("Sources differ on the table's row for a grade other than 6: check the certificate.")
    band, (low, high) = sizes.new, sizes.new.ends()
    figures = [Figure("new_min", "New, at least", low, "mm"), Figure("new_max", "New, at most", high, "mm")]
    if sizes.worn is not None:
        figures.append(Figure("worn", "Worn out beyond", sizes.worn, "mm"))
        if not gauge.new:
            band = Band(min(low, sizes.worn), max(high, sizes.worn), band.origin)
            notes.append("The limits allow for wear. For those of a new gauge, add NEW.")
    crest = Band(None, None, "computed")
    if not gauge.for_bolts and thread.major.min is not None:
        pitch_min, _ = thread.pitch.ends()
        nut = thread.major.min, pitch_min
        crest = iso1502.plug_crest(gauge.name, sizes, nut, decimal(thread.thread_pitch), work)
    return replace(
        thread,
        name_parts=_named(thread, gauge.name + (" NEW" if gauge.new and sizes.worn else "")),
        major=crest.inward(PLACES["mm"] + 1),
        pitch=band.inward(PLACES["mm"] + 1),
        standard=iso1502.STANDARD,
        figures=tuple(each._replace(value=rounded(Decimal(each.value), 4)) for each in figures),
        notes=(*thread.notes, *notes),
        form=replace(thread.form, always_lead=True),  # as European certificates are
    )


def _inch(gauge: Gauge, thread: Limits, work: Working) -> Limits:
    if "CHECK" in gauge.name:
        raise Refusal("an inch ring is set to a plug and has no check plugs: write GO SETTING PLUG")
    grades = ("W", "X") if "SETTING" in gauge.name else ("X",)
    grade = gauge.grade or grades[0]
    if grade not in grades:
        raise Refusal(f"this gauge is covered only in class {' or '.join(grades)}: check its marking")
    # The standard's name has the edition of the thread's own, since the gauge's limits follow from it.
    return replace(
        thread,
        name_parts=_named(thread, gauge.name + ("" if grade == grades[0] else f" CLASS {grade}")),
        major=Band(None, None, "computed"),
        pitch=asme_b1_2.pitch_diameter(gauge.name, grade, thread, work).inward(PLACES["in"] + 1),
        standard=f"{asme_b1_2.STANDARD} class {grade}, {thread.standard.removeprefix('ASME ')}",
        figures=(),
        notes=(*thread.notes, "No wear is allowed for: the gauge is worn out when it leaves these limits."),
    )


def _named(thread: Limits, words: str) -> tuple[str, str, str]:
    size, pitch, tail = thread.name_parts
    return size, pitch, f"{tail} {words}"


def for_side(gauge: Gauge, thread: Limits, tolerance_class: str) -> Limits:
    work = Working(thread.working)
    if thread.unit == "mm":
        result = _metric(gauge, thread, tolerance_class[0], work)
    else:
        result = _inch(gauge, thread, work)
    low, high = result.pitch.ends()
    step = rounded((high - low) / MIN_STEPS, PLACES[thread.unit] + 2, ROUND_FLOOR)
    too_coarse = f"A tool with steps above {plain(step)} {thread.unit} is too coarse for this gauge."
    return replace(
        result,
        external=gauge.external,
        minor=Band(None, None, "computed"),
        role=gauge.name.lower().replace("go", "GO").replace("no-", "NO-"),
        notes=(*result.notes, too_coarse),
        working=tuple(work),
        gauged=(gauge, thread, tolerance_class),
    )


def for_thread(gauge: Gauge, thread: Thread, sides: dict[str, Limits]) -> Limits:
    """The gauge for whichever of the thread's sides it serves. `sides` has them by their classes."""
    if any(side.taper for side in sides.values()):
        raise Refusal(
            "a taper gauge has no GO end: name the thread alone, and measure the gauge's stand-off on it"
        )
    if (thread.family or thread.system) not in _COVERED or thread.starts > 1:
        raise Refusal(
            "gauges are covered only for M, UN and UNJ threads of one start:"
            " put the limits from its certificate in a series file"
        )
    if thread.uncoated or thread.modified or thread.stated:
        raise Refusal(
            "a gauge for a drawing's own limits is not covered: put its certificate's in a series file"
        )
    if thread.words.hole or thread.external not in (None, gauge.external):
        word = thread.words.hole[0] if thread.words.hole else thread.words.side
        raise Refusal(f"{word!r} does not describe a {gauge.name}: leave it off")
    for tolerance_class, side in sides.items():
        if side.external == gauge.for_bolts:
            return for_side(gauge, side, tolerance_class)
    side, wanted = next(iter(sides.values())), "bolt" if gauge.for_bolts else "nut"
    raise Refusal(
        f"a {gauge.name} is marked with a {wanted}'s class, and {side.designation} is"
        f" {'external' if side.external else 'internal'}: correct the class or the kind of gauge"
    )
