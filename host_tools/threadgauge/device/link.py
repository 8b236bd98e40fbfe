"""The line to a board: mpremote's transport, and the few file operations that the commands need.

Nothing here knows what a gauge holds. Whatever happens in between, `connect` leaves the board
running its main.py with the clock set. It never resets the board on the way in, since that could
undo the firmware's hold on the watchdog, and only softly on the way out, which keeps the clock.
"""

import ast
import base64
import binascii
import hashlib
import re
import secrets
import struct
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime
from typing import Any

from mpremote.transport import TransportError, TransportExecError  # type: ignore[import-untyped]
from mpremote.transport_serial import SerialTransport  # type: ignore[import-untyped]

from gaugefw.storage import DRAFT
from threadgauge import messages
from threadgauge.device import ports
from threadgauge.errors import Failure, is_closed_pipe
from threadgauge.messages import joined

REPLY_S = 10.0
_WINDOWS_DEVICE = "\\\\.\\"  # pyserial adds it where it is needed, and mpremote takes it for a pattern
KNOCKS_S = (1.5, 3.0, 5.0)  # an ESP32 may reset as the port opens, and is deaf while it boots
_CHUNK_BYTES = 1536
_SIGNS_OF_LOST_BYTES = ("SyntaxError", "IndentationError", "NameError", "ValueError: incorrect padding")

Progress = Callable[[int], object]
Span = tuple[str, int, int]  # path, offset, size

# Runs on the board. mpremote's own file calls take a round trip for every 256 bytes.
_AGENT = """
import binascii, hashlib, os, sys
def _chunks(path, offset, size):
    with open(path, 'rb') as file:
        file.seek(offset)
        while size:
            chunk = file.read(min(size, 768))
            if not chunk:
                break
            size -= len(chunk)
            yield chunk
def _sha256(*span):
    state = hashlib.sha256()
    for chunk in _chunks(*span):
        state.update(chunk)
    return binascii.hexlify(state.digest()).decode()
def _send(*span):
    for chunk in _chunks(*span):
        sys.stdout.write(binascii.b2a_base64(chunk)[:-1])
def _tell(expression):
    answer = repr(eval(expression))
    seal = hashlib.sha256((expression + answer).encode()).digest()[:4]
    print(binascii.hexlify(seal).decode(), answer, end='')
def _size(path):
    try:
        return os.stat(path)[6]
    except OSError as error:
        if error.args[0] != 2:
            raise
"""


def printable(text: str) -> str:
    """Text from a board, without anything that a terminal would act on."""
    return "".join(filter(str.isprintable, text))


def _garbled(what: str) -> Failure:
    return Failure(joined(f"{what} was garbled on the cable: ", messages.TRY_AGAIN, ", or try another cable"))


def _unseen(count: int) -> None:
    pass


class Link:
    def __init__(self, port: str) -> None:
        self.port = port
        self.stopped = False
        try:
            self._transport = SerialTransport(port.removeprefix(_WINDOWS_DEVICE), timeout=REPLY_S)
        except (TransportError, ValueError, re.error):
            raise ports.why_closed(port) from None
        self._serial = self._transport.serial
        self._serial.write_timeout = REPLY_S
        self._in_step = False  # the last exchange ran to its end

    def stop(self) -> None:
        """Interrupt whatever runs, and get the raw REPL.

        mpremote's enter_raw_repl knocks once and prints what it heard. This knocks until answered,
        then has a fresh word echoed, so that no late answer to an earlier knock is still under way.
        """
        for wait_s in KNOCKS_S:
            self._serial.write(b"\r\x03\r\x01")
            if self._hears(b"raw REPL; CTRL-B to exit\r\n", wait_s):
                word = secrets.token_hex(4)
                self._serial.write(f"print({word!r},end='')\x04".encode())
                if self._hears(f"{word}\x04\x04".encode(), wait_s):
                    self.stopped = True
                    self.run(_AGENT)
                    return
        cause = f"no MicroPython answers on {self.port}: unplug the board and try again. If it is new, "
        raise Failure(
            joined(cause, "install MicroPython first (micropython.org/download), or ", messages.MAKE_IMAGE)
        )

    def restart(self, watch_s: float = 0) -> None:
        """Set the clock and run main.py. Fails if that ends with an error within `watch_s`."""
        if not self._in_step:
            self.stop()
        now = datetime.now()
        clock = (now.year, now.month, now.day, now.weekday(), now.hour, now.minute, now.second, 0)
        self.run(f"import machine\nmachine.RTC().datetime({clock})")
        self.stopped = False
        self._transport.exit_raw_repl()  # a soft reset in the raw REPL would skip main.py
        self._wait_for(b">>> ", REPLY_S)
        self._serial.write(b"\x04")
        if not self._hears(b"soft reboot\r\n", REPLY_S):
            raise Failure("the gauge did not restart: switch it off and on")
        if watch_s:
            heard, ended = self._wait_for(b">>> ", watch_s)
            if ended:
                trace = heard.partition(b"MicroPython v")[0].decode(errors="replace")
                raise Failure(f"the gauge does not start: {' '.join(trace.split())}")

    def _hears(self, ending: bytes, wait_s: float) -> bool:
        _, ended = self._wait_for(ending, wait_s)
        return ended

    def _wait_for(self, ending: bytes, wait_s: float) -> tuple[bytes, bool]:
        heard, until_s = bytearray(), time.monotonic() + wait_s
        while not heard.endswith(ending) and time.monotonic() < until_s:
            if self._serial.in_waiting:
                heard += self._serial.read(1)
            else:
                time.sleep(0.002)
        return bytes(heard), heard.endswith(ending)

    def listen(self) -> Iterator[bytes]:
        """The lines that the running board prints, with b"" for each quiet half second."""
        pending = b""
        while True:
            heard, ended = self._wait_for(b"\n", 0.5)
            pending += heard
            yield pending if ended else b""
            if ended:
                pending = b""

    @contextmanager
    def _exchange(self) -> Iterator[None]:
        self._in_step = False
        try:
            yield
        except TransportExecError as error:
            cause = error.error_output.strip().rpartition("\n")[2]
            if cause.startswith(_SIGNS_OF_LOST_BYTES):
                raise _garbled("a command") from None
            full = cause.endswith((": 28", "ENOSPC"))
            raise Failure("the gauge's storage is full" if full else f"the board reports {cause}") from None
        except (TransportError, struct.error, SyntaxError, UnicodeError, binascii.Error) as error:
            raise ConnectionError from error
        self._in_step = True

    def run(self, code: str) -> None:
        with self._exchange():
            self._transport.exec(code)

    def value(self, expression: str) -> Any:
        """The answer comes with a hash of the question and itself, so a lost byte changes neither."""
        question = f"({expression})"
        with self._exchange():
            seal, _, answer = self._transport.exec(f"_tell({question!a})").partition(b" ")
        if seal != hashlib.sha256(question.encode() + answer).hexdigest()[:8].encode():
            raise _garbled("an answer")
        return ast.literal_eval(answer.decode())

    def size(self, path: str) -> int | None:
        """None when there is no such file."""
        size: int | None = self.value(f"_size({path!a})")
        return size

    def files(self, folder: str) -> dict[str, int]:
        """Sizes by path; empty when there is no such folder."""
        if self.size(folder) is None:
            return {}
        entries = self.value(f"[(e[0], e[3]) for e in os.ilistdir({folder!a}) if e[1] == 0x8000]")
        return {f"{folder}/{name}": size for name, size in sorted(entries)}

    def space(self) -> tuple[int, int]:
        """The block size and the free space, in bytes."""
        block_bytes, _, _, free_blocks = self.value("os.statvfs('/')[:4]")
        return block_bytes, free_blocks * block_bytes

    def hashes(self, spans: Sequence[Span]) -> list[str]:
        """SHA-256, worked out on the board."""
        found: list[str] = self.value(f"[_sha256(*span) for span in {list(spans)!a}]")
        return found

    def read(self, path: str, size: int, progress: Progress = _unseen) -> bytes:
        """The first `size` bytes of a file that has that many, verified by hash."""
        (expected,) = self.hashes([(path, 0, size)])  # first, since it also finds an unreadable file
        data = bytearray()
        with self._exchange():
            self._transport.exec_raw_no_follow(f"_send({path!a}, 0, {size})")
            for offset in range(0, size, _CHUNK_BYTES):
                count = min(_CHUNK_BYTES, size - offset)
                data += base64.b64decode(self._serial.read(-(-count // 3) * 4))
                if len(data) != offset + count:
                    raise ConnectionError
                progress(count)
            self._transport.follow(REPLY_S)
        if hashlib.sha256(data).hexdigest() != expected:
            raise _garbled(path)
        return bytes(data)

    def read_whole(self, path: str) -> bytes | None:
        size = self.size(path)
        return None if size is None else self.read(path, size)

    def write(
        self,
        path: str,
        data: bytes,
        *,
        present: Sequence[tuple[int, Span]] = (),
        progress: Progress = _unseen,
    ) -> None:
        """Write a draft, verify it by hash, and only then rename.

        `present` gives, in order of their offset in `data`, stretches that the board already has.
        """
        draft = f"{path.rpartition('/')[0]}/{DRAFT}"  # beside its target: gaugefw.storage says why
        self.run(f"_file = open({draft!a}, 'wb')")
        done = 0
        for offset, span in [*present, (len(data), None)]:
            for start in range(done, offset, _CHUNK_BYTES):
                chunk = data[start : min(start + _CHUNK_BYTES, offset)]
                self.run(f"_file.write(binascii.a2b_base64({base64.b64encode(chunk)!r}))")
                progress(len(chunk))
            if span:
                self.run(f"for _chunk in _chunks(*{span!a}):\n _file.write(_chunk)")
                _, _, size = span
                done = offset + size
        self.run("_file.close()")
        if self.hashes([(draft, 0, len(data) + 1)]) != [hashlib.sha256(data).hexdigest()]:
            raise _garbled(path)
        self.value(f"os.rename({draft!a}, {path!a})")  # as a value, so that a garbled name is noticed

    def remove(self, path: str) -> None:
        self.run(f"os.remove({path!a})")

    def close(self) -> None:
        with suppress(OSError):
            self._transport.close()  # drops RTS before DTR, or an ESP32 would reset
        self._serial.close()


@contextmanager
def connect(port: str | None) -> Iterator[Link]:
    link = Link(port or ports.find())
    try:
        link.stop()
        yield link
        if link.stopped:
            link.restart()
    except BaseException as error:
        if link.stopped:
            with suppress(OSError, Failure):
                link.restart()
        # pyserial's errors are OSErrors that name no file.
        if isinstance(error, OSError) and not error.filename and not is_closed_pipe(error):
            cause = f"lost the connection to {link.port}. Nothing on the gauge is harmed"
            raise Failure(joined(cause, ": check the cable and ", messages.TRY_AGAIN)) from None
        raise
    finally:
        link.close()
