"""The ranges of a workbook that must grow with new rows, and those that must not be in their way."""

import re
from typing import NamedTuple, NoReturn
from xml.etree import ElementTree

from threadgauge.errors import Refusal
from threadgauge.spreadsheets.amending import Amendment
from threadgauge.spreadsheets.book_xml import Book, replaced, start_tag, with_child
from threadgauge.spreadsheets.cells import column_letter
from threadgauge.spreadsheets.sheet_xml import attribute, column_index, quoted, with_attribute

_RANGE = re.compile(r"\$?(?P<left>[A-Z]+)\$?(?P<top>\d+)(?::\$?(?P<right>[A-Z]+)\$?(?P<bottom>\d+))?")


class Range(NamedTuple):
    left: int
    top: int
    right: int
    bottom: int

    @classmethod
    def of(cls, reference: str) -> "Range | None":
        if not (found := _RANGE.fullmatch(reference)):
            return None
        left, top, right, bottom = found.groups()
        return cls(column_index(left), int(top), column_index(right or left), int(bottom or top))

    def meets(self, other: "Range") -> bool:
        is_beside = self.right < other.left or other.right < self.left
        return not (is_beside or self.bottom < other.top or other.bottom < self.top)

    def holds_records(self, amendment: Amendment) -> bool:
        return self.left <= amendment.key_column <= self.right and self.top <= amendment.heading_row

    def grown(self, amendment: Amendment, *, across: bool = True) -> "Range":
        right = len(amendment.headings) - 1 if across and amendment.has_new_columns else 0
        return self._replace(right=max(self.right, right), bottom=max(self.bottom, amendment.last_row))

    def text(self, mark: str = "") -> str:
        corners = ((self.left, self.top), (self.right, self.bottom))
        return ":".join(f"{mark}{column_letter(column)}{mark}{row}" for column, row in corners)


def _refuse(amendment: Amendment, what: str, remedy: str) -> NoReturn:
    raise Refusal(f"sheet {amendment.sheet!r} has {what}, so nothing was written: {remedy}")


def check_room(amendment: Amendment, what: str, taken: Range | None) -> None:
    """Refuses a range of the user's that lies where the new rows or columns must go."""
    left, right = min(amendment.read_columns, default=0), len(amendment.headings) - 1
    rows = Range(left, amendment.first_new_row, right, amendment.last_row)
    columns = Range(amendment.first_new_column, amendment.heading_row, right, amendment.last_row)
    wanted = [rows] * bool(amendment.new_row_count) + [columns] * amendment.has_new_columns
    if taken and any(map(taken.meets, wanted)):
        _refuse(
            amendment, f"{what} at {taken.text()}, where new records must go", "move that to another sheet"
        )


def with_range_grown(xml: str, element: str, amendment: Amendment) -> str:
    tag = start_tag(xml, element)
    cells = tag and Range.of(attribute(tag[0], "ref") or "")
    if not tag or not cells or not (element == "dimension" or cells.holds_records(amendment)):
        return xml
    return replaced(xml, tag, with_attribute(tag[0], "ref", cells.grown(amendment).text()))


def grow_table(book: Book, part: str, amendment: Amendment) -> None:
    """Where the rows were formatted as a table, sorting it must move the new cells with the old."""
    xml = book.text(part)
    table = ElementTree.fromstring(xml)
    cells = Range.of(table.attrib["ref"])
    if not cells or not cells.holds_records(amendment) or cells.top != amendment.heading_row:
        if cells and amendment.has_new_columns and max(amendment.read_columns) < cells.left:
            cells = cells._replace(
                right=max(cells.right, amendment.first_new_column)
            )  # They would enclose it.
        check_room(amendment, "another table", cells)
        return
    columns = table.findall("{*}tableColumns/{*}tableColumn")
    if amendment.new_row_count and table.get("totalsRowCount", "0") != "0":
        where = f"its table's row of totals at {column_letter(cells.left)}{cells.bottom}"
        _refuse(amendment, where, "switch that row off, and keep the totals on another sheet")
    for index, column in enumerate(columns, cells.left):
        if amendment.new_row_count and column.find("{*}calculatedColumnFormula") is not None:
            where = f"a calculated column at {column_letter(index)}{cells.top}, which new rows would lack"
            _refuse(amendment, where, "convert the table to a range, and fill the formula further down")
    names = {each.attrib["name"].casefold() for each in columns}
    last_id = max(int(each.attrib["id"]) for each in columns)
    for index in range(cells.right + 1, cells.grown(amendment).right + 1):
        name = amendment.headings[index]
        if not name or name.casefold() in names:  # Every column of a table has a heading of its own.
            name = f"{name or 'Column'} {column_letter(index)}"
        names.add(name.casefold())
        amendment.headings[index] = amendment.changes.setdefault(amendment.heading_row, {})[index] = name
        column_xml = f'id="{last_id + index - cells.right}" name="{quoted(name)}"'
        xml, _ = with_child(xml, "tableColumns", "tableColumn", column_xml)
    book.changed[part] = with_range_grown(with_range_grown(xml, "table", amendment), "autoFilter", amendment)


def grow_names(book: Book, place: int, amendment: Amendment) -> None:
    """A workbook keeps the range of each sheet's filter, and its print area, as names."""

    def grown(name: re.Match[str]) -> str:
        cells, is_filter = Range.of(name["cells"]), "Filter" in name["tag"]
        if not cells or attribute(name["tag"], "localSheetId") != str(place):
            return name[0]
        if not (cells.holds_records(amendment) if is_filter else cells.bottom >= amendment.first_new_row - 1):
            return name[0]
        return name["tag"] + name["sheet"] + cells.grown(amendment, across=is_filter).text("$")

    pattern = (
        r"(?P<tag><[^<>]*_xlnm\.(?:_FilterDatabase|Print_Area)[^<>]*>)(?P<sheet>[^<]*!)(?P<cells>[^<!]*)"
    )
    book.changed[book.name] = re.sub(pattern, grown, book.text(book.name))
