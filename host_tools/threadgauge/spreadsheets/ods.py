"""The sheets of an OpenDocument spreadsheet, which stores each cell's text as it is shown."""

import io
from collections.abc import Iterator
from datetime import datetime
from functools import partial
from typing import Any

from odfdo import Document

from threadgauge.progress import progress
from threadgauge.spreadsheets import cells
from threadgauge.spreadsheets.cells import EMPTY, MAX_COLUMNS, Cell, Grid, Line, Merge, Sheet, Visibility

_NUMBERS = ("float", "percentage", "currency")
_SPACES = ("text:s", "text:tab", "text:line-break")
_MAX_REPEATS = 1000  # A filled row that is repeated more often was dragged to the end of the sheet.


class _Styles:
    def __init__(self, document: Any) -> None:
        parts = (document.get_part("styles"), document.get_part("content"))
        self._by_name = {
            _attribute(style, "style:name"): style
            for part in parts
            for style in part.get_elements("//style:style")
        }
        self._known: dict[tuple[str, str], str] = {}

    def value(self, name: str, attribute: str) -> str:
        """What the style sets that attribute to, itself or through its parents."""
        if (name, attribute) not in self._known:
            self._known[name, attribute] = ""  # This ends the search if the parents form a ring.
            if (style := self._by_name.get(name)) is not None:
                own = next(filter(None, (_attribute(each, attribute) for each in style.children)), "")
                parent = _attribute(style, "style:parent-style-name")
                self._known[name, attribute] = own or self.value(parent, attribute)
        return self._known[name, attribute]

    def is_struck(self, name: str, otherwise: bool = False) -> bool:
        """LibreOffice may give a line's style, its type, or both."""
        line = self.value(name, "style:text-line-through-style") or self.value(
            name, "style:text-line-through-type"
        )
        return line != "none" if line else otherwise


def _attribute(element: Any, name: str) -> str:
    return element.get_attribute_string(name) or ""


def _count(element: Any, name: str) -> int:
    return int(_attribute(element, name) or 1)


def sheets(data: bytes) -> list[Sheet]:
    document: Any = Document(io.BytesIO(data))
    styles = _Styles(document)
    return [
        Sheet(
            _attribute(table, "table:name"),
            partial(_read, table, styles),
            hidden=styles.value(_attribute(table, "table:style-name"), "table:display") == "false",
        )
        for table in document.body.get_elements("table:table")
    ]


def _runs(element: Any, styles: _Styles, struck: bool) -> Iterator[tuple[str, bool]]:
    yield element.text or "", struck
    for child in element.children:
        if child.tag in _SPACES:
            yield " ", struck
        else:
            yield from _runs(child, styles, styles.is_struck(_attribute(child, "text:style-name"), struck))
        yield child.tail or "", struck


def _cell(element: Any, styles: _Styles, default_style: str) -> Cell:
    struck = styles.is_struck(_attribute(element, "table:style-name") or default_style)
    paragraphs = [child for child in element.children if child.tag == "text:p"]
    shown = cells.text_cell(
        run for each in paragraphs for run in (*_runs(each, styles, struck), (" ", False))
    )
    kind = _attribute(element, "office:value-type")
    if shown.struck:
        return shown
    if kind in _NUMBERS:
        value = float(_attribute(element, "office:value"))
        return cells.number_cell(value, shown.text if paragraphs else cells.all_digits(value))
    if kind == "date":
        moment = datetime.fromisoformat(_attribute(element, "office:date-value"))
        return Cell(str(moment), is_date=True, moment=moment)
    if not kind and not paragraphs and _attribute(element, "table:formula"):
        return Cell("", lacks_result=True)
    return Cell(shown.text or _attribute(element, "office:string-value"), is_date=kind == "time")


def _visibility(row: Any) -> Visibility:
    state = _attribute(row, "table:visibility")
    if state in ("", "visible"):
        return "shown"
    return "filtered" if state == "filter" or row.parent.tag == "table:table-row-group" else "hidden"


def _read(table: Any, styles: _Styles, most: int | None) -> Grid:
    columns = [
        column
        for column in table.get_elements("descendant::table:table-column")
        for _ in range(min(_count(column, "table:number-columns-repeated"), MAX_COLUMNS))
    ]
    column_styles = dict(enumerate(_attribute(column, "table:default-cell-style-name") for column in columns))
    lines: list[Line] = []
    merges = []
    number = 1
    rows: list[Any] = table.get_elements("descendant::table:table-row")
    for row in progress(rows, "Reading"):
        row_style = _attribute(row, "table:default-cell-style-name")
        found: list[Cell] = []
        for element in row.children:
            cell = EMPTY  # A merged cell covers this one, whatever it still holds.
            if element.tag == "table:table-cell":
                cell = _cell(element, styles, row_style or column_styles.get(len(found), ""))
                if (height := _count(element, "table:number-rows-spanned")) > 1:
                    merges.append(Merge(len(found), number, number + height - 1))
            found += [cell] * min(_count(element, "table:number-columns-repeated"), MAX_COLUMNS - len(found))
        while found and not found[-1].is_filled:
            found.pop()
        repeats = _count(row, "table:number-rows-repeated")
        if found and repeats > _MAX_REPEATS:
            return Grid(lines, fault=f"row {number} is repeated {repeats} times: delete the copies")
        if found:
            lines += [Line(number + copy, list(found), _visibility(row)) for copy in range(repeats)]
        number += repeats
        if most is not None and len(lines) >= most:
            break
    cells.spread(lines, merges)
    hidden = (_attribute(column, "table:visibility") not in ("", "visible") for column in columns)
    return Grid(lines[:most], frozenset(index for index, is_hidden in enumerate(hidden) if is_hidden))
