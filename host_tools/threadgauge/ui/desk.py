"""All that the window remembers. Every tab sees the same."""

import itertools
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from serial.tools.list_ports import comports

from threadgauge.device import selftest
from threadgauge.errors import Failure, Refusal
from threadgauge.sim.practice import Bench
from threadgauge.ui import uploads
from threadgauge.ui.connections import CabledGauge, Contents, Gauge, PracticeGauge
from threadgauge.ui.logbook import Logbook
from threadgauge.ui.tasks import Tasks, explained
from threadgauge.workflows import remembered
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
        """Records and the shop's files are kept in `folder`. Practice is in `scratch`, and is not kept."""
        self.scratch = scratch
        self.files = ShopFiles()
        self.sent: ShopFiles | None = None  # the files as they last went to the chosen gauge
        self.example = scratch / "example" / "example.xlsx"
        self.bench = Bench(scratch / "gauge")
        self.tasks = Tasks(self.changed)
        self.findings = Findings()
        self.choice = port or FOUND_ON_USB
        self.quit = threading.Event()
        self.revision = 0  # A tab that sees this change asks for its content again.
        self._revisions = itertools.count(1)
        self._named_port = port
        self._practice_records = Logbook(scratch / "practice", self.changed, for_practice=True)
        self.use_folder(folder)

    def use_folder(self, folder: Path) -> None:
        self.tasks.demand_idle()
        self.tasks.dismiss()
        self.folder, self._real_records = folder, Logbook(folder, self.changed)
        self.files, self.findings = ShopFiles(), Findings()
        try:
            self.files = uploads.copied(remembered.files(folder), self.scratch)
        except (Failure, OSError) as error:
            self.tasks.tell("Opening the folder", "The folder's files were not taken.", [explained(error)])
        self.changed()
        self.files_revision = self.revision

    def use_files(self, files: ShopFiles) -> None:
        self.files = files
        self.findings.contents = None  # It was compared with the earlier files.
        self.tasks.dismiss()  # "Sent" must not stand above a list that has not been.
        self.changed()
        self.files_revision = self.revision
        try:
            remembered.keep_files(
                self.folder, replace(files, jobs=None) if files.jobs == self.example else files
            )
        except (Failure, OSError) as error:
            self.tasks.tell("Keeping the files", "They will be forgotten at Quit.", [explained(error)])

    @property
    def real_records(self) -> Logbook:
        return self._real_records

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
            self.choice, self.findings, self.sent = choice, Findings(), None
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
