"""Which boards the gauge is made for, and what is known to be wrong with MicroPython's releases."""

import re
from typing import NamedTuple

# By the name in a UF2 file, which is also `threadgauge image --board`'s.
PICOS = {"pico": "Pico", "pico_w": "Pico W", "pico2": "Pico 2", "pico2_w": "Pico 2 W"}

# The patterns below are searched for in sys.implementation._machine.
_CHIPS = r"RP2040|RP2350|ESP32"
_SUPPORTED = (
    r"^Raspberry Pi Pico( W)? with RP2040$",
    r"^Raspberry Pi Pico ?2( W)? with RP2350$",
    r"^Generic ESP32 module( with OTA)? with ESP32(-UNICORE)?$",
    r"^Generic ESP32S3 module( with Octal-SPIRAM)? with ESP32-?S3$",
)
_DOUBTS = (
    (r"RISCV", "this is the RISC-V build, and the self-test's tracing is Arm code"),
    (
        r"(SPIRAM with ESP32|ESP32-D2WD)$",
        "its memory takes GPIO 16 and 17, so choosing a serial tool ends in FAULT",
    ),
    (
        r"RP2040|RP2350",
        "its pins may differ from a Pico's, and the gauge would neither watch nor spare a cell",
    ),
    (r"ESP32", "it may use some of the gauge's pins for itself"),
)


class _Fault(NamedTuple):
    chips: str
    first: tuple[int, ...]
    last: tuple[int, ...]
    text: str


# From MicroPython's own history. The mending commit is named beside each.
_FAULTS = (
    _Fault(  # "shared/tinyusb/mp_usbd_cdc: Rewrite USB CDC TX loop"
        r"RP2040|RP2350|ESP32-?S3",
        (1, 24, 0),
        (1, 26, 0),
        "hangs if it prints after its USB cable is pulled. The gauge guards against that, but 1.26.1 or "
        "later is safer",
    ),
    _Fault(  # "rp2: Fix USB PLL glitch during wake from light sleep"
        r"RP2040",
        (1, 23, 0),
        (1, 23, 99),
        "may not find USB after the gauge has slept on its cell: switch it off and on, or install "
        "1.26.1 or later",
    ),
    _Fault(  # pico-sdk issue 1552, which MicroPython left behind with its commit 83e82c5ad3
        r"RP2040",
        (1, 23, 0),
        (1, 23, 99),
        "has a timer that can stall, above all on a Pico W, and then the lamps freeze until the watchdog "
        "restarts the gauge: install 1.26.1 or later",
    ),
    _Fault(  # MicroPython issue 16562, mended by its commit ee2c78cd97
        r"RP2350",
        (1, 24, 0),
        (1, 25, 99),
        "never lets this chip rest, so a cell lasts far less long: install 1.26.1 or later",
    ),
)


def doubt(machine: str) -> str | None:
    """Why this board, whose chip could run the firmware, is not supported. None if it is."""
    if not re.search(_CHIPS, machine) or any(re.search(pattern, machine) for pattern in _SUPPORTED):
        return None
    return next(why for pattern, why in _DOUBTS if re.search(pattern, machine))


def known_faults(machine: str, release: tuple[int, ...]) -> list[str]:
    """A sentence for each fault of this release that a gauge on this chip can meet."""
    name = ".".join(map(str, release))
    return [
        f"MicroPython {name} {fault.text}."
        for fault in _FAULTS
        if re.search(fault.chips, machine) and fault.first <= release <= fault.last
    ]
