"""From a MicroPython download and a shop's files to the one file that makes a blank Pico a gauge."""

from dataclasses import dataclass

from threadgauge import messages, tables
from threadgauge.device import support
from threadgauge.device.image import Stock, pico_image
from threadgauge.messages import joined
from threadgauge.standards import SERIES
from threadgauge.workflows.send import Request


@dataclass(frozen=True)
class Image:
    data: bytes
    file_name: str
    tables: tuple[str, ...]
    instructions: tuple[str, ...]  # sentences for whoever installs it


def make_image(uf2: bytes, request: Request, board: str | None = None) -> Image:
    """All series go in unless `request` names some. `uf2` must be for `board`, if that is given."""
    stock = Stock.read(uf2)
    built = tables.build(request.series or SERIES, edition=request.edition)
    built |= request.shop_tables(request.edition)
    editions = dict.fromkeys(built, request.edition) if request.edition else {}
    data = pico_image(uf2, built, editions=editions, board=board, force=request.force)
    name = support.PICOS.get(stock.board, "board")
    drive = "RPI-RP2" if stock.chip == "RP2040" else "RP2350"
    instructions = (
        f"Hold BOOTSEL while plugging the {name} in, then drag this file onto the drive {drive}.",
        joined(
            f"That erases everything on the {name}, its log too. To update a gauge, ", messages.UPDATE, "."
        ),
        *(f"Warning: {fault}" for fault in support.known_faults(stock.chip, stock.release)),
    )
    file_name = f"threadgauge-{stock.board if stock.board in support.PICOS else 'board'}.uf2"
    return Image(data, file_name, tuple(built), instructions)
