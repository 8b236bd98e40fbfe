"""How the report, the first-article sheet and the study name the same things."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from gaugefw.instruments.protocols import PROTOCOLS
from threadgauge.measurements.details import NO_DETAILS, Details
from threadgauge.measurements.grouping import grouped
from threadgauge.measurements.model import KEYED_IN, Record, Setup
from threadgauge.standards.own import STANDARD as OWN_SERIES

METHODS = {
    "direct": "measured directly",
    "wires": "over three wires",
    "comparator": "by comparator",
    "rock": "by a rocked bore gauge",
    "stand-off": "at the gauge plane, by a ring's or a plug's stand-off",
}
_MAX_NAMED = 8
_ORIGINS = {
    "tabulated": "as tabulated in",
    "computed": "computed to",
    "provisional": "provisional, after",
    "own": "the shop's own, for a thread to",
}
_NO_STANDARD = {KEYED_IN: "the operator's own, keyed in on the gauge", OWN_SERIES: "of the shop's own series"}


def limits(setup: Setup) -> str:
    if setup.min is None or setup.max is None:
        return (
            f"at most {setup.max} {setup.unit}" if setup.min is None else f"at least {setup.min} {setup.unit}"
        )
    text = f"{setup.min} to {setup.max} {setup.unit}"
    if setup.taper:
        low, high = sorted(setup.stand_off(end) or 0 for end in (setup.min, setup.max))
        text += f", a stand-off of {low:+} to {high:+}"
    return text


def spread(record: Record) -> str:
    """Of the places up to this one."""
    limit = f" (at most {record.setup.max_spread})" if record.setup.max_spread else ""
    return f"smallest {record.smallest}, largest {record.largest}, spread {record.spread}{limit}"


def authority(setup: Setup) -> str:
    """Where the limits come from."""
    return _NO_STANDARD.get(setup.standard) or f"{_ORIGINS[setup.origin]} {setup.standard}"


def instrument(setup: Setup) -> str:
    if setup.is_typed:
        return "typed in"
    return dict(PROTOCOLS).get(setup.instrument, setup.instrument) or "instrument not recorded"


class Provenance(NamedTuple):
    """Who and what took some records. Each counts the records of each name."""

    tools: Counter[str]  # A tool is a gauge with its instrument.
    lots: Counter[str]
    operators: Counter[str]
    runs: Counter[str]
    typed: int


def provenance(records: Iterable[Record], details: Details = NO_DETAILS) -> Provenance:
    tools: Counter[str] = Counter()
    lots: Counter[str] = Counter()
    operators: Counter[str] = Counter()
    runs: Counter[str] = Counter()
    typed = 0
    for setup, found in grouped(records, lambda setup: setup).items():
        for log_id, count in Counter(record.log_id for record in found).items():
            tools[f"{details.gauge(log_id)}, {instrument(setup)}"] += count
            runs[f"{log_id}-{setup.run}"] += count
        lots[setup.lot] += len(found)
        operators[setup.operator] += len(found)
        typed += len(found) * setup.is_typed
    return Provenance(tools, lots, operators, runs, typed)


def counted(names: Counter[str]) -> Sequence[str]:
    """As in "L7 (40)". One name that stands for all the records has no count, and no name is nothing."""
    if len(names) == 1:
        return list(filter(None, names))
    listed = [f"{name or 'none'} ({count})" for name, count in names.items()]
    earlier = len(listed) - _MAX_NAMED
    return [f"{earlier} earlier ones", *listed[earlier:]] if earlier > 1 else listed


def aids(records: Iterable[Record]) -> list[str]:
    """The wires or masters with which they were taken."""
    setups = grouped(records, lambda setup: (setup.wire, None if setup.taper else setup.master, setup.unit))
    return [
        f"wires of {wire} {unit}" if wire else f"a master of {master} {unit}"
        for wire, master, unit in setups
        if wire or master
    ]


def overdue(records: Iterable[Record], details: Details) -> list[str]:
    """One line for each gauge and due date that records were taken after."""
    late: dict[tuple[str, object], list[Record]] = {}
    for record in records if details.gauges else ():
        if due := details.overdue(record):
            late.setdefault((record.log_id, due), []).append(record)
    return [
        f"records that were taken after the calibration of {details.gauges[log_id].name or log_id} was due on"
        f" {due}{'' if all(each.time for each in found) else ', or have no time'}: {len(found)},"
        f" from {found[0].name} to {found[-1].name}"
        for (log_id, due), found in late.items()
    ]
