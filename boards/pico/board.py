"""A Raspberry Pi Pico, Pico W, Pico 2 or Pico 2 W as a gaugefw.hal.Board. The radio is never started."""

import io
import select
import time

from machine import ADC, Pin, freq, mem32

from boards.common.board import NAP_MS, NO_CELL_MV, MachineBoard
from boards.pico import chip, heap, pins
from boards.pico.chip import GPIO_IN
from boards.pico.pins import KEYS
from boards.pico.port import PioPort
from gaugefw.compat import const
from gaugefw.keys import ALL_KEYS, KEY_COUNT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.hal import Board, Probe
    from gaugefw.instruments.port import Port

_I2C_TIMEOUT_US = const(8000)  # for a whole transfer, and a row of the display takes 3 ms
_USB_FRAME_US = const(1100)  # a PC that is awake starts a frame every millisecond
_DIODE_MV = const(250)  # the Schottky diode between the cell and VSYS
_USB_MV = const(4200)  # behind that diode no cell gives VSYS this much
_SUPPLY_FULL_SCALE_MV = const(9900)  # the ADC compares a third of VSYS with 3.3 V
_REST_MS = const(10)
_SHORT_RESTS = const(8)  # of a millisecond each, while a switch is timed to see that it has stopped bouncing
_POLL = const(3)  # MicroPython's MP_STREAM_POLL
_USB_POWER_PAD_SET = chip.GPIO0_PAD + 4 * pins.USB_POWER + chip.SET
_USB_POWER_PAD_CLEAR = chip.GPIO0_PAD + 4 * pins.USB_POWER + chip.CLEAR


class _Wakeup(io.IOBase):
    """A stream that is ready when the instrument has sent something, or a switch has moved.

    Waiting on it with `select` stops the processor until an interrupt or the timeout, which no other
    call does on every release: `sleep_ms` ignores interrupts, and 1.23's `machine.idle` has no timeout.
    """

    def __init__(self, port: PioPort) -> None:
        self._port = port
        self.switched = False

    def on_switch(self, _: object) -> None:
        self.switched = True

    def ioctl(self, request: int, wanted: int) -> int:
        port = self._port
        return wanted if request == _POLL and (self.switched or port.attended and port.waiting()) else 0


class Pico(MachineBoard):
    def __init__(self) -> None:
        freq(freq())  # puts the UART on the clock that sleep() will put it back on
        super().__init__(pins, _I2C_TIMEOUT_US)
        self._pio = PioPort()
        self.port: "Port" = self._pio
        self._wakeup = _Wakeup(self._pio)
        self._short_rests = 0
        self._rest = select.poll()
        self._rest.register(self._wakeup, select.POLLIN)
        self._rest.ipoll(0)  # its first call allocates the result that the later ones share
        on_switch = self._wakeup.on_switch
        for switch in [pins.BUTTON] + [KEYS + key for key in range(KEY_COUNT)]:
            Pin(switch, Pin.IN, Pin.PULL_UP).irq(on_switch, hard=True)
        if chip.RADIO:
            Pin(pins.RADIO_SELECT, Pin.OUT, value=1)
        elif chip.GENUINE:
            self._usb_power = Pin(pins.USB_POWER, Pin.IN)
        if chip.GENUINE:
            self._supply = ADC(Pin(pins.SUPPLY))

    def keys(self) -> int:
        levels: int = mem32[GPIO_IN]
        return ~levels >> KEYS & ALL_KEYS

    def idle(self) -> None:
        if self._wakeup.switched:
            self._wakeup.switched = False
            self._short_rests = _SHORT_RESTS
        elif not self._console.send_some():
            self._rest.ipoll(1 if self._short_rests else _REST_MS)
            self._short_rests = max(self._short_rests - 1, 0)
        self._pio.attended = False

    def collect(self) -> None:
        heap.collect(self.keys)

    def battery_mv(self) -> int:
        if self._on_usb():
            return 0
        supply_mv = self._supply_mv()
        return 0 if supply_mv < NO_CELL_MV else supply_mv + _DIODE_MV

    def _supply_mv(self) -> int:
        return self._supply.read_u16() * _SUPPLY_FULL_SCALE_MV >> 16

    def _on_usb(self) -> bool:
        if chip.RADIO:  # only the radio could see VBUS
            return self._supply_mv() > _USB_MV
        if not chip.GENUINE:
            return True
        # On an RP2350's A2 stepping, an input that stays on could hold itself high (erratum RP2350-E9).
        mem32[_USB_POWER_PAD_SET] = chip.PAD_INPUT_ENABLE
        powered = self._usb_power()
        mem32[_USB_POWER_PAD_CLEAR] = chip.PAD_INPUT_ENABLE
        return bool(powered)

    def _pc_awake(self) -> bool:
        frame = mem32[chip.USB_FRAME_NUMBER]
        from_us = time.ticks_us()
        while time.ticks_diff(time.ticks_us(), from_us) < _USB_FRAME_US:
            if mem32[chip.USB_FRAME_NUMBER] != frame:
                return True
        return False

    def probe(self) -> "Probe":
        from boards.pico.probe import PioProbe

        return PioProbe(self.port)

    def release(self) -> None:
        # MicroPython cannot stop the watchdog, but the chip can.
        mem32[chip.WATCHDOG_CTRL + chip.CLEAR] = chip.WATCHDOG_ENABLE
        self._watchdog = None

    def sleep(self) -> None:
        self.port.request(False)
        self.feed()
        if self._on_usb() or self._pc_awake():  # lightsleep would drop off the bus
            time.sleep_ms(NAP_MS)
            return
        from boards.pico.light_sleep import sleep_until

        sleep_until(lambda: self.keys() or self._on_usb(), self.feed)


def create() -> "Board":
    return Pico()
