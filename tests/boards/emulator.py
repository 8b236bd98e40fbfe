"""A Pico on an emulated RP2040, with the gauge's wiring around it.

Nothing runs between calls, and every time is the chip's own, so a run is repeatable however slow
the PC is. Where rp2040py is kinder than the chip, the modules beside this one make it as strict:
the PIO's FIFOs and pace, the flash's erase time, the PC on the USB cable and the display's bus.
"""

import struct

from rp2040py.device.bootrom import BOOTROM_B1
from rp2040py.execute_batch import execute_batch
from rp2040py.gpio_pin import GPIOPinState
from rp2040py.simulator import Simulator
from rp2040py.utils.logging import ConsoleLogger, LogLevel

from boards.pico import pins
from tests.boards import pio_fifos
from tests.boards.display_bus import DisplayBus
from tests.boards.flash_chip import FlashChip
from tests.boards.pio_pace import Pace
from tests.boards.usb_host import UsbHost

FLASH = 0x10000000
KEYS = ("up", "down", "ok", "back", "pedal")
CYCLE_US = 1 / 125
USB_VOLTS = 5.0
DIODE_VOLTS = 0.25


class Pico:
    def __init__(self, uf2, *, display=0x3C):
        """Power up with `uf2` in flash. `display` is the I2C address that answers, or None."""
        self._simulator = Simulator()
        self.chip = chip = self._simulator.rp2040
        chip.logger = ConsoleLogger(LogLevel.ERROR)
        chip.load_bootrom(BOOTROM_B1)
        for start in range(0, len(uf2), 512):
            address, size = struct.unpack_from("<II", uf2, start + 12)
            chip.flash[address - FLASH : address - FLASH + size] = uf2[start + 32 : start + 32 + size]
        chip.core.pc = FLASH

        self.console = bytearray()  # all that came over USB
        self.usb = UsbHost(self)
        self.flash = FlashChip(self)
        self._pace = Pace(self)
        pio_fifos.install(chip, self._pace.update)
        self._mend_uart()
        self.uart_sent = bytearray()
        self._watchers = []
        self.unplug()

        self.resets = 0
        reset = chip.watchdog.on_watchdog_trigger

        def count_reset():
            self.resets += 1
            reset()

        chip.watchdog.on_watchdog_trigger = count_reset

        # For each output, every change as (time in us, 1 or 0, or None when it is not driven).
        self.changes = {pin: [] for pin in (pins.GREEN, pins.RED, pins.REQUEST, pins.CLOCK_OUT)}
        for pin, changes in self.changes.items():
            chip.gpio[pin].add_listener(
                lambda *_, pin=pin, changes=changes: changes.append((self.now_us, self.level(pin)))
            )

        # A pad reads what it drives, which rp2040py leaves out. The self-test follows the clock output.
        chip.gpio[pins.CLOCK_OUT].add_listener(lambda *_: self._follow(pins.CLOCK_OUT, pins.CLOCK_OUT))

        self.display_writes = []  # (time in us when it ended, bytes)
        self.display_bus = DisplayBus(self, display)

    @property
    def now_us(self):
        return self.chip.clock.nanos / 1000

    @property
    def awake_us(self):
        """For how long the processor has been running instructions."""
        return self.chip.core.cycles * CYCLE_US

    @property
    def lamps(self):
        """(green, red)"""
        return self.level(pins.GREEN) == 1, self.level(pins.RED) == 1

    def level(self, pin):
        return {GPIOPinState.LOW: 0, GPIOPinState.HIGH: 1}.get(self.chip.gpio[pin].value)

    def watch(self, pin, callback):
        """Call back with an output's level whenever it changes, until `unplug`."""
        self._watchers.append(self.chip.gpio[pin].add_listener(lambda *_: callback(self.level(pin))))

    def jumper(self, output, to):
        """A wire from one pin to another, until `unplug`."""
        self.watch(output, lambda _: self._follow(output, to))
        self._follow(output, to)

    def _follow(self, output, to):
        """A pull-down against a pull-up gives no valid level, so it is taken at its worst."""
        low = self.chip.gpio[output].value in (GPIOPinState.LOW, GPIOPinState.INPUT_PULL_DOWN)
        self.chip.gpio[to].set_input_value(not low)
        self._pace.update()

    def unplug(self):
        """No instrument, no switch closed, and power from USB."""
        while self._watchers:
            self._watchers.pop()()
        self.chip.uart[1].on_byte = self.uart_sent.append
        for pin in (pins.CLOCK, pins.DATA, pins.BUTTON, pins.USB_POWER, *range(pins.KEYS, pins.KEYS + 5)):
            self.chip.gpio[pin].set_input_value(True)
        self._supply(USB_VOLTS)

    def run_on_cell(self, volts):
        self.chip.gpio[pins.USB_POWER].set_input_value(False)
        self._supply(volts)

    def _supply(self, volts):
        """The ADC sees a third of VSYS, against 3.3 V."""
        self.chip.adc.channel_values[3] = round(4096 * (volts - DIODE_VOLTS) / 3 / 3.3)

    def after(self, delay_us, action):
        self.chip.clock.create_alarm(action).schedule(delay_us * 1000)

    def run(self, ms):
        self.after(ms * 1000, lambda: setattr(self._simulator, "stopped", True))
        self._simulator.stopped = False
        while not self._simulator.stopped:
            execute_batch(self._simulator, 1)

    def run_until(self, condition, within_ms):
        end_us = self.now_us + within_ms * 1000
        while not condition():
            assert self.now_us < end_us, f"not within {within_ms} ms; {self._state()}"
            self.run(1)

    def _state(self):
        return f"the console has {bytes(self.console[-600:])}"

    def lines(self, clock, data):
        self.chip.gpio[pins.CLOCK].set_input_value(bool(clock))
        self.chip.gpio[pins.DATA].set_input_value(bool(data))
        self._pace.update()

    def schedule(self, edges, delay_us=0):
        """Arrange for (time in us, clock, data) rows to reach the pins. Returns the time of the last."""
        rows, origin_us = iter(edges), self.now_us + delay_us - edges[0][0]

        def step(row):
            self.lines(*row[1:])
            if following := next(rows, None):
                self.after(max(origin_us + following[0] - self.now_us, 0), lambda: step(following))

        self.after(delay_us, lambda: step(next(rows)))
        return origin_us + edges[-1][0]

    def play(self, edges, silence_ms=15):
        """Run through the rows and the silence after them. Returns the time of the last row."""
        end_us = self.schedule(edges)
        self.run((end_us - self.now_us) / 1000 + silence_ms)
        return end_us

    def send(self, data, baud):
        """Arrange for bytes to reach the UART, at their pace on the wire."""
        for count, byte in enumerate(data, 1):
            self.after(count * 10e6 / baud, lambda byte=byte: self.chip.uart[1].feed_byte(byte))

    def hold(self, pin, ms):
        """Close a switch to ground for a while, then leave it open for as long."""
        self.chip.gpio[pin].set_input_value(False)
        self.run(ms)
        self.chip.gpio[pin].release_input()
        self.run(ms)

    def press(self, *keys, ms=40):
        for key in keys:
            self.hold(pins.KEYS + KEYS.index(key), ms)

    def type(self, data):
        self.usb.send(data)

    def interrupt(self):
        """Ctrl-C, then the raw REPL, without a soft reset."""
        self.run_until(lambda: self.usb.port_open, 3000)
        self._exchange(b"\x03", b">>> ")
        self._exchange(b"\x01", b"raw REPL; CTRL-B to exit\r\n>")

    def execute(self, code, within_ms=5000):
        """Run code at the raw REPL and return what it printed."""
        reply = self._exchange(code.encode() + b"\x04", b"\x04>", within_ms)
        printed, error, _ = reply.removeprefix(b"OK").decode().replace("\r\n", "\n").split("\x04")
        assert not error, error
        return printed

    def _mend_uart(self):
        """rp2040py's transmit interrupt cannot be cleared, and MicroPython would never leave the handler."""
        chip, uart = self.chip, self.chip.uart[1]
        uart.check_interrupts = lambda: chip.set_interrupt(
            uart.irq, bool(uart._interrupt_status & uart._interrupt_mask)
        )

    def _exchange(self, data, ending, within_ms=3000):
        start = len(self.console)
        self.type(data)
        self.run_until(lambda: self.console.endswith(ending, start), within_ms)
        return bytes(self.console[start:])
