"""Runs as Windows Python starts under Wine. It fills Wine's gaps, and admits the tests' board."""

import _winapi
import ctypes
import os
from pathlib import Path

del _winapi.CopyFile2  # Wine's is a stub that aborts

_find = ctypes.WinDLL.__getitem__


def _find_or_stand_in(library, name):
    """pyserial binds a function that Wine lacks, and calls it only on an error."""
    return _find(library, "CM_Get_Parent" if name == "CM_MapCrToWin32Err" else name)


ctypes.WinDLL.__getitem__ = _find_or_stand_in

if boards := os.environ.get("THREADGAUGE_UNIX_BOARDS"):
    from threadgauge import sources
    from threadgauge.device import firmware

    sources.BOARDS = Path(boards)
    firmware.TARGETS = (firmware.Target("unix", "x64", "linux"),)
