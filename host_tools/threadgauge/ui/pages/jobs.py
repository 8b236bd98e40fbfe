"""Jobs: `threadgauge jobs` and `threadgauge flash`."""

from dataclasses import replace
from pathlib import Path

from flask import Blueprint, Response, render_template, request

from threadgauge.errors import Refusal
from threadgauge.spreadsheets import describe
from threadgauge.standards import EDITIONS, FAMILIES
from threadgauge.ui import uploads
from threadgauge.ui.desk import Findings
from threadgauge.ui.pages import desk, done, download, typed
from threadgauge.workflows.send import Request
from threadgauge.workflows.shop_files import ShopFiles

blueprint = Blueprint("jobs", __name__, url_prefix="/jobs")

_MAX_ROWS_SHOWN = 500  # of those with nothing wrong


def _use(files: ShopFiles) -> Response:
    desk().files = files
    desk().findings.contents = None  # It was compared with the earlier files.
    desk().tasks.dismiss()  # "Sent" must not stand above a list that has not been.
    desk().changed()
    files.read()  # The box shows that it is busy until this answers.
    return done()


def _template() -> bytes:
    from threadgauge.shop.template import template  # openpyxl is slow to import.

    return template()


def start_sending(wanted: Request) -> Response:
    gauge = desk().gauge
    desk().tasks.start(f"Sending to {gauge.name}", lambda task: gauge.send(wanted, task))
    desk().findings = Findings()
    desk().changed()
    return done()


@blueprint.get("")
def page() -> str:
    return render_template("jobs.html", families=FAMILIES.values(), editions=EDITIONS)


@blueprint.get("/files")
def understood() -> str:
    files = desk().files
    rows = [row for at, row in enumerate(files.job_rows) if at < _MAX_ROWS_SHOWN or row.findings]
    return render_template(
        "jobs_files.html", files=files, rows=rows, describe=describe, dropped_at=uploads.kept_at
    )


@blueprint.post("/add/<any(jobs, wires, series):kind>")
def add(kind: str) -> Response:
    files, path = desk().files, uploads.keep(request.files.get("file"), desk().scratch)
    if kind == "series":
        return _use(replace(files, series={**files.series, path.name: path}))
    return _use(replace(files, jobs=path) if kind == "jobs" else replace(files, wires=path))


@blueprint.post("/remove/<any(jobs, wires, series):kind>")
def remove(kind: str) -> Response:
    files = desk().files
    if kind == "series":
        others = {name: path for name, path in files.series.items() if name != request.form["name"]}
        return _use(replace(files, series=others))
    return _use(replace(files, jobs=None) if kind == "jobs" else replace(files, wires=None))


@blueprint.post("/common-wires")
def common_wires() -> Response:
    return _use(replace(desk().files, wires=Path("common")))


@blueprint.post("/example")
def example() -> Response:
    path = desk().scratch / "example" / "example.xlsx"
    if not path.exists():
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(_template())
    return _use(replace(desk().files, jobs=path))


@blueprint.post("/edition")
def edition() -> Response:
    year = typed("edition")
    return _use(replace(desk().files, edition=year if year in EDITIONS else None))


@blueprint.get("/template")
def template() -> Response:
    return download(_template(), "jobs.xlsx")


@blueprint.post("/send")
def send() -> Response:
    if desk().files.problems:
        raise Refusal("nothing was sent: correct the problems in the spreadsheet, save it, and drop it again")
    wanted = replace(desk().files.request(), force=bool(typed("force")))
    if typed("which") == "ticked":
        ticked = request.form.getlist("series")
        wanted = replace(
            wanted,
            series=[name for name in FAMILIES if name in ticked],
            remove=[name for name in FAMILIES if name not in ticked],
        )
    return start_sending(wanted)
