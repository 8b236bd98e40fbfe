"""Where things go in the drawing of a thread's profile. It is to scale, with the axis below it."""

import math
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from threadgauge.standards import Band, Limits
from threadgauge.standards.model import Diameter

WIDTH, HEIGHT = 520, 214
RIGHT = 372  # The labels stand to the right of this.
_MARGIN = 26
_MIN_PITCHES = 2.2
_LABEL_GAP = 34

Point = tuple[float, float]


@dataclass(frozen=True)
class Mark:
    """One diameter: the stretch between its limits, and its label."""

    diameter: Diameter
    band: Band
    top: float
    bottom: float
    label_y: float


@dataclass(frozen=True)
class Profile:
    metal: str  # an SVG path: what is there even on the part with the least metal
    zone: str  # an SVG path: where the surface may lie
    marks: list[Mark]
    wire: tuple[float, float, float] | None  # x, y and radius


@dataclass(frozen=True)
class _Outline:
    """Radii, in the thread's unit."""

    major: float
    pitch: float
    minor: float

    def points(self, thread_pitch: float, slope: float, teeth: int) -> list[Point]:
        """From the middle of a ridge. `slope` is the tangent of half the flank angle."""
        # A flank crosses the pitch radius a quarter of a pitch from the middle of its ridge.
        reach = thread_pitch / 4 / slope
        top, bottom = min(self.major, self.pitch + reach), max(self.minor, self.pitch - reach)
        crest, root = (thread_pitch / 4 - (radius - self.pitch) * slope for radius in (top, bottom))
        tooth = [(-root, bottom), (-crest, top), (crest, top), (root, bottom)]
        return [(number * thread_pitch + x, y) for number in range(-1, teeth + 1) for x, y in tooth]


class _Radii(NamedTuple):
    least: float
    greatest: float


def _radii(band: Band, otherwise: float) -> _Radii:
    """An open end is drawn at the other end, and a diameter without limits at `otherwise`."""
    ends = [float(end) / 2 for end in (band.min, band.max) if end is not None] or [otherwise]
    return _Radii(ends[0], ends[-1])


def _path(points: list[Point]) -> str:
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points) + "Z"


def draw(limits: Limits, wire: Decimal | None = None) -> Profile:
    thread_pitch, half_angle = float(limits.thread_pitch), math.radians(limits.form.half_angle_degrees)
    slope = math.tan(half_angle)
    depth = min(0.3 * thread_pitch / 2 / slope, 0.3 * thread_pitch)  # of a ridge, where no limit gives it
    pitch = _radii(limits.pitch, float(limits.nominal) / 2 - depth)
    major, minor = _radii(limits.major, pitch.greatest + depth), _radii(limits.minor, pitch.least - depth)
    # A root with one limit moves with its flanks, or the zone would pinch to nothing there.
    flank_play = pitch.greatest - pitch.least
    if limits.external and limits.minor.min is None:
        minor = minor._replace(least=minor.greatest - flank_play)
    if not limits.external and limits.major.max is None:
        major = major._replace(greatest=major.least + flank_play)
    small, large = (_Outline(*radii) for radii in zip(major, pitch, minor, strict=True))

    wire_radius = float(wire or 0) / 2
    wire_centre = sum(pitch) / 2 - thread_pitch / 4 / slope + wire_radius / math.sin(half_angle)
    high, low = max(large.major, wire_centre + wire_radius), small.minor
    scale = min((HEIGHT - 2 * _MARGIN) / (high - low), RIGHT / (_MIN_PITCHES * thread_pitch))

    def y(radius: float) -> float:
        return round(HEIGHT / 2 - (radius - (high + low) / 2) * scale, 1)

    rise = 1 / (2 * limits.taper.ratio) if limits.taper else 0  # of the radius, toward the gauge plane
    teeth = math.ceil(RIGHT / scale / thread_pitch)
    inner, outer = (
        [
            (x * scale, y(radius - rise * (RIGHT / scale - x)))
            for x, radius in outline.points(thread_pitch, slope, teeth)
        ]
        for outline in (small, large)
    )
    least, edge = (inner, HEIGHT) if limits.external else (outer, 0)
    marks: list[Mark] = []
    for diameter, band in limits.bands.items():
        if band.min is not None or band.max is not None:
            bottom, top = map(y, _radii(band, 0))
            label_y = max([(top + bottom) / 2, *(mark.label_y + _LABEL_GAP for mark in marks)])
            marks.append(Mark(diameter, band, top, bottom, label_y))
    return Profile(
        metal=_path([*least, (least[-1][0], edge), (least[0][0], edge)]),
        zone=_path([*inner, *reversed(outer)]),
        marks=marks,
        wire=(1.5 * thread_pitch * scale, y(wire_centre), wire_radius * scale) if wire else None,
    )
