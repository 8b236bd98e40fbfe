"""The time of day, kept through power-off by a DS3231 on the display's bus, if one is fitted.

The board's own clock stamps the records. The DS3231 is looked at only at power-on and when the
time is set. Its registers are in its data sheet, figure 1.
"""

from gaugefw.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from gaugefw.hal import Board

FIRST_YEAR = const(2025)

_ADDRESS = const(0x68)
_TIME_REGISTERS = const(7)
_STATUS = const(0x0F)
_HAS_STOPPED = const(0x80)  # its cell has been out or flat since it was set
_CENTURY = const(2000)


def days_in(year: int, month: int) -> int:
    if month == 2:
        return 29 if year % 4 == 0 else 28  # true until 2100
    return 30 if month in (4, 6, 9, 11) else 31


def can_be_set(board: "Board") -> bool:
    return hasattr(board, "set_datetime")


def start(board: "Board") -> None:
    """A board that starts with the time has just had it from a PC, unless it says otherwise."""
    now = board.datetime()
    if now and not _has_drifted(board):
        _store(board, now)
    elif can_be_set(board):
        kept = _fetch(board)
        if kept:
            _set_board(board, kept)


def set_time(board: "Board", now: "tuple[int, ...]") -> bool:
    """Returns whether it will be kept through power-off."""
    _set_board(board, now)
    return _store(board, now)


def _has_drifted(board: "Any") -> bool:
    return hasattr(board, "clock_has_drifted") and board.clock_has_drifted()


def _set_board(board: "Any", now: "tuple[int, ...]") -> None:
    board.set_datetime(now)


def _store(board: "Any", now: "tuple[int, ...]") -> bool:
    year, month, day, hour, minute, second = now
    if _registers(board) is None:
        return False
    figures = (second, minute, hour, 1, day, month, year - _CENTURY)  # the weekday is not used
    try:
        board.i2c.writeto(_ADDRESS, bytes([0] + [figure // 10 << 4 | figure % 10 for figure in figures]))
        board.i2c.writeto(_ADDRESS, bytes([_STATUS, 0]))
    except OSError:
        return False
    return True


def _registers(board: "Any") -> "bytes | None":
    try:
        registers = bytes(board.i2c.readfrom_mem(_ADDRESS, 0, _STATUS + 1))
    except (AttributeError, OSError):  # a board need not be able to read its bus
        return None
    return registers if len(registers) > _STATUS else None


def _fetch(board: "Board") -> "tuple[int, ...] | None":
    registers = _registers(board)
    if registers is None or registers[_STATUS] & _HAS_STOPPED:
        return None
    digits = [divmod(byte, 16) for byte in registers[:_TIME_REGISTERS]]  # binary-coded decimal
    if any(ones > 9 for _, ones in digits):
        return None
    second, minute, hour, _, day, month, year = [tens * 10 + ones for tens, ones in digits]
    year += _CENTURY
    # A chip that something else left counting in twelve hours has a bit set that makes the hour too large.
    valid = year >= FIRST_YEAR and 1 <= month <= 12 and 1 <= day <= days_in(year, month)
    return (
        (year, month, day, hour, minute, second) if valid and hour < 24 and max(minute, second) < 60 else None
    )
