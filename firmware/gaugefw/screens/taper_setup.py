"""Asks what the operator's zero means on their ring or plug, and which way the tool reads.

Each answer is about geometry that they can see, so that nobody has to work out a sign.
"""

from gaugefw.compat import const
from gaugefw.screens.direction import Direction
from gaugefw.screens.entry import Entry, plain
from gaugefw.screens.widgets import actions, menu

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from gaugefw.screens.base import Gauge

    Lines = list[tuple[str, Callable[[], object]]]

_HIGHEST_FACE_NM = const(90_000_000)
_MOST_TURNS = const(6)


def set_up(gauge: "Gauge", step: "Any", prefix: str, before: "Any", go_on: "Callable[[], None]") -> None:
    """Each `zero_nm` here is the stand-off of a part on which the tool reads zero."""
    scale = gauge.scale(step.inch)

    def ask(title: str, hint: str, most_nm: int, done: "Callable[[int], object]") -> "Callable[[], None]":
        return lambda: gauge.push(Entry(gauge, title, scale, (scale.count_nm, 0, most_nm), done, hint))

    def allow(zero_nm: int, taken: str = "") -> None:
        """`taken` has a letter for each allowance that has been made."""
        lines: Lines = [
            ("Nothing more" if taken else "Nothing", lambda: _tool(gauge, step, zero_nm, before, go_on))
        ]
        if "m" not in taken:
            hint, most_nm = "As on its certificate", step.pitch_nm
            short = ask("Short on its master", hint, most_nm, lambda nm: allow(zero_nm - nm, taken + "m"))
            past = ask("Past on its master", hint, most_nm, lambda nm: allow(zero_nm + nm, taken + "m"))
            lines += [("Short on its master", short), ("Past on its master", past)]
        if "c" not in taken and not step.external:
            hint, most_nm = "Face to pitch line", 3 * step.pitch_nm
            lines.append(
                (
                    "A chamfer",
                    ask("Chamfer depth", hint, most_nm, lambda nm: allow(zero_nm + nm, taken + "c")),
                )
            )
        actions(gauge, "Allow for", lines)

    basic = "The basic face" if step.external else "The basic notch"
    lines: Lines = [
        (basic, lambda: allow(0)),
        (
            "A higher face, step",
            ask("Height above basic", "Away from the part", _HIGHEST_FACE_NM, lambda nm: allow(-nm)),
        ),
        ("A lower step", ask("Depth below basic", "Toward the part", _MOST_TURNS * step.pitch_nm, allow)),
    ]
    if before:
        zero_nm = before.stand_off_nm(before.master_nm)
        lines.insert(0, ("As it is now", lambda: _tool(gauge, step, zero_nm, before, go_on)))
    actions(gauge, prefix + "Tool rests on", lines)


def _tool(gauge: "Gauge", step: "Any", zero_nm: int, before: "Any", go_on: "Callable[[], None]") -> None:
    """A depth gauge's rod is slid out to the part. An indicator's is sprung, and the part pushes it in."""
    step.master_nm = step.basic_nm + zero_nm // step.taper

    def directed(rising: int, is_sprung: int) -> None:
        step.sign = rising if step.external else -rising
        step.inward = -rising if is_sprung else rising
        go_on()

    def chosen(is_sprung: int) -> None:
        def said(n: int) -> None:
            words = "MORE stand-off"
            gauge.push(Direction(gauge, 1 - 2 * n, lambda rising: directed(rising, is_sprung), words))

        menu(
            gauge,
            "More stand-off",
            ["reads higher", "reads lower"],
            said,
            int(bool(before and before.rising() < 0)),
        )

    kinds = ["Rod slides out", "Rod is pushed in"]
    menu(gauge, "To touch the part", kinds, chosen, int(bool(before and before.inward != before.rising())))


def type_stand_off(gauge: "Gauge", step: "Any", done: "Callable[[int], object]") -> None:
    """From the face that the tool would rest on. `done` is given what the tool would have read."""
    lines = ["Short: length", "Short: turns", "Past: length", "Past: turns"]
    if (
        step.master_nm != step.basic_nm
    ):  # People count turns from the basic place, whatever the tool rests on.
        lines = [line for line in lines if line.endswith("length")]
    most_nm = abs(step.stand_off_nm(step.master_nm)) + _MOST_TURNS * step.pitch_nm

    def pick(n: int) -> None:
        is_past, in_turns = lines[n].startswith("Past"), lines[n].endswith("turns")
        sign = -step.rising() if is_past else step.rising()
        title = "Type: " + ("past by" if is_past else "short by")
        scale = plain(2) if in_turns else gauge.scale(step.inch)
        most = most_nm * 100 // step.pitch_nm if in_turns else most_nm

        def entered(size: int) -> None:
            length_nm = size * step.pitch_nm // 100 if in_turns else size
            limit_nm = step.tolerance_nm * abs(step.taper) // 2
            if in_turns and abs(length_nm - limit_nm) < step.pitch_nm // 200:
                length_nm = limit_nm  # The standard's limit is so many turns, and is printed rounded.
            done(sign * length_nm)

        gauge.push(
            Entry(
                gauge,
                title,
                scale,
                (0, 0, most),
                entered,
                "Turns from basic" if in_turns else "From that face",
                9,
            )
        )

    menu(gauge, "The gauge stops", lines, pick)
