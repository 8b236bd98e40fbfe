"""Reading the lines of gaugefw.storage.records. Whatever cannot be trusted is listed, never guessed at."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from decimal import Decimal
from math import inf
from typing import TYPE_CHECKING, cast

from gaugefw.display.scale import Scale
from gaugefw.storage import field_names, records
from threadgauge.errors import Failure
from threadgauge.measurements.model import _MARKS, _REMEASURE, Key, Record, Setup

if TYPE_CHECKING:
    from gaugefw.threads.step import Step

FILE_NAME = re.compile(r"[0-9]{8}\.log")
_CURRENT = records.VERSION
_LOG_ID = re.compile(r"[0-9a-f]{8}")
_INTEGER = re.compile(r"-?[0-9]{1,12}")
_TIME = re.compile(r"[0-9]{8}T[0-9]{6}")
_CONTROL = re.compile(r"[\x00-\x1f]")
_SHORTEST_RECORD_BYTES = 30
_SHORTEST_SETUP_BYTES = 85  # longer than any record, too


@dataclass(frozen=True)
class Damage:
    file: str
    line: int
    cause: str

    def __str__(self) -> str:
        return f"{self.file} line {self.line}: {self.cause}"


@dataclass
class GaugeLog:
    records: list[Record] = field(default_factory=list)
    withdrawals: list[Key] = field(default_factory=list)
    damage: list[Damage] = field(default_factory=list)
    log_id: str = ""  # of the last file
    next_seq: int = 1  # above every number that may have been used, in a damaged line too
    version: str = _CURRENT  # of the last file
    warnings: list[str] = field(default_factory=list)  # of what was ignored or assumed in an export


def _integer(text: str) -> int:
    if not _INTEGER.fullmatch(text):
        raise ValueError(f"{text!r} is not a whole number")
    return int(text)


def _named(names: Sequence[str], values: Sequence[str]) -> dict[str, str]:
    if len(values) != len(names):
        raise ValueError(f"it has {len(values)} fields instead of {len(names)}")
    return dict(zip(names, values, strict=True))


def _record_fields(version: str) -> Sequence[str]:
    _, count = field_names.FIELD_COUNTS[version]
    return field_names.RECORD_FIELDS[:count]


def _log_id(values: Sequence[str]) -> str:
    if values and values[0].isdigit() and values[0] not in field_names.FIELD_COUNTS:
        raise Failure(f"this log has format {values[0]}: update threadgauge on this PC to read it")
    fields = _named(field_names.HEADER_FIELDS, values)
    if fields["version"] not in field_names.FIELD_COUNTS or not _LOG_ID.fullmatch(fields["log_id"]):
        raise ValueError("it is not a header")
    return fields["log_id"]


class _Step:
    """A setup line. It rounds as the gauge's screen does, so figures and verdicts always agree."""

    def __init__(self, values: Sequence[str], version: str) -> None:
        fields = _named(field_names.SETUP_FIELDS[: field_names.FIELD_COUNTS[version][0]], values)
        if _CONTROL.search("".join(values)):
            raise ValueError("it holds a control character")
        nm = {name[:-3]: _integer(text) for name, text in fields.items() if name.endswith("_nm") and text}
        self.min_nm, self.max_nm = nm.get("min"), nm.get("max")
        self._guard_nm = max(nm.get("guard", 0), 0)
        self._max_spread_nm = nm.get("max_spread", inf)
        self._scale = scale = Scale(fields["unit"] == "in", fine=True)
        rounding = {"min": scale.up, "max": scale.down, "max_spread": scale.down}
        lengths = {name: self._decimal(rounding.get(name, scale.nearest)(nm[name])) for name in nm}
        self.setup = Setup(
            part=fields["part"],
            operation=fields["operation"],
            thread=fields["thread"],
            diameter=fields["diameter"],
            min=lengths.get("min"),
            max=lengths.get("max"),
            unit=fields["unit"],
            method=fields["method"],
            wire=lengths.get("wire"),
            master=lengths.get("master"),
            zero=lengths.get("zero"),
            guard=lengths.get("guard"),
            standard=fields["standard"],
            origin=fields["origin"],
            run=_integer(fields["run"]),
            step=_integer(fields["step"]),
            steps=_integer(fields["steps"]),
            table=fields["table_crc"],
            nominal=lengths.get("nominal"),
            lot=fields.get("lot", ""),
            operator=fields.get("operator", ""),
            instrument=fields.get("instrument", ""),
            places=_integer(fields.get("places") or "1"),
            taper=_integer(fields.get("taper") or "0"),
            basic=lengths.get("basic"),
            max_spread=lengths.get("max_spread"),
            **{name: fields.get(name, "") for name in _MARKS},
        )

    def _decimal(self, counts: int) -> Decimal:
        return Decimal(counts).scaleb(-self._scale.places)

    def _result(self, value_nm: int) -> Decimal:
        return self._decimal(self._scale.shown(cast("Step", self), value_nm))

    def _verdict(self, logged: str, value_nm: int, spread_nm: int) -> str:
        """Judged before any rounding. The gauge may call any value uncertain, and any outside a reject."""
        over_nm = -inf if self.max_nm is None else value_nm - self.max_nm
        under_nm = -inf if self.min_nm is None else self.min_nm - value_nm
        fits = {"go": max(over_nm, under_nm) <= -self._guard_nm, "over": over_nm > 0, "under": under_nm > 0}
        is_spread = spread_nm > self._max_spread_nm
        if logged == "spread" and is_spread:
            return logged
        fits["go"] &= not is_spread
        if logged in fits:
            return logged if fits[logged] else _REMEASURE[logged]
        if logged != "uncertain":
            raise ValueError(f"{logged!r} is not a verdict")
        return logged

    def record(self, log_id: str, fields: Mapping[str, str]) -> Record:
        if fields["time"] and not _TIME.fullmatch(fields["time"]):
            raise ValueError(f"{fields['time']!r} is not a time")
        if (seq := _integer(fields["seq"])) < 1:
            raise ValueError(f"there is no record {seq}")
        result_nm = _integer(fields["result_nm"])
        ends_nm = [_integer(fields[end]) for end in ("smallest_nm", "largest_nm") if fields.get("place")]
        smallest, largest = map(self._result, ends_nm) if ends_nm else (None, None)
        return Record(
            log_id=log_id,
            seq=seq,
            time=datetime.fromisoformat(fields["time"]) if fields["time"] else None,
            piece=_integer(fields["piece"]),
            reading=self._decimal(self._scale.nearest(_integer(fields["raw_nm"]))),
            result=self._result(result_nm),
            verdict=self._verdict(
                fields["verdict"], result_nm, max(ends_nm) - min(ends_nm) if ends_nm else 0
            ),
            withdrawn=False,
            setup=self.setup,
            place=_integer(fields.get("place") or "1"),
            smallest=smallest,
            largest=largest,
        )


def parse(files: Mapping[str, bytes]) -> GaugeLog:
    """`files` is one log's, by name. Raises Failure only for a later version of the format."""
    log = GaugeLog()
    for name, data in sorted(files.items()):
        if FILE_NAME.fullmatch(name):
            log.next_seq = max(log.next_seq, int(name[:8]))
        _parse_file(log, name, data)
    withdrawn = set(log.withdrawals)
    log.records = [replace(each, withdrawn=True) if each.key in withdrawn else each for each in log.records]
    return log


def _parse_file(log: GaugeLog, name: str, data: bytes) -> None:
    steps: dict[str, _Step] = {}
    unread_bytes = 0  # since the last good line
    for number, line in enumerate(data.split(b"\n"), 1):
        if not line:
            continue
        fields = records.unseal(line)
        try:
            if fields is None:
                raise ValueError("a withdrawal is damaged" if line[:2] == b"W\t" else "it is damaged or torn")
            _take(log, steps, fields[0], fields[1:])
            unread_bytes = 0
        except ValueError as error:
            log.damage.append(Damage(name, number, str(error)))
            log.next_seq += 1 + len(line) // _SHORTEST_RECORD_BYTES
            if fields is None or fields[0] != records.RECORD:
                unread_bytes += len(line) + 1
            # Had it been a setup, the records after it would be given the part and limits of the one before.
            if line.startswith(b"S") or unread_bytes >= _SHORTEST_SETUP_BYTES:
                steps.clear()


def _take(log: GaugeLog, steps: dict[str, _Step], kind: str, values: list[str]) -> None:
    if kind == records.HEADER:
        log.log_id, log.version = _log_id(values), values[0]
        steps.clear()
    elif kind == records.SETUP:
        steps[values[0]] = _Step(values, log.version)
    elif kind == records.WITHDRAWAL:
        log.withdrawals.append((log.log_id, _integer(_named(field_names.WITHDRAWAL_FIELDS, values)["seq"])))
    elif kind == records.RECORD:
        fields = _named(_record_fields(log.version), values)
        log.next_seq = max(log.next_seq, _integer(fields["seq"]))
        if not log.log_id or fields["step"] not in steps:
            lost = "what it measured" if log.log_id else "which log it belongs to"
            raise ValueError(f"record {fields['seq']} is whole, but the line that says {lost} is not")
        log.records.append(steps[fields["step"]].record(log.log_id, fields))
        log.next_seq = max(log.next_seq, log.records[-1].seq + 1)
    else:
        raise ValueError(f"{kind!r} is no kind of line")


def parse_live(line: bytes) -> GaugeLog:
    """One line from USB serial. Anything else that a board prints gives an empty result."""
    log = GaugeLog()
    # A line may follow the stump of one that was cut short.
    kinds = (records.LIVE_RECORD, records.LIVE_WITHDRAWAL)
    starts = [match.start() for match in re.finditer(f"({'|'.join(kinds)})\t".encode(), line)]
    if not starts:
        return log
    try:
        fields = next(filter(None, (records.unseal(line[start:]) for start in starts)), None)
        if fields is None:
            raise ValueError("it was garbled")
        kind, *rest = fields
        header, values = rest[: len(field_names.HEADER_FIELDS)], rest[len(field_names.HEADER_FIELDS) :]
        log.log_id = _log_id(header)
        if kind == records.LIVE_WITHDRAWAL:
            _take(log, {}, records.WITHDRAWAL, values)
        else:
            version, _ = header
            count = len(_record_fields(version))
            record = _named(_record_fields(version), values[:count])
            log.records.append(_Step(values[count:], version).record(log.log_id, record))
    except ValueError as error:
        log.damage.append(Damage("USB", 1, str(error)))
    return log
