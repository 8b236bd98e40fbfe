"""The `threadgauge` command.

Each subcommand is a module here with `configure(parser)` and `run(args) -> exit status`. Only the
one that was asked for is imported, which keeps `limits` quick. A shared option may set the default
`prepare(args)`, which is called before `run`.
"""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence
from typing import Any, NoReturn

from threadgauge import __version__
from threadgauge.cli import hints
from threadgauge.errors import Refusal, explanation, is_closed_pipe

COMMANDS = {
    "ui": "open a window in your browser that does the work of the commands below",
    "limits": "print the limits of threads",
    "check": "judge one measurement: GO or NO-GO",
    "jobs": "show how a job list is read, or write one to start from",
    "build": "pack limit tables and job lists for the gauge",
    "sim": "run the gauge's firmware on this PC",
    "flash": "install firmware and tables on a connected gauge",
    "image": "write one UF2 file for a blank Pico",
    "info": "show what a connected gauge holds",
    "selftest": "test a newly built gauge, and print a report",
    "log": "fetch measurements to CSV, xlsx or Q-DAS",
    "report": "write a printable HTML report of measurements",
}
_WORDS_FOR_HELP = ("help", "/?", "-?", "/h", "/help", "-help")


class _LastCounts(argparse.Action):
    """Stores an option's value as argparse does, but does not drop an earlier one in silence."""

    given = False

    def __call__(self, _: object, args: argparse.Namespace, value: object, option: str | None = None) -> None:
        if self.given and getattr(args, self.dest) != value:
            print(f"threadgauge: {option} takes one value, so only {value} is used", file=sys.stderr)
        self.given = True
        setattr(args, self.dest, value)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.register("action", None, _LastCounts)

    def error(self, message: str) -> NoReturn:
        raise Refusal(f"{message} (see '{self.prog} --help')")


def _dispatch(argv: Sequence[str]) -> int:
    if meant := hints.corrected(argv):
        raise Refusal(f"a file is named after its option: write {meant}")
    wants_help = not {word.lower() for word in argv[:2]}.isdisjoint(_WORDS_FOR_HELP)
    if wants_help:
        argv = [word for word in argv[:2] if word in COMMANDS]
    parser = shown = _Parser(prog="threadgauge", description="PC tools for the handheld thread gauge.")
    parser.add_argument("--version", action="version", version=f"threadgauge {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary[0].upper() + summary[1:] + ".")
        if argv and argv[0] == name:
            module = importlib.import_module(f"{__name__}.{name}")
            module.configure(command)
            command.set_defaults(run=module.run)
            shown = command
    if wants_help:
        shown.print_help()
        return 0
    args = parser.parse_args(argv or ["--help"])
    if "prepare" in args:
        args.prepare(args)
    status: int = args.run(args)
    sys.stdout.flush()
    return status


def _complain(message: object, status: int) -> int:
    print(f"threadgauge: {message}", file=sys.stderr)
    return status


def _prepare_streams() -> None:
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # Windows gives a program with no console none of them.
            setattr(sys, name, open(os.devnull, mode, encoding="utf-8"))  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a legacy code page must not end a command


def main(argv: Sequence[str] | None = None) -> int:
    _prepare_streams()
    try:
        return _dispatch(sys.argv[1:] if argv is None else argv)
    except KeyboardInterrupt:
        return _complain("interrupted", 130)
    except Exception as error:
        if is_closed_pipe(error):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains at exit
            return 3
        message, status = explanation(error), 2 if isinstance(error, Refusal) else 3
        if message is None:  # Left to Python, it would end with 1, which is NO-GO.
            sys.excepthook(type(error), error, error.__traceback__)
            message = "that is a fault of its own, and nothing was judged: please report the lines above"
    # Only here, after the handler, has the traceback let go of what filled the memory.
    return _complain(message, status)
