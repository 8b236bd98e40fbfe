"""The simulated gauge, with a hand at its micrometer. Its time passes only when it is asked to."""

import base64
import io
import random
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

from gaugefw.errors import Unusable
from gaugefw.storage import records
from gaugefw.storage.settings import Settings
from gaugefw.threads.library import Library
from gaugefw.threads.recall import recall
from gaugefw.threads.step import COMPARATOR, DIAMETERS, Step
from threadgauge import tables
from threadgauge.errors import Failure, Refusal
from threadgauge.measurements.model import SIMULATED_LOGS
from threadgauge.sim import hand
from threadgauge.sim.gauge import SimulatedGauge, install
from threadgauge.sim.signals import PERIOD_US
from threadgauge.standards import SERIES

_PROTOCOL = "digimatic"
_FRAME_MS = PERIOD_US[_PROTOCOL] // 1000
_LONGEST_TICK_MS = 330  # After a longer absence the gauge goes on from where it was.
_HOLD_FRAMES = 10
# The gauge wakes on this thread, over wires of 0.866 mm. It is written as the settings keep it.
_FIRST_THREAD = {
    "table": "metric",
    "names": ["M10", "x1.5", "-6g"],
    "steps": [["pitch", "wires", 866_000, 0, 1]],
}
_FIRST_OPENING_NM = 12_000_000
_NM_PER_MM = 1_000_000
_TRAVEL_MM = 900


class Bench:
    def __init__(self, home: Path) -> None:
        self.home = home
        self._lock = threading.RLock()
        self._gauge: SimulatedGauge | None = None
        self._hand = hand.Hand(
            hand.Workpiece(_FIRST_OPENING_NM - hand.CLEARANCE_NM, _FIRST_OPENING_NM), _FIRST_OPENING_NM
        )
        self._chance = random.Random()
        self._ticked_s = 0.0
        self._to_frame_ms = 0

    @contextmanager
    def held(self) -> Iterator[SimulatedGauge]:
        """The gauge, for this thread alone. It is switched on if it was off."""
        with self._lock:
            if self._gauge is None:
                self._gauge = self._switch_on()
            try:
                yield self._gauge
            except (Failure, BrokenPipeError):
                self.switch_off()
                raise

    def _switch_on(self) -> SimulatedGauge:
        if not self.home.exists():
            settings = {"instrument": {"protocol": _PROTOCOL}, "sleep_min": 0, "recent": [_FIRST_THREAD]}
            install(self.home, tables.build(SERIES), **settings)
            header = [records.HEADER, records.VERSION, f"{SIMULATED_LOGS}{self._chance.randrange(256):02x}"]
            (self.home / records.FOLDER).mkdir(exist_ok=True)
            (self.home / records.FOLDER / records.file_name(1)).write_bytes(records.seal(header))
        gauge = SimulatedGauge(self.home)
        gauge.plug(_PROTOCOL)
        self._pass(gauge, 3 * _FRAME_MS)
        return gauge

    def switch_off(self) -> None:
        with self._lock:
            gauge, self._gauge = self._gauge, None
            if gauge:
                with suppress(OSError):
                    gauge.__exit__()

    def table_files(self) -> dict[str, Path]:
        return {path.stem: path for path in sorted(self.home.glob(f"*{tables.SUFFIX}"))}

    @property
    def _reading_mm(self) -> Decimal:
        return round(Decimal(self._hand.at_nm) / _NM_PER_MM, 3)

    def _pass(self, gauge: SimulatedGauge, ms: int) -> None:
        gauge.send("clock", datetime.now().timetuple()[:6])
        while ms:
            if not self._to_frame_ms:
                self._hand.move()
                gauge.show(self._reading_mm, "mm")
                self._to_frame_ms = _FRAME_MS
            some_ms = min(ms, self._to_frame_ms)
            gauge.wait(some_ms)
            ms, self._to_frame_ms = ms - some_ms, self._to_frame_ms - some_ms
        gauge.frames.clear()

    def tick(self) -> dict[str, Any]:
        """Catches up with the PC's clock, and gives all that there is to see and hear."""
        with self.held() as gauge:
            now_s = time.monotonic()
            self._pass(gauge, min(round(1000 * (now_s - self._ticked_s)), _LONGEST_TICK_MS))
            self._ticked_s = now_s
            picture = io.BytesIO()
            gauge.panel.image().save(picture, "PNG")
            beeps, gauge.beeps = gauge.beeps, []
            return {
                "picture": f"data:image/png;base64,{base64.b64encode(picture.getvalue()).decode()}",
                "text": gauge.panel.text(),
                "green": gauge.green,
                "red": gauge.red,
                "beeps": beeps,
                "reading": f"{self._reading_mm} mm",
                "closed": self._hand.closing,
                "gap": self._hand.gap,
                "empty": not self._hand.piece.contact_nm,
            }

    def press(self, key: str) -> None:
        with self.held() as gauge:
            gauge.press(key)

    def _step(self, gauge: SimulatedGauge) -> Step | None:
        """The step that is due. As an operator does, this tells a job's steps apart by the screen."""
        recent = Settings(f"{self.home}/").values["recent"]
        library = Library({name: str(path) for name, path in self.table_files().items()})
        try:
            steps = recall(library, recent[0]).steps
        except (IndexError, Unusable):
            return None
        finally:
            library.close()
        title, what, *_ = gauge.panel.text().split("\n")
        return max(steps, key=lambda step: (DIAMETERS[step.diameter].upper() in what, title in step.label))

    def close_on(self, part: str | Decimal) -> None:
        """`part` is one of hand.KINDS, or what the tool is to read in millimetres."""
        with self.held() as gauge:
            step = self._step(gauge)
            if isinstance(part, Decimal):
                if not 0 <= part <= _TRAVEL_MM:
                    raise Refusal(f"this micrometer reads from 0 to {_TRAVEL_MM} mm")
                piece = hand.of_reading(round(part * _NM_PER_MM), step)
            elif part == "nothing":
                piece = hand.of_reading(0, step)
            elif step is None:
                raise Refusal("choose a thread or a job with the gauge's keys first, or type a reading")
            elif part == "master" and step.method < COMPARATOR:
                raise Refusal("this step is not measured with a comparator, so it has no master")
            else:
                piece = hand.workpiece(part, step, self._chance)
            self._hand.piece, self._hand.closing = piece, True

    def open(self) -> None:
        with self._lock:
            self._hand.closing = False

    def _come_to_rest(self, gauge: SimulatedGauge) -> None:
        while self._hand.at_nm != self._hand.goal_nm:
            self._pass(gauge, _FRAME_MS)
        self._pass(gauge, _HOLD_FRAMES * _FRAME_MS)

    def measure(self, count: int, kind: str = "good") -> None:
        """Closes on so many parts and presses the pedal on each, as fast as the PC can."""
        for _ in range(count):
            with self.held() as gauge:
                self.open()
                self._come_to_rest(gauge)
                heard = len(gauge.usb)
                self.close_on(kind)
                self._come_to_rest(gauge)
                gauge.press("pedal")
                self._pass(gauge, _FRAME_MS)
                self.open()
                self._come_to_rest(gauge)
                gauge.beeps.clear()
                if len(gauge.usb) == heard:
                    raise Refusal("the gauge recorded nothing: first do what its screen asks")
