"""Reading text from left to right, so that nothing in it can be skipped."""

import re
from decimal import Decimal

NUMBER = r"(?:\d{1,4}(?:[.,]\d{1,6})?|\.\d{1,6})(?!\d)"


def number(text: str) -> Decimal:
    return Decimal(text.replace(",", "."))


class Scanner:
    def __init__(self, text: str) -> None:
        self.rest = text

    def peek(self, pattern: str) -> re.Match[str] | None:
        return re.match(f" ?(?:{pattern})", self.rest, re.IGNORECASE | re.ASCII)

    def take(self, pattern: str) -> re.Match[str] | None:
        """Consumes the pattern if it comes next, in either letter case."""
        match = self.peek(pattern)
        if match:
            self.rest = self.rest[match.end() :]
        return match

    def take_item(self, pattern: str) -> re.Match[str] | None:
        """Likewise for a whole word or phrase, with any dash or comma before it."""
        return self.take(rf"(?:[-,;] ?)?(?:{pattern})(?![a-wyz0-9])")
