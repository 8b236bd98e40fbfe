"""Unified inch threads: ISO 5864 and ASME B1.1.

Both editions have the same formulas. The older one rounds every term, half to even, takes the diameter
of a band of sizes where the engagement is nine pitches, and has a few printed cells that follow no rule.
The 2003 edition takes the thread's own diameter, and rounds later and half up.
"""

from collections.abc import Iterator
from dataclasses import replace
from decimal import ROUND_HALF_EVEN, ROUND_HALF_UP, Decimal
from fractions import Fraction

from threadgauge.standards.families.common import inch, inch_grammar
from threadgauge.standards.families.common.inch import power, times_pitch
from threadgauge.standards.family import Family
from threadgauge.standards.model import Band, Figure, Limits, Origin, Thread, Working, decimal, rounded

_PITCH_FACTOR = {"1A": "1.5", "2A": "1", "3A": "0.75", "1B": "1.95", "2B": "1.3", "3B": "0.975"}
_FORMULA = "0.0015 D^(1/3) + 0.0015 sqrt(LE) + 0.015 P^(2/3)"

# Pitch diameter limits that the tables printed before 2003 and that the formulas miss. The printed
# maximum of class 2A fixes the allowance, so the major diameter and class 1A follow it.
# Those of 16 threads per inch are as ASME B1.15 reprints them.
_PRINTED_PITCH_LIMITS = """
#6 32 3B 0.1177 0.1204, 9/16 24 2B 0.5354 0.5404, 5/8 11 2A 0.5589 0.5644,
5/8 16 3B 0.5844 0.5890, 11/16 16 3B 0.6469 0.6515, 13/16 16 2A 0.7655 0.7704,
7/8 16 2A 0.8280 0.8329, 2-7/8 16 2A 2.8271 2.8327, 3 16 2A 2.9521 2.9577, 3-1/8 16 2A 3.0771 3.0827
"""
_PRINTED = {
    (inch.size_of(size), 1 / Fraction(tpi), tolerance_class): (Decimal(low), Decimal(high))
    for size, tpi, tolerance_class, low, high in map(str.split, _PRINTED_PITCH_LIMITS.split(","))
}
# ASME B1.15 prints the rule's 0.5405 for this one, so it may be a misprint.
_DOUBTFUL = (Decimal("0.5625"), Fraction(1, 24), "2B")
# One table ends this bore at 0.166 in class 2B, and the formula at 0.167. The tighter stands, and in every
# class, so that 3B is no wider.
_SINGLE_SOURCE_MINOR_MAX = {(inch.size_of("#10"), Fraction(1, 36)): Decimal("0.1660")}


def printed_pitch_limits(thread: Thread, tolerance_class: str) -> tuple[Decimal, Decimal] | None:
    """Limits that defy the formulas and are beyond doubt. UNJ threads share them."""
    key = (thread.nominal, thread.pitch, tolerance_class)
    return None if key == _DOUBTFUL else _PRINTED.get(key)


def usual_classes(thread: Thread) -> tuple[str, ...]:
    return "2A", "2B"


class _Calculation:
    """One class of one thread under one edition."""

    def __init__(self, thread: Thread, tolerance_class: str, modern: bool) -> None:
        self.thread, self.tolerance_class, self.modern = thread, tolerance_class, modern
        self.standard = "ASME B1.1-2003" if modern else "ASME B1.1-1989"
        self.rounding = ROUND_HALF_UP if modern else ROUND_HALF_EVEN
        self.work = Working()
        self.nominal = inch.given_sizes(thread, self.work)
        depth = times_pitch("0.64951905", thread.pitch)
        self.basic_pitch = self.term("profile", "basic pitch dia = D - 0.64951905 P", self.nominal - depth)
        depth = times_pitch("1.08253175", thread.pitch)
        self.basic_minor = self.late("profile", "basic minor dia = D - 1.08253175 P", self.nominal - depth)
        self.minor_places = 3 if self.nominal >= inch.size_of("#6") else 4
        self.key = (thread.nominal, thread.pitch, tolerance_class)
        self.by_pitches = self._engages_nine_pitches()
        self.engagement, longest = self._standard_engagement()
        self.unit = self._unit("T", self.engagement, self._diameter_in_formula())
        # The standard tolerance holds over a range of lengths; outside it the real length counts.
        stated = thread.engagement
        self.special = stated is not None and not min(5 * thread.pitch, self.engagement) <= stated <= longest
        if stated is not None and self.special:
            self.engagement = Fraction(stated)

    def term(self, topic: str, formula: str, value: Decimal, places: int = 4) -> Decimal:
        value = rounded(rounded(value, places, self.rounding), max(places, 4))
        return self.work(f"B1.1 {topic}", formula + (", to three places" if places == 3 else ""), value)

    def late(self, topic: str, formula: str, value: Decimal, places: int = 4) -> Decimal:
        """A term that only the older edition rounds."""
        return self.term(topic, formula, value, 10 if self.modern else places)

    def _engages_nine_pitches(self) -> bool:
        thread, tpi = self.thread, 1 / self.thread.pitch
        once_fine = thread.nominal == 1 and tpi == 14 and not self.modern
        return not (thread.series in ("C", "F") or (not thread.series and tpi <= 8) or once_fine)

    def _standard_engagement(self) -> tuple[Fraction, Fraction]:
        """The length that the tolerances assume, and the longest for which they hold."""
        thread, size = self.thread, Fraction(self.thread.nominal)
        if not self.by_pitches:
            self.work("B1.1 engagement", "LE = D", self.nominal)
            return size, size * 3 / 2
        self.work("B1.1 engagement", "LE = 9 P", decimal(9 * thread.pitch))
        return 9 * thread.pitch, 15 * thread.pitch

    def _diameter_in_formula(self) -> Decimal:
        if self.modern or not self.by_pitches:
            return self.nominal
        return self.work("B1.1 tables", "D in T, that of the size's band", inch.band_diameter(self.nominal))

    def _unit(self, symbol: str, engagement: Fraction, diameter: Decimal) -> Decimal:
        unit = inch.tolerance_unit(self.thread, engagement, diameter)
        return self.term("tolerances", f"{symbol} = {_FORMULA}", unit, 6)

    def _printed(self, tolerance_class: str) -> tuple[Decimal, Decimal] | None:
        return (
            None if self.modern else _PRINTED.get((self.thread.nominal, self.thread.pitch, tolerance_class))
        )

    def allowance(self) -> tuple[Decimal, Origin]:
        if self.tolerance_class == "3A":
            return self.term("allowance", "allowance: none in class 3A", Decimal(0)), "computed"
        if printed := self._printed("2A"):
            _, high = printed
            formula = f"allowance = basic pitch dia - {high}, the printed 2A maximum"
            return self.term("printed table", formula, self.basic_pitch - high), "tabulated"
        return self.term("allowance", "allowance = 0.3 T", Decimal("0.3") * self.unit), "computed"

    def pitch_tolerance(self) -> tuple[Decimal, Origin]:
        factor = _PITCH_FACTOR[self.tolerance_class]
        if self.special:
            self.work("designation", "LE, as stated", decimal(self.engagement))
            width = Decimal(factor) * self._unit("T'", self.engagement, self.nominal)
            return self.late("tolerances", f"pitch tolerance = {factor} T'", width), "provisional"
        if printed := self._printed(self.tolerance_class):
            low, high = printed
            formula = f"pitch tolerance = {high} - {low}, as printed"
            width = self.term("printed table", formula, high - low)
            return width, "provisional" if self.key == _DOUBTFUL else "tabulated"
        return self.late(
            "tolerances", f"pitch tolerance = {factor} T", Decimal(factor) * self.unit
        ), "computed"

    def minor_tolerance(self) -> Decimal:
        pitch = self.thread.pitch
        square = decimal(pitch**2)
        fine = min(inch.minor_tolerance_formula(self.thread), times_pitch("0.394", pitch))
        self.work("B1.1 tolerances", "s = min(0.05 P^(2/3) + 0.03 P/D - 0.002, 0.394 P)", fine)
        if self.tolerance_class == "3B":
            formula, width = "max(s, 0.23 P - 1.5 P^2)", times_pitch("0.23", pitch) - Decimal("1.5") * square
            width = max(fine, width)
            if 1 / pitch <= 12:
                formula, width = f"{formula}, at least 0.12 P", max(width, times_pitch("0.12", pitch))
        else:
            formula, width = "0.25 P - 0.4 P^2", times_pitch("0.25", pitch) - Decimal("0.4") * square
            if self.nominal < Decimal("0.25"):
                formula, width = f"max(s, {formula})", max(fine, width)
        return self.late("tolerances", f"minor tolerance = {formula}", width)

    def external(self) -> tuple[Band, Band, Band]:
        allowance, shift_origin = self.allowance()
        width, origin = self.pitch_tolerance()
        factor = "0.090" if self.tolerance_class == "1A" else "0.060"
        crest = Decimal(factor) * power(self.thread.pitch, 2, 3)
        crest = self.term("tolerances", f"major tolerance = {factor} P^(2/3)", crest)
        top = self.term("limits", "major max = D - allowance", self.nominal - allowance)
        major = Band(
            self.term("limits", "major min = major max - major tolerance", top - crest), top, shift_origin
        )
        if self.thread.rounded_root:
            formula, root = "major max - 1.19078493 P", top - times_pitch("1.19078493", self.thread.pitch)
        else:
            # A nut's minimum has three places, which can put it below the basic size.
            formula = "basic minor dia - allowance, at most a nut's minor min"
            root = min(
                self.basic_minor - allowance, rounded(self.basic_minor, self.minor_places, self.rounding)
            )
        minor = Band(None, self.term("limits", f"minor max = {formula}", root), "computed")
        top = self.term("limits", "pitch max = basic pitch dia - allowance", self.basic_pitch - allowance)
        low = self.term("limits", "pitch min = pitch max - pitch tolerance", top - width)
        return major, Band(low, top, origin), minor

    def internal(self) -> tuple[Band, Band, Band]:
        width, origin = self.pitch_tolerance()
        crest = self.minor_tolerance()
        major = Band(self.term("limits", "major min = D", self.nominal), None, "computed")
        low = self.term("limits", "pitch min = basic pitch dia", self.basic_pitch)
        pitch = Band(low, self.term("limits", "pitch max = pitch min + pitch tolerance", low + width), origin)
        low = self.term("limits", "minor min = basic minor dia", self.basic_minor, self.minor_places)
        if not self.modern and (printed := _SINGLE_SOURCE_MINOR_MAX.get(self.key[:2])):
            top = self.term("printed table", "minor max, as one table prints it for class 2B", printed)
            return major, pitch, Band(low, top, "provisional")
        places = 4 if self.tolerance_class == "3B" else self.minor_places
        top = self.term(
            "limits", "minor max = basic minor dia + minor tolerance", self.basic_minor + crest, places
        )
        return major, pitch, Band(low, top, "computed")

    def bands(self) -> tuple[Band, Band, Band]:
        return self.external() if self.tolerance_class.endswith("A") else self.internal()


def limits(thread: Thread, tolerance_class: str, edition: str | None = None) -> Limits:
    calculation = _Calculation(thread, tolerance_class, modern=edition == "2003")
    major, pitch, minor = bands = calculation.bands()
    if calculation.modern:
        # Few cells of this edition were found to check against, so a limit that it moves is not settled.
        older = _Calculation(thread, tolerance_class, modern=False).bands()
        major, pitch, minor = (
            new if (new.min, new.max) == (old.min, old.max) else replace(new, origin="provisional")
            for new, old in zip(bands, older, strict=True)
        )
    return Limits(
        name_parts=inch.name_parts(thread, tolerance_class),
        unit="in",
        external=tolerance_class.endswith("A"),
        major=major,
        pitch=pitch,
        minor=minor,
        nominal=thread.nominal,
        thread_pitch=thread.pitch,
        starts=thread.starts,
        standard=calculation.standard,
        preferred=thread.nominal in inch.PREFERRED,
        figures=(
            Figure("basic_pitch_diameter", "Basic pitch diameter", calculation.basic_pitch, "in"),
            Figure("basic_minor_diameter", "Basic minor diameter", rounded(calculation.basic_minor, 4), "in"),
            Figure("engagement", "Length of engagement", rounded(decimal(calculation.engagement), 4), "in"),
        ),
        working=(*calculation.work, *inch.profile(thread.pitch)),
    )


def plan() -> Iterator[tuple[Thread, tuple[str, ...]]]:
    for (size, tpi), series in inch.PLANS["unified"].items():
        # The standard tabulates classes 1A and 1B for the coarse and fine series from 1/4 in up.
        loose = ("1A", "1B") if series in ("C", "F") and size >= Decimal("0.25") else ()
        yield Thread("unified", size, 1 / tpi, series), ("3A", "3B", *loose)


FAMILY = Family(
    "unified",
    "Unified inch",
    inch_grammar.GRAMMAR,
    limits,
    usual_classes,
    plan,
    first_size="1/4",
    rarity=0,
    multi_start=True,
    engagement="length",
)
