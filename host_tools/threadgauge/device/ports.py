"""Finding the gauge's serial port, and saying why it will not open."""

import errno
import sys

import serial
from serial.tools import list_ports

from threadgauge import messages
from threadgauge.errors import Failure
from threadgauge.messages import joined

# USB vendors of MicroPython boards, and of the bridge chips on ESP32 boards. Other ports are never
# tried unasked: in a machine shop the far end of one may be a CNC control.
_VENDORS = {
    0x2E8A,  # Raspberry Pi
    0xF055,  # MicroPython
    0x303A,  # Espressif
    0x10C4,  # Silicon Labs CP210x
    0x1A86,  # WCH CH340, CH9102
}


def find() -> str:
    ports = sorted(list_ports.comports(), key=lambda port: port.device)
    boards = [port for port in ports if port.vid in _VENDORS]
    if len(boards) == 1:
        return boards[0].device
    named = ", ".join(f"{port.device} ({port.description})" for port in boards or ports if port.vid)
    if boards:
        raise Failure(joined(f"more than one board is connected: {named}. Choose one ", messages.NAME_PORT))
    cause = (
        "no gauge found: connect it with a USB cable that carries data (some only charge). "
        "A Pico that shows up as the drive RPI-RP2 or RP2350 has no MicroPython yet: "
    )
    others = joined(". If it is one of these, name it ", messages.NAME_PORT, f": {named}") if named else ""
    raise Failure(joined(cause, messages.MAKE_IMAGE, others))


def why_closed(port: str) -> Failure:
    """mpremote hides the system's error, so this asks again."""
    try:
        serial.serial_for_url(port, exclusive=True).close()
    except (OSError, ValueError) as error:
        # On Windows pyserial gives only the text of the cause, and a port in use is "access denied".
        code = getattr(error, "errno", None)
        if code in (errno.EBUSY, errno.EAGAIN) or "PermissionError(" in str(error):
            return Failure(f"{port} is in use: close the other program (Thonny, a terminal, threadgauge)")
        if code == errno.EACCES:
            fix = ": join the group that owns it (usually dialout), then log in again"
            return Failure(f"no permission to use {port}{fix if sys.platform == 'linux' else ''}")
        if code == errno.ENOENT or "FileNotFoundError(" in str(error):
            return Failure(
                joined(f"there is no port {port}: check the cable, or ", messages.SEARCH_PORTS, " to search")
            )
        return Failure(f"cannot open {port} as a serial port: {error}")
    return Failure(f"{port} was busy for a moment: try again")
