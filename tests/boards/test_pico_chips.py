"""What the Pico's board code writes to each chip, under CPython.

The expected addresses are put together from pico-sdk's hardware/regs headers.
"""

import importlib
import os
import sys
import time
from collections import defaultdict
from types import SimpleNamespace
from unittest import mock

import pytest

from boards.pico import pins

# IO_BANK0_BASE, GPIO0_CTRL_OUTOVER_LSB, PADS_BANK0_BASE, WATCHDOG_BASE
HEADERS = {
    "RP2040": (0x40014000, 8, 0x4001C000, 0x40058000),
    "RP2350": (0x40028000, 12, 0x40038000, 0x400D8000),
}
SET_ALIAS, CLEAR_ALIAS = 0x2000, 0x3000
PICOS = [
    "Raspberry Pi Pico with RP2040",
    "Raspberry Pi Pico W with RP2040",
    "Raspberry Pi Pico2 with RP2350",
    "Raspberry Pi Pico 2 W with RP2350",
]


@pytest.fixture
def start(monkeypatch):
    """Makes the board that MicroPython calls by a name. Returns it and its `machine` module."""

    def make(name):
        machine = mock.MagicMock(mem32=defaultdict(int))
        stand_ins = {"machine": machine, "rp2": mock.MagicMock(), "select": mock.MagicMock()}
        monkeypatch.setattr(time, "ticks_ms", int, raising=False)
        monkeypatch.setattr(os, "uname", lambda: SimpleNamespace(machine=name), raising=False)
        with mock.patch.dict(sys.modules, stand_ins), mock.patch.dict(vars(sys.modules["boards.pico"])):
            sys.modules.pop("boards.common", None)
            return importlib.import_module("boards.pico.board").create(), machine

    return make


@pytest.mark.parametrize("name", PICOS)
def test_inverters_the_request_pad_and_the_watchdog(start, name):
    io_bank, outover, pads, watchdog = HEADERS[name.split()[-1]]
    board, machine = start(name)
    board.port.listen(False)
    board.port.listen(True, drive=True)
    board.release()
    assert machine.mem32 == {
        io_bank + 4 + 8 * pins.CLOCK: 1 << 16,
        io_bank + 4 + 8 * pins.CLOCK_OUT: 1 << outover,
        pads + 4 + 4 * pins.REQUEST + CLEAR_ALIAS: 1 << 6,
        watchdog + CLEAR_ALIAS: 1 << 30,
    }


@pytest.mark.parametrize(
    ("name", "own_pins"),
    [*zip(PICOS, [{24, 29}, {25, 29}] * 2, strict=True), ("Waveshare RP2040-Zero with RP2040", set())],
)
def test_only_a_picos_own_pins_are_taken_for_its_supply(start, name, own_pins):
    _, machine = start(name)
    assert {call.args[0] for call in machine.Pin.call_args_list} & {23, 24, 25, 29} == own_pins


def test_the_input_that_senses_usb_is_on_only_while_it_is_read(start):
    board, machine = start(PICOS[2])
    pad, seen = HEADERS["RP2350"][2] + 4 + 4 * 24, []
    machine.Pin().side_effect = lambda: seen.append(dict(machine.mem32)) or 1
    machine.mem32.clear()
    assert board.battery_mv() == 0
    assert seen == [{pad + SET_ALIAS: 1 << 6}] and machine.mem32[pad + CLEAR_ALIAS] == 1 << 6


@pytest.mark.parametrize(("vsys_volts", "cell_mv"), [(4.7, 0), (3.95, 4200), (3.1, 3350), (0.1, 0)])
def test_a_w_tells_usb_from_a_cell_by_its_supply(start, vsys_volts, cell_mv):
    board, machine = start(PICOS[3])
    machine.ADC().read_u16.return_value = round(vsys_volts / 3 / 3.3 * 65536)
    assert board.battery_mv() == pytest.approx(cell_mv, abs=2)
