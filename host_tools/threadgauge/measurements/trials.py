"""The readings of a gauge R&R, from a plain table or from a gauge's records."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby, product
from pathlib import Path
from typing import NamedTuple

from threadgauge.errors import Refusal
from threadgauge.lookalikes import tidy
from threadgauge.measurements.grouping import by_part
from threadgauge.measurements.model import Record
from threadgauge.messages import Message, joined
from threadgauge.spreadsheets import Column, Layout, Row, describe, find_tables, read_list
from threadgauge.spreadsheets.headings import HEADINGS_WITHIN

_TABLE = Layout(
    "table of trials",
    (
        Column("part", "part no, sample, Teil, pièce", required=True),
        Column("appraiser", "operator, inspector, Prüfer, opérateur", required=True),
        Column("trial", "repeat, Wiederholung, Durchgang, essai", required=True),
        Column(
            "value", "reading, result, measurement, Messwert, Wert, valeur", required=True, is_length=True
        ),
    ),
)
_NUMBER = re.compile(r"[-+]?(?:\d{1,9}(?:[.,]\d{0,20})?|[.,]\d{1,20})(?:e[-+]?0?\d)?")
_MAX_NAMED = 10
_GIVE_PARTS = Message("give their number with --parts", "type their number under Parts")


class Cell(NamedTuple):
    part: str
    appraiser: str
    trial: str

    def __str__(self) -> str:
        return f"part {self.part}, {self.appraiser}, trial {self.trial}"


@dataclass(frozen=True)
class Trials:
    """Raises Refusal unless every appraiser has measured every part equally often."""

    values: dict[Cell, Decimal]
    unit: str = ""
    records: Sequence[Record] = ()  # those that it was made of, if any
    warnings: Sequence[str] = ()

    def __post_init__(self) -> None:
        for what in Cell._fields:
            if len(self.names(what)) < 2:
                raise Refusal(
                    f"a study needs two {what}s or more, and this has {', '.join(self.names(what))} alone"
                )
        if len(self.names("part")) * len(self.names("appraiser")) * len(self.names("trial")) > 10 * len(
            self.values
        ):
            raise Refusal(
                "the study is not balanced: each appraiser must measure the same parts in each trial"
            )
        every = map(Cell._make, product(*map(self.names, Cell._fields)))
        if missing := [str(cell) for cell in every if cell not in self.values]:
            more = f"; and {len(missing) - _MAX_NAMED} more" * (len(missing) > _MAX_NAMED)
            raise Refusal(f"the study is not balanced: it lacks {'; '.join(missing[:_MAX_NAMED])}{more}")

    def names(self, what: str) -> list[str]:
        return list(dict.fromkeys(getattr(cell, what) for cell in self.values))

    @property
    def readings(self) -> list[list[list[float]]]:
        """By part, appraiser and trial."""
        parts, appraisers, trials = map(self.names, Cell._fields)
        return [
            [[float(self.values[Cell(part, who, trial)]) for trial in trials] for who in appraisers]
            for part in parts
        ]


def is_table(path: Path) -> bool:
    """An export has no column of trials."""
    try:
        return path.is_file() and bool(
            find_tables(path.read_bytes(), _TABLE, most_lines=HEADINGS_WITHIN + 2)[0]
        )
    except Refusal:
        return False


def _reading(row: Row) -> tuple[Cell, Decimal | None, str]:
    if lacking := [name for name in Cell._fields if not row[name]]:
        raise Refusal(f"the {lacking[0]} is missing: write it in every row")
    text = tidy(row.figure("value")).lower()
    if text and not _NUMBER.fullmatch(text):
        raise Refusal(f"{row['value'][:40]!r} is not a plain number: put any unit in the heading")
    cell = Cell(*(row[name] for name in Cell._fields))
    return cell, Decimal(text.replace(",", ".")) if text else None, row.units["value"]


def of_table(path: Path) -> Trials:
    listing = read_list(path, _TABLE, _reading)
    rows = [(cell, value, unit) for cell, value, unit in listing.checked() if value is not None]
    if twice := [cell for cell, count in Counter(cell for cell, _, _ in rows).items() if count > 1]:
        raise Refusal(f"{path}: {twice[0]} stands in more than one row: keep one")
    if len(units := {unit for _, _, unit in rows}) != 1:
        raise Refusal(f"{path}: it needs values, all in one unit")
    warnings = describe(listing.of_severity("warning"))
    return Trials({cell: value for cell, value, _ in rows}, units.pop(), warnings=warnings)


def _counted(records: Sequence[Record]) -> list[Record]:
    found = [each for part in by_part(records) for each in part.characteristics if each.counted]
    if len(found) != 1 or found[0].setup.places > 1:
        raise Refusal(
            "a study is of one diameter, in one place: choose its records by their lot, part or dates"
        )
    for record in found[0].counted:
        if record.altered or record.contradicted:
            raise Refusal(f"record {record.name} was altered or contradicts itself: take the study again")
        if not record.setup.operator:
            raise Refusal(
                f"record {record.name} names no operator: give the study a lot of its own, and choose that"
            )
    return found[0].counted


def of_records(records: Sequence[Record], parts: int | None = None) -> Trials:
    """Each operator measures the parts in one order. Without `parts`, each such round is a run of its own."""
    counted = _counted(records)
    rounds: dict[str, list[list[Record]]] = defaultdict(list)
    for (who, _), found in groupby(counted, lambda each: (each.setup.operator, parts or each.run_name)):
        stretch = list(found)
        size = parts or len(stretch)
        rounds[who] += (stretch[start : start + size] for start in range(0, len(stretch), size))
    if not parts and all(len(each) == 1 for each in rounds.values()):
        raise Refusal(joined("each operator has one run, which does not tell the parts apart: ", _GIVE_PARTS))
    usual = parts or Counter(len(each) for own in rounds.values() for each in own).most_common(1)[0][0]
    for who, own in rounds.items():
        for trial, each in enumerate(own, 1):
            if len(each) != usual:  # Which part it lacks cannot be known.
                raise Refusal(
                    f"the study is not balanced: trial {trial} of {who}, from record {each[0].name},"
                    f" has {len(each)} readings and not {usual}"
                )
    values = {
        Cell(str(part), who, str(trial)): record.result
        for who, own in rounds.items()
        for trial, each in enumerate(own, 1)
        for part, record in enumerate(each, 1)
    }
    return Trials(values, counted[0].setup.unit, counted)
