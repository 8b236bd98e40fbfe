"""What a shop's folder remembers besides its records, in shop.json and the folder `files`."""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, replace
from datetime import date
from pathlib import Path
from typing import Any

from platformdirs import user_config_path, user_documents_path

from threadgauge.errors import Failure
from threadgauge.measurements.details import Calibration, Details, NamedGauge
from threadgauge.saving import locked, save
from threadgauge.workflows.shop_files import ShopFiles

NAME = "shop.json"
VERSION = 1
_COMMON_WIRES = "common"


@contextmanager
def _understood(folder: Path) -> Iterator[dict[str, Any]]:
    path = folder / NAME
    try:
        stored = json.loads(path.read_bytes()) if path.is_file() else {}
        if stored.get("version", VERSION) > VERSION:
            raise Failure(f"{path} has format {stored['version']}: update threadgauge on this PC to read it")
        yield stored
    except (ValueError, TypeError, KeyError, AttributeError):
        raise Failure(f"{path} is damaged: put a backup of it in its place, or move it away") from None


@contextmanager
def _changing(folder: Path) -> Iterator[dict[str, Any]]:
    folder.mkdir(parents=True, exist_ok=True)
    with locked(folder / NAME), _understood(folder) as stored:
        yield stored
        text = json.dumps(stored | {"version": VERSION}, indent=1, ensure_ascii=False, default=str)
        save(folder / NAME, text.encode())


def _gauge(stored: dict[str, Any]) -> NamedGauge:
    calibrations = tuple(
        Calibration(**{name: day and date.fromisoformat(day) for name, day in each.items()})
        for each in stored.get("calibrations", ())
    )
    if not all(each.due for each in calibrations):
        raise ValueError
    return replace(NamedGauge(**stored), calibrations=calibrations)


def details(folder: Path) -> Details:
    with _understood(folder) as stored:
        gauges = {log_id: _gauge(each) for log_id, each in stored.get("gauges", {}).items()}
        return Details(str(stored.get("company") or ""), gauges)


def keep_details(folder: Path, new: Details) -> None:
    with _changing(folder) as stored:
        stored |= asdict(new)


def files(folder: Path) -> ShopFiles:
    """One that has gone from the folder is refused, since the others may build differently without it."""

    def kept(kind: str, name: str) -> Path:
        if not (path := folder.absolute() / "files" / kind / Path(name).name).is_file():
            raise Failure(f"{path} has gone: drop it on the Jobs page again, with the other files")
        return path

    with _understood(folder) as stored:
        jobs, wires = stored.get("jobs"), stored.get("wires")
        return ShopFiles(
            jobs=jobs and kept("jobs", jobs),
            wires=Path(wires) if wires == _COMMON_WIRES else wires and kept("wires", wires),
            series={name: kept("series", name) for name in stored.get("series", ())},
            edition=stored.get("edition"),
        )


def keep_files(folder: Path, shop_files: ShopFiles) -> None:
    def keep(kind: str, path: Path | None) -> str | None:
        if path and path != Path(_COMMON_WIRES):
            copy = folder / "files" / kind / path.name
            copy.parent.mkdir(parents=True, exist_ok=True)
            if not copy.exists() or copy.read_bytes() != path.read_bytes():
                save(copy, path.read_bytes())
        return path.name if path else None

    with _changing(folder) as stored:
        stored["jobs"], stored["wires"] = keep("jobs", shop_files.jobs), keep("wires", shop_files.wires)
        stored["series"] = [keep("series", path) for path in shop_files.series.values()]
        stored["edition"] = shop_files.edition


def usual_folder() -> Path:
    """The one that was last chosen in the window on this PC, or else one in the user's documents."""
    with suppress(Failure, OSError), _understood(user_config_path("threadgauge")) as stored:
        if "folder" in stored:
            return Path(stored["folder"])
    return user_documents_path() / "threadgauge"


def keep_usual_folder(folder: Path) -> None:
    with _changing(user_config_path("threadgauge")) as stored:
        stored["folder"] = str(folder)
