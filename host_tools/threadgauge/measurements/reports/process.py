"""One self-contained HTML page about a set of records."""

import heapq
from collections.abc import Sequence
from datetime import datetime
from functools import cache
from itertools import pairwise

import jinja2

from threadgauge import __version__
from threadgauge.measurements import labels, remeasure
from threadgauge.measurements.details import NO_DETAILS, Details
from threadgauge.measurements.grouping import by_part
from threadgauge.measurements.model import PLACES, Record
from threadgauge.measurements.reports import chart
from threadgauge.measurements.statistics import capability, stability

_MAX_LISTED = 25


def percent(count: int, total: int) -> str:
    """Rounded down, so that 100.0 means every one."""
    tenths = 1000 * count // total
    return f"{tenths // 10}.{tenths % 10} %"


def gaps(records: Sequence[Record]) -> list[str]:
    """The numbers that are missing between the first and last record of each log."""
    return [
        f"{before.log_id}-{before.seq + 1}" + (f" to {after.seq - 1}" if after.seq > before.seq + 2 else "")
        for before, after in pairwise(records)
        if before.log_id == after.log_id and after.seq > before.seq + 1
    ]


def _widest(pieces: Sequence[list[Record]]) -> list[list[Record]]:
    return heapq.nlargest(_MAX_LISTED, pieces, key=lambda places: places[-1].spread or 0)


@cache
def pages() -> jinja2.Environment:
    """The templates of this folder, with all that they call."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(
        now=datetime.now,
        version=__version__,
        capability=capability,
        chart=chart,
        stability=stability,
        labels=labels,
        percent=percent,
        widest=_widest,
        places=PLACES,
        most_listed=_MAX_LISTED,
    )
    return environment


def render(
    records: Sequence[Record],
    *,
    source: str,
    damage: Sequence[str],
    missing: Sequence[str],
    warnings: Sequence[str] = (),
    chosen: str = "",
    readings: bool = False,
    details: Details = NO_DETAILS,
) -> str:
    """`records` are in order. `damage` and `missing` say what else should have been among them.

    `chosen` says how they were filtered. With `readings`, every one of them is listed.
    """
    times = [record.time for record in records if record.time]
    template = pages().get_template("process.html")
    return template.render(
        parts=by_part(records),
        count=len(records),
        withdrawn=sum(record.withdrawn for record in records),
        altered=sum(record.altered for record in records),
        remeasure=[remeasure.described(record) for record in remeasure.due(records)],
        typed=any(record.setup.is_typed for record in records),
        spread=any(record.verdict == "spread" for record in records),
        warnings=warnings,
        details=details,
        records=records,
        period=(min(times), max(times)) if times else None,
        untimed=len(records) - len(times),
        source=source,
        chosen=chosen,
        readings=readings,
        damage=damage,
        missing=missing,
    )
