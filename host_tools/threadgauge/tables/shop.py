"""Packs a shop's own job list and wire set."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from math import ceil, floor

from gaugefw.threads import tables
from gaugefw.threads.step import DIAMETERS, METHODS, ORIGINS
from threadgauge.shop import Job, Step
from threadgauge.standards import wires
from threadgauge.standards.coating import coat_name
from threadgauge.standards.wire_recipe import NO_LEAD, Recipe, recipe
from threadgauge.tables import container
from threadgauge.tables.container import nanometres, number, signed, text, unique


def pack_wires(sizes_mm: Sequence[Decimal]) -> bytes:
    block = number(*(nanometres(size, "mm") for size in sizes_mm))
    return container.assemble(tables.WIRES, [], ("Wire set", "The shop's own", len(sizes_mm)), [block])


def _roster(names: Sequence[str]) -> bytes:
    """The menu shows what the font can, and the log gets each name as it was written."""
    return number(len(names)) + b"".join(text(container.displayable(name), name) for name in names)


def pack_jobs(jobs: Sequence[Job], rosters: Mapping[str, Sequence[str]] | None = None) -> bytes:
    """`rosters` has the names under "operator" and "lot"."""
    entries: dict[str, bytes] = {}
    for job in jobs:
        name = unique(
            container.displayable(f"{job.part} {job.operation}")[:80] or job.steps[0].label, entries
        )
        entries[name] = text(job.part, job.operation) + b"".join(_step(step) for step in job.steps)
    shared = [_roster((rosters or {}).get(what, ())) for what in tables.ROSTERS]
    return container.assemble(
        tables.JOBS, list(entries.items()), ("Jobs", "The shop's own", len(jobs)), shared
    )


def _step(step: Step) -> bytes:
    limits, band, unit = step.limits, step.band, step.limits.unit
    flags = (band.max is not None) | (band.min is not None) << 1 | container.thread_flags(limits)
    fitted = _recipe(step) if step.method == "wires" else None
    if fitted:
        flags |= tables.HAS_WIRES | tables.HAS_LEAD * (fitted.lead != NO_LEAD)
    origin = "own" if step.own_limits and band.origin != "provisional" else band.origin
    ends = [
        nanometres(end, unit, inward)
        for end, inward in ((band.max, floor), (band.min, ceil))
        if end is not None
    ]
    of_taper = b""
    if limits.taper:
        basic_nm, *ends = container.stand_off_nm(limits, band)
        of_taper = number(limits.taper.ratio) + text(limits.caution) + number(basic_nm)
    return (
        text(container.displayable(step.label), limits.standard)
        + number(flags, nanometres(limits.thread_pitch, unit))
        + of_taper
        + number(DIAMETERS.index(step.diameter), METHODS.index(step.method), ORIGINS.index(origin))
        + number(*ends, nanometres(step.master or Decimal(0), unit), nanometres(limits.nominal, unit))
        + number(step.places, nanometres(step.max_spread or Decimal(0), unit, floor))
        + text(step.revision, step.char_no, coat_name(*limits.coating, unit) if limits.coating else "")
        + (_wires(step, fitted) if fitted else b"")
    )


def _recipe(step: Step) -> Recipe | None:
    """For any usable wire. A thread of several starts has its one wire, for which the lead is exact."""
    one_wire = step.wire if step.limits.starts > 1 else None
    fitted = recipe(step.limits, step.band, one_wire)
    if fitted and step.wire and fitted.smallest_nm == fitted.largest_nm:
        return recipe(step.limits, step.band, step.wire)
    return fitted


def _wires(step: Step, fitted: Recipe) -> bytes:
    wire_nm, best_nm = (
        nanometres(size or Decimal(0), step.limits.unit) for size in (step.wire, wires.best_wire(step.limits))
    )
    return (
        number(wire_nm, fitted.smallest_nm, best_nm, fitted.largest_nm)
        + signed(fitted.flank_nm)
        + number(fitted.gain, nanometres(step.limits.major.max or Decimal(0), step.limits.unit, ceil))
        + (b"" if fitted.lead == NO_LEAD else signed(*fitted.lead))
    )
