"""The measurements that the window shows: those of one folder's archive."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from threadgauge.measurements.exports import Export
from threadgauge.measurements.gauge_log import GaugeLog
from threadgauge.workflows.folder import ShopFolder


class Logbook:
    def __init__(self, folder: Path, on_change: Callable[[], None], *, for_practice: bool = False) -> None:
        self.folder = ShopFolder(folder, for_practice=for_practice)
        self.path = self.folder.workbook
        self.notices: list[str] = []  # of taking in the folder's other files, until the next fetch
        self._on_change = on_change
        self._lock = threading.Lock()

    def catch_up(self) -> ShopFolder:
        with self._lock:
            said: list[str] = []
            self.folder.take_in(said.append)
            self.notices = said or self.notices
        return self.folder

    def read(self) -> GaugeLog:
        """Every record."""
        return GaugeLog(self.catch_up().archive.records())

    def show(self, export: Export) -> None:
        """Within `opened`: the pages show these records at once."""
        self.folder.add(GaugeLog(export.records.in_order()), self.notices.append, as_logged=False)
        self._on_change()

    @contextmanager
    def opened(self) -> Iterator[Export]:
        """The folder's workbook. What is added to it goes into the archive when that is next read."""
        self.path.parent.mkdir(parents=True, exist_ok=True)
        yield Export(self.path)
