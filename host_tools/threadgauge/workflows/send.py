"""Installs or updates a gauge's firmware and tables, keeping its log and its settings."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from threadgauge import __version__, messages, tables
from threadgauge.device import firmware, install, manifest
from threadgauge.device.link import Link
from threadgauge.errors import Failure, Refusal
from threadgauge.messages import Message, joined
from threadgauge.shop.own_series import PREFIX
from threadgauge.standards import SERIES, catalogue
from threadgauge.tables import TableInfo

SHOP_TABLES = ("jobs", "wires")
WATCH_S = 1.5  # for a fault after an update: longer than the gauge takes to start


@dataclass(frozen=True)
class Request:
    series: Sequence[str] = ()  # just these; if none, those that the gauge has, or all on a new one
    remove: Sequence[str] = ()  # the names of tables
    jobs: Path | None = None
    wires: Path | None = None
    own_series: Sequence[Path] = ()
    edition: str | None = None
    force: bool = False  # go on with a board that is not supported

    def check(self) -> None:
        """Refuses bad input. Call it before a gauge is stopped."""
        if self.edition:
            next(catalogue(SERIES[0], edition=self.edition))
        adding = {*self.series, *self.shop_tables(self.edition)}
        for name in self.remove:
            if name in adding:
                raise Refusal(f"{name} is to be both installed and removed: choose one")

    def shop_tables(self, edition: str | None) -> dict[str, bytes]:
        return tables.build([], jobs=self.jobs, wires=self.wires, edition=edition, own_series=self.own_series)


@dataclass(frozen=True)
class TableChange:
    name: str
    state: str  # "installed", "up to date", "kept", "removed" or "was not on the gauge"
    info: TableInfo | None = None  # of a table that was built


@dataclass(frozen=True)
class Result:
    hardware: install.Hardware
    firmware_installed: bool
    tables: tuple[TableChange, ...]
    other_series: tuple[str, ...]  # those that this PC has and the gauge does not
    outcome: install.Outcome

    def lines(self) -> list[str]:
        """What was done, in words."""
        lines = [f"Warning: {fault}" for fault in self.hardware.known_faults]
        lines.append(f"firmware {__version__}: {'installed' if self.firmware_installed else 'up to date'}")
        for table in self.tables:
            about = f" ({table.info.count} entries, {table.info.standard})" if table.info else ""
            lines.append(f"{table.name}: {table.state}{about}")
        if self.outcome.log_records:
            lines.append(f"The log has room for about {self.outcome.log_records:,} records in all.")
        if self.outcome.moved_main:
            lines.append(f"The main.py that was on the board is kept there as {self.outcome.moved_main[1:]}.")
        return lines


def update(link: Link, request: Request, progress: Callable[[int, int], object] | None = None) -> Result:
    """`progress` is given the bytes sent and their total. The gauge is left stopped, for `link.restart`."""
    hardware = install.Hardware.ask(link)
    target = hardware.target()
    if hardware.doubt and not request.force:
        cause = f"{hardware.machine!r} is not supported: {hardware.doubt}. Nothing was changed; "
        raise Failure(joined(cause, messages.FORCE, " to try it all the same"))
    old = install.installed(link)
    held, old_editions = (old.tables, old.editions) if old else ({}, {})
    built, editions = tables_to_send(request, held, old_editions)
    kept = {name: path for name, path in held.items() if name not in (*built, *request.remove)}
    editions |= {name: edition for name, edition in old_editions.items() if name in kept}

    code, intact = firmware.build(target), install.intact(link)
    _check_kept(link, kept, intact, new_firmware=manifest.firmware_path(code) not in intact)
    files = manifest.arrange(target.board, code, built, editions, kept)
    outcome = install.install(link, files, intact, progress)

    changes = []
    for name, data in built.items():
        state = "installed" if manifest.table_path(name, data) in outcome.copied else "up to date"
        changes.append(TableChange(name, state, tables.describe(data)))
    changes += [TableChange(name, "kept") for name in kept]
    changes += [
        TableChange(name, "removed" if name in held else "was not on the gauge") for name in request.remove
    ]
    others = tuple(name for name in SERIES if name not in (*built, *kept))
    return Result(hardware, manifest.firmware_path(code) in outcome.copied, tuple(changes), others, outcome)


def tables_to_send(
    request: Request, held: Collection[str], old_editions: Mapping[str, str]
) -> tuple[dict[str, bytes], dict[str, str]]:
    """The tables to install, and their editions. An edition stays until another is asked for."""
    for name in request.remove:
        if name.startswith(PREFIX) and name not in held:
            words = name.removeprefix(PREFIX).replace("_", " ")
            raise Refusal(f"there is no {words!r} to remove: the gauge has {', '.join(held) or 'no tables'}")
    if not held:
        series = request.series or [name for name in SERIES if name not in request.remove]
    else:
        series = request.series or ([] if request.remove else [name for name in SERIES if name in held])
    edition = request.edition or old_editions.get("jobs") or old_editions.get("unified")
    shop = request.shop_tables(edition)
    built: dict[str, bytes] = {}
    editions = {name: edition for name in shop if name != "wires"}
    for name in series:
        # One year names an edition of one standard, and must not reset the edition of another.
        asked = request.edition
        concerns = asked and asked in next(catalogue(name, edition=asked)).standard
        editions[name] = asked if concerns else old_editions.get(name)
        built |= tables.build([name], edition=editions[name])
    if not {*built, *shop, *held} - {*request.remove, "wires"}:
        raise Refusal("that would leave the gauge with nothing to measure: keep a series or a job list")
    return built | shop, {name: edition for name, edition in editions.items() if edition}


def option_for(name: str) -> str:
    """The option that gives a command this table."""
    if name.startswith(PREFIX):
        return "--series FILE"
    return f"--{name} FILE" if name in SHOP_TABLES else f"--tables {name}"


def giving(name: str) -> Message:
    """The remedy for want of this table."""
    on_the_page = "tick it" if name in SERIES else "drop its file"
    return Message(f"add {option_for(name)}", f"{on_the_page} on the Jobs page")


def _check_kept(
    link: Link, kept: Mapping[str, str], intact: Mapping[str, int], *, new_firmware: bool
) -> None:
    """A table that stays must be whole, and in a format that the new firmware reads."""
    for name, path in kept.items():
        usable = path in intact
        if usable and new_firmware:
            try:
                tables.describe(link.read(path, intact[path]))
            except Refusal:
                usable = False
        if not usable:
            cause = f"the gauge's {name} table is damaged or in another format, so nothing was changed: "
            remove = Message(f"--remove {name}", f"press {messages.REMOVE.in_window}")
            raise Failure(joined(cause, giving(name), " or ", remove))
