import runpy
from decimal import Decimal
from pathlib import Path

import pytest

from gaugefw import keys
from gaugefw.display import font
from gaugefw.display.canvas import wrap
from gaugefw.instruments.protocols import PROTOCOLS
from tests.fuzz import FUZZ
from tests.on_micropython import on_wasi, unpack_firmware
from tests.places import ROOT
from tests.rig import Rig
from threadgauge import tables
from threadgauge.sim.gauge import install
from threadgauge.sim.preset import preset
from threadgauge.sim.signals import signal
from threadgauge.standards import SERIES, catalogue


def chosen(rig):
    return " ".join("".join(row[1:] for row in rig.rows() if row[0] == "\x03").split())


def pick(rig, label, key="down"):
    """A press for a neighbour; one hold, let go on sight, for anything further. Returns the count."""
    moves = 0
    if chosen(rig) != label:
        rig.board.closed, moves = getattr(keys, key.upper()), 1
        for _ in range(2000):
            rig.wait(5)
            if chosen(rig) == label:
                break
        rig.board.closed = 0
        rig.wait(30)
    assert chosen(rig) == label
    rig.press("ok")
    return moves + 1


@pytest.mark.parametrize(
    ("system", "size", "key", "pitch", "grade", "method"),
    [
        ("ISO metric", "M3", "up", "M3x0.5", "6g screw", "Major"),
        ("ISO metric", "M20", "down", "M20x1.5", "6H nut", "Minor"),
        ("Unified inch", "#10", "up", "#10-32 UNF", "2A screw", "Pitch, 3 wires"),
        ("Unified inch", "3/4", "down", "3/4-16 UNF", "3A screw", "Major, then 3 wires"),
        ("UNJ aerospace", "0.3750", "down", "0.3750-24 UNJF", "3A screw", "Pitch, 3 wires"),
        ("Metric taps", "M6", "up", "M6x1", "ISO2 tap", "Major"),
    ],
)
def test_a_common_thread_takes_twelve_presses_or_holds(
    catalogue_tables, tmp_path, system, size, key, pitch, grade, method
):
    install(tmp_path, catalogue_tables | tables.build([], wires=ROOT / "examples/wires.csv"))
    preset(tmp_path, "M8-6g", "major", None)
    rig = Rig(tmp_path)
    rig.press("back")
    presses = (
        1 + pick(rig, system) + pick(rig, size, key) + pick(rig, pitch) + pick(rig, grade) + pick(rig, method)
    )
    if "wires" in method:
        presses += pick(rig, chosen(rig))
    assert rig.gauge.screen is rig.gauge.measure
    assert rig.rows()[0].strip() == f"{pitch}-{grade.split()[0]}"
    assert presses <= 12


def test_every_designation_fits_the_title_row_in_two_turns():
    assert max(len(wrap(thread.designation)) for series in SERIES for thread in catalogue(series)) == 2


def test_a_thread_is_remembered_by_name_across_new_tables(catalogue_tables, tmp_path):
    """1-8 UNC-2A has a pitch minimum of 0.9100 in before 2003, and 0.9101 from then."""
    choice = {"table": "unified", "names": ["1", "-8 UNC", "-2A"], "steps": [["pitch", "direct", 0, 0, 1]]}
    install(tmp_path, catalogue_tables, recent=[choice])
    rig = Rig(tmp_path)
    assert "P.DIA 0.9100-0.9168" in rig.text()
    rig.record(2320)
    install(tmp_path, tables.build(["unified"], edition="2003"))
    rig = Rig(tmp_path)
    rig.press("ok")
    assert "P.DIA 0.9101-0.9168" in rig.text()
    assert rig.gauge.settings["run"] == 2  # other limits make another run
    (tmp_path / "unified.tgt").unlink()
    assert "The unified table is missing" in Rig(tmp_path).text()


def test_a_job_that_has_changed_must_be_chosen_again(on_thread, tmp_path):
    on_thread("M10x1.5-6g", "wires", "0.866")
    before = (tmp_path / "settings.json").read_bytes()
    preset(tmp_path, "M10x1.5-6g", "wires", "1")
    (tmp_path / "settings.json").write_bytes(before)
    assert "has changed" in Rig(tmp_path).text()


def test_a_bouncing_switch_is_one_press_and_a_spike_none():
    pad = keys.Keys(0)
    levels = [0, 4, 0, 4, 4, 0] + [4] * 30 + [0, 4, 0, 4] + [0] * 30 + [16] * 3 + [0] * 30
    assert [key for ms, closed in enumerate(levels) if (key := pad.poll(ms, closed))] == [keys.OK]


def test_the_font_is_what_its_source_makes():
    assert runpy.run_path(ROOT / "tools/make_font.py")["source"]() == Path(font.__file__).read_text(
        encoding="utf-8"
    )


@pytest.mark.parametrize("protocol", [name for name, _ in PROTOCOLS if name != "igaging21"])
@pytest.mark.slow
def test_measuring_allocates_nothing(tmp_path, protocol):
    preset(tmp_path, "M10x1.5-6g", "wires", "0.866")
    install(tmp_path, {}, instrument={"protocol": protocol}, guard_nm=5000)
    readings = (
        0,
        0,
        1032,
        1032,
        1023,
        1023,
        1023,
        1024,
        1029,
        1029,
        1014,
        1014,
        990,
        990,
        700,
        700,
        -500,
        15000,
    )
    frames = [signal(protocol, Decimal(reading) / 100, "mm") for reading in readings]
    unpack_firmware(tmp_path)
    found = on_wasi(
        "locked_heap", tmp_path, frames=[f.decode() if isinstance(f, bytes) else f for f in frames]
    )
    assert found["greens"] >= 2 and found["reds"] >= 3 and "NO SIGNAL" in found["screen"]


@pytest.mark.parametrize("seed", range(1, 5))
@pytest.mark.slow
def test_fuzz_random_presses_and_readings_never_crash_or_strand(catalogue_tables, tmp_path, seed):
    """On the firmware as it is flashed. Under `make faults`, four seeds make 100,000 events."""
    shop = tables.build([], jobs=ROOT / "examples/jobs.csv", wires=ROOT / "examples/wires.csv")
    install(tmp_path, catalogue_tables | shop)
    unpack_firmware(tmp_path)
    found = on_wasi("monkey", tmp_path, seed=seed, events=2500 * min(FUZZ, 10))
    assert {"Entry", "Figures", "Measure", "Menu", "Message", "Sample"} <= set(found["screens"])
    assert found["greens"] and found["records"]
