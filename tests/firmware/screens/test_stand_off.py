"""Stand-off on the gauge. 1/2-14 NPT has E1 = 0.77843 in, and one turn is 0.0714 in (ASME B1.20.1)."""

from decimal import Decimal

import pytest

from threadgauge import tables
from threadgauge.measurements.exports import reader
from threadgauge.sim.gauge import SimulatedGauge, install
from threadgauge.sim.script import Script

pytestmark = pytest.mark.slow

BASIC = "choose The basic;choose Nothing"
DEPTH_GAUGE = "choose Rod slides;choose reads higher;press ok"


@pytest.fixture
def played(tmp_path):
    def play(thread, script):
        (tmp_path / "jobs.csv").write_text(f"Part,Thread,Diameter\nA,{thread},pitch\n")
        install(tmp_path, tables.build([], jobs=tmp_path / "jobs.csv"))
        with SimulatedGauge(tmp_path) as gauge:
            gauge.wait(100)
            Script(gauge).run(f"press ok ok;{script}".replace(";", "\n"), "script")
        return reader.load(tmp_path / "log").records

    return play


def measure(reading, clear):
    """Zeroes, clears the tool, and records the part. The gauge loses its power in between."""
    zero = "tool 0.0000in;wait 700;press ok;wait 300"
    again = "power-cycle;tool 0.0000in;wait 700;press ok;wait 300;press ok;wait 300"
    return f"{zero};{again};tool {clear}in;wait 700;lamp off;tool {reading}in;wait 900;press pedal;wait 400"


@pytest.mark.parametrize(
    ("side", "zero", "tool", "reading", "clear", "stand_off", "verdict"),
    [
        ("EXT", BASIC, DEPTH_GAUGE, "0.0710", "-0.2000", "0.0710", "go"),
        ("INT", BASIC, DEPTH_GAUGE, "0.0800", "-0.2000", "0.0800", "under"),
        # The plug's back face is an inch above its notch, and 0.92 in above the fitting.
        (
            "INT",
            "choose A higher;enter 1.0000;choose Nothing",
            DEPTH_GAUGE,
            "0.9200",
            "0.5000",
            "-0.0800",
            "over",
        ),
        (
            "EXT",
            "choose A lower;enter 0.0715;choose Nothing",
            DEPTH_GAUGE,
            "0.0100",
            "-0.2000",
            "0.0815",
            "over",
        ),
        (
            "EXT",
            "choose The basic;choose Short on;enter 0.0100;choose Nothing",
            DEPTH_GAUGE,
            "0.0800",
            "-0.2000",
            "0.0700",
            "go",
        ),
        (
            "INT",
            "choose The basic;choose A chamfer;enter 0.0300;choose Nothing",
            DEPTH_GAUGE,
            "0.0500",
            "-0.2000",
            "0.0800",
            "under",
        ),
        # A sprung rod reads higher as it is pushed in, so lower for more stand-off.
        ("EXT", BASIC, "choose Rod is;choose reads lower;press ok", "-0.0800", "-0.3000", "0.0800", "over"),
    ],
)
def test_each_way_of_resting_the_tool(played, side, zero, tool, reading, clear, stand_off, verdict):
    (record,) = played(f"1/2 NPT {side}", f"tool 0.0000in;{zero};{tool};{measure(reading, clear)}")
    assert record.verdict == verdict and abs(record.stand_off - Decimal(stand_off)) <= Decimal("0.0001")


def test_the_movement_overrules_a_wrong_answer(played):
    moved = "choose Rod slides;choose reads lower;wait 400;tool 0.1000in;wait 400;press ok"
    (record,) = played("1/2 NPT EXT", f"tool 0.0000in;{BASIC};{moved};{measure('0.0800', '-0.2000')}")
    assert record.verdict == "over"


def test_typed_in_turns_and_in_length_to_the_report(played, cli, tmp_path):
    typed = [
        ("Short: turns", "1.00"),
        ("Past: turns", "1.10"),
        ("Past: length", "0.0714"),
        ("Short: length", "0.0715"),
    ]
    script = ";".join(
        f"wait 300;press ok;choose {way};enter {size};expect L1;press ok" for way, size in typed
    )
    records = played("1/2 NPTF INT", f"{BASIC};{DEPTH_GAUGE};{script}")
    assert [each.verdict for each in records] == ["go", "over", "go", "under"]
    assert cli("log", "--from", tmp_path / "log", "--out", tmp_path / "a.csv")[::2] == (0, "")
    assert reader.load(tmp_path / "a.csv").records == records
    assert cli("report", tmp_path / "a.csv", "--out", tmp_path / "a.html")[::2] == (0, "")
    page = (tmp_path / "a.html").read_text("utf-8")
    assert "a stand-off of -0.0714 to +0.0714" in page and "L1 alone does not accept NPTF" in page


def test_a_rod_that_is_still_on_a_part_is_not_taken_for_the_zero(played):
    hurried = "tool 0.1200in;power-cycle;wait 900;press ok;wait 300;press ok;expect Not zeroed;press ok back"
    script = (
        f"tool 0.0000in;{BASIC};{DEPTH_GAUGE};{measure('0.1200', '-0.2000')};{hurried};expect NEEDS ZEROING"
    )
    assert [each.verdict for each in played("1/2 NPT EXT", script)] == ["over"]


def test_turns_are_typed_only_from_the_basic_place(played):
    higher = f"choose A higher;enter 0.0715;choose Nothing;{DEPTH_GAUGE};wait 300;press ok"
    script = f"{higher};expect Short: length Past: length;press ok;enter 0.1500;press ok"
    (record,) = played("1/2 NPT EXT", script)
    assert record.verdict == "over" and abs(record.stand_off - Decimal("0.0785")) <= Decimal("0.0001")
