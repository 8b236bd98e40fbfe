"""The display's glass: rebuilds the pixels from I2C traffic, and reads the text back from them."""

import re
from pathlib import Path

from PIL import Image

from gaugefw.display import font
from gaugefw.display.canvas import COLUMNS, INVERT, ROWS, RULE

WIDTH, HEIGHT = 128, 64
_CHARGE_PUMP = 0x8D
# How many bytes follow a command (SSD1306 data sheet, section 9; 0xAD is the SH1106's DC-DC control).
_ARGUMENTS = {0x21: 2, 0x22: 2} | dict.fromkeys(
    (0x20, 0x81, 0x8D, 0xA8, 0xAD, 0xD3, 0xD5, 0xD9, 0xDA, 0xDB), 1
)

Tiles = tuple[bytes, ...]


def _shapes() -> list[tuple[int, int, dict[Tiles, str]]]:
    """(columns, rows, characters by their tiles) for each size of glyph, the largest first."""

    def glyphs(first: int, each: int, names: str) -> dict[Tiles, str]:
        found = {}
        for at, name in enumerate(names):
            codes = range(first + at * each, first + (at + 1) * each)
            tiles = tuple(font.TILES[6 * code : 6 * code + 6] for code in codes)
            for style, foot in ((RULE, RULE), (INVERT, INVERT), (INVERT, INVERT & ~RULE), (0, 0)):
                masks = [style >> 8] * (each - 2) + [foot >> 8] * 2  # the last two tiles are the lowest row
                found[
                    tuple(
                        bytes(byte ^ mask for byte in tile) for tile, mask in zip(tiles, masks, strict=False)
                    )
                ] = name
        return found

    small = glyphs(32, 1, "".join(map(chr, range(32, 127)))) | glyphs(1, 1, font.SYMBOLS)
    return [
        (font.ARROW_COLUMNS, 2, glyphs(font.ARROWS, 2 * font.ARROW_COLUMNS, "▲▼")),
        (2, 3, glyphs(font.DIGITS, 6, "0123456789")),
        (2, 2, glyphs(font.LARGE, 4, font.LARGE_LETTERS.decode())),
        (1, 1, small | glyphs(font.POINT, 1, ".")),
    ]


_SHAPES = _shapes()
_LARGE_RUN = re.compile(r"(?:\0+.\.?)+")  # a large character is read as NULs, then itself


def _closed_up(run: re.Match[str]) -> str:
    return run[0].replace("\0", "").center(len(run[0]))


class Panel:
    """An SSD1306, or an SH1106, in page addressing mode."""

    def __init__(self, sh1106: bool = False) -> None:
        self._margin = 2 if sh1106 else 0
        self._ram = [
            bytearray(b"\xa5" * (WIDTH + 2 * self._margin)) for _ in range(ROWS)
        ]  # undefined at first
        self._page = self._column = self._skip = self._last_command = 0
        self._powered = sh1106  # its converter is on after a reset, and an SSD1306's charge pump is off
        self.on = False

    def write(self, data: bytes) -> None:
        """One I2C transfer, without its address byte."""
        at = 0
        while at < len(data):
            control = data[at]
            end = at + 2 if control & 0x80 else len(data)
            for byte in data[at + 1 : end]:
                (self._data if control & 0x40 else self._command)(byte)
            at = end

    def _command(self, byte: int) -> None:
        if self._skip:
            self._skip -= 1
            if self._last_command == _CHARGE_PUMP:
                self._powered = bool(byte & 4)
        elif byte < 0x10:
            self._column = self._column & 0xF0 | byte
        elif byte < 0x20:
            self._column = self._column & 0x0F | (byte & 0x0F) << 4
        elif byte & 0xF8 == 0xB0:
            self._page = byte & 7
        elif byte & 0xFE == 0xAE:
            self.on = bool(byte & 1) and self._powered
        else:
            self._skip, self._last_command = _ARGUMENTS.get(byte, 0), byte

    def _data(self, byte: int) -> None:
        row = self._ram[self._page]
        row[self._column % len(row)] = byte
        self._column = (self._column + 1) % len(row)

    def pages(self) -> list[bytes]:
        """What is lit, as 8 rows of 128 bytes; a byte is a column of pixels, its lowest bit on top."""
        return [bytes(row[self._margin : self._margin + WIDTH] if self.on else WIDTH) for row in self._ram]

    def pixels(self) -> list[list[bool]]:
        return [[bool(byte >> bit & 1) for byte in page] for page in self.pages() for bit in range(8)]

    def text(self) -> str:
        """Eight lines. A large character stands once, in its lowest row; a tile that is no glyph is �."""
        tiles = [
            [page[1 + 6 * column : 7 + 6 * column] for column in range(COLUMNS)] for page in self.pages()
        ]
        cells: dict[tuple[int, int], str] = {}
        for columns, rows, names in _SHAPES:
            for row in range(ROWS - rows + 1):
                for column in range(COLUMNS - columns + 1):
                    places = [
                        (row + down, column + across) for down in range(rows) for across in range(columns)
                    ]
                    name = names.get(tuple(tiles[y][x] for y, x in places))
                    if name and not any(place in cells for place in places):
                        cells |= {(y, x): "\0" if y == row + rows - 1 else " " for y, x in places}
                        cells[places[-1]] = name
        lines = ("".join(cells.get((row, column), "�") for column in range(COLUMNS)) for row in range(ROWS))
        return "\n".join(_LARGE_RUN.sub(_closed_up, line).rstrip() for line in lines)

    def image(self, zoom: int = 1) -> Image.Image:
        image = Image.new("1", (WIDTH, HEIGHT))
        image.putdata([255 * lit for row in self.pixels() for lit in row])
        return image.resize((WIDTH * zoom, HEIGHT * zoom), Image.Resampling.NEAREST)

    def save(self, path: Path, zoom: int = 3) -> None:
        """A PNG of the glass in a black bezel."""
        picture = Image.new("1", ((WIDTH + 8) * zoom, (HEIGHT + 8) * zoom))
        picture.paste(self.image(zoom), (4 * zoom, 4 * zoom))
        path.parent.mkdir(parents=True, exist_ok=True)
        picture.save(path, "PNG")
