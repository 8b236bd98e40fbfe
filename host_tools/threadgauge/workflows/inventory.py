"""What a gauge holds, and whether this PC would install the same."""

from collections.abc import Iterator
from dataclasses import dataclass

from threadgauge import __version__, messages, tables
from threadgauge.device import firmware, install, logs
from threadgauge.device.link import Link, printable
from threadgauge.device.manifest import Manifest, digest_in, firmware_path, table_path
from threadgauge.errors import Refusal
from threadgauge.measurements import gauge_log, remeasure
from threadgauge.messages import Message, joined
from threadgauge.shop.own_series import PREFIX
from threadgauge.standards import SERIES
from threadgauge.workflows.send import Request, giving

_CRASH = "/crash.txt"
_DAMAGED = "DAMAGED or missing"

Line = tuple[str, str]


@dataclass(frozen=True)
class Inventory:
    hardware: install.Hardware
    manifest: Manifest | None
    lines: tuple[Line, ...]  # a name and a text for each thing, in the order in which to show them
    crash: tuple[str, ...]  # the lines of the last crash report
    up_to_date: bool  # nothing is damaged, and all that was compared is the same as on this PC
    differing: tuple[str, ...] = ()  # the names of tables, and "firmware"
    uncompared: tuple[str, ...] = ()  # the gauge's tables that no file was named for


def take(link: Link, files: Request) -> Inventory:
    """The gauge's job list, wire set and own series are compared with those that `files` names."""
    hardware = install.Hardware.ask(link)
    manifest = install.installed(link)
    lines = [("Board", f"{hardware.machine} on {link.port}"), ("MicroPython", hardware.release)]
    if hardware.doubt:
        lines.append(("Warning", f"this board is not supported: {hardware.doubt}"))
    lines += [("Warning", fault) for fault in hardware.known_faults]
    same: dict[str, bool] = {}
    if manifest:
        lines += _installation(link, hardware, manifest, files, same)
    else:
        lines.append(("Firmware", joined("not installed: ", messages.UPDATE)))
    _, free_bytes = link.space()
    lines += [*_log(link), ("Free space", f"{free_bytes // 1024} KB")]
    crash = (link.read_whole(_CRASH) or b"").decode(errors="replace").splitlines()
    differing = tuple(name for name in same if not same[name])
    uncompared = tuple(name for name in (manifest.tables if manifest else ()) if name not in same)
    up_to_date = bool(same) and not differing
    return Inventory(
        hardware, manifest, tuple(lines), tuple(map(printable, crash)), up_to_date, differing, uncompared
    )


def _installation(
    link: Link, hardware: install.Hardware, manifest: Manifest, files: Request, same: dict[str, bool]
) -> Iterator[Line]:
    """Notes in `same`, by name, whether each thing that it compares is as on this PC."""
    intact = install.intact(link)
    same["firmware"] = manifest.firmware == firmware_path(firmware.build(hardware.target()))
    state = _compared(same["firmware"]) if manifest.firmware in intact else _DAMAGED
    same["firmware"] &= manifest.firmware in intact
    yield "Firmware", f"{manifest.release}, checksum {digest_in(manifest.firmware)}: {state}"

    shop_editions = (year for name, year in manifest.editions.items() if name not in SERIES)
    ours = files.shop_tables(next(shop_editions, None))
    for name in SERIES:
        if name in manifest.tables:
            ours |= tables.build([name], edition=manifest.editions.get(name))
    for name in dict.fromkeys([*manifest.tables, *ours]):
        path = manifest.tables.get(name)
        if path is None or path not in intact:
            same[name] = False
            yield name, _DAMAGED if path else "not on the gauge"
            continue
        state = joined("not compared (", giving(name), ")")
        if name in ours:
            same[name] = path == table_path(name, ours[name])
            state = _compared(same[name])
        try:
            info = tables.describe(ours[name] if same.get(name) else link.read(path, intact[path]))
            label = printable(info.title) if name.startswith(PREFIX) else name
            yield label, joined(f"{info.count} entries, {info.standard}, checksum {info.crc:08x}: ", state)
        except Refusal:
            same[name] = False
            yield name, "in a format that this threadgauge does not read"
    if others := [name for name in same if not same[name]]:
        is_shops = any(name != "firmware" and name not in SERIES for name in others)
        in_window = "press Send on the Jobs page" if is_shops else messages.UPDATE.in_window
        remedy = Message("'threadgauge flash' updates the gauge", in_window)
        yield "This PC", joined(f"{__version__}, DIFFERS in {', '.join(others)}: ", remedy)
    else:
        yield "This PC", f"{__version__}, matches the gauge"


def _compared(same: bool) -> str:
    return "same as this PC" if same else "DIFFERS from this PC"


def _log(link: Link) -> Iterator[Line]:
    log = gauge_log.parse(logs.fetch(link))
    text = "empty"
    if log.records:
        withdrawn = sum(record.withdrawn for record in log.records)
        text = f"{len(log.records)} records ({withdrawn} withdrawn), the last being {log.records[-1].name}"
    if log.damage:
        text = joined(text, f"; DAMAGED lines: {len(log.damage)} (", messages.FETCH, " lists them)")
    if due := remeasure.due(log.records):
        text = joined(text, f"; parts to MEASURE AGAIN: {len(due)} (", messages.FETCH, " names them)")
    yield "Log", text
