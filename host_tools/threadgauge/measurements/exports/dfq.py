"""Records in the Q-DAS ASCII transfer format (AQDEF), for statistics programs."""

import re
import zlib
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import TypeVar

from threadgauge.measurements import labels
from threadgauge.measurements.grouping import Characteristic, Part, by_part
from threadgauge.measurements.model import PLACES, Record

_PART_NUMBER_LENGTH = 30
_LOT_LENGTH = 14
_LIMIT, _NO_LIMIT = 1, 0

Fields = dict[str, object]
T = TypeVar("T")


def to_dfq(records: Iterable[Record]) -> bytes:
    """Withdrawn and contradicted records are left out: no mark for them is honoured by every reader."""
    parts = by_part(record for record in records if not (record.withdrawn or record.contradicted))
    lines = [f"K0100 {sum(len(part.characteristics) for part in parts)}"]
    values = [record for part in parts for each in part.characteristics for record in each.records]
    # A value names its operator and its gauge by their numbers in catalogues, which the file brings along.
    operators = _numbered(record.setup.operator for record in values if record.setup.operator)
    gauges = _numbered(
        (record.log_id, record.setup.instrument) for record in values if record.setup.instrument
    )
    for name, number in operators.items():
        lines += _lines({"K4092": name, "K4093": name}, number)
    for (log_id, instrument), number in gauges.items():
        lines += _lines({"K4072": log_id, "K4073": f"threadgauge {log_id}, {instrument}"}, number)
    index = 0  # characteristics are numbered through the whole file
    for part_index, part in enumerate(parts, 1):
        lines += _lines(_part(part), part_index)
        for number, characteristic in enumerate(part.characteristics, 1):
            index += 1
            lines += _lines(_characteristic(characteristic, number), index)
            pieces = characteristic.pieces if characteristic.setup.places > 1 else []
            places = {piece[-1].key: [record.result for record in piece] for piece in pieces}
            for record in characteristic.by_piece.records:
                operator = operators.get(record.setup.operator)
                gauge = gauges.get((record.log_id, record.setup.instrument))
                lines += _lines(_value(record, operator, gauge, places.get(record.key, [])), index)
    text = "".join(f"{line}\r\n" for line in lines)
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def record_names(data: bytes) -> set[str]:
    """Of a file that `to_dfq` wrote."""
    return {name.decode() for name in re.findall(rb"^K0009/\d+ ([0-9a-f]{8}-\d+)", data, re.MULTILINE)}


def _lines(fields: Fields, index: int) -> Iterator[str]:
    for key, value in fields.items():
        if value not in (None, ""):
            yield f"{key}/{index} {' '.join(str(value).splitlines())}"


def _numbered(names: Iterable[T]) -> dict[T, int]:
    return {name: number for number, name in enumerate(dict.fromkeys(names), 1)}


def _fitted(name: str, length: int) -> str:
    """A name that is too long ends in a checksum of the whole, so that no two come out the same."""
    if len(name) <= length:
        return name
    checksum = f"~{zlib.crc32(name.encode()):08x}"
    return name[: length - len(checksum)] + checksum


def _part(part: Part) -> Fields:
    name = "SIMULATED " * part.characteristics[0].records[0].is_simulated + part.name
    number = _fitted(part.name, _PART_NUMBER_LENGTH)
    return {"K1001": number, "K1002": name, "K1004": part.revision, "K1086": part.operation}


def _characteristic(characteristic: Characteristic, number: int) -> Fields:
    setup, audit = characteristic.setup, characteristic.audit
    origin = "altered" if audit.limits else "unconfirmed" if audit.unconfirmed else setup.origin
    return {
        "K2001": setup.char_no or number,
        "K2002": f"{setup.thread} {setup.diameter} diameter"
        + (" (provisional limits)" if setup.origin == "provisional" else ""),
        "K2004": 0,  # measured, not counted
        "K2022": PLACES[setup.unit],
        "K2101": next(filter(None, (record.setup.nominal for record in characteristic.records)), None),
        "K2110": setup.min,
        "K2111": setup.max,
        "K2120": _NO_LIMIT if setup.min is None else _LIMIT,
        "K2121": _NO_LIMIT if setup.max is None else _LIMIT,
        "K2142": setup.unit,
        "K2900": f"{setup.standard}; limits: {origin}; method: {setup.method}",
    }


def _value(record: Record, operator: int | None, gauge: int | None, places: Sequence[Decimal]) -> Fields:
    """Of several places, the worst is the value and all are in its note."""
    setup = record.setup
    lot = _fitted(setup.lot, _LOT_LENGTH)
    notes = [  # They are for a program that has its own catalogues, or shows none.
        f"{record.name} {record.verdict}" + " altered" * record.altered + " typed" * setup.is_typed,
        "SIMULATED" * record.is_simulated,
        setup.lot and f"lot {setup.lot}",
        setup.operator and f"operator {setup.operator}",
        f"places {' '.join(map(str, places))}; {labels.spread(record)}" if places else "",
    ]
    return {
        "K0001": record.result,
        "K0002": 0,  # valid
        "K0004": record.time and f"{record.time:%d.%m.%Y/%H:%M:%S}",
        "K0006": f"#{lot}" if lot.startswith("#") else lot,  # A reader takes one # off.
        "K0008": operator,
        "K0009": "; ".join(filter(None, notes)),
        "K0012": gauge,
        "K0014": f"{record.log_id}-{record.piece}",
    }
