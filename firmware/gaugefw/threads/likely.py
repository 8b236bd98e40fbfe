"""Ranks the installed threads by a measured major diameter, and by a reading over wires if there is one."""

from gaugefw.compat import const
from gaugefw.threads.series import Series, Size, Thread
from gaugefw.threads.step import MAJOR, PITCH, WIRES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from gaugefw.threads.series import Pitch
    from gaugefw.threads.step import Step
    from gaugefw.threads.tables import Table

_SHOWN = const(14)
_SLACK_NM = const(50_000)  # wear and a caliper's error
# Among threads that fit, each rank of rarity counts as missing by this much, and the other unit as half.
_RANK_NM = const(10_000)
_UNCOMMON_SIZE = const(3)


class Match:
    def __init__(self, table: str, entry: int, place: int, label: str, miss_nm: int, score_nm: int) -> None:
        self.table = table
        self.entry = entry
        self.place = place  # among its size's pitches
        self.label = label
        self.miss_nm = miss_nm
        self.score_nm = score_nm


class Search:
    def __init__(self, major_nm: int, wire_nm: int, over_nm: int, inch: bool) -> None:
        """`wire_nm` is 0 with no reading over wires. `inch` is the unit that the shop works in."""
        self._major_nm = major_nm
        self._wire_nm = wire_nm
        self._over_nm = over_nm
        self._inch = inch
        self._found: list[Match] = []

    def through(self, name: str, table: "Table") -> "Iterator[None]":
        """Yields after each size, so that the gauge can attend to other things."""
        rarity = Series(table).rarity
        if rarity is None:
            return
        major_nm = self._major_nm
        for entry in range(_first_near(table, major_nm), table.count):
            size = Size(table, entry)
            # No class lets a crest fall more than 4 % and a little below its nominal size.
            if size.nominal_nm > major_nm + major_nm // 25 + 4 * _SLACK_NM:
                return
            for place, pitch in enumerate(size.pitches()):
                self._try(name, entry, place, pitch, rarity + (0 if size.preferred else _UNCOMMON_SIZE))
            yield

    def _try(self, name: str, entry: int, place: int, pitch: "Pitch", rarity: int) -> None:
        screw = Thread(pitch, pitch.rows()[0])  # the usual class
        crests = screw.step(MAJOR)
        if not (screw.external and crests.mid_nm):
            return
        miss_nm = _miss_nm(crests, self._major_nm)
        if self._wire_nm:
            flanks = screw.step(PITCH, WIRES)
            flanks.use_wire(self._wire_nm)
            if not flanks.usable():
                return
            miss_nm = max(miss_nm, _miss_nm(flanks, flanks.diameter_nm(self._over_nm)))
        if miss_nm <= _SLACK_NM + self._major_nm // 100:
            score_nm = miss_nm + (rarity + place) * _RANK_NM + (crests.inch != self._inch) * _RANK_NM // 2
            self._found.append(Match(name, entry, place, pitch.size.name + pitch.name, miss_nm, score_nm))

    def likeliest(self) -> "list[Match]":
        """A thread that fits much worse than the best is not offered at all."""
        least_nm = min([match.miss_nm for match in self._found] or [0])
        near = [match for match in self._found if match.miss_nm <= least_nm + _SLACK_NM]
        near.sort(key=lambda match: (match.score_nm, match.label))
        return near[:_SHOWN]


def _miss_nm(step: "Step", value_nm: int) -> int:
    return max(abs(value_nm - step.mid_nm) - step.tolerance_nm // 2, 0)


def _first_near(table: "Table", major_nm: int) -> int:
    """Sizes are in ascending order, and a screw is a little under its nominal diameter."""
    low, high = 0, table.count
    while low < high:
        middle = (low + high) // 2
        if Size(table, middle).nominal_nm < major_nm - major_nm // 100 - _SLACK_NM:
            low = middle + 1
        else:
            high = middle
    return low
