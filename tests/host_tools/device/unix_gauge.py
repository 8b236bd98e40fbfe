"""Real MicroPython on real littlefs at the far end of a pty, with a cable that can be pulled."""

import ast
import os
import select
import shutil
import struct
import subprocess
import sys
import threading
import time
from pathlib import Path

from littlefs import LittleFS, UserContext

SETTINGS = b'{"version": 1, "sound": false}'
BOARD = Path(__file__).parent / "unix_board"
MICROPYTHON = shutil.which("micropython", path=Path(sys.executable).parent)
BLOCK = 4096
PICO_BLOCKS = 352


def mount(chip):
    """A copy of a flash chip, as a file system. A blank one is formatted."""
    flash = UserContext(buffer=bytearray(chip))
    return LittleFS(
        flash, block_size=BLOCK, block_count=len(chip) // BLOCK, read_size=32, prog_size=256, cache_size=1024
    )


def files_on(chip):
    disk, found = mount(chip), {}
    for folder, _, names in disk.walk("/"):
        for name in names:
            path = f"{folder.rstrip('/')}/{name}"
            with disk.open(path, "rb") as file:
                found[path] = file.read()
    return found


def chip_with(files, blocks=PICO_BLOCKS):
    disk = mount(b"\xff" * BLOCK * blocks)
    for path, data in files.items():
        disk.makedirs(os.path.dirname(path), exist_ok=True)
        with disk.open(path, "wb") as file:
            file.write(data)
    return bytes(disk.context.buffer)


class Pty:
    """`port` is what the PC opens, and `far_end` the board's side."""

    def __init__(self):
        import tty

        self.far_end, self._near_end = os.openpty()
        tty.setraw(self._near_end)
        self.port = os.ttyname(self._near_end)

    def close(self):
        os.close(self.far_end)
        os.close(self._near_end)


class Rig:
    def __init__(self, folder, chip):
        self.folder = folder
        folder.mkdir()
        (folder / "flash").write_bytes(chip)
        self.heard = bytearray()  # all that the board has printed since its last reset
        self.to_board = lambda data: data  # a test may garble or drop what passes; None pulls the cable
        self.to_pc = lambda data: data
        self._boot()
        self._pty = None
        self.plug_in()

    def _boot(self):
        self.heard.clear()
        self._process = subprocess.Popen(
            [MICROPYTHON, "-X", "heapsize=1M", "-i", BOARD / "boot.py"],
            cwd=self.folder,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            bufsize=0,
        )

    def _halt(self):
        self._process.kill()
        self._process.wait()
        self._process.stdin.close()
        self._process.stdout.close()

    def plug_in(self):
        self._pty, self._plugged = Pty(), True
        self.port = self._pty.port
        self._cable = threading.Thread(target=self._carry, daemon=True)
        self._cable.start()

    def pull_out(self):
        """The board stays on, as on its battery."""
        self._plugged = False
        self._cable.join()

    def _carry(self):
        pc = self._pty.far_end
        while self._plugged:
            board = self._process.stdout.fileno()
            ready, _, _ = select.select([pc, board], [], [], 0.01)
            if board in ready:
                data = os.read(board, 4096)
                self.heard += data
                if not data:  # a soft reset ends the unix port
                    self._halt()
                    self._boot()
                    data = b"MPY: soft reboot\r\n"
                os.write(pc, self.to_pc(data))
            elif pc in ready:
                data = self.to_board(os.read(pc, 4096))
                if data is None:
                    break
                self._process.stdin.write(data)
        self._pty.close()

    def pull_after(self, commands):
        """Pull the cable when the PC has sent so many commands, each of which ends with Ctrl-D."""
        left = [commands]

        def count(data):
            left[0] -= data.count(b"\x04")
            if left[0] >= 0:
                return data
            self.to_board = lambda data: data
            return None

        self.to_board = count

    def power_cycle(self, chip=None):
        self.pull_out()
        self._halt()
        if chip:
            (self.folder / "flash").write_bytes(chip)
        self._boot()
        self.plug_in()

    def say(self, data):
        os.write(self._pty.far_end, data)

    def close(self):
        self.pull_out()
        self._halt()

    def prints(self, text):
        until_s = time.monotonic() + 10
        while text not in self.heard and time.monotonic() < until_s:
            time.sleep(0.002)
        return text in self.heard

    def runs(self):
        """Whether the gauge has started since the last reset, and has not been stopped."""
        return self.prints(b"unix: running") and b"KeyboardInterrupt" not in self.heard

    @property
    def chip(self):
        return (self.folder / "flash").read_bytes()

    @property
    def files(self):
        return files_on(self.chip)

    @property
    def clock_settings(self):
        return [ast.literal_eval(line) for line in (self.folder / "clock").read_text().splitlines()]

    def take_journal(self):
        """The (address, data) of each change to the chip since the last call."""
        path = self.folder / "journal"
        journal, at, changes = path.read_bytes(), 0, []
        path.write_bytes(b"")
        while at < len(journal):
            address, size = struct.unpack_from("<II", journal, at)
            changes.append((address, journal[at + 8 : at + 8 + size]))
            at += 8 + size
        return changes

    def power_cuts(self, chip):
        """`chip` as it stood half-way through each change in the journal, and after it."""
        chip = bytearray(chip)
        for address, data in self.take_journal():
            for size in (len(data) // 2, len(data)):
                chip[address : address + size] = data[:size]
                yield bytes(chip)
