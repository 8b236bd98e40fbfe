"""Callouts as drawings and CAD programs write them."""

import csv
from decimal import Decimal

import pytest

from tests.fuzz import FUZZ
from tests.host_tools.standards.designations.typing_errors import mistyped, read_or_refused
from threadgauge.errors import Refusal
from threadgauge.standards import before_coating, limits, side_clues, sides

CALLOUTS = {
    "M6x1-6H": "4-M6-6H|12 - M6x1-6H 通|(4X) M6-6H|4X Ø5 THRU ALL M6x1 - 6H THRU ALL|2x⌀5,0 ↧15; M6-6H ↧12"
    "|M6-6H ▼8|M6-6H深さ8|M6-6H TAP THRU|M6-6H ↧12 / TAP DRILL %%c5 ↧16|M6-6H 12 tief"
    "|M6-6H débouchant|M6-6H prof. 10|Гайка М6-6Н ГОСТ 5915-70|Ø5.55 THRU M6-6H|Ø.197 THRU M6-6H"
    "|M6-6H THRU ⌵ Ø6.5 X 90°, NEAR SIDE|M6-6H ↧9 ⌴ Ø11 ↧2|M6-6H/6g THRU|M6-6H AFTER PLATING"
    "|<MOD-DIAM>5 <HOLE-DEPTH>14 M6-6H <HOLE-DEPTH>10",
    "M6x1-6g": "Schraube M6-6g|Винт М6-6gх20.58 ГОСТ 1491-80|M6-6g STUD|M6-6g 20 LG",
    "M6x1-6g-LH": "M6-6gLH|M6-6g links|M6-6g à gauche",
    "M12x1.75-7g6g-L": "M12-7g6g-30|M12 - 7g6g - 30",
    "M24xPh4.5P1.5-6g": "M24xPh4,5P1,5-6g (три захода)|M24x1.5-6g dreigängig",
    "1/4-20 UNC-2B": "4X Ø.201 ↧.75 1/4-20 UNC-2B ↧.50|Ø5,1 THRU, 1/4-20 UNC-2B|1/4-20 UNC-2B TAP ↧ 1/2"
    "|DRILL Ø.201 THRU, TAP 1/4-20 UNC-2B|1/4-20 UNC-2B TAPPED HOLE|Ø13/64 THRU 1/4-20-2B",
    "#6-32 UNC-2B": "Nr.6-32 UNC-2B|N° 6-32-2B|8-#6-32 UNC-2B|2X No. 6-32-2B",
    "1-1/2-6 UNC-2A": '1.1/2"-6 UNC-2A|1.1/2-6 UNC-2AG',
    "2-1/4-4.5 UNC-2B-LH": '2.1/4"-4.1/2 UNC-2BLH',
}


@pytest.mark.parametrize(
    ("name", "text"), [(n, t) for n, texts in CALLOUTS.items() for t in texts.split("|")]
)
def test_callouts(name, text):
    assert limits(text).designation == name


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("M6-6h ↧10", "'DEPTH 10' makes it a hole.*6h.*write M6x1-6H$"),
        ("Ø5 THRU M6-6g", "makes it a hole.*write M6x1-6H$"),
        ("#10-32-3A 4 HOLES", "makes it a hole.*write #10-32 UNF-3B$"),
        ("Ø5 THRU M8-6H", "drill of 5 does not belong to M8x1.25-6H"),
        ("M6-6H THRU, DRILL Ø6", "drill of 6 does not belong"),
        ("Ø.159 THRU 1/4-20", "drill of 0.159 does not belong"),
        ("Болт M6-6H", "other side"),
        ("BOLT M6 THRU", "'THRU' makes it a hole, and 'BOLT' does not"),
        ("BOLT M6-6g INT", "both an external and an internal"),
        ("1/4-20 UNC-2B TAP", "a tap has other limits"),
        ("Pos. 7 M6-6H", "cannot read 'Pos. 7' before the thread"),
        ("3 off 1/4-20 UNC-2B", "cannot read '3 off' before the thread"),
        ("Ø1/4-20 UNC-2A", "cannot read 'DIA' before the thread"),
        ("2X R5/8", "has no size 5/8"),
        ("M1.7-6H", "M1.7x0.35-6H$"),
        ("M2.3-6g", "M2.3x0.4-6g$"),
        ("M10-6g -20", "cannot read '-20'"),
        ("M10-6g-1", "cannot read '-1'"),
        ("1/2-13-3A PD .4463-.4510 BEFORE PLATING", "cannot be the pitch diameter.*before coating"),
        ("1/2-13-3A PD .4063-.4484 BEFORE PLATING", "cannot be the pitch diameter"),
        ("1/2-13-3B PD .4490-.4548 BEFORE PLATING", "cannot be the pitch diameter"),
    ],
)
def test_a_refusal_names_the_real_cause(text, cause):
    with pytest.raises(Refusal, match=cause):
        limits(text)


def test_limits_stated_before_coating_govern_and_take_no_second_coat():
    bolt = limits("1/2-13 UNC-3A PD .4484-.4455 BEFORE PLATING")  # finished, it is .4463 to .4500
    assert bolt.pitch.ends() == (Decimal("0.4455"), Decimal("0.4484"))
    assert bolt.designation == "1/2-13 UNC-3A PD .4455-.4484 UNCOATED"
    assert limits(bolt.designation) == bolt
    with pytest.raises(Refusal, match="already gives the limits before coating"):
        before_coating(bolt, Decimal("0.0002"), Decimal("0.0004"))


def test_a_hole_without_a_class_still_lists_both_sides_but_asks_only_for_a_nut_s():
    assert [side.external for side in sides("M6 THRU")] == [True, False]
    with pytest.raises(Refusal, match=r"class is missing: write M6x1-6H \(internal\)$"):
        limits("M6 THRU")


@pytest.mark.parametrize(
    ("text", "clues"),
    [
        ("M10-6g", (None, "", "sure", None)),
        ("M10x1.5-6G", (None, "", "sure", None)),
        ("M10-6G", (None, "", "unproven", "6g")),
        ("M10X1.5-6H", (None, "", "unproven", "6h")),
        ("m10-6g", (None, "", "unproven", "6G")),
        ("M10X1.5-6G", (None, "", "lost", "6g")),
        ("BOLT M10X1.5-4G6G", (True, "BOLT", "lost", "4g6g")),
        ("m10x1.5-6h", (None, "", "lost", "6H")),
        ("M10X1.5-6G THRU", (False, "THRU", "sure", None)),
        ("4X M8x1.25 - 6h THRU ALL", (False, "THRU ALL", "sure", None)),
        ("Ø6.8 M8-6H", (False, "DIA 6.8", "sure", None)),
        ("1/4-20 UNC-2A", (None, "", "sure", None)),
        ("M8-ISO2", (None, "", "sure", None)),
        ("Z7", (None, "", "sure", None)),
    ],
)
def test_side_clues(text, clues):
    assert side_clues(text) == clues


def test_the_collected_callouts(shared):
    with open(shared / "cases/designations/callouts.csv", encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    refused = {
        "Ø4.2 THRU M8-6H": "drill of 4.2 does not belong",
        "M8-6h ↧16": "makes it a hole",
        "1/4-20 UNC-2A THRU": "makes it a hole",
        "M2.6-6H": "M2.6x0.45-6H",
    }
    for row in rows:
        if row["typed"] in refused:
            with pytest.raises(Refusal, match=refused.pop(row["typed"])):
                limits(row["typed"])
        elif row["same_as"]:
            read, plain = limits(row["typed"]), limits(row["same_as"])
            assert (read.bands, read.starts) == (plain.bands, plain.starts), row
            assert ("-LH" in read.designation) == (row["note"] == "left hand")
        else:
            assert limits(row["typed"]).pitch.ends() == (Decimal("0.5589"), Decimal("0.5644")), row
    assert (len(rows), refused) == (22, {})


def test_fuzzed_callouts_are_read_or_refused():
    seeds = [text for texts in CALLOUTS.values() for text in texts.split("|")]
    assert sum(bool(read_or_refused(text)) for text in mistyped(seeds, 2000 * FUZZ, 6410)) > 50
