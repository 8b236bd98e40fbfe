"""threadgauge image: one UF2 file to drag onto a blank Pico."""

import argparse
from pathlib import Path

from threadgauge.cli import options
from threadgauge.device import support
from threadgauge.errors import Refusal
from threadgauge.saving import save
from threadgauge.standards import SERIES
from threadgauge.workflows.new_gauge import make_image


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--board", choices=support.PICOS, help="by default, the one that the MicroPython file is for"
    )
    parser.add_argument(
        "--micropython", type=Path, required=True, metavar="STOCK.uf2", help="the official download"
    )
    options.add_table_names(parser, "--tables", SERIES, "the series to include; all by default")
    options.add_table_sources(parser)
    parser.add_argument("--out", type=Path, metavar="FILE", help="default: threadgauge-BOARD.uf2")
    parser.add_argument("--force", action="store_true", help="go on with a board that is not supported")


def run(args: argparse.Namespace) -> int:
    image = make_image(args.micropython.read_bytes(), options.request(args), args.board)
    out = args.out or Path(image.file_name)
    if out.exists() and out.samefile(args.micropython):
        raise Refusal("--out names the MicroPython file itself: choose another name")
    save(out, image.data)
    print(f"Wrote {out} with the tables {', '.join(image.tables)}.", *image.instructions, sep="\n")
    return 0
