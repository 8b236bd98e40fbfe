"""What a callout says about its side apart from its class, and how far that class can be trusted.

In a metric class only the letter case tells a bolt (6g) from a nut (6G), and a list that was typed in
capitals has lost it. Whoever knows more, such as the diameter and method of a job, can then cross-check.
"""

import re
from typing import Literal, NamedTuple

from threadgauge.errors import Refusal
from threadgauge.standards.designations import callout, parser

# sure: the side does not rest on letter case, or the text shows that it has kept both cases.
# unproven: the whole text is in the case of its class, as M10-6H and M10-6G are.
# lost: it has plainly been put into one case, as M10X1.5-6G and m10x1.5-6h have.
Case = Literal["sure", "unproven", "lost"]


class SideClues(NamedTuple):
    external: bool | None  # what the callout's own words imply, if anything
    words: str  # those words, to quote in a message
    case: Case
    other_case: str | None  # unless the case is sure: the class as it reads in the other case, such as 6g


def side_clues(text: str) -> SideClues:
    """Never refuses: text that is no designation of the core's has no clues."""
    try:
        thread = parser.parse(text)
    except Refusal:
        return SideClues(None, "", "sure", None)
    if thread.gauge:  # Its kind tells the side, and is refused with a class of the wrong one.
        return SideClues(thread.gauge.external, thread.gauge.words, "sure", None)
    words = thread.words
    external = False if words.hole else words.external
    quoted = words.hole[0] if words.hole else words.side
    by_case = len(thread.classes) == 1 and re.fullmatch(r"(?:\d[GHgh]){1,2}", thread.classes[0])
    # An insert's hole is internal in any case, and a trapezoidal screw has other letters than its nut.
    if not by_case or thread.family not in ("", "mj") or thread.system != "metric":
        return SideClues(external, quoted, "sure", None)
    name, written = thread.classes[0], callout.in_plain_words(text)
    proper = re.search(r"(M)J?F? ?\d[\d., ]*(X)?", written, re.IGNORECASE)
    letter, times = proper.groups() if proper else ("", "")
    if external == name.islower():
        case: Case = "sure"  # the words agree with the class
    elif name.isupper():
        case = "sure" if times == "x" or letter == "m" else "lost" if times and "G" in name else "unproven"
    else:
        case = "sure" if letter == "M" or times == "X" else "lost" if "h" in name else "unproven"
    return SideClues(external, quoted, case, None if case == "sure" else name.swapcase())
