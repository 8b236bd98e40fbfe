"""Runs the gauge's own self-test over the cable, and returns what it found."""

from collections.abc import Callable
from dataclasses import dataclass

from gaugefw.instruments.survey import describe
from gaugefw.selftest import FAILED, NOTED, SKIPPED
from threadgauge import messages, sources
from threadgauge.device import firmware, install
from threadgauge.device.link import Link, printable
from threadgauge.device.manifest import Manifest
from threadgauge.errors import Failure
from threadgauge.messages import joined

Row = tuple[int, int, int]  # time in microseconds, clock, data

_MODULE = "/gaugefw/selftest/remote.mpy"
# Follows the loader's own code. The firmware may have been stopped anywhere, or never have started.
_OPEN_BOARD = """
if '/.fw' not in sys.path:
    vfs.mount(Firmware({firmware!a}), '/.fw')
    sys.path[:] = ['/.fw', '.frozen']
__import__({module!a})
_board = sys.modules[{module!a}].create()
"""


@dataclass(frozen=True)
class Check:
    name: str
    state: str  # one of those in gaugefw.selftest
    text: str


@dataclass(frozen=True)
class Report:
    findings: tuple[Check, ...]

    def named(self, state: str) -> list[str]:
        return [finding.name for finding in self.findings if finding.state == state]

    @property
    def failed(self) -> bool:
        return bool(self.named(FAILED))

    @property
    def summary(self) -> str:
        if self.failed:
            return f"FAILED: {', '.join(self.named(FAILED))}."
        if skipped := self.named(SKIPPED):
            return f"No fault found, but not tested: {'; '.join(skipped)}."
        return "Passed. Now connect a tool, and check it on a gauge block."

    def lines(self) -> list[str]:
        """Short enough to paste into a bug report."""
        rows = [
            f"{each.name:<16}{'' if each.state == NOTED else each.state:<12}{each.text}"
            for each in self.findings
        ]
        return [*rows, "", self.summary]


@dataclass(frozen=True)
class PinTrace:
    """What a tool put on the gauge's pins."""

    rows: tuple[Row, ...]

    @property
    def has_pulses(self) -> bool:
        return len({clock for _, clock, _ in self.rows}) > 1

    def lines(self) -> list[str]:
        return describe(list(self.rows))

    def csv(self) -> bytes:
        """In the form that `threadgauge sim --capture` replays."""
        return "".join(["time_us,clock,data\n", *("{},{},{}\n".format(*row) for row in self.rows)]).encode()


def run(
    link: Link,
    *,
    hands: bool = True,
    ask: Callable[[str], object] = print,
    stop: Callable[[], bool] = lambda: False,
) -> Report:
    """With `hands`, `ask` is given each request to the operator, who answers on the gauge's keys."""
    hardware = install.Hardware.ask(link)
    manifest = _open_board(link)
    intact = install.intact(link)
    damaged = [path for path in manifest.paths if path not in intact]
    findings = [
        Check("Warning", NOTED, text) for text in filter(None, [hardware.doubt, *hardware.known_faults])
    ]
    if damaged:
        findings.append(Check("Files", FAILED, joined(f"damaged: {', '.join(damaged)}; ", messages.UPDATE)))
    link.run(f"from gaugefw.selftest.remote import Remote\n_test = Remote(_board, '/', {hands})")
    while step := link.value("_test.advance(),")[0]:
        if stop():
            raise Failure("it was stopped before its end, so it says nothing about the gauge")
        if isinstance(step, str):
            ask(printable(step))
        elif step is not True:
            findings.append(Check(*map(printable, step)))
    return Report(tuple(findings))


def trace(link: Link) -> PinTrace:
    """Up to three frames of whatever clocked tool is connected, with the timing of every edge."""
    _open_board(link)
    if not link.value("hasattr(_board, 'probe')"):
        raise Failure("this board cannot trace its pins")
    return PinTrace(tuple(link.value("_board.probe().trace()")))


def _open_board(link: Link) -> Manifest:
    manifest = install.installed(link)
    size = link.size(manifest.firmware) if manifest else None
    index = link.read(manifest.firmware, min(size, install.INDEX_BYTES)) if manifest and size else b""
    if not manifest or _MODULE not in firmware.members(index):
        raise Failure(joined("the board has no firmware with a self-test: ", messages.UPDATE, " first"))
    loader = (sources.BOARDS / "main.py").read_text(encoding="utf-8")
    link.run(loader + _OPEN_BOARD.format(firmware=manifest.firmware, module=f"boards.{manifest.board}.board"))
    return manifest
