"""What a reader has to say about a file, as data and as lines of text."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from threadgauge.messages import joined

# A problem stops the file from being used. A warning names something that was ignored or
# assumed. A remark names something that is plainly meant to be ignored, such as a title.
Severity = Literal["problem", "warning", "remark"]

MAX_LINES = 40
_MAX_STRETCHES = 6


@dataclass(frozen=True)
class Finding:
    severity: Severity
    message: str
    sheet: str = ""
    row: int | None = None
    column: str = ""  # the letter that a spreadsheet shows

    def __str__(self) -> str:
        return _line(self.sheet, [] if self.row is None else [self.row], self.message)


def _rows(numbers: Sequence[int], most: int | None) -> str:
    """As in "row 2", or "rows 2-5, 9"."""
    stretches: list[list[int]] = []
    for number in sorted(set(numbers)):
        if stretches and stretches[-1][-1] == number - 1:
            stretches[-1].append(number)
        else:
            stretches.append([number])
    named = [f"{each[0]}-{each[-1]}" if len(each) > 1 else str(each[0]) for each in stretches]
    others = sum(map(len, stretches[most:])) if most else 0
    listed = ", ".join(named[:most]) + (f" and {others} more" if others else "")
    return f"{'rows' if len(set(numbers)) > 1 else 'row'} {listed}"


def _line(sheet: str, numbers: Sequence[int], message: str, most_stretches: int | None = None) -> str:
    rows = _rows(numbers, most_stretches) if numbers else ""
    place = ", ".join(filter(None, [f"sheet {sheet!r}" if sheet else "", rows]))
    return joined(f"{place}: ", message) if place else message


def describe(findings: Iterable[Finding], most: int | None = MAX_LINES) -> list[str]:
    """Rows with the same message share a line. The last line counts whatever there is no room for."""
    groups: dict[tuple[str, str], list[int]] = {}
    for finding in findings:
        numbers = groups.setdefault((finding.sheet, finding.message), [])
        if finding.row is not None:
            numbers.append(finding.row)
    stretches = None if most is None else _MAX_STRETCHES
    lines = [_line(sheet, numbers, message, stretches) for (sheet, message), numbers in groups.items()]
    if most is None or len(lines) <= most:
        return lines
    return [*lines[:most], f"and {sum(len(each) or 1 for each in list(groups.values())[most:])} more"]
