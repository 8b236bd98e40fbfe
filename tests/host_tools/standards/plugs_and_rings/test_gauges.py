"""A shop's own plugs and rings."""

import random
from decimal import Decimal
from itertools import islice

import pytest

from tests.fuzz import FUZZ
from tests.host_tools.standards.designations.typing_errors import mistyped, read_or_refused
from tests.host_tools.standards.figures import ends, figures, rows
from threadgauge.errors import Refusal
from threadgauge.standards import before_coating, catalogue, limits, side_clues, sides, wires
from threadgauge.standards.model import Band, Working
from threadgauge.standards.plugs_and_rings import iso1502
from threadgauge.workflows.check import check


def kind(column):
    words = column.upper().replace("NOGO", "NO-GO").replace("_", " ").replace("RING SETTING", "SETTING")
    return f"{words} PLUG" if words.endswith("CHECK") else words


def width(text):
    low, high = limits(text).pitch.ends()
    return high - low


@pytest.mark.parametrize(
    ("text", "major_pitch_minor"),
    [
        # The pitch diameters of the metric plugs are those of two calibration certificates.
        ("M10-6G GO PLUG NEW", "10.0330 10.0550 9.0645 9.0755 - -"),
        ("M10-6G GO PLUG", "10.0330 10.0550 9.0525 9.0755 - -"),
        ("M10-6G NO-GO PLUG", "9.5325 9.5545 9.2320 9.2490 - -"),
        ("M45x2-6G NO-GO PLUG NEW", "44.3560 44.3840 43.9630 43.9770 - -"),
        ("M10-6g GO RING", "- - 8.9770 9.0070 - -"),
        ("M10-6g NO-GO RING WEAR CHECK PLUG", "- - 8.8635 8.8725 - -"),
        # The nut has 0.2175 to 0.2224, and class X is 0.0003.
        ("1/4-20 UNC-2B GO PLUG", "- - 0.21750 0.21780 - -"),
        ("1/4-20 UNC-2B NO-GO PLUG", "- - 0.22210 0.22240 - -"),
        ("1/4-20 UNC-2A GO RING", "- - 0.21610 0.21640 - -"),
        ("#4-40 UNC-2A LO SETTING PLUG", "- - 0.09250 0.09260 - -"),  # NBS H28
    ],
)
def test_limits(text, major_pitch_minor):
    assert ends(limits(text)) == major_pitch_minor


@pytest.mark.parametrize(
    ("text", "designation"),
    [
        ("go plug M10-6H", "M10x1.5-6H GO PLUG"),
        ("M10X1.5-6H NOGO PLUG GAUGE, NEW", "M10x1.5-6H NO-GO PLUG NEW"),
        ("M10 GO PLUG-6H", "M10x1.5-6H GO PLUG"),  # as a job list's Class column makes it
        ("M10-6H/6g-LH GO PLUG", "M10x1.5-6H-LH GO PLUG"),
        ("1/4-20 UNC-2B NOT GO THREAD PLUG GAGE CLASS X", "1/4-20 UNC-2B NO-GO PLUG"),
        ("1/4-20-2A GO SET PLUG CLASS X", "1/4-20 UNC-2A GO SETTING PLUG CLASS X"),
    ],
)
def test_spellings(text, designation):
    assert limits(text).designation == limits(designation).designation == designation
    assert (side_clues(text).external, side_clues(text).case) == (True, "sure")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("M10 GO PLUG", "class is missing: write M10x1.5-6H GO PLUG"),
        ("M10-6g GO PLUG", "a nut's class"),
        ("M10-6H GO RING", "a bolt's class"),
        ("M10-6H GO", "one end and its kind"),
        ("M10-6H plug", "one end and its kind"),
        ("M10-6H GO/NO-GO PLUG", "one end and its kind"),
        ("M10-6H GO PLUG INT", "does not describe"),
        ("M10-6H GO PLUG CLASS X", "B1.16M"),
        ("1/4-20 UNC-2B GO PLUG CLASS Z", "only in class X"),
        ("1/4-20 UNC-2A GO RING WEAR CHECK PLUG", "no check plugs"),
        ("1/2-19 UNS-2B GO PLUG", "no class X tolerance"),
        ("G1/2 GO PLUG", "only for M, UN and UNJ"),
        ("M16xPh3P1.5-6H GO PLUG", "one start"),
        ("M10-6H BEFORE PLATING GO PLUG", "drawing's own limits"),
        ("1/4-18 NPT GO PLUG", "taper"),
        ("1/4-18 NPT plug gauge", "taper"),
        ("Rc1/2 GO PLUG", "taper"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(Refusal, match=cause):
        limits(text)


@pytest.mark.parametrize(
    ("gauge", "ends"),
    [  # The limit at most metal moves by 4 x 0.0003 in and the other by 4 x 0.0002. Class X is 0.0003.
        ("2B GO PLUG", "0.2187 0.2190"),
        ("2B NO-GO PLUG", "0.2229 0.2232"),
        ("2A GO RING", "0.2149 0.2152"),
    ],
)
def test_a_gauge_before_plating_follows_from_the_thread_before_it(gauge, ends):
    before = before_coating(limits(f"1/4-20 UNC-{gauge}"), Decimal("0.0002"), Decimal("0.0003"))
    assert before.pitch.ends() == tuple(map(Decimal, ends.split())) and before.coating and before.is_gauge


def test_only_grade_6_is_settled():
    assert [sides(f"M10{name} GO PLUG")[0].origin for name in ("", "-5H", "-7H")] == [
        *("computed", "provisional", "provisional")
    ]


def test_only_iso_gauges_are_corrected_for_the_lead():
    assert [limits(f"{nut} GO PLUG").lead_corrected for nut in ("M10-6H", "1/4-20-2B")] == [True, False]


def test_a_wire_is_held_to_the_short_crest_of_a_no_go_plug():
    assert wires.over_wires(limits("M10-6H GO PLUG"), Decimal("1.1"))
    with pytest.raises(Refusal, match="ride on the crests"):
        wires.over_wires(limits("M10-6H NO-GO PLUG"), Decimal("1.1"))
    with pytest.raises(Refusal, match="bottom"):
        wires.over_wires(limits("M10-6H NO-GO PLUG"), Decimal("0.6"))


@pytest.mark.parametrize(
    ("text", "value", "resolution", "warning"),
    [
        ("M10-6H GO PLUG", "9.03", None, "a reading in steps of 0.01 mm"),
        ("M10-6H GO PLUG", "9.030", None, ""),
        ("M10-6H GO PLUG", "0.3555in", None, "a reading in steps of 0.00254 mm"),
        ("M10-6H GO PLUG", "9.030", "5um", "which need 0.0023 mm or finer"),
        ("1/4-20-2B GO PLUG", "0.21760", "0.00005", "which need 0.00003 in or finer"),
        ("1/4-20-2B GO PLUG", "0.2176", "0.00003", ""),
        ("M10-6g", "8.9", None, ""),
        ("M10-6g", "8.9", "0.02", "a tool in steps of 0.02 mm"),
    ],
)
def test_a_verdict_says_when_the_tool_is_too_coarse(text, value, resolution, warning):
    verdict = check(text, "pitch", value, resolution=resolution)
    assert (verdict.go, bool(verdict.warning), "warning" in verdict.as_json()) == (True, *[bool(warning)] * 2)
    assert warning in verdict.lines[0]


@pytest.mark.parametrize("family", ["metric", "unified", "unj"])
@pytest.mark.slow
def test_every_nut_has_two_plugs_that_do_not_overlap_and_take_the_best_wire(family):
    for nut in islice((entry for entry in catalogue(family) if not entry.external), 0, None, 7):
        go, no_go = (limits(f"{nut.designation} {end} PLUG") for end in ("GO", "NO-GO"))
        assert go.pitch.max < no_go.pitch.min, nut.designation
        for plug in (go, no_go):
            assert limits(plug.designation) == plug
            assert wires.choose_wire(plug) == wires.best_wire(plug), plug.designation


def test_published_iso_1502_limits(shared):
    count = 0
    for row in rows(shared, "gauge_iso1502_limits"):
        if "cycle hub" in row["designation"]:
            hub = Band(Decimal("34.087"), Decimal("34.212"), "tabulated")
            sizes = iso1502.pitch_diameter(kind(row["gauge"]), hub, Working())
            ours = (*sizes.new.ends(), sizes.worn)
        else:
            gauge = limits(f"{row['designation']} {kind(row['gauge'])} NEW")
            ours = (*gauge.pitch.ends(), figures(gauge).get("worn"))
        for name, value in zip(("pitch_min", "pitch_max", "pitch_worn"), ours, strict=True):
            if row[name]:
                assert value == Decimal(row[name]), row
                count += 1
    assert count == 47


def test_published_iso_1502_tolerances(shared):
    count = 0
    for row in rows(shared, "gauge_iso1502_tolerances"):
        for tolerance_um in (int(row["over_um"]) + 1, int(row["to_um"])):
            work, thread = Working(), Band(Decimal(9), 9 + Decimal(tolerance_um) / 1000, "tabulated")
            for name in ("GO PLUG", "NO-GO PLUG", "GO RING", "NO-GO RING", "GO RING GO CHECK PLUG"):
                iso1502.pitch_diameter(name, thread, work)
            ours = {
                line.formula.replace(" ", "_"): line.value * 1000 for line in work if "table" in line.source
            }
            assert ours == {name: Decimal(row[name]) for name in list(row)[2:-1]}
        count += len(ours)
    assert count == 80


@pytest.mark.parametrize(
    ("grade", "gauge", "count"), [("x", "3B GO PLUG", 90), ("w", "3A GO SETTING PLUG", 79)]
)
def test_published_b1_2_tolerances(shared, grade, gauge, count):
    found = 0
    for row in rows(shared, f"gauge_b1_2_class_{grade}"):
        for column in (name for name in row if name.startswith("pitch_tol") and row[name]):
            size = Decimal(column.rpartition("_")[2])
            assert width(f"{size:.4f}-{row['tpi']}-{gauge}") == Decimal(row[column]), (row, column)
            found += 1
    assert found == count


def test_published_setting_plugs(shared):
    table = rows(shared, "gauge_b1_2_setting_plugs")
    for row in table:
        plug = limits(f"{row['designation']} {kind(row['gauge'])}")
        assert plug.pitch.ends() == (Decimal(row["pitch_min"]), Decimal(row["pitch_max"])), row
    assert 2 * len(table) == 224


def test_a_plug_in_a_job_list(cli, tmp_path):
    jobs = tmp_path / "gauges.csv"
    jobs.write_text(
        "Part,Designation,Diameter,Wire\nG-101,M10X1.5-6G NO GO PLUG,pitch,0.866\n", encoding="utf-8"
    )
    status, out, _ = cli("jobs", jobs)
    assert (status, "pitch 9.2320-9.2490 mm" in out, "too coarse" in out) == (0, True, True)
    assert cli("build", "mj", "--jobs", jobs, "--out", tmp_path / "tables")[0] == 0


def test_fuzzed_gauges_are_read_or_refused():
    """Every kind of gauge is asked for on any size, pitch and class, with and without slips."""
    rng = random.Random(1502)
    kinds = ("PLUG", "PLUG NEW", "THREAD PLUG GAGE CLASS X", "RING", "SETTING PLUG", "RING WEAR CHECK PLUG")

    def pick(words):
        return rng.choice(words.split())

    def gauge():
        metric = f"M{pick('1 1.6 3 10 13.2 45 120 355')}x{pick('0.2 0.25 0.5 1.5 2 4 8')}"
        metric += f"-{pick('4H 5H 6H 7G 8H 4h 6g 6e 8g 5g6g-S 6H/6g-LH')}"
        inch = f"{pick('#0 #4 1/4 0.312 1-1/2 4.000 12.000')}-{pick('4 8 16 20 28 40 80')}"
        inch += f" {pick('UN UNJ')}-{pick('1A 2A 3A 1B 2B 3B')}"
        return f"{rng.choice((metric, inch))} {pick('GO NO-GO')} {rng.choice(kinds)}"

    seeds = [gauge() for _ in range(1500 * FUZZ)]
    read = [side for text in (*seeds, *mistyped(seeds, len(seeds), 1502)) for side in read_or_refused(text)]
    assert sum(side.is_gauge for side in read) > 100
