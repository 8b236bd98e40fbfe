"""A gauge with nothing wired to it, for MicroPython's unix port."""

import select
import sys
import time


class Nothing:
    """Stands for the display's bus and the instrument's port."""

    def __getattr__(self, name):
        return lambda *_: 0


class Board(Nothing):
    i2c = port = Nothing()
    fed = False

    def __init__(self):
        self.console = select.poll()
        self.console.register(sys.stdin, select.POLLIN)

    def ticks_ms(self):
        return time.ticks_ms() & 0x3FFFFFFF

    def __getattr__(self, name):
        if name == "probe":  # a board need not have one
            raise AttributeError(name)
        return lambda *_: 0

    def feed(self):
        if not self.fed:
            self.fed = True
            print("unix: running")
        # A pipe has no Ctrl-C of its own.
        if self.console.poll(1) and sys.stdin.read(1) in ("\x03", ""):
            raise KeyboardInterrupt


def create():
    return Board()
