"""Measurements: `threadgauge log` and `threadgauge report`."""

import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from anyascii import anyascii
from flask import Blueprint, Response, render_template, request
from jinja2.environment import TemplateModule

from threadgauge.errors import Failure, Refusal
from threadgauge.measurements import trials
from threadgauge.measurements.details import NO_DETAILS
from threadgauge.measurements.exports import Export, reader
from threadgauge.measurements.grouping import Characteristic, by_part
from threadgauge.measurements.labels import overdue
from threadgauge.measurements.model import Record
from threadgauge.measurements.reports import study
from threadgauge.measurements.reports.process import pages
from threadgauge.measurements.selection import Filter
from threadgauge.measurements.times import DATE_ORDERS
from threadgauge.ui import guard, uploads
from threadgauge.ui.pages import desk, done, download, typed
from threadgauge.ui.tasks import Task
from threadgauge.workflows import fetch, remembered
from threadgauge.workflows.folder import ShopFolder
from threadgauge.workflows.report import Gathered, gather_folder, no_records

blueprint = Blueprint("measurements", __name__, url_prefix="/measurements")

_FILTERS = ("part", "lot", "operator", "run", "since", "until")
_MAX_CHARTS = 6
_MAX_LISTED = 12
_MAX_READ = 5_000  # for the charts
_FEW_CHARTED = 50
_MAX_OFFERED = 200
_ROWS_A_PAGE = 200
_WATCHING = "Watching"


@cache
def _charts() -> TemplateModule:
    return pages().get_template("charts.html").module


def _filter() -> Filter:
    return Filter.typed(**{name: typed(name) for name in _FILTERS}, dates=None)


def _source() -> str:
    return desk().gauge.name if desk().practising else desk().folder.name


def _chosen() -> Gathered:
    return gather_folder(desk().logbook.catch_up(), _source(), _filter())


@blueprint.get("")
def page() -> str:
    return render_template("measurements.html", date_orders=DATE_ORDERS)


def _to_chart(chosen: Sequence[Record]) -> list[Characteristic]:
    """The latest few, in an order that a new record does not change."""
    places = {record.key: at for at, record in enumerate(chosen)}
    diameters = [each for part in by_part(chosen) for each in part.characteristics]
    diameters.sort(key=lambda each: places[each.records[-1].key], reverse=True)
    return (
        sorted(diameters[:_MAX_CHARTS], key=lambda each: (each.setup.title, each.setup.step))
        + diameters[_MAX_CHARTS:]
    )


@blueprint.get("/records")
def records() -> str:
    logbook, chosen, refusal = desk().logbook, [], ""
    labels, total, count, details = {}, 0, 0, NO_DETAILS
    try:
        folder, wanted = logbook.catch_up(), _filter()
        labels, total = folder.archive.labels(_MAX_OFFERED), folder.archive.count()
        chosen, count = folder.archive.records(wanted, latest=_MAX_READ), folder.archive.count(wanted)
        details = remembered.details(folder.path)
        refusal = str(no_records(folder, _source(), wanted)) if total and not chosen else ""
    except (Refusal, Failure) as error:
        refusal = str(error)
    diameters = _to_chart(chosen)
    if typed("last"):
        diameters = [Characteristic(each.records[-_FEW_CHARTED:]) for each in diameters]
    task = desk().tasks.running
    return render_template(
        "measurements_records.html",
        labels=labels,
        total=total,
        chosen=count,
        records=chosen,
        refusal=refusal,
        warnings=[*logbook.notices, *fetch.warnings_of(chosen), *overdue(chosen, details)],
        charted=diameters[:_MAX_CHARTS],
        uncharted=len(diameters[_MAX_CHARTS:]),
        latest=chosen[::-1][:_MAX_LISTED],
        # It shows whatever came last, since a filter must not hide a reject.
        live=logbook.folder.archive.records(latest=1) if task and task.title.startswith(_WATCHING) else [],
        charts=_charts(),
    )


@blueprint.get("/table")
def table() -> str:
    folder, wanted = desk().logbook.catch_up(), _filter()
    skip = max(request.args.get("skip", 0, int), 0)
    return render_template(
        "measurements_table.html",
        records=folder.archive.records(wanted, latest=_ROWS_A_PAGE, skip=skip)[::-1],
        chosen=folder.archive.count(wanted),
        wanted=wanted,
        details=remembered.details(folder.path),
        skip=skip,
        rows_a_page=_ROWS_A_PAGE,
        query={name: typed(name) for name in _FILTERS},
    )


@blueprint.post("/<any(fetch, watch, clear):action>")
def pull(action: str) -> Response:
    gauge, logbook, changed = desk().gauge, desk().logbook, desk().changed
    watch, clear = action == "watch", action == "clear"

    def work(task: Task) -> str:
        folder = logbook.catch_up()
        before, logbook.notices = folder.archive.count(), []
        with gauge.connect() as link:
            fetch.collect(link, [], clear=clear, say=task.say, warn=task.warn, folder=folder)
            if watch:
                changed()
                task.ask("New records are shown and saved as they come.")
                fetch.follow(
                    link,
                    [],
                    say=task.say,
                    warn=task.warn,
                    on_news=lambda _: changed(),
                    stop=task.stop.is_set,
                    folder=folder,
                )
        cleared = " The copy is verified, and the gauge's log is cleared." if clear else ""
        return _tally(folder, before) + cleared

    desk().tasks.start(f"{_WATCHING if watch else 'Fetching from'} {gauge.name}", work, can_stop=watch)
    return done()


def _tally(folder: ShopFolder, before: int) -> str:
    count = folder.archive.count()
    return f"Records: {count - before:,} new, {count:,} in all."


@blueprint.post("/add")
def add() -> Response:
    logbook, path = desk().logbook, uploads.keep(request.files.get("file"), desk().scratch)
    dates = next((order for order in DATE_ORDERS if order == typed("dates")), None)

    def work(task: Task) -> str:
        folder = logbook.catch_up()
        before = folder.archive.count()
        fetch.store(
            reader.load(path, dates=dates), [], path.name, say=task.say, warn=task.warn, folder=folder
        )
        return _tally(folder, before)

    desk().tasks.start(f"Adding {path.name}", work)
    return done()


@blueprint.get("/report")
def report() -> Response:
    page = _chosen().page(readings=bool(typed("readings")))
    return Response(page, headers={"Content-Security-Policy": guard.REPORT_POLICY})


def _file_name(ending: str) -> str:
    """It says which records it has."""
    words = re.findall("[A-Za-z0-9]+", anyascii(str(_filter())))
    return "-".join(["practice" if desk().practising else "measurements", *words])[:100] + ending


@blueprint.post("/export/<any(xlsx, csv, dfq, html, 'first-article'):kind>")
def export(kind: str) -> Response:
    found = _chosen()
    if kind == "first-article":
        from threadgauge.measurements.reports import first_article  # openpyxl is slow to import.

        sheet = first_article.workbook(found.records, typed("record"), found.details)
        return download(sheet, _file_name(f"-{kind}.xlsx"))
    name = _file_name(f".{kind}")
    if kind == "html":
        return download(found.page(readings=bool(typed("readings"))).encode(), name)
    with TemporaryDirectory(dir=desk().scratch) as folder:
        file = Export(Path(folder, name))
        file.add(found.records, ())
        file.save()
        return download(file.path.read_bytes(), name)


@blueprint.post("/study")
def type_1_study() -> Response:
    found = _chosen()
    if not (master := typed("master")):
        raise Refusal("type the size of the master that was measured")
    result = study.type_1(found.records, master, typed("tolerance"), typed("resolution"))
    desk().tasks.tell("The study", str(result), [])
    return download(
        result.page(found.source, found.warnings, found.details).encode(), _file_name("-study.html")
    )


@blueprint.post("/rr")
def gauge_rr() -> Response:
    """Of a table that was dropped, or else of the chosen records."""
    from threadgauge.measurements.reports.gauge_rr import gauge_rr  # mpmath is slow to import.

    if "file" in request.files:
        path = uploads.keep(request.files["file"], desk().scratch)
        result = gauge_rr(trials.of_table(path), typed("tolerance"))
        page, name = result.page(path.name, details=remembered.details(desk().folder)), "gauge-rr.html"
    else:
        found, parts = _chosen(), typed("parts")
        if parts and not re.fullmatch(r"[2-9]|[1-9]\d\d?", parts):
            raise Refusal("the number of parts is a whole number from 2 up")
        result = gauge_rr(trials.of_records(found.records, int(parts) if parts else None), typed("tolerance"))
        page, name = result.page(found.source, found.warnings, found.details), _file_name("-gauge-rr.html")
    desk().tasks.tell("The study", str(result), [])
    return download(page.encode(), name)
