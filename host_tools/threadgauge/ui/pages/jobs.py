"""Jobs: `threadgauge jobs` and `threadgauge flash`."""

from dataclasses import replace
from datetime import date
from pathlib import Path

from flask import Blueprint, Response, render_template, request

from threadgauge.errors import Refusal
from threadgauge.spreadsheets import describe
from threadgauge.standards import EDITIONS, FAMILIES
from threadgauge.ui import text, uploads
from threadgauge.ui.desk import Findings
from threadgauge.ui.pages import desk, done, download, typed
from threadgauge.ui.tasks import Task
from threadgauge.workflows.job_summary import answer_for, step_summary
from threadgauge.workflows.send import Request
from threadgauge.workflows.shop_files import ShopFiles

blueprint = Blueprint("jobs", __name__, url_prefix="/jobs")

_MAX_ROWS_SHOWN = 500  # of those with nothing wrong


def _use(files: ShopFiles) -> Response:
    desk().use_files(files)
    files.read()  # The box shows that it is busy until this answers.
    return done()


def _template(*, with_wires: bool = True) -> bytes:
    from threadgauge.shop.template import template  # openpyxl is slow to import.

    return template(with_wires=with_wires)


def start_sending(wanted: Request, files: ShopFiles | None = None) -> Response:
    """`files` are those of the page, if they are what is sent."""
    here, gauge = desk(), desk().gauge

    def work(task: Task) -> str:
        here.sent = None if files or wanted.remove else here.sent
        result = gauge.send(wanted, task)
        here.sent = files or here.sent
        if files and files is not here.files:
            return "The earlier files went to the gauge. Those that are shown now have NOT been sent."
        return result

    here.tasks.start(f"Sending to {gauge.name}", work)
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
        "jobs_files.html",
        files=files,
        rows=rows,
        describe=describe,
        dropped_at=uploads.kept_at,
        marked=text.marked_wire,
    )


@blueprint.get("/sheet")
def sheet() -> str:
    """A set-up sheet for one job."""
    listing, name = desk().files.job_listing, (request.args.get("part"), request.args.get("operation", ""))
    jobs = [job for job in listing.items if (job.part, job.operation) == name] if listing else []
    if not jobs or desk().files.problems:
        raise Refusal("there is no such job, or its files have a problem: see the Jobs page")
    steps = [(step_summary(step), answer_for(step, desk().files.wires_mm)) for step in jobs[0].steps]
    return render_template("job_sheet.html", job=jobs[0], steps=steps, today=date.today())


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
    path = desk().example
    if not path.exists():
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(_template(with_wires=False))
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
    files = desk().files
    if typed("shown_files") not in (None, str(desk().files_revision)):
        raise Refusal("nothing was sent, as the files have just changed: look at them, and send again")
    if files.jobs == desk().example and not desk().practising:
        raise Refusal(
            "the example would replace a real gauge's jobs: choose Simulated under Gauge, or leave it out"
        )
    if files.problems:
        raise Refusal("nothing was sent: correct the problems in the spreadsheet, save it, and drop it again")
    wanted = replace(files.request(), force=bool(typed("force")))
    if typed("which") == "ticked":
        ticked = request.form.getlist("series")
        wanted = replace(
            wanted,
            series=[name for name in FAMILIES if name in ticked],
            remove=[name for name in FAMILIES if name not in ticked],
        )
    return start_sending(wanted, files)
