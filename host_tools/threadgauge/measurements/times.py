"""The times of an export, in whatever form a spreadsheet has saved them.

3/2/2026 is March in America and February elsewhere. A file is saved in one form throughout, so the
question is settled once for the whole file, from the best evidence that it has.
"""

import re
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from itertools import pairwise
from typing import Literal, NamedTuple

from threadgauge import messages
from threadgauge.errors import Refusal
from threadgauge.measurements.model import Key
from threadgauge.messages import joined

DateOrder = Literal["dmy", "mdy"]
DATE_ORDERS: dict[DateOrder, str] = {"dmy": "day first", "mdy": "month first"}

# The start of each month's name in English, German and French.
MONTHS = (
    "jan|jän",
    "feb|f[ée]v",
    "m[aä]r|mrz",
    "apr|avr",
    "ma[iy]",
    "jun|juin",
    "jul|juil",
    "aug|ao[uû]",
    "sep",
    "o[ck]t",
    "nov",
    "d[eé][cz]",
)
_DAY_ZERO = datetime(1899, 12, 30)
_LAST_SECOND = datetime.max.replace(microsecond=0)  # Nothing can be rounded up beyond it.
_DAY_S = 86_400
_COUNT_OF_DAYS = re.compile(r"[4-9][0-9]{4}([.,][0-9]+)?")
_CLOCK = re.compile(
    r",?(?: at)?[ t]+(?P<hour>\d\d?)[:h](?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?|z|uhr)?$"
)
_IN_FIGURES = re.compile(r"(\d{1,4})([-/.]) ?(\d\d?)\2 ?(\d{1,4})\.?")
_WEEKDAY = r"(?:[^\W\d]+\.?,? )?"
_DAY, _MONTH, _YEAR = r"(?P<day>\d\d?)(?:st|nd|rd|th|er)?", r"(?P<month>[^\W\d]+)", r"(?P<year>\d\d|\d{4})"
_IN_WORDS = (
    re.compile(rf"{_WEEKDAY}{_DAY}[-/. ]+{_MONTH}[-/., ]+{_YEAR}"),
    re.compile(rf"{_WEEKDAY}{_MONTH}[-/. ]+{_DAY}[-/, ]+{_YEAR}"),
)
_ADVICE = "format the times as yyyy-mm-dd hh:mm:ss"


class Stamp(NamedTuple):
    """A time as written, with what it means in each order of day and month in which it can be read."""

    text: str
    meanings: dict[DateOrder, datetime]
    has_clock: bool = True

    @property
    def is_ambiguous(self) -> bool:
        return len(set(self.meanings.values())) > 1

    @property
    def is_plain(self) -> bool:
        """It is whole, and neither needs the order of day and month nor tells anything about it."""
        return self.has_clock and len(self.meanings) == len(DATE_ORDERS) and not self.is_ambiguous


def whole_second(moment: datetime) -> datetime:
    """A spreadsheet keeps a time as a fraction of a day, which is seldom exact."""
    if not moment.microsecond and not moment.tzinfo:
        return moment
    moment = min(moment.replace(tzinfo=None), _LAST_SECOND)
    return (moment + timedelta(milliseconds=500)).replace(microsecond=0)


def certain(moment: datetime, text: str = "") -> Stamp:
    return Stamp(text, dict.fromkeys(DATE_ORDERS, whole_second(moment)))


def _days(text: str) -> dict[DateOrder, tuple[str, int | str, str]]:
    """The year, month and day in each order."""
    if match := _IN_FIGURES.fullmatch(text):
        first, mark, second, third = match.groups()
        if len(first) == 4:
            return dict.fromkeys(DATE_ORDERS, (first, second, third))
        if mark == ".":  # Nobody puts the month first with dots.
            return dict.fromkeys(DATE_ORDERS, (third, second, first))
        return {"dmy": (third, second, first), "mdy": (third, first, second)}
    for pattern in _IN_WORDS:
        if match := pattern.fullmatch(text):
            for month, name in enumerate(MONTHS, 1):
                if re.match(name, match["month"]):
                    return dict.fromkeys(DATE_ORDERS, (match["year"], month, match["day"]))
    return {}


def read_stamp(text: str) -> Stamp:
    """Raises ValueError if it is no time in either order."""
    if _COUNT_OF_DAYS.fullmatch(text):  # A cell that has lost its format counts days.
        return certain(_DAY_ZERO + timedelta(seconds=float(text.replace(",", ".")) * _DAY_S), text)
    if text[10:11] == "T":
        with suppress(ValueError):
            return certain(datetime.fromisoformat(text), text)
    day, hour, minute, second = text.lower(), 0, 0, 0
    if clock := _CLOCK.search(day):
        day, half = day[: clock.start()], clock["half"]
        hour, minute, second = (int(figure or 0) for figure in clock.group("hour", "minute", "second"))
        hour = hour % 12 + 12 * (half == "p") if half else hour
    meanings = {}
    for order, (year, month, number) in _days(day).items():
        with suppress(ValueError):
            full_year = int(year) + 2000 * (len(year) == 2)
            meanings[order] = datetime(full_year, int(month), int(number), hour, minute, second)
    if not meanings:
        raise ValueError(f"{text[:40]!r} is not a date and time: {_ADVICE}")
    return Stamp(text, meanings, has_clock=bool(clock))


def _steps(stamps: Mapping[Key, Stamp], order: DateOrder) -> list[timedelta]:
    """From each record to the next of its log."""
    by_log = defaultdict(list)
    for (log_id, _), stamp in sorted(stamps.items()):
        by_log[log_id].append(meaning(stamp, order))
    return [after - before for times in by_log.values() for before, after in pairwise(times)]


def meaning(stamp: Stamp, order: DateOrder | None) -> datetime:
    return stamp.meanings[order] if order in stamp.meanings else next(iter(stamp.meanings.values()))


def _proven(stamps: Mapping[Key, Stamp]) -> DateOrder | None:
    """By a day above 12, or by time running backward in the other order."""
    needed = {order for stamp in stamps.values() if len(stamp.meanings) == 1 for order in stamp.meanings}
    if len(needed) == 1:
        return needed.pop()
    # A clock may be put back by an hour, but not by a day.
    forward = [
        order for order in DATE_ORDERS if all(step > -timedelta(days=1) for step in _steps(stamps, order))
    ]
    return forward[0] if len(forward) == 1 else None


def _likely(stamps: Mapping[Key, Stamp]) -> DateOrder | None:
    """Work goes on from day to day, not from month to month. Failing that, only America writes 3/2/2026."""
    spans = {order: sum(map(abs, _steps(stamps, order)), timedelta()) for order in DATE_ORDERS}
    shorter, longer = sorted(spans, key=spans.__getitem__)
    if spans[longer] - spans[shorter] > max(timedelta(days=1), spans[shorter]):
        return shorter
    doubtful = (stamp.text for stamp in stamps.values() if stamp.is_ambiguous)
    return "mdy" if all(re.match(r"[1-9]\d?/[1-9]/", text) for text in doubtful) else None


def settle_order(stamps: Mapping[Key, Stamp], may_guess: bool) -> tuple[DateOrder | None, str]:
    """The order of day and month, where any time needs one, and a warning if it is only likely."""
    doubtful = next((stamp for stamp in stamps.values() if stamp.is_ambiguous), None)
    if doubtful is None:
        return None, ""
    if order := _proven(stamps):
        return order, ""
    if may_guess and (order := _likely(stamps)):
        other = next(each for each in DATE_ORDERS if each != order)
        day = doubtful.meanings[order]
        taken = f"the dates are taken {DATE_ORDERS[order]}, so {doubtful.text} is {day.day} {day:%B %Y}"
        return order, joined(f"{taken}: if they are {DATE_ORDERS[other]}, ", messages.give_dates(other))
    cause = f"{doubtful.text} could be day or month first: "
    raise Refusal(joined(cause, messages.give_dates(*DATE_ORDERS), f", or {_ADVICE}"))
