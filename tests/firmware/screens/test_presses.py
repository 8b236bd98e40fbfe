"""How few presses the usual things take, and what the menus open on."""

import pytest

from tests.rig import Rig
from threadgauge import tables
from threadgauge.sim.gauge import install


def choice(names, *steps, **more):
    return {"table": "metric", "names": names.split(), "steps": [list(step) for step in steps], **more}


FINE = choice("M10 x1.25 -4h", ("pitch", "wires", 725_000, 0, 1))
COARSE = choice("M10 x1.5 -6g", ("pitch", "wires", 866_000, 0, 1))  # 8.862 to 8.994, or 10.161 to 10.292
MAJOR = choice("M10 x1.5 -6g", ("major", "direct", 0, 0, 1))  # 9.732 to 9.968


@pytest.fixture
def on(tmp_path, catalogue_tables):
    def start(*recent, **settings):
        install(tmp_path, {"metric": catalogue_tables["metric"]}, recent=list(recent), **settings)
        return Rig(tmp_path)

    return start


def chosen(rig):
    return next(row[1:].strip() for row in rig.rows() if row.startswith("\x03"))


@pytest.mark.parametrize(
    ("keys", "shown"),
    [
        ("up ok", "SETTING"),
        ("up up ok", "Wipe the jaws"),
        ("up down ok", "0.8660 mm in use"),
        ("down ok ok", "Withdraw this?"),
    ],
)
def test_each_begins_within_three_presses(on, keys, shown):
    rig = on(COARSE)
    rig.record(1023)
    rig.press(keys)
    assert shown in rig.text()


def test_the_menus_open_on_what_is_in_use(on):
    rig, lines = on(FINE), []
    for key in ("back", "ok", "ok", "ok", "ok", "ok"):
        rig.press(key)
        lines.append(" ".join(chosen(rig).split()))
    assert lines == ["ISO metric", "M10", "M10x1.25", "4h screw", "Pitch, 3 wires", "0.7250 mm in use"]


def test_other_wires_go_on_with_the_run_and_are_remembered(on, tmp_path):
    rig = on(COARSE)
    rig.record(1023)
    rig.press("up down ok down ok ok down ok ok ok ok")  # 0.9000
    assert "3 wires 0.9000 mm" in Rig(tmp_path).text() and rig.gauge.settings["run"] == 1


def test_a_typed_reading_skips_the_shared_digits_and_gets_the_cables_advice(on):
    rig = on(COARSE)
    rig.press("ok " + "up up up ok up up ok ok")  # 10.320 in nine presses
    assert "To mid: dia -0.093 0.027" in rig.text() and "CUT" in rig.text()


@pytest.mark.parametrize(("thread", "count"), [(COARSE, 3), (MAJOR, 3)])
def test_ok_alone_is_never_a_typed_reading(on, thread, count):
    rig = on(thread)
    rig.press("ok " * (1 + 3 * count))
    assert "As the tool reads" in rig.text() and rig.gauge.log.next_seq == 1


def own_limits(rig, way):
    """From measuring M10x1.5-6g."""
    rig.press("back ok ok ok ok")
    while chosen(rig) != "Own limits":
        rig.press("down")
    rig.press("ok")
    while chosen(rig) != way:
        rig.press("down")
    rig.press("ok")


def test_a_tighter_minimum_leaves_the_maximum_alone(on):
    rig = on(MAJOR)
    own_limits(rig, "Major")
    rig.press("ok ok up ok ok ok" + " ok" * 5)
    assert "MAJOR 9.832-9.968" in rig.text()


def test_leaving_the_class_is_confirmed_and_ok_alone_does_not(on):
    rig = on(MAJOR)
    own_limits(rig, "Major")
    rig.press("ok ok down ok ok ok" + " ok" * 5)
    assert "Leave the class?" in rig.text() and "9.632-9.968" in rig.text() and "9.732-9.968" in rig.text()
    rig.press("ok " * 6)
    assert not rig.gauge.part.keyed
    rig.press("" if "Leave" in rig.text() else "ok")
    rig.press("down ok")
    assert "MAJOR 9.632-9.968" in rig.text()


def test_an_own_pitch_diameter_stays_below_the_major(on):
    rig = on(COARSE)
    own_limits(rig, "Pitch, 3 wires")
    assert " to 9.966 " in rig.text()


def test_recent_tells_two_sets_of_own_limits_apart(on):
    sets = [MAJOR | {"keyed": True, "limits": [[low, 9_900_000]]} for low in (9_750_000, 9_800_000)]
    rig = on(COARSE, *sets)
    rig.press("up")
    assert "9.750-9.900 M10" in rig.text() and "9.800-9.900 M10" in rig.text()


def test_the_lot_that_is_set_changes_nothing_and_stays_behind_with_its_thread(on):
    rig = on(MAJOR, FINE, lot="7", operator="Ann")
    rig.record(985)
    rig.press("down ok down down down ok ok" + " ok" * 8)
    assert (rig.gauge.settings["lot"], rig.gauge.settings["run"]) == ("7", 1)
    rig.press("up down ok")
    assert "M10x1.25" in rig.text() and (rig.gauge.settings["lot"], rig.gauge.settings["operator"]) == (
        "",
        "Ann",
    )


def test_the_verdict_names_the_job_and_its_places_cannot_be_lowered(tmp_path):
    (tmp_path / "jobs.csv").write_text("Part,Designation,Diameter,Places\nSHAFT-7,M10-6g,major,3\n")
    install(tmp_path, tables.build([], jobs=tmp_path / "jobs.csv"))
    rig, titles = Rig(tmp_path), set()
    rig.press("ok ok")
    for _ in range(2):
        rig.tool(985, ms=2048)
        titles.add(rig.rows()[0].strip())
    rig.press("up up up ok")
    assert titles == {"M10x1.5-6g", "SHAFT-7"} and rig.text().endswith("\x033 4 5 6 7 8")
