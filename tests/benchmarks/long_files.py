"""Processor time and peak memory of whole commands on long files, beside the first release's.

python -m tests.benchmarks.long_files

The release is taken from this checkout's history. Peak memory is read from /proc, so this needs Linux.
It takes some six minutes of a core, most of them for the release's long workbook.
"""

import os
import random
import shutil
import subprocess
import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

import openpyxl

from gaugefw.storage import records
from tests.host_tools.measurements.samples import LABELS, M10
from tests.places import ROOT

RELEASE = "605bdcf"
IN_WORKBOOK, ADDED, REPORTED = 20_000, 140, 200_000
RUN_LENGTH = 140
# M10x1.5-6g as a job of two steps. Over these wires a reading exceeds the pitch diameter by 1.299 mm.
PITCH = {"diameter": "pitch", "method": "wires", "wire_nm": 866_000, "min_nm": 8_862_000, "max_nm": 8_994_000}
STEPS = ((M10 | {"step": 1}, 0), (M10 | PITCH | {"step": 2}, 1_299_000))
# A child's own count of its memory starts afresh, while that of getrusage starts at its parent's.
MEASURED = """
import re, runpy, sys, time
try:
    runpy.run_module("threadgauge", run_name="__main__")
except SystemExit as end:
    assert not end.code
print(time.process_time(), re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


def log_file(folder, version, first, count):
    """A log of that version, with a new run and lot every 140 records, and a scatter of 12 um."""
    dice, fields = random.Random(first), records.SETUP_FIELDS[: records.FIELD_COUNTS[version][0]]
    lines = [[records.HEADER, version, "0123abcd"]]
    for seq in range(first, first + count):
        if (seq - first) % RUN_LENGTH == 0:
            labels = LABELS | {"part": "SHAFT-101", "operation": 20, "steps": 2, "run": seq, "lot": f"L{seq}"}
            lines += [[records.SETUP, *((setup | labels)[name] for name in fields)] for setup, _ in STEPS]
        setup, excess_nm = STEPS[(seq - first) % 2]
        result_nm = (setup["min_nm"] + setup["max_nm"]) // 2 + 1000 * round(dice.gauss(0, 12))
        time = f"{datetime(2026, 3, 2) + timedelta(seconds=47 * seq):%Y%m%dT%H%M%S}"
        piece = seq - setup["step"] + 1
        lines.append(
            [records.RECORD, seq, setup["step"], piece, time, result_nm + excess_nm, result_nm, "go"]
        )
    path = folder / records.file_name(first)
    path.write_bytes(b"".join(records.seal(list(map(str, line))) for line in lines))
    return path


def command(source, *words):
    """Seconds of processor time and megabytes, with the code of that checkout."""
    path = os.pathsep.join(str(source / folder) for folder in ("host_tools", "firmware"))
    arguments = [sys.executable, "-c", MEASURED, *map(str, words)]
    done = subprocess.run(
        arguments, env=os.environ | {"PYTHONPATH": path}, check=True, stdout=subprocess.PIPE
    )
    seconds, kilobytes = done.stdout.split()[-2:]
    return float(seconds), int(kilobytes) / 1024


def show(name, what, figures):
    print(f"{name}: {what}: {figures[0]:.1f} s, {figures[1]:.0f} MB", flush=True)


def adding(name, source, version, folder, released_workbook=None):
    book = folder / "plain.xlsx"
    command(source, "log", "--from", log_file(folder, version, 1, IN_WORKBOOK), "--out", book)
    books = {"a workbook": book, "a workbook with notes": folder / "noted.xlsx"}
    noted = openpyxl.load_workbook(book)
    for row in range(2, IN_WORKBOOK + 2):
        noted.active[f"AF{row}"] = f"=G{row}-H{row}"
    noted.create_sheet("Notes")["A1"] = "Mine"
    noted.save(books["a workbook with notes"])
    if released_workbook:
        books["the release's workbook"] = released_workbook
    news = log_file(folder, version, IN_WORKBOOK + 1, ADDED)
    for what, path in books.items():
        copy = shutil.copy(path, folder / "copy.xlsx")
        show(
            name,
            f"adding {ADDED} to {what} of {IN_WORKBOOK}",
            command(source, "log", "--from", news, "--out", copy),
        )
    return book


def reporting(name, source, version, folder):
    log = log_file(folder, version, 1, REPORTED)
    for suffix in ("csv", "xlsx"):
        command(source, "log", "--from", log, "--out", export := folder / f"long.{suffix}")
        figures = command(source, "report", export, "--out", folder / "report.html")
        show(name, f"a report of {REPORTED} from {suffix}", figures)


def main(scratch):
    release, old, new = (scratch / name for name in ("release", "old", "new"))
    subprocess.run(["git", "archive", "-o", tree := scratch / "tree.zip", RELEASE], cwd=ROOT, check=True)
    shutil.unpack_archive(tree, release)
    old.mkdir()
    new.mkdir()
    released_workbook = adding(RELEASE, release, "1", old)
    adding("now", ROOT, records.VERSION, new, released_workbook)
    reporting(RELEASE, release, "1", old)
    reporting("now", ROOT, records.VERSION, new)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
