"""The inch part of the grammar: ASME B1.1, ISO 3161 clause 8, and common habits."""

import re
from decimal import Decimal
from fractions import Fraction

from threadgauge.errors import Refusal
from threadgauge.lengths import decimal_places
from threadgauge.standards.families.common import inch
from threadgauge.standards.family import Grammar
from threadgauge.standards.model import Thread, decimal, plain
from threadgauge.standards.scanner import NUMBER, Scanner, number
from threadgauge.standards.suggestion import Mendable

EXAMPLE = "1/4-20 UNC-2A"

# NC, NF and so on are the names from before 1949.
_SERIES = r"(?:UN(?P<form>[JR]?)|N(?=[CFES]))(?P<series>EF|[CFS]?)(?![a-z])"
_SIZE = (
    r"(?:#|N[or]\.?|N[°º]) ?(?P<screw>\d\d?)(?![\d./])"
    r"|(?:(?P<whole>\d\d?)(?:[- ]+|\.))?(?P<numerator>\d\d?)/(?P<denominator>\d\d?)(?!\d)"
    rf"|(?P<figure>{NUMBER})"
)
_TPI = r"(?:4|11)[- .]1/2|4,5|\d{1,3}(?:\.\d{1,2})?"
_LIMIT = r"\d{0,2}[.,]\d{2,4}"
_LIMITS = rf" ?(?P<first>{_LIMIT}) ?[-/] ?(?P<second>{_LIMIT})"
_SMALLEST, _LARGEST = Decimal("0.06"), 24  # inches
_COARSEST, _FINEST = 2, 100  # threads per inch
_LAST_NUMBER = 14
_MIN_THREADS_PER_DIAMETER = 3
_PIPE_SIZE = (
    r'(?:1/(?:16|8)"? ?- ?27|(?:1/4|3/8)"? ?- ?18|(?:1/2|3/4)"? ?- ?14|[12][- ./124"]*- ?11(?:\.5|[- .]1/2))$'
)


def _sizes(match: re.Match[str], inch_mark: bool) -> list[Decimal]:
    """What the size can mean: a bare whole number is a screw number or inches."""
    screw, figure = match["screw"], match["figure"]
    if (screw or figure or "").startswith("00"):
        raise Refusal(f"sizes below #0 are not covered: give one from {_SMALLEST} in up")
    if screw:
        if int(screw) > _LAST_NUMBER:
            raise Refusal(f"screw numbers end at #{_LAST_NUMBER}: give the diameter in inches")
        return [inch.size_of(f"#{screw}")]
    if match["numerator"]:
        top, bottom = int(match["numerator"]), int(match["denominator"])
        if bottom not in (2, 4, 8, 16, 32, 64) or top % 2 == 0 or top > bottom:
            raise Refusal(
                f"{top}/{bottom} is not a usual fraction of an inch: write a screw number as in #10-32,"
                " and a mixed number as in 1-1/8-7"
            )
        return [int(match["whole"] or 0) + Decimal(top) / bottom]
    if figure.isdigit() and int(figure) <= _LAST_NUMBER and not inch_mark:
        return [inch.size_of(f"#{figure}"), Decimal(figure)]
    return [number(figure)]


def inches(scan: Scanner, example: str) -> Decimal:
    """Reads a size for the families that have no screw numbers."""
    size = scan.take(_SIZE)
    if not size or size["screw"]:
        raise Refusal(f"no size in inches found: write as in {example}")
    scan.take(r'"|in(?:ch)?\b\.?')
    top, bottom = size["numerator"], size["denominator"]
    if top and int(top) > int(bottom):
        raise Refusal(f"{top}/{bottom} is not a usual fraction: put a space after the whole inches")
    return _sizes(size, inch_mark=True)[0]


def listed_size(written: Decimal, listed: list[Decimal]) -> Decimal:
    """5/16 for a drawing's .312, in a family whose sizes lie far apart."""
    places = decimal_places(written)
    near = (size for size in listed if abs(size - written) <= Decimal("0.5").scaleb(-places))
    return next(near, written) if places >= 2 else written


def _tpi(written: str) -> Fraction:
    tpi = Fraction(re.sub(r"[- .]1/2|,5", ".5", written))
    if not _COARSEST <= tpi <= _FINEST:
        raise Refusal(
            f"{written} threads per inch is not covered: give from {_COARSEST} to {_FINEST}"
            " (metric starts with M)"
        )
    return tpi


def pitch_and_lead(scan: Scanner) -> tuple[Fraction | None, int]:
    """Threads per inch and starts, if they are written as in 3/4-0.0625P-0.1875L."""
    match = scan.take(r"- ?(?P<pitch>0?\.\d{1,6}) ?P ?- ?(?P<lead>\d?\.\d{1,6}) ?L(?!H)")
    if not match:
        return None, 1
    pitch, lead = Fraction(match["pitch"]), Fraction(match["lead"])
    tpi = _tpi(str(round(2 / pitch) / 2 if pitch else 0))
    starts = round(lead * tpi)
    if max(abs(pitch - 1 / tpi), abs(lead - starts / tpi)) > Fraction("0.0001"):
        raise Refusal("the pitch and lead make no whole count of threads: write as in 3/4-16 UNF-2A 3-START")
    return tpi, starts


def _rounded_size(size: Decimal, plan: inch.Plan, tpi: Fraction | None, series: str | None) -> Decimal:
    """5/16 for the .312 or .31 of a drawing, where a standard series vouches for it."""
    places = decimal_places(size)
    near = [
        listed
        for listed, count in plan
        if tpi in (None, count) and abs(listed - size) <= Decimal("0.5").scaleb(-places)
    ]
    if places not in (2, 3) or not near or size in near or series == "S":
        return size
    if series is None or len(set(near)) > 1:
        raise Refusal(f"{size} may be {near[0]} rounded: write the size to four places, or name the series")
    return near[0]


def _identify(
    sizes: list[Decimal], tpi: Fraction | None, series: str | None, plan: inch.Plan
) -> tuple[Decimal, Fraction]:
    if tpi is None:
        pairs = [
            (size, count) for (size, count), listed in plan.items() if size in sizes and listed == series
        ]
        if series not in ("C", "F", "EF") or not pairs:
            raise Refusal(f"the threads per inch are missing: write as in {EXAMPLE}, or name a pipe thread")
    else:
        pairs = [(size, tpi) for size in sizes if (size, tpi) in plan] or [
            (size, tpi) for size in sizes if Fraction(size) * tpi >= _MIN_THREADS_PER_DIAMETER
        ]
        if not pairs:
            raise Refusal(f"that pitch is too coarse for the diameter: check both, as in {EXAMPLE}")
    if len(pairs) > 1:
        _, whole = sizes
        raise Refusal(f"{whole} is either screw number {whole} or {whole} in: write #{whole} or {whole}.000")
    [(size, tpi)] = pairs
    if not _SMALLEST <= size <= _LARGEST or size != round(size, 4):
        raise Refusal(
            f"a diameter of {size} in is not covered: give one from {_SMALLEST} to {_LARGEST} in,"
            " to four places at most (metric starts with M)"
        )
    return size, tpi


def _check_series(thread: Thread, written: str | None) -> None:
    """The series fixes the length of engagement and so the limits: a wrong one is never overlooked."""
    if written is None or written == thread.series:
        return
    size_name, pitch_name, _ = inch.name_parts(thread, "")
    name, tpi = size_name + pitch_name, 1 / thread.pitch
    # Plain UN or UNJ names the form alone, unless it claims a constant-pitch series with its own allowance.
    only_form = not written and not (thread.system == "unified" and thread.series == "S" and tpi in (4, 6, 8))
    once_fine = written == "F" and name == "1-14 UNS"
    if only_form or once_fine:
        thread.notes.append(f"This size and pitch are {name}.")
        return
    others = [
        f", or {plain(decimal(count))} threads per inch for that series"
        for (size, count), series in inch.PLANS[thread.system].items()
        if size == thread.nominal and series == written and written in ("C", "F", "EF")
    ]
    raise Mendable(
        "the series contradicts the size and pitch", "write {}" + "".join(others), [name], "check them"
    )


def head(scan: Scanner) -> Thread:
    # ISO writes decimals in groups of three, as in 0,250 0, so that space is taken out.
    scan.rest = re.sub(r"(\d,\d{3}|\d\.\d{3}(?= \d ?- ?\d\d)) (\d)\b", r"\1\2", scan.rest)
    if scan.peek(_PIPE_SIZE):
        raise Refusal("this is the size of a pipe thread: add NPT, or UNS if it is Unified")
    leading_tpi = scan.take(rf"(?P<tpi>{_TPI})-?(?=UNJ?-[\d#]+(?![\dAB]))")  # as in 8-UN-1 1/4
    named = scan.take(rf"{_SERIES}-?")
    size = scan.take(_SIZE)
    if not size or scan.peek(r"(?-i:[AB])\b|[GH]\d?[GH]?\b"):
        raise Refusal(f"no thread size found: write as in M10x1.5-6g or {EXAMPLE}")
    if typo := scan.peek(r"(?<! )(?!in)[OIl]"):
        raise Refusal(f"the letter {typo[0]} follows the size: type a digit there, as in #10-32")
    sizes = _sizes(size, inch_mark=bool(scan.take(r'"|in(?:ch)?\b\.?')))
    count = leading_tpi or scan.take(rf"(?:[-x] ?)?(?>(?P<tpi>{_TPI}))(?![\d/AB.P])(?: ?TPI)?")
    if count and scan.peek(r",\d"):
        raise Refusal(
            f"a comma after the threads per inch is a decimal mark or a length: write as in {EXAMPLE}"
        )
    tpi, starts = (_tpi(count["tpi"]), 1) if count else pitch_and_lead(scan)
    # The hand or the starts may stand before the series.
    scan.rest = re.sub(
        r"(?i)^[- ]*(?P<early>LH|\(\d+ STARTS\))[- ]*(?P<series>UN[A-Z]*)", r"\g<series> \g<early>", scan.rest
    )
    named = named or scan.take(rf"-? ?{_SERIES}")
    form, series = ((named["form"] or "").upper(), named["series"].upper()) if named else ("", None)
    thread = Thread("unj" if form == "J" else "unified", sizes[0], Fraction(), starts=starts)
    thread.rounded_root, plan = form == "R", inch.PLANS[thread.system]
    if size["figure"] and len(sizes) == 1:
        sizes = [_rounded_size(sizes[0], plan, tpi, series)]
    thread.nominal, tpi = _identify(sizes, tpi, series, plan)
    if count and "x" in count[0].lower() and not named and (thread.nominal, tpi) not in plan:
        raise Refusal(
            f"{count['tpi']} after an x may be a length: write the threads per inch as in {EXAMPLE}"
        )
    if not count and scan.peek("x"):
        raise Refusal(f"the figure after the x is unclear: put the threads per inch first, as in {EXAMPLE}")
    thread.pitch, thread.series = 1 / tpi, plan.get((thread.nominal, tpi), "S")
    _check_series(thread, series)
    return thread


def _state(thread: Thread, what: str, limits: re.Match[str]) -> None:
    low, high = sorted((number(limits["first"]), number(limits["second"])))
    if thread.stated.setdefault(what.lower(), (low, high)) != (low, high):
        raise Refusal(f"the {what.lower()} limits are given twice: keep one pair")


def item(scan: Scanner, thread: Thread) -> bool:
    """Reads one thing after the series, if one of an inch thread's comes next."""
    if not thread.classes and scan.take_item(r"(?:CLASS )?2AG"):
        thread.classes = ("2A",)
        thread.notes.append("The G keeps the allowance: the thread must meet class 2A after coating too.")
    elif not thread.classes and (match := scan.take_item(r"(?:CLASS )?([1-3][AB])(?: ?/ ?([1-3][AB]))?")):
        names = [name.upper() for name in match.groups() if name]
        bolts, nuts = ([name for name in names if name.endswith(letter)] for letter in "AB")
        thread.classes = (*bolts, *nuts)
        if len(bolts) > 1 or len(nuts) > 1:
            raise Refusal("a fit has one A class and one B class: write as in 2A/2B")
        if thread.system == "unj" and any(name.startswith("1") for name in names):
            raise Refusal("UNJ has only classes 3A and 3B, and ASME's 2A and 2B: use one of them")
        if thread.rounded_root and not bolts:
            raise Refusal("UNR is an external form: a nut's form is UN")
    elif scan.take_item("TAP"):
        raise Refusal(
            "a tap has other limits than its nut: give the tap's H limit, or write TAPPED for the hole"
        )
    elif match := scan.take_item(r"\((2[1-3]A?)\)"):
        thread.notes.append(f"Gauging System {match[1]} (ASME B1.3) asks for more than these diameters.")
    elif thread.engagement is None and (match := scan.take_item(rf'LE ?=? ?({NUMBER})(?: ?in|")?')):
        thread.engagement = number(match[1])
    elif match := scan.take_item(rf"(?P<what>MAJOR|PITCH|MINOR|ROOT)(?: DIA| RAD)?{_LIMITS}"):
        _state(thread, match["what"], match)
    elif match := scan.take_item(rf"PD{_LIMITS}"):
        _state(thread, "pitch", match)
    elif match := scan.take_item(rf"MOD(?:{_LIMITS})?"):
        thread.modified = True
        if match["first"]:
            _state(thread, "crest", match)
    elif match := scan.take_item(rf'x ?(?:(?:\d\d?[- ])?\d\d?/\d\d?|{NUMBER})(?: ?in|")?'):
        thread.notes.append(f"{match[0].strip(' -,;')!r} is read as a length.")
    else:
        return bool(
            scan.take_item(
                r"ISO ?3161|(?:ASME|ANSI) B ?1\.15"
                if thread.system == "unj"
                else r"(?:ASME|ANSI) B ?1\.1(?!\.)"
            )
        )
    return True


GRAMMAR = Grammar(EXAMPLE, head, item)
