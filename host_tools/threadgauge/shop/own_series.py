"""A shop's own series: one thread to a row, either calculated by the core or with its own figures."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, lru_cache, partial
from pathlib import Path

from anyascii import anyascii

from threadgauge import standards
from threadgauge.errors import Refusal
from threadgauge.lengths import MM_PER_INCH, Unit, parse_length
from threadgauge.lookalikes import tidy
from threadgauge.shop import vocabulary
from threadgauge.shop.angles import cross_checked, read_angle
from threadgauge.spreadsheets import Column, Finding, Layout, Listing, Row, read_list
from threadgauge.spreadsheets.lists import MAX_ROWS
from threadgauge.standards import Limits
from threadgauge.standards.designations.labels import without_before_plate
from threadgauge.standards.model import DIAMETERS
from threadgauge.standards.scanner import NUMBER, number

PREFIX = "own_"  # of its table's name
_LONGEST_NAME = 38  # The gauge shows 42 characters, and may have to add the side.
_LONGEST_TITLE = 40
_COARSEST_INCH_PITCH = Fraction(1, 2)  # that any standard has
_IS_EXTERNAL = {"EXT": True, "EXTERNAL": True, "INT": False, "INTERNAL": False}
_SYNONYMS = {
    "major": "major, d, OD, major dia, major diameter, Außendurchmesser, Außen Ø, Außen, diamètre extérieur",
    "pitch": "pitch, d2, pitch dia, pitch diameter, PD, effective, Flankendurchmesser, Flanken Ø, Flanke,"
    " diamètre sur flancs",
    "minor": "minor, d1, d3, minor dia, minor diameter, Kerndurchmesser, Kern Ø, Kern, diamètre intérieur",
}


def _limit(diameter: str, end: str) -> Column:
    ends = (end, f"{end}imum", f"{end}i")
    names = [name.strip() for name in _SYNONYMS[diameter].split(",")]
    headings = (f"{name} {each},{each} {name}" for name in names for each in ends)
    return Column(f"{diameter} {end}", ",".join(headings), is_length=True)


_LIMITS = tuple(_limit(diameter, end) for diameter in DIAMETERS for end in ("min", "max"))
_PROFILE = (
    Column("thread pitch", "Steigung, pas", "pitch", is_length=True),
    Column("tpi", "threads per inch, Gangzahl, filets par pouce"),
    Column("angle", "flank angle, included angle, thread angle, Flankenwinkel, Winkel, angle de flanc"),
    Column("half angle", "angle/2, flank half angle, Teilflankenwinkel, halber Flankenwinkel, demi-angle"),
    Column("taper", "Kegel, Kegelverhältnis, conicité"),
    Column("starts", "number of starts, Gänge, nombre de filets"),
)
SERIES_FILE = Layout(
    "series",
    (
        Column("designation", "thread, name, Gewinde, Bezeichnung, filetage", required=True),
        Column("side", "int/ext, ext/int, Seite, côté"),
        Column("unit", "units, Einheit, unité"),
        *_PROFILE,
        *_LIMITS,
    ),
    # Any other column of figures may be a limit under a heading that is not known.
    might_matter=lambda heading, cells: any(re.fullmatch(rf"[-+±]?{NUMBER}", cell) for cell in cells),
)


@dataclass(frozen=True)
class OwnSeries:
    title: str
    threads: Sequence[Limits]

    @property
    def name(self) -> str:
        return table_name(self.title)

    @cached_property
    def _index(self) -> dict[object, list[Limits]]:
        """The threads with the shop's own figures, under each of the ways in which `_named` asks."""
        index: dict[object, list[Limits]] = defaultdict(list)
        for thread in self.threads:
            if not thread.family:
                name, sides = _key(thread.designation), _standard_sides(thread.designation)
                keys = {name, ("in any case", name.casefold()), _spelling(sides)}
                if "/" in thread.designation.rpartition("-")[2]:  # The name of a fit covers each side's.
                    keys |= {_spelling([side]) for side in sides if side.external == thread.external}
                for key in keys:
                    index[key].append(thread)
        return dict(index)


def table_name(title: str) -> str:
    """What the series is called on the gauge's flash. A series of the same title replaces it."""
    return PREFIX + "_".join(re.findall("[a-z0-9]+", anyascii(title).lower()))


def _unit(row: Row) -> Unit:
    """Of the limits, from their headings or the Unit column."""
    named = {row.unit(column.name) for column in _LIMITS if row[column.name]}
    sizes = {parse_length("1", "mm", bare=unit) if unit else None for unit in named}
    if sizes not in ({1}, {MM_PER_INCH}):
        with row.about("unit"):
            raise Refusal("the limits need one unit: write mm or in under Unit")
    return "mm" if sizes == {1} else "in"


def _count(row: Row, column: str, ending: str = "") -> Decimal | None:
    if not row[column]:
        return None
    figure = re.fullmatch(rf"(?P<number>{NUMBER}) ?(?:{ending})?", tidy(row.figure(column)).lower())
    if not figure or not number(figure["number"]):
        with row.about(column):
            raise Refusal(f"{column}: {row[column][:40]!r} is not a number above zero")
    return number(figure["number"])


def _taper(row: Row) -> int | None:
    match = re.fullmatch(r"(?:1 ?(?:[:/]|in) ?)?(\d{1,3})", tidy(row["taper"]).lower())
    if row["taper"] and not match:
        with row.about("taper"):
            raise Refusal(
                f"{row['taper'][:40]!r} is not a taper: write a whole ratio on the diameter, as in 1 in 16"
            )
    return int(match[1]) if match else None


def _thread_pitch(row: Row, unit: Unit) -> Fraction:
    in_tpi = row["thread pitch"].lower().endswith("tpi")
    if row["thread pitch"] and row["tpi"]:
        raise Refusal("both a thread pitch and threads per inch are given: keep one")
    if count := _count(row, "thread pitch" if in_tpi else "tpi", "tpi"):
        return Fraction(1 if unit == "in" else MM_PER_INCH) / Fraction(count)
    pitch = row.length("thread pitch", unit)
    if not pitch:
        with row.about("thread pitch"):
            raise Refusal("the thread pitch is missing: give it as a length, or as in 20 TPI")
    return Fraction(pitch)


def _calculated(row: Row, external: bool | None, edition: str | None) -> Limits:
    if any(row[column.name] for column in _PROFILE):
        raise Refusal("it has a pitch or an angle but no limits: give its limits, or only its designation")
    with row.about("designation"):
        if external is None:
            if standards.side_clues(row["designation"]).case == "lost":
                raise Refusal(
                    "it may have lost its letter case, which tells a nut from a bolt: give its side"
                )
            return standards.limits(row["designation"], edition=edition)
        return standards.limits(f"{row['designation']} {'EXT' if external else 'INT'}", edition=edition)


def _thread(row: Row, edition: str | None) -> tuple[Limits, Row]:
    external = vocabulary.side(row["side"])
    is_own = any(row[column.name] for column in _LIMITS)
    if not row["designation"]:
        raise Refusal("the designation is missing: give the thread a name")
    if external is None and (is_own or row["side"]):
        with row.about("side"):
            raise Refusal("the side is missing or not known: write external or internal")
    if not is_own or external is None:
        return _calculated(row, external, edition), row
    if len(row["designation"]) > _LONGEST_NAME:
        raise Refusal(f"the designation is longer than {_LONGEST_NAME} characters: shorten it")
    angle, starts = read_angle(row), _count(row, "starts") or Decimal(1)
    if starts != int(starts):
        raise Refusal(f"starts: {row['starts']} is not a whole number")
    unit = _unit(row)
    major, pitch, minor = (
        (row.length(f"{name} min", unit), row.length(f"{name} max", unit)) for name in DIAMETERS
    )
    thread = standards.own_limits(
        row["designation"],
        external=external,
        unit=unit,
        thread_pitch=_thread_pitch(row, unit),
        angle=angle.included,
        major=major,
        pitch=pitch,
        minor=minor,
        starts=int(starts),
        taper=_taper(row),
    )
    thread = cross_checked(thread, angle, row)
    if unit == "in" and thread.thread_pitch > _COARSEST_INCH_PITCH:
        row.warn("unit", "its pitch is over half an inch: if these are millimetres, correct the unit")
    for note in thread.notes:
        row.warn("designation", note)
    return thread, row


def _key(designation: str) -> str:
    """Letter case counts, since it tells a nut's class from a bolt's."""
    return "".join(tidy(designation).split())


def _cannot_assemble(bolt: Limits, nut: Limits) -> bool:
    smallest_bolt, largest_nut = bolt.pitch.min, nut.pitch.max
    return bool(bolt.unit == nut.unit and smallest_bolt and largest_nut and smallest_bolt > largest_nut)


def read_series_file(path: Path, *, edition: str | None = None) -> Listing[OwnSeries]:
    """The one series of a file, with every problem and all that was ignored."""
    rows = read_list(path, SERIES_FILE, partial(_thread, edition=edition))
    findings = list(rows.findings)
    threads: dict[tuple[str, bool], Limits] = {}
    for thread, row in rows.items:
        if threads.setdefault((_key(thread.designation), thread.external), thread) is not thread:
            message = f"{thread.designation} stands in an earlier row too: keep one, or rename it"
            findings.append(Finding("problem", message, row.sheet, row.number))
    for nut, row in rows.items:
        bolt = None if nut.external else threads.get((_key(nut.designation), True))
        if bolt and _cannot_assemble(bolt, nut):
            message = f"the bolt {nut.designation} is larger than its nut: check which side is which"
            findings.append(Finding("warning", message, row.sheet, row.number))
    title = rows.title or path.stem
    if len(title) > _LONGEST_TITLE or table_name(title) == PREFIX:
        message = (
            f"{title[:60]!r} cannot be a menu title: put up to {_LONGEST_TITLE} letters above the headings"
        )
        findings.append(Finding("problem", message))
    return Listing(path, [OwnSeries(title, list(threads.values()))], findings, title)


def read_series(paths: Iterable[Path], *, edition: str | None = None) -> list[OwnSeries]:
    """The series alone. A file with any problem is refused, and so are two with one title."""
    found: dict[str, OwnSeries] = {}
    for path in dict.fromkeys(paths):
        (series,) = read_series_file(path, edition=edition).checked()
        if found.setdefault(series.name, series) is not series:
            raise Refusal(f"{path}: another series is called {series.title!r} too: give it its own title")
    return list(found.values())


def own_sides(designation: str, series: Iterable[OwnSeries]) -> list[Limits]:
    """The threads of that name with the shop's own figures, external first. They outrank a standard's.

    EXT or INT after the name picks one side.
    """
    own, designation = list(series), without_before_plate(designation, has_coat=True)
    name, _, word = designation.strip().rpartition(" ")
    if (found := _named(designation, own)) or word.upper() not in _IS_EXTERNAL:
        return found
    both = _named(name, own)
    found = [side for side in both if side.external == _IS_EXTERNAL[word.upper()]]
    if both and not found:
        raise Refusal(f"your series has only the other side of {name}: add this one to it")
    return found


def _named(designation: str, series: Sequence[OwnSeries]) -> list[Limits]:
    """A standard's designation is found however it is spelt, or the wider limits would apply unseen."""

    def under(key: object) -> list[Limits]:
        return [thread for each in series for thread in each._index.get(key, ())]

    wanted = _key(designation)
    found = under(wanted)
    if series and not found:
        sides = _standard_sides(designation)
        found = under(_spelling(sides) if sides else ("in any case", wanted.casefold()))
        for _, thread, _ in (side.gauged for side in sides if side.gauged and not found):
            if under(_spelling([thread])):
                raise Refusal(
                    f"{thread.designation} has your own limits, so its gauges are not the standard's:"
                    " put the gauge's limits in the series too"
                )
    if len({thread.external for thread in found}) < len(found):
        raise Refusal(f"{designation} is in more than one series: rename one of them")
    return sorted(found, key=lambda thread: not thread.external)


def _spelling(sides: Sequence[Limits]) -> tuple[str, ...]:
    return tuple(side.designation for side in sides)


@lru_cache(maxsize=2 * MAX_ROWS)
def _standard_sides(designation: str) -> Sequence[Limits]:
    """Empty if it is no standard's designation."""
    try:
        return standards.sides(designation)
    except Refusal:
        return ()
