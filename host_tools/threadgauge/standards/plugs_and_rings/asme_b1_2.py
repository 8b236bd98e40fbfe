"""Gauges for Unified and UNJ threads: ASME B1.2, class X for working gauges and W for setting plugs."""

from decimal import Decimal
from fractions import Fraction

from threadgauge.errors import Refusal
from threadgauge.standards.model import Band, Limits, Working, decimal, plain, rounded, weakest

STANDARD = "ASME B1.2"
# The largest size of each column, and then the pitch diameter tolerances in 0.0001 in for each group of
# threads per inch. A dash is a cell that the sources do not have, and a question mark one that is in doubt.
_TABLES = {
    "X": (
        "1.5 4 8 12",
        {
            "4 4.5 5": "- 5 6 8",
            "6 7 8": "4 5 6 8",
            "9 10 11 11.5 12 13 14": "3 4 6 8",
            "16": "3 4 6 6?",
            "18 20 24 27 28 32": "3 4 5 6",
            "36 40 44 48 56": "2 3 - -",
            "64 72 80": "2 - - -",
        },
    ),
    "W": (
        "0.5 1.5 4 8 12",
        {
            "8 9 10": "- 2 2.5 3 4",
            "11 12 13 14": "1.5 2 2.5 3 4",
            "16": "1 2 2.5 3 4",
            "18 20 24 27 28 32": "1 1.5 2 2.5 3",
            "36 40 44 48": "1 1.5 2 - -",
        },
    ),
}


def _cell(grade: str, thread: Limits) -> str:
    sizes, rows = _TABLES[grade]
    tpi = 1 / thread.thread_pitch
    for pitches, cells in rows.items():
        if tpi in map(Fraction, pitches.split()):
            columns = zip(map(Decimal, sizes.split()), cells.split(), strict=True)
            if (cell := next((cell for top, cell in columns if thread.nominal <= top), "-")) != "-":
                return cell
    raise Refusal(
        f"no class {grade} tolerance is known for {plain(rounded(decimal(tpi), 4))} threads per inch at this"
        " size: put the limits from the gauge's certificate in a series file"
    )


def pitch_diameter(name: str, grade: str, thread: Limits, work: Working) -> Band:
    """A gauge starts at one limit of its thread, and its tolerance lies inside the thread's."""
    cell = _cell(grade, thread)
    width = work(f"{STANDARD} table", f"class {grade} tolerance", Decimal(cell.rstrip("?")).scaleb(-4))
    origin = weakest(thread.pitch.origin, "provisional" if cell.endswith("?") else "computed")
    low, high = thread.pitch.ends()
    if name.startswith("GO") == thread.external:
        work(STANDARD, "pitch max = the thread's pitch max", high)
        return Band(work(STANDARD, "pitch min = pitch max - tolerance", high - width), high, origin)
    work(STANDARD, "pitch min = the thread's pitch min", low)
    return Band(low, work(STANDARD, "pitch max = pitch min + tolerance", low + width), origin)
