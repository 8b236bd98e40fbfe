"""Deviations, tolerances and lengths of engagement of ISO 965-1.

The tables govern: the formulas of clause 13 give only 667 of their 763 cells. So a formula is used
only for a pitch, or a pair of diameter and pitch, that has no row at all.
"""

from bisect import bisect_left
from decimal import Decimal

from threadgauge.errors import Refusal
from threadgauge.standards.families.common.iso965_tables import BY_DIAMETER, BY_PITCH, DIAMETER_STEPS
from threadgauge.standards.model import Origin, Working, plain

# Clause 13: each grade as a multiple of grade 6 (for TD2, of Td2 in grade 6).
_GRADES = {
    "Td": {4: 0.63, 6: 1, 8: 1.6},
    "TD1": {4: 0.63, 5: 0.8, 6: 1, 7: 1.25, 8: 1.6},
    "Td2": {3: 0.5, 4: 0.63, 5: 0.8, 6: 1, 7: 1.25, 8: 1.6, 9: 2},
    "TD2": {4: 0.85, 5: 1.06, 6: 1.32, 7: 1.7, 8: 2.12},
}
_TABLES = {"TD1": 3, "Td": 4, "TD2": 5, "Td2": 6}
_MEANINGS = {"Td": "major", "TD1": "minor", "Td2": "pitch", "TD2": "pitch"}
_DEVIATION_BASE_UM = {"e": 50, "f": 30, "g": 15, "G": 15}  # clause 13.1, plus 11 P
_R40 = """100 106 112 118 125 132 140 150 160 170 180 190 200 212 224 236 250 265 280 300
    315 335 355 375 400 425 450 475 500 530 560 600 630 670 710 750 800 850 900 950"""
# Fewer than three transcriptions agree on these columns at the 8 mm pitch.
_THINLY_SOURCED = ("G", "Td", "TD1")
# The tables have no row here. The formula gives 170 um in grade 6 and one chart 180, so the tighter stands.
_DISPUTED = ("Td2", Decimal(180), Decimal("1.5"))


def nearest_r40(value: float) -> Decimal:
    series = (Decimal(term).scaleb(power) for power in (-3, -2, -1, 0, 1) for term in _R40.split())
    return min(series, key=lambda term: abs(float(term) - value))


def _diameter_step(nominal: Decimal) -> tuple[Decimal, Decimal]:
    index = bisect_left(DIAMETER_STEPS, nominal)
    return DIAMETER_STEPS[index - 1], DIAMETER_STEPS[index]


def _table_origin(column: str, pitch: Decimal) -> Origin:
    return "provisional" if pitch == 8 and column in _THINLY_SOURCED else "tabulated"


def _mm(micrometres: Decimal) -> Decimal:
    return Decimal(round(micrometres)).scaleb(-3)


def _formula_um(symbol: str, nominal: Decimal, pitch: Decimal) -> tuple[str, float]:
    """Grade 6, by clauses 13.3 and 13.4. Floats will do: the result is moved to an R40 number."""
    p = float(pitch)
    if symbol == "Td":
        return "(180 P^(2/3) - 3.15 / sqrt(P))", 180 * p ** (2 / 3) - 3.15 / p**0.5
    if symbol == "TD1":
        return ("(433 P - 190 P^1.22)", 433 * p - 190 * p**1.22) if p < 1 else ("230 P^0.7", 230 * p**0.7)
    low, high = _diameter_step(nominal)
    return f"90 P^0.4 sqrt({low} x {high})^0.1", 90 * p**0.4 * float(low * high) ** 0.05


def deviation(position: str, pitch: Decimal, work: Working) -> tuple[Decimal, Origin]:
    """The fundamental deviation in millimetres: es of a bolt (not positive), or EI of a nut."""
    symbol, sign = ("es", -1) if position.islower() else ("EI", 1)
    formula = f"{symbol}, position {position}"
    if position in "hH":
        return work("ISO 965-1 Table 1", formula, Decimal("0.000")), "tabulated"
    row = BY_PITCH[max(listed for listed in BY_PITCH if listed <= pitch)]
    if position not in row:
        others = ", ".join(letter for letter in "efg" if letter in row)
        raise Refusal(f"ISO 965-1 has no position {position} at a pitch of {plain(pitch)}: use {others} or h")
    if pitch in BY_PITCH:
        return work("ISO 965-1 Table 1", formula, sign * _mm(row[position])), _table_origin(position, pitch)
    base_um = _DEVIATION_BASE_UM[position]
    size = _mm(nearest_r40(base_um + 11 * float(pitch)))
    return work("ISO 965-1 13.1", f"{formula}: {base_um} + 11 P um, to R40", sign * size), "computed"


def tolerance(
    symbol: str, grade: int, nominal: Decimal, pitch: Decimal, work: Working
) -> tuple[Decimal, Origin]:
    """Td, TD1, Td2 or TD2 in millimetres."""
    low, high = _diameter_step(nominal)
    crest = symbol in ("Td", "TD1")
    row = BY_PITCH.get(pitch) if crest else BY_DIAMETER.get((high, pitch))
    grades = [g for g in _GRADES[symbol] if row is None or f"{symbol}:{g}" in row]
    if grade not in grades:
        if symbol == "TD2" and pitch in BY_PITCH:  # a nut's one grade must suit its minor diameter too
            grades = [g for g in grades if f"TD1:{g}" in BY_PITCH[pitch]]
        raise Refusal(
            f"ISO 965-1 has no grade {grade} for the {_MEANINGS[symbol]} diameter of this thread:"
            f" use grade {' or '.join(map(str, grades))}"
        )
    name = f"{symbol}, grade {grade}"
    if row is None:
        formula, grade_6_um = _formula_um(symbol, nominal, pitch)
        factor = _GRADES[symbol][grade]
        size = _mm(nearest_r40(factor * grade_6_um))
        clause = "13.3" if crest else "13.4"
        origin: Origin = "provisional" if (symbol, high, pitch) == _DISPUTED else "computed"
        return work(f"ISO 965-1 {clause}", f"{name}: {factor} x {formula} um, to R40", size), origin
    name += "" if crest else f", diameters over {low} up to {high}"
    size = work(f"ISO 965-1 Table {_TABLES[symbol]}", name, _mm(row[f"{symbol}:{grade}"]))
    return size, _table_origin(symbol, pitch)


def normal_engagement(nominal: Decimal, pitch: Decimal) -> tuple[Decimal, Decimal, Origin]:
    """Group N is over the first length and up to the second (Table 2, or else clause 13.2)."""
    low, high = _diameter_step(nominal)
    row = BY_DIAMETER.get((high, pitch), {})
    if "Nmin" in row:
        return row["Nmin"], row["Nmax"], "tabulated"
    unit = float(pitch) * float(low) ** 0.2
    shortest, longest = (Decimal(f"{factor * unit:.1f}") for factor in (2.24, 6.7))
    return shortest, longest, "computed"


def engagement_group(nominal: Decimal, pitch: Decimal, length: Decimal) -> str:
    shortest, longest, _ = normal_engagement(nominal, pitch)
    return "S" if length <= shortest else "N" if length <= longest else "L"
