"""The words in a job list's cells, in English, French and German, and the side that each gives away."""

import re
from difflib import get_close_matches
from typing import Generic, Literal, NamedTuple, TypeVar

from threadgauge.lookalikes import tidy
from threadgauge.spreadsheets import squashed
from threadgauge.standards.model import Diameter

Method = Literal["direct", "wires", "comparator", "rock", "stand-off"]
WITH_MASTER = ("comparator", "rock")
T = TypeVar("T")

EXTERNAL, INTERNAL = True, False


class Word(NamedTuple, Generic[T]):
    meaning: T
    external: bool | None = None  # None for a word that suits bolts and nuts alike


# The patterns are matched against `squashed` text, which has no accents and writes Ø as "dia".
_THE_WORD_DIAMETER = re.compile("diameter|diametre|durchmesser|diam(?![ai])|dia")
_THE_WORD_THREAD = re.compile("thread|thd|gewinde|(du|de)?filetage")
_DIAMETERS: dict[str, Word[Diameter]] = {
    "major|maj|nominal|nenn|aussen|exterieur|ext": Word("major"),
    "od|outside|outer": Word("major", EXTERNAL),
    "pitch|effective|eff|pd|flank(en?)?|(sur|a|de)?flancs?(defilets?)?|primitif|moyen|standoff": Word(
        "pitch"
    ),
    "minor|core|kern|interieur|int|(du|de)?noyau": Word("minor"),
    "root": Word("minor", EXTERNAL),
    "id|inside|inner|bore|hole|innen|bohrungs?|kernloch|alesage|percage|avanttrou": Word("minor", INTERNAL),
}
# ISO 68-1 writes a bolt's diameters with a small d, and a nut's with a capital.
_SYMBOLS: dict[str, Diameter] = {"d": "major", "d2": "pitch", "d1": "minor", "d3": "minor"}
_SYMBOL = re.compile(r"(?<![^\W\dØø])(?P<letter>[dD])[ _]?(?P<index>[123₁₂₃]?)(?![\w])")

_CALIPER = "(vernier|digital)?cal+ipers?|vernier|messschieber|schieblehre|piedacoulisse"
_BORE_GAUGE = "bore(gau?ge|mic(rometer)?)|innenmessschraube|alesometre"
_METHODS: dict[str, Word[Method]] = {
    f"directe?|direkt|{_CALIPER}|(thread)?mic(rometer|rometre)?|palmer|(gewinde)?mikrometer"
    "|(bugel|gewinde)?messschraube": Word("direct"),
    "(outside|od)mic(rometer)?": Word("direct", EXTERNAL),
    f"{_BORE_GAUGE}|(inside|id)mic(rometer)?": Word("direct", INTERNAL),
    "(over)?(3|three)?wires?(method)?|3w|mow|(uber)?(3|drei)?(mess)?drahte?(methode|messung|verfahren)?"
    "|(sur)?(3|trois)?(piges?|fils)": Word("wires", EXTERNAL),
    "comparator|compare|master|comparateur|comparaison|etalon|komparator|vergleich(smessung)?"
    "|(einstell)?meister": Word("comparator"),
    "standoff|l1(ring|plug)?(gau?ge)?|depthgau?ge|einschraubtiefe": Word("stand-off"),
    "rock(ed|ing)?|dialboregau?ge|pendeln|umkehrpunkt|pointderebroussement": Word("rock", INTERNAL),
}
_SIDES = {
    "ext(ernal|erieur|erne)?|bolt|screw|stud|male|outside|od|aussen(gewinde)?|bolzen|schraube|vis": EXTERNAL,
    "int(ernal|erieur|erne)?|nut|hole|female|inside|id|innen(gewinde)?|mutter|ecrou|taraudage"
    "|femelle": INTERNAL,
}


def _look_up(text: str, choices: dict[str, T]) -> T | None:
    return next((choice for pattern, choice in choices.items() if re.fullmatch(pattern, text)), None)


def diameter(text: str, *, case_counts: bool) -> Word[Diameter] | None:
    """From a word, a symbol or both, as in "Pitch Ø d2". In a list in capitals, D2 may have been d2."""
    text = tidy(text)
    # The D of "O.D." or "P D" is no symbol.
    symbol = None if squashed(text) in ("od", "id", "pd") else _SYMBOL.search(text)
    rest = _THE_WORD_DIAMETER.sub("", squashed(text.replace(symbol[0], "") if symbol else text))
    word = _look_up(rest, _DIAMETERS)
    if word is None and squashed(text) != "threadpitch":  # That one is no diameter.
        word = _look_up(rest := _THE_WORD_THREAD.sub("", rest), _DIAMETERS)
    if not symbol:
        return word
    meaning = _SYMBOLS[squashed(symbol[0])]
    if rest and (word is None or word.meaning != meaning):
        return None
    # Nobody checks a bolt's d1 in a list of capitals, so D1 is a nut's in any case.
    tells_side = case_counts or symbol["letter"] + squashed(symbol["index"]) == "D1"
    return Word(meaning, symbol["letter"].islower() if tells_side else word.external if word else None)


def may_be_diameter(text: str) -> bool:
    """Whether it names a thread's diameter, perhaps among other words or mistyped."""
    words = [squashed(word) for word in re.findall(r"\w+", text)]
    names: tuple[str, ...] = (
        "major",
        "minor",
        "pitch",
        "effective",
        "flankendurchmesser",
        "kerndurchmesser",
        "flancs",
    )
    names += ("flank", "wires", "mow", "pd", "drahte", "piges", "stand", "standoff")
    return any(get_close_matches(word, names, 1, 0.75) for word in words)


def method(text: str) -> Word[Method] | None:
    return _look_up(squashed(text), _METHODS)


def has_plain_jaws(text: str) -> bool:
    """Whether the method names a tool that touches only the crests."""
    return bool(re.fullmatch(f"{_CALIPER}|{_BORE_GAUGE}", squashed(text)))


def side(text: str) -> bool | None:
    """Whether the word means external."""
    return _look_up(squashed(text), _SIDES)
