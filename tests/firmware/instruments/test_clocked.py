"""The clocked protocols. Frames are spelt out from the makers' documents, not made by our encoder."""

import random

import pytest

from gaugefw.instruments.protocols import PROTOCOLS, open_instrument, options
from tests.firmware.instruments.cable import Cable, nibbles, recording, word
from tests.fuzz import FUZZ
from threadgauge.sim.signals import edges

GOOD = {
    "caliper24": (word(0x0003E8), "10.00 mm"),
    "digimatic": (nibbles("FFFF001234520"), "123.45 mm"),
    "scale48": (word(0x401D2D) + word(~20480) + [0], "25.400 mm"),
    "bcd7": ([*nibbles("5432104"), 0], "123.45 mm"),
    "igaging21": (word(2560, 21), "25.400 mm"),
}
TEN = edges("caliper24", word(1000))
either_polarity = pytest.mark.parametrize("invert", [False, True])


def read(protocol, bits, **settings):
    return Cable(protocol, **settings).play(edges(protocol, bits))


def stuck(rows, level):
    return [(time_us, clock, level) for time_us, clock, _ in rows]


@either_polarity
@pytest.mark.parametrize(
    "protocol, bits, settings, expected",
    [
        *((protocol, bits, {}, shown) for protocol, (bits, shown) in GOOD.items()),
        ("caliper24", word(0x002710), {}, "100.00 mm"),
        ("caliper24", word(0x802710), {}, "5.0000 in"),
        ("caliper24", word(0x800001), {}, "0.0005 in"),
        ("caliper24", word(0x90004E), {}, "-0.0390 in"),
        ("caliper24", word(0x100000), {}, "0.00 mm"),
        ("caliper24", word(0x002710), {"resolution": "0.001"}, "10.000 mm"),
        ("caliper24", word(0x802711), {"resolution": "0.001"}, "0.50005 in"),
        ("caliper24", word(100_000), {}, "1000.00 mm"),
        ("caliper24", word(100_001), {}, "rejected"),
        ("caliper24", word(0x800000 | 78_741), {}, "rejected"),
        ("caliper24", word(0x2003E8), {}, "rejected"),
        ("caliper24", word(0x4003E8), {}, "rejected"),
        ("digimatic", nibbles("FFFF800000020"), {}, "0.00 mm"),
        ("digimatic", nibbles("FFFF812345551"), {}, "-1.23455 in"),
        ("digimatic", nibbles("FFFF001234534"), {}, "12.345 mm"),
        ("digimatic", nibbles("FFFF001234545"), {}, "1.2345 in"),
        ("digimatic", nibbles("FFFF009999947"), {}, "9.9999 in"),
        ("digimatic", nibbles("0000000234520"), {}, "not live"),
        ("digimatic", nibbles("8F01234567840"), {}, "rejected"),  # 2 is no sign
        ("digimatic", nibbles("8F01023456740"), {}, "123.4567 mm"),
        ("digimatic", nibbles("8F99099999900"), {}, "rejected"),
        ("digimatic", nibbles("FFFF001234528"), {}, "rejected"),  # no unit
        ("digimatic", nibbles("FFFF001234560"), {}, "rejected"),
        ("digimatic", nibbles("FFFF0012A4520"), {}, "rejected"),
        ("digimatic", nibbles("FFF7001234520"), {}, "rejected"),
        *(("digimatic", nibbles(f"{d1}FFF001234530"), {}, "not live") for d1 in "234567"),
        ("digimatic", nibbles("0001001234520"), {}, "not live"),
        ("digimatic", nibbles("1FFFFFFF010FF"), {}, "not live"),
        ("scale48", word(7) + word(~-10240) + [1], {"unit": "in"}, "-0.5000 in"),
        ("scale48", word(7) + word(~-10240) + [1], {"sign": -1}, "12.700 mm"),
        ("scale48", word(7) + word(~0) + [1], {}, "0.000 mm"),
        ("scale48", word(~20480) + word(~20480) + [1], {}, "25.400 mm"),
        ("scale48", word(7) + word(~806_299) + [1], {}, "1000.000 mm"),
        ("scale48", word(7) + word(~806_300) + [1], {}, "rejected"),
        ("bcd7", [*nibbles("1089002"), 0], {}, "9.8015 in"),
        ("bcd7", [*nibbles("050000D"), 1], {}, "-0.50 mm"),
        ("bcd7", [*nibbles("A500004"), 0], {}, "rejected"),
        ("igaging21", word(-1280, 21), {"unit": "in"}, "-0.5000 in"),
        ("igaging21", word(-1280, 21), {"sign": -1}, "12.700 mm"),
        ("igaging21", word(101_000, 21), {}, "rejected"),
    ],
)
def test_frame(protocol, bits, settings, expected, invert):
    assert read(protocol, bits, invert=invert, **settings) == [expected]


@either_polarity
@pytest.mark.parametrize("protocol", GOOD)
def test_only_its_own_frame_length_gives_a_reading(protocol, invert):
    own, shown = GOOD[protocol]
    for count in (21, 24, 29, 49, 52, len(own) - 1, len(own) + 1, len(own) + 256):
        expected = shown if count == len(own) else "rejected"
        assert read(protocol, (own + [0] * 256)[:count], invert=invert) == [expected]
    for other, (bits, _) in GOOD.items():
        if other != protocol:
            assert Cable(protocol, invert=invert).play(edges(other, bits)) == ["rejected"]


@pytest.mark.parametrize("protocol", GOOD)
def test_the_wrong_polarity_gives_no_reading(protocol):
    cable = Cable(protocol, invert=True)
    cable.invert = False
    assert cable.play(edges(protocol, GOOD[protocol][0])) == ["rejected"]


@either_polarity
@pytest.mark.parametrize("level", [0, 1])
@pytest.mark.parametrize("protocol", GOOD)
def test_a_stuck_data_line_is_never_zero(protocol, level, invert):
    bits, shown = GOOD[protocol]
    frame, cable = edges(protocol, bits), Cable(protocol, invert=invert)
    assert cable.play(stuck(frame, level)) == ["rejected"]
    assert cable.play(frame) + cable.play(frame) == [shown, shown]
    assert cable.play(stuck(frame, level)) == ["rejected"]


@either_polarity
@pytest.mark.parametrize("protocol", GOOD)
def test_data_bridged_to_clock_is_never_zero(protocol, invert):
    bridged = [(time_us, clock, clock) for time_us, clock, _ in edges(protocol, GOOD[protocol][0])]
    assert Cable(protocol, invert=invert).play(bridged) == ["rejected"]


def test_a_count_is_rounded_to_the_nearest_nanometre():
    """25.4 mm / 20480 is 1240.234 nm."""
    cable = Cable("scale48")
    for counts, nm in ((2, 2480), (3, 3721), (-3, -3721), (20480, 25_400_000)):
        cable.play(edges("scale48", word(7) + word(~counts) + [0]))
        assert cable.tool.nm == nm


def test_digimatic_is_read_while_the_clock_is_low():
    bits, shown = GOOD["digimatic"]
    unheld = [(time_us, clock, data | clock) for time_us, clock, data in edges("digimatic", bits)]
    assert Cable("digimatic").play(unheld) == [shown]


def test_a_wire_that_breaks_in_mid_frame_does_not_excuse_the_zeros_after_it():
    cable = Cable()
    assert cable.play(TEN[:30] + stuck(TEN[30:], 0)) == ["10.00 mm"]
    assert cable.play(stuck(TEN, 0)) + cable.play(stuck(TEN, 0)) == ["rejected"] * 2


def test_a_tool_whose_data_rests_low_may_read_zero_once_it_has_moved():
    cable = Cable()
    assert [cable.play(TEN[:-1]) for _ in range(2)] == [["10.00 mm"]] * 2
    assert cable.play(stuck(TEN, 0)) == ["0.00 mm"]


def test_an_absent_igaging_scale_is_not_a_reading_and_a_present_one_needs_a_zero():
    assert read("igaging21", [0] * 21) == read("igaging21", [1] * 21) == ["rejected"]
    assert [name for name, _ in PROTOCOLS if Cable(name).tool.needs_zero] == ["igaging21"]


def test_the_bit_is_taken_at_the_end_of_the_pulse():
    """Real calipers change data late in the pulse, so its start would give twice the count plus one."""
    late = TEN[:1]
    for time_us, clock, data in TEN[1:]:
        late += [(time_us, clock, data)] if clock else [(time_us, 0, late[-1][2]), (time_us + 129, 0, data)]
    assert Cable().play(late) == ["10.00 mm"]


def test_lost_pulses_give_no_reading_and_the_next_frame_does(shared):
    frame = [row for row in recording(shared, "sigrok_10mm.csv") if row[0] < 72_000]
    falls = [at for at in range(1, len(frame)) if frame[at][1] < frame[at - 1][1]]
    assert len(falls) == 24
    for kept in [falls[::4]] + [falls[:lost] + falls[lost + 1 :] for lost in range(24)]:
        pulse = [max((fall for fall in falls if fall <= at), default=0) for at in range(len(frame))]
        damaged = [(t, c if pulse[at] in kept else 1, d) for at, (t, c, d) in enumerate(frame)]
        cable = Cable()
        assert cable.play(damaged) + cable.play(frame) == ["rejected", "10.00 mm"]


def test_digimatic_regains_step_after_a_short_frame():
    bits, shown = GOOD["digimatic"]
    cable = Cable("digimatic")
    results = cable.play(edges("digimatic", bits[:51])) + cable.play(edges("digimatic", bits))
    assert results == ["rejected", shown]


@pytest.mark.parametrize("level", [0, 1])
def test_a_flat_clock_is_silence(level):
    cable = Cable()
    assert cable.play([(0, level, 1), (500, level, 0), (900, level, 1)], 500) == []
    assert (cable.tool.frames, cable.tool.rejects, cable.tool.levels()) == (0, 0, level | 2)


def test_a_two_microsecond_spike_gives_the_right_value_or_none():
    for at, (time_us, clock, data) in enumerate(TEN):
        for spike in ((1 - clock, data), (clock, 1 - data), (1 - clock, 1 - data)):
            rows = [*TEN[: at + 1], (time_us + 20, *spike), (time_us + 22, clock, data), *TEN[at + 1 :]]
            assert Cable().play(rows) == ["10.00 mm" if spike[0] == clock else "rejected"]


@pytest.mark.parametrize("at", [2, 20, 21])
def test_a_tool_that_stops_in_mid_frame_gives_nothing_until_a_whole_one(at):
    cable = Cable()
    assert set(cable.play(TEN[:at], 5000) + cable.play(TEN[at:])) == {"rejected"}
    assert cable.play(TEN) == ["10.00 mm"]


def test_frames_that_came_during_a_short_stall_are_dropped_on_request():
    cable = Cable()
    cable.polling = False
    cable.play(TEN), cable.play(TEN)
    cable.polling = True
    cable.tool.drop_waiting(cable.now_us // 1000)
    assert cable.wait(10) + cable.play(edges("caliper24", word(2000))) == ["20.00 mm"]


@pytest.mark.parametrize("stall_ms, expected", [(50, ["10.00 mm"] * 2), (150, [])])
def test_frames_that_waited_through_a_stall_are_dropped(stall_ms, expected):
    cable = Cable()
    cable.polling = False
    cable.play(TEN), cable.play(TEN), cable.wait(stall_ms)
    cable.polling = True
    assert cable.wait(10) == expected
    assert cable.play(edges("caliper24", word(2000))) == ["20.00 mm"]


def test_a_frame_across_the_wrap_of_both_tick_counters():
    assert Cable(start_us=(1000 << 30) - 3000).play(TEN) == ["10.00 mm"]


@pytest.mark.parametrize("latency_ms", [1, 300, 1900])
def test_digimatic_request_is_held_for_a_late_answer(latency_ms):
    cable = Cable("digimatic")
    bits, shown = GOOD["digimatic"]
    read_us = []
    for _ in range(2):
        while not cable.port.requested:
            cable.wait(1)
        cable.wait(latency_ms)
        assert cable.port.requested
        assert cable.play(edges("digimatic", bits), 4) == [shown]
        assert not cable.port.requested
        read_us.append(cable.now_us)
    gap_ms = (read_us[1] - read_us[0]) / 1000
    assert gap_ms < cable.tool.max_gap_ms <= gap_ms + 500


def test_an_unanswered_request_is_released_and_made_again():
    cable = Cable("digimatic")
    held = "".join(str(int(cable.wait(10) == [] and cable.port.requested)) for _ in range(260))
    first, second = [run for run in held.split("0") if run]
    assert 200 < len(first) < 250


def test_diagnostics():
    cable = Cable()
    assert cable.tool.raw() == ""
    cable.play(TEN), cable.play(edges("caliper24", word(0xABC, 23)))
    assert (cable.tool.frames, cable.tool.rejects, cable.tool.raw()) == (1, 1, "23: 000ABC")
    cable.play(edges("digimatic", nibbles("FFFF001234521")))
    assert cable.tool.raw() == "52: 125432100FFFF"
    assert not cable.tool.button()
    cable.port.pressed = True
    assert cable.tool.button()


def test_every_setting_opens_and_fits_the_screen():
    for name, label in PROTOCOLS:
        assert len(label) <= 19
        for key, title, choices in options(name):
            assert len(title) <= 12
            for value, text in choices:
                assert len(text) <= 7
                assert Cable(name, **{key: value}).wait(5) == []


@pytest.mark.parametrize(
    "config",
    [{"protocol": "modbus"}, {"protocol": None}, {"resolution": 1}, {"invert": "no"}, {"invert": []}],
)
def test_bad_settings_are_refused(config):
    with pytest.raises(ValueError):
        open_instrument(Cable().port, config)


@pytest.mark.parametrize("protocol", GOOD)
def test_fuzzed_frames_give_one_result_within_a_metre_or_leave_the_reading_alone(protocol):
    dice, cable, (good, _), kinds = random.Random(4), Cable(protocol), GOOD[protocol], set()
    for _ in range(400 * FUZZ):
        chance, before = dice.choice((0.03, 0.1, 0.5)), cable.tool.nm
        [result] = cable.play(edges(protocol, [bit ^ (dice.random() < chance) for bit in good]), 4)
        refused = result in ("rejected", "not live")
        assert cable.tool.nm == before if refused else abs(cable.tool.nm) <= 10**9
        assert len(cable.tool.raw()) <= 21
        kinds.add(refused)
    assert kinds == {False, True}
