"""A first-article sheet: the first piece of each part, in the fields of AS9102 revision C, Form 3.

The gauge knows the requirement, the result and the tool. The balloon's place, the designator and the
numbers of the report and of any nonconformance are on the drawing or in the office, and are left to fill in.
"""

import io
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from threadgauge import __version__
from threadgauge.errors import Refusal
from threadgauge.lengths import decimal_places
from threadgauge.measurements import labels
from threadgauge.measurements.details import NO_DETAILS, Details
from threadgauge.measurements.grouping import grouped, outcome
from threadgauge.measurements.model import Record, Setup
from threadgauge.spreadsheets.cells import column_letter

_TITLE = "First article inspection: characteristic accountability (the fields of AS9102 Form 3)"
# Each has the first and the last column that it spans.
_PART_FIELDS = {
    "1. Part Number": (1, 3),
    "2. Part Name": (4, 4),
    "3. Serial Number": (5, 7),
    "4. FAIR Identifier": (8, 9),
}
# Field 10 is for tooling that accepts by attribute, so the measuring equipment has a column of its own.
_WIDTHS = {
    "5. Char. No.": 7,
    "6. Reference Location": 11,
    "7. Characteristic Designator": 14,
    "8. Requirement": 38,
    "9. Results": 13,
    "10. Designed / Qualified Tooling": 12,
    "11. Nonconformance Number": 17,
    "12. Additional Data / Comments": 38,
    "Measuring tool": 30,
}
_HEADING_ROW = 6
_LINE_POINTS = 15
_MARGIN_IN = 0.4
_LONGEST_SHEET_NAME = 31
_VERDICTS = {
    "go": "Conforms",
    "over": "DOES NOT CONFORM: over the limit",
    "under": "DOES NOT CONFORM: under the limit",
    "uncertain": "NOT PROVEN: the gauge called it uncertain",
    "spread": "DOES NOT CONFORM: the spread is over its limit",
}
_FACE = "Calibri"
_THIN = Side(style="thin")
_BOX = Border(left=_THIN, right=_THIN, top=_THIN, bottom=_THIN)
_GREY = PatternFill("solid", start_color="E7E7E7")
_ALARM = Font(_FACE, bold=True, size=11, color="B3160C")

Piece = list[Record]  # its records that stand, by step
Content = str | int | Decimal | None


def first_pieces(records: Sequence[Record], piece: str | None = None) -> list[Piece]:
    """One for each part and operation: the first that was measured, whether or not it is good.

    `piece` names another, by the number or the name of any of its records.
    """
    standing = [record for record in records if not record.withdrawn]
    if piece is None:
        firsts = [found[0] for found in grouped(standing, lambda setup: setup.title).values()]
    else:
        firsts = [record for record in standing if piece.strip().lower() in (record.name, str(record.seq))]
        if len(firsts) != 1:
            names = " or ".join(record.name for record in firsts)
            fix = f"give {names}" if firsts else "give the number of a record that was not withdrawn"
            raise Refusal(f"{piece!r} does not name one piece: {fix}")
    if not firsts:
        raise Refusal("every record was withdrawn, so there is no first article")
    pieces: dict[tuple[str, int], Piece] = {(first.log_id, first.piece): [] for first in firsts}
    for record in standing:
        if (found := pieces.get((record.log_id, record.piece))) is not None:
            if record.altered:
                why = record.audit.limits or record.audit.figures
                raise Refusal(f"record {record.name} was altered ({why}): fetch the log into a new file")
            found.append(record)
    return [sorted(found, key=lambda record: record.setup.step) for found in pieces.values()]


def summary(piece: Piece) -> str:
    """As in "SHAFT-101, operation 20: piece 0cf1b895-1 is GO"."""
    first, result = piece[0], outcome(piece)
    verdict = {"go": "GO", "no-go": "NO-GO", "remeasure": "to be measured again"}.get(result, result)
    return f"{first.setup.title}: piece {first.log_id}-{first.piece} is {verdict}"


def _requirement(record: Record) -> str:
    setup = record.setup
    source = "as the file gives them" if record.audit.unconfirmed else labels.authority(setup)
    coat = setup.coating and f", before a coat of {setup.coating}"
    return f"{setup.thread}, {setup.diameter} diameter\n{labels.limits(setup)}{coat}\nLimits {source}"


def _tool(record: Record, details: Details) -> str:
    setup = record.setup
    aids = {
        "wires": f"Three wires of {setup.wire} {setup.unit}",
        "comparator": f"Master of {setup.master} {setup.unit}",
        "stand-off": "On a ring" if setup.taper > 0 else "On a plug",
        "rock": f"Rocked; master of {setup.master} {setup.unit}",
    }
    instrument = "Reading typed in" if setup.is_typed else labels.instrument(setup)
    due = details.overdue(record)
    lines = [instrument, aids.get(setup.method), f"threadgauge {details.gauge(record.log_id)}"]
    return "\n".join(filter(None, [*lines, f"CALIBRATION WAS DUE on {due}" if due else ""]))


def _comments(record: Record) -> str:
    setup = record.setup
    known_by = {"operation": setup.operation, "lot": setup.lot, "operator": setup.operator}
    known = ", ".join(f"{name} {text}" for name, text in known_by.items() if text)
    when = f", {record.time:%Y-%m-%d %H:%M}" if record.time else ""
    if record.contradicted:
        verdict = f"MEASURE AGAIN: the gauge logged {record.contradicted}, which the result contradicts"
    else:
        verdict = _VERDICTS[record.verdict]
    place = f"Place {record.place} of {setup.places}: {labels.spread(record)}" if setup.places > 1 else ""
    if record.stand_off is not None:
        verdict += f"\nStand-off {record.stand_off:+} {setup.unit}"
    lines = [verdict, place, known[:1].upper() + known[1:], f"Record {record.name}{when}"]
    return "\n".join(filter(None, lines))


def _rows(piece: Piece, details: Details) -> Iterator[tuple[str, list[Content], bool]]:
    """Its number, field 8 on, and whether it conforms. A step that was left out has a row that says so."""
    for step in range(1, piece[0].setup.steps + 1):
        measured = [record for record in piece if record.setup.step == step]
        for record in measured:
            is_go = record.verdict == "go"
            row: list[Content] = [_requirement(record), record.result, "N/A", "N/A" if is_go else None]
            yield record.setup.char_no, [*row, _comments(record), _tool(record, details)], is_go
        if not measured or (len(measured) < measured[0].setup.places and is_go):
            lack = "lacks some of its places" if measured else "has no record"
            missing = f"NOT MEASURED: step {step} of {piece[0].setup.steps} of the job {lack}"
            yield "", [None, "Not measured", None, None, missing, None], False


def _put(sheet: Worksheet, row: int, column: int, content: Content, font: Font | None = None) -> None:
    cell: Any = sheet.cell(row, column)
    if isinstance(content, str):
        cell.value = ILLEGAL_CHARACTERS_RE.sub("", content) or None
        cell.data_type, cell.number_format = "s", "@"
    elif content is not None:
        cell.value = float(content) if isinstance(content, Decimal) else content
    cell.border, cell.alignment = _BOX, Alignment("left", "top", wrap_text=True)
    if font:
        cell.font = font


def _heading(sheet: Worksheet, row: int, column: int, text: str) -> None:
    _put(sheet, row, column, text, Font(_FACE, bold=True, size=9))
    sheet.cell(row, column).fill = _GREY


def _height(row: Sequence[Content]) -> int:
    """Excel does not fit a row to its text until it is edited."""
    texts = zip(map(str, row), _WIDTHS.values(), strict=True)
    lines = (sum(1 + len(line) // width for line in text.splitlines()) for text, width in texts)
    return _LINE_POINTS * max(lines)


def _fill(sheet: Worksheet, setup: Setup, pieces: Sequence[Piece], details: Details) -> None:
    sheet["A1"], sheet["A1"].font = _TITLE, Font(_FACE, bold=True, size=13)
    is_simulated = any(piece[0].is_simulated for piece in pieces)
    for text, cells, font in (
        (setup.revision and f"Part revision: {setup.revision}", "A2:C2", Font(_FACE, bold=True)),
        (details.company, "D2:G2", Font(_FACE, bold=True)),
        ("SIMULATED: no part was measured" * is_simulated, "H2:I2", _ALARM),
    ):
        if text:
            _put(sheet, 2, sheet[cells][0][0].column, text, font)
            sheet.merge_cells(cells)
    for field, (first, last) in _PART_FIELDS.items():
        _heading(sheet, 3, first, field)
        _put(sheet, 4, first, setup.part if first == 1 else "")
        for row in (3, 4) if last > first else ():
            sheet.merge_cells(start_row=row, end_row=row, start_column=first, end_column=last)
    for index, (field, width) in enumerate(_WIDTHS.items()):
        _heading(sheet, _HEADING_ROW, index + 1, field)
        sheet.column_dimensions[column_letter(index)].width = width
    sheet.row_dimensions[_HEADING_ROW].height = 3 * _LINE_POINTS

    rows = [row for piece in pieces for row in _rows(piece, details)]
    is_ballooned = any(char_no for char_no, _, _ in rows)  # Counting would then give another's number.
    for number, (char_no, fields, conforms) in enumerate(rows, 1):
        row, contents = _HEADING_ROW + number, [char_no if is_ballooned else number, None, None, *fields]
        for column, content in enumerate(contents, 1):
            is_alarm = not conforms and list(_WIDTHS)[column - 1].startswith(("9.", "12."))
            _put(sheet, row, column, content, _ALARM if is_alarm else None)
            if isinstance(content, Decimal):
                sheet.cell(row, column).number_format = "0." + "0" * decimal_places(content)
        sheet.row_dimensions[row].height = _height(contents)
    sheet[f"A{_HEADING_ROW + len(rows) + 2}"] = (
        "Only the named diameters were checked, not lead, flank angle or form. Results are in the unit of"
        f" their requirement. Made by threadgauge {__version__}."
    )
    sheet[f"A{_HEADING_ROW + len(rows) + 5}"] = "    ".join(
        f"{what} {'_' * 30}" for what in ("Inspected by", "Signature", "Date")
    )
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_margins.left = sheet.page_margins.right = _MARGIN_IN
    sheet.print_title_rows = f"1:{_HEADING_ROW}"


def workbook(records: Sequence[Record], piece: str | None = None, details: Details = NO_DETAILS) -> bytes:
    """One sheet for each part."""
    by_part: dict[tuple[str, str], list[Piece]] = defaultdict(list)
    for found in first_pieces(records, piece):
        by_part[found[0].setup.name, found[0].setup.revision].append(found)
    book = Workbook()
    book.remove(book.worksheets[0])
    for (name, _), pieces in by_part.items():
        # openpyxl numbers a name that is taken, and needs room for that.
        title = re.sub(r"[\\/*?:\[\]'\x00-\x1f]", "_", name)[: _LONGEST_SHEET_NAME - 3]
        _fill(book.create_sheet(title), pieces[0][0].setup, pieces, details)
    book.save(file := io.BytesIO())
    return file.getvalue()
