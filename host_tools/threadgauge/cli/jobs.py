"""threadgauge jobs: a job list as it was understood, and all that was ignored."""

import argparse
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from threadgauge import shop
from threadgauge.cli import options
from threadgauge.errors import Refusal
from threadgauge.saving import save
from threadgauge.spreadsheets import Listing, describe
from threadgauge.workflows.job_summary import summary
from threadgauge.workflows.shop_files import ShopFiles


def configure(parser: argparse.ArgumentParser) -> None:
    what = parser.add_mutually_exclusive_group(required=True)
    what.add_argument(
        "file", nargs="?", type=options.one_file, metavar="FILE", help=f"a job list: {options.TABULAR}"
    )
    what.add_argument("--template", type=Path, metavar="FILE.xlsx", help="write a workbook to start from")
    options.add_wire_set(parser)
    options.add_series(parser)
    options.add_edition(parser)
    parser.add_argument("--json", action="store_true", help="one JSON object; lengths are decimal strings")


def run(args: argparse.Namespace) -> int:
    if args.template:
        _write_template(args.template)
        return 0
    files, own = ShopFiles(wires=args.wires), options.own_series(args)
    wires = files.wire_listing
    jobs = shop.read_job_list(args.file, edition=args.edition, wires=files.wires_mm, own=own)
    listings: list[Listing[Any]] = [wires, jobs] if wires else [jobs]
    understood = summary(jobs, wires)
    if args.json:
        print(json.dumps(understood))
    else:
        for line in _job_lines(understood["jobs"]):
            print(line)
        for listing in listings:
            if notices := describe(listing.of_severity("warning", "remark"), most=None):
                print(f"Ignored or assumed in {listing.path}:", *notices, sep="\n  ", flush=True)
    for listing in listings:
        listing.checked()
    return 0


def _write_template(path: Path) -> None:
    from threadgauge.shop.template import template  # openpyxl is slow to import.

    if path.suffix.lower() != ".xlsx":
        raise Refusal(f"the template is a workbook: end the name {path} with .xlsx")
    if path.exists():
        raise Refusal(f"{path} exists already, and is left as it is: choose another name")
    save(path, template())
    print(f"Wrote {path}. Fill it in, and see how it is read with: threadgauge jobs {options.quoted(path)}")


def _limits(band: dict[str, Any], unit: str) -> str:
    if band["min"] == band["max"]:
        return f"{band['min']} {unit}"
    if band["min"] is None:
        return f"at most {band['max']} {unit}"
    return f"at least {band['min']} {unit}" if band["max"] is None else f"{band['min']}-{band['max']} {unit}"


def _method(step: dict[str, Any]) -> str:
    unit = step["unit"]
    if band := step["stand_off"]:
        return f"stand-off, from {band['min']} to {band['max']} {unit}"
    if step["master"]:
        return f"{step['method']}, master {step['master']} {unit}"
    if step["method"] != "wires":
        return str(step["method"])
    if step["wire"] is None:
        return "wires, which the gauge proposes"
    return f"wires of {step['wire']} {unit}, reading {_limits(step['over_wires'], unit)}"


def _job_lines(jobs: list[dict[str, Any]]) -> Iterator[str]:
    several_sheets = len({step["sheet"] for job in jobs for step in job["steps"]}) > 1
    for job in jobs:
        operation = f", operation {job['operation']}" if job["operation"] else ""
        revision = job["steps"][0]["revision"] and f" rev {job['steps'][0]['revision']}"
        yield (
            job["part"].removesuffix(revision)
            + revision
            + operation
            + (f" (sheet {job['steps'][0]['sheet']!r})" if several_sheets else "")
        )
        for step in job["steps"]:
            kind = step["role"] or ("bolt" if step["side"] == "external" else "nut")
            side = f"{kind} ({step['side']})"
            remarks = [
                "your own limits" if step["own_limits"] or step["origin"] == "own" else "",
                f"before a coat of {_limits(step['coating'], step['unit'])}" if step["coating"] else "",
                "provisional" if step["origin"] == "provisional" else "",
                f"in {step['places']} places" if step["places"] > 1 else "",
                f"spread at most {step['max_spread']} {step['unit']}" if step["max_spread"] else "",
            ]
            limits = ", ".join([_limits(step, step["unit"]), *filter(None, remarks)])
            what = f"{step['designation']}, {side}, {step['diameter']} {limits}"
            number = step["char_no"] and f"no. {step['char_no']}, "
            yield f"  row {step['row']}: {number}{what}; {_method(step)}"
            yield from (f"    {note}" for note in step["notes"])
