"""The station alone, with no screen and no log. Each test is something that a hand does.

M10x1.5-6g has a major diameter of 9.732 to 9.968 mm and a pitch diameter of 8.862 to 8.994, which
is 10.161 to 10.293 over 0.866 mm wires. The 6H nut's minor diameter is 8.376 to 8.676 (JIS B 0209-2).
"""

import random
import subprocess
import sys
from unittest import mock

import pytest

from gaugefw import tones
from gaugefw.instruments import NOTHING, READING
from gaugefw.measuring import events, mistakes, station
from gaugefw.measuring.gate import Result
from gaugefw.measuring.recording import State
from gaugefw.measuring.sensor import Sensor
from gaugefw.measuring.verdict import GO, NAMES, OVER
from gaugefw.threads.step import COMPARATOR, DIRECT, MAJOR, MINOR, PITCH, WIRES, Step
from gaugefw.threads.wires import Wires

FRAME_MS = 100


def step(min_mm, max_mm, diameter=MAJOR, method=DIRECT, external=True, pitch_mm=1.5):
    made = Step("", "", False, external, round(pitch_mm * 1e6))
    made.set_limits(*(mm and round(mm * 1e6) for mm in (max_mm, min_mm)))
    made.diameter, made.method, made.master_nm = diameter, method, 9_850_000
    made.wires = Wires(802_000, 866_025, 1_350_000, 3 << 24, 1_299_038)
    made.use_wire(866_000)
    return made


def major():
    return step(9.732, 9.968)


def over_wires():
    return step(8.862, 8.994, PITCH, WIRES)


class Hand:
    """Is the tool, and the station's outlet."""

    inch = needs_zero = False
    step_nm = 1000
    max_gap_ms = 500
    runs = 0

    def __init__(self, *steps, by_itself=False, guard_nm=0, check_failed=False):
        self.log, self.withdrawn, self.tones, self.green = {}, [], [], False
        self.nm, self.now_ms, self._event = 0, 0, NOTHING
        self.sensor = Sensor(self, True)
        settings = {"auto_record": by_itself, "guard_nm": guard_nm, "check_failed": check_failed}
        self.station = station.Station(list(steps or [major()]), self.sensor, settings, self)

    def poll(self, now_ms):
        return self._event

    def show(self, verdict):
        self.green = verdict == GO

    def beep(self, tone):
        self.tones.append(tone)

    def save(self, result):
        result.seq = len(self.log) + 1
        result.piece = result.piece or result.seq
        self.log[result.seq] = result
        return True

    def withdraw(self, seq):
        self.withdrawn.append(seq)
        return True

    def begin_run(self):
        self.runs += 1

    def distrust_zero(self):
        self.sensor.zero_nm = None

    def at(self, mm, ms=FRAME_MS):
        """None is a cable that is out."""
        for _ in range(ms // FRAME_MS):
            self.now_ms += FRAME_MS
            self._event, self.nm = (NOTHING, self.nm) if mm is None else (READING, round(mm * 1e6))
            if self.sensor.poll(self.now_ms):
                self.station.on_sensor(self.now_ms)
            self.station.tick(self.now_ms)
        return self

    def through(self, *sizes_mm):
        for mm in sizes_mm:
            self.at(mm)
        return self

    def press(self):
        self.station.press(self.now_ms)
        return self

    def record(self, mm, opened_mm=12):
        return self.at(opened_mm, 600).at(mm, 700).press().at(mm, 600)

    @property
    def standing(self):
        kept = [result for seq, result in self.log.items() if seq not in self.withdrawn]
        return [f"{result.value_nm / 1e6:.3f} {NAMES[result.verdict]}" for result in kept]


def test_measuring_imports_no_screen_display_or_file():
    code = "import sys, gaugefw.measuring.station; print(*sorted(sys.modules))"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "gaugefw.measuring.recording" in loaded
    assert not [name for name in ("screens", "display", "storage", "app") if f"gaugefw.{name}" in loaded]


def test_jaws_that_close_through_the_band_are_never_green():
    hand = Hand().at(12, 500)
    assert not any(hand.at(mm).green for mm in (10.005, 9.95, 9.895, 9.84, 9.785, 9.73, 9.65, 9.65))


def test_an_early_press_waits_for_the_part():
    hand = Hand().at(12, 500).press().through(11, 10.3, 9.9, 9.9, 9.65).at(9.65, 1000)
    assert hand.standing == ["9.650 under"] and not hand.withdrawn


def test_a_late_press_means_the_part_that_the_jaws_are_leaving():
    hand = Hand().at(12, 500).at(9.6, 800).through(9.7).press().through(9.8, 9.9).at(10.1, 2500)
    assert hand.standing == ["9.600 under"]


def test_a_late_press_never_saves_the_air():
    hand = Hand().at(12, 500).at(9.6, 800).through(9.7).press().through(9.8).at(9.9, 2500)
    assert hand.standing == [] and hand.tones[-1] == tones.REFUSED


def test_a_double_press_is_one():
    hand = Hand().at(12, 500).at(9.85, 700).press().at(9.85, 200).at(10.4, 200).press().at(10.4, 2500)
    assert hand.standing == ["9.850 go"]


@pytest.mark.parametrize("by_itself", [False, True])
def test_the_part_replaces_a_pause_on_the_way_in(by_itself):
    hand = Hand(by_itself=by_itself).record(9.76).at(9.7, 700)
    assert hand.standing == ["9.700 under"] and hand.withdrawn == [1]
    assert hand.tones[-1] == tones.REPLACED_BAD and hand.station.notice == events.REPLACED


def test_in_a_bore_it_is_opening_that_goes_on():
    hand = Hand(step(8.376, 8.676, MINOR, external=False)).record(8.6, opened_mm=7).at(8.7, 700)
    assert hand.at(8.5, 1000).standing == ["8.700 over"]


def test_a_short_touch_replaces_a_pause_as_the_jaws_let_go():
    assert Hand().record(9.76).at(9.7, 200).at(10.2, 300).standing == ["9.700 under"]


def test_a_go_is_withdrawn_if_the_jaws_went_on_and_never_rested():
    hand = Hand().record(9.76).through(9.72, 9.69, 9.71).at(10.2, 300)
    assert hand.standing == [] and hand.station.notice == events.WITHDRAWN


def test_one_step_over_the_limit_replaces_a_go_only_if_it_stays_or_comes_again():
    assert Hand().record(9.732).at(9.731).at(9.732, 1000).at(12, 500).standing == ["9.732 go"]
    assert Hand().record(9.732).at(9.731, 800).standing == ["9.731 under"]
    assert Hand().record(9.732).through(*[9.731, 9.732] * 6).standing == ["9.731 under"]


def test_jaws_that_go_on_and_flicker_just_past_the_limit_replace_a_go():
    hand = Hand().record(9.732).through(9.731, 9.730, 9.730, *[9.731, 9.730] * 4, 9.731, 9.731)
    assert [each.split()[1] for each in hand.at(12, 500).standing] == ["under"]


def test_a_much_smaller_part_replaces_a_pause_too():
    assert Hand().record(9.85).at(7.85, 700).standing == ["7.850 under"]


def test_sliding_the_part_out_and_closing_the_jaws_changes_nothing():
    assert Hand().record(9.85).through(9.5, 6, 2).at(0, 1000).standing == ["9.850 go"]


def test_a_pause_on_the_way_out_changes_nothing():
    hand = Hand(by_itself=True).at(12, 500).at(9.7, 1000).at(9.75, 1000).at(9.9, 1000).at(10.2, 1000)
    assert hand.standing == ["9.700 under"]


def test_a_squeeze_that_is_eased_is_not_the_size():
    hand = Hand().at(12, 500).at(9.96, 200).press().at(9.96, 200).at(9.99, 800)
    assert hand.standing == ["9.990 over"]


def test_by_itself_each_part_is_saved_once_with_half_a_millimetre_between():
    hand = Hand(by_itself=True).at(12, 500)
    for mm in (9.85, 9.85, 9.87, 9.4, 9.8):
        hand.at(mm, 1500).at(max(mm, 9.4) + 0.5 + (mm == 9.4) * 0.4, 1500)
    assert hand.standing == ["9.850 go", "9.850 go", "9.870 go", "9.400 under", "9.800 go"]


def test_a_pause_while_opening_from_zero_is_no_part():
    assert Hand(by_itself=True).at(0, 500).through(3, 7).at(9.85, 2000).standing == []


def test_a_replaced_step_takes_the_part_with_it():
    hand = Hand(major(), over_wires()).record(9.76).at(9.7, 700).record(10.23, opened_mm=13)
    assert hand.standing == ["9.700 under"] and hand.station.mistake == mistakes.OTHER_STEP


def test_the_steps_of_a_part_share_its_number():
    hand = Hand(major(), over_wires()).record(10).at(9.85, 700).record(10.23).record(9.8)
    assert [(seq, hand.log[seq].index, hand.log[seq].piece) for seq in (2, 3, 4)] == [
        (2, 0, 2),
        (3, 1, 2),
        (4, 0, 4),
    ]


def test_a_pause_that_was_saved_before_the_cable_came_out_does_not_stand():
    assert Hand().record(9.76).at(None, 2000).at(9.7, 700).standing == ["9.700 under"]
    assert Hand().record(9.76).at(None, 2000).at(9.7).at(12, 500).standing == []


def test_a_part_changed_during_a_long_silence_does_not_replace_the_last():
    assert Hand().record(9.76).at(9.76, 2000).at(None, 2000).at(9.7, 1500).standing == ["9.760 go"]


def test_a_press_is_not_kept_through_a_silence():
    hand = Hand().at(12, 500).press().at(None, 1500).at(9.85, 1000)
    assert hand.standing == [] and hand.tones[0] == tones.REFUSED


def test_a_grossly_wrong_part_is_recorded_when_asked_twice():
    hand = Hand().record(7.85)
    assert hand.standing == [] and hand.station.notice == events.OFFER_REJECT
    assert hand.press().at(7.85, 200).standing == ["7.850 under"]


def test_closed_jaws_are_never_recorded():
    assert Hand().record(0).press().at(0, 2000).standing == []


@pytest.mark.parametrize("by_itself", [False, True])
def test_a_block_is_not_a_part(by_itself):
    hand = Hand(by_itself=by_itself).at(12, 500).at(9.85, 300)
    hand.station.set_on_reference()
    assert hand.at(9.85, 1000).press().at(9.85, 200).standing == []
    assert hand.station.notice == events.IS_REFERENCE
    assert hand.record(9.85).standing == ["9.850 go"]


def on_master(by_itself=True):
    hand = Hand(step(9.732, 9.968, method=COMPARATOR), by_itself=by_itself).at(0, 500)
    hand.station.set_on_master(hand.sensor)
    return hand.at(0, 1000)


@pytest.mark.parametrize("out", [1, -1])
def test_a_comparator_learns_its_way_in_as_it_leaves_the_master(out):
    hand = on_master().at(0.6 * out, 1500).at(0.05 * out, 1000).at(-0.15 * out, 1000).at(0.6 * out, 1500)
    assert hand.standing == ["9.700 under" if out > 0 else "10.000 over"]


def test_the_zero_button_does_not_make_a_scrap_part_the_master():
    hand = on_master().at(1, 500).at(0.3, 3000)
    assert not any(hand.at(0).green for _ in range(20))
    assert hand.standing == ["10.150 over"] and hand.station.obstacle == station.NO_MASTER


@pytest.mark.parametrize(
    ("offset_mm", "rests_at_mm", "doubted"),
    [(0, -0.003, False), (0, -0.004, True), (0.05, 0, True), (-0.05, 0, True), (0.05, 0.05, False)],
)
def test_a_doubtful_zero_stops_verdicts(offset_mm, rests_at_mm, doubted):
    hand = Hand()
    hand.sensor.zero_nm = round(offset_mm * 1e6)
    assert hand.at(rests_at_mm, 300).at(9.85, 300).green != doubted


@pytest.mark.parametrize(
    ("checked", "mm", "expected"),
    [
        (step(8.862, 8.994, PITCH), 9.732, mistakes.FLAT_JAWS),
        (step(8.862, 8.994, PITCH), 9.968, mistakes.FLAT_JAWS),
        (step(8.862, 8.994, PITCH), 9.3, mistakes.NONE),
        (over_wires(), 9.732, mistakes.NO_WIRES),
        (over_wires(), 9.968, mistakes.NO_WIRES),
        (over_wires(), 10.05, mistakes.NONE),
        # A 1/4 in tap is at least 6.35 mm. An M6 tap is 6.047 or more (ISO 2857).
        (step(6.047, None, pitch_mm=1), 6.35, mistakes.FAR_INSIDE),
        (step(6.047, None, pitch_mm=1), 6.15, mistakes.NONE),
        # The deepest root that ISO 965-1 allows an M10-6g screw is 7.938 mm.
        (step(None, 8.344, MINOR), 7.938, mistakes.NONE),
        (step(None, 8.344, MINOR), 7.6, mistakes.FAR_INSIDE),
        (major(), 7.85, mistakes.WRONG_PART),
        (major(), 12, mistakes.NONE),
    ],
)
def test_a_likely_mistake_is_named_and_never_green(checked, mm, expected):
    hand = Hand(checked).at(mm, 300)
    assert hand.station.mistake == expected and not (expected and hand.green)


@pytest.mark.parametrize(("guard_nm", "obstacle"), [(118_000, station.READY), (118_001, station.NO_BAND)])
def test_a_guard_band_that_leaves_nothing_says_so(guard_nm, obstacle):
    assert Hand(guard_nm=guard_nm).at(9.85, 300).station.obstacle == obstacle


def test_a_part_far_too_large_is_recorded_as_over():
    assert Hand().record(11.85, opened_mm=14).press().at(11.85, 200).standing == ["11.850 over"]


def test_a_zero_offset_is_taken_off_before_the_verdict():
    hand = Hand()
    hand.sensor.zero_nm = 100_000
    assert hand.at(10.05, 300).green and not hand.at(9.80, 300).green


def test_a_failed_block_check_stops_verdicts_though_the_zero_is_known():
    hand = Hand(check_failed=True).record(9.85)
    assert not hand.green and hand.standing == []


def test_three_steps_come_in_their_order():
    hand = Hand(major(), over_wires(), step(7.760, 7.972))
    for mm in (9.85, 10.23, 7.9):
        hand.record(mm)
    assert [(each.index, each.verdict) for each in hand.log.values()] == [(0, GO), (1, GO), (2, GO)]


def trembling(mm, by_um, frames, seed):
    dice = random.Random(seed)
    return [mm + dice.randint(-by_um, by_um) / 1000 for _ in range(frames)]


@pytest.mark.parametrize("seed", range(20))
def test_a_trembling_hand_keeps_a_steady_green_and_is_recorded_once_within_a_second(seed):
    hand = Hand(over_wires(), by_itself=True).at(12, 500).at(11)
    lamps = [(hand.at(mm).green, len(hand.log)) for mm in trembling(10.227, 2, 40, seed)]
    assert lamps[9:] == [(True, 1)] * 31 and hand.at(12, 500).standing[0].endswith("go")


def test_a_tremor_that_is_a_large_part_of_the_tolerance_is_no_rest():
    hand = Hand(step(9.840, 9.860), by_itself=True).at(12, 500)
    assert not any(hand.at(mm).green for mm in [9.848, 9.852] * 20) and not hand.log


@pytest.mark.parametrize("by_itself", [False, True])
@pytest.mark.parametrize("limit_mm", [9.732, 9.968])
@pytest.mark.parametrize("seed", range(10))
def test_wandering_across_a_limit_leaves_no_go(seed, limit_mm, by_itself):
    hand, readings = Hand(by_itself=by_itself).at(12, 500), trembling(limit_mm, 2, 50, seed)
    hand.through(*readings[:5]).press().through(*readings[5:20])
    assert not any(hand.at(mm).green for mm in readings[20:])
    assert [each.split()[1] for each in hand.at(12, 500).standing] == ["under" if limit_mm < 9.8 else "over"]


@pytest.mark.parametrize("um_a_frame", [1, 2, 3])
def test_a_steady_creep_from_rest_is_no_rest(um_a_frame):
    hand = Hand(by_itself=True).at(12, 500).at(9.95, 200)
    greens = [hand.at(9.95 - frame * um_a_frame / 1000).green for frame in range(1, 60)]
    assert not any(greens[3:]) and not hand.log


@pytest.mark.parametrize("mm", [9.85, 9.7])
def test_a_ratchets_last_micrometres_withdraw_nothing(mm):
    hand = Hand(by_itself=True).at(12, 500)
    for clicked_um in (0, 2, 3, 5, 6):
        hand.at(mm - clicked_um / 1000, 800)
    assert len(hand.at(12, 500).log) == 1 and not hand.withdrawn


def test_a_ratchet_that_clicks_past_the_limit_replaces_the_go():
    hand = Hand(by_itself=True).at(12, 500).at(9.734, 800).at(9.732, 800).at(9.73, 800)
    assert hand.standing == ["9.730 under"] and len(hand.log) == 2


def test_a_comparators_zero_button_is_not_taken_for_tremor():
    hand = on_master().at(1, 500).at(0.006, 1000).at(0, 300)
    assert hand.station.obstacle == station.NO_MASTER


def test_a_second_place_never_removes_a_reject():
    hand = Hand().record(10).at(10.25, 1000).at(9.95, 1500)
    assert hand.standing == ["10.000 over"] and hand.station.notice == events.REJECT_STANDS
    assert hand.press().at(9.95, 500).standing == ["10.000 over"]


def test_a_second_place_that_fails_replaces_a_go():
    assert Hand().record(9.85).at(10.15, 1000).at(10, 1500).standing == ["10.000 over"]


def test_jaws_that_have_backed_off_get_no_advice_until_they_close():
    hand = Hand().record(10)
    assert hand.station.advises() and not hand.at(10.6, 1000).station.advises()
    assert hand.at(10.3, 300).station.advises() and not hand.at(10.5, 300).station.advises()


@pytest.mark.parametrize(("mm", "record"), [(10.6, "10.600 over"), (9.9, "9.900 go")])
def test_jaws_that_came_by_opening_are_saved_only_when_asked_twice(mm, record):
    hand = Hand().at(12, 500).at(9.4, 700).at(mm, 700).press().at(mm, 2000)
    assert hand.standing == [] and hand.station.notice == events.OFFER_IN_AIR
    assert hand.press().at(mm, 200).standing == [record]


def test_an_early_press_with_the_jaws_just_open_saves_only_the_part():
    hand = Hand().record(9.85).at(10.4, 700).press().at(10.4, 700).at(9.8, 1000)
    assert hand.standing == ["9.850 go", "9.800 go"] and not hand.withdrawn


def test_air_is_not_the_next_step():
    hand = Hand(major(), over_wires()).record(9.85).at(10.23, 700).press().at(10.23, 700)
    assert hand.standing == ["9.850 go"] and hand.station.notice == events.ALREADY_SAVED


@pytest.mark.parametrize("between_mm", [10.02, 10.095, None])
def test_a_reject_stands_after_the_least_backing_off_or_a_short_silence(between_mm):
    assert Hand().record(10).at(between_mm, 400).at(9.95, 1500).standing == ["10.000 over"]


@pytest.mark.parametrize("step_ms", [200, 300, 500])
def test_a_very_slow_creep_ends_with_the_size_at_which_it_stopped(step_ms):
    hand = Hand(by_itself=True).at(12, 500)
    for um in range(9980, 9950, -1):
        hand.at(um / 1000, step_ms)
    assert [each.split()[1] for each in hand.at(9.95, 1500).standing] == ["go"]


def test_a_go_that_is_let_go_too_soon_to_save_is_told_of():
    hand = Hand(by_itself=True).at(12, 500).at(9.85, 300)
    assert hand.green and hand.at(12, 300).station.notice == events.GO_NOT_SAVED and not hand.log


def in_menu(hand, *sizes_mm):
    """The sensor goes on reading, and the station hears nothing."""
    hand.station.pause()
    with mock.patch.object(hand.station, "on_sensor"):
        hand.through(*sizes_mm)
    hand.station.resume(hand.sensor)
    return hand


def test_a_press_straight_after_a_menu_is_for_the_part_that_is_there_now():
    hand = in_menu(Hand().at(12, 500).at(9.85, 1000), 12, 12, 10.1, 10.1).press().at(12, 2500)
    assert hand.standing == [] and hand.tones[-1] == tones.REFUSED


def test_a_part_of_the_same_size_that_was_put_in_during_a_menu_is_not_called_saved():
    hand = in_menu(Hand().record(9.85), 9.85, 9.85).at(9.85, 300)
    assert hand.station.holds_saved()
    assert not in_menu(hand, 12, 12, 9.85, 9.85).at(9.85, 300).station.holds_saved()


def test_a_long_pause_is_replaced_by_the_part_that_the_jaws_went_on_to_during_a_menu():
    assert in_menu(Hand().record(9.85).at(9.85, 3000), 9.7, 9.7).at(9.7, 1000).standing == ["9.700 under"]


def test_a_coarse_comparators_zero_button_is_noticed_two_steps_from_zero():
    hand = on_master()
    hand.step_nm = 10_000
    assert hand.at(1, 500).at(0.02, 1000).at(0, 300).station.obstacle == station.NO_MASTER


def test_good_parts_may_enter_a_comparator_by_another_way_than_its_master_left():
    hand = on_master(by_itself=False).at(0.6, 500).at(-0.6, 500).at(0.05, 500)
    hand.press().at(0.05, 600).press().at(0.05, 500)
    assert hand.at(-0.6, 1000).standing == ["9.900 go"]


@pytest.mark.parametrize(("mm", "shown"), [(10.1, GO), (9.85, OVER)])
def test_a_record_that_was_shown_with_another_verdict_is_refused(mm, shown):
    hand = Hand()
    assert not hand.station.save_typed(round(mm * 1e6), shown) and not hand.log
    assert hand.tones == [tones.REFUSED]


@pytest.mark.parametrize(
    ("checked", "mm", "guard_nm", "verdict"),
    [
        (major(), 9.968, 0, "go"),
        (major(), 9.969, 0, "over"),
        (major(), 9.964, 5000, "uncertain"),
        (major(), 7.85, 0, "under"),
        (over_wires(), 10.32, 0, "over"),
        (step(6.047, None, pitch_mm=1), 6.35, 0, "uncertain"),
        (step(6.047, None, pitch_mm=1), 8, 0, "uncertain"),
    ],
)
def test_a_record_works_out_its_own_verdict(checked, mm, guard_nm, verdict):
    assert NAMES[Result([checked], State(), round(mm * 1e6) + 50_000, 50_000, guard_nm).verdict] == verdict


def in_places(count, max_spread_mm=0):
    made = major()
    made.places, made.max_spread_nm = count, round(max_spread_mm * 1e6)
    return made


def test_a_part_is_go_only_after_its_last_place():
    hand = Hand(in_places(3))
    assert [hand.record(mm).station.part_is_go() for mm in (9.85, 9.8, 9.9)] == [False, False, True]
    assert [(each.piece, each.place, each.span) for each in hand.record(9.87).log.values()] == [
        (1, 0, (9_850_000, 9_850_000)),
        (1, 1, (9_800_000, 9_850_000)),
        (1, 2, (9_800_000, 9_900_000)),
        (4, 0, (9_870_000, 9_870_000)),
    ]


def test_half_a_turn_is_enough_between_two_places():
    hand = Hand(in_places(2), by_itself=True).at(12, 500).at(9.85, 1000).at(10.1, 500).at(9.86, 1000)
    assert hand.standing == ["9.850 go", "9.860 go"] and hand.station.part_is_go()


def test_a_short_silence_is_no_second_place():
    hand = Hand(in_places(2), by_itself=True).at(12, 500).at(9.85, 1000).at(None, 400).at(9.85, 2000)
    assert hand.standing == ["9.850 go"] and not hand.station.part_is_go()


def test_a_place_that_fails_ends_the_part():
    hand = Hand(in_places(3)).record(9.85).record(10).record(9.85)
    assert [(each.piece, each.place) for each in hand.log.values()] == [(1, 0), (1, 1), (3, 0)]


@pytest.mark.parametrize(("max_spread_mm", "verdict"), [(0, "go"), (0.05, "go"), (0.049, "spread")])
def test_the_spread_is_judged_only_against_the_shops_limit(max_spread_mm, verdict):
    hand = Hand(in_places(3, max_spread_mm)).record(9.85).record(9.88).record(9.83)
    assert (hand.standing[-1], hand.green) == (f"9.830 {verdict}", verdict == "go")


def test_a_withdrawn_place_is_due_again_and_leaves_the_spread():
    hand = Hand(in_places(3, 0.05)).record(9.85).record(9.89).at(12, 500)
    hand.station.take_back(2)
    last = hand.record(9.82).log[3]
    assert (last.piece, last.place, last.span, last.verdict) == (1, 1, (9_820_000, 9_850_000), GO)


@pytest.mark.parametrize(
    ("mm", "expected"), [(10.32, mistakes.OTHER_STEP), (10.1, mistakes.OTHER_STEP), (10.05, mistakes.NONE)]
)
def test_a_reading_that_is_nearer_to_another_steps_limits_is_questioned(mm, expected):
    station = Hand(major(), over_wires()).at(13, 500).at(mm, 700).station
    assert (station.mistake, station.advises()) == (expected, not expected)


def setting(index, by_itself=False):
    hand = Hand(major(), over_wires(), by_itself=by_itself)
    hand.station.set_up(index)
    return hand


@pytest.mark.parametrize("by_itself", [False, True])
def test_setting_stays_on_its_step_saves_nothing_and_keeps_the_last_contact(by_itself):
    hand = setting(1, by_itself).record(10.65, 13).record(10.32, 13)
    assert hand.station.notice == events.SETTING
    assert hand.at(10.9, 2000).at(13, 500).station.held_nm == pytest.approx(9_021_000, abs=100)
    assert hand.at(10.23, 2000).green and (hand.log, hand.runs, hand.station.state.step) == ({}, 0, 1)


def test_setting_the_major_diameter_takes_any_stock_for_it():
    assert setting(0).at(13, 500).at(10.23, 700).station.advises()


def test_the_first_good_part_begins_the_run():
    hand = setting(0).record(10.1).record(9.85)
    assert (hand.standing, hand.runs, hand.station.state.setting) == (["9.850 go"], 1, False)


def test_a_run_that_begins_at_a_later_step_asks_for_the_first():
    hand = setting(1).record(10.23, 13)
    assert (hand.log, hand.runs, hand.station.notice) == ({}, 1, events.RUN_BEGUN)
    assert hand.record(9.85).record(10.23).station.part_is_go()
