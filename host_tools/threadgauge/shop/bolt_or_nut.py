"""Cross-checks whether a row is about a bolt or a nut.

One letter of the class decides it, often by its case alone, and a wrong side passes scrap: a nut's
major diameter has no upper limit, and a bolt's minor has no lower one. So whatever else the row says
about the side must agree with the class. Where nothing confirms an unlikely row, it is queried.
"""

import re
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from threadgauge import standards
from threadgauge.errors import Refusal
from threadgauge.shop import vocabulary
from threadgauge.shop.vocabulary import Method, Word
from threadgauge.spreadsheets import Row
from threadgauge.standards import Limits, SideClues
from threadgauge.standards.model import Diameter

_CLASS = re.compile(r"(?<=-)(?:\d[A-Ha-h]){1,2}\b")
_A_FOR_B = str.maketrans("AB", "BA")

_side_clues = lru_cache(maxsize=1024)(standards.side_clues)


class _Witness(NamedTuple):
    column: str
    says: str
    external: bool


def side_name(external: bool) -> str:
    return "a bolt (external)" if external else "a nut (internal)"


def _twin(limits: Limits) -> str:
    """The same thread on the other side, if a changed letter makes it so."""
    for change in (str.swapcase, lambda name: name.translate(_A_FOR_B)):
        if match := _CLASS.search(limits.designation):
            with suppress(Refusal):
                twin = standards.limits(limits.designation.replace(f"-{match[0]}", f"-{change(match[0])}", 1))
                if twin.external != limits.external:
                    return twin.designation
    return ""


def _or_twin(limits: Limits) -> str:
    twin = _twin(limits)
    return f"if it is {side_name(not limits.external)}, " + (f"write {twin}" if twin else "correct the class")


def _witnesses(
    row: Row, clues: SideClues, diameter: Word[Diameter], method: Word[Method] | None
) -> list[_Witness]:
    stated = vocabulary.side(row["side"])
    # Figures under that heading are judged as possible limits.
    if row["side"] and stated is None and not any(map(str.isdigit, row["side"])):
        row.warn("side", f"{row['side'][:40]!r} is neither bolt nor nut, so it is ignored")
    heard = [
        ("side", f"the side {row['side']!r}", stated),
        ("designation", f"{clues.words!r} in the callout", clues.external),
        ("diameter", f"the diameter {row['diameter']!r}", diameter.external),
        ("method", f"the method {row['method']!r}", method.external if method else None),
        ("wire", "a wire", vocabulary.EXTERNAL if row["wire"] else None),
    ]
    return [_Witness(column, says, external) for column, says, external in heard if external is not None]


def check_side(
    row: Row, written: str, limits: Limits, diameter: Word[Diameter], method: Word[Method] | None
) -> None:
    """`written` is the designation as the row gives it, and `method` is None if the row names none."""
    clues = _side_clues(written)
    witnesses = _witnesses(row, clues, diameter, method)
    for column, says, external in witnesses:
        if external != limits.external:
            with row.about(column):
                raise Refusal(
                    f"{limits.designation} is {side_name(limits.external)}, but {says} is for"
                    f" {side_name(external)}: {_or_twin(limits)}; otherwise correct the {column}"
                )
    if not witnesses and limits.family:  # A series of the shop's own states each side in words.
        with row.about("designation"):
            _check_letter_case(row, written, clues, limits, diameter.meaning)
    if limits.taper:  # Its ring or plug fits only one side.
        return
    with row.about("diameter"):
        if limits.external:
            _check_bolt(row, limits, diameter.meaning, confirmed=bool(witnesses))
        else:
            _check_nut(row, limits, diameter.meaning, method, confirmed=bool(witnesses))


def _check_letter_case(row: Row, written: str, clues: SideClues, limits: Limits, diameter: Diameter) -> None:
    """6g is the usual bolt and 6H the usual nut, so 6G in capitals and 6h in small letters are suspect."""
    if clues.case == "sure" or (limits.external and diameter == "major"):
        return
    doubt = (
        f"{written!r} may have lost its letter case, which tells a nut from a bolt: {_or_twin(limits)};"
        f" otherwise add {'EXT' if limits.external else 'INT'} after it"
    )
    may_be_the_usual_bolt = "g" in (clues.other_case or "")
    if clues.case == "lost" or (may_be_the_usual_bolt and row["diameter"].isupper() and diameter != "minor"):
        raise Refusal(doubt)
    # In a list of capitals 6H is most likely a nut, but only its bore would confirm that.
    if may_be_the_usual_bolt or (row["diameter"].isupper() and diameter == "pitch" and not limits.external):
        row.warn("designation", doubt)


def _check_bolt(row: Row, limits: Limits, diameter: Diameter, confirmed: bool) -> None:
    if diameter == "minor" and not confirmed and not row["min"]:
        row.warn(
            "diameter",
            f"{limits.designation} is {side_name(True)}, whose minor diameter is seldom checked:"
            f" {_or_twin(limits)}; otherwise add EXT after it",
        )
    if diameter == "pitch" and vocabulary.has_plain_jaws(row["method"]):
        row.warn(
            "method", "plain jaws rest on the crests, so the pitch diameter needs thread anvils or wires"
        )


def _check_nut(
    row: Row, limits: Limits, diameter: Diameter, method: Word[Method] | None, confirmed: bool
) -> None:
    compared = method.meaning in vocabulary.WITH_MASTER if method else bool(row["master"])
    if diameter == "major":
        doubt = f"{limits.designation} is {side_name(False)}, whose major diameter plain jaws cannot reach"
        if not (confirmed or compared or row["max"]):
            raise Refusal(
                f"{doubt}: {_or_twin(limits)}; otherwise make the diameter minor, or add INT after the"
                " designation if your instrument reaches the roots"
            )
        row.warn("diameter", doubt if confirmed else f"{doubt}: {_or_twin(limits)}")
    if diameter == "pitch" and not compared:
        if method is None or vocabulary.has_plain_jaws(row["method"]):
            raise Refusal(
                f"{limits.designation} is {side_name(False)}, and plain jaws find only its bore: make the"
                " diameter minor, or the method comparator, or direct for an instrument with thread anvils"
            )
        row.warn(
            "method", "a nut's pitch diameter needs thread anvils: plain jaws would pass an oversize bore"
        )
