"""A coat's thickness in a job list: in one cell, or as a min and a max."""

from decimal import Decimal

from threadgauge.errors import Refusal
from threadgauge.lengths import Unit
from threadgauge.shop.part_numbers import looks_like_a_date
from threadgauge.spreadsheets import Row
from threadgauge.spreadsheets.lists import MADE_A_DATE
from threadgauge.standards.coating import coat_between, parse_coat


def gives_coat(row: Row) -> bool:
    return any(char in "123456789" for char in row["coating"] + row["coating min"] + row["coating max"])


def read_coat(row: Row, unit: Unit) -> tuple[Decimal, Decimal] | None:
    """The thinnest and the thickest coat in that unit, or None for a thread that is not coated."""
    ends = row.length("coating min", unit), row.length("coating max", unit)
    has_figures = any(map(str.isdigit, row["coating"]))
    if ends != (None, None):
        if has_figures:
            raise Refusal("the coating is given twice: keep either its range or its min and max")
        coat = coat_between(*ends, unit)
    elif not row["coating"]:
        return None
    elif "coating" in row.guessed and not has_figures:
        row.warn("coating", f"{row['coating'][:40]!r} gives no thickness, so no coat is allowed for")
        return None
    elif looks_like_a_date(row["coating"]):
        raise Refusal(f"coating: {MADE_A_DATE}")
    else:
        coat = parse_coat(row.figure("coating"), unit, row.unit("coating"))
    for assumption in coat.assumed:
        row.warn("coating", assumption)
    return (coat.thinnest, coat.thickest) if coat.thinnest or coat.thickest else None
