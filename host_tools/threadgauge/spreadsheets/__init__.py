"""The one reader of spreadsheets: CSV, xlsx and ods, however they were saved.

Nothing in a file is ignored in silence. Each layer uses only the ones before it:

- `files` opens a file as sheets of cells, each cell as the spreadsheet shows it.
- `headings` finds the headings of a `Layout` on those sheets, and the titles above them.
- `lists` reads the rows of a list that is kept by hand, with its ditto marks and struck-out rows.

`amending` and `amending_xlsx` go the other way: they write cells into a file and keep the rest of it.

Whatever is wrong or was ignored comes back as a `Finding`, with its sheet, row and column.
"""

from threadgauge.spreadsheets.findings import Finding, describe
from threadgauge.spreadsheets.headings import Table, find_tables
from threadgauge.spreadsheets.layout import Column, Layout, squashed
from threadgauge.spreadsheets.lists import Listing, read_list
from threadgauge.spreadsheets.rows import Row

__all__ = [
    "Column",
    "Finding",
    "Layout",
    "Listing",
    "Row",
    "Table",
    "describe",
    "find_tables",
    "read_list",
    "squashed",
]
