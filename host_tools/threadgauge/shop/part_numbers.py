"""Part numbers, revisions and operations, which spreadsheets like to turn into numbers and dates."""

import re

from threadgauge.errors import Refusal
from threadgauge.spreadsheets import Row

LONGEST_NAME = 40  # The gauge has room for no more.

# This is how Excel shows the date that it makes of 10-12 or 10-32, in English, German and French.
_MONTH = (
    "Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec|Mrz|Mär|Mai|Okt|Dez"
    r"|(?:janv|févr|avr|juil|sept|oct|nov|déc)\.?|mars|mai|juin|août"
)
_DAY_AND_MONTH = re.compile(rf"\d\d?(?:-|\. )(?:{_MONTH})(?:-\d\d)?|(?:{_MONTH})[- ]\d\d")
_WHOLE_DATE = re.compile(r"(?:\d\d?([./])\d\d?\1(?:19|20)\d\d|(?:19|20)\d\d-\d\d-\d\d)(?: 0?0:00(?::00)?)?")
_SHORTENED = re.compile(r"\d(?:[.,]\d+)?E\+\d\d")
_NEEDLESS_DECIMALS = re.compile(r"(?<=\d)[.,]00?$")


def looks_like_a_date(text: str) -> bool:
    return bool(_DAY_AND_MONTH.fullmatch(text) or _WHOLE_DATE.fullmatch(text))


def read_name(row: Row, column: str) -> str:
    name = row[column]
    with row.about(column):
        if len(name) > LONGEST_NAME:
            raise Refusal(f"the {column} has more than {LONGEST_NAME} characters: shorten it")
        if not name.isprintable() or "\ufffd" in name:
            raise Refusal(f"the {column} {name!r} has a control or damaged character: type it again")
        retype = "format the column as Text and type it again"
        if _SHORTENED.fullmatch(name):
            raise Refusal(f"Excel has shortened the {column} to {name}: {retype}")
        if _DAY_AND_MONTH.fullmatch(name):
            raise Refusal(
                f"the {column} {name} is a date, which is what Excel makes of a number such as 10-12:"
                f" {retype}, or write {name.upper()} if that is its name"
            )
    if looks_like_a_date(name.title()):
        row.warn(column, f"the {column} {name} looks like a date: if that is Excel's doing, {retype}")
    return name


def read_operation(row: Row) -> str:
    """Programs that keep a column as fractions write operation 20 as 20.0."""
    name = read_name(row, "operation")
    whole = _NEEDLESS_DECIMALS.sub("", name)
    return whole if whole.isdigit() else name


def read_mark(row: Row, column: str) -> str:
    """A revision or a characteristic's number. Either may be anything, a date too."""
    text = " ".join("".join(each for each in row[column] if each.isprintable() or each.isspace()).split())
    if len(text) > LONGEST_NAME:
        row.warn(column, f"the {column} is cut to {LONGEST_NAME} characters in the records")
    return text[:LONGEST_NAME]
