import json
import subprocess
import sys

import pytest

from tests.places import EXAMPLES

WIRES = EXAMPLES / "wires.csv"


def objects(out):
    return [json.loads(line) for line in out.splitlines()]


def words(out):
    return [" ".join(line.split()) for line in out.splitlines()]


def test_json_has_one_line_for_each_designation_in_order(cli):
    status, out, err = cli("limits", "M10x1.5-6g", "1/8-27 ANPT", "M10", "1/4-20 UNC-2B", "--json")
    bolt, pipe, pair, nut = objects(out)
    assert (status, err) == (2, "")
    assert [bolt[key] for key in ("designation", "unit", "standard", "origin")] == [
        *("M10x1.5-6g", "mm", "ISO 965-1:1998", "tabulated")
    ]
    assert (bolt["major"], bolt["pitch"]) == (
        {"min": "9.732", "max": "9.968"},
        {"min": "8.862", "max": "8.994"},
    )
    assert bolt["minor"]["min"] is None
    assert "over_wires" not in bolt
    assert pipe["input"] == "1/8-27 ANPT"
    assert "ANPT is" in pipe["error"]
    assert (pair["external"]["pitch"], pair["internal"]["designation"]) == (bolt["pitch"], "M10x1.5-6H")
    assert "No class" in pair["notes"][0]
    assert nut["converted"]["pitch"] == {"min": "5.525", "max": "5.648"}  # 5.5245 to 5.64896


@pytest.mark.parametrize(
    ("options", "wire", "low", "high"),
    [
        (["--wire", "0.866"], "0.866", "10.1610", "10.2929"),
        (["--wire", ".032in"], "0.8128", "10.0014", "10.1333"),
        (["--wires", "common"], "0.8128", "10.0014", "10.1333"),
        (["--wires", WIRES], "0.866", "10.1610", "10.2929"),
        (["--lead-correction"], "0.8660", "10.1628", "10.2947"),
        (["--wire", "0.866", "--coating", "5-8um"], "0.866", "10.1410", "10.2609"),
    ],
)
def test_over_wires(cli, options, wire, low, high):
    status, out, _ = cli("limits", "M10-6g", "--json", *options)
    assert status == 0
    assert (json.loads(out)["wire"], json.loads(out)["over_wires"]) == (wire, {"min": low, "max": high})


def test_the_table(cli):
    status, out, _ = cli("limits", "M10", "--wire", "0.866")
    assert status == 0
    assert {
        "M10x1.5-6g external, ISO 965-1:1998",
        "Note: No class was given: this is the usual one. Check the drawing.",
        "Pitch diameter 8.862 8.994 0.132 0.3489 0.3540 tabulated",
        "Over wires of 0.866 mm 10.1610 10.2929 0.1319 0.4001 0.4052 tabulated",
        "M10x1.5-6H internal, ISO 965-1:1998",
        "Major diameter 10.000 - - 0.3938 - tabulated",
    } <= set(words(out))


def test_the_table_flags_coating_provisional_figures_and_call_outs(cli):
    assert "BEFORE a coating of 0.005 to 0.008 mm" in cli("limits", "M10-6g", "--coating", "5-8um")[1]
    assert "provisional" in cli("limits", "1-8 UNC-2A", "--edition", "2003")[1]
    assert "ROOT RAD 0.0075 - 0.0063" in cli("limits", ".25-24 UNJS-3A")[1]
    assert "M10x1.5-7H-L" in cli("limits", "M10", "--engagement", "20")[1]


def test_a_drawing_s_call_out_is_never_given_with_limits_before_coating(cli):
    assert "PITCH DIA" not in cli("limits", ".25-24 UNJS-3A", "--coating", "2um")[1]


def test_explain(cli):
    assert {
        "ISO 724 d2 = d - 0.649519 P 9.026",
        "ISO 965-1 Table 1 es, position g -0.032",
        "ISO 965-1 Table 6 Td2, grade 6, diameters over 5.6 up to 11.2 0.132",
        "ISO 965-1 6 pitch min = pitch max - Td2 8.862",
        "three wires M min = pitch min + 3 W - 0.866025 P + c, rounded up 10.1628",
    } <= set(words(cli("limits", "M10-6g", "--explain", "--lead-correction")[1]))
    working = json.loads(cli("limits", "1-8 UNC-2A", "--explain", "--json")[1])["working"]
    assert {"source": "B1.1 allowance", "formula": "allowance = 0.3 T", "value": "0.0020"} in working


def test_an_unquoted_designation_is_one_thread(cli):
    out = cli("limits", "1/4-20", "UNC-2B")[1]
    assert "UNC-2B" in out
    assert "UNC-2A" not in out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["1/4-18 NPT", "--wire", "0.032"], "taper"),
        (["M10-6g", "--wire", "0.5"], "sink"),
        (["M10-6g", "--wire", "thick"], "not a length"),
        (["M10-6H", "--wire", "0.866"], "internal"),
        (["M10-6g", "--wire", "0.866", "--wires", "common"], "only one"),
        (["M10-6g", "--coating", "1-40um"], "no band"),
        (["M10-6g", "--edition", "1066"], "2003"),
    ],
)
def test_refusals_are_one_line(cli, arguments, cause):
    status, out, err = cli("limits", *arguments)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_limits_imports_nothing_heavy():
    code = "import sys; from threadgauge.cli import main; main(['limits', 'M10']); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "threadgauge.standards" in loaded
    assert not {"openpyxl", "wasmtime", "mpremote", "PIL", "jinja2", "threadgauge.shop"} & set(loaded)
