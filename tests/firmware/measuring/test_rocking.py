"""A rocked bore gauge. M30x1.5-6H's minor diameter is 28.376 to 28.676 (JIS B 0209-2)."""

import itertools
import random

import pytest

from gaugefw.threads.step import MINOR, ROCK
from tests.benchmarks.rocking import found_um, misses_um
from tests.firmware.measuring.test_station import Hand, step
from tests.hand.rocking import readings_mm
from tests.rig import Rig
from threadgauge import tables
from threadgauge.measurements.exports import reader
from threadgauge.sim.gauge import install

MASTER_MM, OUT_MM = 28.5, 29.6


@pytest.mark.parametrize("stroke_s", [0.3, 0.5, 1, 2])
@pytest.mark.parametrize("bore_mm", [10, 25, 50])
def test_at_ten_frames_a_second_the_miss_is_within_two_steps_or_there_is_no_size(bore_mm, stroke_s):
    misses = misses_um(bore_mm, 100, stroke_s, trials=60)
    assert max(misses, default=0) <= 2
    assert stroke_s < 2 or len(misses) >= 50


def test_no_single_frame_decides():
    strokes = [round(mm * 1000) for mm in readings_mm(random.Random(1), 25, 100, 1.5, 5, strokes=4)]
    for at, by_um in itertools.product(range(len(strokes)), (-500, -30, -4, -2, 2, 30, 500)):
        spoiled = [*strokes[:at], strokes[at] + by_um, *strokes[at + 1 :]]
        assert set(found_um(spoiled)) <= {None, 25_000, 25_001, 25_002}


class Rocker(Hand):
    def __init__(self, sign=1, by_itself=True):
        rocked = step(28.376, 28.676, MINOR, ROCK, external=False)
        rocked.master_nm, rocked.sign, self.sign, self.dice = 28_500_000, sign, sign, random.Random(1)
        super().__init__(rocked, by_itself=by_itself)
        self.rock(MASTER_MM).station.set_on_master(self.sensor)
        self.take_out()

    def reads(self, mm, ms=100):
        return self.at(round(self.sign * (mm - 27), 3), ms)

    def rock(self, mm, stroke_s=1.5, strokes=4):
        self.greens = [
            self.reads(each).green for each in readings_mm(self.dice, mm, 100, stroke_s, 4, strokes)
        ]
        return self

    def take_out(self):
        return self.reads(OUT_MM, 1000)

    @property
    def sizes(self):
        return [
            (pytest.approx(float(mm), abs=0.002), verdict) for mm, verdict in map(str.split, self.standing)
        ]


@pytest.mark.parametrize("sign", [1, -1])
def test_each_bore_is_recorded_once_by_its_turning_point(sign):
    hand = Rocker(sign)
    for mm in (28.6, 28.35, 28.7):
        assert any(hand.rock(mm).greens) == (mm == 28.6) and not hand.take_out().green
    assert hand.sizes == [(28.6, "go"), (28.35, "under"), (28.7, "over")]


def test_a_small_bore_is_not_passed_by_holding_the_gauge_tilted():
    hand = Rocker().reads(28.42, 3000)
    assert not hand.green and not hand.press().reads(28.42, 3000).log


def test_a_press_waits_for_the_second_stroke():
    assert Rocker(by_itself=False).press().rock(28.6).sizes == [(28.6, "go")]


def test_fast_rocking_is_asked_to_slow_down():
    hand = Rocker().rock(28.6, stroke_s=0.3, strokes=8)
    assert hand.station.rocking.advice[0] == b"ROCK MORE SLOWLY" and not any(hand.greens)


def test_a_go_does_not_stand_once_the_bore_has_read_smaller():
    hand = Rocker().rock(28.39).reads(28.36, 300)
    assert not hand.green and hand.take_out().standing == []
    assert hand.rock(28.39).rock(28.36).take_out().sizes == [(28.36, "under")]


def test_green_ends_when_the_rocking_does():
    assert not Rocker().rock(28.6).reads(28.7, 2800).green


def test_a_tool_of_six_frames_a_second_is_refused():
    readings = [round(mm * 1000) for mm in readings_mm(random.Random(1), 25, 167, 4, 5, strokes=6)]
    assert set(found_um(readings, frame_ms=167)) == {None}


def test_from_a_job_through_the_master_to_the_log(tmp_path):
    (tmp_path / "jobs.csv").write_text(
        "Part,Designation,Diameter,Method,Master\nN,M30x1.5-6H,minor,rock,28.5\n"
    )
    settings = {"instrument": {"protocol": "caliper24", "resolution": "0.001"}, "auto_record": True}
    install(tmp_path, tables.build([], jobs=tmp_path / "jobs.csv"), **settings)
    rig, dice = Rig(tmp_path), random.Random(1)

    def rock(mm):
        for each in readings_mm(dice, mm, 72, 1.5, 4, strokes=4):
            rig.frame(round((each - 27) * 1000))

    rig.tool(1600)
    rig.press("ok ok ok ok ok")
    assert "Rock the gauge in the" in rig.text() and "OK: take it" not in rig.text()
    rock(MASTER_MM)
    rig.tool(1520, ms=200)
    rig.press("ok")
    rig.tool(2600, ms=800)
    assert "ROCK THROUGH SQUARE" in rig.text()
    rock(28.6)
    [record] = reader.load(tmp_path / "log").records
    assert (record.setup.method, float(record.result)) == ("rock", pytest.approx(28.6, abs=0.002))


def test_a_stroke_at_a_wider_place_ends_the_go():
    assert not Rocker().rock(28.66).rock(28.70, stroke_s=1, strokes=2).green


def test_a_press_saves_neither_an_earlier_place_nor_the_next_bore():
    hand = Rocker(by_itself=False).rock(28.55).rock(28.70, strokes=2).press().take_out()
    assert hand.rock(28.55).take_out().standing == []
