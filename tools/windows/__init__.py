"""The download for a Windows PC with no Python and no network: one zip, built on any system."""

import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from threadgauge import __version__
from tools import print_guide

ROOT = Path(__file__).parents[2]
_TEXTS = Path(__file__).with_name("files")
_WINDOWS_ONLY = ("colorama",)  # pip reads a dependency's conditions for this machine, and not for the target
_AMD64 = b"PE\0\0\x64\x86"


def install_wheels(folder: Path, version: str, *wanted: str | Path) -> None:
    """The pinned Windows wheels for a Python version such as 3.13, with all that they depend on."""
    target = ("--only-binary=:all:", "--platform", "win_amd64", "--python-version", version)
    _pip("install", *target, "--no-compile", "--target", folder, *wanted, *_WINDOWS_ONLY)
    shutil.rmtree(folder / "bin", ignore_errors=True)  # scripts that name this machine's Python
    for note in folder.glob("*.dist-info/direct_url.json"):  # where on this machine a wheel lay
        note.unlink()


def _pip(*words: str | Path) -> None:
    quiet = ("--quiet", "--disable-pip-version-check", "-c", ROOT / "constraints.txt")
    subprocess.run([sys.executable, "-m", "pip", *words, *quiet], check=True)


def _unpack_python(python_zip: Path, folder: Path) -> str:
    """Returns its version, such as 3.13."""
    names = zipfile.ZipFile(python_zip).namelist() if zipfile.is_zipfile(python_zip) else []
    found = re.search(r"^python3(\d+)\._pth$", "\n".join(names), re.MULTILINE)
    if found:
        shutil.unpack_archive(python_zip, folder, "zip")
    if not found or _AMD64 not in (folder / "python.exe").read_bytes():
        raise SystemExit(f"{python_zip} is not python.org's Windows embeddable package (64-bit)")
    if not 11 <= int(found[1]) <= 14:
        raise SystemExit(f"{python_zip} is Python 3.{found[1]}: take one from 3.11 to 3.14")
    # This file is the whole search path, so nothing else on the PC is ever imported.
    (folder / found[0]).write_text(f"python3{found[1]}.zip\n.\nlib\n", encoding="ascii", newline="\r\n")
    return f"3.{found[1]}"


def build(python_zip: Path, out: Path) -> Path:
    name = f"threadgauge-{__version__}-windows"
    with tempfile.TemporaryDirectory() as scratch:
        top = Path(scratch, name)
        version = _unpack_python(python_zip, top / "python")
        _pip("wheel", "--no-deps", "--no-build-isolation", "--wheel-dir", scratch, ROOT)
        install_wheels(top / "python" / "lib", version, *Path(scratch).glob("*.whl"))
        for file in _TEXTS.iterdir():
            (top / file.name).write_text(file.read_text(encoding="ascii"), encoding="ascii", newline="\r\n")
        shutil.copytree(ROOT / "examples", top / "examples")
        (top / "manual").mkdir()
        for source in (ROOT / "docs").glob("*.md"):
            page = top / "manual" / f"{print_guide.title(source)}.html"
            page.write_text(print_guide.page(source), encoding="utf-8")
        return Path(shutil.make_archive(str(out / name), "zip", scratch, name))
