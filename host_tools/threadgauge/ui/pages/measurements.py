"""Measurements: `threadgauge log` and `threadgauge report`."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from flask import Blueprint, Response, render_template, request
from jinja2.environment import TemplateModule

from threadgauge.errors import Failure, Refusal
from threadgauge.measurements.exports import Export, reader
from threadgauge.measurements.gauge_log import GaugeLog
from threadgauge.measurements.grouping import by_part
from threadgauge.measurements.reports.process import pages
from threadgauge.measurements.selection import Filter
from threadgauge.measurements.times import DATE_ORDERS
from threadgauge.ui import guard, uploads
from threadgauge.ui.pages import desk, done, download, typed
from threadgauge.ui.tasks import Task
from threadgauge.workflows import fetch
from threadgauge.workflows.report import Gathered, gather

blueprint = Blueprint("measurements", __name__, url_prefix="/measurements")

_FILTERS = ("part", "lot", "operator", "run", "since", "until")
_MAX_CHARTS = 6
_MAX_LISTED = 12


@cache
def _charts() -> TemplateModule:
    return pages().get_template("charts.html").module


def _chosen(log: GaugeLog) -> Gathered:
    wanted = Filter.typed(**{name: typed(name) for name in _FILTERS}, dates=None)
    source = desk().gauge.name if desk().practising else desk().logbook.path.name
    return gather([log], source, wanted)


@blueprint.get("")
def page() -> str:
    return render_template("measurements.html", date_orders=DATE_ORDERS)


@blueprint.get("/records")
def records() -> str:
    log, found, refusal = GaugeLog(), None, ""
    try:
        log = desk().logbook.read()
        found = _chosen(log) if log.records else None
    except (Refusal, Failure) as error:
        refusal = str(error)
    chosen = found.records if found else []
    places = {record.key: at for at, record in enumerate(chosen)}
    diameters = [each for part in by_part(chosen) for each in part.characteristics]
    diameters.sort(key=lambda each: places[each.records[-1].key], reverse=True)
    return render_template(
        "measurements_records.html",
        every=log.records,
        records=chosen,
        refusal=refusal,
        warnings=[*found.warnings, *fetch.warnings_of(chosen, found.damage)] if found else [],
        charted=diameters[:_MAX_CHARTS],
        uncharted=len(diameters[_MAX_CHARTS:]),
        latest=chosen[::-1][:_MAX_LISTED],
        charts=_charts(),
    )


@blueprint.post("/<any(fetch, watch, clear):action>")
def pull(action: str) -> Response:
    gauge, logbook = desk().gauge, desk().logbook
    watch, clear = action == "watch", action == "clear"

    def work(task: Task) -> str:
        with logbook.opened() as export, gauge.connect() as link:
            before = len(export.records)
            fetch.collect(link, [export], clear=clear, say=task.say, warn=task.warn, may_wait=watch)
            if watch:
                logbook.show(export)
                task.ask("New records are shown and saved as they come.")
                fetch.follow(
                    link,
                    [export],
                    say=task.say,
                    warn=task.warn,
                    on_news=lambda _: logbook.show(export),
                    stop=task.stop.is_set,
                )
        cleared = " The copy is verified, and the gauge's log is cleared." if clear else ""
        return _tally(export, before) + cleared

    desk().tasks.start(f"{'Watching' if watch else 'Fetching from'} {gauge.name}", work, can_stop=watch)
    return done()


def _tally(export: Export, before: int) -> str:
    return f"Records: {len(export.records) - before:,} new, {len(export.records):,} in all."


@blueprint.post("/add")
def add() -> Response:
    logbook, path = desk().logbook, uploads.keep(request.files.get("file"), desk().scratch)
    dates = next((order for order in DATE_ORDERS if order == typed("dates")), None)

    def work(task: Task) -> str:
        with logbook.opened() as export:
            before = len(export.records)
            fetch.store(reader.load(path, dates=dates), [export], path.name, say=task.say, warn=task.warn)
        return _tally(export, before)

    desk().tasks.start(f"Adding {path.name}", work)
    return done()


@blueprint.get("/report")
def report() -> Response:
    page = _chosen(desk().logbook.read()).page()
    return Response(page, headers={"Content-Security-Policy": guard.REPORT_POLICY})


@blueprint.post("/export/<any(xlsx, csv, dfq, html, 'first-article'):kind>")
def export(kind: str) -> Response:
    stem = "practice" if desk().practising else "measurements"
    name = f"{stem}.{kind}"
    if kind == "first-article":
        from threadgauge.measurements.reports import first_article  # openpyxl is slow to import.

        return download(first_article.workbook(_chosen(desk().logbook.read()).records), f"{stem}-{kind}.xlsx")
    if kind == "html":
        return download(_chosen(desk().logbook.read()).page().encode(), name)
    # The file is read again as `log --from` reads it, which refuses what a report may only mark.
    found = _chosen(reader.load(desk().logbook.path))
    with TemporaryDirectory(dir=desk().scratch) as folder:
        file = Export(Path(folder, name))
        file.add(found.records, ())
        file.save()
        return download(file.path.read_bytes(), name)
