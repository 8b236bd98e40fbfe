"""The angle of a shop's own thread. Half of it, taken for the whole, passes scrap over wires."""

import re
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from threadgauge.errors import Refusal
from threadgauge.lookalikes import tidy
from threadgauge.spreadsheets import Row, squashed
from threadgauge.standards import Limits
from threadgauge.standards.form import Form
from threadgauge.standards.model import decimal, plain
from threadgauge.standards.scanner import NUMBER, number

_ANGLE = re.compile(
    rf"(?P<twice>2 ?x ?)?(?P<degrees>{NUMBER}) ?(?:° ?(?P<minutes>[0-5]?\d) ?'|°|o|deg|degrees|grad)?"
    r" ?(?:(?P<half>half)|(?P<included>incl(?:uded|\.)?))?"
)
_HALF = re.compile("half|halb|demi|side|seit|côté", re.IGNORECASE)  # as in the heading "Angle (per side)"
_USUAL_HALVES = (30, Decimal("27.5"), Decimal("14.5"))
_WIDEST_USUAL = 90  # degrees between the flanks
_TRAPEZOIDAL = (29, 30)
# Of Tr and Acme, in pitches: from the crest to the pitch diameter at most metal. A 60 degree bolt has 0.65
# or more, and its nut 0.43.
_TRAPEZOIDAL_CRESTS = {True: (Decimal("0.45"), Decimal("0.62")), False: (Decimal("0.47"), Decimal("0.55"))}


class Angle(NamedTuple):
    included: Decimal
    is_sure: bool  # The file says whether it is the whole or half.


def read_angle(row: Row) -> Angle:
    column = "angle" if row["angle"] or not row["half angle"] else "half angle"
    with row.about(column):
        if not row[column]:
            raise Refusal("the angle is missing: give the angle between the two flanks, such as 60")
        if row["angle"] and row["half angle"]:
            raise Refusal("both an angle and a half angle are given: keep one")
        match = _ANGLE.fullmatch(tidy(row.figure(column)).lower())
        if not match or not number(match["degrees"]):
            raise Refusal(f"{column}: {row[column][:40]!r} is not a number above zero")
    degrees = round(number(match["degrees"]) + Decimal(match["minutes"] or 0) / 60, 4)
    is_half = bool(
        match["twice"] or match["half"] or column == "half angle" or _HALF.search(row.headings[column])
    )
    return Angle(Decimal(plain(degrees * (1 + is_half))), is_half or bool(match["included"]))


def _crest_height(thread: Limits) -> Decimal | None:
    """On the diameter, in pitches."""
    upper, lower = (
        (thread.major.max, thread.pitch.max) if thread.external else (thread.pitch.min, thread.minor.min)
    )
    return (upper - lower) / decimal(thread.thread_pitch) if upper and lower else None


def cross_checked(thread: Limits, angle: Angle, row: Row) -> Limits:
    """Refuses an angle that may be half the thread's, unless the depth speaks for the whole."""
    whole, twice = plain(angle.included), plain(2 * angle.included)
    is_flanks = squashed(row.headings.get("angle", "")).startswith(("flankangle", "angledeflanc"))
    in_doubt = angle.included in _USUAL_HALVES or (is_flanks and 2 * angle.included <= _WIDEST_USUAL)
    if angle.is_sure or not in_doubt or not (thread.pitch.min or thread.pitch.max):
        return thread
    height, (least, most) = _crest_height(thread), _TRAPEZOIDAL_CRESTS[thread.external]
    if height and height > Form(2 * angle.included).pitch_factor:  # Flanks at twice the angle meet lower.
        return thread
    if height and least <= height <= most and angle.included in _TRAPEZOIDAL:
        note = (
            f"{whole} degrees is taken as the angle between the flanks, since the depth is a trapezoidal"
            f" thread's: write '{whole} included' to confirm it, or '{whole} half'."
        )
        return replace(thread, notes=(*thread.notes, note))
    depth = f", and the depth suits {twice} degrees" if height else ""
    with row.about("angle"):
        raise Refusal(
            f"an angle of {whole} may be half the angle between the flanks{depth}:"
            f" write {twice} if it is, or '{whole} included' if it is not"
        )
