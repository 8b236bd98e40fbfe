"""The words that drawings and CAD programs put around a thread: counts, drills, depths and part names.

None of them changes a limit, but many tell which side is meant. THRU, a depth or a drill makes the
thread a hole, so a bolt's class beside them is a mistake, and usually one of letter case.
"""

import re
from decimal import Decimal
from fractions import Fraction

from threadgauge.errors import Refusal
from threadgauge.lengths import convert
from threadgauge.lookalikes import tidy
from threadgauge.standards.model import Limits, Words, decimal
from threadgauge.standards.scanner import NUMBER, Scanner

# Symbols and the words of other languages, as the English words that the grammar reads. They are
# replaced before look-alike letters are folded, which would garble a Russian word.
_SYMBOLS = {
    "DIA": r"[Øø⌀∅Φφϕ]|%%c|<MOD-DIAM>",
    "DEPTH": r"[▽▼⤓]|深[さ度]?|<HOLE-DEPTH>",
    "THRU": r"通孔|[贯貫]通|通し?",
    "CSK": r"[⌵∨]|<HOLE-SINK>",
    "CBORE": r"[⌴⊔]|<HOLE-SPOT>",
}
_WORDS = {
    "DEPTH": r"Tiefe|prof(?:ondeur|\.)?|глуб(?:ина|\.)",
    "DEEP": r"tief",
    "THRU": r"durch(?:gehend)?|d[ée]bouchant|traversant|сквозн(?:ое|\.)|насквозь",
    "BOLT": r"Schraube|vis|болт|винт|шпилька",
    "NUT": r"Mutter|[ée]crou|гайка",
    "GOST": r"ГОСТ",
    "LH": r"links(?:gewinde)?|(?:[àa] )?gauche|левая",
    "2 STARTS": r"(?:два|2) захода|zweig[äa]ngig|deux filets",
    "3 STARTS": r"(?:три|3) захода|dreig[äa]ngig|trois filets",
    "4 STARTS": r"(?:четыре|4) захода|vierg[äa]ngig|quatre filets",
}
_TRANSLATIONS = [
    *((re.compile(pattern, re.IGNORECASE), f" {word} ") for word, pattern in _SYMBOLS.items()),
    *((re.compile(rf"\b(?:{pattern})(?![^\W\d])", re.IGNORECASE), word) for word, pattern in _WORDS.items()),
]

_LENGTH = rf'(?:\d{{1,2}}/\d{{1,2}}|{NUMBER})(?: ?(?:mm|in|"))?'
_DEPTH = rf"THRU(?: ALL)?|THROUGH(?: ALL)?|(?:X ?)?{_LENGTH} ?(?:DEEP|DP)|(?:DEPTH|DEEP|DP) ?{_LENGTH}"
# With a dash and a figure after it, a diameter is the size of an inch thread and not a drill.
_DIAMETER = rf'DIA(?:\. | )?(?>(?P<diameter>\d{{1,2}}/[1-9]\d?|{NUMBER}))(?!"? ?- ?\d)(?: ?(?:mm|in|"))?'
_DRILL = r"(?:TAP DRILL|DRILL|PILOT(?: HOLE| DRILL)?)"
_RECESS = rf"(?:CSK|C'?SINK|C'?BORE) ?DIA ?{NUMBER}(?: ?X ?\d{{2,3}} ?(?:°|DEG))?(?:,? ?(?:NEAR|FAR) SIDE)?"
_PART = r"(?P<external>EXT(?:ERNAL|\.)?|BOLT|SCREW|STUD|MALE)|INT(?:ERNAL|\.)?|NUT|FEMALE"
_PRODUCT_STANDARD = r"(?:DIN |EN )*(?:ISO|DIN|GOST) ?\d{3,5}"
# "6X 1/4-20" is six holes, but "1 X 8 UNC" is one inch by eight threads. "6-M5" is six holes too, but
# "2-1/4-20" is a size.
_COUNT = (
    r"\d{1,3} ?X(?: ?(?=[M#]|DIA|(?:G|TR|R[CP]?) ?\d)"
    r'| (?=DRILL|TAP|N[OR]\.|\d+/\d|[\d./ -]+"? ?- ?\d+(?![\dA-H/])))'
    r"|\d{1,3} ?- ?(?=(?:MJ?|G|TR|R[CP]?) ?\d|#|DIA)|\(\d{1,3} ?X\)"
)
_HARMLESS = (
    r"TYP\.?|THD|THREAD",
    r"\(?\d{1,3} ?(?:PLACES|PLCS|PL)\)?|\(\d{1,3} ?X\)",
    rf"(?:X ?)?{_LENGTH} ?(?:LONG|LG)",
    r"GOST ?\d{3,5}(?:-\d{2,4})?",
)
# A drill leaves most of the thread's depth to be cut or formed, and is not far below the finished bore.
_DRILL_MARGIN_PITCHES = Decimal("0.3")


def in_plain_words(text: str) -> str:
    for pattern, word in _TRANSLATIONS:
        text = pattern.sub(word, text)
    # CAD programs run the hand into the class, as in 2ALH.
    return re.sub(r"(?i)(?<=\d[A-H])(?=[LR]H\b)", "-", tidy(text))


def _side(scan: Scanner, words: Words) -> bool:
    match = scan.take_item(_PART)
    if match:
        external = bool(match["external"])
        if words.external not in (None, external):
            raise Refusal("the callout names both an external and an internal thread: keep one of them")
        words.external, words.side = external, match[0].strip(" -,;")
    return bool(match)


def _hole(scan: Scanner, words: Words) -> bool:
    """Reads one thing that only a hole has."""
    if match := scan.take_item(rf"(?:/ ?)?(?:{_DRILL} )?{_DIAMETER}(?: {_DRILL})?"):
        words.drills.append(decimal(Fraction(match["diameter"].replace(",", "."))))
    else:
        match = scan.take_item(
            rf"(?:/ ?)?(?:(?:TAP )?(?:{_DEPTH})|{_RECESS}|{_DRILL}(?: ?(?:\+|&|AND) ?TAP)?)"
            r"|\(?\d{1,3} ?HOLES\)?|TAPPED(?: HOLE)?"
        )
    if match:
        words.hole.append(match[0].strip(" -,;/"))
    return bool(match)


def lead_in(scan: Scanner) -> Words:
    """Reads what stands before the thread itself."""
    words = Words()
    scan.take(_COUNT)
    _side(scan, words)
    # Before the thread a depth can only be a drill's, and its figure must not be the thread's size.
    if scan.peek(rf"DIA|{_DRILL}"):
        while _hole(scan, words):
            pass
        scan.take(r"[,;/]")
        scan.take(_COUNT)
        scan.take(r"TAP ")
    scan.take(rf"{_PRODUCT_STANDARD} ?-? ?(?=M|TR)")  # the standard of a screw, not of its thread
    return words


def item(scan: Scanner, words: Words, notes: list[str]) -> bool:
    """Reads one such thing after the thread, if one comes next."""
    if _hole(scan, words) or _side(scan, words):
        return True
    if match := scan.take_item("|".join(_HARMLESS)):
        notes.append(f"{match[0].strip(' -,;')!r} does not affect the limits.")
    return bool(match)


def check_drills(words: Words, hole: Limits) -> None:
    """A drill that cannot belong to the thread shows that one of the two was mistyped."""
    if not words.drills or hole.minor.min is None or hole.major.min is None:
        return
    margin = _DRILL_MARGIN_PITCHES * decimal(hole.thread_pitch)
    smallest, largest = hole.minor.min - margin, hole.major.min - margin
    for drill in words.drills:
        # A drawing gives its drills in its own unit, which need not be the thread's.
        readings = (convert(drill, "mm", hole.unit), convert(drill, "in", hole.unit))
        if not any(smallest <= reading <= largest for reading in readings):
            raise Refusal(
                f"a drill of {drill} does not belong to {hole.designation}, whose bore is"
                f" {hole.minor.min} to {hole.minor.max} {hole.unit}: correct the drill or the thread"
            )
