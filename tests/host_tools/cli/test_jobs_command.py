import json
import shlex
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from tests.host_tools.shop.lists import ods
from threadgauge import progress
from threadgauge.spreadsheets import xlsx

_OUT_OF_MEMORY = "this PC ran out of memory: close other programs, or work on fewer or smaller files"
LIST = """\
Part,Op,Thread,Diameter,Wire,Finish
SHAFT,20,M10-6g,pitch,0.866,Fe/Zn 8
NUT,30,M10-6H,minor
"""


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("jobs.csv").write_text(LIST)


def test_it_shows_the_steps_and_what_was_ignored(cli):
    status, out, err = cli("jobs", "jobs.csv")
    assert (status, err) == (0, "")
    assert out.splitlines()[:5] == [
        "SHAFT, operation 20",
        # The reading is the pitch diameter + 3 x 0.866 - 0.866025 x 1.5, rounded inward.
        "  row 2: M10x1.5-6g, bolt (external), pitch 8.862-8.994 mm;"
        " wires of 0.866 mm, reading 10.1610-10.2929 mm",
        "NUT, operation 30",
        "  row 3: M10x1.5-6H, nut (internal), minor 8.376-8.676 mm; direct",
        "Ignored or assumed in jobs.csv:",
    ]
    assert "'Finish' is ignored" in out


def test_json_has_the_good_steps_and_the_place_of_each_problem(cli):
    Path("jobs.csv").write_text(LIST + "PIN,10,M10-6g,pitch,0.1\n")
    status, out, err = cli("jobs", "jobs.csv", "--json", "--wires", "common")
    found = json.loads(out)
    step = found["jobs"][1]["steps"][0]
    assert [step[key] for key in ("side", "min", "max", "wire", "row")] == [
        "internal",
        "8.376",
        "8.676",
        None,
        3,
    ]
    assert [(each["row"], each["column"]) for each in found["problems"]] == [(4, "E")]
    assert [(each["severity"], each["column"]) for each in found["notices"]] == [("warning", "F")]
    assert status == 2 and "row 4: a wire of 0.1 mm" in err and "0.4572" in found["wires_mm"]


@pytest.mark.parametrize(
    "words", ["build taps --out t", "flash --port no-such-port", "image --micropython missing.uf2"]
)
def test_commands_that_build_say_what_they_pass_over(cli, words):
    assert cli(*words.split(), "--jobs", "jobs.csv")[2].count("jobs.csv: the column 'Finish' is ignored") == 1


def test_a_thousand_bad_rows_fit_on_a_screen(cli):
    for thread, last in (("M10", "rows 2-1001: "), ("Q{}", "and 960 more")):
        rows = (f"P{number},{thread.format(number)},major\n" for number in range(1000))
        Path("jobs.csv").write_text("Part,Thread,Diameter\n" + "".join(rows))
        status, _, err = cli("build", "--jobs", "jobs.csv", "--out", "t")
        assert status == 2 and len(err.splitlines()) <= 42 and last in err.splitlines()[-1]


def test_jobs_names_every_row_where_build_names_the_first_few(cli):
    rows = (f"P{number},M10-6g,major\n,M10-6g,pitch\n" for number in range(8))
    Path("jobs.csv").write_text("Part,Thread,Diameter\n" + "".join(rows))
    assert "rows 3, 5, 7, 9, 11, 13, 15, 17: the part is empty" in cli("jobs", "jobs.csv")[1]
    assert (
        "rows 3, 5, 7, 9, 11, 13 and 2 more: " in cli("build", "taps", "--jobs", "jobs.csv", "--out", "t")[2]
    )


def test_the_template_is_text_has_drop_downs_and_builds_with_each_of_their_words(cli):
    assert cli("jobs", "--template", "my jobs.xlsx")[0] == 0
    book = openpyxl.load_workbook("my jobs.xlsx")
    jobs = book["Jobs"]
    assert {cell.number_format for cell in jobs[50]} == {jobs.column_dimensions["A"].number_format} == {"@"}
    lists = [
        rule.formula1.strip('"').split(",") for rule in jobs.data_validations.dataValidation if rule.type
    ]
    filled = [
        "Operation 1, Designation M10-6H, Side nut, Diameter minor, Method direct, Nominal 8.5, +Tol 0.1",
        "Operation 2, Designation M10-6g, Side bolt, Diameter pitch, Method wires, Wire 0.032, Unit in",
        "Operation 3, Designation M10-6g, Diameter major, Method comparator, Master 9.85, Places 3, Unit mm",
        "Operation 4, Designation M10-6H, Diameter minor, Method rock, Master 8.5, Revision C, Char no 7",
        "Operation 5, Designation R1/2, Diameter pitch, Method stand-off, Revision C",
    ]
    rows = [dict(cell.rsplit(" ", 1) for cell in f"Part 10-32, {row}".split(", ")) for row in filled]
    words = {word for row in rows for word in row.values()}
    assert len(lists) == 4 and {word for choices in lists for word in choices} <= words
    for row in rows:
        jobs.append([row.get(heading.value) for heading in jobs[2]])
    book.save("my jobs.xlsx")
    status, out, err = cli("build", "taps", "--jobs", "my jobs.xlsx", "--wires", "my jobs.xlsx", "--out", "t")
    assert (status, err) == (0, "") and "7 jobs" in out and "16 wires" in out
    assert "exists already" in cli("jobs", "--template", "my jobs.xlsx")[2]


def test_wildcards_work_without_a_shell(cli):
    Path("~$jobs.csv").write_text("Excel's lock")
    assert cli("jobs", "*jobs.cs?")[0] == 0
    assert "no file matches *.ods" in cli("jobs", "*.ods")[2]
    Path("jobs2.csv").write_text(LIST)
    status, _, err = cli("build", "--jobs", "jobs*", "--out", "t")
    assert status == 2 and "matches 2 files (jobs.csv, jobs2.csv)" in err


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("flash jobs.csv", "flash --jobs jobs.csv"),
        (
            "flash --port COM5 'My list.XLSX' wires.ods",
            'flash --port COM5 --jobs "My list.XLSX" --wires wires.ods',
        ),
        ("build taps jobs.csv", "build taps --jobs jobs.csv --out tables"),
        ("flash --force jobs.csv", "flash --force --jobs jobs.csv"),
        ("log --clear week.xlsx", "log --clear --out week.xlsx"),
        ("image RPI_PICO.uf2 --jobs jobs.csv", "image --micropython RPI_PICO.uf2 --jobs jobs.csv"),
        ("report week.csv week.html", "report week.csv --out week.html"),
        ("sim edges.vcd", "sim --capture edges.vcd"),
    ],
)
def test_a_file_without_its_option_gets_a_hint_that_is_accepted(cli, monkeypatch, typed, meant):
    assert cli(*shlex.split(typed)) == (
        2,
        "",
        f"threadgauge: a file is named after its option: write threadgauge {meant}\n",
    )
    monkeypatch.setattr(f"threadgauge.cli.{meant.split()[0]}.run", lambda args: 0)
    Path("My list.XLSX").write_text(LIST)
    Path("wires.ods").write_text("Wire\n0.866mm")
    assert cli(*shlex.split(meant))[0] == 0


@pytest.mark.parametrize(
    ("typed", "shown"),
    [("help", "COMMAND"), ("/?", "COMMAND"), ("help log", "--follow"), ("log /?", "--follow")],
)
def test_help_by_other_names(cli, typed, shown):
    status, out, _ = cli(*typed.split())
    assert status == 0 and shown in out


@pytest.mark.parametrize("error", [MemoryError(), SyntaxError("out of memory: line 1, column 0")])
def test_running_out_of_memory_is_a_failure_and_no_fault_of_the_file(cli, monkeypatch, error):
    def exhausted(*_):
        raise error

    cli("jobs", "--template", "jobs.xlsx")
    monkeypatch.setattr(xlsx, "_cell", exhausted)
    assert cli("jobs", "jobs.xlsx") == (3, "", f"threadgauge: {_OUT_OF_MEMORY}\n")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a limit on a process's memory")
def test_a_process_that_really_runs_out_of_memory():
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (150 * 2**20, 150 * 2**20))

    cells = "<table:table-cell/>" * 1_500_000
    Path("jobs.ods").write_bytes(
        ods(f"<table:table><table:table-row>{cells}</table:table-row></table:table>")
    )
    words = [sys.executable, "-m", "threadgauge", "report", "jobs.ods"]
    done = subprocess.run(words, capture_output=True, text=True, preexec_fn=limit, check=False)
    assert (done.returncode, done.stderr) == (3, f"threadgauge: {_OUT_OF_MEMORY}\n")


def test_long_work_shows_progress_on_a_terminal_only(cli, monkeypatch):
    monkeypatch.setattr(progress, "_QUIET_S", 0)
    assert cli("jobs", "jobs.csv")[2] == ""
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    assert "Checking" in cli("jobs", "jobs.csv")[2]
