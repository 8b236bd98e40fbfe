"""The gauge that the pages work on: one on a cable, or the simulated one."""

import json
import subprocess
import time
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from threadgauge import __version__, tables
from threadgauge.device import logs, selftest
from threadgauge.device.link import Link, Progress, connect
from threadgauge.errors import Failure
from threadgauge.measurements import gauge_log
from threadgauge.sim import runtime
from threadgauge.sim.gauge import install
from threadgauge.sim.practice import Bench
from threadgauge.standards import SERIES
from threadgauge.ui.tasks import Task
from threadgauge.workflows import inventory
from threadgauge.workflows.send import WATCH_S, Request, tables_to_send, update

_LISTEN_S = 0.1
_SELF_TEST = f"""
import json
from boards.sim.board import SimBoard
from gaugefw.selftest.remote import Remote
test = Remote(SimBoard(), {runtime.HOME!r}, False)
while step := test.advance():
    if step is not True:
        print(json.dumps(step))
"""


@dataclass(frozen=True)
class Contents:
    """What a gauge was found to hold."""

    lines: Sequence[inventory.Line]
    tables: Sequence[str]
    up_to_date: bool
    crash: Sequence[str] = ()
    differing: Sequence[str] = ()
    uncompared: Sequence[str] = ()

    @property
    def needs_files(self) -> bool:
        """Whether it differs in a table that Update does not renew."""
        return any(name != "firmware" and name not in SERIES for name in self.differing)


@dataclass(frozen=True)
class CabledGauge:
    port: str | None  # None is the one that is found
    name = "the gauge"

    def connect(self) -> AbstractContextManager[Link]:
        return connect(self.port)

    def send(self, request: Request, task: Task) -> str:
        request.check()
        with self.connect() as link:
            result = update(link, request, task.progress)
            task.ask("Restarting the gauge")
            link.restart(WATCH_S)
        for line in result.lines():
            (task.warn if line.startswith("Warning") else task.say)(line)
        sent = "Sent and verified." if result.outcome.copied else "The gauge had all of it already."
        return f"{sent} The gauge is running, with its clock set."

    def contents(self, files: Request) -> Contents:
        with self.connect() as link:
            found = inventory.take(link, files)
        held = list(found.manifest.tables) if found.manifest else []
        return Contents(found.lines, held, found.up_to_date, found.crash, found.differing, found.uncompared)

    def self_test(self, task: Task, *, hands: bool) -> selftest.Report:
        with self.connect() as link:
            return selftest.run(link, hands=hands, ask=task.ask, stop=task.stop.is_set)


class _PracticeLink:
    """A `LogLink` to the simulated gauge. Like a gauge on a cable, it stands still until `restart`."""

    def __init__(self, bench: Bench, standstill: ExitStack) -> None:
        self._bench, self._standstill = bench, standstill
        self._heard = len(standstill.enter_context(bench.held()).usb)

    def _file(self, path: str) -> Path:
        return self._bench.home / path.lstrip("/")

    def files(self, folder: str) -> dict[str, int]:
        return {f"{folder}/{file.name}": file.stat().st_size for file in sorted(self._file(folder).glob("*"))}

    def read(self, path: str, size: int, progress: Progress) -> bytes:
        progress(size)
        return self._file(path).read_bytes()

    def write(self, path: str, data: bytes) -> None:
        self._bench.switch_off()
        self._file(path).write_bytes(data)

    def remove(self, path: str) -> None:
        self._bench.switch_off()
        self._file(path).unlink()

    def restart(self) -> None:
        self._standstill.close()

    def listen(self) -> Iterator[bytes]:
        while True:
            with self._bench.held() as gauge:
                lines, self._heard = gauge.usb[self._heard :], len(gauge.usb)
            yield from (line.encode() for line in lines)
            time.sleep(_LISTEN_S)
            yield b""


@dataclass(frozen=True)
class PracticeGauge:
    bench: Bench
    name = "the simulated gauge"

    @contextmanager
    def connect(self) -> Iterator[logs.LogLink]:
        with ExitStack() as standstill:
            yield _PracticeLink(self.bench, standstill)

    def send(self, request: Request, task: Task) -> str:
        request.check()
        with self.bench.held():
            held = self.bench.table_files()
            built, _ = tables_to_send(request, held, {})
            removed = [name for name in request.remove if name in held]
            self.bench.switch_off()
            install(self.bench.home, built)
            for name in removed:
                held[name].unlink()
        for name in (*built, *removed):
            task.say(f"{name}: {'installed' if name in built else 'removed'}")
        return "Sent to the simulated gauge. Work it under Try it."

    def contents(self, files: Request) -> Contents:
        with self.connect() as link:
            count = len(gauge_log.parse(logs.fetch(link)).records)
            held = {name: path.read_bytes() for name, path in self.bench.table_files().items()}
        ours = files.shop_tables(files.edition)
        differs = [name for name in ours if held.get(name) != ours[name]]
        lines = [("Board", "Simulated on this PC"), ("Firmware", f"{__version__}: same as this PC")]
        for name, data in held.items():
            info = tables.describe(data)
            state = ": DIFFERS from this PC" if name in differs else ""
            lines.append((name, f"{info.count} entries, {info.standard}, checksum {info.crc:08x}{state}"))
        lines += [(name, "not on the gauge") for name in ours if name not in held]
        lines.append(("Log", f"{count} records" if count else "empty"))
        uncompared = [name for name in held if name not in (*ours, *SERIES)]
        return Contents(lines, list(held), not differs, (), differs, uncompared)

    def self_test(self, task: Task, *, hands: bool) -> selftest.Report:
        """The firmware's own test, on a second simulated board whose keys nobody can press."""
        with self.bench.held():
            run = subprocess.run(runtime.command(_SELF_TEST, self.bench.home), capture_output=True, text=True)
        if run.returncode:
            raise Failure(f"the simulator stopped: {run.stdout}{run.stderr}".strip())
        return selftest.Report(tuple(selftest.Check(*json.loads(line)) for line in run.stdout.splitlines()))


Gauge = CabledGauge | PracticeGauge
