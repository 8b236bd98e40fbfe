"""Pure decoders for the serial dialects. Each takes one line without its terminator.

A line is a reading only if the whole of it has the dialect's form, so error codes, identity
lines and lines that lost a fixed part never become lengths.
"""

from gaugefw.compat import const
from gaugefw.instruments import NOT_LIVE, REJECTED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.instruments.instrument import Reading

_SPACE = const(32)
_ANY_DIGIT = const(35)  # "#"
_ANY = const(63)  # "?"
_MINUS = const(45)
_POINT = const(46)
_ZERO = const(48)
_INPUT_TOOL_LENGTH = const(12)
_IDH_LENGTH = const(15)
_MAX_COUNT = const(100_000_000)  # one more digit would be beyond a small int


def opto_rs(out: "Reading", line: bytearray, end: int, inch: bool) -> int:
    """Sylvac's `+012.345`, with a space for plus on some tools, or Mahr's `009.850mm`, which needs no plus.

    A unit in the line overrules the setting. In tolerance mode `<`, `=` or `>` follows.
    """
    if _is(line, end - 1, b"<=>"):
        end -= 1
    unit_end = _without_spaces(line, end)
    for unit, unit_inch, shift in _MAHR_UNITS:
        if _ends_with(line, unit_end, unit):
            return _number(out, line, 0, _without_spaces(line, unit_end - len(unit)), unit_inch, True, shift)
    return _signed(out, line, 0, end, inch, False)


def mitutoyo_ascii(out: "Reading", line: bytearray, end: int, inch: bool) -> int:
    """`01A+0000.123`: always twelve characters. Errors begin with 9."""
    if end != _INPUT_TOOL_LENGTH or not _starts_like(line, b"0#A") or not _is(line, 3, b"+-"):
        return REJECTED
    return _signed(out, line, 3, end, inch, False)


def mitutoyo_idh_ascii(out: "Reading", line: bytearray, end: int, inch: bool) -> int:
    """`GN00,+0016.2345`. GX, GM and GW are the peak modes."""
    if end != _IDH_LENGTH or not _starts_like(line, b"G?##,"):
        return REJECTED
    if not _is(line, 1, b"N"):
        return NOT_LIVE if _is(line, 1, b"XMW") else REJECTED
    return _signed(out, line, 5, end, inch, False)


def starrett_ascii(out: "Reading", line: bytearray, end: int, inch: bool) -> int:
    """`+  2.1380, MM` or `IN`."""
    for ending, unit_inch in _STARRETT_ENDINGS:
        if _ends_with(line, end, ending):
            return _signed(out, line, 0, end - len(ending), unit_inch, True)
    return REJECTED


_DIGITS = b"0123456789"
_STARRETT_ENDINGS = ((b", MM", False), (b",MM", False), (b", IN", True), (b",IN", True))
# The unit as it is spelt, whether it is inches, and the places by which the point moves to the left.
_MAHR_UNITS = ((b"mm", False, 0), (b"um", False, 3), (b"inch", True, 0), (b"in", True, 0))


def _is(line: bytearray, at: int, among: bytes) -> bool:
    index = len(among) - 1  # MicroPython's `in` cannot look for a number in bytes without allocating
    while index and among[index] != line[at]:
        index -= 1
    return among[index] == line[at]


def _starts_like(line: bytearray, form: bytes) -> bool:
    """In `form`, a # stands for a digit and a ? for any character."""
    for at in range(len(form)):
        fits = _is(line, at, _DIGITS) if form[at] == _ANY_DIGIT else form[at] == _ANY or form[at] == line[at]
        if not fits:
            return False
    return True


def _ends_with(line: bytearray, end: int, text: bytes) -> bool:
    left = len(text)  # a slice would allocate
    while left and end and line[end - 1] == text[left - 1]:
        left -= 1
        end -= 1
    return not left


def _without_spaces(line: bytearray, end: int) -> int:
    """Where the line would end without the spaces before `end`."""
    while end and line[end - 1] == _SPACE:
        end -= 1
    return end


def _signed(out: "Reading", line: bytearray, at: int, end: int, inch: bool, unit_sent: bool) -> int:
    """A number that must begin with its sign, which shows that the start of the line was not lost."""
    return _number(out, line, at, end, inch, unit_sent, 0) if _is(line, at, b"+- ") else REJECTED


def _number(
    out: "Reading", line: bytearray, at: int, end: int, inch: bool, unit_sent: bool, shift: int
) -> int:
    """A sign or none, padding, digits, a point and digits."""
    sign = -1 if line[at] == _MINUS else 1
    at += _is(line, at, b"+-")
    while at < end and line[at] == _SPACE:
        at += 1
    count = places = 0
    for index in range(at, end):
        if line[index] == _POINT and index > at and not places:
            places = end - 1 - index
        elif 0 <= line[index] - _ZERO <= 9 and count < _MAX_COUNT:
            count = count * 10 + line[index] - _ZERO
        else:
            return REJECTED
    # Where the unit is only a setting, the decimals are the one sign that the tool is in the other.
    if not places or (not unit_sent and (places < 3 if inch else places > 4)):
        return REJECTED
    return out.store(sign * count, inch, places + shift)


# name: decoder, 7E2 rather than 8N1, request, pause before a request in ms
DIALECTS = {
    "opto_rs": (opto_rs, True, b"?\r", 150),
    "mitutoyo_ascii": (mitutoyo_ascii, False, b"1", 1000),
    "mitutoyo_idh_ascii": (mitutoyo_idh_ascii, False, b"GA00\r\n", 150),
    "starrett_ascii": (starrett_ascii, False, b"R\r", 150),
}
