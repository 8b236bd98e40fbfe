"""Opens a file as sheets. It goes by the content, since a file's suffix is often wrong."""

import io
import traceback
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from threadgauge.errors import Refusal, is_out_of_memory
from threadgauge.spreadsheets import delimited
from threadgauge.spreadsheets.cells import RawLine, Sheet

ZIP_MARK = b"PK\x03\x04"
_OLD_OFFICE_MARK = b"\xd0\xcf\x11\xe0"
_MAX_ROWS = 1 << 24  # LibreOffice's largest sheets have this many.
_MARKUP_MARKS = ("<?xml", "<html", "<!doctype", "<table", "mime-version:")
_READERS = ("configparser", "lxml", "odfdo", "openpyxl", "xlfmt", "xml", "zipfile")
_NO_WORKBOOK = "it is damaged, or is not an xlsx workbook or an ods one: save it again as xlsx or CSV"


def open_sheets(data: bytes, most_unpacked_bytes: int | None = None) -> list[Sheet]:
    if data.startswith(_OLD_OFFICE_MARK):
        raise Refusal("it is an old .xls workbook, or has a password: save it as plain xlsx or CSV")
    if data.startswith(ZIP_MARK):
        return workbook_sheets(data, most_unpacked_bytes)
    if next(delimited.blocks(data))[:100].lstrip().lower().startswith(_MARKUP_MARKS):
        raise Refusal("it is a web page or an XML file: open it in a spreadsheet, and save it as xlsx or CSV")
    return delimited.sheets(data)


def workbook_sheets(data: bytes, most_unpacked_bytes: int | None = None) -> list[Sheet]:
    with damage_refused():
        archive = zipfile.ZipFile(io.BytesIO(data))
        unpacked_bytes = sum(part.file_size for part in archive.infolist() if part.filename.endswith(".xml"))
        if most_unpacked_bytes is not None and unpacked_bytes > most_unpacked_bytes:
            raise Refusal(f"it unpacks to more than {most_unpacked_bytes // 10**6} MB: split it")
        # Each library is slow to import, so only the one that is needed is.
        if "content.xml" in archive.namelist():
            from threadgauge.spreadsheets import ods

            sheets = ods.sheets(data)
        else:
            from threadgauge.spreadsheets import xlsx

            sheets = xlsx.sheets(data, archive)
    return [
        sheet._replace(read=damage_refused()(sheet.read), scan=partial(_scanned, sheet)) for sheet in sheets
    ]


def _scanned(sheet: Sheet) -> Iterator[RawLine]:
    with damage_refused():
        for line in sheet.raw_lines():
            number, _, _ = line
            if not 0 < number <= _MAX_ROWS:
                raise ValueError(f"no sheet has a row {number}")
            yield line


@contextmanager
def damage_refused(message: str = _NO_WORKBOOK) -> Iterator[None]:
    """The libraries let through whatever their zip and XML readers raise, and warn of what they ignore."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (Refusal, ImportError):
        raise
    except Exception as error:
        if is_out_of_memory(error):
            raise MemoryError from None
        if not _comes_of_the_data(error):
            raise
        raise Refusal(message) from error


def _comes_of_the_data(error: Exception) -> bool:
    """Our own readers meet bad data as a bad value or a missing part, and as nothing else."""
    modules = (frame.f_globals.get("__name__", "") for frame, _ in traceback.walk_tb(error.__traceback__))
    is_a_readers = any(module.partition(".")[0] in _READERS for module in modules)
    return is_a_readers or isinstance(error, ValueError | LookupError | ArithmeticError)
