"""Amends an xlsx workbook in its own XML.

A library that loads a workbook and saves it again drops what it does not know, such as charts, pictures
and cached results, and takes most of a minute over a long sheet. Here every part of the file that needs
no change is copied, and so is every row.
"""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from datetime import datetime
from decimal import Decimal

from threadgauge.errors import Refusal
from threadgauge.lengths import decimal_places
from threadgauge.spreadsheets.amending import Amendment, Cells, Value
from threadgauge.spreadsheets.book_xml import Book
from threadgauge.spreadsheets.cells import column_letter
from threadgauge.spreadsheets.files import damage_refused
from threadgauge.spreadsheets.sheet_xml import SheetXml, XmlRow, attribute, quoted, with_attribute
from threadgauge.spreadsheets.xlsx_ranges import Range, check_room, grow_names, grow_table, with_range_grown

_TIME_FORMAT = "yyyy-mm-dd hh:mm:ss"
_TEXT_FORMAT = "@"
_DAY_S = 86_400
_QUICK_DEFLATE = 2
_MAX_ROWS = 1_048_576
_RESULT = re.compile(
    r"(?P<formula_end></(?:\w+:)?f>|<(?:\w+:)?f\s[^>]*/>)\s*<(?P<tag>(?:\w+:)?v)>[^<]*</(?P=tag)>"
)


def _without_results(xml: str) -> str:
    """LibreOffice shows a formula's stored result, even where the workbook asks to be recalculated.

    Any formula may depend on the new rows, through a name or another formula, so all lose theirs.
    """
    return _RESULT.sub(r"\g<formula_end>", xml)


class _SheetWriter:
    def __init__(self, book: Book, sheet: SheetXml, amendment: Amendment) -> None:
        self._book, self._sheet, self._amendment = book, sheet, amendment
        self._letters = [column_letter(index) for index in range(len(amendment.headings))]

    def xml(self) -> Iterator[str]:
        sheet, amendment, prefix = self._sheet, self._amendment, self._sheet.prefix
        yield with_range_grown(sheet.head, "dimension", amendment)
        for number, row, cells in amendment.beside((row.number, row) for row in sheet.rows()):
            if row is None:
                content = "".join(self._new_cells(number, cells))
                yield f'<{prefix}row r="{number}">{content}</{prefix}row>'
            elif cells or (f"<{prefix}f" in row.content and _RESULT.search(row.content)):
                yield f"{with_attribute(row.tag, 'spans', None)}{self._merged(row, cells)}</{prefix}row>"
            else:
                yield f"{row.tag}{row.content}</{prefix}row>"
        for merge in re.findall(rf"<{prefix}mergeCell\s[^>]*>", sheet.tail):
            check_room(amendment, "merged cells", Range.of(attribute(merge, "ref") or ""))
        yield with_range_grown(sheet.tail, "autoFilter", amendment)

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
            if not is_read and f"<{prefix}f" in xml:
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
        written = quoted(text)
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
        grow_names(book, place, amendment)
        for table in book.related(part, "table").values():
            grow_table(book, table, amendment)
    book.recalculate_on_opening()
    others = set(book.related(book.name, "worksheet").values()) - set(by_part)
    book.changed |= {part: _without_results(book.text(part)) for part in others}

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
