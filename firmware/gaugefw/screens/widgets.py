"""The menu, and the wording of its lines."""

from gaugefw.compat import const
from gaugefw.display.canvas import COLUMNS, INVERT, RULE, wrap
from gaugefw.keys import BACK, DOWN, HELD, OK, UP
from gaugefw.screens.base import Screen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from gaugefw.display.canvas import Canvas
    from gaugefw.instruments.protocols import Option
    from gaugefw.screens.base import Gauge

_VISIBLE = const(7)


def spread(left: str, right: str, width: int = COLUMNS) -> str:
    """Two texts at the two ends of a line."""
    return left + " " * (width - len(left) - len(right)) + right


class Menu(Screen):
    """Labels are fetched as they come into view, so a menu may be as long as a table."""

    def __init__(
        self,
        gauge: "Gauge",
        title: str,
        count: int,
        label: "Callable[[int], str]",
        pick: "Callable[[int], object]",
        at: int = 0,
    ) -> None:
        super().__init__(gauge)
        self._title = title
        self._count = count
        self._label = label
        self._pick = pick
        self.at = at
        self._labels: dict[int, str] = {}

    def enter(self) -> None:
        self.stale = True
        self._labels = {}

    def on_key(self, key: int, now_ms: int) -> None:
        if key & (UP | DOWN):
            at = self.at + (1 if key & DOWN else -1)
            # A press goes round the ends; a hold stops there.
            self.at = min(max(at, 0), self._count - 1) if key & HELD else at % self._count
            self.stale = True
        elif key == OK:
            self.enter()  # the pick may change a label
            self._pick(self.at)
        elif key == BACK:
            self.gauge.pop()

    def paint(self, canvas: "Canvas") -> None:
        # Turning pages, rather than scrolling, leaves most presses with two rows to send.
        first = self.at - self.at % _VISIBLE
        last = min(first + _VISIBLE, self._count)
        self._labels = {at: self._labels.get(at) or self._label(at) for at in range(first, last)}
        more = (b"\x01" if first else b"") + (b"\x02" if last < self._count else b"")
        canvas.title(self._title.encode()[:COLUMNS])
        canvas.text(0, COLUMNS - len(more), more, RULE)
        rows = [(_fit(self._labels[at]), RULE if at == self.at - 1 else 0) for at in range(first, last)]
        place = self.at - first
        # The chosen line is shown whole, over its neighbours if need be.
        chosen = [line.encode() for line in wrap(self._labels[self.at], COLUMNS - 1)]
        rows[place : place + 1] = [((b" " if n else b"\x03") + line, INVERT) for n, line in enumerate(chosen)]
        rows = rows[max(place + len(chosen) - _VISIBLE, 0) :] + [(b"", 0)] * _VISIBLE
        for row in range(_VISIBLE):
            canvas.line(row + 1, *rows[row])


def _fit(label: str) -> bytes:
    """In bytes, since MicroPython looks every new string up among all the names that it knows."""
    text = label.encode()
    return b" " + (text if len(text) < COLUMNS else text[: COLUMNS - 3] + b"..")


def menu(
    gauge: "Gauge", title: str, labels: "list[str]", pick: "Callable[[int], object]", at: int = 0
) -> None:
    gauge.push(Menu(gauge, title, len(labels), lambda n: labels[n], pick, at))


def actions(gauge: "Gauge", title: str, lines: "list[tuple[str, Callable[[], object]]]", at: int = 0) -> None:
    """A menu whose lines each do a thing of their own."""
    menu(gauge, title, [label for label, _ in lines], lambda n: lines[n][1](), at)


def describe(option: "Option", value: object) -> str:
    """An option and its value, as one menu line."""
    _, label, choices = option
    texts = [text for choice, text in choices if choice == value]
    return spread(label, texts[0] if texts else str(value), COLUMNS - 1)


def following(option: "Option", value: object) -> object:
    """The choice after `value`, going round."""
    _, _, choices = option
    values = [choice for choice, _ in choices]
    return values[(values.index(value) + 1) % len(values) if value in values else 0]
