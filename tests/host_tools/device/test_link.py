"""Finding a board and getting its attention. Ports are ptys made here; the port list is always a mock."""

import errno
import os
import time
from types import SimpleNamespace

import pytest
import serial

from tests.host_tools.device.unix_gauge import Pty
from threadgauge.device import link, ports
from threadgauge.errors import Failure

pytestmark = pytest.mark.slow

PICO = SimpleNamespace(device="COM5", vid=0x2E8A, description="USB Serial Device")
ESP32 = SimpleNamespace(device="COM7", vid=0x10C4, description="CP210x")
CNC_CABLE = SimpleNamespace(device="COM3", vid=0x0403, description="FT232R")
BUILT_IN = SimpleNamespace(device="COM1", vid=None, description="Communications Port")


@pytest.fixture
def listed(monkeypatch):
    return lambda *found: monkeypatch.setattr(ports.list_ports, "comports", lambda: list(found))


@pytest.fixture
def pty():
    if not hasattr(os, "openpty"):
        pytest.skip("needs a pty")
    made = Pty()
    yield made
    made.close()


def test_the_one_board_is_chosen_among_other_ports(listed):
    listed(BUILT_IN, CNC_CABLE, PICO)
    assert ports.find() == "COM5"


def test_two_boards_are_named(listed):
    listed(ESP32, CNC_CABLE, PICO)
    with pytest.raises(
        Failure, match=r"COM5 \(USB Serial Device\), COM7 \(CP210x\)\. Choose one with --port"
    ):
        ports.find()


@pytest.mark.parametrize("command", ["flash", "info", "log", "report"])
def test_an_unknown_port_is_offered_but_never_tried(listed, cli, command, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(link, "Link", lambda port: pytest.fail(f"opened {port}"))
    listed(BUILT_IN, CNC_CABLE)
    status, _, err = cli(command)
    assert status == 3 and "no gauge found" in err and "--port: COM3 (FT232R)" in err


def test_a_found_board_is_used(gauge, listed, cli):
    listed(SimpleNamespace(device=gauge().port, vid=0x2E8A, description="Board in FS mode"))
    assert "matches the gauge" in cli("info")[1]


def test_a_busy_port(pty, cli):
    with serial.Serial(pty.port, exclusive=True):
        status, _, err = cli("info", "--port", pty.port)
    assert status == 3 and "is in use: close the other program" in err


def test_a_missing_port_and_one_that_is_a_file(cli, tmp_path):
    assert "there is no port" in cli("info", "--port", tmp_path / "gone")[2]
    (tmp_path / "file").touch()
    assert "as a serial port" in cli("info", "--port", tmp_path / "file")[2]


@pytest.mark.parametrize(
    ("error", "message"),
    [
        (serial.SerialException(errno.EACCES, "could not open port"), "no permission to use COM5"),
        (
            serial.SerialException("could not open port 'COM5': PermissionError(13, 'Denied', None, 5)"),
            "in use",
        ),
        (serial.SerialException("could not open port 'COM5': FileNotFoundError(2, '', None, 2)"), "no port"),
    ],
)
def test_the_systems_refusals_in_plain_words(cli, monkeypatch, error, message):
    def refuse(*_, **__):
        raise error

    monkeypatch.setattr(serial, "serial_for_url", refuse)
    status, _, err = cli("info", "--port", "COM5")
    assert status == 3 and message in err


def test_a_board_without_micropython(pty, cli, monkeypatch):
    monkeypatch.setattr(link, "KNOCKS_S", (0.1, 0.1))
    status, out, err = cli("flash", "--port", pty.port)
    assert (status, out) == (3, "") and "no MicroPython answers" in err


def test_an_esp32_that_resets_as_the_port_opens(gauge, cli, monkeypatch):
    monkeypatch.setattr(link, "KNOCKS_S", (0.2, 0.2, 5))
    esp32, knocks = gauge(), []

    def booting(data):
        knocks.append(data)
        if len(knocks) > 2:
            return data
        esp32.say(b"ets Jun  8 2016 00:22:57\r\n\xfe\x04>\r\nrst:0x1 (POWERON_RESET),boot:0x13\r\n")
        return b""

    esp32.to_board = booting
    assert cli("flash", "--port", esp32.port, "--tables", "unj")[0] == 0
    assert esp32.runs()


def test_a_board_so_slow_that_it_answers_two_knocks(gauge, cli, monkeypatch):
    monkeypatch.setattr(link, "KNOCKS_S", (0.1, 5))
    slow, delays_s = gauge(), [0.3]
    slow.to_board = lambda data: time.sleep(delays_s.pop() if delays_s else 0) or data
    assert cli("info", "--port", slow.port)[0] == 0


def test_a_board_that_falls_silent_ends_the_command(gauge, cli, monkeypatch):
    monkeypatch.setattr(link, "REPLY_S", 1)
    monkeypatch.setattr(link, "KNOCKS_S", (1,))
    pico = gauge()

    def fall_silent(data):
        if b"_send('" in data:
            pico.to_pc = lambda data: data[: data.find(b"\x04") + 1] if b"\x04" in data[:2] else b""
        return data

    pico.to_board = fall_silent
    status, _, err = cli("info", "--port", pico.port)
    assert status == 3 and "lost the connection" in err


@pytest.mark.parametrize(
    ("way", "whole", "cut"),
    [
        ("to_board", b"_size('/main.py')", b"_size('/man.py')"),
        ("to_board", b"_file.close()", b"_file.close("),
        ("to_board", b", '/main.py')", b", '/man.py')"),
        ("to_pc", b"', '", b""),
        ("to_pc", b"4096", b"409"),
    ],
)
def test_bytes_lost_on_the_cable_get_a_plain_message(gauge, cli, way, whole, cut):
    pico = gauge()
    assert cli("flash", "--port", pico.port, "--tables", "unj")[0] == 0
    setattr(pico, way, lambda data: data.replace(whole, cut))
    status, _, err = cli("flash", "--port", pico.port, "--tables", "pg")
    assert status == 3 and "was garbled on the cable" in err


def test_windows_long_name_for_a_port_is_the_port(gauge, cli):
    assert cli("info", "--port", "\\\\.\\" + gauge().port)[0] == 0
