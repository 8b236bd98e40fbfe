"""Updating a gauge so that, wherever the cable is pulled, it holds the old set or the new."""

import hashlib
import itertools
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Never

from tqdm import tqdm

from gaugefw.storage import DRAFT, records
from gaugefw.storage.room import blocks
from threadgauge import messages
from threadgauge.device import firmware, manifest, room, support
from threadgauge.device.link import Link, Progress, Span
from threadgauge.errors import Failure
from threadgauge.messages import joined

_SPARE_BLOCKS = 4  # littlefs needs some for its own bookkeeping
INDEX_BYTES = 8192  # more than the first line of a firmware file


@dataclass(frozen=True)
class Hardware:
    machine: str
    micropython: tuple[int, ...]
    mpy: int

    @classmethod
    def ask(cls, link: Link) -> "Hardware":
        link.run("_it = sys.implementation")
        return cls(*link.value("getattr(_it, '_machine', ''), _it.version[:3], getattr(_it, '_mpy', 0)"))

    @property
    def release(self) -> str:
        return ".".join(map(str, self.micropython))

    def target(self) -> firmware.Target:
        """What to build for it; fails when it cannot run the firmware."""
        if self.micropython < firmware.OLDEST_MICROPYTHON:
            oldest = "{}.{}".format(*firmware.OLDEST_MICROPYTHON)
            raise Failure(
                f"the board has MicroPython {self.release}: install {oldest} or later "
                "from micropython.org/download"
            )
        if (found := (self.mpy & 0xFF, self.mpy >> 8 & 3)) != firmware.MPY_VERSION:
            raise Failure(
                "MicroPython {} loads .mpy {}.{}, and this threadgauge makes {}.{}: update threadgauge, or "
                "install an earlier MicroPython".format(self.release, *found, *firmware.MPY_VERSION)
            )
        for target in firmware.TARGETS:
            if re.search(target.chips, self.machine):
                return target
        raise Failure(
            f"{self.machine!r} is not supported: the gauge needs a Pico, Pico W, Pico 2, Pico 2 W, ESP32 "
            "or ESP32-S3"
        )

    @property
    def doubt(self) -> str | None:
        """Why the board is not supported although its chip can run the firmware. None if it is."""
        return support.doubt(self.machine)

    @property
    def known_faults(self) -> list[str]:
        return support.known_faults(self.machine, self.micropython)


@dataclass(frozen=True)
class Outcome:
    copied: list[str]  # paths
    sent_bytes: int
    moved_main: str | None  # where the user's own main.py now is
    log_records: int | None = None  # about how many the board has room for, if anything large was copied


def installed(link: Link) -> manifest.Manifest | None:
    return manifest.read_manifest(link.read_whole(manifest.LOADER) or b"")


def intact(link: Link) -> dict[str, int]:
    """The sizes, by path, of the stored files whose content is what their name promises."""
    sizes = {
        path: size for path, size in link.files(manifest.FOLDER).items() if manifest.STORED.fullmatch(path)
    }
    hashes = link.hashes([(path, 0, size) for path, size in sizes.items()])
    pairs = zip(sizes, hashes, strict=True)
    return {path: sizes[path] for path, found in pairs if found.startswith(manifest.digest_in(path))}


def progress_bar(action: str, total_bytes: int) -> "tqdm[Never]":
    return tqdm(desc=action, total=total_bytes, unit="B", unit_scale=True, leave=False, disable=None)


@contextmanager
def counting(
    action: str, total_bytes: int, progress: Callable[[int, int], object] | None
) -> Iterator[Progress]:
    """Gives a function that takes each count of bytes, and moves `progress` or else a terminal's bar."""
    done_bytes = 0

    def advance(count: int) -> None:
        nonlocal done_bytes
        done_bytes += count
        assert progress
        progress(done_bytes, total_bytes)

    if progress:
        yield advance
    else:
        with progress_bar(action, total_bytes) as bar:
            yield bar.update


def install(
    link: Link,
    files: Mapping[str, bytes],
    sound: Mapping[str, int],
    progress: Callable[[int, int], object] | None = None,
) -> Outcome:
    """`files` comes from manifest.arrange, and `sound` from `intact`.

    `progress` is given the bytes sent and their total. Without it, a terminal shows a bar.
    """
    main_py = link.read_whole(manifest.LOADER)
    old, new = manifest.read_manifest(main_py or b""), manifest.read_manifest(files[manifest.LOADER])
    assert new
    _make_folder(link)
    # What an interrupted update left behind is either wanted now or in the way.
    _sweep(link, keep=[*new.paths, *(old.paths if old else [])])

    wanted = {path: data for path, data in files.items() if path not in sound}
    if main_py == files[manifest.LOADER]:
        del wanted[manifest.LOADER]
    moved_main = None
    if main_py is not None and not manifest.is_ours(main_py):
        moved_main = _shelter(link, main_py)
        wanted = {moved_main: main_py, **wanted}
    _check_space(link, wanted)
    log_records = None
    if wanted.keys() & new.paths:  # taking a table off is never refused
        sizes = [len(files[path]) if path in files else sound.get(path, 0) for path in new.paths]
        log_records = room.records_beside(sizes, _space_of_the_gauge(link))

    present = {}
    if new.firmware in wanted and old and old.firmware in sound:
        present[new.firmware] = _unchanged_modules(
            link, old.firmware, sound[old.firmware], files[new.firmware]
        )
    sent_bytes = sum(map(len, wanted.values())) - sum(
        size for _, (_, _, size) in present.get(new.firmware, [])
    )
    with counting("Copying", sent_bytes, progress) as advance:
        for path, data in wanted.items():  # main.py comes last
            link.write(path, data, present=present.get(path, []), progress=advance)
    _sweep(link, keep=new.paths)
    return Outcome(list(wanted), sent_bytes, moved_main, log_records)


def _make_folder(link: Link) -> None:
    if link.size(manifest.FOLDER) is None:
        link.run(f"os.mkdir({manifest.FOLDER!a})")
    if link.size(manifest.FOLDER.upper()) is not None:  # only FAT ignores case
        raise Failure(
            "the board's files are on FAT, which a power cut can wreck: save them, erase the board's "
            "flash and install MicroPython again"
        )


def _sweep(link: Link, keep: list[str]) -> None:
    for path in link.files(manifest.FOLDER):
        if path.endswith(f"/{DRAFT}") or (manifest.STORED.fullmatch(path) and path not in keep):
            link.remove(path)


def _shelter(link: Link, main_py: bytes) -> str:
    """A name for the user's own main.py that overwrites nothing else."""
    names = (f"/main.saved-{number}.py" for number in itertools.count(1))
    return next(name for name in names if link.read_whole(name) in (None, main_py))


def _check_space(link: Link, wanted: Mapping[str, bytes]) -> None:
    block_bytes, free_bytes = link.space()
    need_bytes = (blocks([len(data) for data in wanted.values()]) + _SPARE_BLOCKS) * block_bytes
    if wanted and need_bytes > free_bytes:
        cause = f"the update needs {need_bytes // 1024} KB and the gauge has {free_bytes // 1024} KB free"
        remedy = joined("make room with ", messages.CLEAR, " or ", messages.REMOVE)
        raise Failure(joined(cause, ", so nothing was changed: ", remedy))


def _space_of_the_gauge(link: Link) -> int:
    """The bytes that are free, or that the gauge's own firmware, tables and log take."""
    block_bytes, free_bytes = link.space()
    own = link.files(manifest.FOLDER) | link.files(f"/{records.FOLDER}")
    return free_bytes + sum(-(-size // block_bytes) * block_bytes for size in own.values())


def _unchanged_modules(link: Link, old_path: str, old_size: int, new: bytes) -> list[tuple[int, Span]]:
    """Which stretches of the new firmware file the board can copy from the old one."""
    old_members = firmware.members(link.read(old_path, min(old_size, INDEX_BYTES)))
    spans = [(old_path, *place) for place in old_members.values()]
    by_hash = dict(zip(link.hashes(spans), spans, strict=True))
    return [
        (offset, span)
        for offset, size in firmware.members(new).values()
        if (span := by_hash.get(hashlib.sha256(new[offset : offset + size]).hexdigest()))
    ]
