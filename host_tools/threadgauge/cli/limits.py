"""`threadgauge limits`: the limits of threads, as a table or as JSON."""

import argparse
import json
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from threadgauge import standards
from threadgauge.cli import options
from threadgauge.errors import Refusal
from threadgauge.standards import Limits
from threadgauge.workflows.look_up import Answer, look_up, shown

if TYPE_CHECKING:
    from threadgauge.shop.own_series import OwnSeries


def add_thread_options(parser: argparse.ArgumentParser) -> None:
    """The options that `limits` and `check` share."""
    add = parser.add_argument
    add("--wire", metavar="W", help="wire diameter: in the thread's unit, or as in 0.866mm or .029in")
    add(
        "--lead-correction",
        action="store_true",
        help="correct wires for the lead angle (Tr, Acme, ISO gauges and multi-start: always)",
    )
    add(
        "--coating", metavar="T", help="give limits before a coat of this thickness, as in 5-8um or '8um min'"
    )
    add("--engagement", metavar="LE", help="length of engagement, or S, N or L for a metric thread")
    add(
        "--edition",
        choices=standards.EDITIONS,
        help="Unified: 1989 (default), 2003; UNJ: 1996, 1999 (default)",
    )
    options.add_series(parser, "also look in ")
    add("--json", action="store_true", help="print one line of JSON for each designation")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("designations", metavar="DESIGNATION", nargs="+", help='such as M10x1.5-6g or "1/4-20 UNC-2A"')
    add_thread_options(parser)
    options.add_wire_set(parser, "take the best wire from ")
    add("--explain", action="store_true", help="show the arithmetic, clause by clause")


def own_threads(text: str, series: "Sequence[OwnSeries]") -> list[Limits]:
    """The shop's own threads of that name. EXT or INT after the name picks one side."""
    if not series:
        return []
    from threadgauge.shop.own_series import own_sides  # Only --series should pay for importing it.

    return own_sides(text, series)


def _columns(rows: Sequence[Sequence[str]], alignment: str) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (f"{cell:{side}{width}}" for cell, side, width in zip(row, alignment, widths, strict=True))
        yield "  " + "  ".join(cells).rstrip()


def _as_text(answer: Answer, explain: bool) -> Iterator[str]:
    unit, other = answer.limits.unit, answer.other_unit
    table = [["", f"min {unit}", f"max {unit}", "tolerance", f"min {other}", f"max {other}", ""]]
    for row in answer.rows:
        cells = (row.band.min, row.band.max, row.tolerance, row.converted.min, row.converted.max)
        table.append([row.label, *("-" if cell is None else shown(cell) for cell in cells), row.origin])
    working = [[line.source, line.formula, shown(line.value)] for line in answer.working] if explain else []
    yield answer.title
    yield from (f"  Note: {note}" for note in answer.limits.notes)
    for block in (
        list(_columns(table, "<>>>>><")),
        list(_columns(answer.details, "<<")),
        [f"  {line}" for line in answer.callout],
        list(_columns(working, "<<<")),
    ):
        if block:
            yield from ("", *block)


def _as_json(text: str, answers: list[Answer], explain: bool) -> str:
    objects = [answer.as_json(explain=explain) for answer in answers]
    if len(objects) == 1:
        return json.dumps(objects[0])
    first, pair = answers[0].limits, {entry["side"]: entry for entry in objects}
    return json.dumps({"input": text, "unit": first.unit, "notes": first.notes, **pair})


def _wire_set(path: Path | str | None) -> list[Decimal] | None:
    if path is None:
        return None
    from threadgauge import shop  # Only this option should pay for importing it.

    return options.reviewed(shop.read_wire_set(Path(path)))


def _readable(text: str, series: "Sequence[OwnSeries]") -> bool:
    try:
        return bool(own_threads(text, series) or standards.sides(text))
    except Refusal:
        return False


def _rejoined(words: list[str], series: "Sequence[OwnSeries]") -> list[str]:
    """Unquoted, the shell splits 1/4-20 UNC-2B in two, and the first half alone is another answer."""
    whole = " ".join(words)
    is_one = len(words) > 1 and _readable(whole, series)
    return [whole] if is_one and not all(_readable(word, series) for word in words) else words


def run(args: argparse.Namespace) -> int:
    if args.wire is not None and args.wires is not None:
        raise Refusal("--wire names one wire and --wires a set to choose from: give only one of them")
    wire_set, series, status, gap = _wire_set(args.wires), options.own_series(args), 0, ""
    for text in args.designations if args.json else _rejoined(args.designations, series):
        try:
            answers = look_up(
                text,
                wire=args.wire,
                wires_mm=wire_set,
                lead_correction=args.lead_correction,
                coating=args.coating,
                engagement=args.engagement,
                edition=args.edition,
                own=own_threads(text, series),
                own_of=partial(own_threads, series=series),
                propose_wire=not args.json,
            )
        except Refusal as refusal:
            status = 2
            if args.json:
                print(json.dumps({"input": text, "error": str(refusal)}))
            else:
                options.warn(refusal)
            continue
        if args.json:
            print(_as_json(text, answers, args.explain))
        else:
            print(gap + "\n\n".join("\n".join(_as_text(answer, args.explain)) for answer in answers))
            gap = "\n"
    return status
