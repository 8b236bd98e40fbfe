"""Try it: `threadgauge sim`."""

from typing import Any

from flask import Blueprint, Response, abort, render_template, request

from threadgauge.errors import Refusal
from threadgauge.lengths import parse_length
from threadgauge.sim import hand
from threadgauge.sim.gauge import KEYS
from threadgauge.ui.pages import desk, done, typed

blueprint = Blueprint("practice", __name__, url_prefix="/try")

_BATCH = 30


@blueprint.get("")
def page() -> str:
    return render_template("practice.html", kinds=hand.KINDS, batch=_BATCH)


@blueprint.get("/next")
def next_steps() -> str:
    return render_template("practice_next.html")


@blueprint.post("/tick")
def tick() -> dict[str, Any]:
    return desk().bench.tick()


@blueprint.post("/press")
def press() -> Response:
    if request.form["key"] not in KEYS:
        abort(400)
    desk().bench.press(request.form["key"])
    return done()


@blueprint.post("/jaws")
def jaws() -> Response:
    bench, kind = desk().bench, request.form.get("part", "")
    if typed("move") == "open":
        bench.open()
    elif kind in hand.KINDS:
        bench.close_on(kind)
    elif size := typed("size"):
        bench.close_on(parse_length(size, "mm"))
    else:
        raise Refusal("type what the micrometer is to read, as in 10.25")
    return done()


@blueprint.post("/batch")
def batch() -> Response:
    desk().bench.measure(_BATCH)
    return done()
