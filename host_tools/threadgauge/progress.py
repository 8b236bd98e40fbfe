"""A sign of life during long work, for whoever is watching a terminal."""

import sys
from collections.abc import Iterable
from typing import TypeVar

T = TypeVar("T")

_QUIET_S = 0.5  # Work that ends sooner shows nothing.


def progress(rows: Iterable[T], action: str) -> Iterable[T]:
    """The same rows, counted on standard error as they are taken. The count is wiped at the end."""
    if not (sys.stderr and sys.stderr.isatty()):
        return rows
    from tqdm import tqdm  # A script does not pay for importing it.

    return tqdm(rows, desc=action, unit=" rows", delay=_QUIET_S, leave=False)
