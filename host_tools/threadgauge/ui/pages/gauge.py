"""Gauge: `threadgauge info`, `threadgauge selftest` and `threadgauge image`."""

from datetime import datetime

from flask import Blueprint, Response, render_template, request

from gaugefw import selftest as states
from threadgauge.errors import Failure, Refusal
from threadgauge.ui import uploads
from threadgauge.ui.pages import desk, done, download, typed
from threadgauge.ui.pages.jobs import start_sending
from threadgauge.ui.tasks import Task
from threadgauge.workflows.new_gauge import make_image
from threadgauge.workflows.send import Request

blueprint = Blueprint("gauge", __name__, url_prefix="/gauge")


@blueprint.get("")
def page() -> str:
    return render_template("gauge.html")


@blueprint.get("/contents")
def contents() -> str:
    return render_template("gauge_contents.html", findings=desk().findings)


@blueprint.get("/self-test")
def self_test_report() -> str:
    return render_template("gauge_self_test.html", report=desk().findings.self_test, states=states)


@blueprint.post("/read")
def read() -> Response:
    gauge, findings, files = desk().gauge, desk().findings, desk().files.request()

    def work(task: Task) -> str:
        findings.contents = None
        findings.contents, findings.read_at = gauge.contents(files), datetime.now()
        return f"{gauge.name} is measuring again."

    desk().tasks.start(f"Reading {gauge.name}", work)
    return done()


@blueprint.post("/update")
def update() -> Response:
    """The firmware and the standard series. The shop's own files are sent from their page."""
    return start_sending(Request())


@blueprint.post("/remove")
def remove() -> Response:
    return start_sending(Request(remove=[request.form["table"]]))


@blueprint.post("/self-test")
def self_test() -> Response:
    gauge, findings, hands = desk().gauge, desk().findings, bool(typed("hands"))

    def work(task: Task) -> str:
        findings.self_test = None
        report = findings.self_test = gauge.self_test(task, hands=hands)
        if report.failed:
            raise Failure(report.summary)
        return report.summary

    desk().tasks.start(f"Testing {gauge.name}", work, can_stop=True)
    return done()


@blueprint.post("/image")
def image() -> Response:
    if desk().files.jobs == desk().example:
        raise Refusal("the image would hold the example's jobs: leave it out on the Jobs page")
    stock = uploads.keep(request.files.get("file"), desk().scratch)
    made = make_image(stock.read_bytes(), desk().files.request())
    desk().tasks.tell(
        "Making the image", f"Your browser has saved {made.file_name}.", list(made.instructions)
    )
    return download(made.data, made.file_name)
