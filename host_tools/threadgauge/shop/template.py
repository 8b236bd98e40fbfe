"""A workbook to start a job list from. Its cells are text, so that Excel changes nothing that is typed."""

import io
from collections.abc import Sequence
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from threadgauge.lengths import MM_PER_INCH
from threadgauge.shop.columns import JOB_LIST, WIRE_SET
from threadgauge.shop.wire_sets import COMMON_WIRES
from threadgauge.spreadsheets import Layout
from threadgauge.spreadsheets.lists import MAX_ROWS

_TEXT = "@"
_FIRST_ROW = 3  # The title and the headings stand above it.
_PREPARED_ROWS = 200  # Further rows take their column's format.


class _Field(NamedTuple):
    heading: str
    width: int
    help: str
    choices: str = ""


_JOB_FIELDS = (
    _Field("Part", 18, "Needed. Rows with the same part and operation are the steps of one job."),
    _Field("Revision", 10, "Of the drawing. It goes with each record."),
    _Field("Operation", 11, "Tells the jobs of one part apart, as in 20."),
    _Field("Char no", 9, "The balloon's number. It goes with each record."),
    _Field("Designation", 24, "Needed, with its class as on the drawing: M10x1.5-6g, 1/4-20 UNC-2B."),
    _Field("Side", 7, "Is checked against the class.", "bolt,nut"),
    _Field("Diameter", 10, "Needed.", "major,pitch,minor"),
    _Field(
        "Method", 12, "If empty: wires for a bolt's pitch diameter.", "direct,wires,comparator,rock,stand-off"
    ),
    _Field("Wire", 10, "As in 0.866mm or 0.029in. If empty, the gauge proposes one."),
    _Field("Coating", 10, "As in 5-8um. The job then has the limits before coating."),
    _Field("Master", 10, "The size of a comparator's master."),
    _Field("Min", 10, "Your own lower limit, inside the standard's."),
    _Field("Max", 10, "Your own upper limit, inside the standard's."),
    _Field("Nominal", 10, "In place of Min and Max: a size with its tolerances, as in 9.85 ±0.05."),
    _Field("+Tol", 8, "How far the diameter may lie above the nominal."),
    _Field("-Tol", 8, "How far the diameter may lie below the nominal."),
    _Field("Places", 8, "2 to 8 seatings on each part, of which the worst decides. If empty, one."),
    _Field("Max spread", 12, "The most by which those places may differ. If empty, it is not judged."),
    _Field("Unit", 7, "Of the row's bare numbers. If empty, the thread's own.", "mm,in"),
    _Field("Note", 40, "Is ignored."),
)
_EXAMPLES = (
    {
        "Part": "EXAMPLE-1",
        "Designation": "M10x1.5-6g",
        "Side": "bolt",
        "Diameter": "major",
        "Method": "direct",
    },
    {
        "Part": "EXAMPLE-1",
        "Designation": "M10x1.5-6g",
        "Side": "bolt",
        "Diameter": "pitch",
        "Method": "wires",
    },
    {
        "Part": "EXAMPLE-2",
        "Designation": "1/4-20 UNC-2B",
        "Side": "nut",
        "Diameter": "minor",
        "Method": "direct",
    },
)
_WIRE_FIELDS = (
    _Field("Wire", 10, "One row for each size that the shop owns."),
    _Field("Unit", 7, "Needed.", "mm,in"),
    _Field("Note", 40, "Is ignored."),
)


def _lay_out(sheet: Any, layout: Layout, fields: Sequence[_Field], rows: Sequence[dict[str, str]]) -> None:
    sheet.append([f"threadgauge {layout.what} version {layout.version}"])
    sheet.append([each.heading for each in fields])
    for row in rows:
        sheet.append([row.get(each.heading) for each in fields])
    sheet.freeze_panes = f"A{_FIRST_ROW}"
    for index, each in enumerate(fields, 1):
        letter = get_column_letter(index)
        column, heading = sheet.column_dimensions[letter], sheet.cell(_FIRST_ROW - 1, index)
        column.width, column.number_format = each.width, _TEXT
        heading.font, heading.fill = Font(bold=True), PatternFill("solid", fgColor="DDE6F0")
        for number in range(_FIRST_ROW, _FIRST_ROW + _PREPARED_ROWS):
            sheet.cell(number, index).number_format = _TEXT
        rule = DataValidation(
            allow_blank=True, showInputMessage=True, promptTitle=each.heading, prompt=each.help
        )
        if each.choices:
            rule.type, rule.formula1, rule.showErrorMessage = "list", f'"{each.choices}"', True
        rule.add(f"{letter}{_FIRST_ROW}:{letter}{MAX_ROWS}")
        sheet.add_data_validation(rule)


def template(*, with_wires: bool = True) -> bytes:
    """An xlsx workbook with a sheet of jobs and a sheet of wires, each with rows to replace."""
    book: Any = Workbook()
    book.active.title = "Jobs"
    examples = [{**row, "Operation": "10", "Note": "an example: type over it"} for row in _EXAMPLES]
    _lay_out(book.active, JOB_LIST, _JOB_FIELDS, examples)
    wires = [{"Wire": f"{size / MM_PER_INCH:.3f}", "Unit": "in"} for size in COMMON_WIRES]
    wires[0]["Note"] = "the usual inch set: make it match yours"
    if with_wires:
        _lay_out(book.create_sheet("Wires"), WIRE_SET, _WIRE_FIELDS, wires)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
