"""Runs the programs in tests/programs on real MicroPython. Each prints its findings as JSON."""

import functools
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from threadgauge.device import firmware
from threadgauge.sim import runtime

TESTS = Path(__file__).parent


def _findings(command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return json.loads(done.stdout.splitlines()[-1])


@functools.cache
def _compiled():
    return firmware._compiled(firmware.PICO, "sim")


def unpack_firmware(home):
    """Puts the Pico's build in `home`, with boards/sim shrunk along. MicroPython looks there first."""
    for name, code in _compiled().items():
        (home / name[1:]).parent.mkdir(parents=True, exist_ok=True)
        (home / name[1:]).write_bytes(code)


def on_wasi(program, home, **arguments):
    """32-bit, like the chips. `main` is a generator, so that garbage is collected at its yields."""
    shutil.copy(TESTS / "rig.py", home)
    shutil.copy(TESTS / "programs" / f"{program}.py", home)
    (home / "arguments.json").write_text(json.dumps(arguments), encoding="utf-8")
    code = f"""
import json, {program}
for found in {program}.main("{runtime.HOME}", **json.load(open("{runtime.HOME}arguments.json"))): tidy()
print(json.dumps(found))"""
    return _findings(runtime.command(code, home))


def on_unix(program, *arguments):
    """The unix port, which has littlefs."""
    micropython = shutil.which("micropython", path=Path(sys.executable).parent)
    if micropython is None:
        pytest.skip("the MicroPython unix port has no wheel for this system")
    folders = ":".join(str(folder) for folder in (TESTS.parent, TESTS.parent / "firmware", TESTS))
    command = [micropython, "-X", "heapsize=16M", TESTS / "programs" / f"{program}.py", *map(str, arguments)]
    return _findings(command, env={"MICROPYPATH": folders})
