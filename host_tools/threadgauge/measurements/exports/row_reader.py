"""Makes a record of each row of an export, whatever a spreadsheet has done to its cells.

A long file says the same few things over and over. So a row is read with every care only if its setup
or its figures are new, and otherwise is put together from what the same cells meant before.
"""

import re
import sys
from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal
from operator import itemgetter
from typing import Any, NamedTuple

from threadgauge.errors import Refusal
from threadgauge.measurements import times
from threadgauge.measurements.exports import writer
from threadgauge.measurements.model import _MARKS, OF_PLACES, PLACES, Audit, Record, Setup
from threadgauge.measurements.times import Stamp
from threadgauge.spreadsheets import delimited
from threadgauge.spreadsheets.cells import Cell

_RECORD = re.compile(r"(?P<log_id>[0-9a-f]{8})-(?P<seq>[0-9]{1,12})")
_NUMBER = re.compile(r"[-+]?(?=[.,]?[0-9])[0-9]{0,12}(?:[.,][0-9]{0,20})?(?:[eE][-+]?[0-9]{1,2})?")
_YES_OR_NO = {
    **dict.fromkeys(("yes", "true", "ja", "wahr", "oui", "vrai"), True),
    **dict.fromkeys(("no", "false", "nein", "falsch", "non", "faux"), False),
}
_LENGTHS = ("min", "max", "wire", "master", "zero", "guard", "nominal", "max_spread", "basic")
_FIGURES = ("reading", "result", "verdict", "withdrawn", "place", "smallest", "largest")
_OF_THE_SETUP = tuple(
    each
    for each in writer.ALL_COLUMNS
    if each not in ("record", "time", "piece", "spread", "simulated", "stand_off", *_FIGURES)
)
_PLAIN_TIME = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d")
_PLAIN_WHOLE = re.compile("[0-9]{1,12}")
_FIT, _UNFIT = Audit(), Audit(figures="the verdict does not fit")

Raw = Cell | str


def as_cell(raw: Raw) -> Cell:
    return delimited.cell(raw) if isinstance(raw, str) else raw


class _Figures(NamedTuple):
    reading: Decimal
    result: Decimal
    verdict: str
    withdrawn: bool
    place: int
    smallest: Decimal | None
    largest: Decimal | None


class RowReader:
    """For the rows of one table. `places` gives the index of each column that it has."""

    def __init__(self, places: dict[str, int], *, is_guarded: bool, keep_unfit: bool) -> None:
        self._places, self._is_guarded, self._keep_unfit = places, is_guarded, keep_unfit
        self._width = max(places.values()) + 1
        self._setup_cells = itemgetter(*(places[column] for column in _OF_THE_SETUP if column in places))
        self._figure_cells = itemgetter(
            *(places[each] for each in (*_FIGURES, "unit", "format", "places") if each in places)
        )
        self._own_cells = itemgetter(places["record"], places["time"], places["piece"])
        self._setups: dict[object, Setup] = {}
        self._figures: dict[object, _Figures] = {}
        self.decimal_mark = "."

    def read(self, cells: Sequence[Raw]) -> tuple[Record, Stamp | None] | None:
        """The record, and its time as written if that was not plain. Raises ValueError for a bad row.

        A row with no trace of a record gives None: it is a title, the headings again, or the user's totals.
        """
        if len(cells) < self._width:
            cells = [*cells, *[""] * (self._width - len(cells))]
        setup = self._setups.get(self._setup_cells(cells))
        figures = self._figures.get(self._figure_cells(cells))
        if setup and figures:
            name, time, piece = self._own_cells(cells)
            if not isinstance(name, str):  # A workbook gives cells, where a CSV file gives text.
                name, piece = name.text, as_cell(piece).content
            if (key := _RECORD.fullmatch(name)) and _PLAIN_WHOLE.fullmatch(piece):
                return self._record(key, time, int(piece), figures, setup)
        return self._read_with_care(cells)

    def is_title(self, cells: Sequence[Raw]) -> bool:
        """Whether a row above the headings only speaks of a record."""
        at = self._places["format"]
        return at >= len(cells) or not as_cell(cells[at]).is_filled

    def _record(
        self, key: re.Match[str], time: Raw, piece: int, figures: _Figures, setup: Setup
    ) -> tuple[Record, Stamp | None]:
        moment, stamp = self._time(time)
        fields = (sys.intern(key["log_id"]), int(key["seq"]), moment, piece, *figures[:4], setup)
        try:
            return Record(*fields, _FIT, *figures[4:]), stamp
        except ValueError:
            if not self._keep_unfit:
                raise
            return Record(*fields, _UNFIT, *figures[4:]), stamp

    def _time(self, raw: Raw) -> tuple[datetime | None, Stamp | None]:
        if isinstance(raw, str) and _PLAIN_TIME.fullmatch(raw):
            try:
                return datetime.fromisoformat(raw), None
            except ValueError:
                pass  # It is refused below, with advice.
        cell = as_cell(raw)
        if cell.moment:
            return times.whole_second(cell.moment), None
        if not (text := self._text(cell)):
            return None, None
        stamp = times.read_stamp(text)
        return times.meaning(stamp, None), None if stamp.is_plain else stamp

    def _text(self, cell: Cell) -> str:
        if cell.exact:
            return cell.exact.partition(" ")[0]  # A format may add a unit, but the row has its own.
        text = cell.text or cell.struck
        return writer.unguarded(text) if self._is_guarded and text[:1] == "'" else text

    def _row(self, cells: Sequence[Raw], columns: Sequence[str]) -> dict[str, str]:
        row = {}
        for column in columns:
            raw = cells[self._places[column]] if column in self._places else ""
            row[column] = self._text(cell := as_cell(raw))
            if column in ("operation", "lot", "operator", "revision", "char_no"):
                if isinstance(raw, str) and re.fullmatch(r"\d+\.0", cell.text):
                    row[column] = cell.text.removesuffix(".0")  # We would have guarded a true 20.0.
                elif cell.exact and column != "operation":
                    row[column] = cell.text or row[column]  # A format may make 0042 of the number 42.
        return row

    def _read_with_care(self, cells: Sequence[Raw]) -> tuple[Record, Stamp | None] | None:
        row = self._row(cells, ("record", "piece", "format", "places", *_FIGURES))
        has_traces = (row["format"] and row["verdict"]) or any(
            _RECORD.search(as_cell(raw).text.lower()) for raw in cells
        )
        if not has_traces or row["record"].lower() == "record":
            return None
        _check_format(row["format"])
        if not (key := _RECORD.fullmatch(row["record"].lower())):
            raise ValueError(f"{row['record'][:40]!r} is not the name of a record")
        if row["withdrawn"].lower() not in _YES_OR_NO:
            raise ValueError("withdrawn must be yes or no")
        setup = self._setups.get(self._setup_cells(cells))
        if setup is None:
            row |= self._row(cells, _OF_THE_SETUP)
        # Where the file has columns of these names, the cells that the gauge did not fill are the user's.
        if row["format"].lower() == writer.FORMAT_1:
            row["nominal"] = ""
        if row["format"].lower() != writer.FORMAT:
            row |= dict.fromkeys((*_MARKS, "taper", "basic"), "")
        if row["format"].lower() != writer.FORMAT or not row["places"]:
            row |= dict.fromkeys(OF_PLACES, "")
        if setup is None:
            setup = self._setups[self._setup_cells(cells)] = _setup(row)
        figures = self._figures[self._figure_cells(cells)] = _Figures(
            result=_length(row, "result", setup.unit),
            reading=_length(row, "reading", setup.unit),
            verdict=sys.intern(row["verdict"].lower()),
            withdrawn=_YES_OR_NO[row["withdrawn"].lower()],
            place=_whole(row, "place") if row["place"] else 1,
            smallest=_length(row, "smallest", setup.unit) if row["smallest"] else None,
            largest=_length(row, "largest", setup.unit) if row["largest"] else None,
        )
        if "," in row["result"]:
            self.decimal_mark = ","
        return self._record(key, cells[self._places["time"]], _whole(row, "piece"), figures, setup)


def _check_format(text: str) -> None:
    if text.lower() in (writer.FORMAT, writer.FORMAT_2, writer.FORMAT_1):
        return
    if re.fullmatch(r"threadgauge \d+", text):
        raise Refusal(f"it has the format {text!r}: update threadgauge on this PC to read it")
    raise ValueError(
        f"format is {text[:40]!r}, not {writer.FORMAT!r}: has a comma split a cell, or is the row cut short?"
    )


def _setup(row: dict[str, str]) -> Setup:
    unit = row["unit"].lower()
    lengths: dict[str, Any] = {name: _length(row, name, unit) if row[name] else None for name in _LENGTHS}
    return Setup(
        part=row["part"],
        operation=row["operation"],
        thread=row["thread"],
        diameter=row["diameter"].lower(),
        unit=unit,
        method=row["method"].lower(),
        standard=row["standard"],
        origin=row["origin"].lower(),
        run=_whole(row, "run"),
        step=_whole(row, "step"),
        steps=_whole(row, "steps"),
        table=row["table"],
        lot=row["lot"],
        operator=row["operator"],
        instrument=row["instrument"],
        places=_whole(row, "places") if row["places"] else 1,
        revision=row["revision"],
        char_no=row["char_no"],
        coating=row["coating"],
        taper=int(_length(row, "taper", unit)) if row["taper"] else 0,
        **lengths,
    )


def _whole(row: dict[str, str], column: str) -> int:
    """The result shows which mark is the decimal one, so 1,000 and 1.000 can be told apart."""
    text = row[column]
    if not text.isdecimal():
        decimal, grouping = (",", r"[. ']") if "," in row["result"] else (r"\.", "[, ']")
        text = re.sub(rf"(?<=\d){grouping}(?=\d{{3}}\b)", "", text)
        text = re.sub(rf"{decimal}0+$|[.,]00?$", "", text)
    if not re.fullmatch("[0-9]{1,12}", text):
        raise ValueError(f"{column} is {row[column][:40]!r} and must be a plain whole number")
    return int(text)


def _length(row: dict[str, str], column: str, unit: str) -> Decimal:
    """No length here reaches a thousand, so a comma can only be a decimal mark."""
    text = row[column].replace("\N{MINUS SIGN}", "-").removesuffix(unit).strip()
    if not _NUMBER.fullmatch(text):
        raise ValueError(f"{column} is {text[:40]!r} and must be a plain number")
    value = Decimal(text.replace(",", "."))
    if abs(value) >= 2000:
        raise ValueError(f"{column} is {row[column]}, which is too long: has it lost its decimal mark?")
    rounded = round(value, PLACES.get(unit, 5))
    if abs(rounded - value) > Decimal("1e-9"):  # a spreadsheet's binary fractions are closer than that
        raise ValueError(f"{column} is {row[column]}, with more decimals than were exported")
    return rounded
