"""threadgauge ui: the other commands as one window, in a browser."""

import argparse
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path

from threadgauge.cli import options
from threadgauge.ui.desk import open_desk
from threadgauge.ui.server import serving
from threadgauge.workflows.remembered import usual_folder

_WAKE_S = 0.5  # On Windows, Ctrl-C does not end a wait.


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--no-browser", action="store_true", help="only print the window's address")
    parser.add_argument(
        "--folder",
        type=Path,
        metavar="DIR",
        help="the shop's folder; by default the last one chosen, or 'threadgauge' in your documents",
    )
    options.add_port(parser)


def run(args: argparse.Namespace) -> int:
    folder = (args.folder or usual_folder()).resolve()
    with open_desk(folder, args.port) as desk, serving(desk) as address:
        print(address, flush=True)
        if not args.no_browser:
            print(
                "If no window opens, paste that address into a browser. End with Quit there, or Ctrl-C here."
            )
            # Some browsers return only when they are closed.
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        with suppress(KeyboardInterrupt):
            while not desk.quit.wait(_WAKE_S):
                pass
        if task := desk.tasks.running:
            options.warn(f"waiting for this to end: {task.title.lower()}")
    return 0
