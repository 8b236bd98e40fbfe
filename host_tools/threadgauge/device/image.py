"""One UF2 file with MicroPython, the firmware and the tables, for a blank Pico of any of the four kinds."""

import re
import struct
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import PurePosixPath

from threadgauge.device import firmware, manifest, room, support
from threadgauge.errors import Failure, Refusal
from threadgauge.messages import Message, joined

# A UF2 block (RP2040 datasheet 2.8.4.2): two magics, flags, address, size, number, count, family,
# data, magic.
_BLOCK = struct.Struct("<8I476sI")
_MAGICS = (0x0A324655, 0x9E5D5157, 0x0AB16F30)
_HAS_FAMILY = 0x2000
_CHIPS = {0xE48BFF56: "RP2040", 0xE48BFF59: "RP2350"}  # by family; the RP2350's is for its Arm cores
_ABSOLUTE = 0xE48BFF57  # an RP2350's file opens with one such block (erratum RP2350-E10)
_FLASH = 0x10000000
_FLASH_BYTES = 16 << 20
_PAGE = 256
_SECTOR = 4096

# The Pico SDK's "binary info" (pico/binary_info/defs.h and structure.h), as picotool reads it.
_INFO_MARKER = struct.pack("<I", 0x7188EBF2)
_STRING, _BLOCK_DEVICE = 6, 7
_PROGRAM, _PROGRAM_VERSION, _BOARD = 0x02031C86, 0x11A9BC3A, 0xB63CFFBB


@dataclass(frozen=True)
class Stock:
    """An official MicroPython UF2 file, and what it says about itself."""

    board: str  # such as "pico_w"
    release: tuple[int, ...]
    family: int
    opening: bytes  # blocks that must come before the program's
    program: bytes
    storage_address: int
    storage_bytes: int

    @property
    def chip(self) -> str:
        return _CHIPS[self.family]

    @classmethod
    def read(cls, uf2: bytes) -> "Stock":
        family, opening, program = _unpack(uf2)
        board, release, address, size = _describe(program)
        return cls(board, release, family, opening, program, address, size)


def pico_image(
    stock: bytes,
    tables: Mapping[str, bytes],
    *,
    editions: Mapping[str, str] | None = None,
    extra: Mapping[str, bytes] | None = None,
    board: str | None = None,
    force: bool = False,
) -> bytes:
    """`stock` is an official UF2, which must be for `board` if that is given.

    `extra` adds or replaces files by their path on the gauge. `force` accepts a board that is no Pico.
    """
    found = Stock.read(stock)
    if board and found.board != board:
        raise _unusable(f"this MicroPython is for the board {found.board!r}, not {board!r}", board)
    if found.board not in support.PICOS and not force:
        cause = f"this MicroPython is for the board {found.board!r}, which is not supported"
        remedy = Message("Add --force", "Use the command 'threadgauge image' with --force")
        raise Refusal(joined(f"{cause}: {support.doubt(found.chip)}. ", remedy, " to try it all the same"))
    code = firmware.build(firmware.PICO)
    room.records_beside(map(len, [code, *tables.values()]), found.storage_bytes)
    files = manifest.arrange(firmware.PICO.board, code, tables, editions or {}, {})
    disk = _filesystem({**files, **(extra or {})}, found.storage_bytes)
    return found.opening + _pack({_FLASH: found.program, found.storage_address: disk}, found.family)


def _unusable(cause: str, board: str | None = None) -> Refusal:
    oldest = "{}.{}".format(*firmware.OLDEST_MICROPYTHON)
    page = f"RPI_{board.upper()}" if board else ""
    return Refusal(f"{cause}: download {oldest} or later for your board from micropython.org/download/{page}")


def _unpack(uf2: bytes) -> tuple[int, bytes, bytes]:
    """The file's family, its opening block if it has one, and the start of the flash as it would leave it."""
    if not uf2 or len(uf2) % _BLOCK.size:
        raise _unusable("the MicroPython file is not a whole UF2 file")
    *_, first_family, _, _ = _BLOCK.unpack_from(uf2)
    opening = uf2[: _BLOCK.size] if first_family == _ABSOLUTE else b""
    blocks = uf2[len(opening) :]
    flash, family = bytearray(), 0
    for magic0, magic1, _, address, size, _, count, family, data, magic2 in _BLOCK.iter_unpack(blocks):
        if (magic0, magic1, magic2) != _MAGICS:
            raise _unusable("the MicroPython file is not a UF2 file")
        offset = address - _FLASH
        if family not in _CHIPS or size != _PAGE or not 0 <= offset < _FLASH_BYTES:
            raise _unusable("the MicroPython file is not for an RP2040, nor for an RP2350's Arm cores")
        if count * _BLOCK.size != len(blocks):
            raise _unusable("the MicroPython file is not a whole UF2 file")
        flash += b"\xff" * (offset - len(flash))
        flash[offset : offset + _PAGE] = data[:_PAGE]
    return family, opening, bytes(flash)


def _describe(program: bytes) -> tuple[str, tuple[int, ...], int, int]:
    """The board, the release, and the file system's address and size, as the program gives them."""

    def read(form: str, address: int) -> tuple[int, ...]:
        return struct.unpack_from(form, program, address - _FLASH)

    def text(address: int) -> str:
        return program[address - _FLASH :][:80].partition(b"\0")[0].decode("ascii", "replace")

    strings, devices = {}, {}
    try:
        first, last = read("<4xII", _FLASH + program.index(_INFO_MARKER, _PAGE, 2 * _PAGE))
        for pointer in range(first, last, 4):
            (entry,) = read("<I", pointer)
            (kind,) = read("<H", entry)
            if kind == _STRING:
                key, value = read("<4xII", entry)
                strings[key] = text(value)
            elif kind == _BLOCK_DEVICE:
                name, address, size = read("<4xIII", entry)
                devices[text(name)] = address, size
    except (ValueError, struct.error):
        devices.clear()
    if strings.get(_PROGRAM) != "MicroPython" or "MicroPython" not in devices:
        raise _unusable("the UF2 file does not hold MicroPython")
    release = strings.get(_PROGRAM_VERSION, "")
    version = tuple(map(int, re.findall(r"\d+", release)[:3]))
    if not firmware.OLDEST_MICROPYTHON <= version < (2,):
        raise _unusable(f"MicroPython {release} cannot run this firmware")
    address, size = devices["MicroPython"]
    if _FLASH + len(program) > address:
        raise _unusable("the UF2 file already holds files, so it is not the stock MicroPython")
    return strings.get(_BOARD, ""), version, address, size


def _filesystem(files: Mapping[str, bytes], size: int) -> bytes:
    try:
        from littlefs import LittleFS, UserContext
        from littlefs.errors import LittleFSError
    except ImportError:
        raise Failure(
            "making an image needs the package littlefs-python, which comes ready for Python 3.11 to 3.14. "
            "Use one of those, or put stock MicroPython on the Pico and send the gauge's files over USB"
        ) from None
    flash = UserContext(size)
    # As MicroPython's ports/rp2/modules/_boot.py mounts it.
    disk = LittleFS(
        flash,
        block_size=_SECTOR,
        block_count=size // _SECTOR,
        read_size=32,
        prog_size=_PAGE,
        cache_size=4 * _PAGE,
        disk_version=0x00020001,
    )
    try:
        for path, data in files.items():
            disk.makedirs(str(PurePosixPath("/", path).parent), exist_ok=True)
            with disk.open(path, "wb") as file:
                file.write(data)
    except LittleFSError as error:
        if error.code != LittleFSError.Error.LFS_ERR_NOSPC:
            raise
        raise Refusal(f"the tables do not fit the board's {size // 1024} KB: shorten the job list") from None
    disk.unmount()
    return bytes(flash.buffer)


def _pack(regions: Mapping[int, bytes], family: int) -> bytes:
    """Every sector is written whole, and so are the empty sectors of the file system.

    The boot ROM erases once for each 16 block numbers rather than by address, so a part-filled
    sector before a gap would spoil those after it (erratum RP2040-E14). And littlefs believes the
    newer block of a pair, which on a used Pico could be one that the image had left alone.
    """
    pages = [
        (address + offset, data[offset : offset + _PAGE].ljust(_PAGE, b"\xff"))
        for address, data in regions.items()
        for offset in range(0, len(data) + -len(data) % _SECTOR, _PAGE)
    ]
    magic0, magic1, magic2 = _MAGICS
    return b"".join(
        _BLOCK.pack(magic0, magic1, _HAS_FAMILY, address, _PAGE, number, len(pages), family, data, magic2)
        for number, (address, data) in enumerate(pages)
    )
