"""Appends to the measurement log, whose lines gaugefw.storage.records defines.

A record is one write and one close, which littlefs commits whole or not at all; the screen says
"saved" only after that. Opening reads just the end of the last file and saving touches only that
file, so neither slows as the log grows.
"""

import os
from binascii import hexlify

from gaugefw.compat import const
from gaugefw.storage import records, replace
from gaugefw.storage.records import seal

FILE_BYTES = const(32_000)
MAX_FILES = const(24)  # where there is no flash to go by, as in the simulator
_NAME_DIGITS = const(8)


class LogFull(Exception):
    pass


class Log:
    def __init__(self, root: str, max_files: int = 0) -> None:
        """Without `max_files`, the log may grow as far as the board's free space allows."""
        self._root = root
        self._max_files = max_files
        self.folder = root + records.FOLDER + "/"
        self.log_id = ""
        self.next_seq = 1
        self.last: list[str] | None = None  # the fields of the record that can be withdrawn
        self._setups: dict[str, list[str]] = {}  # by step: what the open file says
        self._first_seq = 0
        self._size = 0
        self._torn = False
        self._outdated = False  # the last file is of an earlier format, so the next record starts another
        firsts = self.files()
        self._files = len(firsts)
        if firsts:
            from gaugefw.storage.tail import Tail  # It is needed only now: see `gaugefw.loading`.

            self._first_seq = firsts[-1]
            tail = Tail(self.last_file(), firsts[-1])
            self.log_id, self.next_seq, self.last = tail.log_id, tail.next_seq, tail.last
            self._size, self._torn, self._outdated = tail.size, tail.torn, tail.outdated

    def files(self) -> "list[int]":
        """The first sequence number of each file, in order."""
        try:
            names = os.listdir(self.folder[:-1])
        except OSError:
            return []
        stems = [name[:_NAME_DIGITS] for name in names if name[_NAME_DIGITS:] == ".log"]
        return sorted([int(stem) for stem in stems if stem.isdigit()])

    def last_file(self) -> str:
        return self.folder + records.file_name(self._first_seq)

    def _capacity(self) -> int:
        """In files. Only a PC changes what else is in the flash, and that restarts the gauge."""
        if not self._max_files:
            from gaugefw.storage import room

            allowed = room.log_files_allowed(self._root, self._files, self._size)
            self._max_files = MAX_FILES if allowed is None else max(allowed, 1)
        return self._max_files

    def percent_used(self) -> int:
        used = max(self._files - 1, 0) * FILE_BYTES + self._size
        return min(used * 100 // (self._capacity() * FILE_BYTES), 100)

    def record(self, setup: "list[str]", fields: "list[str]") -> bytes:
        """Save record `next_seq` and return its line for USB. Raises LogFull or OSError."""
        if not self.log_id or self._outdated or self._size >= FILE_BYTES:
            self._start_file()
        step = setup[0]
        fields = [str(self.next_seq), step] + fields
        lines = seal([records.RECORD] + fields)
        if self._setups.pop(step, None) != setup:
            lines = seal([records.SETUP] + setup) + lines
        self.last = None
        self.next_seq += 1  # even if the write fails, since part of it may have landed
        self._append(lines)
        self._setups[step] = setup
        self.last = fields
        return seal([records.LIVE_RECORD, records.VERSION, self.log_id] + fields + setup)

    def withdraw(self, seq: str) -> bytes:
        """Works on a full log too. Raises OSError."""
        self._append(seal([records.WITHDRAWAL, seq]))
        self.last = None
        return seal([records.LIVE_WITHDRAWAL, records.VERSION, self.log_id, seq])

    def _start_file(self) -> None:
        if self._files >= self._capacity():
            raise LogFull
        try:
            os.mkdir(self.folder[:-1])
        except OSError:
            pass  # it exists, or the write below fails too
        log_id = self.log_id or hexlify(os.urandom(4)).decode()
        header = seal([records.HEADER, records.VERSION, log_id])
        self.next_seq = max(self.next_seq, self._first_seq + 1)
        replace(self.folder, records.file_name(self.next_seq), header)
        self.log_id = log_id
        self._first_seq = self.next_seq
        self._files += 1
        self._size = len(header)
        self._setups = {}
        self._torn = self._outdated = False

    def _append(self, lines: bytes) -> None:
        if self._torn:
            lines = b"\n" + lines
        self._torn = True
        with open(self.last_file(), "ab") as file:
            file.write(lines)
        self._torn = False
        self._size += len(lines)
