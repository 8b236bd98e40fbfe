"""The parts of gaugefw.instruments.port.Port that are the same on every chip: plain pins and the UART."""

from machine import UART, Pin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import ModuleType


def _parity(char: int) -> int:
    return 0x6996 >> ((char ^ char >> 4) & 15) & 1  # a table of the parities of 0 to 15


class MachinePort:
    def __init__(self, pins: "ModuleType") -> None:
        self.low = self.high = 0
        self._pins = pins
        self._clock = Pin(pins.CLOCK, Pin.IN, Pin.PULL_UP)
        self._data = Pin(pins.DATA, Pin.IN, Pin.PULL_UP)
        self._button = Pin(pins.BUTTON, Pin.IN, Pin.PULL_UP)
        self._char = bytearray(1)

    def listen(self, idle_high: bool, drive: bool = False, late: bool = False) -> None:
        raise NotImplementedError

    def _pull_data(self, drive: bool) -> None:
        """A scale that the gauge clocks may only ever drive high. With no cable, the line must not float."""
        self._data.init(Pin.IN, Pin.PULL_DOWN if drive else Pin.PULL_UP)

    def open_serial(self, baud: int, even_parity: bool) -> None:
        self.listen(True)  # lets go of the request line and the clock output
        # MicroPython passes on characters with bad parity, so the parity bit is taken as data.
        self._even_parity = even_parity
        pins = self._pins
        self._uart = UART(
            1, baud, bits=8, parity=None, stop=1 + even_parity, tx=Pin(pins.TX), rx=Pin(pins.RX)
        )
        while self.read_byte() >= 0:
            pass

    def read_byte(self) -> int:
        if not (self._uart.any() and self._uart.readinto(self._char)):
            return -1
        char = self._char[0]
        return char & 127 | _parity(char) << 7 if self._even_parity else char

    def write(self, text: bytes) -> None:
        for char in text:
            self._char[0] = char | _parity(char) << 7 if self._even_parity else char
            self._uart.write(self._char)

    def levels(self) -> int:
        return int(self._clock() | self._data() << 1)

    def button(self) -> bool:
        return not self._button()
