"""The self-test's own logic, on the simulated ESP32 with its real board, port and probe."""

import random
from decimal import Decimal

import pytest

from boards.sim.board import SimBoard
from gaugefw.selftest import FAILED, NOTED, PASSED, SKIPPED, checks, hands, jumpers
from threadgauge.sim.signals import signal

SELF_CLOCKED = ("24-bit caliper", "Digimatic", "2x24-bit scale", "BCD-7 caliper")
UP, DOWN, OK, BACK, PEDAL = 1, 2, 4, 8, 16


def findings(steps, between):
    """By name: (state, text). `between` is called with each step that is no finding."""
    found = {}
    for step in steps:
        if isinstance(step, tuple):
            found[step[0]] = step[1:]
        else:
            between(step)
    return found


def check_wires(chip, clock_to="CLOCK", data_to="DATA"):
    for spare, to in ((chip.pins.TEST_CLOCK, clock_to), (chip.pins.TEST_DATA, data_to)):
        if to:
            chip.jumpers[spare] = getattr(chip.pins, to)
    return findings(jumpers.run(chip.board), lambda _: chip.spend(1000))


def test_known_frames_come_through_the_jumpers(chip):
    found = check_wires(chip)
    assert found.pop("iGaging 21-bit") == (SKIPPED, "this board cannot send that frame")
    assert {name: state for name, (state, _) in found.items()} == dict.fromkeys(
        ["Jumpers", *SELF_CLOCKED], PASSED
    )
    assert chip.modes[chip.pins.TEST_CLOCK] == chip.modes[chip.pins.TEST_DATA] == 1  # inputs again


def test_a_board_whose_sending_interrupts_its_own_capture_is_not_blamed_for_it(chip):
    chip.refill_us = 15
    found = check_wires(chip)
    assert [found[name][0] for name in SELF_CLOCKED] == [PASSED, PASSED, SKIPPED, PASSED]


def test_a_board_that_cannot_keep_its_two_lines_in_step_is_not_blamed_for_it(chip):
    chip.start_costs_us = random.Random(1).sample(range(100, 900, 10), 60)
    found = check_wires(chip)
    assert {found[name][0] for name in SELF_CLOCKED} == {SKIPPED}


@pytest.mark.parametrize(
    ("clock_to", "data_to", "fault"),
    [
        (None, None, "missing: {0} and {1}"),
        ("CLOCK", None, "missing: {1}"),
        (None, "DATA", "missing: {0}"),
        ("DATA", "CLOCK", "swapped: they go from {0} and {1}"),
        ("DATA", None, "swapped: they go from {0} and {1}"),
    ],
)
@pytest.mark.slow
def test_wrong_jumpers_are_named(chip, clock_to, data_to, fault):
    wanted = ("GPIO 41 to 4", "GPIO 42 to 5") if chip.pins.S3 else ("GPIO 15 to 18", "GPIO 17 to 19")
    assert check_wires(chip, clock_to, data_to) == {"Jumpers": (FAILED, fault.format(*wanted))}


def test_nothing_is_driven_against_a_line_that_is_held_low(chip):
    chip.schedule([(0, 1, 0)])
    state, text = check_wires(chip)["Jumpers"]
    assert state == FAILED and "data line is held low" in text and chip.pins.TEST_CLOCK not in chip.modes


def test_a_capture_that_takes_the_wrong_bits_fails(chip, monkeypatch):
    read = chip.board.port.read

    def lose_a_bit():
        pulses = read()
        chip.board.port.low ^= 2
        return pulses

    monkeypatch.setattr(chip.board.port, "read", lose_a_bit)
    found = check_wires(chip)
    assert found["24-bit caliper"] == (FAILED, "-990600 nm was read as -965200")
    assert found["Digimatic"] == (FAILED, "came as 52: 45670120FFFD")


def test_a_tool_that_is_talking_is_described_and_left_alone(chip):
    for frame in range(8):
        chip.schedule(signal("caliper24", Decimal("10.00"), "mm"), 4000 + frame * 72_000)
    found = check_wires(chip, None, None)
    state, text = found["Tool's signal"]
    assert state == NOTED and "24 pulses, idle high; Groups 6 of 4" in text
    assert " in 72 ms" in text and text.endswith("Ends 3E8")
    assert found["Jumpers"][0] == SKIPPED and chip.pins.TEST_CLOCK not in chip.modes


class Operator:
    """Answers each request a little later, with a bouncing switch."""

    def __init__(self, presses, stuck=0):
        self.board, self.seen = SimBoard(), []
        self._presses, self._stuck, self._coming = list(presses), stuck, []
        self.board.closed = stuck

    def __call__(self, step):
        if step:
            self.seen.append((step.partition(" OK:")[0], self.board.green, self.board.red, self.board.hz > 0))
            key = self._presses.pop(0)
            self._coming = [0] * 50 + [key, 0, key, 0] + [key] * 40 + [0, key]
        self.board.closed = self._stuck | (self._coming.pop(0) if self._coming else 0)
        self.board.advance(2000)

    def walk(self):
        found = findings(hands.run(self.board, True), self)
        assert not (self._presses or self.board.green or self.board.red or self.board.hz)
        return found


def test_the_walk_through_keys_lamps_and_buzzer():
    operator = Operator([UP, DOWN, OK, BACK, PEDAL, OK, BACK, OK, 0])
    assert {name: state for name, (state, _) in operator.walk().items()} == {
        "Keys": PASSED,
        "Green lamp": PASSED,
        "Red lamp": FAILED,
        "Buzzer": PASSED,
        "Picture": SKIPPED,
    }
    assert operator.seen[5:8] == [
        ("Is only the green lamp lit?", True, False, False),
        ("Is only the red lamp lit?", False, True, False),
        ("Do you hear a tone?", False, False, True),
    ]


@pytest.mark.parametrize(
    ("presses", "stuck", "keys"),
    [
        ([UP, DOWN, OK, BACK, OK, *[OK] * 4], 0, (PASSED, "all four work; the pedal was not tried")),
        ([DOWN, UP, OK, BACK, 0, *[OK] * 4], 0, (FAILED, "UP gave DOWN; DOWN gave UP")),
        ([UP, DOWN, OK | BACK, 0, PEDAL], 0, (FAILED, "OK gave OK and BACK; BACK gave nothing")),
        ([UP, DOWN, OK, BACK, *[OK] * 4], PEDAL, (FAILED, "the pedal is always closed")),
    ],
)
def test_faults_of_the_keys_are_named(presses, stuck, keys):
    assert Operator(presses, stuck).walk()["Keys"] == keys


def test_a_board_without_a_probe_or_a_display_and_flash_that_cannot_be_written(tmp_path):
    board = SimBoard()
    found = findings(checks.run(board, f"{tmp_path}/", False), None)
    assert [found[name][0] for name in ("Flash write", "Display", "Jumpers")] == [PASSED, PASSED, SKIPPED]
    assert not list(tmp_path.iterdir())
    board.display = False
    found = findings(checks.run(board, f"{tmp_path}/missing/", False), None)
    assert [found[name][0] for name in ("Flash write", "Display")] == [FAILED, FAILED]


def test_a_key_that_is_held_while_the_pc_is_slow_is_not_taken_for_let_go():
    board = SimBoard()
    steps = hands.run(board, True)
    while next(steps) != "Press UP":
        board.advance(5000)
    board.closed = 1
    for _ in range(5):
        assert next(steps) is None
        board.advance(200_000)
    board.closed = 0
    assert next(steps) == "Press DOWN"
