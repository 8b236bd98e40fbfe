"""Shop: the folder, the company, and each gauge with its tool and calibration."""

import os
import subprocess
import sys
from datetime import date
from pathlib import Path
from zlib import crc32

from flask import Blueprint, Response, render_template, request

from threadgauge.errors import Failure, Refusal
from threadgauge.measurements.details import Calibration, Details, NamedGauge
from threadgauge.ui.pages import desk, done, typed
from threadgauge.ui.tasks import Task, explained
from threadgauge.workflows import remembered

blueprint = Blueprint("shop", __name__, url_prefix="/shop")

_MAX_GAUGES = 100


@blueprint.get("")
def page() -> str:
    details, log_ids, refusal = Details(), [], ""
    try:
        details = remembered.details(desk().folder)
        log_ids = desk().real_records.catch_up().archive.labels(_MAX_GAUGES)["log_id"]
    except (Failure, OSError) as error:
        refusal = explained(error)
    gauges = {log_id: NamedGauge() for log_id in log_ids} | dict(details.gauges)
    return render_template("shop.html", details=details, gauges=gauges, refusal=refusal, mark=_mark(details))


@blueprint.post("/folder")
def choose_folder() -> Response:
    folder = Path((typed("folder") or "").strip('"')).expanduser()
    if not folder.is_absolute():
        raise Refusal("give the folder's whole path, as your file manager shows it")
    if not (folder.is_dir() or (folder.parent.is_dir() and not folder.exists())):
        raise Refusal(f"{folder} is not a folder, and cannot be made: check the path")
    desk().use_folder(folder.resolve())
    remembered.keep_usual_folder(desk().folder)
    return done()


@blueprint.post("/open")
def open_folder() -> Response:
    desk().folder.mkdir(parents=True, exist_ok=True)
    if sys.platform == "win32":
        os.startfile(desk().folder)
    else:
        try:
            subprocess.Popen(["open" if sys.platform == "darwin" else "xdg-open", desk().folder])
        except FileNotFoundError:
            raise Refusal(f"no file manager was found: the folder is {desk().folder}") from None
    return done()


@blueprint.post("/afresh")
def afresh() -> Response:
    logbook = desk().real_records

    def work(task: Task) -> str:
        logbook.catch_up().make_copy_afresh(task.say, task.warn)
        logbook.notices = []
        return "The workbook is made afresh." if logbook.path.exists() else "No workbook was made."

    desk().tasks.start("Making the workbook", work)
    return done()


def _day(text: str) -> date | None:
    try:
        return date.fromisoformat(text) if text else None
    except ValueError:
        raise Refusal(f"{text[:40]!r} is not a date: write it as in 2026-03-24") from None


def _gauge(log_id: str) -> NamedGauge:
    days = (map(_day, request.form.getlist(f"{log_id}.{name}")) for name in ("done", "due"))
    calibrations = []
    for done_on, due in zip(*days, strict=False):
        if done_on and not (due and done_on <= due):
            raise Refusal(f"the calibration of {done_on} needs a due date after it")
        calibrations += [Calibration(due, done_on)] if due else []
    name, serial, tool, number = (
        typed(f"{log_id}.{each}") or "" for each in ("name", "serial", "tool", "tool_serial")
    )
    return NamedGauge(name, serial, tool, number, tuple(calibrations))


def _mark(details: Details) -> str:
    """It changes with them, so that a page that is behind cannot save over them."""
    return str(crc32(repr((desk().folder, details)).encode()))


@blueprint.post("/details")
def save_details() -> Response:
    if typed("shown") != _mark(remembered.details(desk().folder)):
        raise Refusal("nothing was saved, as these have been changed elsewhere: load the page again")
    gauges = {log_id: _gauge(log_id) for log_id in request.form.getlist("gauge")}
    remembered.keep_details(desk().folder, Details(typed("company") or "", gauges))
    desk().tasks.tell("Saving", "The company and its gauges are saved.", [])
    desk().changed()
    return done()
