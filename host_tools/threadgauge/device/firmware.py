"""The firmware and one board, compiled into the single file that boards/main.py mounts."""

import os
import re
import subprocess
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from threadgauge import sources
from threadgauge.device.short_names import shorten
from threadgauge.device.shrink import shrink
from threadgauge.errors import Failure

OLDEST_MICROPYTHON = (1, 23)
MPY_VERSION = (6, 3)  # what mpy-cross emits; MicroPython 1.23 was the first to load it
_NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)  # on Windows, each run would open a console
_TYPE_ONLY = ("/gaugefw/hal.py", "/gaugefw/instruments/port.py")


@dataclass(frozen=True)
class Target:
    board: str  # a folder of boards/
    march: str  # viper functions are compiled to machine code
    chips: str  # a pattern that finds the supported chips in sys.implementation._machine


PICO = Target("pico", "armv6m", r"with RP(2040|2350)")
TARGETS = (PICO, Target("esp32", "xtensawin", r"with ESP32(?!-?(S2|[CHP]\d))"))


def build(target: Target) -> bytes:
    """The same sources and compiler give the same bytes, wherever they lie."""
    if not (sources.BOARDS / target.board / "board.py").is_file():
        raise Failure(f"this copy of threadgauge lacks the {target.board} firmware: install it again")
    return _pack(_compiled(target))


def _compiled(target: Target, *other_boards: str) -> dict[str, bytes]:
    """Each module by its path. Only what is shrunk together with the firmware can use its constants."""
    boards = ("common", target.board, *other_boards)
    packages = {"/gaugefw": sources.FIRMWARE} | {f"/boards/{each}": sources.BOARDS / each for each in boards}
    paths = {
        name: path
        for package, folder in packages.items()
        for path in folder.rglob("*.py")
        if (name := f"{package}/{path.relative_to(folder).as_posix()}") not in _TYPE_ONLY
    }
    try:
        shrunk = shorten(shrink({_module(name): path.read_bytes() for name, path in paths.items()}))
    except SyntaxError as error:
        raise Failure(f"cannot compile the firmware: {error}") from None
    with tempfile.TemporaryDirectory() as scratch:
        return {
            name.removesuffix("py") + "mpy": _compile(shrunk[_module(name)], name, target, scratch)
            for name in paths
        }


def _module(name: str) -> str:
    return name.removesuffix(".py").removesuffix("/__init__").lstrip("/").replace("/", ".")


def _compiler() -> Path:
    """Its package is not imported: that ends the program if the folder's path has brackets in it."""
    package = find_spec("mpy_cross")
    found = package and package.origin and next(Path(package.origin).parent.glob("mpy-cross*"), None)
    if not found:
        raise Failure("the firmware's compiler is missing: install the package mpy-cross")
    if not os.access(found, os.X_OK):
        found.chmod(0o755)
    return found


def _compile(source: bytes, name: str, target: Target, scratch: str) -> bytes:
    # The source comes on stdin and the output has a bare name: on Windows mpy-cross cannot open a
    # path with characters outside the code page, as a user's folder may have.
    shown = _module(name)  # in crash reports: the heap holds this name anyway, and a file's would be extra
    options = (f"-march={target.march}", "-s", shown, "-o", "module.mpy", "-")
    run = subprocess.run(
        [_compiler(), *options], cwd=scratch, input=source, capture_output=True, creationflags=_NO_WINDOW
    )
    if run.returncode:
        raise Failure(f"cannot compile {name[1:]}: {' '.join(run.stderr.decode(errors='replace').split())}")
    return Path(scratch, "module.mpy").read_bytes()


def _pack(modules: Mapping[str, bytes]) -> bytes:
    index, body = "", b""
    for name, code in sorted(modules.items()):
        index += f" {name}:{len(body)}:{len(code)}"
        body += code
    return f"{index}\n".encode() + body


def members(packed: bytes) -> dict[str, tuple[int, int]]:
    """Each module's (offset, size) in a firmware file. The file's first line is enough."""
    index = packed[: packed.find(b"\n") + 1]
    entries = re.findall(r" ([\w/.]+):(\d+):(\d+)", index.decode("ascii", "replace"))
    return {name: (len(index) + int(offset), int(size)) for name, offset, size in entries}
