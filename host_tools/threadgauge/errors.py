"""The two ways a command ends badly. A message names the cause and the fix."""

import errno
import os
import re
import sys


class Refusal(ValueError):
    """The input cannot be used as it stands (exit status 2)."""


class Failure(Exception):
    """A device or a file let us down (exit status 3)."""


WINDOWS_DEVICE = re.compile(r"(?i)(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[1-9¹²³]) *(\..*)?")
# Libraries written in C report a lack of memory as an error of their own, with one of these texts.
_NO_MEMORY = ("out of memory", "cannot allocate memory", "memory allocation failed", "failed to map segment")


def explanation(error: Exception) -> str | None:
    """What to tell the user, or None for a fault of our own."""
    if is_out_of_memory(error):
        return "this PC ran out of memory: close other programs, or work on fewer or smaller files"
    if isinstance(error, OSError) and error.filename:
        may_be_open = isinstance(error, PermissionError) and os.path.isfile(error.filename)
        return f"{error.filename}: {cause_of(error)}" + (": close it if it is open in Excel" * may_be_open)
    return str(error) if isinstance(error, Refusal | Failure | OSError) else None


def cause_of(error: OSError) -> str:
    """Windows gives no usable reason for a name that it forbids."""
    name = re.split(r"[\\/]", str(error.filename))[-1]
    if sys.platform == "win32" and (WINDOWS_DEVICE.fullmatch(name) or re.search(r'[<>"|?*]', name)):
        return 'Windows allows no file of that name: leave out < > " | ? * and names such as CON or NUL'
    return str(error.strerror)


def is_closed_pipe(error: BaseException) -> bool:
    """Windows calls a write to one an invalid argument."""
    is_invalid = isinstance(error, OSError) and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or (is_invalid and sys.platform == "win32")


def is_out_of_memory(error: BaseException) -> bool:
    if isinstance(error, Refusal | Failure):
        return False
    in_lxml = any(entry.type_name == "ERR_NO_MEMORY" for entry in getattr(error, "error_log", ()))
    return isinstance(error, MemoryError) or in_lxml or any(each in str(error).lower() for each in _NO_MEMORY)
