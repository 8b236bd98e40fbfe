"""Ranks the installed threads by a measured major diameter, and by any reading over wires or pitch."""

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
_WEAR = const(3)  # A screw wears smaller, so that way it may miss by so many times as much.
# Over five threads, the finest pipe thread grows by 0.28 mm. Between these two, either kind is offered.
_PARALLEL_NM, _TAPERED_NM = 80_000, 160_000
_PITCH_PARTS = const(50)  # A pitch gauge cannot tell two pitches that differ by less than one part in this.


class Clues:
    """Each is 0 while it is not known."""

    def __init__(self, major_nm: int) -> None:
        self.major_nm = major_nm
        self.wire_nm = self.over_wires_nm = self.pitch_nm = 0
        self.further_nm = 0  # across the crests, some threads along


class Match:
    def __init__(self, table: str, entry: int, place: int, label: str, miss_nm: int, score_nm: int) -> None:
        self.table = table
        self.entry = entry
        self.place = place  # among its size's pitches
        self.label = label
        self.miss_nm = miss_nm  # of the usual class; negative where the screw is smaller
        self.score_nm = score_nm


class Search:
    def __init__(self, clues: Clues, inch: bool) -> None:
        """`inch` is the unit that the shop works in."""
        self._clues = clues
        self._inch = inch
        self._found: list[Match] = []

    def through(self, name: str, table: "Table") -> "Iterator[None]":
        """Yields after each size, so that the gauge can attend to other things."""
        rarity = Series(table).rarity
        if rarity is None:
            return
        major_nm = self._clues.major_nm
        for entry in range(_first_near(table, major_nm), table.count):
            size = Size(table, entry)
            # Neither a class nor wear takes a crest more than 5 % and a little below its nominal size.
            if size.nominal_nm > major_nm + major_nm // 20 + 4 * _SLACK_NM:
                return
            for place, pitch in enumerate(size.pitches()):
                self._try(name, entry, place, pitch, rarity + (0 if size.preferred else _UNCOMMON_SIZE))
            yield

    def _try(self, name: str, entry: int, place: int, pitch: "Pitch", rarity: int) -> None:
        clues = self._clues
        if clues.pitch_nm and abs(pitch.pitch_nm - clues.pitch_nm) > clues.pitch_nm // _PITCH_PARTS:
            return
        screw = Thread(pitch, pitch.rows()[0])  # the usual class
        crests = screw.step(MAJOR)
        if not (screw.external and crests.mid_nm):
            return
        miss_nm = _miss_nm(crests, clues.major_nm)
        if clues.further_nm:
            change_nm = abs(clues.further_nm - clues.major_nm)
            if change_nm < _PARALLEL_NM if crests.taper else change_nm > _TAPERED_NM:
                return
        if clues.wire_nm and crests.taper:  # Wires say nothing of a taper, for it or against.
            rarity += _UNCOMMON_SIZE
        elif clues.wire_nm:
            flanks = screw.step(PITCH, WIRES)
            flanks.use_wire(clues.wire_nm)
            if not flanks.usable():
                return
            miss_nm = max(miss_nm, _miss_nm(flanks, flanks.diameter_nm(clues.over_wires_nm)), key=_weight_nm)
        if _weight_nm(miss_nm) <= _SLACK_NM + clues.major_nm // 100:
            ranks = 2 * (rarity + place) + (crests.inch != self._inch)
            score_nm = _weight_nm(miss_nm) + ranks * _RANK_NM // 2
            score_nm += abs(pitch.pitch_nm - clues.pitch_nm) if clues.pitch_nm else 0
            self._found.append(Match(name, entry, place, pitch.size.name + pitch.name, miss_nm, score_nm))

    def likeliest(self) -> "list[Match]":
        """A thread that fits much worse than the best is not offered at all."""
        least_nm = min([_weight_nm(match.miss_nm) for match in self._found] or [0])
        near = [match for match in self._found if _weight_nm(match.miss_nm) <= least_nm + _SLACK_NM]
        near.sort(key=lambda match: (match.score_nm, match.label))
        return near[:_SHOWN]


def _miss_nm(step: "Step", value_nm: int) -> int:
    off_nm = value_nm - step.mid_nm
    return max(abs(off_nm) - step.tolerance_nm // 2, 0) * (1 if off_nm > 0 else -1)


def _weight_nm(miss_nm: int) -> int:
    return miss_nm if miss_nm > 0 else -miss_nm // _WEAR


def _first_near(table: "Table", major_nm: int) -> int:
    """Sizes are in ascending order, and a screw is under its nominal diameter, or a taper a little over."""
    low, high = 0, table.count
    while low < high:
        middle = (low + high) // 2
        if Size(table, middle).nominal_nm < major_nm - major_nm // 50 - _SLACK_NM:
            low = middle + 1
        else:
            high = middle
    return low
