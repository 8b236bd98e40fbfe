"""The Pico's gaugefw.hal.Probe. The second PIO block plays the tool, and the first captures as ever."""
# The assembler supplies the names that the two programs use.
# ruff: noqa: F821
# mypy: disable-error-code="name-defined, untyped-decorator"

from array import array

from machine import Pin
from rp2 import PIO, StateMachine, asm_pio

from boards.pico import chip
from boards.pico.pins import CLOCK, CLOCK_OUT, DATA, TEST_CLOCK, TEST_DATA
from gaugefw.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.instruments.port import Port

_PLAY_HZ = const(1_000_000)
_ROW_CYCLES = const(3)  # what a row takes besides its count


@asm_pio(out_init=(PIO.OUT_HIGH,) * 2, out_shiftdir=PIO.SHIFT_RIGHT, autopull=True, fifo_join=PIO.JOIN_TX)
def _play() -> None:
    """Each word is the two levels, and above them a count of microseconds."""
    out(pins, 2)
    out(x, 30)
    label("wait")
    jmp(x_dec, "wait")


@asm_pio(out_init=PIO.OUT_HIGH, out_shiftdir=PIO.SHIFT_RIGHT, autopull=True)
def _scale(clock: int = CLOCK_OUT) -> None:
    """Put out the next bit as each of the gauge's own pulses begins."""
    wait(0, gpio, clock)
    wait(1, gpio, clock)
    out(pins, 1)


class PioProbe:
    jumpers = ("GP%d to GP%d" % (TEST_CLOCK, CLOCK), "GP%d to GP%d" % (TEST_DATA, DATA))

    def __init__(self, port: "Port") -> None:
        self._port = port
        self._machine = StateMachine(4)  # the first of the second block
        for program in (_play, _scale):
            PIO(1).add_program(program)
        self._let_go()  # a reset leaves them pulled down, against the jumpered lines' pull-ups

    def hold(self, levels: int) -> None:
        self._machine.active(False)
        self._machine.init(_play, _PLAY_HZ, out_base=Pin(TEST_CLOCK))
        self._machine.put(levels)
        self._machine.active(True)

    def send(self, rows: "list[tuple[int, int]]") -> bool:
        self._machine.put(array("I", [us - _ROW_CYCLES << 2 | levels for levels, us in rows]))
        return True

    def answer(self, bits: int) -> bool:
        self._machine.active(False)
        self._machine.init(_scale, _PLAY_HZ, out_base=Pin(TEST_DATA))
        self._machine.put(bits)
        self._machine.active(True)
        return True

    def trace(self) -> "list[tuple[int, int, int]]":
        from boards.common.trace import record

        self._port.listen(True)  # takes any inverter out
        self._port.request(True)
        return record((chip.GPIO_IN, 0, chip.MICROSECONDS, 0, 0), CLOCK, DATA)

    def close(self) -> None:
        self._machine.active(False)
        self._let_go()
        for program in (_play, _scale):  # or each fresh import of this module would load them again
            PIO(1).remove_program(program)

    def _let_go(self) -> None:
        Pin(TEST_CLOCK, Pin.IN)
        Pin(TEST_DATA, Pin.IN)
