"""Ground-thread taps for ISO metric threads: ISO 2857."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from threadgauge.errors import Refusal
from threadgauge.standards.families import metric
from threadgauge.standards.families.common import iso261, iso965, metric_grammar
from threadgauge.standards.family import Family
from threadgauge.standards.model import Band, Figure, Limits, Origin, Thread, Working, decimal, rounded

_LARGEST_MM, _COARSEST_MM = 90, 6  # Tables 1 to 3 end here
_LOWER_DEVIATION = {"ISO1": Decimal("0.1"), "ISO2": Decimal("0.3"), "ISO3": Decimal("0.5")}  # 3.3.1, times t
_FINEST_MM = {"ISO1": Decimal("0.2"), "ISO2": Decimal("0.3"), "ISO3": Decimal("0.5")}  # Table 2
_ANGLE_MINUTES = (("0.4", 40), ("0.8", 30), ("1.5", 25), ("3", 20), ("6", 15))  # Table 3, pitches up to


def usual_classes(thread: Thread) -> tuple[str, ...]:
    return ("ISO2",) if decimal(thread.pitch) >= _FINEST_MM["ISO2"] else ("ISO1",)


def _tolerance_unit(nominal: Decimal, pitch: Decimal, work: Working) -> tuple[Decimal, Origin]:
    """t of clause 3.3. ISO 965-1 has no grade 5 at the finest pitch, where Tables 1 and 2 extend it."""
    if pitch == Decimal("0.2") and nominal <= Decimal("2.8"):
        unit = Decimal("0.050" if nominal <= Decimal("1.4") else "0.053")
        return work("ISO 2857 Tables 1, 2", "t, extrapolated", unit), "tabulated"
    unit, origin = iso965.tolerance("TD2", 5, nominal, pitch, work)
    return work("ISO 2857 3.3", "t = TD2, grade 5", unit), origin


def limits(thread: Thread, tolerance_class: str, edition: str | None = None) -> Limits:
    work = Working()
    d, p, d2 = metric.basic_sizes(thread, work)
    if d > _LARGEST_MM or p > _COARSEST_MM:
        raise Refusal(f"ISO 2857 ends at M{_LARGEST_MM} and a pitch of {_COARSEST_MM}: ask the tap's maker")
    if p < _FINEST_MM[tolerance_class]:
        finest, usual = _FINEST_MM[tolerance_class], usual_classes(thread)[0]
        raise Refusal(f"ISO 2857 has no class {tolerance_class} below a pitch of {finest}: use {usual}")
    t, origin = _tolerance_unit(d, p, work)
    lower = _LOWER_DEVIATION[tolerance_class]
    upper = lower + Decimal("0.2")
    major_min = work("ISO 2857 4.1", "major min = d + 0.4 t", rounded(d + Decimal("0.4") * t, 3))
    pitch_min = work("ISO 2857 3.4", f"pitch min = d2 + {lower} t", rounded(d2 + lower * t, 3))
    pitch_max = work("ISO 2857 3.4", f"pitch max = d2 + {upper} t", rounded(d2 + upper * t, 3))
    pitch_origin = origin
    if (tolerance_class, p) == ("ISO2", Decimal("0.5")) and Decimal("5.6") < d <= Decimal("11.2"):
        # The standard has no row for these sizes. The one catalogue that lists them has the tighter limit.
        pitch_max = work("Yamawa's catalogue", "pitch max = d2 + 0.040", d2 + Decimal("0.040"))
        pitch_origin = "provisional"
    minutes = Decimal(next(minutes for top, minutes in _ANGLE_MINUTES if p <= Decimal(top)))
    work("ISO 2857 Table 3", "angle and half-angle tolerance, minutes of arc", minutes)
    return Limits(
        name_parts=metric.name_parts(thread, tolerance_class),
        unit="mm",
        external=True,
        major=Band(major_min, None, origin),
        pitch=Band(pitch_min, pitch_max, pitch_origin),
        minor=Band(None, None, origin),
        nominal=thread.nominal,
        thread_pitch=thread.pitch,
        starts=thread.starts,
        standard="ISO 2857:1973",
        preferred=thread.nominal in iso261.PREFERRED,
        figures=(
            Figure("basic_pitch_diameter", "Basic pitch diameter", d2, "mm"),
            Figure("angle_tolerance", "Angle and half angle, +/-", minutes, "arcmin"),
            Figure("cumulative_pitch", "Cumulative pitch, +/-", "0.05 % of the length, at least 0.008 mm"),
            Figure(
                "nut_classes", "Usually cuts nuts of class", ", ".join(metric.NUTS_BY_TAP[tolerance_class])
            ),
        ),
        working=tuple(work),
        role="tap",
    )


def plan() -> Iterator[tuple[Thread, tuple[str, ...]]]:
    for thread, _ in metric.plan():
        yield replace(thread, system="taps"), tuple(_LOWER_DEVIATION)


FAMILY = Family(
    "taps",
    "Metric taps",
    metric_grammar.GRAMMAR,
    limits,
    usual_classes,
    plan,
    first_size="M10",
    external_word="tap",
    multi_start=True,
)
