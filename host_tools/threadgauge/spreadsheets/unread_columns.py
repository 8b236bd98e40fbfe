"""Accounts for each column of a list that is not simply read."""

import re
from collections.abc import Container, Iterator

from threadgauge.spreadsheets.cells import column_letter
from threadgauge.spreadsheets.findings import Finding, Severity
from threadgauge.spreadsheets.headings import Table
from threadgauge.spreadsheets.layout import Heading, Rank, squashed

_NOTES = re.compile("note|comment|remark|remarq|bemerkung|anmerkung|kommentar|hinweis|notiz|observation")


def holds_notes(heading: Heading) -> bool:
    return bool(_NOTES.match(squashed(heading.text)))


def review_columns(table: Table) -> Iterator[Finding]:
    """Leaves out the harmless ones, which `sum_up` names once the rows have been read."""
    for index, heading in enumerate(table.headings):
        if found := _review(table, index, heading, _cells(table, index)):
            severity, message = found
            yield table.finding(severity, message, index=index)


def sum_up(table: Table, accounted_for: Container[str]) -> Iterator[Finding]:
    """One line for all the columns that are ignored, but for those with these letters."""
    names = [
        repr(heading.text[:40])
        for index, heading in enumerate(table.headings)
        if heading.text and not table.is_read(index) and column_letter(index) not in accounted_for
        if _cells(table, index)
    ]
    if names:
        *first, last = names
        listed = f"columns {', '.join(first)} and {last} are" if first else f"column {last} is"
        yield table.finding("warning", f"the {listed} ignored")


def _cells(table: Table, index: int) -> list[str]:
    return [cell.content for line in table.body if (cell := line.cell(index)).content]


def _review(table: Table, index: int, heading: Heading, cells: list[str]) -> tuple[Severity, str] | None:
    if struck := table.heading_lines[0].cell(index).struck:
        return "warning", f"{struck[:40]!r} is struck out in the heading of column {column_letter(index)}"
    if not heading.text:
        return None
    column = f"the column {heading.text[:40]!r}"
    if table.is_read(index):
        if cells and index in table.grid.hidden_columns:
            return "warning", f"{column} is hidden, and is read all the same"
        return None
    if not cells:
        return "remark", f"{column} is empty, so it is ignored"
    if heading.column and (heading.column.required or heading.rank < Rank.VAGUE) and heading.rank < Rank.LAST:
        name = heading.column.name
        chosen = table.headings[table.places[name]]
        has_figures = heading.column.is_length and any(map(str.isdigit, "".join(cells)))
        is_tie = chosen.rank == heading.rank and (heading.rank == Rank.SURE or heading.column.required)
        if is_tie or has_figures:
            return "problem", (
                f"two columns give the {name}, {chosen.text[:40]!r} and {heading.text[:40]!r}:"
                " keep one, and head the other 'Note'"
            )
        return "warning", f"{column} is ignored, as {chosen.text[:40]!r} gives the {name}"
    if holds_notes(heading):
        return "remark", f"{column} holds notes, so it is ignored"
    return _unknown(table, heading, cells)


def _unknown(table: Table, heading: Heading, cells: list[str]) -> tuple[Severity, str] | None:
    column = f"the column {heading.text[:40]!r}"
    for pattern, advice in table.layout.familiar:
        if re.match(pattern, squashed(heading.text)):
            return ("warning", f"{column} is ignored: {advice}") if advice else None
    meant, rank = table.layout.mistyped(heading.text) or (None, None)
    if meant and meant.name in table.places:
        meant = None
    if (meant and rank == Rank.SURE) or table.layout.might_matter(heading.text, cells):
        choices = meant.name if meant else ", ".join(each.name for each in table.layout.columns)
        proviso = " if what is in its brackets changes nothing," if meant and "(" in heading.text else ""
        return "problem", (
            f"{column} is not known, and might change the limits:{proviso}"
            f" head it {choices}, or start its heading with 'Note' to have it ignored"
        )
    if meant:
        return "warning", f"{column} is not known, so it is ignored: if it is the {meant.name}, head it so"
    return None
