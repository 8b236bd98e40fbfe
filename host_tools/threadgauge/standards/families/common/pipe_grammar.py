"""What the designations of all pipe threads share. A size is the name of a pipe, and not a diameter."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Protocol, TypeVar

from threadgauge.errors import Refusal
from threadgauge.standards.families.common import inch, inch_grammar
from threadgauge.standards.scanner import Scanner

_TPI = r"11[- .]1/2|11[.,]5|\d\d|8"


class _Size(Protocol):
    @property
    def tpi(self) -> Decimal | int: ...


Size = TypeVar("Size", bound=_Size)


def size(scan: Scanner, sizes: Mapping[Decimal, Size], series: str, example: str) -> Size:
    """Reads it, with the threads per inch if they follow. They must be the size's own."""
    written = inch_grammar.inches(scan, example)
    name = inch.fraction_name(written, " ")
    if written not in sizes:
        raise Refusal(f"{series} has no size {name}: check it, as in {example}")
    found = sizes[written]
    count = scan.take(rf"(?:- ?|x ?(?=(?:8|11|14|18|19|27|28)\b))(?P<tpi>{_TPI})(?![\d./])(?: ?TPI)?")
    if count and Decimal("11.5" if len(count["tpi"]) > 2 else count["tpi"]) != found.tpi:
        raise Refusal(
            f"{series} {name} has {found.tpi} threads per inch, not {count['tpi']}: correct one of them"
        )
    return found
