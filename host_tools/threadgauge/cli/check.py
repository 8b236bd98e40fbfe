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
    measured.add_argument(
        "--stand-off",
        metavar="X",
        help="of a taper gauge, short of its basic place: =0.03, =-0.8mm or =1.5turns",
    )
    parser.add_argument(
        "--s", dest="own_series", action="append", type=options.one_file, default=[], help=argparse.SUPPRESS
    )
    parser.add_argument("--resolution", metavar="R", help="the tool's step, to be told if it is too coarse")
    add_thread_options(parser)


def run(args: argparse.Namespace) -> int:
    kinds: tuple[Measured, ...] = (*DIAMETERS, "stand_off", "over_wires")
    measured = next(name for name in kinds if getattr(args, name, None) is not None)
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
        print(verdict.headline, *verdict.lines, *verdict.advice * verdict.is_stand_off, sep="\n  ")
    return 0 if verdict.go else 1
