"""The operators and lots that a job list's file names, for the operator to choose from on the gauge.

They are whatever stands under such a heading: in a column of the job list, or on a sheet of their own.
"""

from pathlib import Path

from threadgauge.errors import Refusal
from threadgauge.shop.columns import LOT, OPERATOR
from threadgauge.spreadsheets import Column, Layout, Table, find_tables
from threadgauge.spreadsheets.headings import NoTable
from threadgauge.spreadsheets.lists import MAX_ROWS, MAX_UNPACKED_BYTES, read_bytes

MAX_NAMES = 100  # The gauge reads a whole list into its memory.
_LONGEST_NAME = 30
LAYOUTS = {
    column.name: Layout(f"list of {column.name}s", (Column(column.name, column.likely, required=True),))
    for column in (OPERATOR, LOT)
}


def is_roster(look: Table) -> bool:
    """Whether a sheet that is no job list names operators or lots."""
    return any(not Table(look.sheet, layout, look.grid).missing for layout in LAYOUTS.values())


def _names(data: bytes, what: str) -> list[str]:
    try:
        tables, _ = find_tables(
            data, LAYOUTS[what], most_lines=MAX_ROWS, most_unpacked_bytes=MAX_UNPACKED_BYTES
        )
    except NoTable:
        return []
    lines = [(table, line) for table in tables for line in table.body if line.visibility != "hidden"]
    texts = (line.cell(table.places[what]).text for table, line in lines if not table.repeats_headings(line))
    return list(dict.fromkeys(name for name in map(_printable, texts) if any(map(str.isalnum, name))))


def _printable(text: str) -> str:
    """Without control characters, and with single spaces."""
    words = ("".join(filter(str.isprintable, word)) for word in text.split())
    return " ".join(filter(None, words))


def read_rosters(path: Path) -> tuple[dict[str, list[str]], list[str]]:
    """The names under "operator" and "lot" in order of first mention, and what had to be left out."""
    rosters: dict[str, list[str]] = {}
    left_out = []
    for what in LAYOUTS:
        try:
            names = _names(read_bytes(path), what)
        except Refusal:  # The job list's own reader names whatever is wrong with the file.
            names = []
        fitting = [name for name in names if len(name) <= _LONGEST_NAME]
        rosters[what] = fitting[:MAX_NAMES]
        if missing := len(names) - len(rosters[what]):
            limits = f"{MAX_NAMES} of up to {_LONGEST_NAME} characters"
            left_out.append(f"the gauge lists {limits}, so {missing} of the {what}s are ignored")
    return rosters, left_out
