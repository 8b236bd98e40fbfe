from decimal import Decimal

import pytest

from gaugefw.instruments.detect import Detector
from tests.firmware.instruments.cable import Cable, recording, word
from threadgauge.sim.signals import PERIOD_US, edges, signal


class Search(Cable):
    def __init__(self, invert=False):
        self.detector = None
        super().__init__()
        self.invert = invert
        self.detector = Detector(self.port)

    def poll(self, now_ms):
        return self.detector and self.detector.poll(now_ms)

    def first(self, frame, period_ms, frames):
        found = [config for _ in range(frames) for config in self.play(frame, period_ms)]
        return found[0] if found else None


@pytest.mark.parametrize("invert", [False, True])
@pytest.mark.parametrize("value", ["0", "-12.34"])
@pytest.mark.parametrize("protocol", ["caliper24", "digimatic", "scale48", "bcd7"])
def test_finds_protocol_and_polarity(protocol, value, invert):
    period_ms = PERIOD_US[protocol] // 1000
    found = Search(invert).first(signal(protocol, Decimal(value), "mm"), period_ms, 1500 // period_ms)
    assert found == {"protocol": protocol, "invert": invert}


@pytest.mark.parametrize("invert", [False, True])
def test_finds_a_real_caliper_that_starts_with_noise(shared, invert):
    found = Search(invert).play(recording(shared, "sigrok_0mm.csv"))
    assert found[0] == {"protocol": "caliper24", "invert": invert}


def test_finds_nothing_in_a_distorted_recording(shared):
    assert Search().play(recording(shared, "fyfar_100mm.csv")) == []


@pytest.mark.parametrize("bits", [word(1000, 21), word(1000, 23), word(0x6003E8)])
def test_finds_nothing_in_fragments_or_malformed_frames(bits):
    assert Search().first(edges("caliper24", bits), 70, 20) is None


def test_asks_for_a_digimatic_frame_even_after_a_false_trail():
    search = Search()
    search.play(edges("caliper24", word(0x6003E8)), 100)
    assert not search.port.requested
    search.wait(1100)
    assert search.port.requested
