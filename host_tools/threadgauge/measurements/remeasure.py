"""Names the parts to measure again: those whose logged verdict contradicts their own value and limits.

The released firmware could log one part's value with another's verdict. Such a part may be bad and yet
lie among the good ones, so every one is named, however many there are.
"""

from collections.abc import Iterable

from threadgauge.measurements import labels
from threadgauge.measurements.model import Record


def due(records: Iterable[Record]) -> list[Record]:
    return [record for record in records if record.contradicted and not record.withdrawn]


def described(record: Record) -> str:
    """All that it takes to find the part, and to see what is wrong."""
    setup = record.setup
    facts = [
        f"record {record.name}",
        setup.part,
        setup.operation and f"operation {setup.operation}",
        setup.lot and f"lot {setup.lot}",
        f"{setup.thread} {setup.diameter} diameter",
        f"{record.time:%Y-%m-%d %H:%M:%S}" if record.time else "",
    ]
    guard = f" with a guard band of {setup.guard} {setup.unit}" if setup.guard else ""
    return (
        f"{', '.join(filter(None, facts))}: {record.result} {setup.unit} was logged as {record.contradicted},"
        f" but the limits are {labels.limits(setup)}{guard}"
    )


def warnings(records: Iterable[Record]) -> list[str]:
    return [f"MEASURE AGAIN: {described(record)}" for record in due(records)]
