"""Reads limit tables and job lists by seeking, so RAM use does not depend on their size.

A file is an index and numbered blocks of varints and texts; docs/formats.md has the layout. It is
checked whole before anything is measured against it: one that is damaged, cut short or newer is
never used. `series` reads the blocks of a table of threads.
"""

import struct
from binascii import crc32

from gaugefw.compat import const
from gaugefw.errors import TableError as TableError
from gaugefw.threads.step import MAX_PLACES, METHODS, Step
from gaugefw.threads.wires import NO_LEAD, Wires

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, BinaryIO

MAGIC = b"TGTB"
VERSION = const(3)
HEADER = "<4sHBBHHI"  # magic, version, kind, unit, entries, usual entry, file length
HEADER_SIZE = const(16)
INDEX_ENTRY = "<IH"  # this block's offset; the entry that has this place in name order
INDEX_ENTRY_SIZE = const(6)

THREADS = const(0)
JOBS = const(1)
WIRES = const(2)
METHOD_CODES = const(8)  # a step of an offer is its diameter times this, plus its method
ROSTERS = ("operator", "lot")  # the shared blocks of a job list

# By the header's unit: the nanometres in one step of a limit.
STEPS_NM = (1000, 2540, 1)
_INCH_STEPS = const(1)
_CRC_BYTES = const(4)
_CHUNK_BYTES = const(1024)
_MORE = const(0x80)  # in a byte of a varint, whose other seven bits are the number's

# Flags of a class or a job's step. Bits 0 to 5 say which limits follow, largest first.
EXTERNAL = const(0x40)
HAS_WIRES = const(0x80)
INCH = const(0x100)
FLUTED = const(0x200)
HAS_LEAD = const(0x400)
TAPERED = const(0x800)


def demand(valid: object) -> None:
    """For what a right checksum does not rule out: a file that was wrongly built."""
    if not valid:
        raise TableError("is damaged")


def job_order(name: str) -> str:
    """Sorts numbers as numbers, by putting its length before each. Letter case comes last."""
    key = digits = ""
    for char in name.upper() + " ":
        if char.isdigit():
            digits = (digits + char).lstrip("0") or "0"
        else:
            key += ("%02d" % len(digits) + digits if digits else "") + char
            digits = ""
    return key + "\0" + name


class Cursor:
    """Takes the values of one block in order."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.at = 0

    def more(self) -> bool:
        return self.at < len(self.data)

    def number(self) -> int:
        value = shift = 0
        while self.at < len(self.data) and shift < 32:
            byte = self.data[self.at]
            self.at += 1
            value |= (byte & ~_MORE) << shift
            if byte < _MORE:
                return value
            shift += 7
        raise TableError("is damaged")

    def signed(self) -> int:
        value = self.number()
        return -(value >> 1) if value & 1 else value >> 1

    def take(self) -> bytes:
        end = self.number() + self.at
        start, self.at = self.at, end
        demand(end <= len(self.data))
        return self.data[start:end]

    def text(self) -> str:
        try:
            return self.take().decode()
        except UnicodeError:
            raise TableError("is damaged")

    def lead(self, flags: int) -> "tuple[int, ...]":
        return tuple([self.signed() for _ in NO_LEAD]) if flags & HAS_LEAD else NO_LEAD


class Table:
    """Blocks 0 to count - 1 are the entries of a menu (sizes or jobs) and start with their name."""

    def __init__(self, file: "BinaryIO", for_browsing: bool = False) -> None:
        """The checksum takes a while, so it is left out `for_browsing`, which judges nothing."""
        self.file = file
        head = file.read(HEADER_SIZE)
        if len(head) < HEADER_SIZE:
            raise TableError("is cut short")
        fields: tuple[bytes, int, int, int, int, int, int] = struct.unpack(HEADER, head)
        magic, self.version, self.kind, self._unit, self.count, self.usual, self._length = fields
        if magic != MAGIC:
            raise TableError("is not a table")
        if file.seek(0, 2) < self._length:
            raise TableError("is cut short")
        demand(self._length >= HEADER_SIZE)
        file.seek(self._length - _CRC_BYTES)
        self.crc: int = struct.unpack("<I", file.read(_CRC_BYTES))[0]
        demand(not file.read(1) and (for_browsing or self._checksum(self._length) == self.crc))
        if not 0 < self.version <= VERSION or self.kind > WIRES:
            raise TableError("is newer than this firmware")
        demand(self.usual < self.count or self.kind == WIRES)
        demand(self._unit < len(STEPS_NM))
        self.step_nm = STEPS_NM[self._unit]

    def _checksum(self, length: int) -> int:
        self.file.seek(0)
        crc, chunk = 0, bytearray(_CHUNK_BYTES)
        for _ in range((length - _CRC_BYTES) // _CHUNK_BYTES):
            self.file.readinto(chunk)  # type: ignore[attr-defined, unused-ignore]
            crc = crc32(chunk, crc)
        return int(crc32(self.file.read((length - _CRC_BYTES) % _CHUNK_BYTES), crc))

    def _index(self, number: int) -> "tuple[int, ...]":
        offset = HEADER_SIZE + INDEX_ENTRY_SIZE * number
        demand(offset + 10 <= self._length)
        self.file.seek(offset)
        return struct.unpack("<IHI", self.file.read(10))

    def block(self, number: int) -> Cursor:
        start, _, end = self._index(number)
        demand(start < end < self._length)
        self.file.seek(start)
        return Cursor(self.file.read(end - start))

    def shared(self, number: int) -> Cursor:
        """Counting from the first shared block, as format 1 did not, keeps most numbers to one byte."""
        return self.block(number if self.version == 1 else self.count + 1 + number)

    def about(self) -> "tuple[str, str, int]":
        """Title, standard with its edition, and how many threads, jobs or wires."""
        block = self.block(self.count)
        return block.text(), block.text(), block.number()

    def name(self, entry: int) -> str:
        return self.block(entry).text()

    def in_name_order(self, place: int) -> int:
        """The entry that has this place."""
        _, entry, _ = self._index(place)
        return entry

    def sort_key(self, name: str) -> str:
        return job_order(name) if self.kind == JOBS and self.version > 2 else name

    def find(self, name: str) -> int:
        """The entry of that name, or -1."""
        low, high = 0, self.count
        while low < high:
            middle = (low + high) // 2
            entry = self.in_name_order(middle)
            found = self.name(entry)
            if found == name:
                return entry
            if self.sort_key(found) < self.sort_key(name):
                low = middle + 1
            else:
                high = middle
        return -1

    def wires_nm(self) -> "list[int]":
        block = self.block(1)
        _, _, count = self.about()
        return [block.number() for _ in range(count)]

    def roster(self, name: str) -> "list[tuple[str, str]]":
        """A job list's operators or lots, each as the gauge shows it and as it was written."""
        if self.version == 1:
            return []
        block = self.shared(ROSTERS.index(name))
        return [(block.text(), block.text()) for _ in range(block.number())]

    def gain(self, block: Cursor) -> int:
        """How many times a wire's size counts. It comes next in the block, unless the format lacks it."""
        if self.version > 1:
            return block.number()
        from gaugefw.threads import tables_v1

        return tables_v1.GAIN

    def new_step(self, label: str, standard: str, flags: int, pitch_nm: int) -> Step:
        inch = bool(flags & INCH) or self._unit == _INCH_STEPS
        kind = Step
        if flags & TAPERED:
            from gaugefw.threads.taper import TaperStep

            kind = TaperStep
        step = kind(label, standard, inch, bool(flags & EXTERNAL), pitch_nm)
        step.fluted = bool(flags & FLUTED)
        if self.version == 1:
            from gaugefw.threads import tables_v1

            step.fluted = standard.startswith(tables_v1.TAP_STANDARD)
        return step

    def set_taper(self, step: "Any", ratio: int, caution: str, basic_nm: int) -> None:
        demand(ratio)
        step.set_taper(ratio, caution, basic_nm)

    def job(self, entry: int) -> "tuple[str, str, list[Step]]":
        """Part number, operation and steps."""
        block = self.block(entry)
        block.take()
        part, operation, steps = block.text(), block.text(), []
        while block.more():
            label, standard, flags = block.text(), block.text(), block.number()
            step = self.new_step(label, standard, flags, block.number())
            if flags & TAPERED:
                self.set_taper(step, block.number(), block.text(), block.number())
            step.diameter, step.method, step.origin = block.number(), block.number(), block.number()
            step.set_limits(*[block.number() if flags & bit else None for bit in (1, 2)])
            step.master_nm = block.number()
            if self.version > 1:
                step.nominal_nm = block.number()
            if self.version > 2:
                step.places = step.min_places = block.number()
                step.max_spread_nm = block.number()
                step.marks = (block.text(), block.text(), block.text()) + step.marks[3:]
            if flags & HAS_WIRES:
                wire_nm, smallest_nm, best_nm, largest_nm = [block.number() for _ in range(4)]
                flank_nm = block.signed()
                step.wires = wires = Wires(smallest_nm, best_nm, largest_nm, self.gain(block), flank_nm)
                if self.version == 1:
                    wires.upper_flank_nm = block.signed()
                wires.crest_nm = block.number() if self.version > 2 else 0
                wires.lead, wires.middle_nm = block.lead(flags), step.mid_nm
                step.use_wire(wire_nm)
            demand(step.diameter < 3 and step.method < len(METHODS) and step.origin < 4 and step.pitch_nm)
            demand(0 < step.places <= MAX_PLACES)
            steps.append(step)
        demand(steps)
        return part, operation, steps
