"""M10x1.5-6g, major: 9.732 to 9.968 mm (JIS B 0209-2). 1/4-20 UNC-2A, major: 0.2408 to 0.2489 in."""

from decimal import Decimal

import pytest

from gaugefw.display.scale import Scale
from gaugefw.measuring.verdict import NAMES, Judge, classify
from gaugefw.threads.step import COMPARATOR, WIRES, Step
from gaugefw.threads.wires import Wires
from tests.rig import clocked
from threadgauge.sim.panel import Panel
from threadgauge.sim.signals import signal


def band(min_nm, max_nm):
    step = Step("", "", False, True, 1_500_000)
    step.set_limits(max_nm, min_nm)
    return step


def lamp(rig):
    return "green" if rig.board.green else "red" if rig.board.red else "off"


def digimatic(text, inch):
    digits, places = text.replace(".", "").zfill(6), len(text.partition(".")[2])
    return clocked(
        [int(nibble, 16) >> bit & 1 for nibble in f"FFFF0{digits}{places}{inch:d}" for bit in range(4)]
    )


@pytest.mark.parametrize(
    ("thread", "measure", "wire", "inch", "under", "lowest", "highest", "over"),
    [
        ("M10x1.5-6g", "major", None, False, "9.731", "9.732", "9.968", "9.969"),
        # 9.732 mm is 0.383150 in less a hair, and 9.968 mm is 0.392441 in.
        ("M10x1.5-6g", "major", None, True, "0.38314", "0.38315", "0.39244", "0.39245"),
        ("1/4-20 UNC-2A", "major", None, True, "0.24079", "0.24080", "0.24890", "0.24891"),
        ("1/4-20 UNC-2A", "major", None, False, "6.11631", "6.11632", "6.32206", "6.32207"),
        ("M10x1.5-6H", "minor", None, False, "8.375", "8.376", "8.676", "8.677"),
        # M = E + 3 W - 0.866025 P, with E from 8.862 to 8.994, and from 0.2127 to 0.2164.
        ("M10x1.5-6g", "wires", "1", False, "10.5629", "10.5630", "10.6949", "10.6950"),
        ("1/4-20 UNC-2A", "wires", "0.029", True, "0.25639", "0.25640", "0.26009", "0.26010"),
    ],
)
def test_each_side_of_each_limit(on_thread, thread, measure, wire, inch, under, lowest, highest, over):
    rig = on_thread(thread, measure, wire, instrument={"protocol": "digimatic"})
    step = Decimal(lowest) - Decimal(under)
    inside = [str(Decimal(lowest) + step), str(Decimal(highest) - step)]
    for reading, verdict in zip(
        [under, lowest, *inside, highest, over], ["under", *["go"] * 4, "over"], strict=True
    ):
        rig.board.repeat(digimatic(reading, inch), 100_000)
        rig.wait(350)
        assert NAMES[rig.gauge.measure.judge.verdict] == verdict, reading
        assert lamp(rig) == ("green" if verdict == "go" else "red")


@pytest.mark.parametrize(
    ("inch", "counts", "expected"),
    [
        (False, (973, 974, 996, 997), "red green green red"),
        (True, (766, 767, 784, 785), "red green green red"),
    ],
)
def test_a_caliper_at_each_limit(on_thread, inch, counts, expected):
    rig, seen = on_thread(), []
    for count in counts:
        rig.tool(count, inch)
        seen.append(lamp(rig))
    assert seen == expected.split()


def test_a_multi_start_thread_is_corrected_for_its_lead(on_thread):
    """Plain wire arithmetic puts M8x1.25's maximum at 8.2437; four starts add about 26 um."""
    rig = on_thread("M8xPh5P1.25-6g", "wires", "0.722", instrument={"protocol": "digimatic"})
    for reading, expected in (("8.265", "green"), ("8.275", "red"), ("8.140", "red"), ("8.160", "green")):
        rig.board.repeat(signal("digimatic", Decimal(reading), "mm"), 100_000)
        rig.wait(350)
        assert lamp(rig) == expected, reading


def test_go_takes_two_frames_and_one_ends_it(on_thread):
    rig, seen = on_thread(), []
    for counts in (985, 985, 997, 985, 985, 0, 985, 997, 985):
        rig.frame(counts)
        seen.append(lamp(rig))
    assert seen == ["off", "green", "red", "off", "green", "off", "off", "red", "off"]


def test_a_negative_reading_is_not_its_opposite(on_thread):
    rig = on_thread()
    rig.tool(-985)
    assert lamp(rig) == "off" and "NEEDS ZEROING" in rig.text()


@pytest.mark.parametrize("between", ["bad frame", "pause", "other unit"])
def test_the_two_frames_must_follow_each_other(on_thread, between):
    rig = on_thread()
    rig.frame(985)
    if between == "bad frame":
        rig.board.play(clocked([0] * 23))
    rig.wait(600 if between == "pause" else 72)
    again = (776, True) if between == "other unit" else (985, False)
    rig.frame(*again)
    assert lamp(rig) == "off"
    rig.frame(*again)
    assert lamp(rig) == "green"


def test_a_bad_frame_silence_or_a_menu_ends_go(on_thread):
    rig = on_thread()
    for end in (lambda: rig.board.play(clocked([1] * 24)), lambda: rig.wait(260), lambda: rig.press("back")):
        for _ in range(3):
            rig.frame(985, ms=60)
        assert lamp(rig) == "green"
        end()
        rig.wait(15)
        assert lamp(rig) == "off"


def test_a_bad_frame_at_every_poll_does_not_keep_go_on_the_screen(on_thread):
    rig, panel = on_thread(), Panel()
    rig.board.writeto = lambda address, data: panel.write(bytes(data))
    rig.gauge.oled.restart()
    rig.tool(985)
    assert "GO" in panel.text()
    rig.board.cable.read = lambda: 23
    rig.wait(20)
    assert lamp(rig) == "off" and "GO" not in panel.text()


def test_a_held_peak_is_not_judged(on_thread):
    rig = on_thread(instrument={"protocol": "digimatic"})
    rig.board.repeat(clocked([int(n, 16) >> bit & 1 for n in "6FFF000985030" for bit in range(4)]), 100_000)
    rig.wait(500)
    assert lamp(rig) == "off" and "NOT A LIVE READING" in rig.text()


def test_the_tick_count_may_wrap(on_thread):
    rig = on_thread(sleep_min=0)
    rig.board.now_ms = 2**30 - 600
    rig.tool(985)
    for _ in range(50):
        rig.wait(10)
        assert lamp(rig) == "green"


def test_open_and_closed_jaws_make_no_sound(on_thread):
    rig, tones = on_thread(), []
    rig.board.buzz = tones.append
    for counts in (0, 5000, 1200, 800):
        rig.tool(counts)
        assert lamp(rig) == "off" and ("WRONG PART?" if counts == 800 else "NOT ON THE PART") in rig.text()
    assert tones == []
    rig.tool(985, ms=2000)
    rig.tool(997, ms=2000)
    assert tones == [2700, 0, 700, 0]


@pytest.mark.parametrize(
    ("min_nm", "max_nm", "guard_nm", "verdicts"),
    [
        (9_732_000, 9_968_000, 0, {9_731_999: "under", 9_732_000: "go", 9_968_000: "go", 9_968_001: "over"}),
        (9_732_000, 9_968_000, 5000, {9_727_000: "under", 9_727_001: "uncertain", 9_736_999: "uncertain"}),
        (
            9_732_000,
            9_968_000,
            5000,
            {9_737_000: "go", 9_963_000: "go", 9_963_001: "uncertain", 9_973_000: "over"},
        ),
        (9_732_000, 9_968_000, 200_000, {9_850_000: "uncertain"}),
        (10_056_000, None, 0, {10_055_999: "under", 10_056_000: "go", 10_806_000: "go", 10_806_001: "away"}),
        (None, 8_344_000, 0, {0: "away", 7_593_999: "away", 8_344_000: "go", 8_344_001: "over"}),
    ],
)
def test_classify(min_nm, max_nm, guard_nm, verdicts):
    assert {nm: NAMES[classify(band(min_nm, max_nm), nm, guard_nm)] for nm in verdicts} == verdicts


def test_on_the_part_is_within_a_pitch_and_at_least_half_a_millimetre():
    step = band(9_732_000, 9_968_000)
    assert (step.mid_nm, step.tolerance_nm) == (9_850_000, 236_000)
    edges = (8_231_999, 8_232_000, 11_468_000, 11_468_001)
    assert [NAMES[classify(step, nm, 0)] for nm in edges] == ["away", "under", "over", "away"]
    step.pitch_nm = 250_000
    step.set_limits(9_968_000, 9_732_000)
    assert (step.least_near_nm, step.greatest_near_nm) == (9_232_000, 10_468_000)


def test_a_cleared_judge_needs_two_readings_again():
    judge, step, seen = Judge(), band(9_732_000, 9_968_000), []
    for _ in range(2):
        for _ in range(2):
            judge.take(step, 9_850_000, 0)
            seen.append(NAMES[judge.verdict])
        judge.clear()
    assert seen == ["wait", "go", "wait", "go"]


@pytest.mark.parametrize(("sign", "diameter_nm"), [(1, 9_880_000), (-1, 9_820_000)])
def test_a_comparator_counts_from_its_master(sign, diameter_nm):
    step = band(9_732_000, 9_968_000)
    step.method, step.master_nm, step.sign = COMPARATOR, 9_850_000, sign
    assert step.diameter_nm(30_000) == diameter_nm


def test_each_limit_over_wires_has_its_own_lead_correction():
    step = band(7_042_000, 7_160_000)
    step.method, step.wires = WIRES, Wires(700_000, 700_000, 700_000, 3 << 24, 1_000_000)
    step.wires.upper_flank_nm = 1_001_000
    step.use_wire(700_000)
    assert [step.diameter_nm(nm) for nm in (8_142_000, 8_259_000)] == [7_042_000, 7_160_000]
    assert [step.diameter_nm(nm) for nm in (8_201_000, 8_201_001)] == [7_101_000, 7_102_001]  # mid-band


def test_one_stray_reading_does_not_replace_a_record(on_thread):
    rig = on_thread()
    rig.record(985)
    for counts in (985, 970, *[985] * 12):
        rig.frame(counts)
    assert "SAVED" in rig.text() and rig.gauge.log.next_seq == 2


def test_limits_round_inward_in_the_other_unit():
    assert (Scale(True).band(9_732_000, None), Scale(True).band(None, 9_968_000)) == (
        "min 0.3832",
        "max 0.3924",
    )
    assert Scale(True).band(9_732_000, 9_968_000) == "0.3832-0.3924"
    assert Scale(True).band(8_862_000, 8_994_000) == "0.3489-0.3540"  # 0.348898 and 0.354094
    assert Scale(False).band(6_116_320, 6_322_060) == "6.117-6.322"


@pytest.mark.parametrize("scale", [Scale(False), Scale(True), Scale(True, True)], ids=["mm", "in", "fine"])
@pytest.mark.parametrize(("min_nm", "max_nm"), [(9_732_000, 9_968_000), (6_116_320, 6_322_060)])
def test_what_is_shown_agrees_with_the_verdict(scale, min_nm, max_nm):
    step = band(min_nm, max_nm)
    low, high = map(Decimal, scale.band(min_nm, max_nm).split("-"))
    for nm in [limit + off for limit in (min_nm, max_nm) for off in (*range(-6000, 6000, 37), -1, 0, 1)]:
        shown = Decimal(scale.text(scale.shown(step, nm)))
        assert (shown < low, shown > high) == (nm < min_nm, nm > max_nm)
        assert abs(shown * (25_400_000 if scale.inch else 1_000_000) - nm) < scale.count_nm


def test_lengths_round_to_nearest_and_keep_their_sign():
    assert [Scale(False).length(nm) for nm in (499, 500, -499, -20_600)] == [
        "0.000 mm",
        "0.001 mm",
        "0.000 mm",
        "-0.021 mm",
    ]
