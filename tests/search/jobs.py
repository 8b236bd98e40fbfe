"""What the searches measure. The limits are those of M10x1.5-6g and -6H in JIS B 0209-2."""

from dataclasses import dataclass

from gaugefw.threads.step import COMPARATOR, DIRECT, MAJOR, MINOR, ROCK, STAND_OFF, Step

MASTER_NM, ON_MASTER_NM = 9_850_000, 2_000_000


@dataclass(frozen=True)
class Job:
    name: str
    bands_um: tuple  # the least and greatest size of each step
    sizes_um: tuple  # what the jaws hold, from well open to well in
    external: bool = True
    method: int = DIRECT
    places: int = 1
    max_spread_um: int = 0

    def steps(self):
        steps = [Step("", "", False, self.external, 1_500_000) for _ in self.bands_um]
        for step, (min_um, max_um) in zip(steps, self.bands_um, strict=True):
            step.set_limits(max_um * 1000, min_um * 1000)
            step.diameter, step.method = MAJOR if self.external else MINOR, self.method
            step.places, step.max_spread_nm = self.places, self.max_spread_um * 1000
            step.master_nm, step.on_master_nm = MASTER_NM, ON_MASTER_NM
        return steps

    def raw_nm(self, size_um):
        return size_um * 1000 + (ON_MASTER_NM - MASTER_NM if self.method >= COMPARATOR else 0)

    def side(self, index, size_um, earlier_um=()):
        min_um, max_um = self.bands_um[index]
        sizes_um = [size_um, *earlier_um]
        inside = "spread" if 0 < self.max_spread_um < max(sizes_um) - min(sizes_um) else "go"
        return "over" if size_um > max_um else "under" if size_um < min_um else inside


# From the second size the first is a back-off, and from the third it is a letting go.
_SCREW, _SCREW_SIZES = (9732, 9968), (10_300, 10_000, 9850, 9700)
_NUT, _NUT_SIZES = (8376, 8676), (8050, 8350, 8500, 8700)
# A later step passes a size that the first one fails, and fails the one that it passes.
_LATER_SCREW, _LATER_NUT = (9600, 9750), (8650, 8800)

ONE_STEP = (
    Job("outside", (_SCREW,), _SCREW_SIZES),
    Job("inside", (_NUT,), _NUT_SIZES, external=False),
    Job("comparator", (_SCREW,), _SCREW_SIZES, method=COMPARATOR),
)
TWO_STEPS = (
    Job("outside, two steps", (_SCREW, _LATER_SCREW), _SCREW_SIZES),
    Job("inside, two steps", (_NUT, _LATER_NUT), _NUT_SIZES, external=False),
    Job("comparator, two steps", (_SCREW, _LATER_SCREW), _SCREW_SIZES, method=COMPARATOR),
)
# The last size is in limits here, and too far from the one before it.
PLACES = (Job("two places", ((9690, 9968),), _SCREW_SIZES, places=2, max_spread_um=100),)
STEPS_AND_PLACES = (Job("two steps of two places", (_SCREW, _LATER_SCREW), _SCREW_SIZES, places=2),)
ROCKED = (Job("rocked", (_NUT,), _NUT_SIZES, external=False, method=ROCK),)
STOOD_OFF = (Job("stand-off", (_SCREW,), _SCREW_SIZES, method=STAND_OFF),)
THREE_STEPS = (Job("outside, three steps", (_SCREW, _LATER_SCREW, _SCREW), _SCREW_SIZES),)
