"""A recording as it was saved: any channels, in any unit of time."""

import re
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

Time = int | Decimal

_US_PER_S = Decimal(10**6)
_PREFIXES = {"f": -15, "p": -12, "n": -9, "u": -6, "µ": -6, "μ": -6, "m": -3, "": 0}
_PREFIXES_IN_WORDS = {"pico": "p", "nano": "n", "micro": "u", "milli": "m"}
_DURATION = re.compile(
    r"(?P<count>\d{1,9}(?:\.\d+)?)? ?(?P<prefix>[fpnuµμm]?|pico|nano|micro|milli)(?:s|secs?|seconds?)"
)
_RATE = re.compile(r"(?P<count>\d{1,12}(?:\.\d+)?) ?(?P<prefix>[kmg]?)(?:hz|sa?/s|sps)")
_RATE_PREFIXES = {"": 0, "k": 3, "m": 6, "g": 9}


@dataclass
class Trace:
    names: list[str]
    # Each change has a time, and the levels from then on. Bit 0 is the level of the first name.
    changes: list[tuple[Time, int]]
    unit_us: Decimal | None  # None if the file does not say what its times count
    unit_is_sure: bool = True  # A heading may have been typed, and may be wrong.

    def edges(self, channel: int) -> list[Time]:
        return [
            time for (_, before), (time, after) in pairwise(self.changes) if (before ^ after) >> channel & 1
        ]


def microseconds(text: str) -> Decimal | None:
    """The length of "us", "10 ns" or "seconds", or of one sample at "24 MHz"."""
    text = text.strip().lower()
    if match := _DURATION.fullmatch(text):
        power = _PREFIXES[_PREFIXES_IN_WORDS.get(match["prefix"], match["prefix"])]
        return Decimal(match["count"] or 1).scaleb(power) * _US_PER_S or None
    if (match := _RATE.fullmatch(text)) and Decimal(match["count"]):
        return _US_PER_S / Decimal(match["count"]).scaleb(_RATE_PREFIXES[match["prefix"]])
    return None


def sample_microseconds(rate: str) -> Decimal | None:
    """The length of one sample at a rate as sigrok states it, where a bare number is in hertz."""
    return microseconds(rate) or microseconds(f"{rate} Hz")
