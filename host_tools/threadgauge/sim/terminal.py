"""The simulated gauge in a terminal: its display, and the keyboard as its keys and micrometer."""

import os
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from decimal import Decimal
from functools import cache

from threadgauge.errors import Refusal
from threadgauge.sim.gauge import SimulatedGauge
from threadgauge.sim.panel import HEIGHT, WIDTH

_FRAME_S = 0.04
_BRAILLE = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3))  # the dots, lowest bit first
_BUTTONS = {
    **dict.fromkeys(("w", "\x1b[A", "\xe0H"), "up"),
    **dict.fromkeys(("s", "\x1b[B", "\xe0P"), "down"),
    **dict.fromkeys(("d", "\x1b[C", "\xe0M", "\n", "\r"), "ok"),
    **dict.fromkeys(("a", "\x1b[D", "\xe0K", "\x7f", "\b"), "back"),
    " ": "pedal",
}
_MOVES = {",": -1, ".": 1, "-": -10, "+": 10, "[": -100, "]": 100}  # in steps of the tool
_HELP = (
    "arrows: up, down, OK (right), back (left)   space: pedal   q: quit",
    "tool: , . one step   - + ten   [ ] a hundred   = type a reading",
    "      u mm or inch   c pull or plug the cable",
)


def _lamps(gauge: SimulatedGauge) -> str:
    return "lamp: " + ("GREEN" if gauge.green else "RED" if gauge.red else "off")


def _text_rows(gauge: SimulatedGauge) -> list[str]:
    text = gauge.panel.text().translate(str.maketrans("▲▼▶◀├─┼┤●�", "^v><|-+|o?"))
    return [f" {line:21} " for line in text.split("\n")]


@cache
def _allow_escapes() -> None:
    """Windows' console prints escape sequences as they are, until a shell has run in it."""
    if sys.platform == "win32":
        os.system("")


def boxed_text(gauge: SimulatedGauge) -> str:
    """The screen's text in a frame, in ASCII, for logs and pipes."""
    edge = "+" + "-" * 23 + "+"
    return "\n".join((edge, *(f"|{row}|" for row in _text_rows(gauge)), f"{edge}  {_lamps(gauge)}"))


def picture(gauge: SimulatedGauge) -> list[str]:
    """The pixels as half blocks, or in a small window as Braille dots, or as text where the font has none."""
    pixels, window = gauge.panel.pixels(), shutil.get_terminal_size()
    if window.columns >= WIDTH + 2 and window.lines >= HEIGHT // 2 + 8:
        rows = [
            "".join(" ▀▄█"[a + 2 * b] for a, b in zip(*pixels[y : y + 2], strict=True))
            for y in range(0, HEIGHT, 2)
        ]
    elif sys.platform == "win32" and "WT_SESSION" not in os.environ:  # the console, not Windows Terminal
        rows = _text_rows(gauge)
    else:
        rows = [
            "".join(
                chr(0x2800 + sum(pixels[y + dy][x + dx] << bit for bit, (dx, dy) in enumerate(_BRAILLE)))
                for x in range(0, WIDTH, 2)
            )
            for y in range(0, HEIGHT, 4)
        ]
    _allow_escapes()
    edge = "─" * len(rows[0])
    colour = "\x1b[32;1m" if gauge.green else "\x1b[31;1m" if gauge.red else ""
    return [f"┌{edge}┐", *(f"│{row}│" for row in rows), f"└{edge}┘", f"{colour}● {_lamps(gauge)}\x1b[0m"]


@contextmanager
def _keyboard() -> Iterator[Callable[[], str]]:
    """Gives a function that returns the next key that has been typed, or "" at once."""
    if sys.platform == "win32":
        import msvcrt

        def typed() -> str:
            key = msvcrt.getwch() if msvcrt.kbhit() else ""
            return "\xe0" + msvcrt.getwch() if key in ("\xe0", "\0") else key

        _allow_escapes()
        yield typed
    else:
        import select
        import termios
        import tty

        def typed() -> str:
            key = ""
            while key in ("", "\x1b", "\x1b[", "\x1bO") and select.select([0], [], [], 0)[0]:
                key += os.read(0, 1).decode(errors="replace") or "q"
            return key.replace("\x1bO", "\x1b[")

        saved = termios.tcgetattr(0)
        tty.setcbreak(0)
        try:
            yield typed
        finally:
            termios.tcsetattr(0, termios.TCSADRAIN, saved)


class _Hand:
    """Moves the tool as the keyboard says."""

    def __init__(self, gauge: SimulatedGauge) -> None:
        self._gauge = gauge
        self._value, self._unit, self._plugged = Decimal(0), "mm", True
        self._typing: str | None = None
        self._move_to(self._value)

    def _step(self) -> Decimal:
        fine = self._gauge.micron or self._gauge.protocol not in ("caliper24", "bcd7", "scale48", "igaging21")
        return Decimal("0.01" if self._unit == "mm" else "0.0005").scaleb(-fine)

    def _move_to(self, value: Decimal) -> None:
        with suppress(Refusal):  # the tool is at the end of its travel
            value = round(value / self._step()) * self._step()
            self._gauge.show(value, self._unit)
            self._value = value
        if not self._plugged:
            self._gauge.unplug()

    def take(self, key: str) -> None:
        if self._typing is not None:
            self._type(self._typing, key)
        elif key in _BUTTONS:
            self._gauge.press(_BUTTONS[key])
        elif key in _MOVES:
            self._move_to(self._value + _MOVES[key] * self._step())
        elif key == "=":
            self._typing = ""
        elif key == "u":
            self._unit = "in" if self._unit == "mm" else "mm"
            self._move_to(self._value * Decimal("25.4") ** (1 if self._unit == "mm" else -1))
        elif key == "c":
            self._plugged = not self._plugged
            self._move_to(self._value)

    def _type(self, typed: str, key: str) -> None:
        if key in ("\n", "\r"):
            self._typing = None
            with suppress(ArithmeticError):
                self._move_to(Decimal(typed))
        elif key in ("\x7f", "\b"):
            self._typing = typed[:-1]
        elif key in "0123456789.-" and len(typed) < 10:
            self._typing = typed + key

    def status(self) -> str:
        if self._typing is not None:
            return f"tool: {self._typing}_ {self._unit}, then Enter"
        return f"tool: {self._value} {self._unit}" + ("" if self._plugged else ", cable pulled")


def interact(gauge: SimulatedGauge) -> None:
    hand, shown, beeps = _Hand(gauge), [""], 0
    with _keyboard() as typed:
        print("\x1b[?1049h\x1b[?25l", end="")  # a screen of its own, with no cursor
        try:
            while (key := typed()) != "q":
                started = time.monotonic()
                if key:
                    hand.take(key)
                gauge.wait(int(_FRAME_S * 1000))
                gauge.frames.clear()
                *lines, lamps = picture(gauge)
                lines += [f"{lamps}   {hand.status()}", *_HELP]
                if lines != shown or len(gauge.beeps) > beeps:
                    bell = "\a" * (len(gauge.beeps) > beeps)
                    print("\x1b[H" + "\x1b[K\n".join(lines) + "\x1b[J" + bell, end="", flush=True)
                    shown, beeps = lines, len(gauge.beeps)
                if not key:
                    time.sleep(max(_FRAME_S - (time.monotonic() - started), 0))
        finally:
            print("\x1b[?25h\x1b[?1049l", end="", flush=True)
