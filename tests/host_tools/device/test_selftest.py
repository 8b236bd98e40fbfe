"""`selftest` against real MicroPython with nothing wired to it. test_pico_selftest.py has the wires."""

import re

from threadgauge.device import manifest


def test_the_report_and_the_gauge_runs_on_unchanged(gauge, cli):
    pico = gauge()
    before = pico.files
    status, out, err = cli("selftest", "--port", pico.port, "--quick")
    assert (status, err) == (0, "")
    assert re.search(r"^Software +threadgauge \S+, MicroPython 1\.\d+\.\d+$", out, re.MULTILINE)
    assert re.search(
        r"^Heap +ok +\d+ KB free\nFlash +ok +\d+ of 1408 KB free\nFlash write +ok", out, re.MULTILINE
    )
    assert out.endswith("No fault found, but not tested: Jumpers; Keys, lamps.\n")
    assert pico.runs() and pico.files == before


def test_a_damaged_table_fails_it(gauge, board, cli):
    files = {path: data[:-1] if path.endswith(".tgt") else data for path, data in gauge().files.items()}
    status, out, _ = cli("selftest", "--port", board(files).port, "--quick")
    assert status == 3 and "damaged: /threadgauge/taps-" in out and out.endswith("FAILED: Files.\n")


def test_a_board_without_the_self_test_is_sent_to_flash(board, cli):
    earlier = manifest.arrange("unix", b" /gaugefw/main.mpy:0:0\n", {}, {}, {})
    for pico in (board(), board(earlier)):
        status, out, err = cli("selftest", "--port", pico.port)
        assert (status, out) == (3, "") and "run 'threadgauge flash' first" in err


def test_a_board_that_cannot_trace_says_so_and_no_file_is_written(gauge, cli, tmp_path):
    status, _, err = cli("selftest", "--port", gauge().port, "--signal", tmp_path / "tool.csv")
    assert status == 3 and "cannot trace" in err and not (tmp_path / "tool.csv").exists()
