"""The measuring wires that a shop owns."""

from decimal import Decimal
from pathlib import Path

from threadgauge.errors import Refusal
from threadgauge.lengths import MM_PER_INCH
from threadgauge.shop.columns import JOB_LIST, WIRE_SET
from threadgauge.spreadsheets import Finding, Listing, Row, Table, read_list
from threadgauge.standards.model import plain

_COMMON_THOU = (18, 24, 29, 32, 40, 45, 55, 63, 72, 81, 92, 108, 120, 127, 143, 185)
COMMON_WIRES = [MM_PER_INCH * thou / 1000 for thou in _COMMON_THOU]

_THINNEST_MM, _THICKEST_MM = Decimal("0.1"), Decimal(12)


def _wire(row: Row) -> Decimal:
    with row.about("wire"):
        size = row.length("wire", "mm")
        if size is None:
            raise Refusal("the wire's size is missing: fill it in, or delete the row")
        if row.unit("wire") is None and row.figure("wire")[-1] in "0123456789.,":
            raise Refusal(
                f"{row['wire']} has no unit: write mm or in after it, or in the heading, as in 'Wire (mm)'"
            )
        if not _THINNEST_MM <= size <= _THICKEST_MM:
            raise Refusal(
                f"{plain(size)} mm is not from {_THINNEST_MM} to {_THICKEST_MM} mm:"
                " check the size and its unit"
            )
    return size


def _job_sheet(look: Table) -> Finding | None:
    """A job list has Wire and Diameter columns too, but its diameters are words."""
    jobs = Table(look.sheet, JOB_LIST, look.grid)
    if len(jobs.missing) > 1:
        return None
    diameters = [line.cell(jobs.places["diameter"]).text for line in jobs.body if "diameter" in jobs.places]
    if any(text[:1].isalpha() for text in diameters) or not (jobs.missing or jobs.body):
        return look.finding("remark", "it is a job list, so it is no part of the wire set")
    return None


def read_wire_set(path: Path) -> Listing[Decimal]:
    """The sizes in millimetres, ascending, with every problem and all that was ignored.

    The word "common" stands for the usual set of inch wires.
    """
    if str(path) == "common" and not path.exists():
        return Listing(path, COMMON_WIRES)
    listing = read_list(path, WIRE_SET, _wire, _job_sheet)
    listing.items = sorted(set(listing.items))
    return listing


def read_wires(path: Path) -> list[Decimal]:
    """The sizes alone. A set with any problem is refused."""
    return read_wire_set(path).checked()
