"""Runs each scenario on the firmware as it is flashed, and compares its screenshots with the recorded ones.

The pictures are those of the manual, in docs/screens; their text stands beside each scenario.
`make snapshots` records both afresh.
"""

import os
import re
import shutil
from pathlib import Path

import pytest
from PIL import Image

from tests.host_tools.measurements.samples import Shift
from tests.on_micropython import unpack_firmware
from threadgauge import tables
from threadgauge.sim.gauge import SimulatedGauge, install
from threadgauge.sim.script import Script

pytestmark = pytest.mark.slow

HERE = Path(__file__).parent
PICTURES = HERE.parents[1] / "docs/screens"
SCENARIOS = sorted(HERE.glob("*.txt"))
RECORD = os.environ.get("THREADGAUGE_RECORD") == "1"


class Checked(Script):
    """With the actions that only a test needs."""

    def __init__(self, gauge):
        super().__init__(gauge)
        self.texts = []

    def do_fill_log(self, rest):
        shutil.copytree(Shift(self.gauge.home).fill().folder, self.gauge.home / "log", dirs_exist_ok=True)

    def do_cut_table(self, rest):
        path = self.gauge.home / f"{rest}.tgt"
        path.write_bytes(path.read_bytes()[:-1])

    def do_send(self, rest):
        self.gauge.send(rest)

    def do_screenshot(self, rest):
        text = self.gauge.panel.text()
        assert "�" not in text, f"{rest} has a broken or clipped glyph"
        self.texts.append(f"== {rest}\n{text}\n")
        taken = PICTURES / rest if RECORD else self.gauge.home / rest
        self.gauge.panel.save(taken)
        with Image.open(taken) as new, Image.open(PICTURES / rest) as recorded:
            assert new.tobytes() == recorded.tobytes(), f"{rest} differs:\n{text}"


def flashed_gauge(home):
    unpack_firmware(home)
    return SimulatedGauge(home)


def test_the_scenarios_run_the_shortened_build_and_not_the_source(tmp_path):
    with flashed_gauge(tmp_path) as gauge:
        gauge.wait(100)
        gauge.send("fault")
        gauge.wait(100)
    report = (tmp_path / "crash.txt").read_text(encoding="utf-8")
    calls = re.findall(r'File "(.+)", line \d+, in (\w+)', report)
    # The source's paths begin with /lib, and its private names are words.
    assert ("gaugefw.main", "turns") in calls and not any(file.startswith("/") for file, _ in calls)
    assert max(len(function) for _, function in calls if function.startswith("_")) <= len("_aa")


@pytest.mark.parametrize("path", SCENARIOS, ids=lambda path: path.stem)
def test_scenario(path, catalogue_tables, tmp_path):
    wires = HERE.parents[1] / "examples/wires.csv"
    jobs = path.with_suffix(".csv")
    install(tmp_path, catalogue_tables | tables.build([], jobs=jobs if jobs.exists() else None, wires=wires))
    with flashed_gauge(tmp_path) as gauge:
        gauge.wait(100)
        script = Checked(gauge)
        script.run(path.read_text(encoding="utf-8"), path.name)
        assert gauge.restarts == path.read_text(encoding="utf-8").count("send fault")
    snapshot = path.with_suffix(".snap")
    if RECORD:
        snapshot.write_text("".join(script.texts), encoding="utf-8", newline="\n")
    assert "".join(script.texts) == snapshot.read_text(encoding="utf-8")


@pytest.mark.skipif(RECORD, reason="the pictures are being written")
def test_every_picture_comes_from_exactly_one_screenshot():
    scripts = "".join(path.read_text(encoding="utf-8") for path in SCENARIOS)
    taken = re.findall(r"^screenshot (\S+)", scripts, re.MULTILINE)
    assert sorted(taken) == sorted(path.name for path in PICTURES.iterdir())
