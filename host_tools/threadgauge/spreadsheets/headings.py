"""Finds a layout's table on each sheet of a file: the titles, the headings and the lines below them."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from threadgauge.errors import Refusal
from threadgauge.lengths import is_unit
from threadgauge.spreadsheets.cells import Grid, Line, Sheet, column_letter
from threadgauge.spreadsheets.files import open_sheets
from threadgauge.spreadsheets.findings import Finding, Severity
from threadgauge.spreadsheets.layout import Heading, Layout, Rank

HEADINGS_WITHIN = 50  # lines
_MAX_NAMED = 3
VERSION_MARK = re.compile(r"threadgauge\b.{0,40}?\bversion\W*(?P<version>\d{1,9})", re.IGNORECASE)


def _names_unit(heading: Heading) -> bool:
    return bool(heading.column and heading.column.name == "unit")


def _is_optional_length(heading: Heading) -> bool:
    return bool(heading.column and heading.column.is_length and not heading.column.required)


class NoTable(Refusal):
    """No sheet has all the headings that are required. `nearest` is the one that comes closest."""

    def __init__(self, nearest: "Table") -> None:
        names = ", ".join(column.name for column in nearest.layout.columns)
        place = f"sheet {nearest.sheet.name!r}: " if nearest.sheet.name and nearest.places else ""
        fix = "correct it" if nearest.typos else f"put a row of headings at the top ({names})"
        super().__init__(f"{place}{nearest.lack}: {fix}")
        self.nearest = nearest


@dataclass
class Table:
    """A sheet, divided at the line that is most like the layout's headings."""

    sheet: Sheet
    layout: Layout
    grid: Grid
    above: list[Line] = field(init=False)
    heading_lines: list[Line] = field(init=False)  # A second line may add units, or divide a heading.
    headings: list[Heading] = field(init=False)
    body: list[Line] = field(init=False)

    def __post_init__(self) -> None:
        lines = self.grid.lines
        scores = [self._score(line) for line in lines[:HEADINGS_WITHIN]]
        top = scores.index(max(scores)) if scores else 0
        # A title such as "Wires" can look as good as the headings under it.
        while top + 1 < len(scores) and scores[top + 1] == scores[top] and any(scores[top]):
            top += 1
        self.above, self.heading_lines, self.body = lines[:top], lines[top : top + 1], lines[top + 1 :]
        self.headings = self._headings(lines[top]) if lines else []
        if self.body and (joined := self._joined(self.body[0])):
            self.headings = joined
            self.heading_lines.append(self.body.pop(0))

    def _headings(self, line: Line) -> list[Heading]:
        return [self.layout.heading(cell.text) for cell in line.cells]

    def _score(self, line: Line) -> tuple[int, int]:
        # A merged heading belongs to the line on which it starts.
        headings = (self.layout.heading(cell.text) for cell in line.cells if cell.text and not cell.merged)
        columns = {heading.column for heading in headings if heading.column}
        return sum(column.required for column in columns), len(columns)

    def _joined(self, line: Line) -> list[Heading] | None:
        """The headings with this line as their second, if it has only units or words like Min and Max."""
        joined = self.headings + [Heading("")] * (len(line.cells) - len(self.headings))
        parent = ""
        for index, heading in enumerate(list(joined)):
            parent = heading.text or parent  # A heading that is merged across stands in its first column.
            cell = line.cell(index)
            text = "" if cell.merged else cell.text.strip("()[]-")
            if not text or _names_unit(self.layout.heading(text)):  # The line may be labelled "Units".
                continue
            both = self.layout.heading(f"{parent.partition('(')[0]} {cell.text}")
            if is_unit(text) and heading.text and not _names_unit(heading):
                joined[index] = heading._replace(unit=text)
            elif _is_optional_length(both) or _is_optional_length(self.layout.heading(text)):
                joined[index] = both._replace(unit=both.unit or self.layout.heading(parent).unit)
            else:
                return None
        required = {heading.column for heading in self.headings if heading.column and heading.column.required}
        return joined if joined != self.headings and required <= {each.column for each in joined} else None

    @cached_property
    def places(self) -> dict[str, int]:
        """The index of each column that the table has. Of two headings for one column the surer counts."""
        places: dict[str, int] = {}
        for index in sorted(range(len(self.headings)), key=lambda at: self.headings[at].rank):
            if column := self.headings[index].column:
                places.setdefault(column.name, index)
        return places

    def is_read(self, index: int) -> bool:
        return index in self.places.values()

    @property
    def missing(self) -> list[str]:
        return [name for name in self.layout.required if name not in self.places]

    @property
    def typos(self) -> list[str]:
        """The unknown headings that are nearly one of the missing ones."""
        unknown = (heading.text for heading in self.headings if heading.text and not heading.column)
        return [
            text for text in unknown if (near := self.layout.mistyped(text)) and near[0].name in self.missing
        ]

    @property
    def lack(self) -> str:
        hint = f" (is {self.typos[0][:40]!r} mistyped?)" if self.typos else ""
        return f"no column is headed {' or '.join(self.missing[:_MAX_NAMED])}{hint}"

    @property
    def is_vague(self) -> bool:
        return any(self.headings[self.places[name]].rank >= Rank.VAGUE for name in self.layout.required)

    @property
    def title(self) -> str:
        """The first line above the headings, other than the one that gives the format's version."""
        texts = (line.text for line in self.above if not VERSION_MARK.search(line.text))
        return next((text for text in texts if not text.lower().startswith("sep=")), "")

    def repeats_headings(self, line: Line) -> bool:
        """They may stand again on each printed page, or where one list was pasted under another."""
        return any(line.text.casefold() == own.text.casefold() for own in self.heading_lines)

    def finding(
        self, severity: Severity, message: str, row: int | None = None, index: int | None = None
    ) -> Finding:
        return Finding(severity, message, self.sheet.name, row, "" if index is None else column_letter(index))


# It looks at the top of a sheet, and says so if that is another kind of list.
Sorter = Callable[[Table], Finding | None]


def _likeness(table: Table) -> tuple[int, int, int]:
    return -len(table.missing), len(table.places), len(table.headings)


def _check_version(table: Table) -> None:
    for line in table.grid.lines if table.missing else table.above:
        mark = VERSION_MARK.search(line.text)
        if mark and int(mark["version"]) > table.layout.version:
            raise Refusal(
                f"it is in format version {mark['version']}, newer than {table.layout.version}:"
                " update threadgauge"
            )


def _why_not(look: Table, others: list[Table]) -> Finding | None:
    """Why a sheet is not read as one of the layout's tables, if it is not."""
    if not look.grid.lines:
        return look.finding("remark", "it is empty, so it is ignored")
    if look.missing:
        return look.finding("warning", f"the sheet is ignored, as {look.lack}")
    if not look.body and not look.above:
        return look.finding("remark", "there is nothing under the headings, so it is ignored")
    if look.is_vague and any(other.body and not (other.missing or other.is_vague) for other in others):
        return look.finding(
            "warning",
            f"the sheet is ignored, as it may not be a {look.layout.what}:"
            f" to have it read, head its columns {', '.join(look.layout.required)}",
        )
    return None


def find_tables(
    data: bytes,
    layout: Layout,
    *,
    of_another_kind: Sorter | None = None,
    most_lines: int | None = None,
    most_unpacked_bytes: int | None = None,
    hidden_sheets: bool = False,
    empty_tables: bool = False,
) -> tuple[list[Table], list[Finding]]:
    """Each sheet that has the layout's headings, read to `most_lines`, and why each other one is not."""
    findings, looks = [], []
    for sheet in open_sheets(data, most_unpacked_bytes):
        if sheet.hidden and not hidden_sheets:
            findings.append(Finding("warning", "the sheet is hidden, so it is ignored", sheet.name))
        else:
            looks.append(Table(sheet, layout, sheet.read(HEADINGS_WITHIN + 2)))
    if looks and looks[0].sheet.separator:
        looks = [max(looks, key=_likeness)]

    candidates = []
    for look in looks:
        if of_another_kind and (other_kind := of_another_kind(look)):
            findings.append(other_kind)
        else:
            _check_version(look)
            candidates.append(look)
    if not candidates:
        raise Refusal(f"it holds no {layout.what}" + "".join(f" ({each})" for each in findings[:1]))

    tables = []
    for look in candidates:
        if empty_tables and not (look.missing or look.body):
            tables.append(look)
        elif reason := _why_not(look, candidates):
            findings.append(reason)
        else:
            tables.append(Table(look.sheet, layout, look.sheet.read(most_lines)))
    nearest = max(candidates, key=_likeness)
    for table in tables or [nearest]:
        if table.grid.fault:
            raise Refusal(str(table.finding("problem", table.grid.fault)))
    if not tables and nearest.missing:
        raise NoTable(nearest)
    return tables, findings
