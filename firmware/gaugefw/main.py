"""Runs the gauge, and sees to it that no way of stopping leaves GO showing."""

import io
import sys

from gaugefw import VERSION
from gaugefw.app import Gauge
from gaugefw.compat import const, since_ms
from gaugefw.display.canvas import wrap
from gaugefw.display.oled import Oled
from gaugefw.storage import CRASH_UNSEEN, read, replace

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from gaugefw.hal import Board

_CRASH = "crash.txt"
_RESTART_MS = const(2000)  # time to read of a fault, or for a PC to step in


def run(board: "Board", root: str, tables: "dict[str, str]") -> None:
    """`root` is the folder for settings and the log, with its final slash; `tables` has paths by name."""
    life = turns(board, root, tables)
    try:
        for _ in life:
            pass
    finally:
        life.close()  # Ctrl-C may fall between two turns


def turns(board: "Board", root: str, tables: "dict[str, str]") -> "Generator[Gauge, None, None]":
    """From power-on to reset, pausing after each turn of the loop so that a simulator can look on."""
    oled = Oled(board.i2c)
    try:
        try:
            gauge = Gauge(board, oled, root, tables)
            while True:
                gauge.turn()
                yield gauge
        except Exception as error:
            _make_safe(board, oled, "FAULT", "Nothing is being judged. The gauge restarts.")
            _save_crash(root, error)
            from_ms = board.ticks_ms()
            while since_ms(board.ticks_ms(), from_ms) < _RESTART_MS:
                board.feed()
                board.idle()
    except BaseException:
        board.lamps(False, False)
        board.release()
        _make_safe(board, oled, "STOPPED", "Nothing is being judged while a PC has the gauge.")
        raise
    board.restart()


def _make_safe(board: "Board", oled: Oled, title: str, text: str) -> None:
    board.lamps(False, False)
    board.buzz(0)
    oled.stop()
    try:
        oled.canvas.page([title, ""] + wrap(text))
        oled.restart()
        oled.flush()
    except MemoryError:
        pass  # dark is safe too


def _save_crash(root: str, error: Exception) -> None:
    try:
        trace = io.StringIO()
        sys.print_exception(error, trace)  # type: ignore[attr-defined, unused-ignore]
        report = ("threadgauge crash report 1, firmware %s\n%s" % (VERSION, trace.getvalue())).encode()
        # Writing only what differs spares the flash if the same fault comes at every start.
        for name, data in ((_CRASH, report), (CRASH_UNSEEN, b"")):
            if read(root + name) != data:
                replace(root, name, data)
    except (OSError, MemoryError):
        pass
