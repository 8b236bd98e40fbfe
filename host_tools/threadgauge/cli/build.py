"""threadgauge build"""

import argparse
from pathlib import Path

from threadgauge import tables
from threadgauge.cli import options
from threadgauge.saving import save
from threadgauge.standards import SERIES


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "series",
        nargs="*",
        type=str.lower,
        metavar="SERIES",
        help=f"any of {', '.join(SERIES)}; all by default",
    )
    options.add_table_sources(parser)
    parser.add_argument("--out", type=Path, metavar="DIR", required=True, help="the folder for the tables")


def run(args: argparse.Namespace) -> int:
    files = tables.build(args.series or SERIES, edition=args.edition)
    files |= options.request(args).shop_tables(args.edition)
    args.out.mkdir(parents=True, exist_ok=True)
    for name, data in files.items():
        path = args.out / (name + tables.SUFFIX)
        save(path, data)
        info = tables.describe(data)
        what = name if name in ("jobs", "wires") else "threads"
        print(f"{path}: {info.count} {what}, {len(data)} bytes, checksum {info.crc:08x}, {info.standard}")
    return 0
