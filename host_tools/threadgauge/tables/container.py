"""The envelope that all tables share, and the encoding of the values in its blocks."""

import itertools
import re
import struct
from binascii import crc32
from collections.abc import Callable, Container, Sequence
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor

from anyascii import anyascii

from gaugefw.threads import tables
from threadgauge.lengths import Unit
from threadgauge.standards import taper
from threadgauge.standards.model import Band, Limits

NM_PER_UNIT = {"mm": 1_000_000, "in": 25_400_000}


def nanometres(length: Decimal | Fraction, unit: Unit, rounding: Callable[[Fraction], int] = round) -> int:
    exact = length * NM_PER_UNIT[unit]
    return int(exact) if exact == int(exact) else rounding(Fraction(length) * NM_PER_UNIT[unit])


def number(*values: int) -> bytes:
    """Seven bits to a byte, lowest first; the top bit says that more follow."""
    out = bytearray()
    for value in values:
        if value < 0:
            raise ValueError(f"{value} needs a sign")
        while value > 0x7F:
            out.append(value & 0x7F | 0x80)
            value >>= 7
        out.append(value)
    return bytes(out)


def signed(*values: int) -> bytes:
    return number(*(abs(value) << 1 | (value < 0) for value in values))


def sized(data: bytes) -> bytes:
    return number(len(data)) + data


def text(*texts: str) -> bytes:
    return b"".join(sized(words.encode()) for words in texts)


def displayable(words: str) -> str:
    """The nearest that the gauge's ASCII font can show."""
    words = re.sub(r"[Øø⌀∅] ?(?=\d)", "dia ", words)  # as a letter O it would pass for a digit
    return " ".join("".join(c if " " <= c <= "~" else " " for c in anyascii(words)).split())


def unique(name: str, taken: Container[str]) -> str:
    """For names that differ only in what the font cannot show."""
    numbered = (f"{name} ({twins})" for twins in itertools.count(2))
    return next(each for each in itertools.chain([name], numbered) if each not in taken)


def thread_flags(thread: Limits) -> int:
    return (
        tables.EXTERNAL * thread.external
        | tables.INCH * (thread.unit == "in")
        | tables.FLUTED * (thread.role == "tap")
        | tables.TAPERED * bool(thread.taper)
    )


def stand_off_nm(thread: Limits, band: Band) -> tuple[int, int, int]:
    """A taper's basic size, and its max and min. They round outward: a nanometre is 16 of stand-off."""
    low, high = taper.unrounded(thread, band).ends()
    return (
        nanometres(taper.of(thread).basic, thread.unit),
        nanometres(high, thread.unit, ceil),
        nanometres(low, thread.unit, floor),
    )


def assemble(
    kind: int,
    entries: Sequence[tuple[str, bytes]],
    about: tuple[str, str, int],
    shared: Sequence[bytes] = (),
    *,
    inch: bool = False,
    usual: int = 0,
    step_nm: int | None = None,
    presentation: bytes = b"",
) -> bytes:
    """A whole file: named entries, the title block, then the shared blocks.

    A limit's step is `step_nm`, or else the last place of a millimetre or `inch` limit.
    """
    unit = int(inch) if step_nm is None else tables.STEPS_NM.index(step_nm)
    title, standard, count = about
    blocks = [
        *(text(name) + body for name, body in entries),
        text(title, standard) + number(count) + presentation,
        *shared,
    ]
    order = tables.job_order if kind == tables.JOBS else str
    by_name = sorted(range(len(entries)), key=lambda entry: order(entries[entry][0]))
    by_name += [0] * (len(blocks) - len(entries))
    first = tables.HEADER_SIZE + tables.INDEX_ENTRY_SIZE * len(blocks) + 4
    *starts, end = itertools.accumulate((len(block) for block in blocks), initial=first)
    data = b"".join(
        (
            struct.pack(
                tables.HEADER, tables.MAGIC, tables.VERSION, kind, unit, len(entries), usual, end + 4
            ),
            *(struct.pack(tables.INDEX_ENTRY, *pair) for pair in zip(starts, by_name, strict=True)),
            struct.pack("<I", end),
            *blocks,
        )
    )
    return data + struct.pack("<I", crc32(data))
