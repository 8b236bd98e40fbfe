"""Puts a simulated gauge straight on one thread, as if it had been chosen from the menus."""

import io
from collections.abc import Sequence
from pathlib import Path

from gaugefw.threads import library
from gaugefw.threads.choices import choice_of
from gaugefw.threads.tables import Table
from threadgauge.errors import Refusal
from threadgauge.lengths import parse_length
from threadgauge.shop import Job, Step
from threadgauge.shop.own_series import OwnSeries, own_sides
from threadgauge.sim.gauge import install
from threadgauge.standards import limits, taper, wires
from threadgauge.standards.model import Diameter
from threadgauge.tables.container import nanometres
from threadgauge.tables.shop import pack_jobs

MEASURES: dict[str, Diameter] = {
    "major": "major",
    "pitch": "pitch",
    "minor": "minor",
    "wires": "pitch",
    "stand-off": "pitch",
}


def preset(
    home: Path,
    designation: str,
    measure: str,
    wire: str | None,
    edition: str | None = None,
    own: Sequence[OwnSeries] = (),
) -> None:
    """It goes in as a job, so that specials and multi-start threads work too."""
    thread, *others = own_sides(designation, own) or [limits(designation, edition=edition)]
    if others:
        raise Refusal(f"your series has both sides of {designation}: choose one in the gauge's menu")
    if measure not in MEASURES:
        raise Refusal(f"cannot measure {measure!r}: choose from {', '.join(MEASURES)}")
    diameter = MEASURES[measure]
    band = thread.bands[diameter]
    if band.min is None and band.max is None:
        raise Refusal(f"{thread.designation} has no limit on its {diameter} diameter: measure another")
    if thread.taper and measure not in ("wires", "stand-off"):
        raise Refusal(f"{thread.designation} is a taper: measure its stand-off")
    size = None
    if measure == "wires":
        size = wires.choose_wire(thread) if wire is None else parse_length(wire, thread.unit)
        wires.over_wires(thread, size, may_sink=True)  # refuses a wire that does not suit
    elif wire is not None:
        raise Refusal(f"a wire plays no part in measuring {measure}: measure wires, or leave the wire out")
    step = Step(
        limits=thread,
        label=thread.designation,
        diameter=diameter,
        method="stand-off" if thread.taper else "direct" if size is None else "wires",
        band=band,
        own_limits=False,
        wire=size,
        master=None,
    )
    table = pack_jobs([Job("", "", [step])])
    part = library.job(Table(io.BytesIO(table)), 0)
    if measure == "stand-off":  # with a depth gauge on the basic face, which is still to be zeroed
        (on_gauge,) = part.steps
        on_gauge.master_nm = nanometres(taper.of(thread).basic, thread.unit)
        on_gauge.sign, on_gauge.inward = 1 if thread.external else -1, 1
    install(home, {"jobs": table}, recent=[choice_of(part)])
