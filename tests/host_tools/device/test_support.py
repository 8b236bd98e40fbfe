"""Boards by the names that MicroPython's own board files give them, and releases by its history."""

import pytest

from threadgauge.device import support


@pytest.mark.parametrize(
    "machine",
    [
        "Raspberry Pi Pico with RP2040",
        "Raspberry Pi Pico W with RP2040",
        "Raspberry Pi Pico2 with RP2350",
        "Raspberry Pi Pico 2 W with RP2350",
        "Generic ESP32 module with ESP32",
        "Generic ESP32 module with OTA with ESP32",
        "Generic ESP32S3 module with ESP32S3",
        "Generic ESP32S3 module with ESP32-S3",
        "Generic ESP32S3 module with Octal-SPIRAM with ESP32S3",
    ],
)
def test_supported_boards(machine):
    assert support.doubt(machine) is None


@pytest.mark.parametrize(
    ("machine", "why"),
    [
        ("Waveshare RP2040-Zero with RP2040", "pins may differ"),
        ("SparkFun Pro Micro RP2350 with RP2350", "pins may differ"),
        ("Raspberry Pi Pico2 with RP2350-RISCV", "RISC-V"),
        ("Generic ESP32 module with SPIRAM with ESP32", "GPIO 16 and 17"),
        ("Generic ESP32 module with ESP32-D2WD", "GPIO 16 and 17"),
        ("M5Stack ATOM with ESP32-PICO-D4", "some of the gauge's pins"),
        ("Arduino Nano ESP32 with ESP32S3", "some of the gauge's pins"),
    ],
)
def test_other_boards_are_given_a_reason(machine, why):
    assert why in support.doubt(machine)


@pytest.mark.parametrize(
    ("chip", "release", "faults"),
    [
        ("RP2040", (1, 23, 0), ["may not find USB", "can stall"]),
        ("RP2350", (1, 25, 0), ["hangs", "never lets this chip rest"]),
        ("RP2040", (1, 24, 0), ["hangs"]),
        ("RP2350", (1, 26, 0), ["hangs"]),
        ("ESP32S3", (1, 25, 0), ["hangs"]),
        ("ESP32", (1, 25, 0), []),
        ("RP2040", (1, 26, 1), []),
    ],
)
def test_known_faults(chip, release, faults):
    found = support.known_faults(f"a board with {chip}", release)
    assert len(found) == len(faults) and all(words in text for words, text in zip(faults, found, strict=True))
