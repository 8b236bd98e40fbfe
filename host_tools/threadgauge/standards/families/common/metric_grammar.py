"""The metric part of the grammar: ISO 965-1 clause 5, ISO 2857 clause 5, and common habits."""

import re
from decimal import Decimal
from fractions import Fraction

from threadgauge.errors import Refusal
from threadgauge.standards.families.common import iso261, iso965
from threadgauge.standards.families.common.iso965_tables import BY_PITCH, DIAMETER_STEPS
from threadgauge.standards.family import Grammar
from threadgauge.standards.model import Thread, decimal, plain
from threadgauge.standards.scanner import NUMBER, Scanner, number
from threadgauge.standards.suggestion import Mendable

START = r"(?:[1-4](?=M))?M(?P<fine>F?) ?(?=\d)"  # a GOST bolt has its variant before the M
EXAMPLE = "M10x1.5-6g"

_CLASS = r"\d[a-hj-wyz](?:\d[a-hj-wyz])?"
_STRENGTH = r"(?:[4-6][.,][68]|[89][.,]8|1[02][.,]9|A[24](?:-[578]0)?)(?![.,]\d)"
_CREST_GRADE = {"3": "4", "5": "6", "7": "6", "9": "8"}  # as ISO 965-1 clause 12 pairs them
_TAP_BY_MARKING = {"4H": "ISO1", "5H": "ISO1", "6H": "ISO2", "6G": "ISO3"}
# Sizes from before ISO 261, which instruments and Japanese drawings still use, with their pitches.
_OLD_SIZES = {
    Decimal("1.7"): Decimal("0.35"),
    Decimal("2.3"): Decimal("0.4"),
    Decimal("2.6"): Decimal("0.45"),
}


def _could_be_pitch(size: Decimal, figure: Decimal) -> bool:
    return figure <= min(size / 4, max(BY_PITCH))


def _after_the_x(size: Decimal, written: str, rest: str) -> Decimal | None:
    """The pitch in M10x1.5, or None for the length in M6x20."""
    figure, name, listed = number(written), f"M{plain(size)}", iso261.PITCHES.get(size, [])
    whole, comma, length = written.partition(",")
    if comma and figure not in listed and Decimal(whole) in listed:
        cause = f"{written} is either a pitch or a pitch of {whole} and a length of {length}"
        options = (f"{name}x{whole}", f"{name}x{whole}.{length}")
        raise Mendable(cause, "write {}", options, "write the pitch with a point", rest)
    if _could_be_pitch(size, figure):
        return figure
    # M20x15 and M10x125 are more likely a fine pitch that lost its point than a length.
    lost_point = {"15": Decimal("1.5"), "125": Decimal("1.25")}.get(written) in listed[1:]
    if figure < max(Decimal(2), size * Decimal("0.6")) or lost_point or written.startswith("0"):
        raise Refusal(
            f"{written} is not a credible pitch for {name}, nor clearly a length:"
            f" write {name}xPITCH, or {name}xPITCHxLENGTH"
        )
    return None


def _pitch(scan: Scanner, size: Decimal, notes: list[str]) -> tuple[Decimal | None, Decimal | None]:
    """The pitch and the lead, where they are written."""
    if match := scan.take(rf"x ?Ph ?(?P<lead>{NUMBER}) ?-?P ?(?P<pitch>{NUMBER})") or scan.take(
        rf"x ?(?P<lead>{NUMBER}) ?\( ?P ?(?P<pitch>{NUMBER}) ?\)"
    ):
        return number(match["pitch"]), number(match["lead"])
    if match := scan.take(rf"(?:[-x] ?)?P ?=? ?({NUMBER})(?: ?mm)?"):
        return number(match[1]), None
    if match := scan.take(rf"x ?(?>(?P<figure>{NUMBER}))(?: ?mm|P\b)?(?![a-h]| ?(?:DEEP|DP|LONG|LG)\b)"):
        pitch = _after_the_x(size, match["figure"], scan.rest)
        if pitch is None:
            notes.append(f"{match['figure']} is read as a length, so the pitch is coarse.")
        return pitch, None
    # After a dash or a space a number may be a strength class or a count, so it must be a usual pitch.
    match = scan.peek(
        rf"(?:- ?)?(?>(?P<pitch>{NUMBER}))(?: ?mm)?(?![a-h]|[- ]?(?:DEEP|DP|LONG|LG|PL|HOLES|START))"
    )
    coarsest = max(pitches[0] for listed, pitches in iso261.PITCHES.items() if listed <= size)
    if match and (pitch := number(match["pitch"])) in BY_PITCH and pitch <= coarsest:
        scan.take(re.escape(match[0]))
        return pitch, None
    return None, None


def _missing_pitch(size: Decimal, fine: bool, rest: str) -> Refusal:
    name = f"M{plain(size)}"
    if size in _OLD_SIZES and not fine:
        cause, pitch = f"{name} is an old size that ISO 261 gives no pitch", _OLD_SIZES[size]
    else:
        cause = "MF does not say which fine pitch" if fine else f"{name} has no coarse pitch"
        neighbour = max(listed for listed in iso261.PITCHES if listed <= size)
        pitch = next(p for p in iso261.PITCHES[neighbour] if p != iso261.COARSE.get(neighbour))
    return Mendable(cause, "give the pitch, as in {}", [f"{name}x{pitch}"], "give the pitch", rest)


def head(scan: Scanner) -> Thread:
    match = scan.take(rf"{START}(?P<size>{NUMBER})")
    size = number(match["size"]) if match else Decimal(0)
    if not match or not 1 <= size <= DIAMETER_STEPS[-1] or size != round(size, 3):
        raise Refusal(f"ISO 965-1 covers M1 to M{DIAMETER_STEPS[-1]}: check the size, as in {EXAMPLE}")
    name = f"M{plain(size)}"
    if marking := scan.peek(r"(?<= )((?-i:[4-8][GH]))$"):
        marked = marking[1]
        raise Mendable(
            "this is how a tap is marked, and a tap has other limits than its nut",
            "write {}",
            (f"{name}-{marked}", f"{name}-{_TAP_BY_MARKING.get(marked, 'ISO3')}"),
            "give the pitch, and a dash before the class",
        )
    notes: list[str] = []
    pitch, lead = _pitch(scan, size, notes)
    if pitch is None:
        if match["fine"] or size not in iso261.COARSE:
            raise _missing_pitch(size, bool(match["fine"]), scan.rest)
        pitch = iso261.COARSE[size]
    if pitch < min(BY_PITCH) or not _could_be_pitch(size, pitch):
        raise Refusal(
            f"a pitch of {plain(pitch)} is not covered: give one from {min(BY_PITCH)} to {max(BY_PITCH)} mm,"
            " and at most a quarter of the diameter"
        )
    starts, remainder = divmod(pitch if lead is None else lead, pitch)
    if remainder or not starts:
        raise Refusal("the lead is not a whole number of pitches: write it as in M16xPh3P1.5")
    thread = Thread("metric", size, Fraction(pitch), starts=int(starts), notes=notes)
    if not iso261.listed(thread):
        notes.append(f"{name}x{plain(pitch)} is not in the ISO 261 plan.")
    if size in _OLD_SIZES:
        notes.append(f"{name} is often made to an older profile, whose bore is 0.06 to 0.08 mm smaller.")
    return thread


def _tolerance_class(written: str, thread: Thread) -> str:
    first, second = written[:2], written[2:] or written[:2]
    (_, position), (crest_grade, crest_position) = tuple(first), tuple(second)
    if position not in "efghGH":
        raise Refusal(
            f"class {written} is not covered: a bolt has e, f, g or h in lower case, and a nut has G or H"
        )
    if position != crest_position:
        raise Refusal(
            f"both halves of {written} must have the same letter: write as in 5g6g, or a fit as 6H/6g"
        )
    if written.islower() and crest_grade in _CREST_GRADE:
        name = f"M{plain(thread.nominal)}x{plain(decimal(thread.pitch))}"
        raise Mendable(
            f"ISO 965-1 has no grade {crest_grade} for a bolt's major diameter",
            "write as in {}",
            [f"{name}-{first}{_CREST_GRADE[crest_grade]}{position}"],
            "give a finer class",
        )
    return first if first == second else written


def _stated_engagement(scan: Scanner, thread: Thread) -> Decimal | None:
    """The 40 of M16-5g6g-40, as GOST 16093 writes it. After a space, -40 may be a deviation instead."""
    match = re.match(r"(?:-| - )(?P<length>[1-9]\d{0,2})(?![\w.,/])", scan.rest, re.ASCII)
    if not match or _could_be_pitch(thread.nominal, Decimal(match["length"])):
        return None
    scan.take(re.escape(match[0]))
    return Decimal(match["length"])


def item(scan: Scanner, thread: Thread) -> bool:
    """Reads one thing after the size and pitch, if one of a metric thread's comes next."""
    if not thread.classes and (
        match := scan.take_item(r"ISO ?-?([1-3])(?: ?[(/] ?(?-i:[4-8][GH])\)?)?(?: TAP)?")
    ):
        thread.system, thread.classes = "taps", (f"ISO{match[1]}",)
    elif not thread.classes and (
        match := scan.take_item(rf"(?P<first>{_CLASS})(?: ?/ ?(?P<second>{_CLASS}))?")
    ):
        first, second = match["first"], match["second"]
        # A fit may be written either way round. The bolt's class is in lower case, and is put first.
        names = (_tolerance_class(written, thread) for written in (first, second) if written)
        thread.classes = tuple(sorted(names, key=str.isupper))
        if second and first.isupper() == second.isupper():
            raise Refusal("a fit has a nut's class in capitals and a bolt's in lower case: write as in 6H/6g")
        if "G" in first and not second:
            thread.notes.append(f"A capital G is a nut's class. The bolt's is written {first.lower()}.")
    elif scan.take_item("TAP"):
        raise Refusal("a tap has other limits than its nut: write as in M8-ISO2, or TAPPED for the hole")
    elif not thread.group and (match := scan.take(r"- ?([SNL])(?![a-z\d.]| ?=| \d+$)")):
        thread.group = match[1].upper()
    elif match := scan.take_item(_STRENGTH):
        thread.notes.append(f"{match[0].strip(' -,;')} is read as a strength class.")
    elif thread.classes and not thread.group and (length := _stated_engagement(scan, thread)):
        thread.group = iso965.engagement_group(thread.nominal, decimal(thread.pitch), length)
        thread.notes.append(f"{length} is read as the length of engagement, in millimetres.")
    elif match := scan.take_item(rf"(?:x|L ?=?) ?(?P<length>{NUMBER})(?:\.[\dX]{{2,5}}){{0,3}}(?: ?mm)?"):
        # GOST appends strength, steel and coating to the length with points.
        if _could_be_pitch(thread.nominal, number(match["length"])):
            raise Refusal(
                f"{match['length']} is too short for a length: put the pitch after the size, as in {EXAMPLE}"
            )
        thread.notes.append(f"{match[0].strip(' -,;')!r} is read as a length.")
    else:
        return bool(scan.take_item(r"ISO ?965(?:-[1-3])?(?!-)"))
    return True


GRAMMAR = Grammar(EXAMPLE, head, item)
