"""threadgauge sim"""

import argparse
import json
import sys
import tempfile
import time
from decimal import Decimal
from pathlib import Path
from typing import Any

from gaugefw.instruments.protocols import PROTOCOLS, options
from gaugefw.storage import settings
from threadgauge import tables
from threadgauge.cli.options import add_edition, add_series, one_file, own_series, warn
from threadgauge.errors import Refusal
from threadgauge.shop import OwnSeries
from threadgauge.sim import terminal
from threadgauge.sim.gauge import SimulatedGauge, install
from threadgauge.sim.preset import MEASURES, preset
from threadgauge.sim.recordings.capture import Capture, open_capture
from threadgauge.sim.recordings.diagnosis import diagnose
from threadgauge.sim.recordings.trace import microseconds
from threadgauge.sim.replay import replay
from threadgauge.sim.script import Script, Unexpected
from threadgauge.standards import SERIES
from threadgauge.tables.series import pack_own_series
from threadgauge.textfile import read_text

_DEMO = Path(terminal.__file__).with_name("demo.txt")
_DEMO_PAUSE_S = 2.5


def _two_names(text: str) -> tuple[str, str]:
    clock, comma, data = text.partition(",")
    if not comma:
        raise argparse.ArgumentTypeError("name the clock and then the data, as in D0,D1")
    return clock, data


def _time_unit(text: str) -> Decimal:
    if (unit_us := microseconds(text)) is None:
        raise argparse.ArgumentTypeError("give a time such as s, us or 500ns, or a sample rate such as 24MHz")
    return unit_us


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "With none of --demo, --script, --capture and --screenshot, you work the gauge from the keyboard."
    )
    what = parser.add_mutually_exclusive_group()
    what.add_argument("--demo", action="store_true", help="show a short job at the lathe")
    what.add_argument("--script", type=one_file, metavar="FILE", help="run a plain-text scenario")
    what.add_argument("--capture", type=one_file, metavar="FILE", help="replay a recording: CSV, VCD or .sr")
    what.add_argument("--c", dest="capture", type=one_file, help=argparse.SUPPRESS)  # a released abbreviation
    parser.add_argument("--channels", type=_two_names, metavar="CLOCK,DATA", help="the recording's, by name")
    parser.add_argument(
        "--time-unit", type=_time_unit, metavar="UNIT", help="what its times count, such as ns or 24MHz"
    )
    parser.add_argument("--screenshot", type=Path, metavar="FILE.png", help="save the last screen")
    parser.add_argument("--json", action="store_true", help="with --capture: one JSON line a frame")
    parser.add_argument("--thread", metavar="DESIGNATION", help="start on this thread")
    parser.add_argument("--measure", choices=MEASURES, help="what --thread checks")
    parser.add_argument("--wire", metavar="W", help="with --measure wires; the best size by default")
    add_edition(parser)
    parser.add_argument(
        "--instrument", choices=dict(PROTOCOLS), metavar="NAME", help=", ".join(dict(PROTOCOLS))
    )
    parser.add_argument("--invert", action="store_true", help="the signal comes through an inverter")
    parser.add_argument("--micron", action="store_true", help="a 24-bit tool that counts 0.001 mm")
    parser.add_argument(
        "--tables", type=Path, metavar="DIR", help="the output of `build`; built afresh by default"
    )
    add_series(parser)
    parser.add_argument("--storage", type=Path, metavar="DIR", help="keep the gauge's settings and log here")


class _Demo(Script):
    def do_show(self, rest: str) -> None:
        if sys.stdout.isatty():
            print(f"\n{rest}", *terminal.picture(self.gauge), sep="\n", flush=True)
            time.sleep(_DEMO_PAUSE_S)
        else:
            super().do_show(rest)


def run(args: argparse.Namespace) -> int:
    by_hand = not (args.demo or args.script or args.capture or args.screenshot)
    if bool(args.thread) != bool(args.measure) or ((args.capture or args.wire) and not args.thread):
        raise Refusal("give --thread and --measure together; --capture and --wire need both")
    if (args.json or args.channels or args.time_unit) and not args.capture:
        raise Refusal("--json, --channels and --time-unit are for a recording: give --capture too")
    if args.demo and args.thread:
        raise Refusal("the demonstration chooses its own thread: leave --thread out")
    if by_hand and not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise Refusal("working the gauge by hand needs a terminal: use one, or give --script or --demo")
    script = _DEMO if args.demo else args.script
    actions = read_text(script) if script else ""
    capture = args.capture and open_capture(args.capture, channels=args.channels, unit_us=args.time_unit)
    own = own_series(args)
    with (
        tempfile.TemporaryDirectory() as scratch,
        _switch_on(args, args.storage or Path(scratch), by_hand, own) as gauge,
    ):
        status = 0
        if by_hand:
            terminal.interact(gauge)
        elif capture:
            _replay(gauge, capture, args.json)
        else:
            gauge.wait(100)
            try:
                (_Demo if args.demo else Script)(gauge, own, args.edition).run(actions, str(script))
            except Unexpected as error:
                print(f"threadgauge: {error}", file=sys.stderr)
                status = 1
        if args.screenshot:
            gauge.panel.save(args.screenshot)
    if args.demo:
        print("\nTry it by hand with `make sim` in the checkout, or `threadgauge sim` once installed.")
    return status


def _switch_on(args: argparse.Namespace, home: Path, by_hand: bool, own: list[OwnSeries]) -> SimulatedGauge:
    if args.tables:
        files = {path.stem: path.read_bytes() for path in args.tables.glob(f"*{tables.SUFFIX}")}
        if not files:
            raise Refusal(f"{args.tables} holds no tables: make them with threadgauge build --out")
    else:
        files = {} if args.capture else tables.build(SERIES, edition=args.edition)
    files |= {series.name: pack_own_series(series) for series in own}
    config = _instrument(args, home, by_hand)
    install(home, files)
    if args.thread:
        preset(home, args.thread, args.measure, args.wire, args.edition, own)
    install(home, {}, instrument=config, **({"sleep_min": 0} if args.capture else {}))
    gauge = SimulatedGauge(home)
    inverted = config.get("invert", False) and not args.capture  # a recording is as it is
    gauge.plug(config["protocol"], config.get("resolution") == "0.001", inverted)
    return gauge


def _stored_instrument(home: Path) -> dict[str, Any]:
    stored = settings.Settings(f"{home}/").values["instrument"] if (home / settings.FILE).exists() else {}
    return stored if isinstance(stored, dict) and stored.get("protocol") in dict(PROTOCOLS) else {}


def _instrument(args: argparse.Namespace, home: Path, by_hand: bool) -> dict[str, Any]:
    """The stored one with its settings, unless another is named."""
    usual = "digimatic" if by_hand and not args.micron else "caliper24"
    config = _stored_instrument(home) or {"protocol": usual}
    # A recording's instrument may be wired otherwise than a stored one of its kind.
    if args.instrument and (args.capture or args.instrument != config["protocol"]):
        config = {"protocol": args.instrument}
    protocol = config["protocol"]
    known = [option[0] for option in options(protocol)]
    for given, flag, key, value in (
        (args.capture, "--capture", "invert", config.get("invert", False)),
        (args.invert, "--invert", "invert", True),
        (args.micron, "--micron", "resolution", "0.001"),
    ):
        if given and key not in known:
            raise Refusal(f"{flag} does not apply to {protocol}: leave it out, or name another instrument")
        if given:
            config[key] = value
    return config


def _replay(gauge: SimulatedGauge, capture: Capture, as_json: bool) -> None:
    for note in capture.notes:
        warn(note)
    frames = replay(gauge, capture.edges)
    for frame in frames:
        away = " (not on the part)" if "on_part" in frame else ""
        print(
            json.dumps(frame) if as_json else f"{frame['reading']} {frame['unit']}  {frame['verdict']}{away}"
        )
    if not frames:
        inverted = _stored_instrument(gauge.home).get("invert", False)
        warn(f"no frame was accepted: {diagnose(capture, gauge.protocol, inverted)}")
