"""What a family of threads provides: its grammar, limits and plan, and how the gauge presents it.

A family is one module that ends in a `Family`, and one line in `registry.py`.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from threadgauge.standards.model import Diameter, Limits, Thread
from threadgauge.standards.scanner import Scanner

Method = Literal["direct", "wires", "comparator", "rock", "stand-off"]
# Each thread of a catalogue, with the classes to offer after its usual ones.
Plan = Iterator[tuple[Thread, tuple[str, ...]]]


class Offer(NamedTuple):
    """One line of the gauge's method menu. It is shown only for a thread that has the limits it needs."""

    label: str
    steps: tuple[tuple[Diameter, Method], ...]


# A taper thread has this one alone, and no other has it.
STAND_OFF = Offer("Stand-off", (("pitch", "stand-off"),))
EXTERNAL_OFFERS = (
    Offer("Pitch, 3 wires", (("pitch", "wires"),)),
    Offer("Major", (("major", "direct"),)),
    Offer("Major, then 3 wires", (("major", "direct"), ("pitch", "wires"))),
    Offer("Pitch, thread mic", (("pitch", "direct"),)),
    Offer("Pitch, comparator", (("pitch", "comparator"),)),
    Offer("Major, comparator", (("major", "comparator"),)),
    Offer("Minor, point mic", (("minor", "direct"),)),
)
# A thread micrometer's anvils have no correction for the lead, which these flanks always need.
POWER_SCREW_OFFERS = tuple(offer for offer in EXTERNAL_OFFERS if ("pitch", "direct") not in offer.steps)
INTERNAL_OFFERS = (
    Offer("Minor", (("minor", "direct"),)),
    Offer("Pitch, comparator", (("pitch", "comparator"),)),
    Offer("Minor, comparator", (("minor", "comparator"),)),
    Offer("Rocked, minor", (("minor", "rock"),)),
    Offer("Rocked, pitch", (("pitch", "rock"),)),
)


@dataclass(frozen=True)
class Grammar:
    """How a family's designations are read, once the words before the thread are out of the way."""

    example: str
    head: Callable[[Scanner], Thread]  # reads the size and pitch
    item: Callable[[Scanner, Thread], bool]  # reads one thing after them, if one of its own comes next
    mark: str = ""  # a pattern that only this family's designations contain, in either letter case
    finish: Callable[[Thread], None] | None = None  # draws conclusions once everything has been read


@dataclass(frozen=True)
class Family:
    name: str  # of its table, on the command line and on the gauge
    title: str  # in the gauge's menu
    grammar: Grammar
    limits: Callable[[Thread, str, str | None], Limits]  # of a thread, in a class, under an edition
    usual_classes: Callable[[Thread], tuple[str, ...]]  # external first
    plan: Callable[[], Plan]  # in ascending size, with a size's usual pitch first
    first_size: str  # where the size menu opens
    external_word: str = "screw"
    internal_word: str = "nut"
    external_offers: tuple[Offer, ...] = EXTERNAL_OFFERS
    internal_offers: tuple[Offer, ...] = INTERNAL_OFFERS
    # How far down "Which thread?" puts it among threads that fit equally well. None is not at all.
    rarity: int | None = None
    # Whether its standard takes a length of engagement as S, N or L, or as a length.
    engagement: Literal["group", "length"] | None = None
    multi_start: bool = False  # whether its standard has threads of several starts

    def class_label(self, limits: Limits) -> str:
        """The class as the menu shows it, beside the word for its side."""
        word = self.external_word if limits.external else self.internal_word
        return limits.class_name.removesuffix(word).strip("- ")
