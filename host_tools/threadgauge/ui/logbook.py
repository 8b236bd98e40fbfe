"""The measurements that the window shows: one workbook in a folder, as `threadgauge log` keeps it."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from threadgauge.measurements.exports import Export, reader
from threadgauge.measurements.gauge_log import GaugeLog


class Logbook:
    def __init__(self, folder: Path, on_change: Callable[[], None]) -> None:
        self.path = folder / "measurements.xlsx"
        self._on_change = on_change
        self._lock = threading.Lock()
        self._read = GaugeLog()
        self._stamp: tuple[int, int] | None = None  # of the file as it was read
        self._live: GaugeLog | None = None

    def read(self) -> GaugeLog:
        """What the file holds, and while the gauge is watched, what is still to be saved in it."""
        if live := self._live:
            return live
        with self._lock:
            found = self.path.stat() if self.path.exists() else None
            stamp = (found.st_mtime_ns, found.st_size) if found else None
            if stamp != self._stamp:
                self._read = reader.load(self.path, keep_unfit=True) if found else GaugeLog()
                self._stamp = stamp
            return self._read

    def show(self, export: Export) -> None:
        """Within `opened`: the pages show these records at once, saved or not."""
        self._live = GaugeLog(export.records.in_order())
        self._on_change()

    @contextmanager
    def opened(self) -> Iterator[Export]:
        """Only a task may open it, so there is one writer at a time."""
        self.path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield Export(self.path)
        finally:
            self._live = None
