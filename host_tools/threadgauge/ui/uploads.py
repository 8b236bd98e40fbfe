"""Files that were dropped on a page. They are kept as files, since that is what the readers take."""

import re
import shutil
import tempfile
from datetime import datetime
from pathlib import Path, PureWindowsPath

from werkzeug.datastructures import FileStorage

from threadgauge.errors import WINDOWS_DEVICE, Refusal
from threadgauge.workflows.shop_files import ShopFiles

# Lists have a smaller limit, which their readers apply. This admits the UF2 of the largest flash chip.
MAX_REQUEST_BYTES = 64_000_000
_UNFIT_IN_A_NAME = re.compile(r'[\x00-\x1f<>:"|?*\ud800-\udfff]')
_LONGEST_STEM, _LONGEST_SUFFIX = 50, 10


def _fit_name(given: str) -> str:
    """A series takes its title from its file's name, so as much is kept as any system can store."""
    name = PureWindowsPath(_UNFIT_IN_A_NAME.sub("_", given))
    fit = (name.stem[:_LONGEST_STEM] + name.suffix[:_LONGEST_SUFFIX]).strip(". ") or "file"
    return f"_{fit}" if WINDOWS_DEVICE.fullmatch(fit) else fit


def keep(upload: FileStorage | None, scratch: Path) -> Path:
    """In a folder of its own, so that a later upload cannot change a file that is being sent."""
    if upload is None or not upload.filename:
        raise Refusal("no file was chosen: choose one, or drop it on the page")
    path = Path(tempfile.mkdtemp(prefix="upload-", dir=scratch), _fit_name(upload.filename))
    upload.save(path)
    return path


def copied(files: ShopFiles, scratch: Path) -> ShopFiles:
    """A folder's remembered files, as if they had just been dropped."""

    def copy(path: Path) -> Path:
        is_a_file = path.is_absolute()  # and not the word for the common wires
        return (
            Path(shutil.copy2(path, tempfile.mkdtemp(prefix="upload-", dir=scratch))) if is_a_file else path
        )

    series = {name: copy(path) for name, path in files.series.items()}
    return ShopFiles(
        files.jobs and copy(files.jobs), files.wires and copy(files.wires), series, files.edition
    )


def kept_at(path: Path) -> datetime:
    """A browser hands over a copy, so a later edit of the original does not reach the window."""
    return datetime.fromtimestamp(path.stat().st_mtime)


def without_folders(message: str, scratch: Path) -> str:
    """The user knows an upload by its name, and not by where it is kept."""
    return re.sub(re.escape(str(scratch)) + r"[\\/][^\\/]+[\\/]", "", message)
