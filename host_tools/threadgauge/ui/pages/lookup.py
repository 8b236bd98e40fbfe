"""Look up a thread: `threadgauge limits` and `threadgauge check`."""

from datetime import date
from functools import cache

from flask import Blueprint, render_template

from threadgauge.errors import Refusal
from threadgauge.shop.own_series import own_sides
from threadgauge.standards import EDITIONS, FAMILIES, catalogue, sides
from threadgauge.standards.model import DIAMETERS
from threadgauge.ui import profile
from threadgauge.ui.pages import desk, typed
from threadgauge.workflows.check import Measured, Verdict, check
from threadgauge.workflows.look_up import Answer, look_up

blueprint = Blueprint("lookup", __name__)

_MEASURED: dict[Measured, str] = {"over_wires": "Over three wires"}
_MEASURED |= {diameter: f"{diameter.capitalize()} diameter" for diameter in DIAMETERS}
_MEASURED["stand_off"] = "Stand-off"


@blueprint.get("/")
def page() -> str:
    return render_template("lookup.html", editions=EDITIONS, measured=_MEASURED)


@cache
def _examples() -> list[tuple[str, str]]:
    """A title and a callout for each family. Those that share a grammar show a size of their own."""
    examples = []
    for family in FAMILIES.values():
        callout = family.grammar.example
        if sides(callout)[0].family != family.name:
            usual = (each for each in catalogue(family.name) if each.size_name == family.first_size)
            callout = next(usual).designation
        examples.append((family.title, callout))
    return examples


def _answers(callout: str, *, with_wires: bool) -> list[Answer]:
    return look_up(
        callout,
        wire=typed("wire") if with_wires else None,
        wires_mm=desk().files.wires_mm if with_wires and typed("set") and not typed("wire") else None,
        lead_correction=with_wires and bool(typed("lead")),
        propose_wire=with_wires,
        coating=typed("coating"),
        engagement=typed("engagement"),
        edition=typed("edition"),
        own=own_sides(callout, desk().files.own),
        own_of=lambda name: own_sides(name, desk().files.own),
    )


def _verdict(callout: str, reading: str) -> Verdict:
    """A wire is never assumed, since an error in it counts three times."""
    measured: Measured = next((each for each in _MEASURED if each == typed("measured")), "over_wires")
    over_wires = measured == "over_wires"
    return check(
        callout,
        measured,
        reading,
        wire=typed("wire") if over_wires else None,
        resolution=typed("resolution"),
        lead_correction=over_wires and bool(typed("lead")),
        coating=typed("coating"),
        engagement=typed("engagement"),
        edition=typed("edition"),
        own=own_sides(callout, desk().files.own),
    )


@blueprint.get("/answer")
def answer() -> str:
    callout, reading = typed("callout"), typed("reading")
    if not callout:
        return render_template("lookup_examples.html", examples=_examples())
    answers, verdict, refusal = [], None, ""
    try:
        answers = _answers(callout, with_wires=False)  # They stand even if the wire is refused.
        if any(answer.limits.external and not answer.limits.taper for answer in answers):
            answers = _answers(callout, with_wires=True)
        verdict = _verdict(callout, reading) if reading else None
    except Refusal as error:
        refusal = str(error)
    return render_template(
        "lookup_answer.html",
        answers=answers,
        verdict=verdict,
        refusal=refusal,
        profile=profile,
        today=date.today(),
    )
