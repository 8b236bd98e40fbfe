"""The shop's job list, wire set and series, and how they were understood."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Any

from threadgauge import shop
from threadgauge.spreadsheets import Finding, Listing
from threadgauge.workflows.job_summary import step_summary
from threadgauge.workflows.send import Request


@dataclass
class SheetRow:
    """One row of a job list: the step that it gives, if any, and all that is said about it."""

    sheet: str = ""
    number: int = 0
    job: shop.Job | None = None
    step: dict[str, Any] | None = None
    findings: list[Finding] = field(default_factory=list)


def _valid_items(listing: Listing[Any] | None) -> list[Any]:
    """A file with a problem counts as none."""
    return listing.items if listing and not listing.of_severity("problem") else []


@dataclass(frozen=True)
class ShopFiles:
    """It never changes, so a page or a task sees one state, and each file is read only once."""

    jobs: Path | None = None
    wires: Path | None = None
    series: Mapping[str, Path] = field(default_factory=dict)  # by the name of the file
    edition: str | None = None

    @cached_property
    def wire_listing(self) -> Listing[Decimal] | None:
        return shop.read_wire_set(self.wires) if self.wires else None

    @cached_property
    def series_listings(self) -> list[Listing[shop.OwnSeries]]:
        return [shop.read_series_file(path, edition=self.edition) for path in self.series.values()]

    @property
    def wires_mm(self) -> list[Decimal] | None:
        return _valid_items(self.wire_listing) or None

    @property
    def own(self) -> list[shop.OwnSeries]:
        return [series for listing in self.series_listings for series in _valid_items(listing)]

    @cached_property
    def job_listing(self) -> Listing[shop.Job] | None:
        if not self.jobs:
            return None
        return shop.read_job_list(self.jobs, edition=self.edition, wires=self.wires_mm, own=self.own)

    @cached_property
    def job_rows(self) -> list[SheetRow]:
        """In the spreadsheet's own order."""
        listing = self.job_listing
        if not listing:
            return []
        rows: dict[tuple[str, int], list[SheetRow]] = defaultdict(list)
        for job in listing.items:
            for step in job.steps:
                number = step.row or 0
                rows[step.sheet, number].append(SheetRow(step.sheet, number, job, step_summary(step)))
        for finding in listing.findings:
            if finding.row is not None and finding.severity != "remark":
                beside = rows[finding.sheet, finding.row]
                if not beside:
                    beside.append(SheetRow(finding.sheet, finding.row))
                beside[-1].findings.append(finding)
        sheets = list(dict.fromkeys(sheet for sheet, _ in rows))
        in_order = (row for beside in rows.values() for row in beside)
        return sorted(in_order, key=lambda row: (sheets.index(row.sheet), row.number))

    def read(self) -> list[Listing[Any]]:
        """Each file as it was understood."""
        listings: list[Listing[Any] | None] = [self.job_listing, self.wire_listing, *self.series_listings]
        return [listing for listing in listings if listing]

    @property
    def problems(self) -> int:
        return sum(len(listing.of_severity("problem")) for listing in self.read()) + len(self.clashes)

    @property
    def clashes(self) -> list[str]:
        """A gauge holds one series of each title."""
        names = [series.name for series in self.own]
        twice = dict.fromkeys(series.title for series in self.own if names.count(series.name) > 1)
        return [
            f"two series are called {title!r}: leave one out, or give it its own title" for title in twice
        ]

    def part_in(self, row: SheetRow) -> str:
        """As it is written there, even if the row is refused."""
        return self.job_listing.labels.get((row.sheet, row.number), "") if self.job_listing else ""

    def request(self) -> Request:
        return Request(
            jobs=self.jobs, wires=self.wires, own_series=tuple(self.series.values()), edition=self.edition
        )
