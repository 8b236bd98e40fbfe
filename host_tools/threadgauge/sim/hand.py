"""A hand with a micrometer, and the practice parts that it measures. Lengths are in nanometres."""

import random
from dataclasses import dataclass

from gaugefw.threads.step import COMPARATOR, WIRES, Step

KINDS = {
    "good": "In limits",
    "over": "Oversize",
    "under": "Undersize",
    "master": "The master, or the zero of a stand-off",
    "nothing": "Nothing, to zero the tool",
}
CLEARANCE_NM = 2_000_000  # how far the jaws are opened between parts
_ON_MASTER_NM = 10_000_000  # what the comparator happens to read on its master
_LEAST_MOVE_NM = 40_000
_SLOWING = 0.45  # The jaws cover this much of the way that is left in each of the tool's frames.
_SIGMAS_IN_TOLERANCE = 9


@dataclass(frozen=True)
class Workpiece:
    contact_nm: int  # what the tool reads on it
    clear_nm: int  # and with the jaws well off it


def of_reading(reading_nm: int, step: Step | None) -> Workpiece:
    """Jaws open away from a screw, and close away from the wall of a hole."""
    away = 1 if step is None or not reading_nm else step.sign * (1 if step.external else -1)
    if step and step.taper:
        away = -step.inward
    return Workpiece(reading_nm, max(reading_nm + away * CLEARANCE_NM, 0))


def workpiece(kind: str, step: Step, chance: random.Random) -> Workpiece:
    """One of KINDS that is a part or the master, as the step would measure it."""
    if kind == "master":
        return of_reading(_ON_MASTER_NM, step)
    # Where a limit is open, parts are made within a tenth of a pitch of the other.
    width_nm = step.tolerance_nm or step.pitch_nm // 10
    low_nm = step.min_nm or step.mid_nm - width_nm
    scatter = max(-0.45, min(0.45, chance.gauss(0, 1 / _SIGMAS_IN_TOLERANCE)))
    place = {"good": 0.5 + scatter, "over": 1.1 + abs(scatter), "under": -0.1 - abs(scatter)}[kind]
    diameter_nm = low_nm + round(place * width_nm)
    if step.method >= COMPARATOR:
        return of_reading(
            _ON_MASTER_NM + step.sign * (diameter_nm - step.master_nm) * abs(step.taper or 1), step
        )
    return of_reading(step.over_wires_nm(diameter_nm) if step.method == WIRES else diameter_nm, step)


@dataclass
class Hand:
    """It slows as the jaws near their goal, and then holds still."""

    piece: Workpiece
    at_nm: int
    closing: bool = False

    @property
    def goal_nm(self) -> int:
        return self.piece.contact_nm if self.closing else self.piece.clear_nm

    @property
    def gap(self) -> float:
        """From 0 on the part to 1 well clear of it."""
        return min(abs(self.at_nm - self.piece.contact_nm) / CLEARANCE_NM, 1)

    def move(self) -> None:
        """For one frame of the tool. A new part is only closed on from its open side."""
        goal_nm, piece = self.goal_nm, self.piece
        if (self.at_nm - piece.contact_nm) * (piece.clear_nm - piece.contact_nm) < 0:
            goal_nm = piece.clear_nm
        left_nm = goal_nm - self.at_nm
        stride_nm = max(round(abs(left_nm) * _SLOWING), _LEAST_MOVE_NM)
        self.at_nm += max(-stride_nm, min(stride_nm, left_nm))
