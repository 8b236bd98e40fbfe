"""Every published figure in the reference material, cell by cell."""

import re
from decimal import Decimal
from fractions import Fraction
from math import pi, radians, tan

import pytest

from tests.host_tools.standards.figures import figures, rows
from threadgauge.errors import Refusal
from threadgauge.standards import catalogue, limits, sides, wires
from threadgauge.standards.families.common import iso261, iso965
from threadgauge.standards.families.common.iso965_tables import BY_DIAMETER, BY_PITCH
from threadgauge.standards.model import Working


def cells(shared, name, edition=None):
    """(designation, field, published, ours, origin) for each cell that has a figure."""
    for row in rows(shared, name):
        result = limits(row["designation"], edition=edition)
        assert result.unit == row["unit"]
        for field, published in list(row.items())[2:]:
            diameter, end = field.split("_")
            band = result.bands[diameter]
            if published:
                yield row["designation"], field, published, str(getattr(band, end)), band.origin


def lines(shared, name):
    return (shared / "standards" / name).read_text(encoding="utf-8").splitlines()


def french(text):
    return Decimal(text.strip().replace(" ", "").replace(",", "."))


@pytest.mark.parametrize(
    ("name", "edition", "count"),
    [
        ("metric_limits", None, 288),
        ("unified_limits_pre2003", None, 942),
        ("unified_limits_2003", "2003", 15),
        ("tap_limits", None, 23),
    ],
)
def test_limits_match_to_the_last_printed_digit(shared, name, edition, count):
    found = list(cells(shared, name, edition))
    assert [cell for cell in found if cell[2] != cell[3]] == []
    assert len(found) == count


def test_the_bands_leave_six_unified_cells_that_defy_the_formulas(shared, monkeypatch):
    listed = {tuple(row.values())[:3] for row in rows(shared, "unified_tabulated_not_formula")}
    monkeypatch.setattr("threadgauge.standards.families.unified._PRINTED", {})
    misses = [cell[:3] for cell in cells(shared, "unified_limits_pre2003") if cell[2] != cell[3]]
    assert (len(listed), len(misses)) == (49, 6)
    assert set(misses) <= listed


def test_unj_basic_sizes_and_plan(shared):
    table = rows(shared, "unj_basic")
    for row in table:
        nut = limits(f"{row['nominal']}-{row['tpi']} UNJ-3B")
        assert (str(nut.pitch.min), str(nut.minor.min)) == (row["pitch_dia_basic"], row["minor_dia_basic"])
    assert len(table) == 250
    published = {(Decimal(row["nominal"]), Fraction(row["tpi"])) for row in table}
    ours = {(entry.nominal, 1 / entry.thread_pitch) for entry in catalogue("unj")}
    # The scan garbles the first row, and has the second alone, beyond the end of the 8 UNJ series.
    assert (ours - published, published - ours) == ({(Decimal("0.25"), 20)}, {(Decimal("5.125"), 8)})


def test_iso_965_tables_hold_every_cell_and_no_other(shared):
    count = 0
    for name in ("major_ext_Td", "minor_int_TD1", "pitch_ext_Td2", "pitch_int_TD2", "fundamental_deviations"):
        for row in rows(shared, f"iso965/{name}"):
            pitch, which = Decimal(row["pitch"]), row["grade_or_position"]
            if row["quantity"] == "dev":
                value, origin = iso965.deviation(which, pitch, Working())
            else:
                size = Decimal(row["d_upto"] or 100)
                value, origin = iso965.tolerance(row["quantity"], int(which), size, pitch, Working())
            assert value * 1000 == int(row["value_um"]), row
            assert origin == ("tabulated" if int(row["n_agree"]) >= 3 else "provisional"), row
            count += 1
    held = [key for row in (*BY_PITCH.values(), *BY_DIAMETER.values()) for key in row]
    assert count == len([key for key in held if key not in ("d", "P", "Nmin", "Nmax")]) == 763


def test_iso_965_formulas_alone_come_close_to_the_tables(shared, monkeypatch):
    """They serve specials, for which nothing is published: the tables are the only check on them."""
    monkeypatch.setattr(iso965, "BY_PITCH", {})
    monkeypatch.setattr(iso965, "BY_DIAMETER", {})
    ratios = []
    for name in ("major_ext_Td", "minor_int_TD1", "pitch_ext_Td2", "pitch_int_TD2"):
        for row in rows(shared, f"iso965/{name}"):
            size, grade = Decimal(row["d_upto"] or 100), int(row["grade_or_position"])
            value, _ = iso965.tolerance(row["quantity"], grade, size, Decimal(row["pitch"]), Working())
            ratios.append(value * 1000 / int(row["value_um"]))
    assert (ratios.count(1), len(ratios)) == (590, 672)
    assert min(ratios) > 0.92 and max(ratios) < 1.08  # one R40 step


def test_lengths_of_engagement(shared):
    table = rows(shared, "iso965/length_of_engagement")
    for row in table:
        name = f"M{row['d_upto']}x{row['pitch']}-4h"
        short, long = Decimal(row["S_upto_N_over_mm"]), Decimal(row["N_upto_L_over_mm"])
        lengths = (short, short + Decimal("0.01"), long, long + Decimal("0.01"))
        groups = [figures(limits(name, engagement=str(length)))["engagement"][0] for length in lengths]
        assert groups == list("SNNL"), row
    assert len(table) == 42


def test_iso_261_plan(shared):
    table = rows(shared, "iso261_plan_to_M68")
    ours = [(size, pitch) for size, pitches in iso261.PITCHES.items() for pitch in pitches if size <= 68]
    assert ours == [(Decimal(row["nominal"]), Decimal(row["pitch"])) for row in table]
    coarse = {Decimal(row["nominal"]): Decimal(row["pitch"]) for row in table if row["series"] == "coarse"}
    assert list(iso261.COARSE.items()) == list(coarse.items())
    assert {Decimal(row["nominal"]) for row in table if row["choice"] != "3"} == iso261.PREFERRED


def test_tap_major_deviations(shared):
    table = rows(shared, "tap_major_deviation")
    for row in table:
        tap = limits(f"M{row['d_upto']}x{row['pitch']}-ISO1")
        assert (tap.major.min - tap.nominal) * 1000 == int(row["Js_um"]), row
    assert len(table) == 37


def test_iso_68_2_table_1(shared):
    text = lines(shared, "iso68-2-1998-inch-profile.fr.txt")
    table = [line.split("\t") for line in text if re.match(r"[\d,]+\t0,", line)][:26]
    misses = []
    for tpi, _, *heights in table:
        working = limits(f"4.0000-{french(tpi)}-2A").working
        ours = [line.value for line in working if line.source == "ISO 68-2 Table 1"]
        misses += [
            (tpi, its, str(value)) for its, value in zip(heights, ours, strict=True) if french(its) != value
        ]
    assert (len(table), misses) == (26, [])


def test_metric_basic_sizes_of_the_course_note(shared):
    pattern = r"\(?([\d,]+)\)?\t([\d,]+)\t([\d,]+)\t([\d,]+)\t([\d,]+)\t([\d,]+)"
    table = [
        match for line in lines(shared, "iso-metric-course-note.fr.txt") if (match := re.match(pattern, line))
    ]
    slips = []
    for match in table:
        size, pitch, *published = map(french, match.groups())
        ours = figures(limits(f"M{size}x{pitch}-6g"))
        for key, its in zip(
            ("basic_pitch_diameter", "d3", "stress_area", "basic_minor_diameter"), published, strict=True
        ):
            if abs(ours[key] - its) > Decimal("0.5").scaleb(its.as_tuple().exponent):
                slips.append((f"M{size}x{pitch}", str(its), str(ours[key])))
    assert len(table) == 55
    # The note's own slips: d - 1.082532 is x.917468, and the last is its D1 printed again as d3.
    assert slips == [("M6x1", "4.918", "4.917"), ("M7x1", "5.918", "5.917"), ("M14x1.5", "12.376", "12.160")]


def test_best_wires_match_and_are_accepted_on_every_usual_thread_of_their_pitch(shared):
    bolts = [
        entry
        for series in ("metric", "unified", "unj", "taps")
        for entry in catalogue(series)
        if entry.external
    ]
    table = rows(shared, "best_wire")
    for row in table:
        pitch = Fraction(row["pitch_or_tpi"]) ** (1 if row["unit"] == "mm" else -1)
        threads = [bolt for bolt in bolts if (bolt.unit, bolt.thread_pitch) == (row["unit"], pitch)]
        assert threads
        for bolt in threads:
            assert wires.best_wire(bolt) == Decimal(row["best_wire"])
            wires.over_wires(bolt, Decimal(row["best_wire"]))
    assert len(table) == 13


def test_over_wires_figures_match_and_their_wires_are_accepted(shared):
    table = rows(shared, "over_wires_inch")
    for row in table:
        name, wire = f"{Decimal(row['basic_major']):.4f}-{row['tpi']}", Decimal(row["wire"])
        wires.over_wires(limits(f"{name}-2A"), wire)
        bolt = limits(f"{name}-3A")
        basic = bolt.nominal - Decimal("0.649519") / int(row["tpi"])
        published = Decimal(row["M_at_basic_pitch_dia"])
        assert abs(wires.measurement(bolt, wire, basic) - published) <= Decimal("0.00006"), row
        assert abs(wires.over_wires(bolt, wire).max - published) <= Decimal("0.00015"), (
            row
        )  # E has four places
    assert len(table) == 21


def test_helicoid_against_the_29_degree_table(shared):
    table = rows(shared, "lead_angle_29deg")
    for row in table:
        starts = int(row["starts"])
        diameter = starts / (pi * tan(radians(float(row["lead_angle_deg"]))))
        groove = wires.Groove(diameter, pitch=1, lead=starts, half_angle_degrees=14.5)
        wire = groove.wire_touching_at(diameter)
        assert wire == pytest.approx(float(row["best_wire_per_unit_pitch"]), abs=5e-5), row
        assert groove.over_wires(wire) - diameter == pytest.approx(
            float(row["M_minus_E_per_unit_pitch"]), abs=5e-5
        ), row
    assert len(table) == 18


REFUSED = {
    "1-14 UNEF": "contradicts.*1-14 UNS",
    "1-1/8": "threads per inch are missing",
    "1/4-20,1": "decimal mark or a length",
    "3/8-20 UNC": "contradicts.*16 threads",
    "#1O": "letter O",
    "1/2": "missing.*pipe",
    "M6x1,10": "pitch of 1 and a length of 10",
    "6H/6g": "no thread size",
    "M13.2×0.3-6H +0.02/-0mm": "changes the limits",
    "M13": "no coarse pitch",
    "M8 6H": "M8-6H.*M8-ISO2",
    "Oct-32": "date.*Excel",
}


OTHER_FAMILIES = {
    "1/4-20 UNC-2B STI": ["1/4-20 UNC-2B STI"],
    "G1/2": ["G1/2"],
    "1/2-10 ACME": ["1/2-10 ACME-2G screw", "1/2-10 ACME-2G nut"],
    "Tr20x8(P4)": ["Tr20x8(P4)-7e", "Tr20x8(P4)-7H"],
    "MJ6x1-4h6h": ["MJ6x1-4h6h"],
    "1/4-20 NC GH3": ["1/4-20 UNC H3"],
}


def test_designations_are_read_as_labelled_or_refused(shared):
    table = rows(shared, "designations")
    for row in table:
        text, meaning = row["text"], row["meaning"]
        if text in REFUSED:
            with pytest.raises(Refusal, match=REFUSED[text]):
                sides(text)
            continue
        found = sides(text)
        if text in OTHER_FAMILIES:
            assert [side.designation for side in found] == OTHER_FAMILIES[text]
            continue
        meaning = re.sub(r"^external 2A, accepted", "0.2500 in, external 2A", meaning)
        size, unit = re.search(r"([\d.]+) (in|mm)\b", meaning).groups()
        pitch = re.search(r"([\d.]+) TPI|(?:pitch|coarse) ([\d.]*\d)", meaning)
        for side in found:
            assert (side.nominal, side.unit) == (Decimal(size), unit), text
            assert not pitch or side.thread_pitch == (
                1 / Fraction(pitch[1]) if pitch[1] else Fraction(pitch[2])
            ), text
            assert ("-LH" in side.designation, side.starts) == (
                "left hand" in meaning,
                1 + ("two starts" in meaning),
            )
            series = re.search(r", (UN[A-Z]+)\b(?! with)", meaning)
            assert not series or f" {series[1]}-" in side.designation, text
        if row["note"].startswith(("incomplete", "yes")):
            with pytest.raises(Refusal, match="class is missing|both sides"):
                limits(text)
        elif named := re.search(r"\b\d[ABgH]\b", meaning):
            assert f"-{named[0]}" in limits(text).designation
        if named := re.search(r"(ex|in)ternal", meaning):
            assert [side.external for side in found] == [named[1] == "ex"], text
    assert len(table) == 100
    assert REFUSED.keys() <= {row["text"] for row in table}
