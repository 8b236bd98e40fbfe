"""How long the PC's commands take, and how the log's costs grow with its length.

python -m tests.benchmarks.pc
"""

import contextlib
import io
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.host_tools.device import unix_gauge
from tests.host_tools.measurements.samples import Shift
from tests.host_tools.shop.lists import as_bytes, book_of
from tests.on_micropython import on_unix
from threadgauge import cli, shop, tables
from threadgauge.spreadsheets.lists import MAX_ROWS

COUNTS = (1000, 13_000, 100_000)  # the second is about a full gauge


def command_s(*words, runs):
    """The median time of a whole process."""
    times = []
    for _ in range(runs):
        began = time.perf_counter()
        subprocess.run([sys.executable, "-m", "threadgauge", *words], check=True, capture_output=True)
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def call_s(*words):
    began = time.perf_counter()
    with contextlib.redirect_stdout(io.StringIO()):
        assert cli.main([str(word) for word in words]) == 0
    return time.perf_counter() - began


def core(folder):
    print(f"threadgauge limits: {command_s('limits', 'M10x1.5-6g', runs=11):.3f} s")
    print(f"threadgauge build: {command_s('build', '--out', folder, runs=3):.1f} s")
    sizes = {
        path.stem: (tables.describe(path.read_bytes()).count, path.stat().st_size)
        for path in folder.iterdir()
    }
    sizes["all"] = tuple(map(sum, zip(*sizes.values(), strict=True)))
    for name, (count, size) in sizes.items():
        print(f"  {name}: {count} threads, {size} bytes, {size / count:.1f} a thread")


def log(folder):
    for count, (read, written) in zip(COUNTS, on_unix("save_records", *COUNTS), strict=True):
        print(f"Saving record {count}, on littlefs: {read} bytes of flash read and {written} written")
    for count in (10, *COUNTS):  # the first run only loads the libraries
        files = Shift(folder, 1000).record(*(9_800_000 + n % 100 * 1000 for n in range(count))).on_gauge()
        board = unix_gauge.Rig(folder / f"board-{count}", unix_gauge.chip_with(files, 2048))
        csv, xlsx = (folder / f"{count}.{suffix}" for suffix in ("csv", "xlsx"))
        try:
            times = {
                f"pull to {out.suffix[1:]}": call_s("log", "--port", board.port, "--out", out)
                for out in (csv, xlsx)
            }
        finally:
            board.close()
        times["report"] = call_s("report", csv, "--out", folder / "report.html")
        if count in COUNTS:
            each = ", ".join(f"{name} {seconds / count * 1e6:.0f} us" for name, seconds in times.items())
            print(f"Per record of {count}: {each}")


def job_list(folder):
    """The longest list that is accepted, in processor time."""
    threads = ("M6-6g", "M10x1.25-6g", "1/4-20 UNC-2A", "M20-6g")
    rows = [["Part", "Operation", "Designation", "Diameter"]] + [
        [f"P-{number}", 10, threads[number % len(threads)], diameter]
        for number in range(MAX_ROWS // 2)
        for diameter in ("major", "pitch")
    ]
    text = "".join(",".join(map(str, row)) + "\n" for row in rows)
    for kind, content in (("csv", text), ("xlsx", book_of(Jobs=text))):
        (path := folder / f"jobs.{kind}").write_bytes(as_bytes(content))
        began = time.process_time()
        assert len(shop.read_jobs(path)) == MAX_ROWS // 2
        print(f"Reading a job list of {MAX_ROWS} rows from {kind}: {time.process_time() - began:.1f} s")


if __name__ == "__main__":
    for figures in (core, job_list, log):
        with tempfile.TemporaryDirectory() as scratch:
            figures(Path(scratch))
