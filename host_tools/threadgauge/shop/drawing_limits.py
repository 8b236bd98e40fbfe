"""A drawing's own limits in a row of a job list, under whatever headings they stand.

Ignoring them would pass parts that the drawing rejects. So every figure of the row that lies about the
step's diameter is accounted for: read where its meaning is sure, and otherwise refused or pointed out.
"""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import combinations
from typing import NoReturn

from threadgauge.errors import Refusal
from threadgauge.lengths import MM_PER_INCH
from threadgauge.shop.columns import BEFORE_COATING, TOLERANCED
from threadgauge.shop.figures import Figure, figures_of, is_about_thread, unreadable_ends
from threadgauge.spreadsheets import Finding, Row
from threadgauge.standards import Band, Limits
from threadgauge.standards.model import decimal

Ends = tuple[Decimal | None, Decimal | None]  # min and max

_OF_LIMITS = ("min", "max", "limit")
_LIKE_A_FIGURE = re.compile(r"#|[-+±Øø⌀∅ ]*\d*(?:[.,]\d|\d$)")


class _Reading:
    def __init__(self, row: Row, limits: Limits, band: Band) -> None:
        self._row, self._limits, self._band = row, limits, band
        self._pitch = decimal(limits.thread_pitch)
        figures = figures_of(row, limits)
        self.figures = [each for each in figures if not each.is_aside]
        self._asides = [
            each for each in figures if each.is_aside and (each.shares_cell or each.meaning in _OF_LIMITS)
        ]

    def _named(self, figures: Sequence[Figure]) -> str:
        row, columns = self._row, dict.fromkeys(figure.column for figure in figures)
        return " and ".join(f"{row[each][:40]} under {row.headings[each][:40]!r}" for each in columns)

    def _take(self, figures: Sequence[Figure], is_read: bool) -> None:
        self._row.taken.update((figure.column, is_read) for figure in figures)

    def _refuse(self, figures: Sequence[Figure], cause: str = "may be limits of this diameter") -> NoReturn:
        self._take(figures, is_read=False)
        with self._row.about(figures[0].column):
            raise Refusal(
                f"{self._named(figures)} {cause}: give the limits under Min and Max,"
                " and start any other heading with 'Note' to have it ignored"
            )

    def _is_within(self, value: Decimal, margin: Decimal = Decimal(0)) -> bool:
        """An open end of the band is taken to lie half a pitch from the other."""
        low, high = self._band.min, self._band.max
        if low is None and high is None:
            return is_about_thread(value, self._limits)
        low, high = low or (high or 0) - self._pitch / 2, high or (low or 0) + self._pitch / 2
        return low - margin <= value <= high + margin

    def _nominal(self, sizes: Sequence[Figure], deviations: Sequence[Figure]) -> Figure | None:
        """The size that tolerances count from: in their cell, under its name, or the only one there is."""
        unnamed = [size for size in sizes if not size.meaning]
        for found in (
            [size for size in sizes if size.column == deviations[0].column],
            [size for size in sizes if size.meaning == "nominal"],
            [size for size in unnamed if not size.is_whole and self._is_within(size.value, self._pitch / 4)],
            unnamed,
        ):
            if found:
                return found[0] if len({size.value for size in found}) == 1 else self._refuse(found)
        return None

    def _offsets(self, deviations: Sequence[Figure]) -> list[Decimal] | None:
        """From the nominal to each limit, if the signs are sure."""
        first, *others = deviations
        if not others and first.sign == "±":
            return [-first.value, first.value]
        if len(others) > 1 or any(each.sign == "±" for each in deviations):
            return None
        offsets = []
        for each in deviations:
            # An unsigned lower tolerance is minus in America and plus in Europe, where it can be either.
            is_minus = each.meaning == "min" and all(0 <= other.signed <= each.value for other in deviations)
            if not (each.sign or each.meaning == "max" or not each.value or (is_minus and others)):
                return None
            offsets.append(-each.value if is_minus and not each.sign else each.signed)
        return sorted(offsets if others else [*offsets, Decimal(0)])

    def _toleranced(self, sizes: Sequence[Figure], has_ends: bool) -> Iterator[tuple[Ends, list[Figure]]]:
        small = [each for each in self.figures if not each.is_size and each.value < self._pitch / 2]
        ranges = {each.column for each in small if each.value and not each.sign}  # such as 0.1-0.2
        named = [
            each
            for each in small
            if each.meaning in _OF_LIMITS
            or each.sign == "±"
            or (each.shares_cell and each.column not in ranges)
        ]
        deviations = named or [each for each in small if each.value]
        if not any(each.value for each in deviations):
            return
        nominal, offsets = self._nominal(sizes, deviations), self._offsets(deviations)
        is_signed_pair = len(deviations) == 2 and all(each.sign for each in deviations)
        if nominal and offsets and (named or is_signed_pair):
            low, high = offsets
            yield (nominal.value + low, nominal.value + high), [nominal, *deviations]
        elif has_ends:  # A tolerance beside a min and a max may be only their difference.
            self._take(named, is_read=False)
        elif nominal and (named or not nominal.is_whole or nominal.meaning):
            self._refuse([nominal, *deviations], "may be a size and tolerances, whose signs are not sure")
        elif named or is_signed_pair:
            self._refuse(deviations, "is a tolerance, but of no size of this diameter")

    def _statements(self) -> Iterator[tuple[Ends, list[Figure]]]:
        """Each way in which the row surely gives limits, with the figures that it takes."""
        sizes = [each for each in self.figures if each.is_size]
        ends = [each for each in sizes if each.meaning in ("min", "max")]
        if all(each.is_whole for each in ends):  # These may be counts.
            ends = [each for each in ends if self._is_within(each.value) and len(ends) > 1]
        for end in ends:
            yield (end.value, None) if end.meaning == "min" else (None, end.value), [end]
        for one, other in combinations(sizes, 2):
            if one.column == other.column and not (one.meaning or one.is_whole):
                yield (min(one.value, other.value), max(one.value, other.value)), [one, other]
        yield from self._toleranced(sizes, has_ends=len(ends) > 1)

    def _account_for(self, rest: Sequence[Figure], used: Sequence[Figure], ends: Ends) -> None:
        """Whatever else the row has that might be a limit."""
        rest = [
            each
            for each in rest
            if not (each.is_whole or each.value in ends or each.column in self._row.taken)
        ]
        if strays := [each for each in rest if each.meaning in _OF_LIMITS]:
            self._refuse(strays, "is no limit of this diameter that can be read")
        sizes = [each for each in rest if each.is_size and not (each.meaning == "nominal" and used)]
        wholes = [each for each in self.figures if each.is_whole and self._is_within(each.value)]
        partners = [*sizes, *([] if None not in ends else [*used, *wholes])]
        for one, other in combinations(partners, 2):
            if one in sizes and 0 < abs(one.value - other.value) < self._pitch / 2:
                self._refuse([one, other])
        for size in [*sizes, *self._asides]:
            if self._is_within(size.value) and not size.is_whole:
                self._take([size], is_read=False)
                self._row.warn(
                    size.column,
                    f"CHECK THIS: {self._named([size])} lies inside the limits, and is IGNORED:"
                    " if it is a limit, head its column Min or Max",
                )

    def _check_unit(self) -> None:
        decimals = [each for each in self.figures if not each.is_whole]
        scale = MM_PER_INCH if self._limits.unit == "mm" else 1 / MM_PER_INCH
        misread = [each for each in decimals if self._is_within(each.value * scale, self._pitch / 4)]
        is_stated = len(misread) > 1 or any(each.shares_cell for each in misread)
        if is_stated and not any(each.is_size for each in decimals):
            self._refuse(misread, f"may be limits that are not in {self._limits.unit}")

    def _check_other_end(self, ends: Ends) -> None:
        """Beside one limit that is read, the standard's must not stand in for another that cannot be."""
        if ends.count(None) != 1:
            return
        row = self._row
        for column in unreadable_ends(row, self._limits, "min" if ends[0] is None else "max"):
            row.taken[column] = False
            with row.about(column):
                raise Refusal(
                    f"{row[column][:40]!r} under {row.headings[column][:40]!r} is no limit: correct it"
                )

    def ends(self) -> tuple[Ends, list[Figure]]:
        self._check_unit()
        statements = list(self._statements())
        used = [figure for _, figures in statements for figure in figures]
        lows, highs = ({ends[side] for ends, _ in statements} - {None} for side in (0, 1))
        if len(lows) > 1 or len(highs) > 1:
            self._refuse(used, "give different limits")
        if any(figure.is_in_words for figure in used):
            self._refuse(used)
        ends = next(iter(lows), None), next(iter(highs), None)
        self._account_for([each for each in self.figures if each not in used], used, ends)
        self._check_other_end(ends)
        inferred = [figure for figure in used if figure.column not in ("min", "max")]
        headings = " ".join(self._row.headings[figure.column] for figure in inferred).lower()
        is_before_coat = BEFORE_COATING.search(headings) or (self._row["min"] and self._row["max"])
        if inferred and self._limits.coating and not is_before_coat:
            self._refuse(inferred, "may be limits before the coating or after it")
        if self._limits.coating and any(
            self._row.headings[each.column].lower() in ("lsl", "usl") for each in used
        ):
            self._row.warn(
                used[0].column, "LSL and USL are taken as limits before the coat: check that they are"
            )
        nominals = [each for each in self.figures if each.meaning == "nominal" and each.is_size]
        self._take(nominals, is_read=False)
        self._take(used, is_read=True)
        return ends, inferred


def own_limits(row: Row, limits: Limits, band: Band) -> Ends:
    """The row's own min and max for the diameter whose standard limits are `band`."""
    ends, inferred = _Reading(row, limits, band).ends()
    if not inferred:
        return ends
    names = ", ".join(dict.fromkeys(repr(row.headings[figure.column][:40]) for figure in inferred))
    if not {row.headings[figure.column] for figure in inferred} <= {*TOLERANCED}:
        row.warn(inferred[0].column, f"your own limits are read from {names}")
    is_the_standards = ends == (band.min, band.max) and not (row["min"] or row["max"])
    return (None, None) if is_the_standards else ends


def unread_limits(rows: Sequence[Row]) -> Iterator[Finding]:
    """A column that has limits for one step has them for all, so a figure that is none has been mistyped."""
    columns = {(row.sheet, column) for row in rows for column, is_read in row.taken.items() if is_read}
    for row in rows:
        for column in row.others:
            is_passed_over = (row.sheet, column) in columns and column not in row.taken
            if is_passed_over and _LIKE_A_FIGURE.match(row[column]):
                message = f"{row[column][:40]!r} under {row.headings[column][:40]!r} is no limit: correct it"
                yield Finding("problem", message, row.sheet, row.number, row.letters[column])
