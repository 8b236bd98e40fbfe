"""UNJ aerospace threads: ISO 3161, with the classes 2A and 2B of ASME B1.15.

Clause numbers are those of ISO 3161:1999 unless marked. Its tables of limits were not at hand, so where
its formulas leave something open, the figures are those that ASME B1.15 prints.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, ROUND_HALF_UP, Decimal
from fractions import Fraction

from threadgauge.standards.families import unified
from threadgauge.standards.families.common import inch, inch_grammar
from threadgauge.standards.families.common.inch import power, times_pitch
from threadgauge.standards.family import Family
from threadgauge.standards.model import Band, Figure, Limits, Thread, Working, decimal, rounded

_EXTERNAL, _INTERNAL = "ISO 3161 6.3.2.1", "ISO 3161 6.3.2.2"
_ASME = "ASME B1.15"
_PITCH_FACTOR = {"3A": "0.750", "3B": "0.975", "2A": "1", "2B": "1.3"}
_UNIT = "0.0015 D^(1/3) + 0.0015 sqrt(LE) + 0.015 P^(2/3)"
_UNJS_NOTE = "Tables 8 and 9 can differ from these limits by 0.0001 in: add the drawing's limits to use them."
# Root limits of class 3A that ASME B1.15 prints 0.0001 in from the rule, by size and threads per inch.
_PRINTED = """
#6 40 min 0.1057, 9/16 24 max 0.5143, 1-1/16 12 min 0.9571, 1-1/8 12 min 1.0193, 1-3/8 12 min 1.2691,
5-1/2 12 min 5.3937, 5-5/8 12 min 5.5185, 5-3/4 12 min 5.6435, 5-7/8 12 min 5.7685, 6 12 min 5.8935
"""
_PRINTED_ROOTS = {
    (inch.size_of(size), 1 / Fraction(tpi), end): Decimal(limit)
    for size, tpi, end, limit in map(str.split, _PRINTED.split(","))
}


def usual_classes(thread: Thread) -> tuple[str, ...]:
    return "3A", "3B"


def _unit(thread: Thread, edition: str | None, work: Working) -> tuple[Decimal, Fraction]:
    """T, and the length of engagement that it is for."""
    size, pitch, diameter = Fraction(thread.nominal), thread.pitch, thread.nominal
    by_pitches = not (thread.series in ("C", "F") or (not thread.series and 1 / pitch == 8))
    if by_pitches:
        formula, length, shortest, longest = "LE = 9 P", 9 * pitch, 5 * pitch, 15 * pitch
    else:
        formula, length, longest = "LE = D", size, size * 3 / 2
        shortest = min(5 * pitch, size) if edition == "1996" else size
    if thread.engagement is not None and not shortest <= thread.engagement <= longest:
        formula, length = "LE as stated, being outside the standard range", Fraction(thread.engagement)
    elif by_pitches:
        diameter = work(f"{_ASME} tables", "D in T, that of the size's band", inch.band_diameter(diameter))
    work("ISO 3161 6.1", formula, decimal(length))
    return work(
        "ISO 3161 6.3.2", f"T = {_UNIT}", rounded(inch.tolerance_unit(thread, length, diameter), 6)
    ), length


def _as_printed(ends: tuple[Decimal, Decimal], work: Working) -> Band:
    (low, high), source = ends, f"{_ASME} tables"
    return Band(
        work(source, "pitch min, as printed", low), work(source, "pitch max, as printed", high), "tabulated"
    )


def _pitch_band(name: str, basic: Decimal, unit: Decimal, usual_unit: Decimal, work: Working) -> Band:
    """The limits of the Unified thread. A long engagement widens the tolerance but not the allowance."""
    source, factor = {"3A": _EXTERNAL, "3B": _INTERNAL}.get(name, _ASME), _PITCH_FACTOR[name]
    width = work(source, f"pitch tolerance = {factor} T", rounded(Decimal(factor) * unit, 4, ROUND_HALF_EVEN))
    if name.endswith("B"):
        low = work(source, "pitch min = basic pitch dia", basic)
        return Band(low, work(source, "pitch max = pitch min + pitch tolerance", low + width), "computed")
    if name == "2A":
        allowance = work(
            source, "allowance = 0.3 T", rounded(Decimal("0.3") * usual_unit, 4, ROUND_HALF_EVEN)
        )
        high = work(source, "pitch max = basic pitch dia - allowance", basic - allowance)
    else:
        high = work(source, "pitch max = basic pitch dia", basic)
    return Band(work(source, "pitch min = pitch max - pitch tolerance", high - width), high, "computed")


def _basic_minor(nominal: Decimal, pitch: Fraction) -> Decimal:
    """Table 2 rounds this up, though the text says half up: that would give 80 of its 250 rows."""
    return rounded(nominal - rounded(times_pitch("0.97428", pitch), 5), 4, ROUND_CEILING)


def _external(
    thread: Thread, d: Decimal, pitch: Band, allowance: Decimal, standard: bool, work: Working
) -> tuple[Band, Band, list[Figure]]:
    def limit(formula: str, value: Decimal) -> Decimal:
        return work(_EXTERNAL, formula, rounded(value, 4))

    def root(end: str, flank: Decimal, factor: str) -> Decimal:
        """Ties are common. The tables of the series round them to even, and ISO 3161's special goes up."""
        ties = ROUND_HALF_UP if thread.series == "S" else ROUND_HALF_EVEN
        value = rounded(flank - rounded(times_pitch(factor, p), 5), 4, ties)
        printed = _PRINTED_ROOTS.get((thread.nominal, p, end))
        if printed and not allowance and standard:
            return work(f"{_ASME} tables", f"minor {end}, as printed", printed)
        return work(_EXTERNAL, f"minor {end} = pitch {end} - {factor} P", value)

    p, (low, high) = thread.pitch, pitch.ends()
    crest = limit("Td = 0.060 P^(2/3)", Decimal("0.060") * power(p, 2, 3))
    top = limit("major max = D - allowance" if allowance else "major max = D", d - allowance)
    major = Band(limit("major min = major max - Td", top - crest), top, "computed")
    # No root of class 2A was found in print.
    minor = Band(
        root("min", low, "0.56580"), root("max", high, "0.50518"), "provisional" if allowance else "computed"
    )
    least = limit("root radius min = 0.15011 P", times_pitch("0.15011", p))
    most = limit("root radius max = 0.18042 P", times_pitch("0.18042", p))
    radii = [
        Figure("root_radius_min", "Root radius, min", least, "in"),
        Figure("root_radius_max", "Root radius, max", most, "in"),
    ]
    return major, minor, radii


def _internal(thread: Thread, d: Decimal, pitch: Band, work: Working) -> tuple[Band, Band, list[Figure]]:
    def limit(formula: str, value: Decimal) -> Decimal:
        return work(_INTERNAL, formula, rounded(value, 4))

    p = thread.pitch
    _, pitch_max = pitch.ends()
    top = pitch_max + times_pitch("0.79386", p)
    major = Band(limit("major min = D", d), limit("major max = pitch max + 0.79386 P", top), "computed")
    if 1 / p > 12:
        crest = limit("TD1 = 0.05 P^(2/3) + 0.03 P/D - 0.002", inch.minor_tolerance_formula(thread))
    else:
        crest = limit("TD1 = 0.120 P", times_pitch("0.120", p))
    # Unbounded, the formula puts the crest of a small nut beyond its pitch diameter, and leaves a large
    # nut with less tolerance than it is made to.
    floor, cap = (rounded(times_pitch(share, p), 4) for share in ("0.135315", "0.259809"))
    if 1 / p > 12 and not floor <= crest <= cap:
        bound, crest = ("at most 0.259809 P", cap) if crest > cap else ("at least 0.135315 P", floor)
        work(_ASME, f"TD1 {bound}: B1.15's bound, not in ISO 3161's printed formula", crest)
    low = limit("minor min = basic minor dia", _basic_minor(d, p))
    return major, Band(low, limit("minor max = minor min + TD1", low + crest), "computed"), []


def _form_variation(source: str, width: Decimal, pitch: Fraction, work: Working) -> list[Figure]:
    share = Decimal("0.4") * width
    lead = work(
        source, "lead variation = 0.4 pitch tolerance / 1.7321", rounded(share / Decimal("1.7321"), 5)
    )
    minutes = Decimal(round(60 * math.degrees(math.atan(share / times_pitch("1.5", pitch)))))
    work(source, "half-angle variation = atan(0.4 pitch tolerance / 1.5 P), minutes of arc", minutes)
    return [
        Figure("lead_variation", "Lead variation, max", lead, "in"),
        Figure("half_angle_variation", "Flank half-angle variation, max", minutes, "arcmin"),
    ]


def _coating_allowance(width: Decimal, work: Working) -> Figure:
    """How far the pitch diameter may pass its least-material limit before coating."""
    formula, allowance = "0.001, as the pitch tolerance is under 0.0035", Decimal("0.001")
    if width >= Decimal("0.0035"):
        formula, allowance = (
            "0.3 pitch tolerance, at most 0.0015",
            min(Decimal("0.3") * width, Decimal("0.0015")),
        )
    allowance = work(
        "ISO 3161:1996 6.4", f"coating allowance = {formula}", rounded(allowance, 4, ROUND_FLOOR)
    )
    return Figure("coating_allowance", "Coating allowance on pitch dia", allowance, "in")


def limits(thread: Thread, tolerance_class: str, edition: str | None = None) -> Limits:
    work = Working()
    external, in_iso = tolerance_class.endswith("A"), tolerance_class.startswith("3")
    d = inch.given_sizes(thread, work)
    d2 = rounded(d - times_pitch("0.649519", thread.pitch), 4)
    work("ISO 3161 4.3", "basic pitch dia = D - 0.649519 P", d2)
    d1 = work(
        "ISO 3161 Table 2", "basic minor dia = D - 0.97428 P, rounded up", _basic_minor(d, thread.pitch)
    )
    unit, engagement = _unit(thread, edition, work)
    usual_unit, usual_engagement = _unit(replace(thread, engagement=None), edition, Working())
    standard = engagement == usual_engagement  # so the printed tables apply
    printed = unified.printed_pitch_limits(thread, tolerance_class) if standard else None
    pitch = (
        _as_printed(printed, work) if printed else _pitch_band(tolerance_class, d2, unit, usual_unit, work)
    )
    low, high = pitch.ends()
    if external:
        major, minor, figures = _external(thread, d, pitch, d2 - high, standard, work)
    else:
        major, minor, figures = _internal(thread, d, pitch, work)
    width = high - low
    figures += _form_variation(_EXTERNAL if external else _INTERNAL, width, thread.pitch, work)
    if edition == "1996" and in_iso:
        figures.append(_coating_allowance(width, work))
    return Limits(
        name_parts=inch.name_parts(thread, tolerance_class),
        unit="in",
        external=external,
        major=major,
        pitch=pitch,
        minor=minor,
        nominal=thread.nominal,
        thread_pitch=thread.pitch,
        starts=thread.starts,
        standard=f"ISO 3161:{'1996' if edition == '1996' else '1999'}" if in_iso else f"{_ASME}-1995",
        preferred=thread.nominal in inch.PREFERRED,
        figures=(
            Figure("basic_pitch_diameter", "Basic pitch diameter", d2, "in"),
            Figure("basic_minor_diameter", "Basic minor diameter", d1, "in"),
            Figure("engagement", "Length of engagement", rounded(decimal(engagement), 4), "in"),
            *figures,
        ),
        notes=(_UNJS_NOTE,) if thread.series == "S" and not thread.stated else (),
        working=tuple(work),
    )


def callout(result: Limits) -> list[str]:
    """The block that a drawing must carry for a UNJS or MOD thread (1996 clauses 8.3 and 8.4), if any."""
    name, modified, _ = result.designation.partition(" MOD")
    # The block states finished sizes, which limits before coating are not.
    if " UNJ" not in name or not (modified or "UNJS" in name) or result.coating:
        return []
    lines = []
    for diameter, band in result.bands.items():
        # Crest first, and each pair of limits from maximum material to minimum.
        start, end = sorted(band.ends(), reverse=result.external)
        lines.append(f"{diameter.upper()} DIA {start} - {end}")
    if not result.external:
        lines.reverse()
    lines[0] += modified
    if "UNJS" not in name:
        return [name + modified, lines[0]]
    figures = {figure.key: figure.value for figure in result.figures}
    if result.external:
        lines.append(f"ROOT RAD {figures['root_radius_max']} - {figures['root_radius_min']}")
    return [name + modified, *lines, _ASME if result.standard.startswith(_ASME) else "ISO 3161"]


def plan() -> Iterator[tuple[Thread, tuple[str, ...]]]:
    for (size, tpi), series in inch.PLANS["unj"].items():
        yield Thread("unj", size, 1 / tpi, series), ("2A", "2B")


FAMILY = Family(
    "unj",
    "UNJ aerospace",
    inch_grammar.GRAMMAR,
    limits,
    usual_classes,
    plan,
    first_size="0.2500",
    rarity=4,
    multi_start=True,
    engagement="length",
)
