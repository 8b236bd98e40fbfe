"""Recordings as CSV: ours, Saleae's and sigrok's.

A row is a change, with its time, or else one sample. sigrok writes a million rows for each second, so
rows are compared as text, and only the ones that differ are taken apart.
"""

import csv
import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from threadgauge.errors import Refusal
from threadgauge.progress import progress
from threadgauge.sim.recordings.trace import Time, Trace, microseconds, sample_microseconds

CLOCK_NAME = re.compile(r"(?<![a-z])(?:clock|clk|sclk|sck|scl|ck|takt|horloge)(?![a-z])", re.IGNORECASE)
DATA_NAME = re.compile(r"(?<![a-z])(?:data|dat|sda|miso|mosi|daten|donn[ée]es)(?![a-z])", re.IGNORECASE)

_SEPARATORS = ";\t,| "
_TIME_HEADING = re.compile(r"(?:time(?:stamp)?|t|zeit|temps)(?:[ _(\[/]+(?P<unit>\w+)[)\]]?)?", re.IGNORECASE)
_SAMPLE_HEADING = re.compile(r"samples?(?:[ _]?(?:number|no\.?|index|#))?", re.IGNORECASE)
_RATE_COMMENT = re.compile(r"sample ?rate: *(?P<rate>.+?)[\s,;]*$", re.IGNORECASE)
_NAMES_COMMENT = re.compile(r"channels \(\d+/\d+\): *(?P<names>.+?)[\s,;]*$", re.IGNORECASE)
_UNNAMED = "logic"  # sigrok heads every channel so, and names them in a comment.
_LEVEL = re.compile(r"(?P<level>[01])(?:[.,]0*)?")
_LONGEST_PREAMBLE = 200  # lines
_GAP = "x"  # Saleae writes this where it has no data.
_NUMBER = re.compile(r"[-+]?(?:\d{1,16}(?:\.\d*)?|\.\d+)(?:e[-+]?\d\d?)?", re.ASCII | re.IGNORECASE)
_INSTANT = re.compile(r"(?P<second>\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?P<fraction>\.\d+)?(?:Z|[-+]\d\d:\d\d)?")


def _cells(line: str, separator: str) -> list[str]:
    if '"' in line or separator == " ":
        try:
            return [
                cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            ]
        except csv.Error:
            return [line]
    return [cell.strip() for cell in line.split(separator)]


def _time(text: str) -> Decimal | None:
    if instant := _INSTANT.fullmatch(text):
        seconds = (datetime.fromisoformat(instant["second"]) - datetime.min).total_seconds()
        return int(seconds) + Decimal(instant["fraction"] or 0)
    text = text.replace(",", ".").replace("\N{MINUS SIGN}", "-")
    return Decimal(text) if _NUMBER.fullmatch(text) else None


@dataclass
class _Header:
    separator: str
    cells: list[str]
    time: int | None  # the column of the times, if there is one

    @property
    def channels(self) -> dict[int, str]:
        return {index: name for index, name in enumerate(self.cells) if name and index != self.time}

    @property
    def time_heading(self) -> str:
        return "" if self.time is None else self.cells[self.time]

    @property
    def unit_us(self) -> Decimal | None:
        match = _TIME_HEADING.fullmatch(self.time_heading)
        return microseconds((match["unit"] or "") if match else self.time_heading)


def _is_time(heading: str) -> bool:
    return bool(
        _TIME_HEADING.fullmatch(heading) or _SAMPLE_HEADING.fullmatch(heading) or microseconds(heading)
    )


class _Reader:
    def __init__(self) -> None:
        self.header: _Header | None = None
        self.names: list[str] = []  # These and the sample's length come from sigrok's comments.
        self.sample_us: Decimal | None = None
        self.channels: dict[int, str] = {}
        self.changes: list[tuple[Time, int]] = []
        self.sample_numbers: list[int] = []  # There is one for each change.
        self.samples = 0
        self.analogue: set[int] = set()

    def take_preamble(self, line: str) -> bool:
        """Whether the line is a comment, a title or the header, and so no sample."""
        if match := _RATE_COMMENT.search(line):
            self.sample_us = sample_microseconds(match["rate"])
        elif match := _NAMES_COMMENT.search(line):
            self.names = [name.strip() for name in match["names"].split(",")]
        elif header := self._header(line):
            self.header = header
        elif self.header is None and self.names and re.fullmatch(r"\d+(,[01])+", line):
            has_time = line.count(",") == len(self.names)  # sigrok may be told to write no header.
            self.header = _Header(",", ["Time"] * has_time + self.names, 0 if has_time else None)
            return False
        else:
            return self.header is None or _is_remark(line)
        return True

    def _header(self, line: str) -> _Header | None:
        for separator in _SEPARATORS:
            cells = _cells(line.lstrip("#"), separator)
            time = next((index for index, cell in enumerate(cells) if _is_time(cell)), None)
            header = _Header(separator, cells, time)
            names = list(header.channels.values())
            is_sigroks = _UNNAMED in names or (self.header is None and names == self.names)
            is_named = any(map(CLOCK_NAME.fullmatch, names)) and any(map(DATA_NAME.fullmatch, names))
            if len(names) > 1 and (is_sigroks or is_named or (time is not None and separator != " ")):
                if _UNNAMED in names:
                    given = self.names if len(self.names) == len(names) else map(str, range(len(names)))
                    for index, name in zip(list(header.channels), given, strict=True):
                        cells[index] = name
                return header
        return None

    def take_row(self, header: _Header, line: str) -> None:
        cells = _cells(line, header.separator)
        if cells == header.cells:
            return
        if any(cells[len(header.cells) :]):
            raise ValueError("it has more cells than the header: write times with a point")
        cells += [""] * (len(header.cells) - len(cells))
        if not self.changes:
            self.channels = {
                index: name
                for index, name in header.channels.items()
                if _LEVEL.fullmatch(cells[index]) or cells[index].lower() == _GAP or _has_role(name)
            }
        time = self.samples if header.time is None else _time(cells[header.time])
        if time is None or len(self.channels) < 2:
            raise ValueError("write a time and two levels, 0 or 1")
        last_time, last_levels = self.changes[-1] if self.changes else (time, 0)
        if time < last_time:
            raise ValueError("time goes backwards; sort the rows by time")
        levels = last_levels
        for bit, (index, name) in enumerate(self.channels.items()):
            if level := _LEVEL.fullmatch(cells[index]):
                levels = levels & ~(1 << bit) | int(level["level"]) << bit
            elif cells[index].lower() != _GAP:
                self.analogue.add(bit)
                if _has_role(name) or len(self.channels) - len(self.analogue) < 2:
                    raise ValueError("write a time and two levels, 0 or 1")
        if levels != last_levels or not self.changes:
            self.changes.append((time, levels))
            self.sample_numbers.append(self.samples)

    def trace(self, header: _Header) -> Trace:
        steady = ~sum(1 << bit for bit in self.analogue)
        names, changes = (
            list(self.channels.values()),
            [(time, levels & steady) for time, levels in self.changes],
        )
        # sigrok writes every time as 0 if it learns the sample rate too late.
        has_times = header.time is not None and (len(changes) == 1 or changes[0][0] != changes[-1][0])
        counts_samples = not has_times or bool(_SAMPLE_HEADING.fullmatch(header.time_heading))
        if not has_times:
            if self.samples == len(changes):
                raise Refusal("it has the changes but not their times: save the recording as .sr or VCD")
            changes = [
                (number, levels) for number, (_, levels) in zip(self.sample_numbers, changes, strict=True)
            ]
        unit_us = self.sample_us if counts_samples else header.unit_us
        return Trace(names, changes, unit_us, unit_is_sure=counts_samples)


def _has_role(name: str) -> bool:
    return bool(CLOCK_NAME.fullmatch(name) or DATA_NAME.fullmatch(name))


def _is_remark(line: str) -> bool:
    """Whether the line is empty or a comment. A row of levels whose time has become #N/A is neither."""
    is_empty = not line.strip(f'{_SEPARATORS}"')
    return is_empty or (line[0] in "#;" and not re.search(r"[,;\t]\s*[01]\s*[,;\t]\s*[01]\s*$", line))


def read_delimited(lines: Iterable[tuple[int, str]]) -> Trace:
    """Each line comes with its number, since a workbook leaves its empty rows out."""
    reader = _Reader()
    last_levels = None
    for number, line in progress(lines, "Reading"):
        if not reader.changes and reader.take_preamble(line):
            if number > _LONGEST_PREAMBLE:
                break
            continue
        header = reader.header
        assert header
        levels = line
        if header.time == 0:
            _, _, levels = line.partition(header.separator)
        if levels != last_levels:
            if _is_remark(line):
                continue
            try:
                reader.take_row(header, line)
            except ValueError as error:
                raise Refusal(f"line {number}: {error}") from None
            last_levels = levels
        reader.samples += 1
    if reader.header is None or not reader.changes:
        raise Refusal(
            "it is not a recording: it needs a header such as time_us,clock,data with rows below,"
            " or to be a VCD or .sr file"
        )
    return reader.trace(reader.header)
