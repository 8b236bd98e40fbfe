"""The drawings agree with the pins and the netlist, and the manual with both."""

import contextlib
import re

from tests.places import ROOT
from threadgauge.cli import main
from tools.wiring import boards, drawings


def test_the_drawings_are_current():
    kept = {
        path.name: path.read_bytes().replace(b"\r\n", b"\n") for path in (ROOT / "docs" / "wiring").iterdir()
    }
    fresh = drawings()
    assert sorted(kept) == sorted(fresh)
    assert [name for name in fresh if fresh[name] != kept[name]] == [], "run make drawings, and look at them"


def test_the_manual_shows_every_drawing():
    page = (ROOT / "docs" / "building.md").read_text(encoding="utf-8")
    shown = re.findall(r"\(wiring/([\w-]+\.svg)\)", page)
    assert sorted(shown) == sorted(path.name for path in (ROOT / "docs" / "wiring").iterdir())


def test_the_help_and_the_manual_name_the_jumpers_of_pins_py(capsys):
    with contextlib.suppress(SystemExit):
        main(["selftest", "--help"])
    page = (ROOT / "docs" / "building.md").read_text(encoding="utf-8")
    for text in (page, capsys.readouterr().out):
        for board, machine, prefix in (("pico", "", "GP"), ("esp32", "ESP32", ""), ("esp32", "ESP32S3", "")):
            pins = boards.pins_of(board, machine)
            jumpers = [
                f"{prefix}{pins['TEST_' + line]} to {prefix}{pins[line]}" for line in ("CLOCK", "DATA")
            ]
            assert " and ".join(jumpers) in " ".join(text.split())
