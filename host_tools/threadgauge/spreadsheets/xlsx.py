"""The sheets of an xlsx workbook.

openpyxl's streaming sheets leave out merged cells and hidden rows, and its full ones hold a whole
workbook in memory. So the parser under both is used directly. It is slow, and is shown each different
cell only once: `sheet_xml` finds them.
"""

import io
import itertools
import re
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from functools import cache, lru_cache, partial
from typing import Any
from xml.etree import ElementTree

from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.worksheet._read_only import ReadOnlyWorksheet
from openpyxl.worksheet._reader import CELL_TAG, FORMULA_TAG, VALUE_TAG, WorkSheetParser
from xlfmt import format_value

from threadgauge.errors import Refusal
from threadgauge.progress import progress
from threadgauge.spreadsheets import cells
from threadgauge.spreadsheets.cells import (
    EMPTY,
    MAX_COLUMNS,
    Cell,
    Grid,
    Line,
    Merge,
    RawLine,
    Sheet,
    Visibility,
)
from threadgauge.spreadsheets.sheet_xml import SheetXml, XmlRow, attribute

_STRICT = b"purl.oclc.org/ooxml"
_TRUE = ("1", "true")
_PLAIN_FORMATS = ("General", "GENERAL", "@")
_NO_RESULT = object()
_REMEMBERED_CELLS = 20_000
_BLOCK_BYTES = 1 << 20
# Nearly every cell is a bare value or bare text, perhaps after a formula. It takes no XML parser to read.
_SIMPLE_CELL = re.compile(
    r'(?: s="(?P<style>\d+)")?(?: t="(?P<type>\w+)")?>'
    r"(?:(?:<f[^<]*(?:</f>)?)?<v>(?P<value>[^<&]+)</v>|<is><t>(?P<text>[^<&]*)</t></is>)</c>"
)


class _Parser(WorkSheetParser):
    def parse_cell(self, element: Any) -> Any:
        found: Any = super().parse_cell(element)
        # A formula that gives an empty string is typed "str". One that was never calculated is not.
        if found["value"] is None and element.get("t") != "str" and element.find(FORMULA_TAG) is not None:
            found["value"] = _NO_RESULT
        return found


class _Worksheet(ReadOnlyWorksheet):
    def _get_size(self) -> None:
        """openpyxl would parse the whole of a sheet that does not state its size, and nothing needs that."""


def _worksheets(data: bytes) -> Iterator[tuple[Any, bool]]:
    """Each with whether it is hidden. These are the steps of `load_workbook` that cells depend on."""
    reader: Any = ExcelReader(io.BytesIO(data), read_only=True, rich_text=True, keep_links=False)
    reader.read_manifest()
    reader.read_strings()
    reader.read_workbook()
    apply_stylesheet(reader.archive, reader.wb)
    for sheet, link in reader.parser.find_sheets():
        if link.target in reader.valid_files and "chartsheet" not in link.Type:
            yield (
                _Worksheet(reader.wb, sheet.name, link.target, reader.shared_strings),
                sheet.state != "visible",
            )


def sheets(data: bytes, archive: zipfile.ZipFile) -> list[Sheet]:
    if _STRICT in archive.read("_rels/.rels"):
        raise Refusal("it is a Strict Open XML workbook: save it as a plain Excel workbook (xlsx), or as CSV")
    # A range that is formatted as a table keeps its filter in a part of its own.
    table_filters = any(
        b"filterColumn" in archive.read(name) for name in archive.namelist() if name.startswith("xl/tables/")
    )
    return [
        Sheet(
            sheet.title,
            partial(_read, sheet, table_filters),
            hidden=hidden,
            scan=partial(_scan, sheet, table_filters),
        )
        for sheet, hidden in _worksheets(data)
    ]


def _plain(text: str) -> str:
    """Excel stores a tab or a line break in a cell as an escape."""
    return re.sub("_x000[9AD]_", " ", text) if "_" in text else text


def _shown(value: float | str, number_format: str) -> str:
    if number_format in _PLAIN_FORMATS:
        return value if isinstance(value, str) else cells.all_digits(value)
    return str(format_value(value, number_format))


def _cell(value: object, number_format: str, struck: bool) -> Cell:
    if value is _NO_RESULT:
        return Cell("", lacks_result=True)
    if isinstance(value, CellRichText):
        return cells.text_cell(
            (_plain(run.text), bool(run.font.strike)) if isinstance(run, TextBlock) else (_plain(run), struck)
            for run in value
        )
    if isinstance(value, date | time | timedelta):
        cell = Cell(str(value), is_date=True, moment=value if isinstance(value, datetime) else None)
    elif isinstance(value, bool):
        cell = Cell(str(value).upper())
    elif isinstance(value, int | float):
        cell = cells.number_cell(value, _shown(value, number_format))
    else:
        text = _plain(str(value))
        cell = Cell(cells.clean(_shown(text, number_format) or text))
    return Cell("", struck=cell.content) if struck else cell


def _has_filter(parser: Any, table_filters: bool) -> bool:
    own, properties = getattr(parser, "auto_filter", None), getattr(parser, "sheet_properties", None)
    return bool(
        (own and own.filterColumn)
        or (properties and properties.filterMode)
        or (table_filters and parser.tables.tablePart)
    )


def _visibility(row_tag: str, has_filter: bool) -> Visibility:
    if attribute(row_tag, "hidden") not in _TRUE:
        return "shown"
    return "filtered" if has_filter or attribute(row_tag, "outlineLevel") not in (None, "0") else "hidden"


def _parser(sheet: Any, xml: str = "") -> Any:
    book = sheet.parent
    return _Parser(
        io.BytesIO(xml.encode()),
        sheet._shared_strings,
        data_only=True,
        epoch=book.epoch,
        date_formats=book._date_formats,
        timedelta_formats=book._timedelta_formats,
        rich_text=True,
    )


def _filled_rows(sheet: Any, xml: SheetXml) -> Iterator[tuple[XmlRow, list[Cell]]]:
    parser = _parser(sheet)
    root = re.search(r"<(?P<name>(?:\w+:)?worksheet)\b[^>]*>", xml.head)  # It declares the namespaces.
    if not root:
        raise ValueError("it is not a worksheet")

    @cache
    def style(style_id: int) -> tuple[str, bool]:
        sample: Any = ReadOnlyCell(sheet, 1, 1, None, style_id=style_id)
        return sample.number_format or "General", bool(sample.font.strike)

    @lru_cache(_REMEMBERED_CELLS)
    def cell(rest: str) -> Cell:
        simple = _SIMPLE_CELL.fullmatch(rest)
        if simple and simple["text"] is not None:
            value, style_id = simple["text"], int(simple["style"] or 0)
        else:
            if simple:
                element = ElementTree.Element(CELL_TAG, s=simple["style"] or "0", t=simple["type"] or "n")
                ElementTree.SubElement(element, VALUE_TAG).text = simple["value"]
            else:
                element = ElementTree.fromstring(f"{root[0]}<{xml.prefix}c{rest}</{root['name']}>")[0]
            parsed = parser.parse_cell(element)
            value, style_id = parsed["value"], parsed["style_id"]
        made = EMPTY if value is None else _cell(value, *style(style_id))
        return made if made.is_filled else EMPTY

    for row in progress(xml.rows(), "Reading"):
        found = xml.cells(row)
        line = [EMPTY] * min(max(found, default=-1) + 1, MAX_COLUMNS)
        for index, rest in found.items():
            if index < MAX_COLUMNS:
                line[index] = cell(rest)
        while line and line[-1] is EMPTY:
            line.pop()
        if line:
            yield row, line


def _has_merges(sheet: Any) -> bool:
    mark, seam = b"mergeCell ", b""
    with sheet._get_source() as source:
        while block := source.read(_BLOCK_BYTES):
            if mark in seam + block:
                return True
            seam = block[-len(mark) :]
    return False


def _scan(sheet: Any, table_filters: bool) -> Iterator[RawLine]:
    if _has_merges(sheet):  # They are listed after the last row, and change the rows before.
        yield from cells.raw_lines(_read(sheet, table_filters, None))
        return
    with sheet._get_source() as source:
        for row, line in _filled_rows(sheet, SheetXml(source)):
            yield row.number, line, "hidden" not in row.tag or _visibility(row.tag, False) == "shown"


def _read(sheet: Any, table_filters: bool, most: int | None) -> Grid:
    with sheet._get_source() as source:
        xml = SheetXml(source)
        found = itertools.islice(_filled_rows(sheet, xml), most)
        tagged = [(row.tag, Line(row.number, line)) for row, line in found]

    # What stands around the rows tells of columns, filters and merged cells.
    parser = _parser(sheet, xml.head + (xml.tail or f"</{xml.prefix}sheetData></{xml.prefix}worksheet>"))
    list(parser.parse())
    has_filter = _has_filter(parser, table_filters)
    for tag, line in tagged:
        line.visibility = _visibility(tag, has_filter)
    lines = [line for _, line in tagged]
    merged = parser.merged_cells.mergeCell if parser.merged_cells else []
    cells.spread(lines, (Merge(each.min_col - 1, each.min_row, each.max_row) for each in merged))
    hidden_columns = frozenset(
        index
        for span in parser.column_dimensions.values()
        if span.get("hidden") in _TRUE
        for index in range(int(span["min"]) - 1, min(int(span["max"]), MAX_COLUMNS))
    )
    return Grid(lines, hidden_columns)
