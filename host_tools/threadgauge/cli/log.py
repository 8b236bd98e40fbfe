"""threadgauge log: add the gauge's records to files on the PC, and on request clear or follow it."""

import argparse
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from threadgauge.cli import options
from threadgauge.device.link import Link, connect
from threadgauge.errors import Refusal
from threadgauge.measurements import archive
from threadgauge.measurements.exports import Export, reader
from threadgauge.measurements.gauge_log import GaugeLog
from threadgauge.measurements.model import Record
from threadgauge.workflows import fetch
from threadgauge.workflows.folder import ShopFolder

_DEFAULT = Path("measurements.xlsx")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out",
        type=Path,
        action="append",
        metavar="FILE",
        help=f"an .xlsx, .csv or .dfq file to add the records to; may be repeated (default: {_DEFAULT})",
    )
    parser.add_argument(
        "--folder", type=Path, metavar="DIR", help="a shop's folder, whose archive takes the records"
    )
    parser.add_argument(
        "--fo", "--fol", dest="follow", action="store_true", help=argparse.SUPPRESS
    )  # released
    parser.add_argument("--clear", action="store_true", help="then empty the gauge's log, once verified")
    parser.add_argument("--follow", action="store_true", help="then show and save new records until Ctrl-C")
    options.add_dates(parser)
    options.add_port(parser)
    parser.add_argument(
        "--from",
        dest="source",
        type=Path,
        action="append",
        metavar="FILE",
        help="take them from an export, a shop's folder or a copy of a log, not a gauge; may be repeated",
    )


def run(args: argparse.Namespace) -> int:
    if args.source and (args.clear or args.follow or args.port):
        raise Refusal("--from reads a file, so --clear, --follow and --port do not go with it")
    folder = ShopFolder(args.folder) if getattr(args, "folder", None) else None
    exports = [Export(path, args.dates) for path in dict.fromkeys(args.out or ([] if folder else [_DEFAULT]))]
    if args.source:
        # A program written for the first release passes one path.
        for path in options.all_files(args.source if isinstance(args.source, list) else [args.source]):
            if (path / archive.NAME).is_file():
                log = GaugeLog(ShopFolder(path).archive.records())
            else:
                log = reader.load(path, dates=args.dates)
            fetch.store(log, exports, str(path), say=print, warn=options.warn, folder=folder)
        return 0
    if args.clear and not folder:
        fetch.check_clearable(exports)  # This needs no gauge, so it is said before one is looked for.
    with connect(args.port) as link:
        fetch.collect(
            link, exports, clear=args.clear, say=print, warn=options.warn, may_wait=args.follow, folder=folder
        )
        if args.follow:
            _follow(link, exports, folder)
    return 0


def warn_of_damage(damage: Sequence[object]) -> None:
    for line in fetch.warnings_of(damage=damage):
        options.warn(line)


def _shown(record: Record) -> str:
    setup = record.setup
    verdict = {"go": "GO", "uncertain": "UNCERTAIN"}.get(record.verdict, f"NO-GO {record.verdict}")
    words = [
        f"{record.seq:>6}",
        f"{record.time:%H:%M:%S}" if record.time else "",
        setup.part,
        f"{setup.thread} {setup.diameter} {record.result} {setup.unit}",
        f"stand-off {record.stand_off:+}" if setup.taper else "",
        f"place {record.place} of {setup.places}" if setup.places > 1 else "",
        "MEASURE AGAIN" if record.contradicted else verdict,
        "(provisional limits)" if setup.origin == "provisional" else "",
    ]
    return "  ".join(filter(None, words))


def _show(live: GaugeLog) -> None:
    for record in live.records:
        print(_shown(record), flush=True)
    for _, seq in live.withdrawals:
        print(f"{seq:>6}  withdrawn", flush=True)


def _how_to_add(aside: Path, path: Path) -> str:
    return f"threadgauge log --from {options.quoted(aside)} --out {options.quoted(path)}"


def _follow(link: Link, exports: Sequence[Export], folder: ShopFolder | None = None) -> None:
    say = partial(print, flush=True)
    say("Following the gauge. Press Ctrl-C to stop.")
    with suppress(KeyboardInterrupt):
        fetch.follow(
            link, exports, say=say, warn=options.warn, on_news=_show, how_to_add=_how_to_add, folder=folder
        )
