"""The commands' messages, as the window shows them."""

import re

from threadgauge.shop.own_series import PREFIX
from threadgauge.standards import FAMILIES

# A message that names a command or an option is given the window's own word for it.
_IN_THE_WINDOW = {
    r"run 'threadgauge flash'": "press Update on the Gauge page",
    r"'threadgauge flash' updates": "Update updates",
    r"use 'threadgauge flash'": "use Update on the Gauge page",
    r"'threadgauge flash --remove'": "Remove on the Gauge page",
    r"'threadgauge log --clear'": "Clear on the Measurements page",
    r"'threadgauge log'": "Fetch on the Measurements page",
    r"see 'threadgauge image'": "make its image on the Gauge page",
    r"(?<=Choose one )with --port|(?<=name it )with --port": "under Gauge, at the top of the page",
    r"leave out --port": "choose On USB",
    r"add --force": "tick 'Try a board that is not supported'",
    r"add --(?:jobs|wires|series) FILE": "drop its file on the Jobs page",
    r"give --dates \w+(?: or --dates \w+)?": "say under Dates which comes first",
    r"fetch the log into a new file with --out": "move that file to another folder, and fetch again",
    r"run the command again": "try again",
}


def for_the_window(message: str) -> str:
    for pattern, words in _IN_THE_WINDOW.items():
        message = re.sub(pattern, words, message)
    return message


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
