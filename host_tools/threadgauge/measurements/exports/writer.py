"""Records as CSV or xlsx, one to a row. `reader` reads them back."""

import csv
import io
import re
import zipfile
from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from operator import attrgetter

from threadgauge.measurements.model import ADDED_IN_FORMAT_2, Record
from threadgauge.measurements.times import MONTHS
from threadgauge.progress import progress
from threadgauge.spreadsheets.amending import Amendment
from threadgauge.spreadsheets.amending_xlsx import amend_xlsx
from threadgauge.spreadsheets.cells import column_letter

FORMAT = "threadgauge 3"  # on every row, so that it survives sorting, filtering and pasting
FORMAT_1, FORMAT_2 = "threadgauge 1", "threadgauge 2"
SHEET = "Measurements"
WORKBOOK_MARK = b"as written by threadgauge"  # a zip comment, which no spreadsheet keeps when it saves
WIDTHS = {
    "record": 16,
    "time": 20,
    "part": 16,
    "operation": 12,
    "thread": 22,
    "diameter": 11,
    "result": 10,
    "min": 10,
    "max": 10,
    "unit": 7,
    "verdict": 10,
    "withdrawn": 13,
    "method": 12,
    "reading": 10,
    "wire": 10,
    "master": 10,
    "zero": 10,
    "guard": 10,
    "standard": 18,
    "origin": 12,
    "run": 7,
    "piece": 8,
    "step": 7,
    "steps": 8,
    "table": 11,
    "format": 14,
    # Later formats add theirs at the end, so that formulas and scripts find the others where they were.
    "lot": 12,
    "operator": 14,
    "nominal": 10,
    "instrument": 14,
    "place": 8,
    "places": 9,
    "smallest": 11,
    "largest": 10,
    "spread": 10,
    "max_spread": 13,
    "revision": 10,
    "char_no": 10,
    "coating": 12,
    "simulated": 12,
    "stand_off": 11,
    "taper": 8,
    "basic": 10,
}
ALL_COLUMNS = tuple(WIDTHS)
COLUMNS = ALL_COLUMNS[: ALL_COLUMNS.index(ADDED_IN_FORMAT_2[0])]  # Every format has these.

# CSV text that a spreadsheet would run as a formula or turn into a number, date or the like.
_MONTH = rf"({'|'.join(MONTHS)})[^\W\d]*\.?"
_AMOUNT = r"\d[\d.,' ]*|[.,]\d+"
_CLOCK = r"\d\d?(:\d\d?){1,2}([.,]\d+)? ?([ap]m?)?|\d\d? ?[ap]m|\d\d? [ap]"
_DAY = rf"\d{{1,4}}([-/.: ]\d{{1,4}}){{1,2}}|\d+[-/. ]*{_MONTH}[-/, ]*\d*|{_MONTH}[-/ ]?\d+([-/, ]+\d+)?"
_NOT_TAKEN_AS_TEXT = re.compile(
    "|".join(
        [
            r"\s*[=+\-@'].*",
            r"(?![1-9]\d{0,10}$)[\d.,]+(e[+-]?\d+| ?%)?",  # A plain whole number comes back unchanged.
            rf"\(?[$€£¥] ?-?({_AMOUNT})\)?|({_AMOUNT}) ?[$€£¥-]|\(({_AMOUNT})%?\)",
            r"\d{1,3}([ ']\d{3})+([.,]\d+)?|\d+ \d+/\d+",
            rf"({_DAY})([ T]({_CLOCK}))?",
            _CLOCK,
            r"true|false|wahr|falsch|vrai|faux|#[a-z/]+0?[!?]?",
        ]
    ),
    re.IGNORECASE | re.DOTALL,
)

Cell = str | int | Decimal | datetime | None


_OF_THE_RECORD = {
    "record": "name",
    "simulated": "is_simulated",
    **{name: name for name in ("time", "result", "verdict", "withdrawn", "reading", "piece")},
    **{name: name for name in ("place", "smallest", "largest", "spread", "stand_off")},
}
_FIELDS = attrgetter(
    *(_OF_THE_RECORD.get(column, f"setup.{column}") for column in ALL_COLUMNS if column != "format")
)
_FORMAT_AT, _WITHDRAWN_AT, _PLACE_AT, _PLACES_AT, _SIMULATED_AT = map(
    ALL_COLUMNS.index, ("format", "withdrawn", "place", "places", "simulated")
)
_TAPER_AT = ALL_COLUMNS.index("taper")


def cells(record: Record) -> list[Cell]:
    """In the order of ALL_COLUMNS."""
    values = list(_FIELDS(record))
    values.insert(_FORMAT_AT, FORMAT)
    values[_WITHDRAWN_AT] = "yes" if record.withdrawn else "no"
    values[_SIMULATED_AT] = "simulated" if record.is_simulated else None
    values[_TAPER_AT] = record.setup.taper or None
    if record.setup.places == 1:
        values[_PLACE_AT] = values[_PLACES_AT] = None
    return values


@lru_cache(maxsize=4096)
def _guarded(text: str) -> str:
    return "'" + text if _NOT_TAKEN_AS_TEXT.fullmatch(text) else text


def csv_text(cell: Cell, decimal_mark: str = ".") -> str:
    if isinstance(cell, str):
        return _guarded(cell)
    if isinstance(cell, datetime):
        return cell.isoformat()  # with the T Excel leaves it alone; it would drop the seconds otherwise
    return "" if cell is None else str(cell).replace(".", decimal_mark)


def unguarded(text: str) -> str:
    """A CSV cell without the apostrophe that kept it text."""
    return text[1:] if text[:1] == "'" and _NOT_TAKEN_AS_TEXT.fullmatch(text[1:]) else text


def to_csv(records: Iterable[Record]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(ALL_COLUMNS)
    writer.writerows(map(csv_text, cells(record)) for record in progress(records, "Writing"))
    return text.getvalue().encode("utf-8-sig")  # Excel needs the mark to know that it is UTF-8


def _empty_workbook() -> bytes:
    # openpyxl is slow to import.
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = SHEET, "B2"
    for index, (column, width) in enumerate(WIDTHS.items()):
        sheet.column_dimensions[column_letter(index)].width = width
        sheet.cell(1, index + 1, column).font = Font(bold=True)
    sheet.auto_filter.ref = sheet.dimensions
    book.save(file := io.BytesIO())
    with zipfile.ZipFile(file, "a") as archive:
        archive.comment = WORKBOOK_MARK
    return file.getvalue()


def to_xlsx(records: Iterable[Record]) -> bytes:
    listed = list(records)
    amendment = Amendment(
        SHEET,
        heading_row=1,
        headings=list(ALL_COLUMNS),
        key_column=0,
        first_new_column=len(ALL_COLUMNS),
        first_new_row=2,
        new_rows=(dict(enumerate(cells(record))) for record in progress(listed, "Writing")),
        new_row_count=len(listed),
    )
    return amend_xlsx(_empty_workbook(), [amendment])
