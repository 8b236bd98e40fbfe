"""threadgauge report: a printable page, a first-article sheet or a gauge study, from files or the gauge."""

import argparse
from pathlib import Path

from threadgauge.cli import options
from threadgauge.device import logs
from threadgauge.device.link import connect
from threadgauge.errors import Refusal
from threadgauge.measurements import gauge_log, labels, trials
from threadgauge.measurements.reports import study
from threadgauge.measurements.selection import Filter
from threadgauge.saving import save
from threadgauge.workflows import fetch, remembered, report

_REPORT, _FIRST_ARTICLE, _STUDY = Path("report.html"), Path("first-article.xlsx"), Path("study.html")
_RR = Path("gauge-rr.html")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="*",
        type=Path,
        metavar="FILE",
        help="exports or a shop's folder; without any, the gauge is read",
    )
    parser.add_argument(
        "--out",
        type=Path,
        metavar="FILE",
        help=f"default: {_REPORT}, {_FIRST_ARTICLE}, {_STUDY} or {_RR}",
    )
    parser.add_argument("--o", dest="out", type=Path, help=argparse.SUPPRESS)  # a released abbreviation
    parser.add_argument("--part", help="only this part number, or this thread where there is none")
    parser.add_argument("--since", metavar="DATE", help="only from this day or time on, as in 2026-03-24")
    parser.add_argument("--until", metavar="DATE", help="only up to the end of this day or time")
    parser.add_argument("--lot", help="only this lot")
    parser.add_argument("--operator", metavar="NAME", help="only this operator")
    parser.add_argument(
        "--run", dest="of_run", metavar="RUN", help="only this run, as the report names it, or 'last'"
    )
    kinds = parser.add_mutually_exclusive_group()
    kinds.add_argument("--readings", action="store_true", help="list every reading in the report")
    kinds.add_argument(
        "--first-article", action="store_true", help="write each part's first piece as AS9102 Form 3, in xlsx"
    )
    kinds.add_argument(
        "--study", metavar="SIZE", help="write a type-1 study of the last run, on a master of this size"
    )
    kinds.add_argument(
        "--rr", action="store_true", help="write a gauge R&R, of records or of a table of trials"
    )
    parser.add_argument("--parts", type=int, metavar="N", help="with --rr: how many parts make one round")
    parser.add_argument("--pa", "--par", dest="part", help=argparse.SUPPRESS)  # released abbreviations
    parser.add_argument(
        "--record", metavar="NUMBER", help="with --first-article: take the piece that has this record"
    )
    parser.add_argument(
        "--tolerance", metavar="LENGTH", help="with --study or --rr: if not that of the limits"
    )
    parser.add_argument("--resolution", metavar="LENGTH", help="with --study: the instrument's step")
    options.add_dates(parser)
    options.add_port(parser)


def run(args: argparse.Namespace) -> int:
    out = _checked_out(args)
    if getattr(args, "rr", False):
        return _gauge_rr(args, out)
    found = _gather(args)
    overdue = labels.overdue(found.records, found.details)
    for line in (*found.warnings, *fetch.warnings_of(found.records, found.damage), *overdue):
        options.warn(line)
    if args.first_article:
        from threadgauge.measurements.reports import first_article  # openpyxl is slow to import.

        save(out, first_article.workbook(found.records, args.record, found.details))
        for piece in first_article.first_pieces(found.records, args.record):
            print(f"{first_article.summary(piece)}.")
        print(
            f"Wrote {out}. Fill in the empty fields, and check the characteristics' numbers with the drawing."
        )
        return 0
    if args.study is not None:
        result = study.type_1(found.records, args.study, args.tolerance, args.resolution)
        save(out, result.page(found.source, [*found.warnings, *found.damage], found.details).encode())
        print(f"{result}\nWrote {out}. Open it in a browser to read or print it.")
        return 1 if result.faults else 0
    save(out, found.page(args.readings).encode())
    print(f"Wrote {out} (records: {len(found.records)}). Open it in a browser to read or print it.")
    return 0


def _gauge_rr(args: argparse.Namespace, out: Path) -> int:
    from threadgauge.measurements.reports.gauge_rr import gauge_rr  # mpmath is slow to import.

    files = options.all_files(args.files)
    if len(files) == 1 and trials.is_table(files[0]):
        if any(
            getattr(args, name) for name in ("part", "since", "until", "lot", "operator", "of_run", "parts")
        ):
            raise Refusal("a table of trials is taken whole: leave out the options that choose records")
        result = gauge_rr(trials.of_table(files[0]), args.tolerance)
        warnings = result.trials.warnings
        page = result.page(files[0].name, details=remembered.details(files[0].parent))
    else:
        found = _gather(args)
        result = gauge_rr(trials.of_records(found.records, args.parts), args.tolerance)
        warnings = [*found.warnings, *found.damage]
        page = result.page(found.source, warnings, found.details)
    for line in warnings:
        options.warn(line)
    save(out, page.encode())
    print(f"{result}\nWrote {out}. Open it in a browser to read or print it.")
    return 0 if result.is_acceptable else 1


def _checked_out(args: argparse.Namespace) -> Path:
    """The file to write, once the options are known to go together."""
    if args.files and args.port:
        raise Refusal("give files or --port, not both")
    if args.record is not None and not args.first_article:
        raise Refusal("--record goes with --first-article")
    is_rr, parts = getattr(args, "rr", False), getattr(args, "parts", None)
    if args.study is None and ((args.tolerance and not is_rr) or args.resolution):
        raise Refusal("--tolerance and --resolution go with --study")
    if parts is not None and (not is_rr or parts < 2):
        raise Refusal("--parts goes with --rr, and is 2 or more")
    usual = _FIRST_ARTICLE if args.first_article else _STUDY if args.study else _RR if is_rr else _REPORT
    out: Path = args.out or usual
    if args.first_article and out.suffix.lower() != ".xlsx":
        raise Refusal(f"the first-article sheet is a workbook: end the name {out} with .xlsx")
    if not args.first_article and out.suffix.lower() not in (".html", ".htm"):
        raise Refusal(f"the report is a web page: end the name {out} with .html")
    if args.first_article and out.exists():
        raise Refusal(f"{out} exists, and may have been filled in: delete it, or name another with --out")
    return out


def _gather(args: argparse.Namespace) -> report.Gathered:
    chosen = Filter.typed(
        args.since, args.until, args.lot, args.of_run, args.part, args.operator, dates=args.dates
    )
    if args.files:
        return report.gather_files(options.all_files(args.files), chosen, dates=args.dates)
    with connect(args.port) as link:
        log = gauge_log.parse(logs.fetch(link))
    return report.gather([log], "the gauge", chosen)
