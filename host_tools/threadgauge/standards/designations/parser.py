"""Reads a designation as people write it.

Every character is either understood or refused. Words that cannot change a limit (a count of holes,
a depth, a bolt's length) are ignored with a note; anything else that is left is an error.
"""

import re
from contextlib import suppress
from decimal import Decimal

from threadgauge.errors import Refusal
from threadgauge.standards.designations import callout, gauge_words, labels
from threadgauge.standards.families.common import inch_grammar, iso261, metric_grammar
from threadgauge.standards.family import Grammar
from threadgauge.standards.model import Thread
from threadgauge.standards.registry import FAMILIES
from threadgauge.standards.scanner import Scanner

_LONGEST = 300  # characters; a whole UNJS call-out block has half as many
_MAX_STARTS = 12

_OTHER_FAMILIES = {
    r"EG(?= ?-?(?:M|UN|\d))|EGM": "the DIN 8140 hole for a wire insert, with other limits than STI",
    r"ANPT|NPTR|NGT|PTF": "an American taper pipe thread other than NPT and NPTF",
    r"TAPER(?:ED)?(?! TAP)": "a taper thread of no standard that is named",
    r"NPS[FHIL]?": "an American parallel pipe thread other than NPSC and NPSM",
    r"^PF(?= ?\d)": "a parallel pipe thread with other limits than G",
    r"BSC|WHIT(?:WORTH)?|^W(?= ?\d)|BA": "a British thread form outside the BSW and BSF series",
    r"BUTT(?:RESS)?|^S(?= ?\d)": "a buttress or miniature thread",
    r"ACME\b.*\bM[12]|(?:MOD(?:IFIED|\.)? )?FORM [12]": "a modified form of Stub Acme, with another depth",
    r"[1-3] ?級|JIS ?(?:CLASS )?[1-3](?!\d)": "a class of the old JIS, with other limits than ISO's",
    r"UNM": "a miniature thread",
    r"^RD(?= ?\d)|NH|GHT": "a round or hose thread",
    r"(?<=\d)(?:A[XZ]|(?-i:[GH]X)(?! ?\d))": "a class for galvanizing or a tap maker's own",
}
_MONTH = (
    "jan|feb|m[aä]r|mrz|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz]|f[eé]v|avr|jui|ao[uû]|d[eé]c|ene|ago|dic"
)
_DATE = re.compile(
    rf"(?:\d\d?[-./ ]+)?(?:{_MONTH})[a-z]*[-./ ]*\d*|\d{{4}}-\d\d-\d\d(?:[ T][\d:]+)?"
    r"|\d\d?(?P<mark>[./])\d\d?(?P=mark)(?:\d\d){1,2}(?: [\d:]+)?|\d\d?-\d\d?-\d{4}|[1-4]\d{4}",
    re.IGNORECASE,
)
_HAND = r"(?P<left>L\.?H\.?|LEFT(?:[- ]?HAND(?:ED)?)?)|R\.?H\.?|RIGHT[- ]?HAND(?:ED)?"
_COATING = r"(?:COAT|PLAT)(?:ING|E)?|ANODI[SZ](?:E|ING)"
_A_THREAD = r'(?<![A-Z\d])(?:(?:MJ?|TR) ?\d|G ?\d+[/ ]\d|(?:#\d\d?|\d\d?/\d\d?"?|\d?\.\d+) ?- ?\d+ ?UN)'


def _refuse_a_date(text: str) -> None:
    if _DATE.fullmatch(text):
        raise Refusal(
            "this is a date, which is what Excel makes of a size such as 10-32:"
            " format the column as Text and type it again, as in #10-32 UNF-2A"
        )


def _refuse_other_things(text: str) -> None:
    for pattern, meaning in _OTHER_FAMILIES.items():
        if match := re.search(rf"(?<![A-Z])(?:{pattern})(?![A-Z])", text, re.IGNORECASE):
            raise Refusal(f"{match[0]} is {meaning}, which is not covered: put its limits in a series file")
    if re.search(r"(?<![A-Z])BSP(?![A-Z])", text, re.IGNORECASE):
        raise Refusal("BSP is either parallel or taper: write as in G1/2A for the one, or R1/2 for the other")
    if match := re.match(r"M.* (G?[HD]\d\d?)\b", text, re.IGNORECASE):
        raise Refusal(
            f"{match[1]} is an American limit, which is not covered on metric taps: write as in M8-ISO2"
        )
    if match := re.search(r"(?:\+/?-?|±) ?[.,]?\d.*", text):
        raise Refusal(
            f"{match[0]!r} changes the limits, and cannot be dropped: leave it off and give the coating"
        )


def _is_a_tap(thread: Thread) -> bool:
    return thread.system == "taps" or thread.family == "inch_taps"


def _common_item(scan: Scanner, thread: Thread) -> bool:
    if thread.left_hand is None and (match := scan.take_item(_HAND)):
        thread.left_hand = bool(match["left"])
    elif match := scan.take_item(r"\(?(?P<count>\d{1,2}|two|three|four|double|triple)[- ]?STARTS?\)?"):
        words = {"two": 2, "double": 2, "three": 3, "triple": 3, "four": 4}
        starts = words.get(match["count"].lower()) or int(match["count"])
        if thread.starts not in (1, starts):
            raise Refusal(f"the lead makes {thread.starts} starts, not {starts}: correct one of them")
        if thread.starts != starts and thread.family == "trapezoidal":
            raise Refusal("the figure after the x may be the lead: give both, as in Tr20x8(P4)")
        if (
            thread.starts != starts
            and thread.unit == "mm"
            and not thread.family
            and not iso261.listed(thread)
        ):
            raise Refusal("the figure after the x may be the lead: give both, as in M16xPh3P1.5")
        thread.starts = starts
    elif scan.take_item(rf"\(?(?:BEFORE (?:{_COATING})|PRE-?PLATE|UNCOATED)\)?"):
        thread.uncoated = True
    elif match := scan.take_item(rf"\(?(?:AFTER (?:{_COATING})|A[/.]?P\.?)\)?"):
        thread.notes.append("These are the limits after coating: give its thickness for those before.")
    elif _is_a_tap(thread) and (match := scan.take_item(r"(?:TAPER(?= TAP)|PLUG|BOTTOM(?:ING)?)(?: TAP)?")):
        thread.notes.append(f"{match[0].strip(' -,;')!r} is the tap's chamfer: measure behind it.")
    else:
        return callout.item(scan, thread.words, thread.notes)
    return True


def _grammar(scan: Scanner) -> Grammar:
    """That of the first family whose mark is there. Plain metric and inch threads have no mark."""
    for family in FAMILIES.values():
        if family.grammar.mark and re.search(family.grammar.mark, scan.rest.strip(), re.IGNORECASE):
            return family.grammar
    return metric_grammar.GRAMMAR if scan.peek(metric_grammar.START) else inch_grammar.GRAMMAR


def _head(scan: Scanner, grammar: Grammar) -> Thread:
    text = scan.rest.strip()
    try:
        return grammar.head(scan)
    except Refusal:
        # Whatever stands before a thread has been taken for its size, so that refusal blames the wrong thing.
        thread = re.search(_A_THREAD, text, re.IGNORECASE)
        before = text[: thread.start()].strip() if thread else ""
        if re.fullmatch(r"\d* ?-?", before):  # nothing, or the whole part of a mixed number
            raise
        raise Refusal(f"cannot read {before!r} before the thread: write the size first") from None


def _check_repeat(thread: Thread, size: str, again: str, rest: str) -> None:
    """Brackets may hold the size once more, with its pitch or without."""
    if (
        re.fullmatch(r"\d*\.\d+", again)
        and inch_grammar.listed_size(Decimal(again), [thread.nominal]) == thread.nominal
    ):
        return
    with suppress(Refusal):
        other = _parse(f"{again} {rest}")
        if (other.nominal, other.pitch) == (thread.nominal, thread.pitch):
            return
    raise Refusal(f"{size} and ({again}) are not the same size and pitch: check which is meant")


def parse(text: str) -> Thread:
    if len(text) > _LONGEST:
        raise Refusal(f"a designation has at most {_LONGEST} characters: give just the thread")
    text = labels.without_before_plate(callout.in_plain_words(text), has_coat=False)
    if not (twice := labels.size_twice(text)):
        return _parse(text)
    size, again, rest = twice
    thread = _parse(f"{size} {rest}".strip())
    _check_repeat(thread, size, again, rest)
    return thread


def _parse(text: str) -> Thread:
    rest, gauge = gauge_words.split(text)
    scan = Scanner(rest)
    _refuse_a_date(scan.rest)
    words = callout.lead_in(scan)
    scan.rest = labels.family_first(scan.rest.strip())
    _refuse_other_things(scan.rest.strip())
    gauge_words.refuse_part_of_one(scan.rest.strip())
    grammar = _grammar(scan)
    thread = _head(scan, grammar)
    thread.words, thread.gauge = words, gauge
    while scan.rest:
        if not (_common_item(scan, thread) or grammar.item(scan, thread)):
            raise Refusal(
                f"cannot read {scan.rest.strip()!r}, and it might change the limits:"
                f" check it on the drawing, and write as in {grammar.example}"
            )
    if words.hole and words.external:
        raise Refusal(f"{words.hole[0]!r} makes it a hole, and {words.side!r} does not: keep one of them")
    thread.external = words.external
    thread.notes += [f"{phrase!r} does not affect the limits." for phrase in words.hole]
    if grammar.finish:
        grammar.finish(thread)
    if not 1 <= thread.starts <= _MAX_STARTS:
        raise Refusal(f"{thread.starts} starts are not covered: give from 1 to {_MAX_STARTS}")
    return thread
