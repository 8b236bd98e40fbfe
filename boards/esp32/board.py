"""An ESP32 or ESP32-S3 as a gaugefw.hal.Board."""

import time

from machine import ADC, SOFT_RESET, WDT, Pin, freq, lightsleep, mem32, reset_cause

from boards.common.board import NAP_MS, NO_CELL_MV, MachineBoard
from boards.esp32 import pins
from boards.esp32.port import PollingPort
from gaugefw.compat import const
from gaugefw.keys import ALL_KEYS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.hal import Board, Probe
    from gaugefw.instruments.port import Port

_AWAKE_HZ = const(240_000_000)  # the capture loop must see 6 us pulses
_DOZING_HZ = const(80_000_000)  # the slowest that leaves the UARTs and the timer at their rates
_DIVIDER = const(2)  # two equal resistors bring the cell into the ADC's range
_WEEK_MS = const(604_800_000)

# The S3's own USB, a Synopsys DWC2 core, as TinyUSB's dwc2_type.h has it.
_USB_CONFIG = 0x60080800  # DCFG
_USB_ADDRESS = const(0x7F << 4)  # not 0 once a PC has been connected
_USB_STATUS = 0x60080808  # DSTS
_USB_SUSPENDED = const(1)
_USB_SERIAL_IN = 0x60080940  # DIEPCTL2, whose top bit is set while a packet waits for the PC


def _calibrated_adc() -> "ADC | None":
    """An old chip has no factory calibration, and its raw counts are no voltage."""
    try:
        adc = ADC(Pin(pins.BATTERY), atten=ADC.ATTN_11DB)
        adc.read_uv()
    except OSError:
        return None
    return adc


class Esp32(MachineBoard):
    def __init__(self) -> None:
        freq(_AWAKE_HZ)
        super().__init__(pins)
        self.port: "Port" = PollingPort()
        self._keys = [Pin(pin, Pin.IN, Pin.PULL_UP) for pin in pins.KEYS]
        self._battery = _calibrated_adc()

    def keys(self) -> int:
        up, down, ok, back, pedal = self._keys
        return ALL_KEYS ^ int(up() | down() << 1 | ok() << 2 | back() << 3 | pedal() << 4)

    def battery_mv(self) -> int:
        cell_mv = self._battery.read_uv() * _DIVIDER // 1000 if self._battery else 0
        return cell_mv if cell_mv >= NO_CELL_MV else 0

    def clock_has_drifted(self) -> bool:
        """The time outlives every reset, but only a soft one, as a PC gives, keeps it on the crystal."""
        return bool(reset_cause() != SOFT_RESET)

    def _pc_awake(self) -> bool:
        return not (self._native_usb() and mem32[_USB_STATUS] & _USB_SUSPENDED)

    def _pc_behind(self) -> bool:
        # On this port stdout always polls as writable.
        return self._native_usb() and bool(mem32[_USB_SERIAL_IN] >> 31)

    def _native_usb(self) -> bool:
        return pins.S3 and bool(mem32[_USB_CONFIG] & _USB_ADDRESS)

    def probe(self) -> "Probe":
        from boards.esp32.probe import RmtProbe

        return RmtProbe()

    def release(self) -> None:
        # This watchdog cannot be stopped, and outlives a soft reset, but it can be given longer.
        if self._watchdog:
            WDT(timeout=_WEEK_MS).feed()
        self._watchdog = None

    def sleep(self) -> None:
        self.port.request(False)
        # Light sleep keeps time on an RC oscillator, which drifts, and is deaf to USB. So it is
        # for a gauge on a cell whose clock no PC has set; any other only slows down. So does an S3,
        # whose own USB can stay dead after it (MicroPython issue 9414).
        nap = lightsleep if self.battery_mv() and not (self.datetime() or pins.S3) else time.sleep_ms
        freq(_DOZING_HZ)
        try:
            while not self.keys():
                self.feed()
                nap(NAP_MS)
        finally:
            freq(_AWAKE_HZ)


def create() -> "Board":
    return Esp32()
