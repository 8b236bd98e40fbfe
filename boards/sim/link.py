"""Runs the firmware on the simulated board, under a PC that talks over standard input and output.

The PC sends one command a line, as a JSON list. The board answers with what happened, a line for
each event, and then "ready".
"""

import json
import os
import sys
from binascii import hexlify

from boards.sim.board import SimBoard
from gaugefw import main
from gaugefw.measuring.verdict import AWAY, NAMES, ODD, OVER, UNDER

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from gaugefw.app import Gauge


class LinkedBoard(SimBoard):
    def __init__(self) -> None:
        super().__init__()
        self._left_us = 0

    def advance(self, us: int) -> None:
        while us:
            while not self._left_us:
                print("ready")
                line = sys.stdin.readline()
                if not line:
                    sys.exit()
                self._obey(*json.loads(line))
            some_us = min(us, self._left_us)
            super().advance(some_us)
            us -= some_us
            self._left_us -= some_us

    def _obey(self, command: str, value: "Any" = None, period_us: int = 0) -> None:
        if command == "run":
            self._left_us = value
        elif command == "play":
            self.play(value)
            super().advance(0)
            self._left_us = value[-1][0]
        elif command == "repeat":
            self.repeat(value.encode() if isinstance(value, str) else value, period_us)
        elif command == "unplug":
            self.play(())
        elif command == "keys":
            self.closed, self.cable.pressed = value & 0xFF, value > 0xFF
        elif command == "clock":
            self.clock = tuple(value)
        elif command == "battery":
            self.cell_mv = value
        elif command == "display":
            self.display = value
        elif command == "fault":
            raise RuntimeError("a simulated fault")
        elif command == "interrupt":
            raise KeyboardInterrupt

    def writeto(self, addr: int, buf: "bytes | bytearray | memoryview") -> None:
        super().writeto(addr, buf)
        print("i2c", hexlify(buf).decode())

    def lamps(self, green: bool, red: bool) -> None:
        if (green, red) != (self.green, self.red):
            print("lamps %d%d" % (green, red))
        super().lamps(green, red)

    def buzz(self, hz: int) -> None:
        if hz:
            print("beep", hz)

    def emit(self, line: bytes) -> None:
        print("usb", hexlify(line).decode())

    def restart(self) -> None:
        print("restart")


def _report(gauge: "Gauge") -> None:
    """Tell the PC of a reading, and of the verdict that it led to."""
    measure, tool = gauge.measure, gauge.sensor.instrument
    if measure and gauge.screen is measure and gauge.sensor.fresh:
        verdict = measure.judge.verdict
        away = verdict in (AWAY, ODD)
        facts = {"nm": tool.nm, "inch": tool.inch, "places": tool.places, "away": away}
        if away:
            verdict = OVER if measure.judge.value_nm > measure.station.step.mid_nm else UNDER
        print("frame", json.dumps(dict(facts, verdict=NAMES[verdict])))


def serve(home: str) -> "Iterator[None]":
    """Yields at the points where garbage may be collected."""
    board = LinkedBoard()
    tables = {name[:-4]: home + name for name in os.listdir(home) if name.endswith(".tgt")}
    try:
        while True:
            frames = 0
            for gauge in main.turns(board, home, tables):
                if gauge.sensor.instrument.frames > frames:
                    _report(gauge)
                frames = gauge.sensor.instrument.frames
                yield
    except KeyboardInterrupt:
        while True:  # a PC has the board
            board.idle()
            yield
