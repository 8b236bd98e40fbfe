"""A job list as it was understood, in plain values for JSON or a page. Lengths are decimal strings."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from decimal import Decimal
from typing import Any

from threadgauge.shop.jobs import Job, Step
from threadgauge.spreadsheets import Listing
from threadgauge.standards import taper
from threadgauge.standards.model import PLACES, Band, plain, rounded
from threadgauge.standards.wires import choose_wire, measurement
from threadgauge.workflows.look_up import Answer, Wired

_FINEST_PLACES = 7  # A length that was converted from the other unit has no last digit.


def _length(length: Decimal | None) -> str | None:
    return None if length is None else plain(rounded(length, _FINEST_PLACES))


def _band(band: Band) -> dict[str, str | None]:
    return {
        "min": None if band.min is None else str(band.min),
        "max": None if band.max is None else str(band.max),
    }


def _readings(step: Step, wire: Decimal) -> Band:
    low, high = (measurement(step.limits, wire, end) for end in step.band.ends())
    return Band(low, high, step.band.origin).inward(PLACES[step.limits.unit] + 1)


def _over_wires(step: Step) -> dict[str, str | None] | None:
    if step.wire is None or step.band.min is None or step.band.max is None:
        return None
    return _band(_readings(step, step.wire))


def step_summary(step: Step) -> dict[str, Any]:
    limits = step.limits
    return {
        "sheet": step.sheet,
        "row": step.row,
        "designation": limits.designation,
        "side": "external" if limits.external else "internal",
        "role": limits.role,
        "diameter": step.diameter,
        "method": step.method,
        "unit": limits.unit,
        **_band(step.band),
        "own_limits": step.own_limits,
        "origin": step.band.origin,
        "standard": limits.standard,
        "coating": limits.coating and dict(zip(("min", "max"), map(_length, limits.coating), strict=True)),
        "wire": _length(step.wire),
        "over_wires": _over_wires(step),
        "stand_off": _band(taper.stand_off(limits, step.band)) if limits.taper else None,
        "master": _length(step.master),
        "places": step.places,
        "max_spread": _length(step.max_spread),
        "revision": step.revision,
        "char_no": step.char_no,
        "notes": list(limits.notes),
    }


def answer_for(step: Step, wires_mm: Sequence[Decimal] | None) -> Answer:
    """With the step's own limits, and its wire or else the best of the shop's set. No other is assumed."""
    bands: dict[str, Any] = {step.diameter: step.band}
    limits = replace(step.limits, **bands)
    wire = step.wire
    if step.method == "wires" and not wire and wires_mm:
        wire = choose_wire(step.limits, wires_mm)
    if not wire:
        return Answer(limits)
    band = _readings(step, wire)
    aim = rounded(sum(band.ends(), Decimal(0)) / 2, PLACES[limits.unit] + 1)
    return Answer(limits, Wired(wire, band, aim, limits.lead_corrected))


def summary(jobs: Listing[Job], wires: Listing[Decimal] | None = None) -> dict[str, Any]:
    listings: list[Listing[Any]] = [jobs] if wires is None else [wires, jobs]
    findings = [{"file": str(each.path), **asdict(finding)} for each in listings for finding in each.findings]
    return {
        "file": str(jobs.path),
        "jobs": [
            {"part": job.part, "operation": job.operation, "steps": list(map(step_summary, job.steps))}
            for job in jobs.items
        ],
        "wires_mm": None if wires is None else list(map(_length, wires.items)),
        "problems": [finding for finding in findings if finding["severity"] == "problem"],
        "notices": [finding for finding in findings if finding["severity"] != "problem"],
    }
