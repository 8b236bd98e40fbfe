"""Amends an xlsx workbook in its own XML.

A library that loads a workbook and saves it again drops what it does not know, such as charts, pictures
and cached results, and takes most of a minute over a long sheet. Here every part of the file that needs
no change is copied, and so is every row.
"""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from html import escape, unescape
from xml.etree import ElementTree

from threadgauge.errors import Refusal
from threadgauge.lengths import decimal_places
from threadgauge.spreadsheets.amending import Amendment, Cells, Value
from threadgauge.spreadsheets.book_xml import Book, replaced, start_tag, with_child
from threadgauge.spreadsheets.cells import column_letter
from threadgauge.spreadsheets.files import damage_refused
from threadgauge.spreadsheets.sheet_xml import SheetXml, XmlRow, attribute, column_index, with_attribute

_TIME_FORMAT = "yyyy-mm-dd hh:mm:ss"
_TEXT_FORMAT = "@"
_DAY_S = 86_400
_QUICK_DEFLATE = 2
_MAX_ROWS = 1_048_576
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_FORMULA = re.compile(r"<(?:\w+:)?f(?:\s[^>]*)?>(?P<formula>[^<]+)")
_RESULT = re.compile(
    r"(?P<formula_end></(?:\w+:)?f>|<(?:\w+:)?f\s[^>]*/>)\s*<(?P<tag>(?:\w+:)?v)>[^<]*</(?P=tag)>"
)
_RANGE = re.compile(r"\$?(?P<left>[A-Z]+)\$?(?P<top>\d+)(?::\$?(?P<right>[A-Z]+)\$?(?P<bottom>\d+))?")


def _without_results(xml: str) -> str:
    """LibreOffice shows a formula's stored result, even where the workbook asks to be recalculated."""
    return _RESULT.sub(r"\g<formula_end>", xml)


def _outdate_other_sheets(book: Book, amended: Mapping[str, Amendment]) -> None:
    """If one of their formulas looks at an amended sheet or at a table, any of the rest may depend on it."""
    others = {
        part: book.text(part) for part in book.related(book.name, "worksheet").values() if part not in amended
    }
    marks = ["[", *(each.sheet.replace("'", "''") for each in amended.values())]
    formulas = (unescape(found["formula"]) for xml in others.values() for found in _FORMULA.finditer(xml))
    if any(mark in formula for formula in formulas for mark in marks):
        book.changed |= {part: _without_results(xml) for part, xml in others.items()}


@lru_cache(maxsize=4096)
def _quoted(text: str) -> str:
    return escape(_NOT_IN_XML.sub("\ufffd", text))


def _grown(reference: str, amendment: Amendment, *, down: bool = True) -> str:
    """A range of cells, widened and lengthened to take in the table."""
    found = _RANGE.fullmatch(reference)
    if not found:
        return reference
    left, top, right, bottom = found.groups()
    right = column_letter(max(column_index(right or left), len(amendment.headings) - 1))
    bottom = max(int(bottom or top), amendment.last_row if down else 0)
    return f"${left}${top}:${right}${bottom}" if "$" in reference else f"{left}{top}:{right}{bottom}"


def _with_range_grown(xml: str, element: str, amendment: Amendment, *, down: bool = True) -> str:
    tag = start_tag(xml, element)
    if not tag or not (reference := attribute(tag[0], "ref")):
        return xml
    return replaced(xml, tag, with_attribute(tag[0], "ref", _grown(reference, amendment, down=down)))


def _grow_table(book: Book, part: str, amendment: Amendment) -> None:
    """Where the rows were formatted as a table, sorting it must move the new cells with the old."""
    xml = book.text(part)
    table = ElementTree.fromstring(xml)
    corners = _RANGE.fullmatch(table.attrib["ref"])
    if not corners or int(corners["top"]) != amendment.heading_row:
        return
    left, right = column_index(corners["left"]), column_index(corners["right"] or corners["left"])
    if not left <= amendment.key_column <= right:
        return
    columns = table.findall("{*}tableColumns/{*}tableColumn")
    names = {each.attrib["name"].casefold() for each in columns}
    last_id = max(int(each.attrib["id"]) for each in columns)
    for index in range(right + 1, len(amendment.headings)):
        name = amendment.headings[index]
        if not name or name.casefold() in names:  # Every column of a table has a heading of its own.
            name = f"{name or 'Column'} {column_letter(index)}"
        names.add(name.casefold())
        amendment.headings[index] = amendment.changes.setdefault(amendment.heading_row, {})[index] = name
        column = f'id="{last_id + index - right}" name="{_quoted(name)}"'
        xml, _ = with_child(xml, "tableColumns", "tableColumn", column)
    down = table.get("totalsRowCount", "0") == "0"  # New rows go below a row of totals, and so outside.
    xml = _with_range_grown(xml, "table", amendment, down=down)
    book.changed[part] = _with_range_grown(xml, "autoFilter", amendment, down=down)


def _grow_filter_name(book: Book, place: int, amendment: Amendment) -> None:
    """A workbook also keeps the range of each sheet's filter as a hidden name."""

    def grown(name: re.Match[str]) -> str:
        is_this_one = attribute(name["tag"], "localSheetId") == str(place)
        return name["tag"] + name["sheet"] + _grown(name["cells"], amendment) if is_this_one else name[0]

    pattern = r"(?P<tag><[^<>]*_xlnm\._FilterDatabase[^<>]*>)(?P<sheet>[^<]*!)(?P<cells>[^<!]*)"
    book.changed[book.name] = re.sub(pattern, grown, book.text(book.name))


class _SheetWriter:
    def __init__(self, book: Book, sheet: SheetXml, amendment: Amendment) -> None:
        self._book, self._sheet, self._amendment = book, sheet, amendment
        self._letters = [column_letter(index) for index in range(len(amendment.headings))]

    def xml(self) -> Iterator[str]:
        sheet, amendment, prefix = self._sheet, self._amendment, self._sheet.prefix
        yield _with_range_grown(sheet.head, "dimension", amendment)
        for number, row, cells in amendment.beside((row.number, row) for row in sheet.rows()):
            if row is None:
                content = "".join(self._new_cells(number, cells))
                yield f'<{prefix}row r="{number}">{content}</{prefix}row>'
            elif cells or (f"</{prefix}f>" in row.content and self._is_outdated(row.number, row.content)):
                yield f"{with_attribute(row.tag, 'spans', None)}{self._merged(row, cells)}</{prefix}row>"
            else:
                yield f"{row.tag}{row.content}</{prefix}row>"
        yield _with_range_grown(sheet.tail, "autoFilter", amendment)

    def _is_outdated(self, number: int, xml: str) -> bool:
        """Whether it has a formula above the table, or one over a range, which new rows may lie in."""
        is_above = number < self._amendment.heading_row
        return any(is_above or ":" in formula or "[" in formula for formula in _FORMULA.findall(xml))

    def _new_cells(self, number: int, cells: Cells) -> Iterator[str]:
        start = f'<{self._sheet.prefix}c r="'
        for index, value in sorted(cells.items()):
            if value is not None and value != "":
                yield f'{start}{self._letters[index]}{number}"{self._cell(value)}'

    def _merged(self, row: XmlRow, cells: Cells) -> str:
        found, prefix = self._sheet.cells(row), self._sheet.prefix
        is_heading = row.number == self._amendment.heading_row
        for index, xml in found.items():
            is_read = index in self._amendment.read_columns and row.number >= self._amendment.heading_row
            if not is_read and self._is_outdated(row.number, xml):
                found[index] = _without_results(xml)
        for index, value in cells.items():
            if re.search(rf"<{prefix}f[\s/>]", found.get(index, "")):
                raise Refusal(
                    f"sheet {self._amendment.sheet!r} has a formula in {column_letter(index)}{row.number},"
                    f" where {self._amendment.headings[index]} must go: move it to a column of your own"
                )
            # Text keeps the look that its cell has been given, and a new heading looks like the others.
            model = found.get(self._amendment.key_column if is_heading else index, "")
            style = attribute(model.partition(">")[0], "s")
            if style and isinstance(value, str) and value:
                found[index] = self._text(value, f' s="{style}"')
            else:
                found[index] = "/>" if value is None or value == "" else self._cell(value)
        return "".join(
            f'<{prefix}c r="{column_letter(index)}{row.number}"{rest}'
            for index, rest in sorted(found.items())
        )

    def _cell(self, value: Value) -> str:
        """Its XML from just after its address."""
        prefix, style = self._sheet.prefix, ""
        number: object = value
        if isinstance(value, str):
            # With this format it stays text when it is edited, too.
            return self._text(value, self._book.style(_TEXT_FORMAT) if value[0] in "=#" else "")
        if isinstance(value, datetime):
            style = self._book.style(_TIME_FORMAT)
            number = (value - self._book.day_zero).total_seconds() / _DAY_S
        elif isinstance(value, Decimal):
            number = f"{value:f}"
            style = self._book.style(f"0.{'0' * decimal_places(value)}".rstrip("."))
        return f"{style}><{prefix}v>{number}</{prefix}v></{prefix}c>"

    def _text(self, text: str, style: str) -> str:
        x = self._sheet.prefix
        space = ' xml:space="preserve"' if text != text.strip() else ""
        written = _quoted(text)
        return f'{style} t="inlineStr"><{x}is><{x}t{space}>{written}</{x}t></{x}is></{x}c>'


@damage_refused()
def amend_xlsx(data: bytes, amendments: Iterable[Amendment]) -> bytes:
    """This opens parts that reading the cells does not, so it may be the first to meet some damage."""
    book = Book(data)
    by_part: dict[str, Amendment] = {}
    for amendment in amendments:
        if amendment.last_row > _MAX_ROWS:
            raise Refusal(f"a sheet holds at most {_MAX_ROWS} rows: begin a new workbook")
        place, part = book.sheet(amendment.sheet)
        by_part[part] = amendment
        _grow_filter_name(book, place, amendment)
        for table in book.related(part, "table").values():
            _grow_table(book, table, amendment)
    book.recalculate_on_opening()
    _outdate_other_sheets(book, by_part)

    # The sheets come first, since writing them shows which styles are needed.
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=_QUICK_DEFLATE) as archive:
        names = dict.fromkeys(book.archive.namelist())
        for name in sorted(names, key=lambda name: (name != "[Content_Types].xml", name not in by_part)):
            if name in by_part:
                with book.archive.open(name) as source, archive.open(name, "w") as target:
                    text = io.TextIOWrapper(target, "utf-8", newline="")
                    text.writelines(_SheetWriter(book, SheetXml(source), by_part[name]).xml())
                    text.close()
            else:
                archive.writestr(name, book.changed.get(name) or book.archive.read(name))
        archive.comment = book.archive.comment
    return packed.getvalue()
