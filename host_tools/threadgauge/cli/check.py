"""`threadgauge check`: GO or NO-GO for one measurement."""

import argparse
import json

from threadgauge.cli import options
from threadgauge.cli.limits import add_thread_options, own_threads
from threadgauge.standards.model import DIAMETERS
from threadgauge.workflows.check import Measured, check


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("designation", metavar="DESIGNATION", help="with its class, such as M10x1.5-6g")
    measured = parser.add_mutually_exclusive_group(required=True)
    for diameter in DIAMETERS:
        measured.add_argument(f"--{diameter}", metavar="X", help=f"the measured {diameter} diameter")
    measured.add_argument("--over-wires", metavar="X", help="the reading over three wires; needs --wire")
    parser.add_argument("--resolution", metavar="R", help="the tool's step, to be told if it is too coarse")
    add_thread_options(parser)


def run(args: argparse.Namespace) -> int:
    measured: Measured = next((name for name in DIAMETERS if getattr(args, name) is not None), "over_wires")
    verdict = check(
        args.designation,
        measured,
        getattr(args, measured),
        wire=args.wire,
        lead_correction=args.lead_correction,
        resolution=getattr(args, "resolution", None),  # A released program may pass its own arguments.
        coating=args.coating,
        engagement=args.engagement,
        edition=args.edition,
        own=own_threads(args.designation, options.own_series(args)),
    )
    if args.json:
        print(json.dumps(verdict.as_json()))
    else:
        print(verdict.headline, *verdict.lines, sep="\n  ")
    return 0 if verdict.go else 1
