"""threadgauge flash: install or update firmware and tables, keeping the log and the settings."""

import argparse
from collections.abc import Iterable
from dataclasses import replace

from threadgauge.cli import options
from threadgauge.device.link import connect
from threadgauge.shop import own_series
from threadgauge.standards import SERIES
from threadgauge.workflows import send
from threadgauge.workflows.send import WATCH_S

_TABLES = (*SERIES, *send.SHOP_TABLES)


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_port(parser)
    about = "add or replace just these; by default those that the gauge has, or all on a new one"
    options.add_table_names(parser, "--tables", SERIES, about)
    parser.add_argument(
        "--remove",
        nargs="+",
        action="extend",
        default=[],
        metavar="NAME",
        help=f"{', '.join(_TABLES)}, or the title of a series of your own: take these off the gauge",
    )
    options.add_table_sources(parser)
    parser.add_argument("--force", action="store_true", help="go on with a board that is not supported")


def run(args: argparse.Namespace) -> int:
    request = replace(options.request(args), remove=_table_names(args.remove))
    request.check()
    with connect(args.port) as link:
        result = send.update(link, request)
        print(f"{link.port}: {result.hardware.machine}, MicroPython {result.hardware.release}")
        for line in result.lines():
            print(f"  {line}")
        if result.other_series and result.firmware_installed and not (request.series or request.remove):
            print(f"  Not on the gauge: {', '.join(result.other_series)}. Add any of them with --tables.")
        link.restart(WATCH_S)
    outcome = result.outcome
    sent = f"Sent and verified {-(-outcome.sent_bytes // 1024)} KB." if outcome.copied else "Nothing to copy."
    print(f"{sent} The gauge is running, with its clock set.")
    return 0


def _table_names(arguments: Iterable[str]) -> list[str]:
    """Each argument is a list of tables, such as `unj,jobs`, or else the title of one own series."""
    names = []
    for argument in arguments:
        words = argument.lower().replace(",", " ").split()
        if words and all(word in _TABLES or word.startswith(own_series.PREFIX) for word in words):
            names += words
        else:
            names.append(own_series.table_name(argument))
    return list(dict.fromkeys(names))
