"""Which Pico this is, and the registers that the firmware uses on it.

The addresses are those of pico-sdk's hardware/regs headers for the RP2040 and the RP2350.
"""

import os

_NAME = os.uname().machine  # such as "Raspberry Pi Pico 2 W with RP2350"
_RP2350 = "RP2350" in _NAME
GENUINE = _NAME.startswith("Raspberry Pi Pico")  # other boards use GP24, GP25 and GP29 in their own ways
RADIO = GENUINE and " W " in _NAME

GPIO_IN = 0xD0000004
GPIO0_CTRL = 0x40028004 if _RP2350 else 0x40014004  # 8 bytes a pin
INVERT_INPUT = 1 << 16
INVERT_OUTPUT = 1 << 12 if _RP2350 else 1 << 8
GPIO0_PAD = 0x40038004 if _RP2350 else 0x4001C004  # 4 bytes a pin
PAD_INPUT_ENABLE = 1 << 6
WATCHDOG_CTRL = 0x400D8000 if _RP2350 else 0x40058000
WATCHDOG_ENABLE = 1 << 30
MICROSECONDS = 0x400B0028 if _RP2350 else 0x40054028  # TIMERAWL
USB_FRAME_NUMBER = 0x50110048  # SOF_RD
SET, CLEAR = 0x2000, 0x3000  # added to an address, they make a write set or clear the bits that are given
