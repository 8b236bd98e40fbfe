"""A slice of the fault campaign, and the ways in which the firmware itself can stop."""

import pytest

from tests.benchmarks.faults import FAULTS, NAMES, campaign
from threadgauge.sim.gauge import SimulatedGauge
from threadgauge.sim.preset import preset
from threadgauge.sim.script import Script


@pytest.mark.parametrize("protocol", NAMES)
def test_no_fault_in_one_frame_gives_go(protocol):
    counts = campaign(protocol, 2000, lasting=False)
    assert [fault for fault in FAULTS if counts[fault]] == []
    assert counts["recovers"]


def test_the_campaign_can_see_a_false_go():
    """With no checksum, the same wrong bit in two frames is a valid reading."""
    assert campaign("caliper24", 10_000, lasting=True)["flipped bit"] > 0


@pytest.fixture
def showing_go(tmp_path):
    preset(tmp_path, "M10x1.5-6g", "major", None)
    with SimulatedGauge(tmp_path) as gauge:
        Script(gauge).run("tool 9.85\nwait 500\nlamp green\nexpect GO", "set-up")
        yield gauge


def test_a_crash_ends_go_is_saved_and_restarts(showing_go, tmp_path):
    showing_go.send("fault")
    assert not showing_go.green
    showing_go.wait(1)
    assert "GO" not in showing_go.panel.text()
    Script(showing_go).run("wait 200\nexpect FAULT\nwait 3s\nexpect Restarted\nlamp off", "crash")
    assert showing_go.restarts == 1
    assert "RuntimeError: a simulated fault" in (tmp_path / "crash.txt").read_text()
    Script(showing_go).run("press ok\nwait 300\nlamp green\npower-cycle\nwait 300\nlamp green", "after")


def test_ctrl_c_ends_go_and_does_not_restart(showing_go, tmp_path):
    showing_go.send("interrupt")
    assert not showing_go.green
    Script(showing_go).run("wait 5s\nexpect STOPPED\nabsent GO\nlamp off", "interrupt")
    assert showing_go.restarts == 0 and not (tmp_path / "crash.txt").exists()
