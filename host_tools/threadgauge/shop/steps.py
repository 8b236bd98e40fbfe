"""One row of a job list as one measurement: its thread, diameter, method and limits."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from gaugefw.threads.step import MAX_PLACES
from threadgauge import standards
from threadgauge.errors import Refusal
from threadgauge.shop import vocabulary
from threadgauge.shop.bolt_or_nut import check_side
from threadgauge.shop.coats import read_coat
from threadgauge.shop.drawing_limits import Ends, own_limits
from threadgauge.shop.figures import is_about_thread, too_far
from threadgauge.shop.own_series import OwnSeries
from threadgauge.shop.part_numbers import read_mark
from threadgauge.shop.thread_cells import read_callout
from threadgauge.shop.vocabulary import WITH_MASTER, Method, Word
from threadgauge.spreadsheets import Row, squashed
from threadgauge.standards import Band, Limits, taper
from threadgauge.standards.model import PLACES, Diameter, plain, rounded
from threadgauge.standards.wires import choose_wire, over_wires

_IN_TURNS = re.compile(r"\b(?:turns?|g[aä]nge?|umdr\w*|tours?)\b", re.IGNORECASE)
_LONGEST_LABEL = 42  # The gauge shows no more.


@dataclass(frozen=True)
class Step:
    """One measurement. Lengths are in `limits.unit`."""

    limits: Limits  # before coating, if the row gives one
    label: str
    diameter: Diameter
    method: Method
    band: Band  # to judge the diameter by, with the shop's own limits applied
    own_limits: bool
    wire: Decimal | None  # None lets the gauge propose one
    master: Decimal | None
    sheet: str = field(default="", compare=False)
    row: int | None = field(default=None, compare=False)
    places: int = 1
    max_spread: Decimal | None = None
    revision: str = ""  # of the part
    char_no: str = ""  # the characteristic's number on the drawing or the control plan


def _unknown_word(row: Row, column: str, choices: str) -> Refusal:
    found = f"{row[column][:40]!r} is not a {column}" if row[column] else f"the {column} is missing"
    return Refusal(f"{found}: write {choices}")


def _diameter(row: Row, written: str) -> Word[Diameter]:
    others = f"{written} {row['method']}"
    word = vocabulary.diameter(row["diameter"], case_counts=not (others.isupper() or others.islower()))
    if word is None:
        raise _unknown_word(row, "diameter", "major or pitch or minor")
    return word


def _named_method(row: Row) -> Word[Method] | None:
    word = vocabulary.method(row["method"])
    if row["method"] and word is None:
        if "method" not in row.guessed:
            raise _unknown_word(row, "method", "direct or wires or comparator or rock or stand-off")
        row.warn("method", f"{row['method'][:40]!r} is not a method, so it is ignored")
    return word


def _check_stand_off(row: Row, limits: Limits, method: Method, diameter: Diameter) -> None:
    taper.of(limits)  # which refuses a parallel thread
    if method == "wires" or row["wire"]:
        choose_wire(limits)  # which says why not
    if (method, diameter) != ("stand-off", "pitch"):
        raise Refusal(f"{limits.designation} is a taper: make the diameter pitch, and the method stand-off")
    for column in row.others:
        if _IN_TURNS.search(f"{row[column]} {row.headings[column]}") and any(map(str.isdigit, row[column])):
            with row.about(column):
                raise Refusal(
                    f"{row[column][:40]!r} may be a limit in turns: give the pitch diameters that it means"
                    " under Min and Max, and start that heading with 'Note'"
                )


def _method(row: Row, named: Word[Method] | None, limits: Limits, diameter: Diameter) -> Method:
    method: Method
    if named:
        method = named.meaning
    elif limits.taper or squashed(row["diameter"]) == "standoff":
        method = "stand-off"
    elif row["master"]:
        method = "comparator"
    else:
        method = "wires" if row["wire"] or (diameter == "pitch" and limits.external) else "direct"
    if method == "stand-off" or limits.taper:
        _check_stand_off(row, limits, method, diameter)
    if method == "wires" and diameter != "pitch":
        raise Refusal(f"wires measure the pitch diameter, not the {diameter}: change one of them")
    for column, users in (("wire", ("wires",)), ("master", WITH_MASTER)):
        if row[column] and method not in users:
            raise Refusal(f"the {method} method uses no {column}: clear it, or make the method {users[0]}")
    if method in WITH_MASTER and not row["master"]:
        raise Refusal("a comparator needs the size of its master: fill it in")
    return method


def _master(row: Row, limits: Limits) -> Decimal | None:
    size = row.length("master", limits.unit)
    if size is not None and not is_about_thread(size, limits):
        with row.about("master"):
            raise too_far(row, "master")
    return size


def _band(row: Row, limits: Limits, diameter: Diameter, own_ends: Ends) -> Band:
    """The standard's band, narrowed by the row's own limits."""
    band, (low, high) = limits.bands[diameter], own_ends
    for column, own in (("min", low), ("max", high)):
        if own is not None and ((band.min and own < band.min) or (band.max and own > band.max)):
            with row.about(column):
                raise Refusal(
                    f"{plain(rounded(own, 7))} is outside the limits of the {diameter} diameter"
                    f" ({band.min or 'none'} to {band.max or 'none'} {limits.unit}): give a tighter one"
                    + (", and not a reading over wires" if diameter == "pitch" and limits.external else "")
                )
    own_band = Band(low, high, band.origin).inward(PLACES[limits.unit] + 1)
    low, high = own_band.min or band.min, own_band.max or band.max
    if low is None and high is None:
        raise Refusal(f"{limits.designation} has no limits for its {diameter} diameter: give a min and a max")
    if low is not None and high is not None and low >= high:
        raise Refusal("the min is not below the max: correct them")
    return Band(low, high, band.origin)


def _query_master(row: Row, master: Decimal, band: Band, limits: Limits) -> None:
    """The thread's nominal size is easily written for a pitch diameter's master, and shifts every size."""
    if all(abs(master - end) > limits.thread_pitch / 2 for end in (band.min, band.max) if end is not None):
        row.warn("master", f"the master {row['master']} is far from this diameter's limits: check it")


def _wire(row: Row, limits: Limits, wires_mm: Sequence[Decimal] | None) -> Decimal | None:
    wire = row.length("wire", limits.unit)
    if wire is not None:
        over_wires(limits, wire, may_sink=True)
        return wire
    # On a steep lead the correction is exact for one wire only, so the wire of a multi-start is fixed here.
    choice = choose_wire(limits, wires_mm)
    return choice if limits.starts > 1 else None


def _places(row: Row) -> int:
    count = re.fullmatch(r"(\d)(?:[.,]0+)? ?x?", row["places"].lower() or "1")
    if not count or not 1 <= int(count[1]) <= MAX_PLACES:
        raise Refusal(f"{row['places'][:40]!r} is not a number of places: write 1 to {MAX_PLACES}")
    return int(count[1])


def _max_spread(row: Row, places: int, limits: Limits) -> Decimal | None:
    spread = row.length("max spread", limits.unit)
    if spread is not None and places == 1:
        raise Refusal("a spread needs two places or more: give their number under Places")
    if spread is not None and not 0 < spread < limits.thread_pitch / 2:
        raise Refusal(f"{row['max spread'][:40]} is no spread for this thread: check it and its unit")
    return spread


def read_step(
    row: Row, edition: str | None, wires_mm: Sequence[Decimal] | None, own: Sequence[OwnSeries] = ()
) -> Step:
    written, limits = read_callout(row, edition, own)
    with row.about("coating"):
        if coat := read_coat(row, limits.unit):
            limits = standards.before_coating(limits, *coat)
    label = limits.designation + (" PRECOAT" if limits.coating else "")
    if len(label) > _LONGEST_LABEL:
        raise Refusal(
            f"{label!r} is longer than the {_LONGEST_LABEL} characters that the gauge shows: shorten it"
        )
    with row.about("diameter"):
        diameter = _diameter(row, written)
    with row.about("method"):
        named_method = _named_method(row)
        check_side(row, written, limits, diameter, named_method)
        method = _method(row, named_method, limits, diameter.meaning)
    master, own_ends = _master(row, limits), own_limits(row, limits, limits.bands[diameter.meaning])
    band = _band(row, limits, diameter.meaning, own_ends)
    if master is not None:
        _query_master(row, master, band, limits)
    with row.about("wire"):
        wire = _wire(row, limits, wires_mm) if method == "wires" else None
    with row.about("places"):
        places = _places(row)
    with row.about("max spread"):
        max_spread = _max_spread(row, places, limits)
    return Step(
        limits=limits,
        label=label,
        diameter=diameter.meaning,
        method=method,
        band=band,
        own_limits=any(own_ends),
        wire=wire,
        master=master,
        sheet=row.sheet,
        row=row.number,
        places=places,
        max_spread=max_spread,
        revision=read_mark(row, "revision"),
        char_no=read_mark(row, "char no"),
    )
