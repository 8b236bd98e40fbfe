"""Packs the core's limits, job lists and wire sets into the files that `gaugefw.threads.tables` reads."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from gaugefw.threads.tables import Table, TableError
from threadgauge.errors import Refusal

SUFFIX = ".tgt"


@dataclass(frozen=True)
class TableInfo:
    title: str
    standard: str
    count: int
    crc: int


def build(
    series: Sequence[str],
    *,
    jobs: Path | None = None,
    wires: Path | None = None,
    edition: str | None = None,
    own_series: Sequence[Path] = (),
) -> dict[str, bytes]:
    """Table files by name: each series, each of the shop's own, then "jobs" and "wires".

    The same input gives the same bytes.
    """
    # Imported here so that `describe` does not pay for the core and the spreadsheet reader.
    from threadgauge import shop
    from threadgauge.shop.rosters import read_rosters
    from threadgauge.tables.series import pack_own_series, pack_series
    from threadgauge.tables.shop import pack_jobs, pack_wires

    wire_set = None if wires is None else shop.read_wires(wires)
    own = shop.read_series(own_series, edition=edition)
    job_list = None if jobs is None else shop.read_jobs(jobs, edition=edition, wires=wire_set, own=own)
    files = {name: pack_series(name, edition) for name in dict.fromkeys(series)}
    files |= {each.name: pack_own_series(each) for each in own}
    if jobs is not None and job_list is not None:
        rosters, _ = read_rosters(jobs)
        files["jobs"] = pack_jobs(job_list, rosters)
    if wire_set is not None:
        files["wires"] = pack_wires(wire_set)
    return files


def describe(data: bytes) -> TableInfo:
    try:
        table = Table(io.BytesIO(data))
        return TableInfo(*table.about(), table.crc)
    except TableError as error:
        raise Refusal(f"the table {error}: build it again") from None
