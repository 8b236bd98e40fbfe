"""Designations with seeded slips of the keyboard."""

import random

from threadgauge.errors import Refusal
from threadgauge.standards import limits, sides, wires

_PIECES = [
    *"0123456789" * 3,
    *"xX-/.,# ()\"'+\n\0é½٣\ud800Ø↧",
    *("M", "UN", "UNJ", "S", "6g", "2A", "LH", "MOD", "LE", "Ph", "P", "0.0", "9999", " THRU", " 6H"),
]


def mistyped(seeds, count, seed):
    rng = random.Random(seed)
    for _ in range(count):
        text = rng.choice(seeds)
        for _ in range(rng.randint(1, 3)):
            at = rng.randint(0, len(text))
            graft = (
                rng.choice(seeds)[rng.randrange(12) :] if rng.random() < 0.15 else rng.choice(["", *_PIECES])
            )
            text = text[:at] + graft + text[at + rng.choice((0, 0, 1, 1, 3)) :]
        yield text


def read_or_refused(text):
    """The sides that it gives, each with a name that reads back to it, or none if it is refused in a line."""
    try:
        found = sides(text)
    except Refusal as refusal:
        assert str(refusal).isprintable() and str(refusal).count(": ") >= 2, ascii(text)
        return []
    for side in found:
        again = limits(side.designation)
        assert again.designation == side.designation, ascii(text)
        is_from_a_drawing = any(line.source == "drawing" for line in side.working)
        assert again.bands == side.bands or is_from_a_drawing, ascii(text)
        if (usable := wires.usable_wires(side)) and side.major.min is not None:
            assert wires.over_wires(side, usable[0]).min > side.major.min, ascii(text)
    return found
