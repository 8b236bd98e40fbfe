"""All that the window remembers. Every tab sees the same."""

import itertools
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from serial.tools.list_ports import comports

from threadgauge.device import selftest
from threadgauge.errors import Refusal
from threadgauge.sim.practice import Bench
from threadgauge.ui.connections import CabledGauge, Contents, Gauge, PracticeGauge
from threadgauge.ui.logbook import Logbook
from threadgauge.ui.tasks import Tasks
from threadgauge.workflows.shop_files import ShopFiles

FOUND_ON_USB, PRACTICE = "usb", "simulated"


@dataclass
class Findings:
    """What was last learnt of the chosen gauge."""

    contents: Contents | None = None
    read_at: datetime | None = None
    self_test: selftest.Report | None = None


class Desk:
    def __init__(self, folder: Path, scratch: Path, port: str | None = None) -> None:
        """Measurements are kept in `folder`. Uploads and practice are in `scratch`, and are not kept."""
        self.scratch = scratch
        self.files = ShopFiles()
        self.bench = Bench(scratch / "gauge")
        self.tasks = Tasks(self.changed)
        self.findings = Findings()
        self.choice = port or FOUND_ON_USB
        self.quit = threading.Event()
        self.revision = 0  # A tab that sees this change asks for its content again.
        self._revisions = itertools.count(1)
        self._named_port = port
        self._real_records = Logbook(folder, self.changed)
        self._practice_records = Logbook(scratch / "practice", self.changed)

    def changed(self) -> None:
        self.revision = next(self._revisions)

    def choices(self) -> dict[str, str]:
        """Each gauge that can be chosen, with its label."""
        labels = {FOUND_ON_USB: "On USB", PRACTICE: "Simulated"}
        labels |= {port.device: f"{port.device}: {port.description}" for port in comports() if port.vid}
        for port in filter(None, (self._named_port, self.choice)):
            labels.setdefault(port, port)
        return labels

    def choose(self, choice: str) -> None:
        if choice not in self.choices():
            raise Refusal("that port has gone: load the page again, and choose another")
        if choice != self.choice:
            self.tasks.demand_idle()
            self.tasks.dismiss()
            self.choice, self.findings = choice, Findings()
            self.changed()

    @property
    def practising(self) -> bool:
        return self.choice == PRACTICE

    @property
    def gauge(self) -> Gauge:
        if self.practising:
            return PracticeGauge(self.bench)
        return CabledGauge(None if self.choice == FOUND_ON_USB else self.choice)

    @property
    def logbook(self) -> Logbook:
        """Practice never mixes with the shop's own measurements."""
        return self._practice_records if self.practising else self._real_records


@contextmanager
def open_desk(folder: Path, port: str | None = None) -> Iterator[Desk]:
    with TemporaryDirectory(prefix="threadgauge-", ignore_cleanup_errors=True) as scratch:
        desk = Desk(folder, Path(scratch), port)
        try:
            yield desk
        finally:
            desk.bench.switch_off()
