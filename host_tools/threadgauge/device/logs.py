"""Fetching and clearing the log files on a gauge."""

from collections.abc import Callable, Iterable, Iterator
from typing import Protocol

from gaugefw.storage import records
from threadgauge.device.install import counting
from threadgauge.device.link import Progress
from threadgauge.measurements.gauge_log import FILE_NAME, GaugeLog

_FOLDER = f"/{records.FOLDER}"


class LogLink(Protocol):
    """As much of a `Link` as fetching, clearing and following a log need."""

    def files(self, folder: str) -> dict[str, int]: ...
    def read(self, path: str, size: int, progress: Progress) -> bytes: ...
    def write(self, path: str, data: bytes) -> None: ...
    def remove(self, path: str) -> None: ...
    def restart(self) -> None: ...
    def listen(self) -> Iterator[bytes]: ...


def fetch(link: LogLink, progress: Callable[[int, int], object] | None = None) -> dict[str, bytes]:
    """The log's files by name, each verified by hash."""
    sizes = {path.rpartition("/")[2]: size for path, size in link.files(_FOLDER).items()}
    sizes = {name: size for name, size in sizes.items() if FILE_NAME.fullmatch(name)}
    with counting("Reading the log", sum(sizes.values()), progress) as advance:
        return {name: link.read(f"{_FOLDER}/{name}", size, advance) for name, size in sizes.items()}


def clear(link: LogLink, log: GaugeLog, names: Iterable[str]) -> None:
    """Remove the named files. At every step the gauge would still number its next record rightly."""
    fresh = None
    if log.log_id:
        fresh = records.file_name(log.next_seq)
        header = records.seal([records.HEADER, log.version, log.log_id])  # one that this gauge reads
        link.write(f"{_FOLDER}/{fresh}", header)
    for name in sorted(names):  # oldest first, so that no record outlives its withdrawal
        if name != fresh:
            link.remove(f"{_FOLDER}/{name}")
