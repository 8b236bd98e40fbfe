"""Text with one row to a line, as CSV and its kin have."""

import codecs
import csv
import io
import itertools
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, partial

from threadgauge.errors import Refusal
from threadgauge.progress import progress
from threadgauge.spreadsheets.cells import Cell, Grid, Line, RawLine, Sheet, clean
from threadgauge.textfile import decode

_SEPARATORS = ";\t|,"
_AS_FORMULA = re.compile(r'="(?P<text>.*)"')  # Some programs write ="0042" to keep a cell as text.
_CELLS_OF_A_ROW = 3
_BLOCK_BYTES = 1 << 20


class _StrayQuote(Refusal):
    pass


def sheets(data: bytes) -> list[Sheet]:
    """One for each separator that the text may have. Only the headings can tell which is right."""
    return [
        Sheet("", partial(_split, data, separator), separator=separator, scan=partial(_scan, data, separator))
        for separator in _SEPARATORS
        if separator == _SEPARATORS[0] or separator.encode() in data
    ]


def blocks(data: bytes) -> Iterator[str]:
    """The text, in stretches of whole lines, so that a long file is not held twice over."""
    if len(data) <= _BLOCK_BYTES or not _is_utf_8(data):
        yield decode(data)
    else:
        yield from (decode(codecs.BOM_UTF8 + block) for block in _byte_blocks(data))


def _byte_blocks(data: bytes) -> Iterator[bytes]:
    start = 0
    while start < len(data):
        end = data.find(b"\n", start + _BLOCK_BYTES) + 1 or len(data)
        yield data[start:end]
        start = end


def _is_utf_8(data: bytes) -> bool:
    if data.startswith(codecs.BOM_UTF8):
        return True
    with suppress(UnicodeDecodeError):
        return all("\0" not in block.decode() for block in _byte_blocks(data))  # UTF-16 is full of zeros.
    return False


def cell(text: str) -> Cell:
    text = clean(text)
    formula = _AS_FORMULA.fullmatch(text)
    return Cell(formula["text"] if formula else text)


def _swallows_rows(texts: list[str], separator: str) -> bool:
    """Two stray quotation marks make one cell of all the rows between them."""
    enough = max(_CELLS_OF_A_ROW, len(texts)) - 1
    return any("\n" in text and text.count(separator) >= enough for text in texts)


def rows(data: bytes, separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each row with its number, the empty ones too."""
    # The reader is strict about quotes, as one stray quote would otherwise swallow the rows after it.
    after_quote = re.compile(rf'" +(?=[{separator}\r\n]|\Z)')
    lines = (io.StringIO(after_quote.sub('"', block), newline="") for block in blocks(data))
    reader = csv.reader(
        itertools.chain.from_iterable(lines), delimiter=separator, skipinitialspace=True, strict=True
    )
    number = lines_of_text = 0
    try:
        for texts in progress(reader, "Reading"):
            if reader.line_num > lines_of_text + 1 and _swallows_rows(texts, separator):
                raise csv.Error
            number, lines_of_text = number + 1, reader.line_num
            yield number, texts
    except csv.Error:
        raise _StrayQuote(
            f"a quotation mark in row {number + 1} is not paired:"
            " write inches as 'in', and a ditto mark as the word ditto"
        ) from None


def _scan(data: bytes, separator: str) -> Iterator[RawLine]:
    return ((number, texts, True) for number, texts in rows(data, separator) if any(texts))


def _split(data: bytes, separator: str, most: int | None) -> Grid:
    known_cell = cache(cell)  # Most cells of a long file repeat an earlier one.
    lines: list[Line] = []
    try:
        for number, texts in rows(data, separator):
            cells = list(map(known_cell, texts))
            if any(each.text for each in cells):
                lines.append(Line(number, cells))
                if len(lines) == most:
                    break
    except _StrayQuote as fault:
        return Grid(lines, fault=str(fault))
    return Grid(lines)
