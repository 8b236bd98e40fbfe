"""The gauge on the simulated board, driven turn by turn. Runs on CPython and on MicroPython."""

import os

from boards.sim.board import SimBoard
from gaugefw.app import Gauge
from gaugefw.display.oled import Oled

if getattr(os, "name", "") == "nt":  # The firmware renames one file over another, as littlefs allows.
    os.rename = os.replace

PERIOD_US = 72_000
KEYS = {"up": 1, "down": 2, "ok": 4, "back": 8, "pedal": 16}  # as gaugefw.hal has them


def clocked(bits):
    """Edges with the timing of the sigrok caliper: 132 us low, 54 us high."""
    edges = [(0, 1, 1)]
    for index, bit in enumerate(bits):
        edges += [(54 + 186 * index, 0, bit), (186 + 186 * index, 1, bit)]
    return edges + [(edges[-1][0] + 54, 1, 1)]


def caliper(counts, inch=False):
    """A 24-bit frame: hundredths of a millimetre, or half thousandths of an inch."""
    word = abs(counts) | (counts < 0) << 20 | inch << 23
    return clocked([word >> place & 1 for place in range(24)])


def power_on(home, board):
    home = str(home).rstrip("/")
    tables = {name[:-4]: home + "/" + name for name in os.listdir(home) if name.endswith(".tgt")}
    return Gauge(board, Oled(board.i2c), home + "/", tables)


class Rig:
    def __init__(self, home, board=None):
        self.board = board or SimBoard()
        self.gauge = power_on(home, self.board)
        self.wait(100)

    def wait(self, ms):
        board, start_ms = self.board, self.board.now_ms
        while (board.now_ms - start_ms) & 0x3FFFFFFF < ms:
            self.gauge.turn()

    def press(self, names, ms=40):
        for name in names.split():
            self.board.closed = KEYS[name]
            self.wait(ms)
            self.board.closed = 0
            self.wait(80)

    def frame(self, counts, inch=False, ms=72):
        """Send one frame, then wait."""
        self.board.play(caliper(counts, inch))
        self.wait(ms)

    def tool(self, counts, inch=False, ms=400):
        """Keep sending a reading."""
        self.board.repeat(caliper(counts, inch), PERIOD_US)
        self.wait(ms)

    def record(self, counts):
        self.tool(0, ms=250)
        self.tool(counts, ms=250)
        self.press("ok")
        self.wait(100)

    def rows(self):
        """The small text on the canvas."""
        rows = self.gauge.oled.canvas.rows
        return ["".join([chr(tile & 127) if tile & 128 == 0 else " " for tile in row]) for row in rows]

    def text(self):
        return " ".join(" ".join(self.rows()).split())
