"""Job lists: what to check on each part, one row for each measurement.

A part is GO when every step of its job is. So a job that is split by mistake passes a part on too few
diameters, and two jobs that merge hold a part to another's limits. Whatever could do either is named.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

from threadgauge import messages
from threadgauge.errors import Refusal
from threadgauge.messages import joined
from threadgauge.shop import vocabulary
from threadgauge.shop.columns import JOB_LIST, OTHER_QUANTITY, WIRE_SET
from threadgauge.shop.drawing_limits import unread_limits
from threadgauge.shop.own_series import OwnSeries
from threadgauge.shop.part_numbers import LONGEST_NAME, read_name, read_operation
from threadgauge.shop.rosters import is_roster, read_rosters
from threadgauge.shop.steps import Step, read_step
from threadgauge.shop.vocabulary import Method
from threadgauge.spreadsheets import Finding, Listing, Row, Table, read_list, squashed
from threadgauge.spreadsheets.findings import Severity

__all__ = ["Job", "Method", "Step", "read_job_list", "read_jobs"]

T = TypeVar("T")

_MAX_STEPS = 8  # The gauge has room for no more.
_OF_THE_THREAD = ("class", "thread pitch", "side", "coating", "coating min", "coating max")


@dataclass
class Job:
    part: str
    operation: str
    steps: list[Step]


class _Entry(NamedTuple):
    part: str
    revision: str
    operation: str
    step: Step
    row: Row

    @property
    def job(self) -> tuple[str, str, str]:
        return self.part.casefold(), self.revision.casefold(), self.operation.casefold()

    @property
    def title(self) -> str:
        return " ".join(filter(None, [self.part, self.revision and f"rev {self.revision}", self.operation]))

    def finding(self, severity: Severity, column: str, message: str) -> Finding:
        return Finding(severity, message, self.row.sheet, self.row.number, self.row.letters.get(column, ""))


def _is_no_thread(row: Row) -> bool:
    """A control plan has rows for lengths and the like. Whatever may be a thread's diameter is a step."""
    what = row["diameter"]
    if "designation" in row.dashed:
        return not vocabulary.may_be_diameter(what)
    if vocabulary.diameter(what, case_counts=False) or vocabulary.may_be_diameter(what) or not what:
        return False
    if row["designation"] or "diameter" not in row.guessed:
        return bool(OTHER_QUANTITY.search(what.lower())) and not re.search("dia|bore", squashed(what))
    return True


def _carry_down(row: Row) -> None:
    """Saving as CSV leaves the text of a merged cell in its first row only, and people type lists so too."""
    if (above := row.above) is None:
        return

    def carry(column: str, advice: str = "") -> None:
        if row.is_left_empty(column) and above[column]:
            row.take_from(above, column)
            row.warn(column, f"the {column} is empty, so it is taken from the row above{advice}")

    # Each of these is carried down only within the ones before it.
    for column in ("part", "revision", "operation"):
        carry(column, "" if column == "part" else ": write - for none")
        if row[column].casefold() != above[column].casefold():
            return
    if row.is_left_empty("designation") and row["diameter"] != above["diameter"] and not _is_no_thread(row):
        for column in ("designation", *_OF_THE_THREAD):
            carry(column)


def _entry(
    row: Row, edition: str | None, wires: Sequence[Decimal] | None, own: Sequence[OwnSeries]
) -> _Entry | None:
    _carry_down(row)
    if _is_no_thread(row):
        row.warn("diameter", f"{row['diameter'][:40]!r} is no diameter of a thread, so the row is left out")
        return None
    part, operation = read_name(row, "part"), read_operation(row)
    if not part:
        with row.about("part"):
            raise Refusal("the part is missing: repeat the part number on each of its rows")
    return _Entry(part, row["revision"], operation, read_step(row, edition, wires, own), row)


def _other_sheet(look: Table, has_wires: bool) -> Finding | None:
    wire_set = Table(look.sheet, WIRE_SET, look.grid)
    if "part" not in look.places and "designation" not in look.places and is_roster(look):
        return look.finding(
            "remark", "it lists operators or lots for the gauge, so it is no part of the job list"
        )
    if "part" in look.places or "designation" in look.places or wire_set.missing or wire_set.is_vague:
        return None
    if has_wires or not wire_set.body:
        return look.finding("remark", "it is a wire set, so it is no part of the job list")
    return look.finding("warning", joined("it is a wire set: to use it, ", messages.NAME_WIRE_SET))


def _size_and_side(step: Step) -> tuple[object, ...]:
    return step.limits.nominal, step.limits.thread_pitch, step.limits.external, step.limits.role


def _check_steps(entries: list[_Entry]) -> Iterator[Finding]:
    """The rows of one job, each against those before it."""
    for entry in entries[_MAX_STEPS:]:
        message = f"a job has at most {_MAX_STEPS} rows: put this one under another operation"
        yield entry.finding("problem", "operation", message)
    is_coated = any(entry.step.limits.coating for entry in entries)
    for count, entry in enumerate(entries[:_MAX_STEPS]):
        step = entry.step
        earlier = [each.step for each in entries[:count]]
        same = [each for each in earlier if each.limits.designation == step.limits.designation]
        alike = [each for each in earlier if _size_and_side(each) == _size_and_side(step)]
        if any(each.limits.coating != step.limits.coating for each in same):
            message = "an earlier row of this job gives this thread another coating: make them agree"
            yield entry.finding("problem", "coating", message)
        elif is_coated and not step.limits.coating and entry.row.is_left_empty("coating"):
            message = "another thread of this job is coated and this one is not: if that is right, write -"
            yield entry.finding("warning", "coating", message)
        if any(each.diameter == step.diameter for each in alike):
            message = (
                "an earlier row of this job checks the same diameter of this size, so a part must pass both:"
                " if they are two jobs, give each its operation"
            )
            yield entry.finding("warning", "operation", message)


def _one_sheet_each(by_sheet: list[list[_Entry]], findings: list[Finding]) -> list[_Entry]:
    """A job that stands on several sheets may be a copy, an older version or another operation."""
    first, *others = by_sheet
    for entries in others:
        where = f"this job is on sheet {first[0].row.sheet!r} too"
        if [each.step for each in entries] == [each.step for each in first]:
            findings += [each.finding("warning", "part", f"{where}, so it is ignored") for each in entries]
        else:
            message = (
                f"{where}, with other steps: give each its operation, or hide the sheet that is not wanted"
            )
            findings.append(entries[0].finding("problem", "part", message))
    return first


def _loosely(name: str) -> str:
    return re.sub(r"(?<!\d)0+(?=\d)|[\W_]", "", name.casefold())


def _check_names(firsts: list[_Entry]) -> Iterator[Finding]:
    """Given the first row of each job, finds jobs that may be meant as one."""
    with_operations = {entry.part.casefold() for entry in firsts if entry.operation}
    seen: dict[tuple[str, ...], _Entry] = {}
    for entry in firsts:
        twin = seen.setdefault((_loosely(entry.part), _loosely(entry.operation)), entry)
        if twin is not entry:
            names = f"{twin.title!r} and {entry.title!r}"
            yield entry.finding("warning", "part", f"{names} are two jobs: if they are one, write them alike")
        if entry.row.is_left_empty("operation") and entry.part.casefold() in with_operations:
            message = "it has no operation, so it is a job apart from the part's others: if so, write -"
            yield entry.finding("warning", "operation", message)


def _jobs(entries: list[_Entry], findings: list[Finding]) -> list[Job]:
    by_job: dict[object, dict[str, list[_Entry]]] = defaultdict(lambda: defaultdict(list))
    revisions = defaultdict(set)
    for entry in entries:
        by_job[entry.job][entry.row.sheet].append(entry)
        revisions[entry.part.casefold()].add(entry.revision.casefold())
    rows_of_jobs = [_one_sheet_each(list(by_sheet.values()), findings) for by_sheet in by_job.values()]
    findings += _check_names([rows[0] for rows in rows_of_jobs])

    jobs = []
    for rows in rows_of_jobs:
        findings += _check_steps(rows)
        first, name = rows[0], rows[0].part
        # The gauge knows only parts and operations, so a revision joins the name where it tells jobs apart.
        if first.revision and len(revisions[name.casefold()]) > 1:
            name = f"{name} rev {first.revision}"
            if len(name) > LONGEST_NAME or not name.isprintable():
                message = f"{name!r} is not {LONGEST_NAME} plain characters or fewer: shorten or retype it"
                findings.append(first.finding("problem", "revision", message))
        jobs.append(Job(name, first.operation, [entry.step for entry in rows]))
    return jobs


def read_job_list(
    path: Path,
    *,
    edition: str | None = None,
    wires: Sequence[Decimal] | None = None,
    own: Sequence[OwnSeries] = (),
) -> Listing[Job]:
    """The jobs in order of first mention, with every problem and all that was ignored.

    `wires` is the shop's set in millimetres, if it has one. A row may name a thread of the `own` series.
    """
    rows = read_list(
        path,
        JOB_LIST,
        partial(_entry, edition=edition, wires=wires, own=own),
        partial(_other_sheet, has_wires=wires is not None),
    )
    entries = list(filter(None, rows.items))
    findings = [*rows.findings, *unread_limits([entry.row for entry in entries])]
    jobs = _jobs(entries, findings)
    if not jobs and not rows.of_severity("problem"):
        findings.append(Finding("problem", "no row is of a thread: add one"))
    if jobs:
        rosters, left_out = read_rosters(path)
        for what, names in rosters.items():
            if names:
                findings.append(Finding("remark", f"the gauge will offer as the {what}: {', '.join(names)}"))
        findings += [Finding("warning", message) for message in left_out]
    sheets = list(dict.fromkeys(finding.sheet for finding in findings))
    findings.sort(key=lambda finding: (sheets.index(finding.sheet), finding.row or 0))
    return Listing(path, jobs, findings, rows.title, rows.labels)


def read_jobs(
    path: Path,
    *,
    edition: str | None = None,
    wires: Sequence[Decimal] | None = None,
    own: Sequence[OwnSeries] = (),
) -> list[Job]:
    """The jobs alone. A list with any problem is refused."""
    return read_job_list(path, edition=edition, wires=wires, own=own).checked()
