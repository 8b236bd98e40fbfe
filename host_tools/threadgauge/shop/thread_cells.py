"""The thread that a row names, from its designation and any Class, Side and Pitch columns."""

import re
from collections.abc import Sequence
from functools import lru_cache

from threadgauge import standards
from threadgauge.errors import Refusal
from threadgauge.lengths import convert
from threadgauge.lookalikes import tidy
from threadgauge.shop import vocabulary
from threadgauge.shop.coats import gives_coat
from threadgauge.shop.figures import holds_a_tolerance
from threadgauge.shop.own_series import OwnSeries, own_sides
from threadgauge.spreadsheets import Row
from threadgauge.standards import Limits
from threadgauge.standards.designations.labels import without_before_plate
from threadgauge.standards.model import decimal, plain, rounded
from threadgauge.standards.scanner import NUMBER, number

_LIKE_A_CLASS = re.compile(r"\d{1,2}[A-Za-z]{1,2}(?:/?\d[A-Za-z])?|ISO ?\d|[A-Z]", re.IGNORECASE)
_PITCHES_AGREE_WITHIN = 0.01  # a fraction of the pitch, which may be written rounded


@lru_cache(maxsize=1024)
def _limits(text: str, edition: str | None) -> Limits:
    return standards.limits(text, edition=edition)


def _is_read(text: str, edition: str | None) -> bool:
    try:
        return bool(_limits(text, edition))
    except Refusal:
        return False


def read_callout(row: Row, edition: str | None, own: Sequence[OwnSeries] = ()) -> tuple[str, Limits]:
    """The designation as the row spells it, with its class, and the limits of that."""
    with row.about("designation"):
        if not row["designation"]:
            raise Refusal("the designation is missing: write as in M10x1.5-6g, or - if it is no thread")
        row.cells["designation"] = without_before_plate(row["designation"], has_coat=gives_coat(row))
        if sides := own_sides(row["designation"], own):
            written, limits = row["designation"], _own_side(row, sides)
        else:
            written = _with_side(row, _with_class(row, edition), edition)
            limits, *_ = own_sides(written, own) or [_limits(written, edition)]
    with row.about("thread pitch"):
        _check_pitch(row, limits)
    return written, limits


def _own_side(row: Row, sides: list[Limits]) -> Limits:
    if row["class"] and not holds_a_tolerance(row):
        raise Refusal("a thread of your own series has no class: put all of its name under Designation")
    wanted = [
        limits for limits in sides if len(sides) == 1 or limits.external == vocabulary.side(row["side"])
    ]
    if not wanted:
        raise Refusal(f"your series has both sides of {row['designation']}: say which under Side")
    return wanted[0]


def _with_side(row: Row, written: str, edition: str | None) -> str:
    """A fit such as 6H/6g, or an Acme class, stands for both sides. The Side column then chooses."""
    external = vocabulary.side(row["side"])
    if external is None or _is_read(written, edition):
        return written
    sided = f"{written} {'EXT' if external else 'INT'}"
    return sided if _is_read(sided, edition) else written


def _with_class(row: Row, edition: str | None) -> str:
    written, name = row["designation"], tidy(row["class"]).lstrip("- ")
    if not name or holds_a_tolerance(row):
        return written
    joined = f"{written.rstrip('- ')}-{name}"
    if _LIKE_A_CLASS.fullmatch(name) and _is_read(joined, edition):
        return joined
    if not _is_read(written, edition):
        return joined  # Its refusal will name the cause.
    whole = _limits(written, edition)
    # Letter case tells the side in a metric class only.
    spellings = {name, name.upper()} if whole.unit == "in" else {name}
    named = set(re.split("[- ]", whole.designation)) | set(re.split("[- ]", tidy(written)))
    if spellings.isdisjoint(named):
        if _LIKE_A_CLASS.fullmatch(name) and not name.isalpha():
            with row.about("class"):
                raise Refusal(f"the class {name} is not that of {whole.designation}: make them agree")
        if re.search(r"[-+±] ?\d*[.,]\d", row["class"]):
            with row.about("class"):
                raise Refusal(f"{row['class'][:40]!r} is not a class: give your own limits under Min and Max")
        row.warn("class", f"{name[:40]!r} is not a thread's class, so it is ignored")
    return written


def _check_pitch(row: Row, limits: Limits) -> None:
    """The designation governs, since a coarse pitch need not be written in it. The column must agree."""
    if not row["thread pitch"]:
        return
    figure = re.fullmatch(rf"(?P<number>{NUMBER}) ?(?:mm|in|tpi)?", tidy(row["thread pitch"]).lower())
    if not figure:
        row.warn("thread pitch", f"{row['thread pitch'][:40]!r} is not a pitch, so it is ignored")
        return
    written, pitch = figure["number"], decimal(limits.thread_pitch)
    spellings = (pitch, convert(pitch, limits.unit, "mm"), 1 / convert(pitch, limits.unit, "in"))
    if all(abs(number(written) / each - 1) > _PITCHES_AGREE_WITHIN for each in spellings):
        raise Refusal(
            f"the pitch {written} is not that of {limits.designation}, which is"
            f" {plain(rounded(pitch, 5))} {limits.unit}: write the pitch in the designation"
        )
