"""The whole gauge on the emulated Pico, from the image that `threadgauge image` writes."""

import json

from gaugefw.storage import settings
from tests.boards.emulator import Pico
from tests.host_tools.device.unix_gauge import BLOCK, files_on
from threadgauge.device.image import pico_image
from threadgauge.sim.panel import Panel

FLASH_BYTES = 2 << 20
OFF, GREEN, RED = (False, False), (True, False), (False, True)  # the lamps


def choice(names):
    """A metric thread's major diameter as the settings remember it, such as "M10 x1.5 -6g"."""
    return {"table": "metric", "names": names.split(), "steps": [["major", "direct", 0, 0, 1]]}


def image(stock, tables, files=None, **chosen):
    stored = {f"/{settings.FILE}": json.dumps({"version": settings.VERSION, **chosen}).encode()}
    return pico_image(stock, tables, extra=stored | (files or {}))


class Gauge(Pico):
    def __init__(self, uf2, **wiring):
        super().__init__(uf2, **wiring)
        self._panel, self._drawn = Panel(), 0

    @property
    def panel(self):
        for _, data in self.display_writes[self._drawn :]:
            self._panel.write(data)
        self._drawn = len(self.display_writes)
        return self._panel

    @property
    def text(self):
        return " ".join(self.panel.text().split())

    @property
    def files(self):
        flash = bytes(self.chip.flash[:FLASH_BYTES])
        start = next(at for at in range(0, FLASH_BYTES, BLOCK) if flash[at + 8 : at + 16] == b"littlefs")
        return files_on(flash[start:])

    def _state(self):
        return f"the screen has {self.text!r}, and {super()._state()}"

    def boot(self):
        """Run until the first screen is whole, and the gauge has tidied up."""
        self.run_until(lambda: self.panel.on, 10_000)
        self.settle()
        self.rest()
        return self

    def rest(self):
        """Run until the processor is mostly asleep. One that never sleeps is given a fifth of a second."""
        for _ in range(20):
            awake_us = self.awake_us
            self.run(10)
            if self.awake_us - awake_us < 4000:
                return

    def settle(self, quiet_ms=12):
        """Run until the display has been left alone for a while."""
        self.run_until(lambda: self.now_us - self.display_writes[-1][0] > quiet_ms * 1000, 2000)

    def choose(self, *keys):
        """Press each key, and wait for the screen that it brings."""
        for key in keys:
            drawn = len(self.display_writes)
            self.press(key)
            self.run_until(lambda drawn=drawn: len(self.display_writes) > drawn, 1000)
            self.settle()

    def pick(self, *labels):
        """In each menu in turn, go up to a line and choose it."""
        for label in labels:
            for _ in range(20):
                if f"▶{label}" in self.text:
                    break
                self.choose("up")
            assert f"▶{label}" in self.text
            self.choose("ok")

    def shows(self, words, within_ms=500):
        self.run_until(lambda: self.run(9) or words in self.text, within_ms)
