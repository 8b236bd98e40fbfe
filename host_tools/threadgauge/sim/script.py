"""Plain-text scenarios: one action a line. docs/pc-tools.md lists them."""

import inspect
import json
import re
from collections.abc import Callable, Sequence
from datetime import datetime
from decimal import Decimal
from pathlib import Path

from threadgauge.errors import Refusal
from threadgauge.lengths import parse_length
from threadgauge.shop import OwnSeries
from threadgauge.sim.gauge import KEYS, SimulatedGauge, install
from threadgauge.sim.preset import MEASURES, preset
from threadgauge.sim.terminal import boxed_text

_LONGEST_MS = 3_600_000
_MS_IN = {"ms": 1, "s": 1000, "min": 60_000}
_FIGURE_LINE, _CURSOR_LINE, _RANGE_LINE = 3, 4, 5  # lines of the screen that asks for a figure
_FIGURE_END = 18  # the column after its last digit


class Unexpected(Exception):
    """The gauge did not show what the script expects."""


def _ms(text: str) -> int:
    match = re.fullmatch(r"(?P<count>\d{1,7}(?:\.\d{1,3})?) ?(?P<unit>ms|s|min)?", text.lower(), re.ASCII)
    ms = int(Decimal(match["count"]) * _MS_IN[match["unit"] or "ms"]) if match else -1
    if not 0 <= ms <= _LONGEST_MS:
        raise Refusal(f"{text!r} is not a time of up to an hour: write it as 500, 500ms, 2s or 10min")
    return ms


def _one_of(word: str, *choices: str) -> str:
    if word.lower() not in choices:
        raise Refusal(f"{word!r} is not one of {', '.join(choices)}")
    return word.lower()


class Script:
    """Each `do_` method is an action, and takes the rest of its line."""

    def __init__(
        self, gauge: SimulatedGauge, own: Sequence[OwnSeries] = (), edition: str | None = None
    ) -> None:
        self.gauge, self._own, self._edition = gauge, own, edition

    def run(self, text: str, source: str) -> None:
        actions: dict[str, Callable[[str], None]] = {
            name.removeprefix("do_").replace("_", "-"): method
            for name, method in inspect.getmembers(self)
            if name.startswith("do_")
        }
        for number, line in enumerate(text.splitlines(), 1):
            action, _, rest = " ".join(line.split()).partition(" ")
            if not action or action.startswith("#"):
                continue
            try:
                actions[_one_of(action, *actions)](rest)
            except (Refusal, Unexpected) as error:
                raise type(error)(f"{source}, line {number}: {error}") from None

    def do_thread(self, rest: str) -> None:
        match = re.fullmatch(rf"(?P<thread>.+) (?P<measure>{'|'.join(MEASURES)})(?: (?P<wire>.+))?", rest)
        if not match:
            raise Refusal("write a designation, then major, pitch, minor or wires with its size")
        preset(self.gauge.home, match["thread"], match["measure"], match["wire"], self._edition, self._own)
        self.do_power_cycle("")

    def do_set(self, rest: str) -> None:
        key, _, value = rest.partition(" ")
        try:
            install(self.gauge.home, {}, **{key: json.loads(value)})
        except json.JSONDecodeError:
            raise Refusal("write the name of a setting, then its value as JSON") from None
        self.do_power_cycle("")

    def do_plug(self, rest: str) -> None:
        protocol, *words = rest.lower().split() or [""]
        self.gauge.plug(protocol, *(flag in words for flag in ("micron", "inverted")))
        for word in words:
            _one_of(word, "micron", "inverted")

    def do_tool(self, rest: str) -> None:
        inch = rest.lower().endswith(("in", "inch", '"'))
        size = parse_length(rest.removeprefix("-"), "in" if inch else "mm")
        self.gauge.show(-size if rest.startswith("-") else size, "in" if inch else "mm")

    def do_unplug(self, rest: str) -> None:
        self.gauge.unplug()

    def do_wait(self, rest: str) -> None:
        self.gauge.wait(_ms(rest))

    def do_press(self, rest: str) -> None:
        for key in rest.split() or [""]:
            self.gauge.press(_one_of(key, *KEYS))

    def do_hold(self, rest: str) -> None:
        key, _, time = rest.partition(" ")
        self.gauge.press(_one_of(key, *KEYS), _ms(time))

    def do_choose(self, rest: str) -> None:
        """Step down a menu to the line that starts with these words, and press OK."""
        seen = set()
        while (screen := self.gauge.panel.text()) not in seen:
            seen.add(screen)
            _, _, from_marker = screen.partition("▶")
            line, _, _ = from_marker.partition("\n")
            chosen = " ".join(line.split())
            if f"{chosen} ".startswith(f"{rest} "):
                self.gauge.press("ok")
                return
            self.gauge.press("down")
        raise Unexpected(f"no menu line starts with the whole words {rest!r}\n{boxed_text(self.gauge)}")

    def do_enter(self, rest: str) -> None:
        """Set a figure digit by digit. It is written with as many decimals as the screen shows."""
        lines = self.gauge.panel.text().split("\n")
        greatest = re.fullmatch(r"[\d.]+ to (?P<whole>\d+)\.?(?P<decimals>\d*)", lines[_RANGE_LINE])
        places = len(greatest["decimals"]) if greatest else 0
        whole = len(greatest["whole"]) if greatest else 1
        like = rf"0*\d{{1,{whole}}}\.\d{{{places}}}" if places else r"\d{1,8}"
        if not greatest or not re.fullmatch(like, rest, re.ASCII):
            raise Unexpected(f"the screen does not ask for a figure like {rest}\n{boxed_text(self.gauge)}")
        shown, wanted = (int(re.sub(r"\D", "", figure)) for figure in (lines[_FIGURE_LINE], rest))
        digits = len(str(int(greatest["whole"] + greatest["decimals"])))
        # The cursor may stand after some digits. Each is two columns wide, and the point is one.
        cursor = (_FIGURE_END - 2 - lines[_CURSOR_LINE].index("▲")) // 2
        for _ in range(digits - 1 - cursor):
            self.gauge.press("back")
        for place in reversed(range(digits)):
            presses = "up " * ((wanted // 10**place - shown // 10**place) % 10)
            self.do_press(("up down " if wanted == shown and not place else presses) + "ok")

    def do_clock(self, rest: str) -> None:
        try:
            self.gauge.send("clock", datetime.fromisoformat(rest).timetuple()[:6])
        except ValueError:
            raise Refusal("write the time as 2026-03-01 14:30") from None

    def do_battery(self, rest: str) -> None:
        if not re.fullmatch(r"[0-9](\.[0-9]+)?", rest):
            raise Refusal("write the cell's voltage, such as 3.7")
        self.gauge.send("battery", int(Decimal(rest) * 1000))

    def do_display(self, rest: str) -> None:
        self.gauge.fit_display(_one_of(rest, "on", "off") == "on")

    def do_power_cycle(self, rest: str) -> None:
        self.gauge.power_cycle()
        self.gauge.wait(100)

    def do_expect(self, rest: str) -> None:
        if rest not in " ".join(self.gauge.panel.text().split()):
            raise Unexpected(f"expected {rest!r} on the screen\n{boxed_text(self.gauge)}")

    def do_absent(self, rest: str) -> None:
        if rest in " ".join(self.gauge.panel.text().split()):
            raise Unexpected(f"did not expect {rest!r} on the screen\n{boxed_text(self.gauge)}")

    def do_lamp(self, rest: str) -> None:
        wanted = _one_of(rest, "green", "red", "off")
        if (self.gauge.green, self.gauge.red) != (wanted == "green", wanted == "red"):
            raise Unexpected(f"expected the lamps to be {wanted}\n{boxed_text(self.gauge)}")

    def do_usb(self, rest: str) -> None:
        last = " ".join("".join(self.gauge.usb[-1:]).split())
        if rest not in last:
            raise Unexpected(f"expected {rest!r} in the last line on USB, which is {last!r}")

    def do_show(self, rest: str) -> None:
        print(f"{rest}\n{boxed_text(self.gauge)}\n".lstrip("\n"))

    def do_screenshot(self, rest: str) -> None:
        if not rest.lower().endswith(".png"):
            raise Refusal("name a file that ends in .png")
        self.gauge.panel.save(Path(rest))
