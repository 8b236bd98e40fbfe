"""threadgauge info: what a gauge holds, and whether this PC would install the same."""

import argparse

from threadgauge.cli import options
from threadgauge.device.link import connect
from threadgauge.workflows import inventory

Line = inventory.Line


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_port(parser)
    options.add_shop_files(parser, "compare the gauge's with ")


def run(args: argparse.Namespace) -> int:
    with connect(args.port) as link:
        found = inventory.take(link, options.request(args))
    for name, text in found.lines:
        print(f"{name:<12} {text}")
    if found.crash:
        print("\nThe last crash that the gauge saved:")
        for line in found.crash:
            print(f"  {line}")
    return 0
