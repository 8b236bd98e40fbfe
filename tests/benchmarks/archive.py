"""A fetch and a filtered page, with a million records in the folder. It needs Linux, as `long_files` does.

python -m tests.benchmarks.archive
"""

import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.long_files import ADDED, log_file
from threadgauge.measurements.exports import reader
from threadgauge.ui.app import create_app
from threadgauge.ui.desk import open_desk
from threadgauge.workflows import fetch
from threadgauge.workflows.folder import ShopFolder

HELD, AT_A_TIME = 1_000_000, 50_000
PAGES = ("", "part=shaft-101", "lot=L141", "run=last", "since=2026-06-01&until=2026-06-30")


def timed(what, work, *arguments, **options):
    began_s = time.perf_counter()
    done = work(*arguments, **options)
    peak_kb = int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1])
    print(f"{what}: {time.perf_counter() - began_s:.2f} s, {peak_kb / 1024:.0f} MB so far", flush=True)
    return done


def measure(scratch):
    folder, news = ShopFolder(scratch / "shop"), log_file(scratch, HELD + 1, ADDED)
    timed(
        f"A fetch of {ADDED}", lambda: fetch.store(reader.load(news), [], "a log", say=print, folder=folder)
    )
    with open_desk(folder.path) as desk:
        client = create_app(desk).test_client()
        for query in PAGES:
            assert (
                'id="count"'
                in timed(f"The page for {query!r}", client.get, f"/measurements/records?{query}").text
            )


def main(scratch):
    folder = ShopFolder(scratch / "shop")
    for first in range(1, HELD, AT_A_TIME):
        folder.add(reader.load(log_file(scratch, first, AT_A_TIME)), print)
    print(
        f"{folder.archive.count()} records in {folder.archive.path.stat().st_size / 1e6:.0f} MB", flush=True
    )
    subprocess.run(
        [sys.executable, "-m", __spec__.name, scratch], check=True
    )  # so that its memory is its own


if __name__ == "__main__":
    if sys.argv[1:]:
        measure(Path(sys.argv[1]))
    else:
        with tempfile.TemporaryDirectory() as name:
            main(Path(name))
