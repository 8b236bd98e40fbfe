"""What is installed where on a gauge.

The firmware and each table are one file, named by its hash, so a new one never overwrites one in
use. The last line of main.py, the manifest, names those that count. An update adds files and then
renames a new main.py into place: that one atomic step is all that lies between old and new.
"""

import hashlib
import json
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass

from threadgauge import __version__, sources
from threadgauge.errors import Failure

VERSION = 1
LOADER = "/main.py"
FOLDER = "/threadgauge"
DIGEST_DIGITS = 16
STORED = re.compile(rf"{FOLDER}/[a-z0-9_]+-([0-9a-f]{{{DIGEST_DIGITS}}})\.(bin|tgt)")
_LAST_LINE = re.compile(rb"(?P<loader>.*\n)start\((?P<manifest>\{\"version\": [^\n]*\})\)\s*", re.DOTALL)


@dataclass(frozen=True)
class Manifest:
    release: str
    board: str
    firmware: str  # a path on the gauge
    tables: dict[str, str]  # name -> path
    editions: dict[str, str]  # name -> the --edition that it was built with, where one was given

    @property
    def paths(self) -> list[str]:
        return [self.firmware, *self.tables.values()]


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:DIGEST_DIGITS]


def digest_in(path: str) -> str:
    """The digest that a stored file's name promises."""
    return path.rpartition(".")[0][-DIGEST_DIGITS:]


def firmware_path(data: bytes) -> str:
    return f"{FOLDER}/firmware-{digest(data)}.bin"


def table_path(name: str, data: bytes) -> str:
    return f"{FOLDER}/{name}-{digest(data)}.tgt"


def arrange(
    board: str,
    firmware: bytes,
    tables: Mapping[str, bytes],
    editions: Mapping[str, str],
    kept: Mapping[str, str],
) -> dict[str, bytes]:
    """The files of an installation by path, main.py last. `kept`: tables that are there already."""
    paths = {name: table_path(name, data) for name, data in tables.items()}
    manifest = Manifest(
        __version__,
        board,
        firmware_path(firmware),
        dict(sorted({**kept, **paths}.items())),
        dict(sorted(editions.items())),
    )
    code = ((sources.BOARDS / "main.py").read_text(encoding="utf-8") + "\n\n").encode()
    # JSON that holds only objects, strings and integers is also Python.
    line = json.dumps({"version": VERSION, "loader": digest(code), **asdict(manifest)})
    return {
        manifest.firmware: firmware,
        **{paths[name]: data for name, data in tables.items()},
        LOADER: code + f"start({line})\n".encode(),
    }


def read_manifest(main_py: bytes) -> Manifest | None:
    """None when this main.py is not a loader."""
    match = _LAST_LINE.fullmatch(main_py)
    try:
        fields = json.loads(match["manifest"]) if match else {}
        if "loader" not in fields:
            return None
        if fields.pop("version") != VERSION:
            raise Failure("a newer threadgauge installed this gauge: update threadgauge on this PC")
        del fields["loader"]
        manifest = Manifest(**fields)
        return manifest if all(STORED.fullmatch(path) for path in manifest.paths) else None
    except (ValueError, TypeError, AttributeError):
        return None


def is_ours(main_py: bytes) -> bool:
    """Whether this is a loader that nobody has edited, so that nothing is lost by replacing it."""
    match = _LAST_LINE.fullmatch(main_py)
    if match is None:
        return False
    loader, manifest = match.group("loader", "manifest")
    return f'"loader": "{digest(loader)}"'.encode() in manifest
