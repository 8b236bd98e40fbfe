"""What a kind of file holds: its columns, and the headings that each of them goes by."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property, lru_cache
from typing import NamedTuple

from threadgauge.lengths import is_unit
from threadgauge.lookalikes import tidy

_LONGEST_HEADING = 80
_WITH_UNIT = re.compile(r'(?P<words>.*?)(?: in| en)?[ _(\[,/]+(?P<unit>[a-z"]+)\.?[)\]]?[ :]*')
_WITH_REMARK = re.compile(r"(?P<words>.+?) ?[(\[].*[)\]]")
_SPELT_OUT = {"ø": "dia", "⌀": "dia", "∅": "dia", "œ": "o", "ae": "a", "oe": "o", "ue": "u"}
_LIKENESS_OF_A_TYPO = 0.85  # One wrong letter in seven is still this alike.


@lru_cache(maxsize=4096)
def squashed(text: str) -> str:
    """Letters and digits alone, in lower case. Größe, GROESSE and grosse all come out the same."""
    folded = unicodedata.normalize("NFKD", tidy(text).casefold())
    for written, plain in _SPELT_OUT.items():
        folded = folded.replace(written, plain)
    return "".join(filter(str.isalnum, folded))


class Rank(IntEnum):
    """Where two headings could give one column, the lower rank does."""

    SURE = 0
    LIKELY = 1
    VAGUE = 2  # It may mean something else, so a sheet that needs it is read only if there is no other.
    LAST = 3  # It means something else wherever another heading gives the column.


@dataclass(frozen=True)
class Column:
    """`sure`, `likely`, `vague` and `last` are its headings of each rank, with commas between them.

    Its name is a sure heading, unless it is listed with another rank.
    """

    name: str
    sure: str = ""
    likely: str = ""
    vague: str = ""
    required: bool = False
    is_length: bool = False
    is_label: bool = False  # It only names or groups the rows, so a row with nothing else is a caption.
    takes_anything: bool = False  # A date or an error value in it is no fault.
    last: str = ""


class Heading(NamedTuple):
    text: str
    column: Column | None = None
    rank: Rank = Rank.VAGUE
    unit: str = ""


def _never(heading: str, cells: Sequence[str]) -> bool:
    return False


@dataclass(frozen=True)
class Layout:
    what: str  # It names the kind of file in messages, as in "job list".
    columns: tuple[Column, ...]
    version: int = 1
    # Whether an unknown column, given its heading and its filled cells, is too risky to ignore.
    might_matter: Callable[[str, Sequence[str]], bool] = _never
    # Other columns that shops often have: a pattern for the start of the squashed heading, and any advice.
    familiar: tuple[tuple[str, str], ...] = ()

    @cached_property
    def required(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns if column.required)

    @cached_property
    def _by_heading(self) -> dict[str, tuple[Column, Rank]]:
        known: dict[str, tuple[Column, Rank]] = {}
        for column in self.columns:
            ranked = (column.sure, column.likely, column.vague, column.last)
            for rank, headings in zip(Rank, ranked, strict=True):
                for heading in filter(None, headings.split(",")):
                    known.setdefault(squashed(heading), (column, rank))
            known.setdefault(squashed(column.name), (column, Rank.SURE))
        return known

    def heading(self, text: str) -> Heading:
        """Understands "Wire (mm)", "wire_mm" and "Draht in mm" alike."""
        words, unit = tidy(text[:_LONGEST_HEADING].replace("*", "")).lower(), ""
        if (match := _WITH_UNIT.fullmatch(words)) and is_unit(match["unit"]):
            words, unit = match["words"], match["unit"]
        if found := self._by_heading.get(squashed(words)):
            return Heading(text, *found, unit)
        # A remark in brackets could change the meaning of a length, as in "Wire (cm)", but not of a word.
        remarked = _WITH_REMARK.fullmatch(words)
        if remarked and (found := self._by_heading.get(squashed(remarked["words"]))):
            column, _ = found
            if not column.is_length:
                return Heading(text, column, Rank.VAGUE)
        return Heading(text, unit=unit)

    def mistyped(self, text: str) -> tuple[Column, Rank] | None:
        """The column that an unknown heading may be meant for."""
        name = squashed(re.sub(r"[(\[].*", "", text[:_LONGEST_HEADING]))
        near = difflib.get_close_matches(name, self._by_heading, 1, _LIKENESS_OF_A_TYPO)
        return self._by_heading[near[0]] if near else None
