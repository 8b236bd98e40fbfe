"""What an operator does between parts: setting, zeroing, changing the wires, and going to a recent thread.

The lines next to the one that it opens on are the ones that are wanted most.
"""

from gaugefw.measuring.verdict import GO
from gaugefw.screens import recent
from gaugefw.screens.widgets import actions, menu
from gaugefw.threads.step import COMPARATOR, DIAMETERS, MAX_PLACES, WIRES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from gaugefw.measuring.station import Station
    from gaugefw.screens.base import Gauge
    from gaugefw.threads.part import Part


def job_menu(gauge: "Gauge", part: "Part", station: "Station") -> None:
    state, step = station.state, station.step
    to_set = state.last.index if state.last and state.last.verdict != GO else state.step
    names = ["%d: %s" % (n + 1, DIAMETERS[each.diameter]) for n, each in enumerate(part.steps)]
    several = len(names) > 1

    def set_up(index: "int | None") -> None:
        station.set_up(index)
        gauge.go_home()
        gauge.change(setting=0 if index is None else index + 1)

    def places(index: int) -> None:
        _places(gauge, part, station, index)

    lines: list[tuple[str, Callable[[], object]]] = [("Places: %d" % step.places, lambda: places(0))]
    if several:
        lines = [
            ("Places", lambda: menu(gauge, "Places for", names, places, state.step)),
            ("Set another step", lambda: menu(gauge, "Setting", names, set_up, to_set)),
        ]
    lines.append(
        (
            "Set on the master" if step.method >= COMPARATOR and not step.taper else "Zero the tool",
            lambda: _zero(gauge),
        )
    )
    at = len(lines)
    if state.setting:
        lines.append(("End setting", lambda: set_up(None)))
    else:
        lines.append(("Setting " + names[to_set] if several else "Setting", lambda: set_up(to_set)))
    if any(each.method == WIRES for each in part.steps):
        lines.append(("Change the wires", lambda: _change_wires(gauge, part, station)))
    actions(gauge, "This job, and recent", lines + recent.others(gauge), at)


def _zero(gauge: "Gauge") -> None:
    from gaugefw.screens.zeroing import zero

    zero(gauge)


def _change_wires(gauge: "Gauge", part: "Part", station: "Station", index: int = 0) -> None:
    """The run goes on. Each choice holds at once, whatever comes of the next."""
    from gaugefw.screens.equip import ask_wire, step_prefix

    if index == 0:
        station.finish_step()
    if index == len(part.steps):
        gauge.go_home()
        return
    step = part.steps[index]
    before_nm = step.wire_nm

    def go_on() -> None:
        if step.wire_nm != before_nm:
            station.begin_again()
        _change_wires(gauge, part, station, index + 1)
        recent.remember(gauge, part)

    if step.method == WIRES:
        ask_wire(gauge, step, step_prefix(part, index), step.wire_nm, go_on)
    else:
        _change_wires(gauge, part, station, index + 1)


def _places(gauge: "Gauge", part: "Part", station: "Station", index: int) -> None:
    """A job's own number may be raised, and not lowered."""
    step = part.steps[index]
    counts = list(range(step.min_places, MAX_PLACES + 1))

    def pick(n: int) -> None:
        if counts[n] != step.places:
            station.finish_step()
            station.begin_again()
            step.places = counts[n]
        gauge.go_home()
        recent.remember(gauge, part)

    menu(gauge, "Places on each part", [str(count) for count in counts], pick, step.places - step.min_places)
