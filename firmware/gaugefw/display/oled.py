"""Keeps an SSD1306 or SH1106 in step with the canvas, a few tiles at a time.

A whole screen is 23 ms of bus time, and the lamps must not wait that long. Both controllers are
driven by page addressing, which is all that the SH1106 has. A missing display is not an error.
"""

from array import array

from gaugefw.compat import const
from gaugefw.display.canvas import COLUMNS, ROWS, Canvas
from gaugefw.display.font import TILES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.hal import I2C

    Tiles = array[int]  # type: ignore[type-arg, unused-ignore]

_PLACING = const(2)  # starting a transfer takes about as long as two tiles, which take 0.2 ms each
_HEAD = const(7)  # three commands that set the position, each behind 0x80, and 0x40 for data
_PAGE_AT = const(1)  # where the head has those commands
_LOW_X_AT = const(3)
_HIGH_X_AT = const(5)
_SET_PAGE = const(0xB0)
_SET_HIGH_X = const(0x10)
_TILE_PIXELS = const(6)  # across; each is a byte
_LAST_X = const(127)
_USUAL_ADDRESS = const(0x3C)
_OFF = b"\x00\xae"
_ON = b"\x00\xaf"
# Off; clock; 64 rows; no offset; start line 0; mirrored both ways; row wiring; contrast; precharge;
# deselect level; show RAM; not inverted.
_SETUP = b"\x00\xae\xd5\x80\xa8\x3f\xd3\x00\x40\xa1\xc8\xda\x12\x81\xcf\xd9\xf1\xdb\x30\xa4\xa6"
# Charge pump on; page addressing. Sent whatever the setting, since an SSD1306 is dark without it.
_SSD1306 = b"\x00\x8d\x14\x20\x02"
_SH1106 = b"\x00\xad\x8b"  # DC-DC converter on


class Oled:
    def __init__(self, i2c: "I2C") -> None:
        self.canvas = Canvas()
        self._i2c = i2c
        self._address = _USUAL_ADDRESS
        self._shown = Canvas().rows
        self._buffer = bytearray(b"\x80\x00\x80\x00\x80\x00\x40" + bytes(_TILE_PIXELS * COLUMNS))
        view = memoryview(self._buffer)
        self._transfers = [view[: _HEAD + _TILE_PIXELS * count] for count in range(COLUMNS + 1)]
        self._sh1106 = self._present = self._lit = self._dropped = False

    def start(self, sh1106: bool) -> None:
        """Set the controller up; it lights once the whole canvas has been sent."""
        self._sh1106 = sh1106
        self._lit = False
        for _ in range(2):
            self._present = True
            if self._send(_SETUP):
                break
            self._address ^= 1  # modules are strapped to 0x3C or 0x3D
        else:
            return
        self._send(_SSD1306)
        if sh1106:
            self._send(_SH1106)
        for row in range(ROWS):
            self._shown[row] = array("H", b"\xff\xff" * COLUMNS)
            for x in (0, _LAST_X):  # the pixel columns that no tile covers
                self._place(row, x)
                self._send(self._buffer[:_HEAD] + b"\0")

    def stop(self) -> None:
        """Go dark at once, until `start`."""
        self._send(_OFF)

    def restart(self) -> None:
        self.start(self._sh1106)

    def look_for_display(self) -> None:
        if not self._present:
            self.restart()

    def flush(self, most: int = ROWS * (_PLACING + COLUMNS)) -> bool:
        """Send changed tiles for as long as `most` of them take. False when there was nothing to send."""
        rows, shown = self.canvas.rows, self._shown
        if self._dropped:  # it still shows its last picture, which may be a GO, so try again at once
            self._dropped = False
            self.restart()
        if not self._present or (self._lit and rows == shown):
            return False
        for row in range(ROWS):
            while rows[row] != shown[row]:
                most -= _PLACING
                if most <= 0 or not self._present:
                    return True
                most -= self._send_run(row, rows[row], shown[row], most)
        if not self._lit:
            self._lit = True
            self._send(_ON)
        return True

    def _send_run(self, row: int, wanted: "Tiles", shown: "Tiles", most: int) -> int:
        start = 0
        while wanted[start] == shown[start]:
            start += 1
        end = start + 1
        for column in range(end, min(start + most, COLUMNS)):
            if wanted[column] != shown[column]:
                end = column + 1
            elif column - end >= _PLACING:  # another transfer is quicker than the rest of this gap
                break
        buffer, tiles, at = self._buffer, TILES, _HEAD
        for column in range(start, end):
            tile = shown[column] = wanted[column]
            mask = tile >> 8
            source = (tile & 0xFF) * _TILE_PIXELS
            buffer[at] = tiles[source] ^ mask
            buffer[at + 1] = tiles[source + 1] ^ mask
            buffer[at + 2] = tiles[source + 2] ^ mask
            buffer[at + 3] = tiles[source + 3] ^ mask
            buffer[at + 4] = tiles[source + 4] ^ mask
            buffer[at + 5] = tiles[source + 5] ^ mask
            at += _TILE_PIXELS
        self._place(row, 1 + _TILE_PIXELS * start)
        self._send(self._transfers[end - start])
        return end - start

    def _place(self, row: int, x: int) -> None:
        if self._sh1106:
            x += 2  # its RAM is 132 columns wide, and the glass shows the middle
        buffer = self._buffer
        buffer[_PAGE_AT] = _SET_PAGE | row
        buffer[_LOW_X_AT] = x & 0x0F
        buffer[_HIGH_X_AT] = _SET_HIGH_X | x >> 4

    def _send(self, data: "bytes | bytearray | memoryview") -> bool:
        try:
            self._i2c.writeto(self._address, data)
        except OSError:
            self._dropped = self._present and self._lit
            self._present = False
        return self._present
