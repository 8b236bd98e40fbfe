"""Processor time and peak memory of whole commands on long files.

python -m tests.benchmarks.long_files

Peak memory is read from /proc, so this needs Linux.
"""

import random
import subprocess
import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

import openpyxl

from gaugefw.storage import field_names, records
from tests.host_tools.measurements.samples import LABELS, M10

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


def log_file(folder, first, count):
    """A log with a new run and lot every 140 records, and a scatter of 12 um."""
    dice, fields = random.Random(first), field_names.SETUP_FIELDS
    lines = [[records.HEADER, records.VERSION, "0123abcd"]]
    for seq in range(first, first + count):
        if (seq - first) % RUN_LENGTH == 0:
            labels = LABELS | {"part": "SHAFT-101", "operation": 20, "steps": 2, "run": seq, "lot": f"L{seq}"}
            lines += [[records.SETUP, *((setup | labels)[name] for name in fields)] for setup, _ in STEPS]
        setup, excess_nm = STEPS[(seq - first) % 2]
        result_nm = (setup["min_nm"] + setup["max_nm"]) // 2 + 1000 * round(dice.gauss(0, 12))
        time = f"{datetime(2026, 3, 2) + timedelta(seconds=47 * seq):%Y%m%dT%H%M%S}"
        piece = seq - setup["step"] + 1
        figures = [result_nm + excess_nm, result_nm, "go", "", "", ""]
        lines.append([records.RECORD, seq, setup["step"], piece, time, *figures])
    path = folder / records.file_name(first)
    path.write_bytes(b"".join(records.seal(list(map(str, line))) for line in lines))
    return path


def command(*words):
    """Seconds of processor time and megabytes."""
    done = subprocess.run(
        [sys.executable, "-c", MEASURED, *map(str, words)], check=True, stdout=subprocess.PIPE
    )
    seconds, kilobytes = done.stdout.split()[-2:]
    return f"{float(seconds):.1f} s, {int(kilobytes) / 1024:.0f} MB"


def adding(folder):
    books = {"a workbook": folder / "plain.xlsx", "a workbook with notes": folder / "noted.xlsx"}
    command("log", "--from", log_file(folder, 1, IN_WORKBOOK), "--out", books["a workbook"])
    noted = openpyxl.load_workbook(books["a workbook"])
    for row in range(2, IN_WORKBOOK + 2):
        noted.active[f"AO{row}"] = f"=G{row}-H{row}"
    noted.create_sheet("Notes")["A1"] = "Mine"
    noted.save(books["a workbook with notes"])
    news = log_file(folder, IN_WORKBOOK + 1, ADDED)
    for what, path in books.items():
        print(
            f"Adding {ADDED} to {what} of {IN_WORKBOOK}:",
            command("log", "--from", news, "--out", path),
            flush=True,
        )


def reporting(folder):
    log = log_file(folder, 1, REPORTED)
    for suffix in ("csv", "xlsx"):
        command("log", "--from", log, "--out", export := folder / f"long.{suffix}")
        figures = command("report", export, "--out", folder / "report.html")
        print(f"A report of {REPORTED} from {suffix}: {figures}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        adding(Path(name))
        reporting(Path(name))
