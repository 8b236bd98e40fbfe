"""The whole self-test, and those of its checks that need neither wires nor hands."""

import gc
import os
import sys

from gaugefw import VERSION
from gaugefw.compat import const, since_ms
from gaugefw.selftest import FAILED, NOTED, PASSED, SKIPPED, hands, jumpers
from gaugefw.storage import DRAFT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from gaugefw.hal import Board
    from gaugefw.selftest import Finding, Steps

_LEAST_HEAP_BYTES = const(16_384)  # the longest menu and a saved record need less
_LEAST_FLASH_BYTES = const(16_384)
_SLOWEST_WRITE_MS = const(2000)  # half of what the watchdog allows
_PIECES = const(16)
_DISPLAY_ADDRESSES = (0x3C, 0x3D)
_DISPLAY_NOP = b"\x00\xe3"


def run(board: "Board", root: str, with_hands: bool = True) -> "Steps":
    """`root` is the folder for settings and the log. The caller must open its instrument again afterwards."""
    system: Any = sys.implementation
    release = ".".join([str(number) for number in system.version[:3]])
    yield "Board", NOTED, getattr(system, "_machine", sys.platform)
    yield "Software", NOTED, "threadgauge %s, MicroPython %s" % (VERSION, release)
    yield _heap(board)
    yield _flash_space(root)
    yield _flash_write(board, root)
    cell_mv = board.battery_mv()
    yield "Cell", NOTED, "%d mV" % cell_mv if cell_mv else "none, or on USB"
    name, display_state, text = _display(board)
    yield name, display_state, text
    yield from jumpers.run(board)
    if with_hands:
        yield from hands.run(board, display_state == PASSED)
    else:
        yield "Keys, lamps", SKIPPED, "nobody was asked"


def _heap(board: "Board") -> "Finding":
    if not hasattr(gc, "mem_free"):
        return "Heap", SKIPPED, "this is not MicroPython"
    board.collect()
    free = gc.mem_free()  # type: ignore[attr-defined, unused-ignore]
    return "Heap", PASSED if free >= _LEAST_HEAP_BYTES else FAILED, "%d KB free" % (free // 1024)


def _flash_space(root: str) -> "Finding":
    try:
        block_bytes, _, blocks, free_blocks = os.statvfs(root)[:4]
    except (AttributeError, OSError):
        return "Flash", SKIPPED, "its size is not known"
    free = free_blocks * block_bytes
    text = "%d of %d KB free" % (free // 1024, blocks * block_bytes // 1024)
    return "Flash", PASSED if free >= _LEAST_FLASH_BYTES else FAILED, text


def _flash_write(board: "Board", root: str) -> "Finding":
    """As much as fills a sector, under the name that any write may overwrite."""
    data = bytes(range(250))  # in pieces, because a heap that has been in use has no large gaps
    try:
        from_ms = board.ticks_ms()
        with open(root + DRAFT, "wb") as file:
            for _ in range(_PIECES):
                file.write(data)
        took_ms = since_ms(board.ticks_ms(), from_ms)
        with open(root + DRAFT, "rb") as file:
            same = all(file.read(len(data)) == data for _ in range(_PIECES))
        os.remove(root + DRAFT)
    except OSError as error:
        return "Flash write", FAILED, "error %s: it is full or faulty" % error.errno
    if not same:
        return "Flash write", FAILED, "other bytes were read back"
    return "Flash write", PASSED if took_ms <= _SLOWEST_WRITE_MS else FAILED, "4 KB in %d ms" % took_ms


def _display(board: "Board") -> "Finding":
    for address in _DISPLAY_ADDRESSES:
        try:
            board.i2c.writeto(address, _DISPLAY_NOP)
        except OSError:
            continue
        return "Display", PASSED, "answers at 0x%X" % address
    return (
        "Display",
        FAILED,
        "no answer: check its 3V3 and GND, and that SDA and SCL are not swapped or shorted",
    )
