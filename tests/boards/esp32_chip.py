"""Stands in for an ESP32 under CPython: its `machine` module, its clock, and the registers that viper reads.

The calls take the arguments of MicroPython 1.23's ports/esp32, and the addresses are those of
ESP-IDF's soc headers. Time moves as the registers are read, so a stall can be put anywhere.
"""

from bisect import bisect_right
from types import SimpleNamespace

from gaugefw.instruments import READING
from gaugefw.instruments.protocols import open_instrument

# GPIO_IN_REG and GPIO_OUT_W1TS_REG; the timer's update register, its strobe, its copy, and ticks a us.
REGISTERS = {
    "ESP32": (0x3FF44000 + 0x3C, 0x3FF44000 + 0x08, 0x3FF5F000 + 0x80, 1, 0x3FF5F000 + 0x78, 2),
    "ESP32S3": (0x60004000 + 0x3C, 0x60004000 + 0x08, 0x60023000 + 0x04, 1 << 30, 0x60023000 + 0x44, 16),
}
TURN_US = 2  # of the capture loop
USB = 0x60080000  # the S3's; DCFG is at 0x800, DSTS at 0x808, and endpoint n's DIEPCTL at 0x900 + 0x20 n
USB_BUFFER_BYTES = 256
POWER_ON, WATCHDOG, SOFT_RESET = 1, 3, 5
RMT_REFILL_PULSES = 48  # half of an S3's block, whose symbols hold two each


class Register:
    def __init__(self, read=None, write=None):
        self._read, self._write = read, write

    def __getitem__(self, index):
        return (self._read() + 2**31) % 2**32 - 2**31  # viper's int is signed

    def __setitem__(self, index, value):
        self._write(value)


class Chip:
    def __init__(self, name):
        self.now_us = 0
        self.pins = None  # the board's, once it is imported
        self.outputs, self.modes, self.closed = {}, {}, set()
        self.on_output = lambda pin, level: None
        self.stall = None  # (when, how long) in us
        self.display_writes, self.naps, self.uart_in = [], [], bytearray()
        self.watchdog_ms = self.hz = self.cell_uv = self._copy = 0
        self.year = 2000
        self.calibrated = True  # its ADC, at the factory
        self.reset_cause = POWER_ON
        self.refill_us = 0  # how long the interrupt takes that refills an RMT channel
        self.pulls = {}
        self.jumpers = {}  # from a spare pin, to the pin that it drives
        self.start_costs_us = [420, 130]  # of starting a transmission, at first and from then on
        self._waves = {}  # by spare pin: (time, level) at each change
        self.usb = "absent"  # or "reading", "not reading" or "suspended"
        self.console = bytearray()
        self._usb_unread = 0
        self._times, self._levels = [-1], [(1, 1)]
        levels, set_bits, update, self._strobe, copy, self._rate = self.layout = REGISTERS[name]
        self._registers = {
            levels: Register(self._input),
            set_bits: Register(write=self._set_bits),
            update: Register(write=self._update),
            copy: Register(lambda: self._copy),
        }

    def schedule(self, edges, delay_us=0):
        """Rows of (time in us, clock, data) reach the pins, after any that are scheduled already."""
        for time_us, *levels in edges:
            self._times.append(self.now_us + delay_us + time_us - edges[0][0])
            self._levels.append(levels)

    def spend(self, us):
        self.now_us += us
        if self.stall and self.now_us >= self.stall[0]:
            self.now_us += self.stall[1]
            self.stall = None

    def ptr32(self, address):
        return self._registers[address] if isinstance(address, int) else address

    def _input(self):
        self.spend(TURN_US)
        return self.pins_at(self.now_us)

    def pins_at(self, time_us):
        clock, data = self._levels[bisect_right(self._times, time_us) - 1]
        levels = ~((not clock) << self.pins.CLOCK | (not data) << self.pins.DATA)
        for spare, driven in self.jumpers.items():
            wave = self._waves.get(spare)
            if wave and not wave[bisect_right(wave, (time_us, 2)) - 1][1]:
                levels &= ~(1 << driven)
        return levels

    def changes_before(self, time_us):
        return self._times[bisect_right(self._times, self.now_us) : bisect_right(self._times, time_us)]

    def _set_bits(self, mask):
        assert mask == 1 << self.pins.REQUEST
        self._drive(self.pins.REQUEST, 1)

    def _update(self, value):
        if value & self._strobe:
            self._copy = self.now_us * self._rate

    def _drive(self, pin, level):
        if self.outputs.get(pin) != level:
            self.outputs[pin] = level
            self.on_output(pin, level)

    def time(self):
        return {
            "ticks_ms": lambda: self.now_us // 1000 & 0x3FFFFFFF,
            "ticks_us": lambda: self.now_us & 0x3FFFFFFF,
            "ticks_diff": lambda later, earlier: (later - earlier + 2**29) % 2**30 - 2**29,
            "sleep_us": self.spend,
            "sleep_ms": lambda ms: self._nap("wait", ms),
        }

    def select(self):
        """On this port stdout always polls as writable (ports/esp32/mphalport.c)."""
        poller = SimpleNamespace(register=lambda stream, events: None, ipoll=lambda timeout: [(None, 4)])
        return SimpleNamespace(poll=lambda: poller, POLLOUT=4)

    def esp32(self):
        """The RMT's calls take the arguments of MicroPython 1.23's ports/esp32/esp32_rmt.c."""
        chip = self

        class RMT:
            def __init__(self, channel, *, pin, clock_div, idle_level):
                assert clock_div == 80  # a tick is then a microsecond
                self._pin, self._idle = pin.number, idle_level
                chip._waves[pin.number] = [(-1, idle_level)]

            def write_pulses(self, durations, data):
                pulses = [(us, data != bool(at % 2)) for at, us in enumerate(durations)]
                if len(pulses) > 1:
                    chip.spend(chip.start_costs_us[0])
                    if self._pin == chip.pins.TEST_DATA:
                        chip.start_costs_us = chip.start_costs_us[1:] or chip.start_costs_us
                time_us = chip.now_us
                for us, level in [*pulses, (1, self._idle)]:
                    assert 0 < us < 2**15
                    chip._waves[self._pin].append((time_us, level))
                    time_us += us
                if chip.refill_us and len(pulses) > 2 * RMT_REFILL_PULSES:
                    chip.stall = (chip.now_us + sum(durations[:RMT_REFILL_PULSES]), chip.refill_us)

            def wait_done(self, *, timeout):
                chip.spend(max(chip._waves[self._pin][-1][0] - chip.now_us, 0))

            def deinit(self):
                del chip._waves[self._pin]

        return SimpleNamespace(RMT=RMT)

    def write_stdout(self, data, start, size):
        """Every byte reaches the UART. USB's buffer may be full, and 1.25.0 then waits as this does."""
        self.console += data[start : start + size]
        self._usb_unread = 0 if self.usb in ("absent", "reading") else self._usb_unread + size
        if self._usb_unread > USB_BUFFER_BYTES:
            assert self.usb != "suspended", "this write never returns"
            self.spend(500_000)
        return size

    def usb_register(self, address):
        return {
            USB + 0x800: 3 | (self.usb != "absent") * 5 << 4,
            USB + 0x808: 6 | (self.usb in ("absent", "suspended")),
            USB + 0x940: -(2**31) if self.usb == "not reading" and self._usb_unread else 0,
        }[address]

    def _nap(self, kind, ms):
        self.naps.append((kind, self.hz))
        self.spend(1000 * ms)
        if len(self.naps) % 3 == 0:
            self.closed.add(self.pins.KEYS[0])

    def machine(self):
        chip = self

        class Pin:
            """It has no irq: on this port the handlers are queued, come late, and cannot be hard."""

            IN, OUT, OPEN_DRAIN, PULL_UP, PULL_DOWN = 1, 3, 7, 2, 1

            def __init__(self, number, *mode, **value):
                self.number = number
                self.init(*mode, **value)

            def init(self, mode=None, pull=-1, *, value=None):
                chip.modes[self.number] = mode or chip.modes.get(self.number)
                if pull != -1:
                    chip.pulls[self.number] = pull
                if value is not None:
                    self(value)

            def __call__(self, *value):
                if value:
                    return chip._drive(self.number, int(bool(value[0])))
                return chip._input() >> self.number % 32 & (self.number not in chip.closed)

        class ADC:
            ATTN_11DB = 3

            def __init__(self, pin, *, atten):
                pass

            def read_uv(self):
                if not chip.calibrated:
                    raise OSError(-262, "ESP_ERR_NOT_SUPPORTED")
                return chip.cell_uv // 2

        class Memory:
            def __getitem__(self, address):
                assert chip.pins.S3, "a classic chip has no USB"
                return chip.usb_register(address)

        def write_i2c(address, data):
            if chip.closed & {chip.pins.SDA, chip.pins.SCL}:
                chip.spend(100_000 * (1 + len(data)))  # ports/esp32/machine_i2c.c
                raise OSError(116)
            chip.display_writes.append(bytes(data))
            chip.spend(100 + 23 * len(data))

        def watchdog(id=0, timeout=5000):
            chip.watchdog_ms = timeout
            return SimpleNamespace(feed=lambda: chip.spend(100))  # and the rest of a turn of the loop

        def uart(id, baudrate, bits, parity, stop, *, tx, rx):
            def readinto(buffer):
                buffer[0] = chip.uart_in.pop(0)
                return 1

            return SimpleNamespace(any=lambda: len(chip.uart_in), readinto=readinto, write=len)

        return SimpleNamespace(
            Pin=Pin,
            ADC=ADC,
            mem32=Memory(),
            WDT=watchdog,
            UART=uart,
            I2C=lambda id, *, scl, sda, freq, timeout: SimpleNamespace(writeto=write_i2c),
            PWM=lambda pin, *, freq, duty_u16: SimpleNamespace(freq=int, duty_u16=int),
            RTC=lambda: SimpleNamespace(datetime=lambda: (chip.year, 3, 4, 2, 14, 30, 5, 0)),
            freq=lambda hz: setattr(chip, "hz", hz),
            lightsleep=lambda ms: chip._nap("light", ms),
            reset=None,
            reset_cause=lambda: chip.reset_cause,
            SOFT_RESET=SOFT_RESET,
        )


def use(chip, protocol="caliper24", **settings):
    chip.tool = open_instrument(chip.board.port, {"protocol": protocol, **settings})


def listen(chip, ms):
    """The polls' results in nanometres, or None for a refusal."""
    end_us, seen = chip.now_us + 1000 * ms, []
    while chip.now_us < end_us:
        if status := chip.tool.poll(chip.board.ticks_ms()):
            seen.append(chip.tool.nm if status == READING else None)
        chip.spend(20)
    return seen


def hear(chip, rows):
    chip.schedule(rows, 50_000)
    return listen(chip, 60 + (rows[-1][0] - rows[0][0]) // 1000)
