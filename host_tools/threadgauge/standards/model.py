"""What the core takes in and gives out, and the rounding that every standard shares."""

from dataclasses import dataclass, field
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal
from fractions import Fraction
from typing import Literal, NamedTuple

from threadgauge.lengths import Unit, convert
from threadgauge.standards.form import SIXTY_DEGREES, Form

Origin = Literal["tabulated", "computed", "provisional", "own"]
Diameter = Literal["major", "pitch", "minor"]

DIAMETERS: tuple[Diameter, ...] = ("major", "pitch", "minor")
PLACES: dict[Unit, int] = {"mm": 3, "in": 4}  # of a limit
_STRONGEST_FIRST: tuple[Origin, ...] = ("tabulated", "computed", "own", "provisional")


def rounded(value: Decimal, places: int, rounding: str = ROUND_HALF_UP) -> Decimal:
    return value.quantize(Decimal(1).scaleb(-places), rounding)


def decimal(value: Fraction) -> Decimal:
    return Decimal(value.numerator) / value.denominator


def plain(value: Decimal) -> str:
    """A number with no exponent and no trailing zeros."""
    return f"{value.normalize():f}"


def weakest(*origins: Origin) -> Origin:
    return max(origins, key=_STRONGEST_FIRST.index)


@dataclass(frozen=True)
class Band:
    """The limits of one diameter. None is a limit that the standard does not set."""

    min: Decimal | None
    max: Decimal | None
    origin: Origin

    def ends(self) -> tuple[Decimal, Decimal]:
        """Both limits of a band that always has both, as a pitch diameter or a crest does."""
        if self.min is None or self.max is None:
            raise ValueError("this band is open at one end")
        return self.min, self.max

    def inward(self, places: int) -> "Band":
        """Rounded so that whatever passes the result passes this band too."""
        return Band(
            None if self.min is None else rounded(self.min, places, ROUND_CEILING),
            None if self.max is None else rounded(self.max, places, ROUND_FLOOR),
            self.origin,
        )

    def converted(self, unit: Unit, to: Unit, *, finer: bool = False) -> "Band":
        """In the other unit, rounded inward (ISO 3161:1996 clause 9), and one place `finer` if need be."""
        low, high = (None if end is None else convert(end, unit, to) for end in (self.min, self.max))
        return Band(low, high, self.origin).inward(PLACES[to] + finer)


class Figure(NamedTuple):
    """Something that a standard gives beside the limits, such as a root radius."""

    key: str
    label: str
    value: Decimal | str
    unit: str = ""


class WorkingLine(NamedTuple):
    """One step of the arithmetic."""

    source: str
    formula: str
    value: Decimal


class Working(list[WorkingLine]):
    """The arithmetic, written down as it is done, so that the explanation cannot drift from it."""

    def __call__(self, source: str, formula: str, value: Decimal) -> Decimal:
        self.append(WorkingLine(source, formula, value))
        return value


class Taper(NamedTuple):
    """Of a thread that is checked by how far a ring or a plug stands off from its basic place."""

    ratio: int  # The diameter grows by 1 in this length.
    basic: Decimal  # the pitch diameter at the gauge plane
    tolerance: Decimal  # of the stand-off, either way


@dataclass(frozen=True)
class Limits:
    """One side of one thread. Lengths are in `unit`."""

    name_parts: tuple[str, str, str]
    unit: Unit
    external: bool
    major: Band
    pitch: Band
    minor: Band
    nominal: Decimal
    thread_pitch: Fraction
    starts: int
    standard: str
    preferred: bool
    figures: tuple[Figure, ...] = ()
    coating: tuple[Decimal, Decimal] | None = None  # thinnest and thickest; the bands are then before it
    notes: tuple[str, ...] = field(default=(), compare=False)
    working: tuple[WorkingLine, ...] = field(default=(), compare=False, repr=False)
    family: str = field(default="", compare=False)  # its name in the registry, if it has one
    uncoated: bool = False  # the drawing's own limits are those before a coating
    form: Form = SIXTY_DEGREES
    role: str = field(default="", compare=False)  # what it is, if not a workpiece: a tap, or a kind of gauge
    # Of a gauge: which it is, and the side and class that it is for.
    gauged: "tuple[Gauge, Limits, str] | None" = field(default=None, compare=False, repr=False)
    taper: Taper | None = None  # With one, the pitch diameter is that at the gauge plane.
    caution: str = ""  # what every verdict must say of itself

    @property
    def designation(self) -> str:
        return "".join(self.name_parts)

    @property
    def size_name(self) -> str:
        """The M10 of M10x1.5-6g."""
        size, _, _ = self.name_parts
        return size

    @property
    def pitch_name(self) -> str:
        """The x1.5 of M10x1.5-6g."""
        _, pitch, _ = self.name_parts
        return pitch

    @property
    def class_name(self) -> str:
        """The -6g of M10x1.5-6g, with whatever else follows the pitch."""
        _, _, tail = self.name_parts
        return tail

    @property
    def lead_corrected(self) -> bool:
        """Handbooks ignore the lead of one start on steep flanks. Otherwise it is too large to ignore."""
        return self.starts > 1 or self.form.always_lead

    @property
    def is_gauge(self) -> bool:
        return self.role.endswith(("plug", "ring"))

    @property
    def origin(self) -> Origin:
        return weakest(self.major.origin, self.pitch.origin, self.minor.origin)

    @property
    def bands(self) -> dict[Diameter, Band]:
        return {"major": self.major, "pitch": self.pitch, "minor": self.minor}


@dataclass
class Words:
    """What a callout says beside the thread itself."""

    hole: list[str] = field(default_factory=list)  # each phrase that only a hole has, such as THRU
    drills: list[Decimal] = field(default_factory=list)  # in the drawing's unit, whichever that is
    side: str = ""  # a word such as BOLT or INT
    external: bool | None = None  # what that word says


class Gauge(NamedTuple):
    """A gauge for a thread, where the designation names one."""

    name: str  # GO or NO-GO, and then its kind, such as PLUG, RING or SETTING PLUG
    new: bool  # without the allowance for wear
    grade: str  # an American class such as X, if one is given
    words: str  # as they were written

    @property
    def external(self) -> bool:
        return self.name.endswith("PLUG")

    @property
    def for_bolts(self) -> bool:
        """Rings are, and so are the plugs that set and check them."""
        return self.name not in ("GO PLUG", "NO-GO PLUG")


@dataclass
class Thread:
    """A designation as read: what was asked for, before any limit is worked out."""

    system: Literal["metric", "unified", "unj", "taps"]  # whose unit it has, and whose sizes if any
    nominal: Decimal
    pitch: Fraction
    series: str = ""  # of an inch thread: "C", "F", "EF", "S", or "" for constant pitch
    classes: tuple[str, ...] = ()  # none, one, or the two of a fit
    external: bool | None = None  # a side that is named without a class
    rounded_root: bool = False  # UNR
    starts: int = 1
    left_hand: bool | None = None
    group: str = ""  # metric length of engagement: S, N or L
    engagement: Decimal | None = None
    modified: bool = False  # MOD: the crest has the limits in `stated`
    stated: dict[str, tuple[Decimal, Decimal]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    family: str = ""  # its name in the registry, where that is not the system's
    words: Words = field(default_factory=Words)
    uncoated: bool = False  # the callout gives the thread as it is before a coating
    gauge: Gauge | None = None

    @property
    def unit(self) -> Unit:
        return "mm" if self.system in ("metric", "taps") else "in"
