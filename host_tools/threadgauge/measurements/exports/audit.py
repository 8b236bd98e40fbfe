"""Checks that each row of an export still follows from itself.

An export has no checksum, since people must be able to sort and re-save it. But a row says the same
thing twice over: the result follows from the reading, the limits from the thread, and the verdict from
both. An edit that keeps all of these in step is beyond this check. Only the gauge's log proves a record.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from statistics import median_low
from typing import NamedTuple

from threadgauge import standards
from threadgauge.errors import Refusal
from threadgauge.lengths import convert
from threadgauge.measurements.grouping import grouped
from threadgauge.measurements.model import COARSEST_STEP, KEYED_IN, PLACES, Audit, Record, Setup
from threadgauge.standards import Band, Limits
from threadgauge.standards.model import rounded
from threadgauge.standards.own import STANDARD as OWN_SERIES
from threadgauge.standards.wires import measurement

_BEFORE_COATING = " PRECOAT"
# The reading, the zero, the result and three wires were each rounded to the last place.
_ROUNDING_COUNTS = 4
_LEAD_SLACK_MM = Decimal("0.001")


class _Leeway(NamedTuple):
    standard: str
    diameter: str  # empty for any
    amount: Decimal  # in the thread's unit


# A gauge may hold figures that differ from today's by this much with nobody having edited them: a
# drawing's stated limits govern within one step, and tables of earlier releases had errors this large.
_LEEWAYS = (
    _Leeway("ASME B1.1", "", Decimal("0.0003")),
    _Leeway("ASME B1.1", "minor", Decimal("0.001")),
    _Leeway("ISO 3161", "", Decimal("0.0003")),
    _Leeway("ISO 3161", "minor", Decimal("0.0025")),
    _Leeway("ISO 2857", "pitch", Decimal("0.005")),
)


@lru_cache(maxsize=256)
def _thread(label: str, standard: str) -> Limits | None:
    """The thread's limits in the edition that the row names, if they can be worked out."""
    editions = [edition for edition in standards.EDITIONS if edition in standard]
    for edition in (None, *editions):
        with suppress(Refusal):
            limits = standards.limits(label.removesuffix(_BEFORE_COATING), edition=edition)
            if limits.standard == standard:
                return limits
    return None


def _count(setup: Setup) -> Decimal:
    return Decimal(1).scaleb(-PLACES[setup.unit])


def _band_text(band: Band) -> str:
    if band.min is None or band.max is None:
        return f"at most {band.max}" if band.min is None else f"at least {band.min}"
    return f"{band.min} to {band.max}"


def _is_derived_from(setup: Setup, band: Band, external: bool) -> bool:
    """A shop may only narrow a band. A coat moves it away from the metal that is still to be added."""
    is_coated = setup.thread.endswith(_BEFORE_COATING)
    leeway = _leeway(setup)
    low_fits = band.min is None or (setup.min is not None and setup.min >= band.min - leeway)
    high_fits = band.max is None or (setup.max is not None and setup.max <= band.max + leeway)
    if not is_coated:
        return low_fits and high_fits
    if (
        band.min
        and band.max
        and setup.min
        and setup.max
        and setup.max - setup.min > band.max - band.min + leeway
    ):
        return False
    return high_fits if external else low_fits


def _leeway(setup: Setup) -> Decimal:
    amounts = (
        each.amount
        for each in _LEEWAYS
        if setup.standard.startswith(each.standard) and each.diameter in ("", setup.diameter)
    )
    return max(amounts, default=Decimal(0))


def _may_be_older(setup: Setup, band: Band) -> bool:
    pairs = [
        (ours, theirs) for ours, theirs in ((setup.min, band.min), (setup.max, band.max)) if ours or theirs
    ]
    near = [
        (ours, theirs) for ours, theirs in pairs if ours and theirs and abs(ours - theirs) <= _leeway(setup)
    ]
    if len(near) < len(pairs):
        return False
    # Limits that equal today's with decimals dropped were rounded in a spreadsheet, and are no older
    # release's. That is not assumed of limits within ten counts of today's, which may be round by chance.
    is_close = all(abs(ours - theirs) <= 10 * _count(setup) for ours, theirs in near)
    return is_close or not any(all(ours == rounded(theirs, n) for ours, theirs in near) for n in (1, 2, 3))


def _audit_limits(setup: Setup) -> Audit:
    if setup.origin == "own" and setup.standard in (KEYED_IN, OWN_SERIES):
        return Audit()  # They claim no standard's authority, so only the other rows can speak against them.
    limits = _thread(setup.thread, setup.standard)
    if limits is None or (limits.is_gauge and setup.thread.endswith(_BEFORE_COATING)):
        return Audit(unconfirmed="they cannot be worked out again from the thread and the standard named")
    if limits.unit != setup.unit:
        return Audit(limits=f"{setup.thread} is measured in {limits.unit}")
    band = next(band for name, band in limits.bands.items() if name == setup.diameter)
    if (setup.min, setup.max) == (band.min, band.max) and not setup.thread.endswith(_BEFORE_COATING):
        return Audit()
    has_none = band.min is None and band.max is None
    figures = "sets no limit there" if has_none else f"gives {_band_text(band)} {setup.unit}"
    if setup.origin == "own" or setup.thread.endswith(_BEFORE_COATING):
        if _is_derived_from(setup, band, limits.external):
            return Audit()
    elif setup.origin == "provisional" and _is_derived_from(setup, band, limits.external):
        return Audit()  # A shop's own limits keep this origin, where the standard's have it.
    elif _may_be_older(setup, band):
        return Audit(unconfirmed=f"they are not today's figures of {setup.standard}, which {figures}")
    return Audit(limits=f"{setup.standard} {figures}")


def _odd_ones_out(counts: Counter[Setup]) -> Iterator[Setup]:
    """One table holds one pair of limits for a step, so rows that differ from the rest were edited."""
    by_step: dict[object, Counter[object]] = defaultdict(Counter)

    def step(setup: Setup) -> object:
        return (
            setup.table,
            setup.part,
            setup.operation,
            setup.step,
            setup.thread,
            setup.diameter,
            setup.origin,
            setup.run,
        )

    for setup, count in counts.items():
        by_step[step(setup)][setup.min, setup.max] += count
    for setup in counts:
        rivals = by_step[step(setup)]
        if 2 * rivals[setup.min, setup.max] <= rivals.total():
            yield setup


def _audit_setups(counts: Counter[Setup]) -> dict[Setup, Audit]:
    """Where the standard does not give the very limits, the rest of the file is the only witness."""
    audits = {setup: _audit_limits(setup) for setup in counts}
    others_were_altered = any(audit.limits for audit in audits.values())
    odd = set(_odd_ones_out(counts))
    for setup, audit in audits.items():
        is_derived = setup.origin == "own" or setup.thread.endswith(_BEFORE_COATING)
        if audit.limits or not (is_derived or audit.unconfirmed):
            continue
        if setup in odd:
            audits[setup] = Audit(limits="other rows of the same step and table have other limits")
        elif others_were_altered and not audit.unconfirmed:
            audits[setup] = Audit(
                unconfirmed="they cannot be worked out again, and others in it were changed"
            )
    return audits


def _wire_excess(setup: Setup, records: list[Record]) -> tuple[Decimal, Decimal]:
    """The least and the most by which a reading over these wires exceeds the pitch diameter."""
    limits = _thread(setup.thread, setup.standard)
    if limits is None or limits.unit != setup.unit or not setup.wire:
        usual = median_low(record.reading - (setup.zero or 0) - record.result for record in records)
        return usual, usual
    # With a lead the excess changes a little with the diameter, and the gauge follows that only nearly.
    results = [record.result for record in records]
    diameters = filter(None, (limits.pitch.min, limits.pitch.max, min(results), max(results)))
    slack = convert(_LEAD_SLACK_MM, "mm", limits.unit) if limits.lead_corrected else 0
    try:
        excesses = [measurement(limits, setup.wire, diameter) - diameter for diameter in diameters]
    except (ArithmeticError, ValueError):  # An edit has left a wire or a limit that no groove can have.
        return Decimal(0), Decimal(0)
    return min(excesses) - slack, max(excesses) + slack


def _result_fault(record: Record, excess: tuple[Decimal, Decimal]) -> str:
    setup = record.setup
    length, margin = record.reading - (setup.zero or 0), _ROUNDING_COUNTS * _count(setup)
    if setup.method in ("comparator", "rock", "stand-off"):  # The indicator may count either way.
        length /= setup.taper or 1
        master = setup.master or Decimal(0)
        expected = min(master + length, master - length, key=lambda each: abs(each - record.result))
    else:
        least, most = excess
        expected = min(max(record.result, length - most), length - least)
    if abs(expected - record.result) <= margin:
        is_among = setup.places == 1 or (record.smallest or 0) <= record.result <= (record.largest or 0)
        return "" if is_among else "the result is not between the smallest and the largest"
    return f"the reading {record.reading} gives {rounded(expected, PLACES[setup.unit])}, not {record.result}"


def _verdict_fault(record: Record) -> str:
    if record.contradicted:  # It claims nothing.
        return ""
    setup, side = record.setup, record.setup.side(record.result)
    if side == "go" and (record.verdict == "spread" or record.spread is not None):
        excess = (record.spread or 0) - (setup.max_spread or Decimal("inf"))
        if record.verdict == "spread":
            return "" if excess >= -_count(setup) else "the spread is within its limit"
        if excess > 2 * _count(setup):
            return "the spread is over its limit"
    guard = setup.guard or Decimal(0)
    from_limit = min(abs(record.result - end) for end in (setup.min, setup.max) if end is not None)
    if record.verdict == "uncertain":
        step = COARSEST_STEP[setup.unit]  # The gauge may be unsure within one step of a limit.
        # Far inside a single limit the gauge cannot tell a good part from a wrong one.
        fits = from_limit <= guard + step or (side == "go" and None in (setup.min, setup.max))
    elif record.verdict == side == "go" and from_limit < guard - 2 * _count(setup):
        return "the result is in the guard band"
    else:
        fits = record.verdict == side
    return "" if fits else f"the result is {'in limits' if side == 'go' else side}"


def _without_labels(setup: Setup) -> Setup:
    """What bears on no figure is left out. An operator may key in other limits for each run."""
    return replace(setup, run=setup.run if setup.standard == KEYED_IN else 0, lot="", operator="")


def audited(records: Sequence[Record]) -> list[Record]:
    """The same records in the same order, each with its `audit` filled in."""
    by_setup = grouped(records, _without_labels)
    audits = _audit_setups(Counter({setup: len(found) for setup, found in by_setup.items()}))

    changed: dict[int, Record] = {}
    for setup, found in by_setup.items():
        excess = _wire_excess(setup, found) if setup.method == "wires" else (Decimal(0), Decimal(0))
        known: dict[object, Audit] = {}  # An instrument has only so many steps, so the figures repeat.
        for record in found:
            figures = (record.reading, record.result, record.verdict, record.spread)
            if (audit := known.get(figures)) is None:
                fault = _result_fault(record, excess) or _verdict_fault(record)
                audit = known[figures] = audits[setup]._replace(figures=fault)
            if audit != record.audit:
                changed[id(record)] = replace(record, audit=audit)
    return [changed.get(id(record), record) for record in records] if changed else list(records)
