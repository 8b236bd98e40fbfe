"""The figures in a row's cells that might be limits, each with what its cell and heading say of it."""

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

from anyascii import anyascii

from threadgauge.errors import Refusal
from threadgauge.lengths import parse_length
from threadgauge.lookalikes import tidy
from threadgauge.shop.columns import OTHER_QUANTITY
from threadgauge.spreadsheets import Row
from threadgauge.standards import Limits
from threadgauge.standards.model import decimal

Meaning = Literal["min", "max", "nominal", "limit", ""]  # A "limit" does not say which, or is a tolerance.

_MEANINGS: dict[Meaning, str] = {
    "min": r"min(?:i|imum|imale?)?|low(?:er|est)?|lo|lsl|ll|ei|ut|utg|ugw"
    r"|(?:unter|mindest|kleinst|inferi)\w*|inf",
    "max": r"max(?:i|imum|imale?)?|high(?:er|est)?|hi|upper|usl|ul|es|ot|otg|ogw|sup"
    r"|(?:ober|h[oe]+chst|gr[oe]+sst|superi)(?!fl)\w*",
    "nominal": r"^cote$|nom(?:inal|inale)?|nenn\w*|soll\w*|target|aim|basic|cible",
    "limit": r"tol\w*|limit\w*|grenz\w*|abma\w*|ecarts?|dev(?:iation)?",
}
_MATERIAL_CONDITION = re.compile(r"\b(?:(?P<most>mmc|max(?:imum)? mat\w*)|lmc|(?:min\w*|least) mat\w*)\b")
_A_TOLERANCE = r"\W*tol(?:[eé]ran(?:ce|z))?\b(?!.*class).*"
_NUMBER = r"(?:\d{1,6}(?:[.,]\d{1,20})?|[.,]\d{1,20})(?:e[-+]0?\d)?"
_END = r"(?:min|max)(?:i|imum)?\b\.?"
_FIGURE = re.compile(
    rf"(?P<before>{_END}:?|[<>]=?|[≤≥])? ?[ø⌀∅]? ?(?P<sign>±|\+ ?/? ?-|[-+])? ?(?P<number>{_NUMBER})"
    rf"(?: ?(?P<unit>mm|um|in\b|\"))?(?: ?(?P<after>{_END})(?! ?:? ?[\d.]))?"
)
_FIT = re.compile(r" ?[a-hjkmnp]s?\d\d?")  # of ISO 286, as in 9.9 h9
_NO_LIMIT = re.compile(r"\W*(?:n\W*a|none|keine?|ohne|aucune?|sans)?\W*")
_ENDS: tuple[Literal["min", "max"], ...] = ("min", "max")
_BETWEEN = r" ?(?:[/;…]|\.\.\.?|to|bis|à|a)? ?"
_ONE = re.sub(r"\?P<\w+>", "?:", _FIGURE.pattern)
_RUN = re.compile(rf"(?<![\w.,])(?>{_ONE})(?:{_BETWEEN}(?>{_ONE})){{0,2}}(?!\w|[.,]\d)")


class Figure(NamedTuple):
    column: str
    value: Decimal  # without its sign, in the thread's unit
    sign: str  # +, -, ± or none
    meaning: Meaning
    is_size: bool  # It lies among the thread's diameters.
    is_whole: bool  # Its cell has no decimals, so it may be a count.
    shares_cell: bool
    is_in_words: bool  # Its cell says more, which may change what it means.
    is_aside: bool = False  # Its heading names another quantity, or remarks.

    @property
    def signed(self) -> Decimal:
        return -self.value if self.sign == "-" else self.value


def is_about_thread(size: Decimal, limits: Limits) -> bool:
    """A diameter that is not has lost its point or its unit."""
    middle = limits.pitch.max or limits.pitch.min or limits.nominal - decimal(limits.thread_pitch) / 2
    return abs(size - middle) <= limits.thread_pitch * 3 / 2


def too_far(row: Row, column: str) -> Refusal:
    return Refusal(f"the {column} {row[column]} is too far from this thread's size: check it and its unit")


@lru_cache(maxsize=1024)
def _of_heading(heading: str, external: bool) -> tuple[Meaning, str]:
    """Its meaning and its sign."""
    text = tidy(heading).lower()
    words = " ".join(re.findall("[a-z]+", anyascii(re.sub("(?<=[a-z])(?=[A-Z])", " ", heading)).lower()))
    if condition := _MATERIAL_CONDITION.search(words):
        return "max" if bool(condition["most"]) == external else "min", ""
    found = [meaning for meaning, pattern in _MEANINGS.items() if re.search(rf"\b(?:{pattern})\b", words)]
    if re.search(r"±|\+ ?/? ?-|plus\W*minus", text):
        return "limit", "±"
    if re.search(r"^\+|\+\)?$|\bplus\b", text):
        return "max", "+"
    if re.search(r"^-|-\)?$|\b(?:minus|moins)\b", text):
        return "min", "-"
    return "limit" if found[:2] == ["min", "max"] else next(iter(found), ""), ""


def _in_cell(row: Row, column: str, limits: Limits, meaning: Meaning, sign: str) -> Iterator[Figure]:
    text = tidy(row.exact.get(column) or row[column][:200]).lower()
    for run in _RUN.finditer(text):
        matches = list(_FIGURE.finditer(run[0]))
        is_in_words = bool(text.replace(run[0], "").strip(" ()'"))
        is_fit = bool(_FIT.fullmatch(text.replace(run[0], "")))
        # One figure's unit stands for the others', but for the micrometres of 9.85 ±50um.
        units = [match["unit"] for match in matches if match["unit"] not in (None, "um")]
        bare = next(iter(units), None) or row.units.get(column) or row.unit(column)
        for match in matches:
            value = parse_length(match["number"] + (match["unit"] or ""), limits.unit, bare=bare)
            if is_in_words and len(matches) == 1 and not (meaning in _ENDS or is_about_thread(value, limits)):
                continue
            word = match["before"] or match["after"] or ""
            end: Meaning = "min" if word[:2] == "mi" or word[:1] in ">≥" else "max"
            written = match["sign"] or ""
            yield Figure(
                column,
                value,
                "±" if len(written) > 1 else written or sign,
                end if word else "limit" if is_fit else meaning if len(matches) == 1 else "",
                is_about_thread(value, limits),
                is_whole=not (is_fit or re.search(r"[.,]\d", run[0])),
                shares_cell=len(matches) > 1,
                is_in_words=is_in_words,
            )


def _under_min_or_max(row: Row, column: Literal["min", "max"], limits: Limits) -> list[Figure]:
    """One size, or with a nominal beside it one tolerance. Anything else is refused."""
    size = row.length(column, limits.unit) if row[column][0] not in "-−" else None
    found = list(_in_cell(row, column, limits, column, ""))
    if size is not None and is_about_thread(size, limits):
        return [Figure(column, size, "", column, True, False, False, False)]
    if len(found) != 1 or found[0].value >= limits.thread_pitch / 2 or not row.others:
        with row.about(column):
            raise too_far(row, column)
    return [found[0]._replace(is_whole=not found[0].value)]


def unreadable_ends(row: Row, limits: Limits, end: Meaning) -> list[str]:
    """The columns that are headed as that end of a diameter, and hold something other than a figure."""
    return [
        column
        for column in row.others
        if _of_heading(row.headings[column], limits.external)[0] == end
        and not OTHER_QUANTITY.search(tidy(row.headings[column]).lower())
        and not _NO_LIMIT.fullmatch(row[column].lower())
        and not any(_in_cell(row, column, limits, end, ""))
    ]


def holds_a_tolerance(row: Row) -> bool:
    """A heading such as Tolerance may stand over a class, or over figures."""
    has_figures = re.search(r"[.,]\d|^[-+]?\d+$|±", row["class"])
    return bool(has_figures and re.fullmatch(_A_TOLERANCE, row.headings["class"].lower()))


def figures_of(row: Row, limits: Limits) -> list[Figure]:
    figures = [figure for end in _ENDS if row[end] for figure in _under_min_or_max(row, end, limits)]
    is_fit = _FIT.fullmatch(row["class"].lower()) and not limits.role  # A tap's H3 is none.
    if is_fit and re.fullmatch(_A_TOLERANCE, row.headings["class"].lower()):
        with row.about("class"):
            raise Refusal(f"{row['class']} is a fit, not a thread's class: give its limits under Min and Max")
    # A heading may only look like one of ours, as Cote does like Côté. What the column holds tells.
    mistaken = [column for column in ("side", "method", "thread pitch") if re.search(r"[.,]\d", row[column])]
    for column in [*["class"] * holds_a_tolerance(row), *mistaken, *row.others]:
        heading = row.headings[column]
        is_aside = bool(OTHER_QUANTITY.search(tidy(heading).lower()))
        found = _in_cell(row, column, limits, *_of_heading(heading, limits.external))
        figures += (
            each._replace(is_aside=is_aside)
            for each in found
            if each.is_size or each.shares_cell or column not in mistaken
        )
    return figures
