"""Describing a signal whose protocol is not known."""

from decimal import Decimal

from gaugefw.instruments.survey import describe
from tests.firmware.instruments.cable import inverted, recording
from threadgauge.sim.signals import signal


def test_a_real_caliper_is_described_as_its_recordings_were_measured(shared):
    """Its wrong edge gives twice the count plus one."""
    pulses, groups, widths, frame, starts, ends = describe(recording(shared, "sigrok_10mm.csv"))
    assert (pulses, groups, starts, ends) == (
        "24 pulses, idle high",
        "Groups 6 of 4",
        "Starts 7D1",
        "Ends 3E8",
    )
    _, pulse_us, _, rest_us, _ = widths.replace(",", "").split()
    assert abs(int(pulse_us) - 132) < 30 and abs(int(rest_us) - 54) < 5
    assert frame.startswith("Frame 5") and frame.endswith(" in 72 ms")


def test_five_groups_of_five_after_a_fragment():
    trace = [(0, 0, 0)]
    for start_us, pulses in ((1000, 7), (100_000, 25), (250_000, 25)):
        for place in range(pulses):
            time_us, bit = start_us + 100 * place + 300 * (place // 5), 0x1234567 >> place & 1
            trace += [(time_us, 1, trace[-1][2]), (time_us + 10, 1, bit), (time_us + 60, 0, bit)]
    assert describe(trace) == [
        "25 pulses, idle low",
        "Groups 5 of 5",
        "Pulse 60, rest 40 us",
        "Frame 3660 us in 150 ms",
        "Starts 468ACF",
        "Ends 1234567",
    ]


def test_uneven_groups_and_an_inverted_signal():
    lines = describe(inverted(signal("scale48", Decimal(0), "mm")))
    assert lines[:3] == ["49 pulses, idle high", "Groups 24+24+1", "Pulse 7, rest 6 us"]


def test_a_still_or_twitching_clock_has_no_pulses():
    for trace in ([], [(0, 1, 1)], [(0, 1, 1), (50, 1, 0)], [(0, 1, 1), (50, 0, 1), (60, 1, 1)]):
        assert describe(trace) == ["No pulses on the clock"]
