"""Messages whose remedy is one thing at the command line and another in the window.

A message is text, worded for the command line, that also carries the window's wording. An f-string would
lose that, so put messages together with `joined`.
"""

from typing import Self


class Message(str):
    in_window: str

    def __new__(cls, at_command_line: str, in_window: str = "") -> Self:
        message = super().__new__(cls, at_command_line)
        message.in_window = in_window or at_command_line
        return message

    def __str__(self) -> Self:
        """So that `str(error)` keeps both wordings."""
        return self


def in_window(message: object) -> str:
    text = str(message)
    return text.in_window if isinstance(text, Message) else text


def joined(*parts: object) -> Message:
    """Of text, remedies, other messages and errors."""
    return Message("".join(map(str, parts)), "".join(map(in_window, parts)))


UPDATE = Message("run 'threadgauge flash'", "press Update on the Gauge page")
MAKE_IMAGE = Message("see 'threadgauge image'", "make its image on the Gauge page")
FETCH = Message("'threadgauge log'", "Fetch on the Measurements page")
CLEAR = Message("'threadgauge log --clear'", "Clear on the Measurements page")
REMOVE = Message("'threadgauge flash --remove'", "Remove on the Gauge page")
FORCE = Message("add --force", "tick 'Try a board that is not supported' on the Jobs page")
NAME_PORT = Message("with --port", "under Gauge, at the top of the page")
SEARCH_PORTS = Message("leave out --port", "choose On USB")
TRY_AGAIN = Message("run the command again", "try again")
FETCH_AFRESH = Message(
    "fetch the log into a new file with --out", "move that file to another folder, and fetch again"
)
NAME_WIRE_SET = Message("name the file after --wires", "drop the file on the box for the wire set")


def give_dates(*orders: str) -> Message:
    options = " or ".join(f"--dates {order}" for order in orders)
    return Message(f"give {options}", "say under Dates which comes first")
