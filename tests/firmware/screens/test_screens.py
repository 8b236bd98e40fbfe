"""What the operator is asked and shown. M10x1.5-6g has a major diameter of 9.732 to 9.968 mm."""

from itertools import combinations

import pytest
from PIL import Image, ImageChops, ImageFilter, ImageStat

from gaugefw.display.scale import marked_wire
from tests.places import ROOT
from tests.rig import Rig
from threadgauge.sim.gauge import install

SCREENS = ROOT / "docs/screens"


def test_the_verdicts_differ_when_blurred():
    """Blurred over five pixels, nothing can be read. A tenth of the screen must still differ plainly."""
    names = ("go", "over", "under", "step-1", "target")
    blurred = {
        name: Image.open(SCREENS / f"{name}.png").convert("L").filter(ImageFilter.GaussianBlur(15))
        for name in names
    }
    for one, other in combinations(names, 2):
        plainly = ImageChops.difference(blurred[one], blurred[other]).point(lambda level: level > 40)
        assert ImageStat.Stat(plainly).mean[0] > (0.1 if "go" in (one, other) else 0.05), (one, other)


@pytest.mark.parametrize(("counts", "advice"), [(973, "CHECK"), (972, "SCRAP"), (997, "CUT")])
def test_no_scrap_within_half_a_step_of_the_limit(on_thread, counts, advice):
    rig = on_thread()
    rig.tool(counts)
    assert [word for word in ("CHECK", "SCRAP", "CUT") if word in rig.text()] == [advice]


@pytest.mark.parametrize(("counts", "shown"), [(1985, "WIRES LEFT OUT?"), (2010, "SCRAP")])
def test_a_lead_screws_wires_stand_only_just_above_its_crests(on_thread, counts, shown):
    """Tr20x4-7e has crests at 19.7 to 20 mm, and reads 20.17 mm or more over these wires."""
    rig = on_thread("Tr20x4-7e", "wires", "2.07")
    rig.tool(counts)
    assert shown in rig.text()


def test_no_advice_while_the_jaws_move(on_thread):
    rig = on_thread()
    for counts in (970, 966, 962):
        rig.frame(counts)
    assert rig.board.red and "SCRAP" not in rig.text()


@pytest.mark.parametrize(
    ("wire_nm", "inch", "marked"),
    [(736_600, False, "0.02900 in"), (1_016_000, False, "0.04000 in"), (895_000, True, "0.8950 mm")],
)
def test_a_wire_is_shown_as_it_is_marked(wire_nm, inch, marked):
    assert marked_wire(wire_nm, inch) == marked


@pytest.fixture
def at_methods(catalogue_tables, tmp_path):
    install(tmp_path, catalogue_tables)
    rig = Rig(tmp_path)
    rig.tool(0)
    rig.press("ok ok ok ok")
    return rig


@pytest.mark.parametrize(
    ("way", "asked"), [("ok", "Size on your wires"), ("down down down down ok", "Master size")]
)
def test_ok_alone_never_gets_past_a_wire_or_a_master(at_methods, way, asked):
    at_methods.press(way + " ok" * 25)
    assert asked in at_methods.text() and at_methods.gauge.measure is None


def test_a_movement_corrects_a_comparators_direction(at_methods):
    rig = at_methods
    rig.press("down down down down ok" + " ok down ok" + " ok" * 4)  # 9.0000
    rig.press("ok")  # reads higher
    rig.tool(0)
    rig.tool(-20)
    assert "The reading fell" in rig.text()
    rig.press("ok")
    assert "Larger reads lower" in rig.text()
    rig.press("pedal")
    assert "Zero on master" in rig.text()


def test_recent_keeps_each_method_of_a_thread(at_methods):
    rig = at_methods
    rig.press("down ok back ok ok ok ok down down ok up")
    assert "M10x1.5-6g major" in rig.text()
    rig.press("down ok up")
    assert "M10x1.5-6g pitch" in rig.text() and len(rig.gauge.settings["recent"]) == 2


def test_withdraw_names_the_records_own_thread_and_unit(on_thread):
    on_thread().record(999)
    rig = on_thread("3/8-16 UNC-2A")
    rig.press("down ok ok")
    assert "Record 1 M10x1.5-6g major 9.990 mm OVER" in rig.text()


@pytest.mark.parametrize(("counts", "asks"), [(3, False), (4, True), (-45, True)])
def test_an_offset_of_more_than_three_steps_must_be_confirmed(on_thread, counts, asks):
    rig = on_thread(needs_zero=True)
    rig.tool(counts)
    rig.press("ok ok")
    assert ("Far from zero" in rig.text()) == asks
    rig.tool(985 + counts)
    assert rig.board.green != asks and ("NEEDS ZEROING" in rig.text()) == asks


def test_an_offset_is_forgotten_when_the_cable_is_out_for_a_second(on_thread):
    rig = on_thread(needs_zero=True)
    rig.tool(2)
    rig.press("ok ok")
    rig.board.play(())
    rig.wait(1100)
    rig.tool(985)
    assert "NEEDS ZEROING" in rig.text()


def test_a_doubtful_zero_outlives_the_power(on_thread, tmp_path):
    on_thread().tool(-20)
    rig = Rig(tmp_path)
    rig.tool(985)
    rig.press("pedal pedal pedal")
    assert "NEEDS ZEROING" in rig.text() and not rig.board.green
