"""The package works when installed, away from the checkout. Nothing here needs the network."""

import hashlib
import json
import shutil
import site
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from tests.host_tools.measurements.samples import Shift
from tests.host_tools.ui import driving
from tests.places import ROOT
from threadgauge.device import firmware

pytestmark = pytest.mark.slow

CHECKOUT = ROOT
FIRMWARE_HASHES = """
import hashlib, sys, gaugefw, threadgauge
from threadgauge.device import firmware, layout
assert all(package.__file__.startswith(sys.prefix) for package in (gaugefw, threadgauge))
assert layout.is_ours(layout.arrange("pico", b"", {}, {}, {})["/main.py"])
print(*(hashlib.sha256(firmware.build(target)).hexdigest() for target in firmware.TARGETS))
"""


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def repository(tmp_path):
    """The working tree as it stands, committed to a repository of its own."""
    folder = tmp_path / "repository"
    folder.mkdir()
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(CHECKOUT / name, folder)
    for name in ("boards", "firmware", "host_tools"):
        shutil.copytree(CHECKOUT / name, folder / name)
    author = ("-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false")
    for command in (["init"], ["add", "."], [*author, "commit", "--no-verify", "-m", "Test"]):
        run("git", *command, cwd=folder)
    return folder


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_an_installed_package_runs_and_carries_the_firmware(origin, repository, tmp_path):
    if origin == "wheel":  # by way of the source archive, as a release is made
        run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, cwd=repository)
        [package] = tmp_path.glob("*.whl")
    else:
        package = f"git+{repository.as_uri()}"

    # The libraries are borrowed from this environment. A folder named in a .pth file has its own
    # .pth files ignored, so the checkout does not come along.
    home = tmp_path / "venv"
    venv.create(home)
    paths = sysconfig.get_paths("venv", {"base": home, "platbase": home})
    Path(paths["purelib"], "libraries.pth").write_text("\n".join(site.getsitepackages()), encoding="utf-8")
    python, threadgauge = (Path(paths["scripts"], name) for name in ("python", "threadgauge"))
    offline = ("--no-index", "--no-deps", "--no-build-isolation", "--ignore-installed")
    run(python, "-m", "pip", "install", *offline, package, cwd=tmp_path)
    repository.rename(tmp_path / "gone")

    limits = json.loads(run(threadgauge, "limits", "M10x1.5-6g", "--json", cwd=tmp_path))
    assert (limits["pitch"]["min"], limits["pitch"]["max"]) == ("8.862", "8.994")
    run(threadgauge, "build", "taps", "--out", "tables", cwd=tmp_path)
    assert (tmp_path / "tables" / "taps.tgt").is_file()
    run(threadgauge, "sim", "--demo", cwd=tmp_path)
    run(threadgauge, "report", Shift(tmp_path).record(9_900_000).folder, cwd=tmp_path)
    driving.check_installed(threadgauge, tmp_path)
    assert run(python, "-c", FIRMWARE_HASHES, cwd=tmp_path).split() == [
        hashlib.sha256(firmware.build(target)).hexdigest() for target in firmware.TARGETS
    ]
