"""Names and messages, as the window shows them."""

import re
from decimal import Decimal

from gaugefw.display import scale
from threadgauge.shop.own_series import PREFIX
from threadgauge.standards import FAMILIES


def table_title(name: str) -> str:
    """As the gauge's menu has it. Any other name is given back."""
    if name in FAMILIES:
        return FAMILIES[name].title
    if name.startswith(PREFIX):
        return name.removeprefix(PREFIX).replace("_", " ").capitalize()
    return {"jobs": "Job list", "wires": "Wire set"}.get(name, name)


def sentence(message: str) -> str:
    """A name or a designation keeps its letters: only a first word of plain letters gains a capital."""
    message = re.sub(r"^[a-z]+(?=[ ,])", lambda word: word[0].capitalize(), message)
    return message if message.endswith((".", "?")) else f"{message}."


def marked_wire(size_mm: Decimal) -> str:
    """An inch wire in inches, as on the gauge."""
    return scale.marked_wire(int(size_mm * 1_000_000), False)
