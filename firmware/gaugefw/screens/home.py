"""The main menu."""

from gaugefw.screens.widgets import Menu

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.display.canvas import Canvas
    from gaugefw.screens.base import Gauge

_TOOLS = ("Which thread?", "Zero the tool", "Check on a block", "Setup")
# What choosing a thread needs, each after what it imports.
_FOR_CHOOSING = "threads.tables threads.series threads.library screens.choose screens.entry screens.equip"


class Home(Menu):
    def __init__(self, gauge: "Gauge") -> None:
        self._names = names = [name for name, _ in gauge.titles]
        labels = [title for _, title in gauge.titles] + list(_TOOLS)
        usual = gauge.part.table if gauge.part else ""
        title = "Choose a thread" if names else "No tables installed"
        at = names.index(usual) if usual in names else 0
        super().__init__(gauge, title, len(labels), lambda n: labels[n], self._open, at)
        self._to_load = _FOR_CHOOSING.split()
        self._opened_tool = False  # and its modules are still loaded

    def draw(self, canvas: "Canvas") -> bool:
        """While the operator reads the menu, what is most likely wanted next is loaded, a module a turn."""
        if super().draw(canvas):
            return True
        if self._opened_tool:
            self._opened_tool, self._to_load = False, _FOR_CHOOSING.split()
            self.gauge.make_room()
        if not self._to_load or self.at >= len(self._names):
            return False
        __import__("gaugefw." + self._to_load.pop(0))
        return True

    def _open(self, at: int) -> None:
        gauge = self.gauge
        if at < len(self._names):
            from gaugefw.screens.choose import sizes

            sizes(gauge, self._names[at])
            return
        gauge.make_room()
        self._opened_tool = True
        tool = _TOOLS[at - len(self._names)]
        if tool == "Which thread?":
            from gaugefw.screens.identify import identify

            identify(gauge)
        elif tool == "Setup":
            from gaugefw.screens.setup import setup

            setup(gauge)
        else:
            from gaugefw.screens.zeroing import check, zero

            (zero if tool == "Zero the tool" else check)(gauge)
