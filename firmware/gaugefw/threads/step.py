"""One thing to check: a diameter, its limits, and how an instrument's reading turns into it.

Lengths are integer nanometres. Nothing here comes from a standard: the tables bring every figure.
"""

from gaugefw.compat import const
from gaugefw.threads.wires import scaled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.threads.wires import Wires

MAJOR = const(0)
PITCH = const(1)
MINOR = const(2)
DIAMETERS = ("major", "pitch", "minor")

DIRECT = const(0)
WIRES = const(1)
COMPARATOR = const(2)  # This one and those after it count from a master, not from closed jaws.
ROCK = const(3)
STAND_OFF = const(4)
METHODS = ("direct", "wires", "comparator", "rock", "stand-off")

PROVISIONAL = const(2)
OWN = const(3)
ORIGINS = ("tabulated", "computed", "provisional", "own")

MAX_PLACES = const(8)

_LEAST_REACH_NM = const(500_000)


class Step:
    def __init__(self, label: str, standard: str, inch: bool, external: bool, pitch_nm: int) -> None:
        self.label = label
        self.standard = standard
        self.inch = inch
        self.external = external
        self.pitch_nm = pitch_nm
        self.diameter = self.method = self.origin = 0
        self.nominal_nm = 0  # the thread's size; 0 where the table does not say
        self.wires: Wires | None = None
        self.wire_nm = 0
        self._low_excess_nm = self._high_excess_nm = self._tilt = self._pivot_nm = 0
        self.master_nm = 0
        self.places = self.min_places = 1  # seatings on each part; what a job demands
        self.max_spread_nm = 0  # between them, if the shop gives a limit
        self.marks: tuple[object, ...] = ("",) * 5  # the last fields of its setup, for the log alone
        self.sign = 1  # -1 where a comparator's reading falls as the diameter grows
        self.fluted = False  # a tap: with an odd number of flutes, no two crests lie opposite
        # Learnt on the master, and never stored: what the comparator read there, and the sign of its
        # change as it goes in to the work (0 until that has been seen).
        self.on_master_nm: int | None = None
        self.inward = 0
        self.taper = 0  # see `taper.TaperStep`

    def set_limits(self, max_nm: "int | None", min_nm: "int | None") -> None:
        """Also sets the diameters between which the instrument is on the part.

        That is a pitch either side of the band. Where a limit is open it is half a pitch, more than
        any real crest or root strays, so that open jaws cannot pass a limit that has no maximum.
        """
        self.min_nm = min_nm
        self.max_nm = max_nm
        low = min_nm or max_nm or 0
        high = max_nm or low
        reach_nm = min(max(self.pitch_nm, _LEAST_REACH_NM), low // 2)
        self.mid_nm = (low + high) // 2
        self.tolerance_nm = high - low  # 0 when one-sided
        self.least_near_nm = low - (reach_nm if min_nm else self.pitch_nm // 2)
        self.greatest_near_nm = high + (reach_nm if max_nm else self.pitch_nm // 2)

    def use_wire(self, wire_nm: int) -> None:
        self.wire_nm = wire_nm
        if self.wires:
            self._low_excess_nm, self._high_excess_nm, self._tilt = self.wires.fit(wire_nm)
            self._pivot_nm = self.wires.middle_nm

    def usable(self) -> bool:
        """Whether it has a limit, and what its method needs."""
        if self.method == WIRES:
            wires = self.wires
            suits = wires is not None and 0 < wires.smallest_nm <= self.wire_nm <= wires.largest_nm
            return suits and self.diameter == PITCH
        if self.method >= COMPARATOR:
            return self.master_nm > 0 and self.mid_nm > 0 and self.sign in (1, -1)
        return self.method == DIRECT and self.mid_nm > 0

    def diameter_nm(self, reading_nm: int) -> int:
        """The diameter behind a reading that is counted from closed jaws, or from the master."""
        if self.method == WIRES:
            rough_nm = reading_nm - self._low_excess_nm
            if rough_nm > self.mid_nm:
                rough_nm = reading_nm - self._high_excess_nm
            return rough_nm + scaled(rough_nm - self._pivot_nm, self._tilt) if self._tilt else rough_nm
        if self.method >= COMPARATOR:
            return self.master_nm + self.sign * reading_nm
        return reading_nm

    def over_wires_nm(self, diameter_nm: int) -> int:
        """What the micrometer reads over the wires at this pitch diameter."""
        off_nm = diameter_nm - self._pivot_nm
        excess_nm = self._high_excess_nm if diameter_nm > self.mid_nm else self._low_excess_nm
        return diameter_nm + excess_nm - scaled(off_nm - scaled(off_nm, self._tilt), self._tilt)
