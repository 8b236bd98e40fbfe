"""American pipe threads (ASME B1.20.1): the tapers NPT and NPTF, and the parallel NPSC and NPSM."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from threadgauge.errors import Refusal
from threadgauge.standards import taper
from threadgauge.standards.families.common import inch, pipe_grammar
from threadgauge.standards.family import EXTERNAL_OFFERS, INTERNAL_OFFERS, STAND_OFF, Family, Grammar, Plan
from threadgauge.standards.form import Form
from threadgauge.standards.model import Band, Figure, Limits, Origin, Taper, Thread, Working, rounded
from threadgauge.standards.scanner import Scanner

_EXAMPLE = "1/2-14 NPT EXT"
_SOURCE = "ASME B1.20.1"
_FORM = Form(Decimal(60), deep_root=True)
_SERIES = r"(?P<side>[MF]?)(?P<series>NPTF|NPT|NPSC|NPSM)(?![a-z])"
_SIDES = ("EXT", "INT")
_DEPTH_PITCHES = Decimal("0.8")
_LARGEST_NPTF = 3
_SMALLEST_COMMON, _LARGEST_COMMON = Decimal("0.125"), 4
_L1_ALONE = "L1 alone does not accept NPTF"
# Table 2: the size, its outside diameter, threads per inch, E0, L1, E1 and L2.
_BASIC = """
1/16 0.3125 27 0.27118 0.160 0.28118 0.2611
1/8 0.405 27 0.36351 0.1615 0.37360 0.2639
1/4 0.540 18 0.47739 0.2278 0.49163 0.4018
3/8 0.675 18 0.61201 0.240 0.62701 0.4078
1/2 0.840 14 0.75843 0.320 0.77843 0.5337
3/4 1.050 14 0.96768 0.339 0.98887 0.5457
1 1.315 11.5 1.21363 0.400 1.23863 0.6828
1-1/4 1.660 11.5 1.55713 0.420 1.58338 0.7068
1-1/2 1.900 11.5 1.79609 0.420 1.82234 0.7235
2 2.375 11.5 2.26902 0.436 2.29627 0.7565
2-1/2 2.875 8 2.71953 0.682 2.76216 1.1375
3 3.500 8 3.34062 0.766 3.38850 1.2000
3-1/2 4.000 8 3.83750 0.821 3.88881 1.2500
4 4.500 8 4.33438 0.844 4.38712 1.3000
5 5.563 8 5.39073 0.937 5.44929 1.4063
6 6.625 8 6.44609 0.958 6.50597 1.5125
8 8.625 8 8.43359 1.063 8.50003 1.7125
10 10.750 8 10.54531 1.210 10.62094 1.9250
12 12.750 8 12.53281 1.360 12.61781 2.1250
14 14.000 8 13.77500 1.562 13.87262 2.2500
16 16.000 8 15.76250 1.812 15.87575 2.4500
18 18.000 8 17.75000 2.000 17.87500 2.6500
20 20.000 8 19.73750 2.125 19.87031 2.8500
24 24.000 8 23.71250 2.375 23.86094 3.2500
"""
# The size, the minor min, and the pitch min and max.
_NPSC = """
1/8 0.340 0.3701 0.3771
1/4 0.442 0.4864 0.4968
3/8 0.577 0.6218 0.6322
1/2 0.715 0.7717 0.7851
3/4 0.925 0.9822 0.9956
1 1.161 1.2305 1.2468
1-1/4 1.506 1.5752 1.5915
1-1/2 1.745 1.8142 1.8305
2 2.219 2.2881 2.3044
2-1/2 2.650 2.7504 2.7739
3 3.277 3.3768 3.4002
3-1/2 3.777 3.8771 3.9005
4 4.275 4.3754 4.3988
"""
# The size; the min and max of 2A's major and pitch diameter; and those of 2B's pitch and minor.
_NPSM = """
1/8 0.390 0.397 0.3689 0.3725 0.3736 0.3783 0.358 0.364
1/4 0.517 0.526 0.4859 0.4903 0.4916 0.4974 0.468 0.481
3/8 0.653 0.662 0.6211 0.6256 0.6270 0.6329 0.603 0.612
1/2 0.813 0.823 0.7718 0.7769 0.7784 0.7851 0.747 0.759
3/4 1.024 1.034 0.9820 0.9873 0.9889 0.9958 0.958 0.970
1 - - - - - - 1.201 1.211
"""


class _Size(NamedTuple):
    name: str
    outside: Decimal
    tpi: Decimal
    e0: Decimal
    l1: Decimal
    e1: Decimal
    l2: Decimal


def _rows(table: str) -> dict[str, list[str]]:
    return {name: cells for name, *cells in map(str.split, table.strip().splitlines())}


_BY_PIPE_SIZE = {
    inch.size_of(name): _Size(name, *map(Decimal, cells)) for name, cells in _rows(_BASIC).items()
}
_BY_OUTSIDE = {size.outside: size for size in _BY_PIPE_SIZE.values()}
_PARALLEL = {"NPSC": _rows(_NPSC), "NPSM": _rows(_NPSM)}


def _thread(size: _Size, series: str) -> Thread:
    return Thread("unified", size.outside, 1 / Fraction(size.tpi), series, family="npt")


def _is_covered(size: _Size, series: str) -> bool:
    if series in _PARALLEL:
        return size.name in _PARALLEL[series]
    return series == "NPT" or inch.size_of(size.name) <= _LARGEST_NPTF


def usual_classes(thread: Thread) -> tuple[str, ...]:
    if thread.series == "NPSM":
        has_bolt = _PARALLEL["NPSM"][_BY_OUTSIDE[thread.nominal].name][0] != "-"
        return ("2A", "2B") if has_bolt else ("2B",)
    return ("INT",) if thread.series == "NPSC" else _SIDES


def _head(scan: Scanner) -> Thread:
    named = scan.take(rf"{_SERIES}-?")
    size = pipe_grammar.size(scan, _BY_PIPE_SIZE, "American pipe thread", _EXAMPLE)
    named = named or scan.take(rf"-? ?{_SERIES}")
    if not named:
        raise Refusal(f"cannot read {scan.rest.strip()!r}: write as in {_EXAMPLE}")
    thread = _thread(size, named["series"].upper())
    if not _is_covered(size, thread.series):
        raise Refusal(
            f"no figures of {thread.series} {size.name} were found: put its limits in a series file"
        )
    if named["side"]:  # male or female
        scan.rest = f" {'EXT' if named['side'].upper() == 'M' else 'INT'}{scan.rest}"
    return thread


def _item(scan: Scanner, thread: Thread) -> bool:
    if not thread.classes and (match := scan.take_item(r"(?:CLASS )?([1-3])([AB])")):
        name, is_bolt = f"{match[1]}{match[2].upper()}", match[2].upper() == "A"
        if thread.series != "NPSM":
            side = "EXT" if is_bolt else "INT"
            raise Refusal(
                f"{thread.series} has no class {name}: if that stands for its side, write {side} there"
            )
        if name not in usual_classes(thread):
            raise Refusal(
                f"no figures of class {name} at this size were found: put its limits in a series file"
            )
        thread.classes = (name,)
        return True
    if thread.series == "NPTF" and scan.take_item(r"(?:CLASS )?[12]|DRYSEAL"):
        return True
    is_taper = thread.series not in _PARALLEL
    return bool(scan.take_item(r"(?:ASME|ANSI) B ?1\.20\.[13]") or (is_taper and scan.take_item("L-?1")))


def _finish(thread: Thread) -> None:
    """Only NPSM has classes, so the others' sides are not "the usual ones"."""
    if thread.series != "NPSM":
        thread.classes = usual_classes(thread)


def _parallel(size: _Size, series: str, external: bool, work: Working) -> dict[str, Band]:
    cells = _PARALLEL[series][size.name]
    if series == "NPSC":
        printed = {"minor": [cells[0], "-"], "pitch": cells[1:]}
    else:
        printed = (
            {"major": cells[:2], "pitch": cells[2:4]}
            if external
            else {"pitch": cells[4:6], "minor": cells[6:]}
        )
    bands = {}
    for name, ends in printed.items():
        low, high = (
            None if cell == "-" else work(f"{_SOURCE} table", f"{name} {end}", rounded(Decimal(cell), 4))
            for end, cell in zip(("min", "max"), ends, strict=True)
        )
        bands[name] = Band(low, high, "tabulated")
    return bands


def limits(thread: Thread, tolerance_class: str, edition: str | None = None) -> Limits:
    size, series, work = _BY_OUTSIDE[thread.nominal], thread.series, Working()
    external, cone, figures = tolerance_class in ("EXT", "2A"), None, []
    if series in _PARALLEL:
        bands = _parallel(size, series, external, work)
    else:
        work(f"{_SOURCE} Table 2", "E0, pitch diameter at the small end", size.e0)
        work(f"{_SOURCE} Table 2", "L1, hand-tight engagement", size.l1)
        basic = work(f"{_SOURCE} Table 2", "basic = E1, which is E0 + L1 / 16", size.e1)
        turn = work(_SOURCE, f"stand-off, one turn either way = 1 / {size.tpi}", rounded(1 / size.tpi, 4))
        cone = Taper(taper.PIPE_TAPER, basic, turn)
        # No table of NPTF was seen: one source gives it NPT's pitch diameters.
        origin: Origin = "provisional" if series == "NPTF" else "computed"
        bands = {"pitch": taper.pitch_band(cone, "in", origin, _SOURCE, work)}
        crests = rounded(size.e0 + _DEPTH_PITCHES / size.tpi, 4)
        figures = [
            Figure("basic_pitch_diameter", "Basic pitch diameter, E1", basic, "in"),
            Figure("small_end_pitch_diameter", "At the small end, E0", size.e0, "in"),
            Figure("gauge_length", "Hand-tight length, L1", size.l1, "in"),
            Figure("useful_length", "Effective length, L2", size.l2, "in"),
            *[Figure("first_crests", "Across the first crests", crests, "in")] * external,
            *[Figure("last_crests", "Across the last crests", rounded(size.outside, 4), "in")] * external,
        ]
    tail = {"NPSM": f"-{tolerance_class}", "NPSC": ""}.get(series, f" {tolerance_class}")
    is_dryseal, unlimited = series == "NPTF", Band(None, None, "tabulated")
    return Limits(
        name_parts=(size.name, f"-{size.tpi} {series}", tail + "-LH" * bool(thread.left_hand)),
        unit="in",
        external=external,
        major=bands.get("major", unlimited),
        pitch=bands["pitch"],
        minor=bands.get("minor", unlimited),
        nominal=size.outside,
        thread_pitch=thread.pitch,
        starts=1,
        standard=f"ASME B1.20.3 ({_L1_ALONE})" if is_dryseal else _SOURCE,
        preferred=_SMALLEST_COMMON <= inch.size_of(size.name) <= _LARGEST_COMMON,
        figures=tuple(figures),
        notes=(f"{_L1_ALONE}: an L2 ring or L3 plug must follow, and stop within half a turn of it.",)
        * is_dryseal,
        working=tuple(work),
        form=_FORM,
        taper=cone,
        caution=_L1_ALONE * is_dryseal,
    )


def plan() -> Plan:
    for size in _BY_OUTSIDE.values():
        for series in ("NPT", "NPTF", "NPSM", "NPSC"):
            # The one NPSM that has only a bore is left to job lists.
            if _is_covered(size, series) and usual_classes(thread := _thread(size, series)) != ("2B",):
                yield thread, ()


FAMILY = Family(
    "npt",
    "Pipe NPT, NPS",
    Grammar(_EXAMPLE, _head, _item, mark=rf"(?<![a-z]){_SERIES}", finish=_finish),
    limits,
    usual_classes,
    plan,
    first_size="1/4",
    external_word="male",
    internal_word="female",
    external_offers=(STAND_OFF, *EXTERNAL_OFFERS),
    internal_offers=(STAND_OFF, *INTERNAL_OFFERS),
    rarity=0,
)
