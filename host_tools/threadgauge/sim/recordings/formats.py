"""Opens a recording by its content: a sigrok session, a value change dump, a workbook or CSV."""

import configparser
import io
import re
import zipfile
from collections.abc import Iterator

from vcd.reader import TokenKind, VCDParseError, tokenize

from threadgauge.errors import Refusal
from threadgauge.progress import progress
from threadgauge.sim.recordings.delimited import read_delimited
from threadgauge.sim.recordings.trace import Time, Trace, microseconds, sample_microseconds
from threadgauge.spreadsheets.files import ZIP_MARK, damage_refused, workbook_sheets
from threadgauge.textfile import decode

_DAMAGED = "it is damaged: save the recording again"
_FROM_SALEAE = "in Logic, export the raw data of both channels as CSV"
_SAMPLES_AT_A_TIME = 1 << 20
# sigrok writes a channel's name with its spaces, which the format does not allow.
_DECLARATION = re.compile(r"(?P<head>\$var\s+\S+\s+\d+\s+\S+\s+)(?P<name>.*?)\s*\$end", re.DOTALL)


def read_trace(data: bytes) -> Trace:
    if data.startswith(b"<SALEAE>"):
        raise Refusal(f"it is Saleae's binary export of one channel: {_FROM_SALEAE}")
    if data.startswith(ZIP_MARK):
        with damage_refused(_DAMAGED):
            return _read_archive(data)
    # A dump's date is in the language and the code page of the PC, and is of no account.
    text = data.decode(errors="replace") if b"$enddefinitions" in data else decode(data)
    if "$enddefinitions" in text:
        return _read_dump(text[text.index("$") :])
    return read_delimited(enumerate((line.rstrip("\n") for line in io.StringIO(text, newline=None)), 1))


def _read_archive(data: bytes) -> Trace:
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "metadata" in archive.namelist():
        return _read_session(archive)
    if "meta.json" in archive.namelist():
        raise Refusal(f"it is a capture in Saleae's own format: {_FROM_SALEAE}")
    grids = (sheet.read(None) for sheet in workbook_sheets(data) if not sheet.hidden)
    lines = max((grid.lines for grid in grids), key=len, default=[])
    return read_delimited((line.number, "\t".join(cell.content for cell in line.cells)) for line in lines)


def _read_session(archive: zipfile.ZipFile) -> Trace:
    """A sigrok session has its settings in `metadata`, and every sample in numbered parts."""
    settings = configparser.ConfigParser(interpolation=None, strict=False)
    settings.read_string(archive.read("metadata").decode(errors="replace"))
    device = settings["device 1"]
    if "capturefile" not in device:
        raise Refusal("it has no logic channels: record the clock and the data as logic, not as analogue")
    names = {
        int(key.removeprefix("probe")) - 1: name
        for key, name in device.items()
        if re.fullmatch(r"probe[1-9]\d?", key)
    }
    parts = [
        name
        for name in archive.namelist()
        if re.fullmatch(rf"{re.escape(device['capturefile'])}(-\d+)?", name)
    ]
    parts.sort(key=lambda name: (len(name), name))
    if (sample_bytes := int(device["unitsize"])) < 1:
        raise Refusal(_DAMAGED)
    changes: list[tuple[Time, int]] = [
        (number, sum((sample >> probe & 1) << bit for bit, probe in enumerate(names)))
        for number, sample in _changed_samples(archive, parts, sample_bytes)
    ]
    return Trace(list(names.values()), changes, sample_microseconds(device.get("samplerate", "")))


def _changed_samples(archive: zipfile.ZipFile, parts: list[str], size: int) -> Iterator[tuple[int, int]]:
    """The number and the levels of each sample that differs from the one before it.

    There may be many millions, so a whole block is compared at once with a copy shifted by one sample.
    """
    count, last = 0, b""
    for name in parts:
        with archive.open(name) as file:
            while block := file.read(_SAMPLES_AT_A_TIME * size):
                if not last:
                    last = block[:size]
                    yield 0, int.from_bytes(last, "little")
                differences = int.from_bytes(block) ^ int.from_bytes((last + block)[: len(block)])
                changed = re.finditer(rb"[^\0]", differences.to_bytes(len(block)))
                for number in dict.fromkeys(match.start() // size for match in changed):
                    yield count + number, int.from_bytes(block[number * size : (number + 1) * size], "little")
                count, last = count + len(block) // size, block[-size:]


def _read_dump(text: str) -> Trace:
    """IEEE 1364's value change dump. A level that is neither 0 nor 1 leaves the line as it was."""
    names = iter([" ".join(match["name"].split()) for match in _DECLARATION.finditer(text)])
    stream = io.BytesIO(_DECLARATION.sub(r"\g<head>channel $end", text + "\n").encode("ascii", "replace"))
    trace = Trace([], [], None)
    bits: dict[str, int] = {}
    time = levels = 0
    try:
        for token in progress(tokenize(stream), "Reading"):
            if token.kind is TokenKind.TIMESCALE:
                trace.unit_us = microseconds(str(token.timescale))
            elif token.kind is TokenKind.VAR:
                name = next(names, "")
                if token.var.size == 1 and token.var.id_code not in bits:
                    bits[token.var.id_code] = len(trace.names)
                    trace.names.append(name)
            elif token.kind is TokenKind.CHANGE_TIME:
                if token.time_change < time:
                    raise Refusal(f"line {token.span.start.line}: time goes backwards")
                time = token.time_change
            elif token.kind in (TokenKind.CHANGE_SCALAR, TokenKind.CHANGE_VECTOR):
                code, value = (
                    token.scalar_change if token.kind is TokenKind.CHANGE_SCALAR else token.vector_change
                )
                if code in bits and str(value) in ("0", "1"):
                    levels = levels & ~(1 << bits[code]) | int(value) << bits[code]
                    if trace.changes and trace.changes[-1][0] == time:
                        trace.changes.pop()
                    trace.changes.append((time, levels))
    except Refusal:
        raise
    except VCDParseError as error:
        raise Refusal(f"it cannot be read as VCD ({error}): save the recording again") from None
    except ValueError:  # The tokenizer lets this through for a figure that Python will not convert.
        raise Refusal("it cannot be read as VCD (a figure is too long): save the recording again") from None
    return trace
