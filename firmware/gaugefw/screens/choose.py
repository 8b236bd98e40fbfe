"""Choosing what to measure: size, pitch, class and method, or a job. The tables bring every word."""

from gaugefw.compat import const
from gaugefw.errors import Unusable
from gaugefw.screens.widgets import Menu, menu, spread
from gaugefw.threads import library
from gaugefw.threads.part import Part
from gaugefw.threads.series import Series, Size, Thread
from gaugefw.threads.step import MAJOR, MINOR, PITCH, STAND_OFF, WIRES
from gaugefw.threads.tables import JOBS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.screens.base import Gauge
    from gaugefw.threads.series import Pitch

_LONGEST_PLAIN_LIST = const(42)  # going round the ends, none is then more than 21 presses away
_CLASS_COLUMNS = const(14)


def _equip(gauge: "Gauge", part: Part) -> None:
    from gaugefw.screens.equip import equip

    equip(gauge, part)


def _in_use(gauge: "Gauge", table: str, lines: "list[list[str]]") -> int:
    """Each line is the first names of a thread. Gives the one that leads to the thread in use, or else 0."""
    names = gauge.part.names[: len(lines[0])] if gauge.part and gauge.part.table == table else []
    return lines.index(names) if names in lines else 0


def sizes(gauge: "Gauge", name: str) -> None:
    table = gauge.library.table(name)
    now = gauge.part
    at = table.find(now.names[0]) if now and now.table == name else -1

    def pick(entry: int) -> None:
        if table.kind == JOBS:
            gauge.library.verify(name)
            _equip(gauge, library.job(table, entry))
            return
        pitches = Size(table, entry).pitches()
        if len(pitches) == 1 and not pitches[0].name:  # the size implies its pitch
            classes(gauge, name, pitches[0])
            return
        labels = [pitch.size.name + pitch.name for pitch in pitches]
        usual = _in_use(gauge, name, [[pitch.size.name, pitch.name] for pitch in pitches])
        menu(gauge, "Pitch", labels, lambda n: classes(gauge, name, pitches[n]), usual)

    if table.kind == JOBS and table.count > _LONGEST_PLAIN_LIST:
        from gaugefw.screens.find_job import narrow

        narrow(gauge, table, 0, table.count, pick)
        return
    title = "Job" if table.kind == JOBS else "Size"
    gauge.push(Menu(gauge, title, table.count, table.name, pick, table.usual if at < 0 else at))


def classes(gauge: "Gauge", name: str, pitch: "Pitch") -> None:
    rows, series = pitch.rows(), Series(pitch.size.table)

    def label(n: int) -> str:
        thread = Thread(pitch, rows[n])
        return spread(
            thread.label, series.external_word if thread.external else series.internal_word, _CLASS_COLUMNS
        )

    def pick(n: int) -> None:
        _methods(gauge, name, series, Thread(pitch, rows[n]))

    is_in_use = gauge.part and gauge.part.names[:2] == [pitch.size.name, pitch.name]
    at = _in_use(gauge, name, [Thread(pitch, row).names() for row in rows]) if is_in_use else 0
    gauge.push(Menu(gauge, pitch.size.name + pitch.name, len(rows), label, pick, at))


def _methods(gauge: "Gauge", name: str, series: Series, thread: Thread) -> None:
    steps = [thread.step(diameter) for diameter in (MAJOR, PITCH, MINOR)]
    offered = [
        (label, ways)
        for label, ways in series.offers(thread.external)
        if all(
            steps[diameter].mid_nm
            and (method != WIRES or steps[diameter].wires)
            and (method == STAND_OFF) == bool(steps[diameter].taper)
            for diameter, method in ways
        )
    ]
    if not offered:
        raise Unusable("This thread has no limit that the gauge can check.")

    def part(n: int) -> Part:
        _, ways = offered[n]
        gauge.library.verify(name)
        chosen = [thread.step(diameter, method) for diameter, method in ways]
        return Part(name, thread.pitch.size.table.crc, thread.names(), chosen)

    def own_limits(n: int) -> None:
        from gaugefw.screens.own_limits import ask_limits

        ask_limits(gauge, lambda: part(n), steps[MAJOR])

    def pick(n: int) -> None:
        if n < len(labels):
            _equip(gauge, part(n))
        else:
            menu(gauge, "Own limits for", labels, own_limits, at)

    labels = [label for label, _ in offered]
    now, every_way = gauge.part, [ways for _, ways in offered]
    used = [(step.diameter, step.method) for step in now.steps] if now and now.names == thread.names() else []
    at = every_way.index(used) if used in every_way else 0
    keyed = used and now and now.keyed
    menu(gauge, "".join(thread.names()), labels + ["Own limits"], pick, len(labels) if keyed else at)
