"""The XML of an xlsx sheet, cut into rows and cells that stay text.

A long sheet has millions of elements, and most of its cells repeat an earlier one. As text, a cell is
known again by one look-up, and a row that needs no change is copied exactly as another program wrote it.
"""

import io
import re
from collections.abc import Iterator
from functools import cache, cached_property, lru_cache
from html import escape
from typing import IO, NamedTuple

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_BLOCK = 1 << 18  # characters
_ROWS_BEGIN = re.compile(r"<(?P<prefix>\w+:)?sheetData\s*(?P<empty>/?)>")


@lru_cache(maxsize=4096)
def quoted(text: str) -> str:
    return escape(_NOT_IN_XML.sub("\ufffd", text))


def attribute(tag: str, name: str) -> str | None:
    found = _attribute_pattern(name).search(tag)
    return found["value"] if found else None


def with_attribute(tag: str, name: str, value: object) -> str:
    """`tag` is a whole start tag, with its angle brackets."""
    bare = _attribute_pattern(name).sub("", tag)
    end = len(bare) - (2 if bare.endswith("/>") else 1)
    return bare if value is None else f'{bare[:end].rstrip()} {name}="{value}"{bare[end:]}'


@cache
def _attribute_pattern(name: str) -> re.Pattern[str]:
    return re.compile(rf"""\s{name}\s*=\s*(?P<quote>["'])(?P<value>.*?)(?P=quote)""")


@cache
def column_index(letters: str) -> int:
    """A is 0."""
    return (column_index(letters[:-1]) + 1 if letters[1:] else 0) * 26 + ord(letters[-1]) - ord("A")


class XmlRow(NamedTuple):
    number: int
    tag: str  # the start tag, and never closes itself
    content: str


class SheetXml:
    """`head` is all before the first row. `tail` is all after the last, once `rows` has come to its end."""

    def __init__(self, source: IO[bytes]) -> None:
        self._source = io.TextIOWrapper(source, "utf-8-sig", newline="")
        text = ""
        while not (begin := _ROWS_BEGIN.search(text)):
            if not (block := self._source.read(_BLOCK)):
                raise ValueError("the sheet has no sheetData")
            text += block
        self.prefix = begin["prefix"] or ""  # Some programs put one before the name of every element.
        self._end = f"</{self.prefix}sheetData"
        self.head = f"{text[: begin.start()]}<{self.prefix}sheetData>"
        self.tail = ""
        self._unread = (f"{self._end}>" if begin["empty"] else "") + text[begin.end() :]

    def _pieces(self) -> Iterator[str]:
        """Each row, from just after the name in its start tag."""
        start, text = f"<{self.prefix}row", self._unread
        while (end := text.find(self._end)) < 0:
            last = max(text.rfind(start), 0)
            yield from text[:last].split(start)[1:]
            if not (block := self._source.read(_BLOCK)):
                raise ValueError("the sheet is cut short")
            text = text[last:] + block
        yield from text[:end].split(start)[1:]
        self.tail = text[end:] + self._source.read()

    def rows(self) -> Iterator[XmlRow]:
        start, end, number = f"<{self.prefix}row", f"</{self.prefix}row", 0
        for piece in self._pieces():
            attributes, _, content = piece.partition(">")
            stated = attribute(attributes, "r")
            number = int(float(stated)) if stated else number + 1
            yield XmlRow(number, f"{start}{attributes.removesuffix('/')}>", content.rpartition(end)[0])

    @cached_property
    def _cell_start(self) -> re.Pattern[str]:
        return re.compile(rf'<{self.prefix}c(?: r="([A-Z]+)\d+"|(?=[\s/>]))')

    def cells(self, row: XmlRow) -> dict[int, str]:
        """By the index of its column, each cell's XML from just after its name and its address."""
        parts = self._cell_start.split(row.content)
        letters, rests = parts[1::2], parts[2::2]
        if None not in letters:
            return dict(zip(map(column_index, letters), rests, strict=True))
        cells, index = {}, -1
        for letter, rest in zip(letters, rests, strict=True):
            attributes, mark, content = rest.partition(">")
            address = letter or attribute(attributes, "r")
            index = column_index(address.rstrip("0123456789")) if address else index + 1
            cells[index] = _attribute_pattern("r").sub("", attributes) + mark + content
        return cells
