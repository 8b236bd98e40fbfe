"""The ways in which gauge rooms write a thread on a label, turned into the ways of its standard."""

import re

from threadgauge.errors import Refusal

_BEFORE_PLATE = re.compile(r"[ ,-]*\(?(?<![A-Z])B[/.]?P\.?(?![A-Z])\)?", re.IGNORECASE)
_FIGURES = r'#?\.?\d[\d ./,"xX-]*?'
_SIZE_TWICE = re.compile(rf"(?P<size>{_FIGURES}) ?\( ?(?P<again>{_FIGURES}) ?\)(?P<rest>.*)")
_FAMILY = r"BSP[PT]?|G|P[FGST]|R[CP]?|TR"
_IN_BRACKETS = re.compile(rf"\( ?({_FAMILY}) ?\)", re.IGNORECASE)
_FAMILY_LAST = re.compile(
    rf"(?P<size>{_FIGURES})(?P<words>(?:[ -]?(?:{_FAMILY})(?![A-Z]))+)(?P<rest>(?!.*(?:ACME|\bH\d)).*)",
    re.IGNORECASE,
)


def without_before_plate(text: str, *, has_coat: bool) -> str:
    """BP on a label says that the limits are those before a coat, and so they need its thickness."""
    mark = _BEFORE_PLATE.search(text)
    if mark and not has_coat:
        raise Refusal(
            f"{mark[0].strip(' ,-()')} means before plating, and those limits depend on the coat:"
            " give its thickness as the coating"
        )
    return _BEFORE_PLATE.sub("", text).strip() if mark else text


def size_twice(text: str) -> tuple[str, str, str] | None:
    """Of 7/8-14 (0.875-14) UNF: the size, what the brackets hold, and the rest."""
    match = _SIZE_TWICE.fullmatch(text)
    return (match["size"], match["again"], match["rest"]) if match else None


def family_first(text: str) -> str:
    """G1/2 BSPP for 1/2 G (BSPP), and Tr50X8 for 50X8 Tr."""
    text = " ".join(_IN_BRACKETS.sub(r" \1 ", text).split())
    if not (match := _FAMILY_LAST.fullmatch(text)):
        return text
    words = list(dict.fromkeys(re.findall(_FAMILY, match["words"].upper())))
    if len(words) > 1 and "BSP" in words:  # The others say which kind.
        words.remove("BSP")
    # The standard's own letters go first. Older names stand for the same, or are refused with it.
    first = min(words, key=lambda word: (word.startswith("BSP"), word in ("PF", "PS", "PT")))
    if first.startswith("BSP"):
        return " ".join([match["size"], *words]) + match["rest"]
    words.remove(first)
    return " ".join([first.title() + match["size"].strip(" -"), *words]) + match["rest"]
