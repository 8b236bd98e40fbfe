"""A drawing's limits are read or refused, and never dropped. M10x1.5-6g's major diameter is 9.732-9.968."""

import random

import pytest

from tests.fuzz import FUZZ
from tests.host_tools.shop.lists import limits_of, said, steps
from threadgauge.errors import Refusal

STANDARD = "9.732-9.968"


def one_row(listed, headings, cells, thread="M10x1.5-6g;major"):
    return listed(f"Part;Thread;Diameter;{headings}\nA;{thread};{cells}")


def band(listing):
    return limits_of(listing.checked()[0].steps[0])


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Drawing min;Drawing max", "9.80;9.90"),
        ("Drawing min;Drawing max", "9.80E+00;9.9e+0"),
        ("High;Low", "9.9;9.8"),
        ("MMC;LMC", "9.9;9.8"),
        ("OT;UT", "9,90;9,80"),
        ("Max material;Min material", "9.9;9.8"),
        ("Min;Max rev B", "9.8;9.9"),
        ("DwgMin;DwgMax;Actual", "9.8;9.9;9.87"),
        ("Nominal;+Tol;-Tol", "9.85;0.05;0.05"),
        ("Nominal;Tol +;Tol -", "9.9;0;-0.1"),
        ("Nominal;Tol (+);Tol (-)", "9.8;0.1;0"),
        ("Nominal;Upper tol;Lower tol", "9.85;0.05;0.05"),
        ("Nominal;Tolerance", "9.85;±0.05"),
        ("Nominal;Tol +/-", "9.85;0.05"),
        ("Nominal;Tolerance", "10;-0.1/-0.2"),
        ("Min;Max;Radius", "9.8;9.9;0.1-0.2"),
        ("Nominal;Max;Min", "9.85;+0.05;-0.05"),
        ("Nominal;Min;Max;Tolerance", "9.85;9.8;9.9;0.1"),
        ("Nominal;+Tol;-Tol;LSL;USL", "9.85;0.05;0.05;9.8;9.9"),
        ("Nennmaß;Oberes Abmaß;Unteres Abmaß", "10;-0,1;-0,2"),
        ("Sollwert;Obere Toleranz;Untere Toleranz", "9,85;0,05;-0,05"),
        ("Cote nominale;Tol. sup.;Tol. inf.", "9,85;+0,05;-0,05"),
        ("Nominal (mm);+Tol (um);-Tol (um)", "9.85;50;50"),
        ("Specification", "9.80-9.90"),
        ("Requirement", "Ø9.85 ±0.05"),
        ("Requirement", "9.85 +/- 0.05 mm"),
        ("Requirement", "9.90 +0/-0.10"),
        ("Requirement", "9.90/9.80"),
        ("Requirement", "min 9.8 max 9.9"),
        ("Vorgabe", "9,80 bis 9,90"),
        ("Exigence", "9,80 à 9,90"),
        ("Limits", "9.8 - 9.9"),
        ("Cote", "9,85 ±0,05"),
        ("Cote;Tol sup;Tol inf", "9,85;0,05;-0,05"),
    ],
)
def test_limits_whose_meaning_is_sure_are_read(listed, headings, cells):
    found = one_row(listed, headings, cells)
    assert band(found) == "9.8-9.9" and found.items[0].steps[0].own_limits


def test_a_nut_has_most_metal_at_its_smallest_size(listed):
    assert band(one_row(listed, "MMC;LMC", "8.4;8.6", "M10-6H;minor")) == "8.4-8.6"


@pytest.mark.parametrize(
    ("headings", "cells", "problem"),
    [
        ("First;Second", "9.8;9.9", "may be limits of this diameter"),
        ("Max;Other", "9.9;9.8", "may be limits of this diameter"),
        ("Max rev A;Max rev B", "9.9;9.95", "give different limits"),
        ("Min;Max;Spec", "9.8;9.9;9.82-9.88", "give different limits"),
        ("Nominal;Tolerance", "9.85;0.05", "signs are not sure"),
        ("Nominal;Upper tol;Lower tol", "9.8;0.05;0.02", "signs are not sure"),
        ("+Tol;-Tol", "0.05;0.05", "of no size"),
        ("Drawing min;Drawing max", "0.386;0.390", "not in mm"),
        ("Spec", "0.386-0.390", "not in mm"),
        ("Spec", "9.70-9.90", "outside the limits"),
        ("Spec", "9.80-9.90 after hardening", "may be limits of this diameter"),
        ("Spec", "OD 9.90 MAX", "may be limits of this diameter"),
        ("Spec", "Ø10 h11", "no limit of this diameter"),
        ("Nominal;Tol", "10;h11", "is a fit"),
        ("Spec;Coating", "9.80-9.90;5-8um", "before the coating or after it"),
    ],
)
def test_limits_in_doubt_are_refused(listed, headings, cells, problem):
    assert problem in said(one_row(listed, headings, cells), "problem")


def test_a_mistyped_limit_is_not_taken_for_an_empty_cell(listed):
    rows = "A,M10-6g,major,9.8-9.9\nB,M10-6g,major,98.0-99.0\nC,M10-6g,major,6g"
    found = listed(f"Part,Thread,Diameter,Spec\n{rows}")
    assert said(found, "problem") == "row 3: '98.0-99.0' under 'Spec' is no limit: correct it"


def test_a_lone_figure_stands_out_and_the_harmless_share_a_line(listed):
    headings = "Min Stock;Max Stock;Boxes;Tap drill;Thread length;Bin;Setter's size"
    found = one_row(listed, headings, "9;10;10;9.8;9.9;4.25;9.85")
    summed_up, lone = said(found, "warning").splitlines()
    assert band(found) == STANDARD
    assert summed_up.endswith("'Boxes', 'Tap drill', 'Thread length' and 'Bin' are ignored")
    assert lone.startswith("row 2: CHECK THIS: 9.85 under")


def test_the_standards_limits_written_out_are_not_the_shops_own(listed):
    (job,) = one_row(listed, "Drawing min;Drawing max", "9.732;9.968").checked()
    assert not job.steps[0].own_limits


def test_fuzz_limits_under_unseen_headings_are_never_dropped(listed):
    rng = random.Random(22)
    threads = {"M10-6g;major": (9732, 9968), "M10-6g;pitch": (8862, 8994), "M20-6H;minor": (17294, 17744)}
    read = 0
    for _ in range(150 * FUZZ):
        thread, (least, most) = rng.choice(list(threads.items()))
        low = rng.randrange(least + 1, most - 30)
        half = rng.randrange(5, (most - low) // 2)
        low, middle, high, half = (f"{um / 1000:.3f}" for um in (low, low + half, low + 2 * half, half))
        forms = [[low, high], [high, low], [f"{low}-{high}"], [f"{middle} ±{half}"], [middle, f"±{half}"]]
        cells = rng.choice([*forms, [middle, half, half], [middle, f"+{half}", f"-{half}"]])
        cells.insert(rng.randrange(len(cells) + 1), rng.choice(["250", "steel", "1234.50"]))
        headings = ["".join(rng.choices("bcdfgjkqvwxz", k=7)) for _ in cells]
        found = one_row(listed, ";".join(headings), ";".join(cells), thread)
        if not said(found, "problem"):
            read += 1
            assert band(found) == f"{float(low)}-{float(high)}".replace(".0-", "-").removesuffix(".0"), cells
    assert read > 50


CONTROL_PLAN = """Part,Rev,Op,Balloon,Thread,Characteristic,Nominal,+Tol,-Tol
SH-1,C,20,1,,Overall length,120,0.2,0.2
SH-1,C,20,2,M10x1.5-6g,Thread major dia,9.85,0.05,0.05
SH-1,C,20,3,M10x1.5-6g,Thread length,22,0.5,0
SH-1,C,20,4,,Shoulder Ø,12.0,0,0.05
SH-1,C,20,5.1,M10x1.5-6g,Pitch diameter,,,
SH-1,C,20,6,n/a,OD,16.0,0.1,0.1
"""


def test_a_control_plan_is_read_as_it_is(listed):
    found = listed(CONTROL_PLAN)
    assert steps(found) == [
        "SH-1 20 M10x1.5-6g major direct 9.8-9.9",
        "SH-1 20 M10x1.5-6g pitch wires 8.862-8.994",
    ]
    assert [(step.revision, step.char_no) for step in found.items[0].steps] == [("C", "2"), ("C", "5.1")]
    assert [each.row for each in found.findings if "left out" in each.message] == [2, 4, 5, 7]


@pytest.mark.parametrize(
    "row", [",Majr", ",Over wires", "M10-6g,Pich dia", "n/a,Major", "M10-6H,Drilled bore"]
)
def test_what_may_be_a_step_is_never_left_out(listed, row):
    assert "row 3" in said(listed(f"Part,Thread,Characteristic\nA,M8-6g,major\nA,{row}"), "problem")


def test_an_item_number_is_the_part_only_where_there_is_no_other(listed):
    assert listed("Item Number,Thread,Diameter\nP-1,M10-6g,major").checked()[0].part == "P-1"
    assert listed("Item no,Drawing,Thread,Diameter\n1,D-7,M10-6g,major").checked()[0].part == "D-7"


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Spec", "not above 9.90"), ("Acceptable result", "9.80-9.90"), ("Remarks", "hold to 9.80-9.90")],
)
def test_what_looks_like_a_limit_among_words_stands_out(listed, heading, cell):
    assert "CHECK THIS" in said(one_row(listed, heading, cell), "warning")


@pytest.mark.parametrize("cell", ["NaN", "inf", "#REF!", "9,8O", "see sheet two"])
def test_one_end_that_cannot_be_read_is_not_replaced_by_the_standards(listed, cell):
    with pytest.raises(Refusal, match="'Drawing min'"):
        one_row(listed, "Drawing min;Drawing max", f"{cell};9.90").checked()


@pytest.mark.parametrize("cell", ["", "-", "n/a", "None"])
def test_one_end_may_be_left_out(listed, cell):
    assert band(one_row(listed, "Drawing min;Drawing max", f"{cell};9.90")).startswith("9.732-9.9")
